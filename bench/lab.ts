// The server and the browser that every measurement shares.

import { readdirSync, readFileSync } from "node:fs";
import { chromium, type Browser, type Page } from "@playwright/test";
import binaryen from "binaryen";
import { build, type BuildOptions } from "esbuild";
import { chromiumOptions } from "../tests/browser/support/chromium.ts";
import { builtSite, folder, Server } from "../tests/browser/support/server.ts";
import { DATA } from "./data.ts";

export const read = (path: string) => readFileSync(`bench/${path}`, "utf8");

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

async function bundle(options: BuildOptions): Promise<string> {
  const result = await build({ ...options, bundle: true, format: "esm", write: false, logLevel: "error" });
  return result.outputFiles[0].text;
}

function assemble(text: string): Buffer {
  const module = binaryen.parseText(text);
  module.setFeatures(binaryen.Features.GC | binaryen.Features.ReferenceTypes);
  return Buffer.from(module.emitBinary());
}

/** Where a package's usual entry point does not suit a browser. */
const ENTRY_POINTS: Record<string, string> = { alasql: "./node_modules/alasql/dist/alasql.min.js" };

function npmPackage(name: string): Promise<string> {
  const entry = JSON.stringify(ENTRY_POINTS[name] ?? name);
  const contents = `export * from ${entry}; import * as all from ${entry}; export default all["default"];`;
  return bundle({ stdin: { contents, resolveDir: "bench" }, external: ["fs", "path", "crypto", "node:*"] });
}

export class Lab {
  private readonly made = new Map<string, string | Buffer | undefined>();
  /** The page's script lies among the site's own, where it finds the workers. */
  private readonly script = `assets/${readdirSync(`${process.env.LIFTLAB_SITE ?? "target/site"}/assets`)[0]}/bench.js`;
  server!: Server;
  browser!: Browser;

  static async start(): Promise<Lab> {
    const lab = new Lab();
    lab.server = await Server.start(async (path) => {
      if (!lab.made.has(path)) lab.made.set(path, await lab.make(path));
      return lab.made.get(path);
    });
    lab.browser = await chromium.launch(chromiumOptions);
    return lab;
  }

  private async make(path: string): Promise<string | Buffer | undefined> {
    if (path === "bench.html") return `<script type="module" src="${this.script}"></script>`;
    if (path === this.script) return bundle({ entryPoints: ["bench/page.ts"] });
    if (path.startsWith("peers/")) return assemble(read(path.replace(".wasm", ".wat")));
    if (path.startsWith("data/")) return Buffer.from(DATA[path.slice("data/".length)]());
    if (path.startsWith("npm/")) return npmPackage(path.slice("npm/".length, -".js".length));
    return (path.startsWith("node_modules/") ? folder("bench") : builtSite)(path);
  }

  /** Each page has a process of its own, so that no run gains from the code that an earlier one compiled. */
  async inFreshPage<T>(measure: (page: Page) => Promise<T>, path = "bench.html"): Promise<T> {
    const context = await this.browser.newContext({ serviceWorkers: "block" });
    try {
      const page = await context.newPage();
      await page.goto(this.server.url + path);
      return await measure(page);
    } finally {
      await context.close();
    }
  }

  private async processes(): Promise<{ type: string; id: number; cpuTime: number }[]> {
    const session = await this.browser.newBrowserCDPSession();
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    await session.detach();
    return processInfo;
  }

  /** Waits until the browser is idle. A new window keeps it busy for seconds, which would weigh on a short run. */
  async settle(): Promise<void> {
    const secondsUsed = async () => (await this.processes()).reduce((sum, { cpuTime }) => sum + cpuTime, 0);
    for (let tries = 0, before = NaN; tries < 30; tries++) {
      const now = await secondsUsed();
      if (Math.abs(now - before) <= 0.02) return;
      before = now;
      await new Promise((done) => setTimeout(done, 500));
    }
  }

  /** The peak resident memory, in bytes, of the largest page process. Only Linux tells. */
  async peakMemory(): Promise<number> {
    if (process.platform !== "linux") return NaN;
    const status = folder("/proc");
    const peaks = (await this.processes())
      .filter(({ type }) => type === "renderer")
      .map(async ({ id }) => Number(/VmHWM:\s*(\d+)/.exec(String(await status(`${id}/status`)))?.[1] ?? 0));
    return 1024 * Math.max(...(await Promise.all(peaks)));
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await this.server.stop();
  }
}
