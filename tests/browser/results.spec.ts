import { expect, link, test } from "./support/index.ts";
import { button, downloaded, editor, open, output, replaceSource, rows, status, tab } from "./support/playground.ts";

test("output arrives while the program runs, and Stop keeps it", async ({ page }) => {
  await page.goto(link({ "main.xen": 'Console.WriteLine("started");\nwhile (true) { }' }));
  await expect(output(page)).toHaveText("started");
  await expect(status(page)).toContainText("Running");
  await button(page, "Stop").click();
  await expect(status(page)).toContainText("Stopped");
  await expect(output(page)).toHaveText("started");

  await replaceSource(page, 'Console.WriteLine("again");');
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(output(page)).toHaveText("again");
  await expect(status(page)).toContainText(/compile [\d.,]+ m?s.*run [\d.,]+ m?s.*module [\d.]+ (bytes|kB)/);
});

test("the page can be used under endless output, all of which can be saved", async ({ page }) => {
  await page.goto(link({ "main.xen": 'for (long n = 0; ; n++) Console.WriteLine("line " + n);' }));
  await expect(output(page)).toContainText("not shown");
  await editor(page).pressSequentially("// typed\n");
  await expect(editor(page)).toContainText("// typed");
  await button(page, "Stop").click();
  await expect(status(page)).toContainText(/Stopped|Failed/);
  const lines = (await downloaded(page, page.getByRole("button", { name: /^Download all/ }))).toString().split("\n");
  expect(lines.slice(0, -1).every((line, index) => line === `line ${String(index)}`)).toBe(true);
});

test("the page can be used while values are shown without end", async ({ page }) => {
  await page.goto(link({ "main.xen": "for (long n = 0; ; n++) Show(n);" }));
  await expect(page.getByText("Only the first 100 values are drawn.")).toBeAttached();
  await button(page, "Stop").click();
  await expect(status(page)).toContainText("Stopped");
  await expect(page.locator(".shown")).toHaveCount(100);
});

test("a table sorts, and downloads in that order", async ({ page }) => {
  await open(page, 'select n, "=" + (n * 7 % 5) as text from n in Range(1, 3)');
  const table = page.getByRole("table");
  await button(page, "text").click();
  await expect.poll(() => rows(table)).toEqual([["3", "=1"], ["1", "=2"], ["2", "=4"]]);
  await button(page, "text").click();
  await expect.poll(() => rows(table)).toEqual([["2", "=4"], ["1", "=2"], ["3", "=1"]]);

  const saved = async (format: string) => (await downloaded(page, button(page, `Download ${format}`))).toString();
  expect((await saved("CSV")).trim().split(/\r?\n/)).toEqual(["n,text", "2,'=4", "1,'=2", "3,'=1"]);
  expect(JSON.parse(await saved("JSON"))).toEqual([{ n: 2, text: "=4" }, { n: 1, text: "=2" }, { n: 3, text: "=1" }]);
  expect(await saved("XML")).toContain("<n>2</n><text>=4</text>");
});

test("a million rows scroll to their end, with only a screenful in the page", async ({ page }) => {
  await open(page, "Range(1, 1000000)");
  await button(page, "Load all").click();
  await expect(page.locator(".extent")).toHaveText("1,000,000 rows");
  await page.getByRole("group", { name: "Rows" }).press("End");
  await expect(page.getByRole("cell", { name: "1000000", exact: true })).toBeInViewport();
  expect(await page.getByRole("row").count()).toBeLessThan(100);
  await button(page, "value").click();
  await button(page, "value").click();
  await expect.poll(async () => (await rows(page.getByRole("table"))).at(-1)).toEqual(["1"]);
});

test("an endless stream shows a page, lets the program go on, and pulls more on request", async ({ page }) => {
  await open(page, 'sequence<int> From(int n) { while (true) yield return n++; }\nShow(From(1));\nConsole.WriteLine("after");');
  await expect(output(page)).toHaveText("after");
  await expect(page.locator(".extent")).toHaveText("First 1,000 rows");
  await button(page, "Load more").click();
  await expect(page.locator(".extent")).toHaveText("First 2,000 rows");
});

