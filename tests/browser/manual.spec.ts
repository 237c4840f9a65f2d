import { readdirSync } from "node:fs";
import { seriousViolations } from "./support/accessibility.ts";
import { expect, test } from "./support/index.ts";
import { button, output } from "./support/playground.ts";

test("a snippet in the manual runs on the file shown above it", async ({ page }) => {
  await page.goto("./docs/");
  await page.getByRole("navigation").getByRole("link", { name: "A tour" }).click();
  const snippet = page.locator("liftlab-snippet", { hasText: "doc...route" });
  await expect(snippet.locator(".syntax-string").first()).toHaveText('"huts.xml"');
  await button(snippet, "Run").click();
  await expect(output(snippet.frameLocator("iframe"))).toContainText("[north ridge, lake path, glacier]");

  expect(await seriousViolations(page)).toEqual([]);
});

test("every page is published, and fits a narrow screen", async ({ page }) => {
  await page.setViewportSize({ width: 380, height: 700 });
  for (const name of readdirSync("docs").filter((file) => file.endsWith(".md"))) {
    await page.goto(`./docs/${name.replace("README", "index").replace(".md", ".html")}`);
    await expect(page.getByRole("heading", { level: 1 })).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(380);
  }
});
