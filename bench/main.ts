// `cargo xtask bench`: measures the built site beside its peers, and prints Markdown tables.

import { cpus, loadavg, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { BUDGET_COLUMNS, BUDGETS } from "./budgets.ts";
import { Lab } from "./lab.ts";
import { race, RACE_COLUMNS, RACES } from "./races.ts";

const { values: options, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" }, "no-peers": { type: "boolean", default: false } },
});
const runs = Number(options.runs);

type Measure = (lab: Lab, runs: number) => Promise<string[][]>;

const races: Record<string, Measure> = Object.fromEntries(
  RACES.map((each) => [
    each.program.split(".")[0],
    (lab: Lab) => race(lab, each, runs, options["no-peers"] ? [] : each.peers),
  ]),
);

const names = Object.keys({ ...races, ...BUDGETS });
if (!Number.isInteger(runs) || runs < 1 || chosen.some((name) => !names.includes(name))) {
  console.error(`Usage: cargo xtask bench [--runs N] [--no-peers] [ROW]...\nRows: ${names.join(" ")}`);
  process.exit(2);
}

const printRow = (cells: string[]) => console.log(`| ${cells.join(" | ")} |`);

/** A row that fails, as when answers differ, is reported, and the others still run. */
async function table(lab: Lab, columns: string[], measures: Record<string, Measure>): Promise<void> {
  const rows = Object.entries(measures).filter(([name]) => chosen.length === 0 || chosen.includes(name));
  if (rows.length === 0) return;
  printRow(columns);
  printRow(columns.map(() => "---"));
  for (const [name, measure] of rows) {
    try {
      (await measure(lab, runs)).forEach(printRow);
    } catch (error) {
      console.error(`${name} failed: ${error instanceof Error ? error.message : String(error)}`);
      process.exitCode = 1;
    }
  }
  console.log();
}

const lab = await Lab.start();
try {
  const load = loadavg()[0];
  await table(lab, RACE_COLUMNS, races);
  await table(lab, BUDGET_COLUMNS, BUDGETS);
  const machine = `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`Medians of ${runs} runs in Chromium ${lab.browser.version()}, on ${machine}.`);
  console.log(`Load average: ${load.toFixed(1)} at the start, and ${loadavg()[0].toFixed(1)} at the end.`);
} finally {
  await lab.stop();
}
