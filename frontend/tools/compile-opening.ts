// Compiles the opening example with a built site's own compiler: `jiti compile-opening.ts ASSETS_FOLDER`.
// The compiler is half of the site's weight, and a first visit then has its result without waiting for it.

import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Opening } from "../web/workers/opening.ts";

interface Bindings {
  initSync(options: { module: Buffer }): unknown;
  answer(method: string, question: unknown): unknown;
}

const asset = (name: string) => resolve(process.argv[2], name);
const compiler = (await import(pathToFileURL(asset("compiler.js")).href)) as Bindings;
compiler.initSync({ module: readFileSync(asset("compiler_bg.wasm")) });

const file = { name: "main.xen", text: readFileSync(asset("examples/welcome/main.xen"), "utf8").replaceAll("\r", "") };
const program = { files: [file], main: file.name, eval: null, fuse: true, data: [] };
const ask = (method: string) => compiler.answer(method, { program, file: file.name, offset: 0, name: "" });

const { module, problems } = ask("compile") as { module: Uint8Array; problems: unknown[] };
if (problems.length > 0) throw new Error(`the opening example has problems: ${JSON.stringify(problems)}`);
const opening: Opening = { file, highlight: ask("highlight"), module: Buffer.from(module).toString("base64") };
writeFileSync(asset("opening.json"), JSON.stringify(opening));
