import { writeFileSync } from "node:fs";
import initSqlJs from "sql.js";
import { expect, test } from "./support/index.ts";
import { attach, button, editor, open, output, replaceSource, rows, status } from "./support/playground.ts";

const CATALOGUE = `<?xml version="1.0"?>
<shop>
  <tool stock="4"><name>Plane</name><maker>North</maker><maker>West</maker></tool>
  <tool stock="0"><name>Chisel</name><maker>North</maker></tool>
  <tool stock="9"><name>Saw &amp; file</name></tool>
</shop>`;

test("a typed query runs on an XML file that is attached through the page", async ({ page }) => {
  await page.goto("./");
  await expect(status(page)).toContainText("Finished");
  await attach(page, "shop.xml", CATALOGUE);
  await replaceSource(
    page,
    `class tool { struct{ attribute int stock; string name; sequence<string> maker; }; }
class shop { struct{ sequence<tool> tool; }; }
shop doc = Load<shop>("shop.xml");
doc.tool[stock > 0].name.{ Console.WriteLine(it); };
Console.WriteLine(doc.tool.maker);`,
  );
  await button(page, "Run").click();
  await expect(output(page)).toHaveText("Plane\nSaw & file\n[North, West, North]\n");
});

test("a dropped file shows its type and rows, gives a starter query, and is sent nowhere", async ({ page }) => {
  await open(page, 'Console.WriteLine("mine");');
  const sent: string[] = [];
  page.context().on("request", (request) => {
    if (request.method() !== "GET" || /Oslo|sqlite|sql-wasm/.test(request.url())) sent.push(request.url());
  });
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["town,rain\nOslo,7\nBergen,\n"], "RAIN.CSV"));
    return transfer;
  });
  await editor(page).dispatchEvent("dragover", { dataTransfer });
  await expect(page.getByText("Drop to attach")).toBeVisible();
  await editor(page).dispatchEvent("drop", { dataTransfer });

  const view = page.getByRole("tabpanel", { name: "Data" });
  await expect(view.getByLabel("Inferred type")).toContainText("maybe<int> rain");
  expect(await rows(view)).toEqual([["Oslo", "7"], ["Bergen", ""]]);
  await button(page, "Write a starter query").click();
  await expect(editor(page)).toContainText('Load("RAIN.CSV")');
  await expect(page.getByRole("tabpanel", { name: "Results" })).toContainText("Oslo");
  await page.getByRole("tab", { name: "main.xen" }).click();
  await expect(editor(page)).toHaveText('Console.WriteLine("mine");');
  expect(sent).toEqual([]);
});

test("pasted text is named by its content, and bad data is explained", async ({ page }) => {
  await open(page, "");
  await button(page, "Paste data").click();
  await page.getByRole("textbox", { name: "Data" }).fill('[{"id": 1},\n {"id": }]');
  await button(page, "Attach").click();
  await expect(page.getByRole("tabpanel", { name: "Data" }).getByRole("alert")).toContainText("pasted.json:2");
  await button(page, "Remove pasted.json").click();
  await expect(page.getByText("Query your own data")).toBeVisible();
});

test("Undo brings back data that was removed or replaced, and keeps what replaced it", async ({ page }) => {
  await open(page, 'Console.WriteLine(Sum(Load("t.csv").n) * 10 + Sum(Load("t2.csv").n));');
  await attach(page, "t.csv", "n\n4\n");
  await attach(page, "t.csv", "n\n2\n");
  await button(page, "Remove t.csv").click();
  await expect(page.getByText("Removed t.csv.")).toBeVisible();
  await button(page, "Undo").click();
  await expect(page.getByText("Replaced t.csv.")).toBeVisible();
  await button(page, "Undo").click();
  await expect(page.getByText("The newer t.csv is kept as t2.csv.")).toBeVisible();
  await expect(button(page, "Undo")).toBeHidden();
  await button(page, "Run").click();
  await expect(output(page)).toHaveText("42");
});

test("SQLite is fetched only once a database is attached", async ({ page }) => {
  const fetched: string[] = [];
  page.context().on("request", (request) => fetched.push(request.url()));
  await open(page, 'Console.WriteLine("no data yet");');
  expect(fetched.filter((url) => /sql|data_bg|wat_bg/.test(url.split("#")[0]))).toEqual([]);

  const database = new (await initSqlJs()).Database();
  database.run("CREATE TABLE part (name TEXT NOT NULL, id INTEGER); INSERT INTO part VALUES ('nut', 9007199254740993), ('bolt', NULL)");
  await attach(page, "parts.db", Buffer.from(database.export()));
  await expect(page.getByLabel("Inferred type")).toContainText("string name");
  await replaceSource(page, 'var part = Load("parts.db").part;\nConsole.WriteLine($"{part.name} {part.id}");');
  await button(page, "Run").click();
  await expect(output(page)).toHaveText("[nut, bolt] [9007199254740993]");
});

test("a large file is read with a progress bar", async ({ page }, about) => {
  const megabytes = Number(process.env.LIFTLAB_MEGABYTES ?? 12);
  const path = about.outputPath("large.csv");
  writeFileSync(path, `n,note\n${`3,${"x".repeat(97)}\n`.repeat(megabytes * 10_000)}`);
  await open(page, 'Console.WriteLine(Sum(Load("large.csv")[n > 2].n));');
  const progress = page.waitForFunction(() => document.querySelector("progress")?.closest("label")?.textContent);
  await page.getByLabel("Attach a file").setInputFiles(path);
  expect(await (await progress).jsonValue()).toContain("Reading large.csv");
  await expect(page.getByLabel("Inferred type")).toContainText("int n", { timeout: 100_000 });
  await button(page, "Run").click();
  await expect(output(page)).toHaveText(String(megabytes * 30_000), { timeout: 100_000 });
  await expect(page.getByRole("progressbar")).toBeHidden();
});
