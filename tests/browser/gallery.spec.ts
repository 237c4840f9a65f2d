import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "./support/index.ts";
import { button, editor, output, problems, status } from "./support/playground.ts";

interface Section {
  title: string;
  examples: { id: string; title: string; files: string[]; view?: string }[];
}

const sections = JSON.parse(readFileSync("static/examples/index.json", "utf8")) as Section[];

test("the index lists exactly the files that are there", () => {
  const listed = sections.flatMap(({ examples }) => examples.flatMap(({ id, files }) => files.map((file) => `${id}/${file}`)));
  const folders = readdirSync("static/examples").filter((name) => name !== "index.json");
  const present = folders.flatMap((id) => readdirSync(`static/examples/${id}`).map((file) => `${id}/${file}`));
  expect(listed.sort()).toEqual(present.sort());
});

test("the page opens on an example that has run without waiting for the compiler", async ({ page, context }) => {
  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await context.route("**/compile-worker.js", (route) => held.then(() => route.continue()));
  await page.goto("./");
  await expect(output(page)).toContainText("[0, 2, 8, 34, 144, 610, 2584, 10946]");
  await expect(page.getByRole("table")).toBeVisible();
  await expect(editor(page).locator(".syntax-keyword").first()).toBeVisible();
  const first = await output(page).textContent();

  release();
  await expect(async () => {
    await button(page, "Run").click();
    await expect(status(page)).toContainText(/Finished.*compile [\d.,]+ m?s/, { timeout: 10_000 });
  }).toPass();
  expect(await output(page).textContent()).toBe(first);
});

test("the gallery can be searched", async ({ page }) => {
  await page.goto("./");
  await button(page, "Examples").click();
  await page.getByLabel("Search the examples").fill("deep recursion");
  await page.getByRole("link", { name: /^Deep recursion/ }).click();
  await expect(output(page)).toHaveText("500000500000");
});

for (const { title, examples } of sections) {
  test(`every example runs: ${title}`, async ({ page }) => {
    await page.goto("./#new");
    for (const { id, files, view } of examples) {
      await test.step(id, async () => {
        await page.goto(`./#example/${id}`);
        const [firstLine] = readFileSync(`static/examples/${id}/${files[0]}`, "utf8").split("\n");
        await expect(editor(page).locator(".cm-line").first()).toHaveText(firstLine);
        await expect(status(page)).toContainText(/Finished|Failed|Not compiled/);
        expect(await page.getByRole("alert", { includeHidden: true }).allTextContents()).toEqual([]);
        await expect(problems(page).locator(".error")).toHaveCount(0);
        await expect(page.locator(".results").locator(".console:not(:empty), .shown").first()).toBeAttached();
        if (view) await expect(page.getByRole("tabpanel").locator(".graph, .listing, .shown, .derivation").first()).toBeVisible();
      });
    }
  });
}
