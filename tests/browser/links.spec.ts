import { randomBytes } from "node:crypto";
import type { Page } from "@playwright/test";
import { expect, link, test } from "./support/index.ts";
import { attach, button, downloaded, editor, output, printing, replaceSource, tab } from "./support/playground.ts";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

const SUM = 'Console.WriteLine(Sum(Load("t.csv").n));';
const linkField = (page: Page) => page.getByRole("textbox", { name: "Link" });

async function share(page: Page): Promise<string> {
  await button(page, "Share").click();
  await expect(page.getByRole("dialog")).toContainText("Copied");
  return page.evaluate(() => navigator.clipboard.readText());
}

test("Share copies a link that opens every file and runs", async ({ page, context, site }) => {
  const files = {
    "main.xen": 'import "n.elotos";\nConsole.WriteLine("größe 😀 " + twice(21));',
    "n.elotos": "function twice(n: nat): nat is n + n endfunc",
  };
  await page.goto(link(files));
  await expect(output(page)).toHaveText("größe 😀 42");
  const copied = await share(page);
  expect(copied).toContain(`${site.url}#v1/`);

  const other = await context.newPage();
  await other.goto(copied);
  await expect(output(other)).toHaveText("größe 😀 42");
});

test("a link holds the view and the trace step", async ({ page, context }) => {
  const program = "sequence<int> Up() { yield return 1; yield return 2; }\nConsole.WriteLine(Up());";
  await page.goto(link({ "main.xen": program }, { view: "trace", step: 2 }));
  await expect(page.getByRole("slider")).toHaveValue("3");
  await page.getByRole("slider").press("ArrowRight");

  const other = await context.newPage();
  await page.bringToFront();
  await other.goto(await share(page));
  await expect(other.getByRole("slider")).toHaveValue("4");
});

test("data goes into a link only when ticked, and a long link draws a warning", async ({ page, context }) => {
  await page.goto(link({ "main.xen": SUM }));
  await attach(page, "t.csv", "n\n40\n2\n");
  await attach(page, "noise.csv", `text\n${randomBytes(3000).toString("hex")}\n`);
  await tab(page, "Results").click();
  const bare = await share(page);
  await page.getByRole("checkbox", { name: "t.csv" }).click();
  await expect(linkField(page)).not.toHaveValue(bare);
  const withData = await linkField(page).inputValue();
  await expect(page.getByText("chat programs may cut it")).toBeHidden();
  await page.getByRole("checkbox", { name: "noise.csv" }).click();
  await expect(page.getByText("chat programs may cut it")).toBeVisible();

  const other = await context.newPage();
  await other.goto(withData);
  await expect(output(other)).toHaveText("42");
  await other.goto(bare);
  await expect(other.getByText(/t\.csv.*attached/).first()).toBeVisible();
});

test("a project file holds the data, and opens beside the draft", async ({ page }) => {
  await page.goto(link({ "sum.xen": SUM }));
  await attach(page, "t.csv", "n\n40\n2\n");
  await tab(page, "Results").click();
  await button(page, "Share").click();
  const saved = await downloaded(page, button(page, "Save project file"));
  await page.keyboard.press("Escape");

  await page.goto("./#new");
  await expect(editor(page)).not.toContainText("Sum");
  await replaceSource(page, printing("mine"));
  await attach(page, "sum.liftlab", saved);
  await expect(output(page)).toHaveText("42");
  await page.goBack();
  await expect(editor(page)).toContainText("mine");
});

test("an example that has not been edited has a short link", async ({ page, site }) => {
  await page.goto("./#example/welcome/wat");
  await expect(tab(page, "WAT")).toHaveAttribute("aria-selected", "true");
  expect(await share(page)).toBe(`${site.url}#example/welcome/wat`);
});

test("a cut-off link says so and recovers its start", async ({ page }) => {
  const whole = link({ "main.xen": `${printing("first line")}\n// ${randomBytes(600).toString("hex")}` });
  await page.goto(whole.slice(0, 400));
  await expect(page.getByText("This link is cut off")).toBeVisible();
  await expect(editor(page)).toContainText("first line");
});

test("links that cannot be opened say why, and leave a page that works", async ({ page }) => {
  const reasons = [
    [link({ "main.xen": " ".repeat(17 << 20) }), "at most 16 MB"],
    ["./#v1/____", "is damaged"],
    ["./#v7/abc", "needs a newer Liftlab"],
    ["./#draft/elsewhere", "not in this browser"],
  ];
  for (const [address, reason] of reasons) {
    await page.goto(address);
    await expect(page.getByText(reason)).toBeVisible();
  }
  await replaceSource(page, printing("still here"));
  await button(page, "Run").click();
  await expect(output(page)).toHaveText("still here");
});
