import { expect, test } from "./support/index.ts";
import { button, downloaded, editor, open, output, replaceSource, status, tab, token } from "./support/playground.ts";

const PIPELINE = `sequence<int> Count(int limit) {
    for (int n = 1; n <= limit; n++) {
        int unsaved = n * 4711;
        yield return unsaved;
    }
}
foreach (int value in Count(2)) Console.WriteLine(value);
`;

for (const view of ["core", "wat"]) {
  test(`the ${view} view is linked to the source both ways`, async ({ page }) => {
    await open(page, PIPELINE, { view });
    const listing = page.locator(".listing");
    await expect(listing).toBeVisible();
    await token(page, "4711").click();
    const marked = listing.locator(".mark-linked", { hasText: "4711" }).first();
    await expect(marked).toBeInViewport();

    await listing.getByRole("textbox").press("ControlOrMeta+Home");
    await expect(editor(page).locator(".mark-linked", { hasText: /^4711$/ })).toHaveCount(0);
    await token(page, "4711").hover({ position: { x: 2, y: 4 } });
    await expect(marked).toBeInViewport();
    const place = await listing.getByText("4711", { exact: true }).first().boundingBox();
    await page.mouse.move((place?.x ?? 0) + 4, (place?.y ?? 0) - 60);
    await page.mouse.move((place?.x ?? 0) + 4, (place?.y ?? 0) + 4);
    await expect(editor(page).locator(".mark-linked").first()).toContainText("4711");

    await replaceSource(page, "Console.WriteLine(");
    await expect(page.getByText("From before the errors")).toBeVisible();
  });
}

test("the lifting view explains the expression at the cursor", async ({ page }) => {
  await open(page, "sequence<either{int; string;}> cells = null;\nvar lengths = cells.Length;", { view: "lifting" });
  await token(page, "Length").click();
  const last = page.locator(".derivation > li").last();
  await expect(last.locator(".badge").first()).toHaveText("sequence");
  await expect(last.locator(".rule .rule .badge").first()).toHaveText("either");
  await expect(last.locator(".step-type")).toContainText("sequence<int>");
});

test("the module downloads, and differs with fusion off or tracing on", async ({ page }) => {
  await open(page, PIPELINE);
  const module = async () => {
    await expect(status(page)).toContainText("Finished");
    return downloaded(page, button(page, "Download .wasm"));
  };
  const fused = await module();
  expect(await page.evaluate((bytes) => WebAssembly.validate(new Uint8Array(bytes)), [...fused])).toBe(true);
  await page.getByLabel("Fusion").uncheck();
  await button(page, "Run").click();
  const unfused = await module();
  await expect(output(page)).toHaveText("4711\n9422\n");
  await button(page, "Trace").click();
  expect(unfused.length).toBeGreaterThan(fused.length);
  expect((await module()).length).toBeGreaterThan(unfused.length);
});

test("a generator is drawn with only its live locals, and linked to its source", async ({ page }) => {
  await open(page, PIPELINE, { view: "machines" });
  const state = page.locator(".graph .node.state");
  await expect(state.locator("text")).toHaveText(["1 · yield unsaved", "limit: int", "n: int"]);
  await expect(page.locator(".graph .node")).toHaveCount(3);
  await state.hover();
  await expect(editor(page).locator(".mark-linked")).toContainText("unsaved");
});

test("a match is drawn as its decision tree", async ({ page }) => {
  const program = `type List is nil, cons(head: nat, tail: List) endtype
function second(l: List): nat is
  case l in cons(any nat, cons(n: nat, any List)) when n > 5 -> n | nil -> 0 endcase
endfunc`;
  await open(page, { "main.elotos": program }, { view: "machines", eval: "second(nil)" });
  await expect(page.locator(".graph .node.test")).toHaveText(["l", "l.tail"]);
  await expect(page.locator(".graph .node.guard")).toHaveText("n > 5");
  await expect(page.locator(".graph .node.fail")).toHaveText("raise Match");
});

test("the timeline steps both ways through a traced run", async ({ page }) => {
  await open(page, PIPELINE);
  await tab(page, "Timeline").click();
  await expect(page.getByText("Watch the streams work")).toBeVisible();
  await button(page, "Trace").click();
  await expect(status(page)).toContainText("Finished");
  const sentence = page.locator(".sentence");
  await expect(sentence).toContainText("the program asks Count for an element");
  await button(page, "Next step").click();
  await button(page, "Next step").click();
  await expect(sentence).toContainText("Count yields 4711 to the program");
  await expect(editor(page).locator(".mark-step")).toContainText("unsaved");
  await expect(page.locator(".graph .node.active")).toContainText("unsaved");
  await expect(page.locator(".stage dl")).toHaveText("limit2n1");

  await page.getByRole("slider", { name: "Step" }).press("End");
  await expect(sentence).toContainText("Count ends");
  await page.keyboard.press("ArrowLeft");
  await expect(sentence).toContainText("Count resumes from state 1");
  await expect(page.locator(".stage dl")).toHaveText("limit2n2");
});

test("an endless program is traced up to the stated cap", async ({ page }) => {
  await open(page, "");
  await replaceSource(page, "sequence<int> Ones() { while (true) yield return 1; }\nforeach (int one in Ones()) { }");
  await button(page, "Trace").click();
  await expect(page.getByText("Only the first 10,000 steps are recorded.")).toBeVisible();
  await button(page, "Stop").click();
  await button(page, "Last step").click();
  await expect(page.locator(".position")).toHaveText("10,000 of 10,000");
});
