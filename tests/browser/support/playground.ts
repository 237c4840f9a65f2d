// What a user does in the playground, and the parts of it that they look at.

import type { FrameLocator, Locator, Page } from "@playwright/test";
import { expect, link } from "./index.ts";

/** The page, or a part of it such as a snippet's frame. */
type Place = Page | FrameLocator | Locator;

export const printing = (text: string) => `Console.WriteLine("${text}");`;
export const button = (page: Place, name: string) => page.getByRole("button", { name, exact: true });
export const tab = (page: Page, name: string) => page.getByRole("tab", { name, exact: true });
export const editor = (page: Place) => page.getByRole("textbox", { name: /^Source of/ });
export const output = (page: Place) => page.getByRole("log");
export const status = (page: Page) => page.locator(".run-status");
export const problems = (page: Page) => page.getByRole("region", { name: "Problems" });

/** Opens a link, which runs it, and waits for the run to end in any way. */
export async function open(page: Page, files: string | Record<string, string>, more?: Parameters<typeof link>[1]) {
  await page.goto(link(typeof files === "string" ? { "main.xen": files } : files, more));
  await expect(status(page)).toContainText(/Finished|Failed|Not compiled/);
}

export async function replaceSource(page: Place, text: string) {
  await editor(page).press("ControlOrMeta+a");
  await editor(page).page().keyboard.insertText(text);
}

export async function source(page: Page): Promise<string> {
  return (await editor(page).locator(".cm-line").allTextContents()).join("\n");
}

/** The middle of the last coloured token with exactly this text. */
export function token(page: Page, text: string): Locator {
  return editor(page).locator("[class^=syntax-]").getByText(text, { exact: true }).last();
}

export async function attach(page: Page, name: string, content: string | Buffer) {
  await page.getByLabel("Attach a file").setInputFiles({ name, mimeType: "", buffer: Buffer.from(content) });
}

/** The cells of the rows that a table has drawn, without their row numbers. */
export function rows(table: Locator): Promise<string[][]> {
  return table
    .locator("tbody tr[aria-rowindex]")
    .evaluateAll((rows) => rows.map((row) => [...row.children].slice(1, -1).map((cell) => cell.textContent)));
}

export async function downloaded(page: Page, trigger: Locator): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent("download"), trigger.click()]);
  return Buffer.concat((await (await download.createReadStream()).toArray()) as Buffer[]);
}
