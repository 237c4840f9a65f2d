// The worker that checks and compiles. It never runs a program.

import { Ahead } from "./workers/ahead";
import { lazily, loadBinary } from "./workers/assets";
import { crashMessage, type CompileReply, type CompileRequest } from "./workers/compiler";
import type { Attachment, Program } from "./workers/protocol";
import { readersFor, type Readers } from "./workers/readers";

/** The exports of `src/workers/compiler/main.rs` and `src/workers/wat.rs`. */
interface Compiler {
  answer(method: string, params: unknown, readers: Readers | undefined): unknown;
}
interface WatPrinter {
  print(module: unknown, program: Program): unknown;
}

const compilerBinary = lazily(() => loadBinary<Compiler>("compiler"));
const watBinary = lazily(() => loadBinary<WatPrinter>("wat"));

const ahead = new Ahead();

function post(reply: CompileReply): void {
  postMessage(reply);
}

class DownloadError extends Error {}

function downloaded<T>(what: string, loading: Promise<T>): Promise<T> {
  return loading.catch(() => {
    throw new DownloadError(`${what} could not be loaded. Check the connection and try again.`);
  });
}

async function readersWithProgress(data: Attachment[]): Promise<Readers> {
  const readers = await downloaded("The data readers", readersFor(data));
  readers.set_progress((progress) => {
    post({ progress });
  });
  return readers;
}

async function answer({ method, params }: CompileRequest): Promise<unknown> {
  ahead.interrupt();
  if (method === "describe") return (await readersWithProgress([params as Attachment])).describe(params as Attachment);
  const { program } = params as { program: Program };
  const needsData = program.data.length > 0 && method !== "highlight" && method !== "format";
  const [compiler, readers] = await Promise.all([
    downloaded("The compiler", compilerBinary()),
    needsData ? readersWithProgress(program.data) : undefined,
  ]);
  const start = performance.now();
  const result = (method === "compile" && ahead.answerFor(program)) || compiler.answer(method, params, readers);
  if (method === "problems") {
    ahead.checked(program, performance.now() - start, () => compiler.answer("compile", params, readers));
  }
  return method === "wat" && result ? (await downloaded("The WAT printer", watBinary())).print(result, program) : result;
}

addEventListener("message", (event: MessageEvent<CompileRequest>) => {
  answer(event.data).then(
    (answer) => {
      post({ answer });
      ahead.resume();
    },
    (error: unknown) => {
      const detail = error instanceof Error ? error.message : String(error);
      post({ failure: error instanceof DownloadError ? detail : crashMessage(detail) });
    },
  );
});

// A failure here is met again, and reported, by the first request.
compilerBinary().catch(() => undefined);
