// The page's side of the compile worker.

import { assetUrl } from "./assets";
import type { Progress } from "./protocol";

export interface Compiler {
  /** Rejects with an `Error` whose message is written for the user. */
  call(method: string, params: unknown, onProgress?: (progress: Progress) => void): Promise<unknown>;
}

export interface CompileRequest {
  method: string;
  params: unknown;
}

/** After `failure` the worker is in no state to go on. */
export type CompileReply = { answer: unknown } | { progress: Progress } | { failure: string };

interface Call extends CompileRequest {
  resolve: (answer: unknown) => void;
  reject: (error: Error) => void;
  onProgress: ((progress: Progress) => void) | undefined;
}

/** Far longer than any real compilation, or the download of the compiler, goes without a sign of life. */
const PATIENCE_MS = 120_000;

export function crashMessage(detail: string): string {
  return `The compiler crashed. This is a bug in Liftlab, not in your program, and your text is safe. (${detail})`;
}

/** Sends one request at a time, so that a crash costs only the request that caused it. */
export class CompilerWorker implements Compiler {
  private worker: Worker | undefined = this.spawn();
  private readonly queue: Call[] = [];
  private watchdog: ReturnType<typeof setTimeout> | undefined;

  call(method: string, params: unknown, onProgress?: (progress: Progress) => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.queue.push({ method, params, resolve, reject, onProgress });
      if (this.queue.length === 1) this.send();
    });
  }

  private spawn(): Worker {
    const worker = new Worker(assetUrl("compile-worker.js"), { type: "module", name: "compiler" });
    worker.onmessage = (event: MessageEvent<CompileReply>) => {
      this.receive(event.data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      const unreachable = "The compiler could not be loaded. Check the connection and try again.";
      this.receive({ failure: event.message ? crashMessage(event.message) : unreachable });
    };
    return worker;
  }

  private send(): void {
    const call = this.queue[0];
    if (!call) return;
    this.worker ??= this.spawn();
    this.worker.postMessage({ method: call.method, params: call.params } satisfies CompileRequest);
    this.watch();
  }

  private watch(): void {
    clearTimeout(this.watchdog);
    this.watchdog = setTimeout(() => {
      this.receive({ failure: crashMessage("it stopped answering") });
    }, PATIENCE_MS);
  }

  private receive(reply: CompileReply): void {
    if ("progress" in reply) {
      this.queue[0]?.onProgress?.(reply.progress);
      this.watch();
      return;
    }
    clearTimeout(this.watchdog);
    const call = this.queue.shift();
    if ("answer" in reply) {
      call?.resolve(reply.answer);
    } else {
      this.worker?.terminate();
      this.worker = undefined;
      call?.reject(new Error(reply.failure));
    }
    this.send();
  }
}

let current: Compiler | undefined;

/** Makes this page ask `other`, as snippets do to share one compiler. */
export function useCompiler(other: Compiler): void {
  current = other;
}

export function compiler(): Compiler {
  return (current ??= new CompilerWorker());
}
