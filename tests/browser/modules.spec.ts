// Random programs print on the browser's engine what they do on the reference evaluator. This is the quickest way to
// try many, since the browser compiles a module far faster than Wasmtime. `SEED` and `PROGRAMS` choose them.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { expect, test } from "./support/index.ts";

/** A line from `tests/examples/modules.rs`. */
interface Trial {
  seed: number;
  fault?: string;
  isTooSlow?: true;
  output: string;
  fails: boolean;
  unoptimised: string;
  optimised: string;
}

interface Runner {
  default(): Promise<unknown>;
  start(module: Uint8Array, data: [], post: (event: { Text?: string }) => void): { kind: string } | null;
}

/** Runs in the page, and gives the engines that differ. */
async function differences([assets, trial]: [string, Trial]): Promise<string[]> {
  const runner = (await import(`${assets}runner.js`)) as Runner;
  await runner.default();
  const differs = (module: string) => {
    let output = "";
    const bytes = (Uint8Array as unknown as { fromHex(text: string): Uint8Array }).fromHex(module);
    const failure = runner.start(bytes, [], (event) => (output += event.Text ?? ""));
    return output !== trial.output || Boolean(failure) !== trial.fails || failure?.kind === "internal";
  };
  const found = (["unoptimised", "optimised"] as const).filter((engine) => differs(trial[engine]));

  // With no stack to spare, every recursive call takes a heap frame.
  const { Instance } = WebAssembly;
  const withNoStack = function (module: WebAssembly.Module, imports: WebAssembly.Imports) {
    const { exports } = new Instance(module, imports);
    return { exports: { ...exports, main: () => (exports.main as (stack: number) => void)(0) } };
  };
  Object.assign(WebAssembly, { Instance: withNoStack });
  const differsOnTheHeap = differs(trial.optimised);
  Object.assign(WebAssembly, { Instance });
  return differsOnTheHeap ? [...found, "heap frames"] : found;
}

test("random programs print what the reference evaluator prints", async ({ page, site }) => {
  test.setTimeout(0);
  const entry = /assets\/\w+\//.exec(String(await site.files("index.html")));
  const assets = `${site.url}${entry?.[0]}`;
  await page.goto("docs/");

  const profile = process.env.PROGRAMS ? ["--release"] : [];
  const maker = spawn("cargo", ["run", "--quiet", "--example", "modules", ...profile], { stdio: ["ignore", "pipe", "inherit"] });
  const status = new Promise((done) => maker.on("close", done));
  const faults: string[] = [];
  let [tried, tooSlow] = [0, 0];
  for await (const line of createInterface(maker.stdout)) {
    const trial = JSON.parse(line) as Trial;
    if (trial.isTooSlow) tooSlow++;
    else if (trial.fault) faults.push(`seed ${trial.seed}: ${trial.fault}`);
    else {
      const engines = await page.evaluate(differences, [assets, trial] as [string, Trial]);
      if (engines.length > 0) faults.push(`seed ${trial.seed} differs: ${engines.join(", ")}`);
    }
    if (++tried % 1000 === 0) console.log(`To seed ${trial.seed}: ${tooSlow} too slow, faults [${faults.join("; ")}]`);
  }
  expect(await status).toBe(0);
  expect(faults).toEqual([]);
  expect(tried).toBeGreaterThan(2 * tooSlow);
});
