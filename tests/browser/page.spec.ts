import type { Page } from "@playwright/test";
import { seriousViolations } from "./support/accessibility.ts";
import { expect, test } from "./support/index.ts";
import { attach, button, editor, open, output, replaceSource, source, status, tab, token } from "./support/playground.ts";

async function expectAccessible(page: Page) {
  expect(await seriousViolations(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
}

for (const [colorScheme, width] of [["light", 1360], ["dark", 380]] as const) {
  test(`every view fits and passes axe-core, ${colorScheme} at ${String(width)} px`, async ({ page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 820 });
    await page.goto("./");
    await expect(page.getByRole("table")).toBeVisible();
    for (const name of ["Run", "Stop", "Trace", "Share"]) await expect(button(page, name)).toBeInViewport({ ratio: 1 });
    await expectAccessible(page);

    await token(page, "a").click();
    const views = { Lifting: ".derivation", "Core IR": ".listing", WAT: ".listing", Machines: ".graph" };
    for (const [name, content] of Object.entries(views)) {
      await tab(page, name).click();
      await expect(page.getByRole("tabpanel", { name }).locator(content)).toBeVisible();
      await expectAccessible(page);
    }
    await button(page, "Trace").click();
    await expect(page.locator(".timeline .graph")).toBeVisible();
    await expectAccessible(page);

    await attach(page, "t.json", '{"rows": [{"a": 1, "b": null}], "name": "x"}');
    await replaceSource(page, "int x = 1;\nConsole.WriteLine(y);");
    await expect(page.getByLabel("Inferred type")).toBeVisible();
    await expect(page.getByRole("region", { name: "Problems" })).toBeVisible();
    await expectAccessible(page);

    await button(page, "Examples").click();
    await expect(page.getByRole("link", { name: /^Welcome/ })).toBeVisible();
    await expectAccessible(page);
  });
}

test("the keyboard leaves the editor, resizes the panes and changes the view", async ({ page }) => {
  await open(page, "Console.WriteLine(1);");
  await editor(page).press("Tab");
  await expect(editor(page)).toBeFocused();
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  await expect(page.getByLabel("Attach a file")).toBeFocused();

  const width = async () => (await page.getByRole("region", { name: "Program" }).boundingBox())?.width ?? 0;
  const before = await width();
  await page.getByRole("separator").press("ArrowLeft");
  await expect.poll(width).toBeLessThan(before);
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("tabpanel", { name: "Data" })).toBeVisible();

  await page.getByRole("separator").hover();
  await page.mouse.down();
  await page.mouse.move(1000, 400);
  await page.mouse.up();
  await expect.poll(width).toBeGreaterThan(950);
});

test("the theme can be switched, and is remembered", async ({ page }) => {
  await open(page, "");
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await button(page, "Switch between light and dark").click();
  const dark = await background();
  expect(dark).not.toBe(light);
  await page.reload();
  await expect(editor(page)).toBeVisible();
  expect(await background()).toBe(dark);
});

test("a compiler crash is called our bug and keeps the text, and the next edit works", async ({ page }) => {
  await open(page, "Console.WriteLine(1);");
  // The text of the error about `two` passes through here, on its way out of the compiler's Wasm.
  await page.workers().find((worker) => worker.url().includes("compile-worker"))?.evaluate(() => {
    TextDecoder.prototype.decode = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await replaceSource(page, "Console.WriteLine(two);");
  await expect(page.getByRole("alert")).toContainText("This is a bug in Liftlab");
  expect(await source(page)).toBe("Console.WriteLine(two);");
  await replaceSource(page, "Console.WriteLine(3);");
  await button(page, "Run").click();
  await expect(output(page)).toHaveText("3");
  await expect(status(page)).toContainText("Finished");
});

test("a browser without Wasm GC is told which will do", async ({ page }) => {
  await page.addInitScript(() => {
    WebAssembly.validate = () => false;
  });
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText("Chrome 137, Firefox 131, Safari 18.4");
});
