// What runs in the browser. Liftlab is driven through the playground's own workers, as the Run button drives it.

import { CompilerWorker } from "../frontend/web/workers/compiler";
import type { Attachment, Problem, Program } from "../frontend/web/workers/protocol";
import { Execution, warmRunner } from "../frontend/web/workers/runner";
import * as documents from "./peers/documents.ts";
import * as generators from "./peers/generators.ts";
import { attached, type Work } from "./peers/peer.ts";
import * as tables from "./peers/tables.ts";
import * as wasm from "./peers/wasm.ts";

const peers = { ...generators, ...tables, ...documents, ...wasm };
export type PeerName = keyof typeof peers;

export interface Sample {
  milliseconds: number;
  answer: string;
}

export interface Run extends Sample {
  compiled: number;
  firstOutput: number;
  moduleBytes: number;
}

let compiler: CompilerWorker;
let attachments: Attachment[] = [];
let work: Work;

const attachment = (name: string, blob: Blob): Attachment => ({ id: crypto.randomUUID(), name, blob });

function ask(method: string, name: string, text: string, data: Attachment[]): Promise<unknown> {
  const program: Program = { files: [{ name, text }], main: name, eval: null, fuse: true, data };
  return compiler.call(method, { program, file: name, offset: 0, name: "" });
}

function refuseErrors(problems: Problem[]): void {
  const errors = problems.filter((problem) => problem.is_error);
  if (errors.length > 0) throw new Error(errors.map((error) => error.message).join("\n"));
}

async function run(name: string, text: string, data = attachments): Promise<Run> {
  const start = performance.now();
  const elapsed = () => performance.now() - start;
  warmRunner(data);
  const { module, problems } = (await ask("compile", name, text, data)) as { module: Uint8Array; problems: Problem[] };
  refuseErrors(problems);
  const result = { answer: "", compiled: elapsed(), firstOutput: Infinity, moduleBytes: module.length };
  return new Promise((resolve, reject) => {
    const execution = new Execution(module, data, (events) => {
      for (const event of events) {
        if (typeof event === "string") continue;
        if ("Text" in event) {
          result.answer += event.Text;
          result.firstOutput = Math.min(result.firstOutput, elapsed());
        } else if ("Ended" in event) {
          if (event.Ended.failure) reject(new Error(JSON.stringify(event.Ended.failure)));
          resolve({ ...result, milliseconds: elapsed() });
          execution.stop();
        }
      }
    });
  });
}

const bench = {
  /** Leaves the page as a visitor has it: a small example has run, and the files are in memory but not yet read. */
  async open(files: Record<string, string>): Promise<void> {
    compiler = new CompilerWorker();
    const load = async ([name, source]: [string, string]) => attachment(name, await attached(source));
    attachments = await Promise.all(Object.entries(files).map(load));
    const example = attachments.length > 0 ? 'Load("first.csv").n' : "Range(1, 3)";
    const data = attachments.length > 0 ? [attachment("first.csv", new Blob(["n\n1\n2\n"]))] : [];
    await run("main.xen", `Console.WriteLine(Sum(${example}[it > 1]));`, data);
  },

  run,

  async check(name: string, text: string): Promise<number> {
    const start = performance.now();
    refuseErrors((await ask("problems", name, text, [])) as Problem[]);
    return performance.now() - start;
  },

  async preparePeer(name: PeerName): Promise<void> {
    work = await peers[name]();
  },

  async runPeer(): Promise<Sample> {
    const start = performance.now();
    const answer = await work();
    return { milliseconds: performance.now() - start, answer };
  },
};

declare global {
  interface Window {
    bench: typeof bench;
  }
}
window.bench = bench;
