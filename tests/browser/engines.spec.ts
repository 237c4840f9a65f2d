// The browser's engine prints what Wasmtime does. `SEED` and `PROGRAMS` choose the random programs.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, link, test } from "./support/index.ts";
import { output, status } from "./support/playground.ts";

async function expectOutput(page: Page, name: string, text: string, expected: string) {
  await page.goto("about:blank");
  await page.goto(link({ "main.xen": text }));
  await expect(status(page), name).toContainText(/Finished|Failed/);
  await expect.poll(() => output(page).textContent(), name).toBe(expected);
}

test("random programs print what they print on Wasmtime", async ({ page }) => {
  test.setTimeout(0);
  const json = execFileSync("cargo", ["run", "--quiet", "--example", "sample"], { maxBuffer: Infinity });
  const sample = JSON.parse(json.toString()) as { seed: number; text: string; output: string }[];
  expect(sample).not.toHaveLength(0);
  for (const { seed, text, output } of sample) await expectOutput(page, `seed ${String(seed)}`, text, output);
});

test("the host's formats, dates, letters and mathematics are the same in a browser", async ({ page }) => {
  for (const name of ["number-formats", "dates", "parsing", "characters", "string-literals", "math-library"]) {
    const read = (extension: string) => readFileSync(`tests/csharp/${name}.${extension}`, "utf8");
    await expectOutput(page, name, read("cs"), read("out"));
  }
});
