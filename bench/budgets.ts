// The limits on waiting and on size.

import { gzipSync } from "node:zlib";
import { link } from "../tests/browser/support/index.ts";
import { longProgram } from "./data.ts";
import { median, read, type Lab } from "./lab.ts";

export const BUDGET_COLUMNS = ["Budget", "Measured", "Target", ""];

const HELLO = 'Console.WriteLine("Hello, world");';

function row(budget: string, measured: number, target: number, unit: string, detail = ""): string[] {
  const verdict = isNaN(measured) ? "not measured" : measured <= target ? "met" : "**missed**";
  return [budget, `${Number(measured.toPrecision(3))}${unit}${detail && ` (${detail})`}`, `${target}${unit}`, verdict];
}

async function repeat<T>(count: number, measure: (round: number) => Promise<T>): Promise<T[]> {
  const samples = [];
  for (let round = 0; round < count; round++) samples.push(await measure(round));
  return samples;
}

async function keystroke(lab: Lab): Promise<string[][]> {
  const samples = await lab.inFreshPage(async (page) => {
    await page.evaluate(() => window.bench.open({}));
    await lab.settle();
    const edited = (round: number) => `${longProgram(300)}sum += ${round};\n`;
    return repeat(30, (round) => page.evaluate((text) => window.bench.check("main.xen", text), edited(round)));
  });
  return [row("Keystroke to diagnostics, 300 lines", median(samples), 16, " ms")];
}

async function firstOutput(lab: Lab, runs: number): Promise<string[][]> {
  const samples = await repeat(runs, () =>
    lab.inFreshPage(async (page) => {
      await page.evaluate(() => window.bench.open({}));
      await lab.settle();
      return (await page.evaluate((text) => window.bench.run("main.xen", text), longProgram(20))).firstOutput;
    }),
  );
  return [row("Run to first output, 20 lines", median(samples), 50, " ms")];
}

interface Job {
  text: string;
  files: Record<string, string>;
}

/** Memory is what the run adds to the peak of the page's process. */
async function scaling(lab: Lab, runs: number, what: string, jobs: [Job, Job]): Promise<string[][]> {
  const measure = ({ text, files }: Job) =>
    lab.inFreshPage(async (page) => {
      await page.evaluate((files) => window.bench.open(files), files);
      await lab.settle();
      const before = await lab.peakMemory();
      const { milliseconds } = await page.evaluate((text) => window.bench.run("main.xen", text), text);
      return { time: milliseconds, memory: ((await lab.peakMemory()) - before) / 1e6 };
    });
  const samples = await repeat(runs, async () => [await measure(jobs[0]), await measure(jobs[1])]);
  return (["time", "memory"] as const).map((cost) => {
    const [small, large] = [0, 1].map((size) => median(samples.map((pair) => pair[size][cost])));
    const detail = `${Math.round(small)} to ${Math.round(large)} ${cost === "time" ? "ms" : "MB"}`;
    return row(`Ten times the ${what}: ${cost}`, large / Math.max(small, 1), 12, "×", detail);
  });
}

function source(lab: Lab, runs: number): Promise<string[][]> {
  const job = (lines: number) => ({ text: longProgram(lines), files: {} });
  return scaling(lab, runs, "source (to 20,000 lines)", [job(2000), job(20_000)]);
}

function data(lab: Lab, runs: number): Promise<string[][]> {
  const job = (file: string) => ({ text: read("programs/csv.xen"), files: { "sales.csv": file } });
  return scaling(lab, runs, "data (to a million rows)", [job("sales-tenth.csv"), job("sales.csv")]);
}

/** Counts what had been asked for when the result appeared. */
async function downloadFor(lab: Lab, what: string, path: string): Promise<string[]> {
  const first = lab.server.requests.length;
  const requested = await lab.inFreshPage(async (page) => {
    await page.locator('[role="log"]:not(:empty), [role="grid"], table').first().waitFor();
    return new Set(lab.server.requests.slice(first));
  }, path);
  const sizes = [...requested].map(async (path) => gzipSync((await lab.server.files(path.slice(1))) ?? "", { level: 9 }).length);
  const total = (await Promise.all(sizes)).reduce((sum, size) => sum + size);
  return row(`Download before the first result, gzipped: ${what}`, total / 1000, 1000, " KB");
}

async function download(lab: Lab): Promise<string[][]> {
  const shared = link({ "main.xen": HELLO });
  // A plain visit fetches the compiler just as its result appears. Withholding it shows that it is not waited for.
  const files = lab.server.files;
  lab.server.files = (path) => (path.includes("/compile") ? undefined : files(path));
  const visit = await downloadFor(lab, "a plain visit", "").finally(() => (lab.server.files = files));
  return [visit, await downloadFor(lab, "a shared link", shared)];
}

async function moduleSize(lab: Lab): Promise<string[][]> {
  const { moduleBytes } = await lab.inFreshPage(async (page) => {
    await page.evaluate(() => window.bench.open({}));
    return page.evaluate((text) => window.bench.run("main.xen", text), HELLO);
  });
  return [row("A module that prints one line", moduleBytes / 1000, 2, " KB")];
}

export const BUDGETS: Record<string, (lab: Lab, runs: number) => Promise<string[][]>> = {
  keystroke,
  "first-output": firstOutput,
  "ten-times-source": source,
  "ten-times-data": data,
  download,
  "module-size": moduleSize,
};
