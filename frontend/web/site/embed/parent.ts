// A frame's line to the page that embeds it. Any page may embed us, so nothing private is ever sent.

import type { FromFrame, ToFrame } from "./messages";

export function tellParent(message: FromFrame): void {
  parent.postMessage(message, "*");
}

/** Hears only the embedding page: not its other frames, and not windows that it opened. */
export function listenToParent(listener: (message: ToFrame, port: MessagePort | undefined) => void): void {
  addEventListener("message", ({ source, data, ports }: MessageEvent<ToFrame | null>) => {
    if (source === parent && data?.liftlab) listener(data, ports.at(0));
  });
}
