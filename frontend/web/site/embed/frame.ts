// The inside of a snippet's frame.

import { useCompiler } from "../../workers/compiler";
import type { Snippet } from "./messages";
import { listenToParent, tellParent } from "./parent";
import { compilerBehind } from "./shared-compiler";

function setTheme(theme: string | null): void {
  if (theme === "light" || theme === "dark") document.documentElement.dataset.theme = theme;
}

function measure(): void {
  tellParent({ liftlab: "height", height: Math.ceil(document.body.getBoundingClientRect().height) });
}

/** Follows the embedding page's wishes, and calls `open` if it sends a snippet. */
export function joinHost(open: (snippet: Snippet) => void): void {
  setTheme(new URLSearchParams(location.search).get("theme"));
  listenToParent((message, port) => {
    if (message.liftlab === "theme") setTheme(message.theme);
    if (message.liftlab === "measure") measure();
    if (message.liftlab === "open" && !location.hash) {
      if (port) useCompiler(compilerBehind(port));
      open(message.snippet);
    }
  });
  tellParent({ liftlab: "ready" });
}

/** Call when there is something to show: the first height tells the loader to hide the plain code. `focus` is a selector. */
export function revealSnippet(focus: string | undefined): void {
  // Browsers pause observers in frames that are out of sight, as one with no height is.
  setTimeout(measure);
  new ResizeObserver(measure).observe(document.body);
  if (focus) setTimeout(() => document.querySelector<HTMLElement>(focus)?.focus({ preventScroll: true }));
}
