// One compiler for all the snippets of a page, reached through message ports.

import { type CompileReply, type CompileRequest, type Compiler, CompilerWorker } from "../../workers/compiler";
import { assetUrl, lazily } from "../../workers/assets";

/** The compiler's frame first sends the address of its release, and then answers requests by number. */
export function serveCompiler(port: MessagePort, compiler: Compiler): void {
  port.postMessage(assetUrl("."));
  port.onmessage = ({ data: [number, { method, params }] }: MessageEvent<[number, CompileRequest]>) => {
    const reply = (reply: CompileReply) => port.postMessage([number, reply]);
    compiler.call(method, params, (progress) => reply({ progress })).then(
      (answer) => reply({ answer }),
      (error: Error) => reply({ failure: error.message }),
    );
  };
}

export function compilerBehind(port: MessagePort): Compiler {
  const release = new Promise<unknown>((resolve) => (port.onmessage = ({ data }) => resolve(data)));
  // The site may have been updated since the first snippet started.
  const chosen = lazily(async () => ((await release) === assetUrl(".") ? remoteCompiler(port) : new CompilerWorker()));
  return { call: async (...request) => (await chosen()).call(...request) };
}

function remoteCompiler(port: MessagePort): Compiler {
  const waiting = new Map<number, (reply: CompileReply) => void>();
  let count = 0;
  port.onmessage = ({ data: [number, reply] }: MessageEvent<[number, CompileReply]>) => waiting.get(number)?.(reply);
  return {
    call: (method, params, onProgress) =>
      new Promise((resolve, reject) => {
        const number = count++;
        waiting.set(number, (reply) => {
          if ("progress" in reply) return onProgress?.(reply.progress);
          waiting.delete(number);
          if ("answer" in reply) resolve(reply.answer);
          else reject(new Error(reply.failure));
        });
        port.postMessage([number, { method, params }]);
      }),
  };
}
