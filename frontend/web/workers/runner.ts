// The page's side of the run worker. Each run has a worker of its own, and Stop ends it.

import { assetUrl } from "./assets";
import type { Attachment } from "./protocol";

export type RunRequest =
  | { start: { module: Uint8Array; data: Attachment[] } }
  | { more: { show: number; rows: number } }
  | { expect: Attachment[] };

/** The variants of `RunEvent` in `src/protocol/run.rs` that the glue looks at. */
export type RunEvent = "TooManyValues" | { Text: string } | { Ended: { failure: unknown; milliseconds: number } };

/** The page draws at most this often, however fast a program writes. */
const BATCH_MS = 40;

let spare: Worker | undefined;
let announceEnd: () => void;

export const firstRunEnded = new Promise<void>((resolve) => (announceEnd = resolve));

function spawn(): Worker {
  const worker = new Worker(assetUrl("run-worker.js"), { type: "module", name: "program" });
  worker.onerror = () => {
    if (spare === worker) spare = undefined;
  };
  return worker;
}

/** Has a worker ready, so that the next run waits neither for one to start nor for its data. */
export function warmRunner(data: Attachment[] = []): void {
  spare ??= spawn();
  if (data.length > 0) spare.postMessage({ expect: data } satisfies RunRequest);
}

export function internalFailure(message: string): RunEvent {
  const failure = { kind: "internal", title: "The run broke off", message, stack: [] };
  return { Ended: { failure, milliseconds: 0 } };
}

function isText(event: RunEvent | undefined): event is { Text: string } {
  return typeof event === "object" && "Text" in event;
}

export class Execution {
  private readonly worker = spare ?? spawn();
  private batch: RunEvent[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    module: Uint8Array,
    private readonly data: Attachment[],
    private readonly deliver: (events: RunEvent[]) => void,
  ) {
    spare = undefined;
    this.worker.onmessage = (event: MessageEvent<RunEvent>) => {
      this.receive(event.data);
    };
    this.worker.onerror = (event) => {
      this.receive(internalFailure(event.message || "The runtime could not be loaded. Check the connection."));
    };
    this.worker.postMessage({ start: { module, data } } satisfies RunRequest);
  }

  /** Resumes a shown stream that paused. */
  more(show: number, rows: number): void {
    this.worker.postMessage({ more: { show, rows } } satisfies RunRequest);
  }

  stop(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.flush();
    warmRunner(this.data);
  }

  private receive(event: RunEvent): void {
    const last = this.batch.at(-1);
    if (isText(last) && isText(event)) last.Text += event.Text;
    else this.batch.push(event);
    if (typeof event === "object" && "Ended" in event) {
      this.flush();
      announceEnd();
      warmRunner(this.data);
    } else if (this.timer === undefined) {
      this.flush();
    }
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.batch.length === 0) return;
    this.deliver(this.batch.splice(0));
    this.timer = setTimeout(() => {
      this.flush();
    }, BATCH_MS);
  }
}
