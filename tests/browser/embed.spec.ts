import { spawnSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { test as base, expect, link } from "./support/index.ts";
import { button, editor, output, printing, replaceSource } from "./support/playground.ts";
import { builtSite, folder, Server } from "./support/server.ts";

/** `show` opens an author's page, which is on an origin of its own. */
const test = base.extend<{ host: Server; show: (body: string, files?: Record<string, string>) => Promise<void> }>({
  host: async ({ site }, use) => {
    site.headers["access-control-allow-origin"] = "*";
    const host = await Server.start(() => undefined);
    await use(host);
    await host.stop();
  },
  show: ({ page, site, host }, use) =>
    use(async (body, files = {}) => {
      const html = `<!doctype html><script type="module" src="${site.url}embed.js"></script>${body}`;
      host.files = (path) => (path === "index.html" ? html : files[path]);
      await page.goto(host.url);
    }),
});

const snippet = (page: Page, index = 0) => page.locator("liftlab-snippet").nth(index);
const inside = (page: Page, index = 0) => snippet(page, index).frameLocator("iframe");
const heightOf = async (page: Page) => (await page.getByTitle("Liftlab snippet").first().boundingBox())?.height ?? 0;

test("the loader is under 5 KB gzipped, and fetches nothing until a snippet is used", async ({ page, site, show }) => {
  expect(gzipSync((await builtSite("embed.js")) ?? "").length).toBeLessThan(5000);
  await show(`<style>pre { color: rgb(1, 2, 3) }</style><pre><code class="language-xen">1 + 1</code></pre>`);
  await expect(button(page, "Run")).toBeVisible();
  await page.waitForLoadState("networkidle");
  expect(site.requests).toEqual(["/any/prefix/embed.js"]);
  await expect(page.locator("pre")).toHaveCSS("color", "rgb(1, 2, 3)");
  expect(await page.evaluate(() => document.styleSheets.length + document.adoptedStyleSheets.length)).toBe(1);
});

test("a snippet runs, is edited, stopped, reset and opened in the playground", async ({ page, context, show }) => {
  await show(`<liftlab-snippet files="data/t.csv">
      Console.WriteLine(Sum(Load("t.csv").n));
    </liftlab-snippet>`, { "data/t.csv": "n\n40\n2\n" });
  await button(page, "Run").click();
  const frame = inside(page);
  await expect(output(frame)).toHaveText("42");

  await replaceSource(frame, `${printing("looping")} while (true) {}`);
  await button(frame, "Run").click();
  await expect(output(frame)).toHaveText("looping");
  await button(frame, "Stop").click();
  await expect(frame.getByText("Stopped")).toBeVisible();
  await button(frame, "Reset").click();
  await expect(editor(frame)).toHaveText('Console.WriteLine(Sum(Load("t.csv").n));');

  const [playground] = await Promise.all([context.waitForEvent("page"), button(frame, "Open in playground").click()]);
  await expect(output(playground)).toHaveText("42");
  expect(await playground.evaluate(() => Object.keys(localStorage).filter((key) => key.includes("draft")))).toEqual([]);
});

test("a snippet is as tall as its content", async ({ page, show }) => {
  await show("<liftlab-snippet>1</liftlab-snippet>");
  await button(page, "Edit").click();
  await expect(editor(inside(page))).toBeFocused();
  await expect(snippet(page).locator("pre")).toBeHidden();
  const short = await heightOf(page);
  await replaceSource(inside(page), "// line\n".repeat(12));
  await expect.poll(() => heightOf(page)).toBeGreaterThan(short + 200);
  await button(inside(page), "Reset").click();
  await expect.poll(() => heightOf(page)).toBe(short);
});

test("options choose the language, view, theme and whether it can be edited", async ({ page, show }) => {
  await show(`
    <liftlab-snippet language="elotos" eval="twice(4)" autorun readonly theme="dark">
      function twice(n: nat): nat is n + n endfunc
    </liftlab-snippet>
    <pre><code class="language-xen autorun" data-view="wat">${printing("text")}</code></pre>
    <liftlab-snippet files="absent.csv" autorun>1</liftlab-snippet>`);
  await expect(output(inside(page))).toHaveText("8");
  await expect(inside(page).locator("html")).toHaveAttribute("data-theme", "dark");
  await editor(inside(page)).press("x");
  await expect(editor(inside(page))).toHaveText("function twice(n: nat): nat is n + n endfunc");
  await expect(inside(page, 1).getByText("(module")).toBeVisible();
  await expect(snippet(page, 2).getByRole("status")).toHaveText("absent.csv could not be fetched.");

  await expect(inside(page, 1).locator("html")).toHaveAttribute("data-theme", "light");
  await page.evaluate(() => (document.body.style.color = "white"));
  await expect(inside(page, 1).locator("html")).toHaveAttribute("data-theme", "dark");
});

test("only a snippet that can be edited offers fixes and a starter query", async ({ page, show }) => {
  const pair = (options: string, code: string) =>
    ["", "readonly"].map((flag) => `<liftlab-snippet autorun ${flag} ${options}>${code}</liftlab-snippet>`).join("");

  await show(pair("", "int count = 1; Console.WriteLine(cuont);"));
  for (const [index, offers] of [1, 0].entries()) {
    await expect(inside(page, index).getByText("The program does not compile")).toBeVisible();
    await expect(inside(page, index).locator(".problem > .button")).toHaveCount(offers);
  }

  await show(pair('view="data" files="t.csv"', "1"), { "t.csv": "n\n1\n" });
  for (const [index, offers] of [1, 0].entries()) {
    await expect(inside(page, index).getByLabel("Inferred type")).toContainText("int n");
    await expect(button(inside(page, index), "Write a starter query")).toHaveCount(offers);
  }
});

test("a snippet's Data view takes a reader's data, and no other file", async ({ page, show }) => {
  await show('<liftlab-snippet view="data">Console.WriteLine(Sum(Load("t.csv").n));</liftlab-snippet>');
  await button(page, "Edit").click();
  const frame = inside(page);
  const choose = async (name: string, text: string) => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), frame.getByText("Choose a file").click()]);
    await chooser.setFiles({ name, mimeType: "", buffer: Buffer.from(text) });
  };
  await choose("other.xen", "1");
  await expect(frame.getByRole("alert")).toContainText("A snippet takes only data files");
  await choose("t.csv", "n\n40\n2\n");
  await expect(frame.getByLabel("Inferred type")).toContainText("int n");
  await button(frame, "Run").click();
  await expect(output(frame)).toHaveText("42");
});

