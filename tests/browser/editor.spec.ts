import { expect, test } from "./support/index.ts";
import { button, editor, open, output, printing, problems, replaceSource, source, tab, token } from "./support/playground.ts";

const BOOKS = `class Book { struct{ string title; int year; }; }
sequence<Book> books = null;
`;

const SHAPES = `type Shape is circle(r: nat), square(side: nat) endtype
function area(s: Shape): nat is
  case s in circle(r: nat) -> 3 * r * r | square(n: nat) -> n * n endcase
endfunc
`;

test("problems appear as you type, in the right place after emoji, and a click fixes them", async ({ page }) => {
  await open(page, BOOKS);
  await expect(editor(page).locator(".syntax-keyword").first()).toHaveText("class");
  await replaceSource(page, `${BOOKS}Console.WriteLine("😀😀" + books.titel);`);
  await expect(editor(page).locator(".cm-lintRange-error")).toHaveText("titel");
  await expect(problems(page)).toContainText("main.xen:3:");
  await problems(page).getByRole("button", { name: "Change to title" }).click();
  await expect(problems(page)).toBeHidden();
  expect(await source(page)).toContain('"😀😀" + books.title)');

  await replaceSource(page, "var smile = '😀' + (");
  await expect(problems(page)).toContainText("main.xen:1:");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("hover gives the lifted type, and completion the lifted members and a file's columns", async ({ page }) => {
  await open(page, { "main.xen": `${BOOKS}var years = books.year;\n`, "t.csv": "town,Rain (mm)\nOslo,7\n" });
  await token(page, "year").hover();
  await expect(page.locator(".hover-tip")).toContainText("sequence<int>");

  await replaceSource(page, `${BOOKS}books`);
  await page.keyboard.type(".");
  await expect(page.getByRole("option", { name: /^title/ })).toBeVisible();

  await replaceSource(page, 'Load("t.csv")');
  await page.keyboard.type(".Rai");
  await page.getByRole("option", { name: /^Rain \(mm\)/ }).click();
  expect(await source(page)).toBe('Load("t.csv").`Rain (mm)`');
});

test("signature help follows the argument being typed", async ({ page }) => {
  await open(page, "int Scale(int amount, int factor) { return amount * factor; }\n");
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type("Scale(");
  await expect(page.locator(".signature-tip mark")).toContainText("amount");
  await page.keyboard.type("1,");
  await expect(page.locator(".signature-tip mark")).toContainText("factor");
});

test("definition and rename reach into another file", async ({ page }) => {
  await open(page, { "main.xen": 'import "shapes.elotos";\nConsole.WriteLine(area(square(4)));', "shapes.elotos": SHAPES });
  await token(page, "area").click();
  await page.keyboard.press("F12");
  await expect(tab(page, "shapes.elotos")).toHaveAttribute("aria-selected", "true");
  await expect(editor(page).locator(".syntax-keyword").first()).toHaveText("type");

  await page.keyboard.press("F2");
  await page.getByLabel("Rename to").fill("surface");
  await page.keyboard.press("Enter");
  await expect(editor(page)).toContainText("function surface(");
  await page.getByRole("tab", { name: "main.xen" }).click();
  await expect(editor(page)).toContainText("surface(square(4))");
  await button(page, "Run").click();
  await expect(output(page)).toHaveText("16");
});

test("Format keeps comments, and can be undone", async ({ page }) => {
  const untidy = "int   x=1+2; // three\nif(x>2){Console.WriteLine(x);}";
  await open(page, untidy);
  await button(page, "Format").click();
  await expect(editor(page)).toContainText("int x = 1 + 2; // three");
  await editor(page).press("ControlOrMeta+z");
  expect(await source(page)).toBe(untidy);
});

test("files are added, renamed, started from, deleted and brought back", async ({ page }) => {
  await open(page, 'Console.WriteLine("first");');
  await button(page, "New file").click();
  await page.getByLabel("File name").fill("main.xen");
  await expect(button(page, "Create")).toBeDisabled();
  await page.getByLabel("File name").fill("other.xen");
  await button(page, "Create").click();
  await replaceSource(page, 'Console.WriteLine("second");');
  await button(page, "Rename file").click();
  await page.getByLabel("File name").fill("second.xen");
  await page.keyboard.press("Enter");
  await button(page, "Start here").click();
  await button(page, "Run").click();
  await expect(output(page)).toHaveText("second");

  await button(page, "Delete file").click();
  await expect(editor(page)).toContainText("first");
  await button(page, "Undo").click();
  await expect(editor(page)).toHaveAccessibleName("Source of second.xen");
  await expect(editor(page)).toContainText("second");
});

test("Undo restores a file's place and the entry point, and ends with its project", async ({ page }) => {
  await open(page, { "a.xen": printing("from a"), "b.xen": printing("from b") });
  const tabs = page.getByRole("tablist", { name: "Source files" }).getByRole("tab");
  await button(page, "Delete file").click();
  await button(page, "Run").click();
  await expect(output(page)).toHaveText("from b");
  await button(page, "Undo").click();
  await expect(tabs).toHaveText(["a.xen", "b.xen"]);
  await button(page, "Run").click();
  await expect(output(page)).toHaveText("from a");

  await button(page, "Delete file").click();
  await expect(button(page, "Undo")).toBeVisible();
  await page.goto("./#new");
  await expect(tabs).toHaveText(["main.xen"]);
  await expect(button(page, "Undo")).toBeHidden();
});

test("the expression box evaluates against an E-LOTOS file", async ({ page }) => {
  await open(page, { "shapes.elotos": SHAPES }, { eval: "area(square(3))" });
  const results = page.getByRole("tabpanel", { name: "Results" });
  await expect(output(page)).toHaveText("9");
  await page.getByLabel("Expression").fill("area(circle(2)) + 1");
  await page.keyboard.press("Enter");
  await expect(output(page)).toHaveText("13");
  await page.getByLabel("Expression").fill("aera(circle(2))");
  await page.keyboard.press("Enter");
  await expect(results).toContainText("did you mean area");
});
