import type { Page } from "@playwright/test";
import { expect, link, test } from "./support/index.ts";
import { button, output, printing, replaceSource, tab } from "./support/playground.ts";
import { builtSite, type Files } from "./support/server.ts";

test.use({ serviceWorkers: "allow" });

async function visit(page: Page): Promise<void> {
  await page.goto(link({ "main.xen": printing("online") }));
  await expect(output(page)).toHaveText("online");
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller !== null)).toBe(true);
}

/** The same site as a new release, from which the old assets are gone. */
const nextRelease: Files = async (path) => {
  if (/^assets\/(?!next\/)/.test(path)) return undefined;
  const [assets] = /assets\/\w+/.exec(String(await builtSite("index.html"))) ?? [""];
  const file = await builtSite(path.replace("assets/next", assets));
  if (!file || !/\.html$|^sw\.js$/.test(path)) return file;
  return String(file).replaceAll(assets, "assets/next").replace(/version:"/, "$&next");
};

const mainScript = (page: Page) => page.locator("script[src$='main.js']");

/** Settles when the browser has tried to install whatever release the server has. */
function update(page: Page): Promise<string> {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const worker = registration.installing ?? registration.waiting;
    while (worker && !["activated", "redundant"].includes(worker.state)) {
      await new Promise((changed) => (worker.onstatechange = changed));
    }
    return worker?.state ?? "unchanged";
  });
}

test("after one visit, data, examples and the manual work with the server gone", async ({ page, context, site }) => {
  await visit(page);
  await site.stop();
  expect(site.requests.filter((path) => path.includes("sql-wasm") && path.endsWith(".wasm"))).toEqual([]);

  const offline = await context.newPage();
  await offline.goto(link({ "main.xen": 'Console.WriteLine(Sum(Load("t.csv").n));', "t.csv": "n\n40\n2\n" }));
  await expect(output(offline)).toHaveText("42");
  await offline.goto("./#example/welcome/wat");
  await expect(offline.getByText("(module").first()).toBeVisible();
  await offline.goto("./docs/tour.html");
  const snippet = offline.locator("liftlab-snippet").first();
  await button(snippet, "Run").click();
  await expect(output(snippet.frameLocator("iframe"))).toContainText("1597");
});

test("an open tab keeps its own release through an update, until it is reloaded", async ({ page, site }) => {
  await visit(page);
  await page.reload();
  await expect(page.getByText("Finished")).toBeVisible();
  site.files = nextRelease;
  expect(await update(page)).toBe("activated");

  await replaceSource(page, 'Console.WriteLine("old release");');
  await tab(page, "WAT").click();
  await expect(page.getByText("(module").first()).toBeVisible();
  await button(page, "Run").click();
  await expect(page.getByText("Finished")).toBeVisible();
  await expect(mainScript(page)).not.toHaveAttribute("src", /next/);

  await site.stop();
  await button(page, "Reload").click();
  await expect(mainScript(page)).toHaveAttribute("src", /next/);
  await expect(output(page)).toHaveText("old release");
});

test("an update that is only half uploaded is not installed", async ({ page, site }) => {
  await visit(page);
  site.files = (path) => (path.endsWith("compiler_bg.wasm") ? undefined : nextRelease(path));
  expect(await update(page)).toBe("redundant");
  site.files = (path) => (path === "embed.html" ? builtSite(path) : nextRelease(path));
  expect(await update(page)).toBe("redundant");

  await page.reload();
  await expect(output(page)).toHaveText("online");
  await expect(mainScript(page)).not.toHaveAttribute("src", /next/);
});
