// A first visit runs the opening example as `tools/compile-opening.ts` compiled it, and only then fetches the compiler.

import { assetUrl } from "./assets";
import { CompilerWorker, type Compiler } from "./compiler";
import type { Program, Progress, SourceFile } from "./protocol";
import { firstRunEnded } from "./runner";

export interface Opening {
  file: SourceFile;
  highlight: unknown;
  /** In base64. */
  module: string;
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
}

function preparedAnswer({ file, highlight, module }: Opening, method: string, program?: Program): unknown {
  if (program?.files.length !== 1 || program.data.length > 0 || !program.fuse) return undefined;
  if (program.files[0].name !== file.name || program.files[0].text !== file.text) return undefined;
  const compile = { problems: [], module: fromBase64(module), machines: [], milliseconds: null };
  return { highlight, problems: [], compile }[method];
}

/** Gives way to the real compiler after the first run, or at the first question that it has no answer to. */
export class OpeningCompiler implements Compiler {
  private worker: CompilerWorker | undefined;
  private readonly opening = fetch(assetUrl("opening.json"))
    .then((response) => response.json() as Promise<Opening>)
    .catch(() => undefined);

  constructor() {
    void firstRunEnded.then(() => {
      // The result is painted first.
      setTimeout(() => (this.worker ??= new CompilerWorker()), 100);
    });
  }

  async call(method: string, params: unknown, onProgress?: (progress: Progress) => void): Promise<unknown> {
    const opening = this.worker ? undefined : await this.opening;
    const prepared = opening && preparedAnswer(opening, method, (params as { program?: Program }).program);
    return prepared ?? (this.worker ??= new CompilerWorker()).call(method, params, onProgress);
  }
}