test("twenty snippets share one compiler", async ({ page, site, show }) => {
  test.slow();
  const numbers = Array.from({ length: 20 }, (_, index) => index);
  await show(numbers.map((n) => `<pre><code class="language-xen">${printing(`number ${n}`)}</code></pre>`).join(""));
  for (const n of numbers) {
    await button(snippet(page, n), "Run").click();
    await expect(output(inside(page, n))).toHaveText(`number ${n}`);
  }
  expect(site.requests.filter((path) => path.endsWith("compiler_bg.wasm"))).toHaveLength(1);
  expect(site.requests.filter((path) => path.endsWith("compile-worker.js"))).toHaveLength(1);
});

test("messages from any other frame are ignored, both ways", async ({ page, show }) => {
  await show(`<liftlab-snippet autorun theme="light">${printing("real")}</liftlab-snippet>
    <iframe name="neighbour" src="other.html"></iframe>`, { "other.html": "<p>other</p>" });
  await expect(output(inside(page))).toHaveText("real");
  await page.frame("neighbour")?.evaluate(async () => {
    const frame = parent.document.querySelector("liftlab-snippet")?.shadowRoot?.querySelector("iframe");
    frame?.contentWindow?.postMessage({ liftlab: "theme", theme: "dark" }, "*");
    parent.postMessage({ liftlab: "height", height: 5000 }, "*");
    await new Promise((delivered) => setTimeout(delivered, 500));
  });
  await expect(inside(page).locator("html")).toHaveAttribute("data-theme", "light");
  for (const frame of await page.locator("iframe").all()) await expect(frame).not.toHaveCSS("height", "5000px");
});

test("both forms that Share offers work on another origin", async ({ page, show }) => {
  const program = 'Console.WriteLine("<b>&amp;" + Load("t.csv").n);';
  await page.goto(link({ "main.xen": program, "t.csv": "n\n7\n" }));
  await button(page, "Share").click();
  await page.getByRole("checkbox", { name: "t.csv" }).click();
  await page.getByText("Embed in a page").click();
  const field = (name: string) => page.getByRole("textbox", { name });
  await expect(field("Snippet")).toHaveValue(/data-file="t.csv"/);

  await show((await field("Iframe").inputValue()) + (await field("Snippet").inputValue()));
  await expect(output(page.frameLocator("body > iframe"))).toHaveText("[<b>&amp;7]");
  await expect.poll(() => heightOf(page)).toBeLessThan(300);
  await button(page, "Run").click();
  await expect(output(inside(page))).toHaveText("[<b>&amp;7]");
});

test("snippets work in an mdBook, with no CORS headers", async ({ page, site, host }, { outputDir }) => {
  const built = spawnSync("mdbook", ["build", "tests/browser/mdbook", "--dest-dir", outputDir], { encoding: "utf8" });
  test.skip(built.error !== undefined, "mdbook is not on the path; `cargo xtask test` installs it");
  expect(built.status, built.stderr).toBe(0);
  site.headers = {};
  host.files = async (path) => {
    const file = await folder(outputDir)(path);
    return path.endsWith(".html") ? file?.toString().replace("http://127.0.0.1:8080/", site.url) : file;
  };
  await page.goto(host.url);
  await expect(page.locator("liftlab-snippet")).toHaveCount(2);
  await expect(output(inside(page))).toHaveText("[Bergen]");
  await button(snippet(page, 1), "Run").click();
  await expect(output(inside(page, 1))).toHaveText("rain(42)");
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("a snippet is plain code", async ({ page, show }) => {
    await show("<liftlab-snippet><pre><code>Range(1, 3)</code></pre></liftlab-snippet>");
    await expect(page.getByText("Range(1, 3)")).toBeVisible();
    await expect(page.getByRole("button")).toHaveCount(0);
  });
});
