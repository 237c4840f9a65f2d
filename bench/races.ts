// Liftlab beside its peers.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync } from "node:fs";
import { median, read, type Lab } from "./lab.ts";
import type { PeerName, Sample } from "./page.ts";

interface Race {
  work: string;
  /** In `programs/`. One that ends by printing `took N` has only that much of its run counted, in milliseconds. */
  program: string;
  files?: string[];
  /** A target is the least ratio of the peer's time to ours. */
  peers: { name: string; run: PeerName | "ocaml"; target?: number }[];
}

const OCAML: Race["peers"] = [{ name: "ocamlopt, native", run: "ocaml", target: 1 / 2 }];

export const RACES: Race[] = [
  {
    work: "Generate, filter, map and sum 20 million",
    program: "pipeline.xen",
    peers: [
      { name: "JavaScript generators", run: "pipeline", target: 20 },
      { name: "One hand-written Wasm loop", run: "wasmLoop", target: 1 / 1.3 },
    ],
  },
  {
    work: "The same, with stages chosen at run time",
    program: "stages.xen",
    peers: [
      { name: "JavaScript generators", run: "stages", target: 7 },
      { name: "Three hand-written Wasm state machines", run: "wasmMachines" },
    ],
  },
  {
    work: "Walk a tree of a million nodes",
    program: "tree.xen",
    peers: [{ name: "JavaScript `yield*`", run: "tree", target: 10 }],
  },
  {
    work: "Load a million-row CSV, filter, group",
    program: "csv.xen",
    files: ["sales.csv"],
    peers: [
      { name: "AlaSQL", run: "alaSqlCsv", target: 4 },
      { name: "DuckDB-Wasm", run: "duckDbCsv" },
    ],
  },
  {
    work: "Group a million loaded rows",
    program: "group.xen",
    files: ["sales.csv"],
    peers: [
      { name: "AlaSQL", run: "alaSqlGroup", target: 5 },
      { name: "sql.js", run: "sqlJsGroup", target: 5 },
    ],
  },
  {
    work: "Join a million loaded rows to 10,000, and group",
    program: "join.xen",
    files: ["sales.csv", "customers.csv"],
    peers: [
      { name: "AlaSQL", run: "alaSqlJoin", target: 5 },
      { name: "sql.js", run: "sqlJsJoin", target: 5 },
    ],
  },
  {
    work: "Load 50 MB of JSON, filter, sum",
    program: "json.xen",
    files: ["orders.json"],
    peers: [
      { name: "`JSON.parse` and JSONata", run: "jsonata", target: 4 },
      { name: "`JSON.parse` and a loop", run: "plainJson" },
    ],
  },
  {
    work: "Load a 3.5 MB auction site, join people to purchases",
    program: "auction.xen",
    files: ["auction.xml"],
    peers: [{ name: "`DOMParser` and fontoxpath", run: "fontoXPath", target: 20 }],
  },
  {
    work: "Shallow recursion that branches",
    program: "fibonacci.xen",
    peers: [{ name: "Hand-written Wasm with no depth test", run: "wasmFibonacci", target: 0.9 }],
  },
  {
    work: "Shallow recursion in a line",
    program: "descent.xen",
    peers: [{ name: "Hand-written Wasm with no depth test", run: "wasmDescent", target: 0.9 }],
  },
  { work: "E-LOTOS: sorting 1,500 Peano numbers", program: "peano.elotos", peers: OCAML },
  { work: "E-LOTOS: Takeuchi", program: "takeuchi.elotos", peers: OCAML },
  { work: "E-LOTOS: expression evaluation", program: "expressions.elotos", peers: OCAML },
];

export const RACE_COLUMNS = ["Work", "Liftlab", "Of which compiling", "Peer", "Its time", "Ratio", "Target", ""];

function liftlab(lab: Lab, { program, files = [] }: Race): Promise<Sample & { compiled: number }> {
  return lab.inFreshPage(async (page) => {
    await page.evaluate((files) => window.bench.open(files), Object.fromEntries(files.map((name) => [name, name])));
    const text = read(`programs/${program}`);
    // The page checks a program as it is typed. With files that would infer their types, which must be timed.
    if (files.length === 0) await page.evaluate(([name, text]) => window.bench.check(name, text), [program, text]);
    await lab.settle();
    const run = await page.evaluate(([name, text]) => window.bench.run(name, text), [program, text]);
    const [answer, took] = run.answer.split("took ");
    if (!took) return run;
    // With files, compiling is mostly inference, which belongs to loading them.
    const compiled = files.length > 0 ? NaN : run.compiled;
    return { answer, milliseconds: Number(took) + (compiled || 0), compiled };
  });
}

function inBrowser(lab: Lab, peer: PeerName): Promise<Sample> {
  return lab.inFreshPage(async (page) => {
    await page.evaluate((peer) => window.bench.preparePeer(peer), peer);
    await lab.settle();
    return page.evaluate(() => window.bench.runPeer());
  });
}

function ocaml(program: string): Sample {
  const [name] = program.split(".");
  const cwd = "target/bench";
  mkdirSync(cwd, { recursive: true });
  copyFileSync(`bench/peers/${name}.ml`, `${cwd}/${name}.ml`);
  execFileSync("ocamlopt", ["-O3", "-inline", "100", `${name}.ml`, "-o", name], { cwd, stdio: "pipe" });
  const start = performance.now();
  const answer = execFileSync(`${cwd}/${name}`, { encoding: "utf8" });
  return { answer, milliseconds: performance.now() - start };
}

const time = (milliseconds: number) => (isNaN(milliseconds) ? "" : `${Math.round(milliseconds).toLocaleString("en")} ms`);
const times = (ratio: number) => `${Number(ratio.toPrecision(ratio < 10 ? 2 : 3))}×`;

/** The contestants take turns, so that a change in the machine's load falls on all of them. Gives a row per peer. */
export async function race(lab: Lab, race: Race, runs: number, peers = race.peers): Promise<string[][]> {
  const ours = [];
  const theirs = peers.map((): number[] => []);
  for (let round = 0; round < runs; round++) {
    const our = await liftlab(lab, race);
    ours.push(our);
    for (const [index, { name, run }] of peers.entries()) {
      const their = run === "ocaml" ? await lab.settle().then(() => ocaml(race.program)) : await inBrowser(lab, run);
      if (their.answer.trim() !== our.answer.trim()) {
        throw new Error(`${name} answers\n${their.answer.slice(0, 300)}\nbut Liftlab answers\n${our.answer.slice(0, 300)}`);
      }
      theirs[index].push(their.milliseconds);
    }
  }
  const ourTime = median(ours.map((sample) => sample.milliseconds));
  const heading = [race.work, time(ourTime), time(median(ours.map((sample) => sample.compiled)))];
  if (peers.length === 0) return [heading];
  return peers.map(({ name, target }, index) => {
    const ratio = median(theirs[index]) / ourTime;
    const verdict = target ? [times(target), ratio >= target ? "met" : "**missed**"] : ["", ""];
    return [...(index === 0 ? heading : ["", "", ""]), name, time(median(theirs[index])), times(ratio), ...verdict];
  });
}
