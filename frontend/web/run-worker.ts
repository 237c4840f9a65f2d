// The worker that runs one program, and is then thrown away.

import { lazily, loadBinary } from "./workers/assets";
import { prefetch, prefetched } from "./workers/prefetch";
import { readersBinary, readersFor, type Runtime } from "./workers/readers";
import { internalFailure, type RunEvent, type RunRequest } from "./workers/runner";

const leanBinary = lazily(() => loadBinary<Runtime>("runner"));

let runtime: Runtime | undefined;

function post(event: RunEvent): void {
  postMessage(event);
}

function timed(run: () => unknown): void {
  const start = performance.now();
  const failure = run();
  post({ Ended: { failure, milliseconds: performance.now() - start } });
}

async function obey(request: RunRequest): Promise<void> {
  if ("start" in request) {
    const { module, data } = request.start;
    runtime = await (data.length > 0 ? readersFor(data) : leanBinary());
    const fetched = await prefetched(data);
    timed(() => runtime?.start(module, data, post, fetched));
  } else if ("more" in request) {
    timed(() => runtime?.more(request.more.show, request.more.rows));
  } else {
    prefetch(request.expect);
    readersBinary().catch(() => undefined);
  }
}

function breakOff(error: unknown): void {
  post(internalFailure(`This is not your program's fault. (${error instanceof Error ? error.message : String(error)})`));
}

addEventListener("message", (event: MessageEvent<RunRequest>) => {
  obey(event.data).catch(breakOff);
});

// A failure here is met again, and reported, by the run.
leanBinary().catch(() => undefined);