test("nested values fold", async ({ page }) => {
  await open(page, '<order id="7"><line><part>bolt</part><count>3</count></line></order>');
  const part = page.getByRole("group", { name: "Tree" }).locator(".leaf", { hasText: "bolt" });
  await expect(part).toBeVisible();
  await page.locator("summary", { hasText: "line" }).click();
  await expect(part).toBeHidden();
  await page.locator("summary", { hasText: "line" }).press("Enter");
  await expect(part).toBeVisible();
});

test("an E-LOTOS term is drawn with its children in order", async ({ page }) => {
  const term = "type T is leaf(n: nat), fork(l: T, r: T) endtype\nfunction main: T is fork(leaf(1), leaf(2)) endfunc";
  await open(page, { "main.elotos": term });
  const nodes = page.locator(".graph .node");
  await expect(nodes).toHaveText(["fork", "leaf", "1", "leaf", "2"]);
  const [left, right] = [await nodes.nth(2).boundingBox(), await nodes.nth(4).boundingBox()];
  expect(left?.x).toBeLessThan(right?.x ?? 0);
});

test("each kind of chart is painted", async ({ page }) => {
  await open(page, "select n, n * n as square from n in Range(1, 9)");
  await tab(page, "Chart").click();
  const pictures = new Set<string>();
  // The line is drawn first, so any other kind could be taken for painted while the line still shows.
  for (const kind of ["Line", "Bar", "Scatter"]) {
    await tab(page, kind).click();
    const chart = page.getByRole("img", { name: `${kind} chart of square by n` });
    const colouredPixels = () =>
      chart.evaluate((canvas: HTMLCanvasElement) => {
        const pixels = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
        return String([...pixels].filter((blue, at) => at % 4 === 2 && blue > pixels[at - 1] + 100).length);
      });
    await expect.poll(async () => ["0", ...pictures].includes(await colouredPixels())).toBe(false);
    pictures.add(await colouredPixels());
  }
});

test("a failure names its line, which leads to the source", async ({ page }) => {
  await open(page, 'int Pick(int[] a) {\n    return a[2];\n}\nConsole.WriteLine("before");\nPick(new int[2]);');
  await expect(output(page)).toHaveText("before");
  await expect(page.getByRole("alert")).toContainText("IndexOutOfRangeException");
  await button(page, "main.xen:2").click();
  await expect(editor(page).locator(".cm-activeLine")).toContainText("return a[2]");
});

test("recursion goes a million deep in both languages, and runaway recursion is named", async ({ page }) => {
  await open(page, "long Depth(int n) { return n == 0 ? 0 : 1 + Depth(n - 1); }\nConsole.WriteLine(Depth(1000000));");
  await expect(output(page)).toHaveText("1000000");

  const depth = "function depth(n: nat): nat is if n = 0 then 0 else 2 + depth(n - 1) endif endfunc";
  await open(page, { "main.elotos": depth }, { eval: "depth(1000000)" });
  await expect(output(page)).toHaveText("2000000");

  await open(page, 'int Loop(int n) { return 1 + Loop(n + 1) * Loop(n); }\nConsole.WriteLine("before");\nLoop(0);');
  await expect(page.getByRole("alert")).toContainText(/recursion.*Loop/s);
  await expect(output(page)).toHaveText("before");
});

test("markup is text in output, tables, trees, file names, problems and graphs", async ({ page }) => {
  const markup = "<img src=x id=injected>";
  const program = `sequence<string> Tags() { yield return "${markup}"; }
Console.WriteLine(Tags());
Show(Load("${markup}.csv"));
Show(new(\`${markup}\` = Tags()));`;
  await open(page, { "main.xen": program, [`${markup}.csv`]: `${markup},n\n${markup},1\n` });
  await expect(output(page)).toHaveText(`[${markup}]`);
  await expect(page.getByRole("cell", { name: markup })).toBeVisible();
  await expect(page.getByRole("group", { name: "Tree" })).toContainText(markup);
  await tab(page, "Data").click();
  await expect(page.getByLabel("Inferred type")).toContainText(markup);
  await tab(page, "Machines").click();
  await expect(page.locator(".graph")).toContainText("<img src=x");
  await replaceSource(page, `Load("${markup}.json")`);
  await expect(page.getByRole("region", { name: "Problems" })).toContainText(`${markup}.json`);
  await expect(page.locator("#injected")).toHaveCount(0);
});
