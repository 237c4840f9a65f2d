import type { Page } from "@playwright/test";
import { seriousViolations } from "./support/accessibility.ts";
import { expect, link, test } from "./support/index.ts";
import { attach, button, editor, output, printing, replaceSource, tab } from "./support/playground.ts";

const SUM = 'Console.WriteLine(Sum(Load("t.csv").n));';

async function startDraft(page: Page, text: string): Promise<void> {
  await page.goto("./#new");
  await replaceSource(page, text);
  await expect(page).toHaveURL(/#draft\//);
}

const storedFileCount = (page: Page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        const opening = indexedDB.open("liftlab");
        opening.onsuccess = () => {
          const count = opening.result.transaction("files").objectStore("files").count();
          count.onsuccess = () => resolve(count.result);
        };
      }),
  );

async function reloadDraftWithData(page: Page) {
  await startDraft(page, SUM);
  await attach(page, "t.csv", "n\n40\n2\n");
  await tab(page, "Results").click();
  await expect.poll(() => storedFileCount(page)).toBe(1);
  await page.reload();
  await expect(output(page)).toHaveText("42");
}

test("text and attached files survive a reload and a crash", async ({ page, context }) => {
  await reloadDraftWithData(page);

  const devtools = await context.newCDPSession(page);
  void devtools.send("Page.crash").catch(() => undefined);
  await page.waitForEvent("crash");
  const reopened = await context.newPage();
  await reopened.goto("./");
  await expect(output(reopened)).toHaveText("42");
});

test("Undo stores again a file that only the draft held", async ({ page }) => {
  await reloadDraftWithData(page);
  await button(page, "Remove t.csv").click();
  await expect.poll(() => storedFileCount(page)).toBe(0);
  await button(page, "Undo").click();
  await expect.poll(() => storedFileCount(page)).toBe(1);
  await page.reload();
  await expect(output(page)).toHaveText("42");
});

test("a file that fails to load once outlasts later saves, even of its name", async ({ page }) => {
  await startDraft(page, SUM);
  await attach(page, "t.csv", "n\n4\n");
  await expect.poll(() => storedFileCount(page)).toBe(1);
  await page.addInitScript(() => {
    if (sessionStorage.getItem("has failed")) return;
    sessionStorage.setItem("has failed", "yes");
    IDBObjectStore.prototype.get = () => {
      throw new DOMException("busy", "UnknownError");
    };
  });
  await page.reload();
  await expect(page.getByText("t.csv could not be read")).toBeVisible();
  await replaceSource(page, 'Console.WriteLine(Sum(Load("t2.csv").n) * 10 + Sum(Load("t.csv").n));');
  await attach(page, "t.csv", "n\n2\n");
  await tab(page, "Results").click();
  await expect.poll(() => storedFileCount(page)).toBe(2);
  await page.reload();
  await expect(output(page)).toHaveText("42");
});

test("two tabs keep their own work", async ({ page, context }) => {
  await startDraft(page, printing("first tab"));
  const second = await context.newPage();
  await second.goto(page.url());
  await expect(editor(second)).toContainText("first tab");
  await replaceSource(second, printing("second tab"));
  await expect(second).not.toHaveURL(page.url());

  await page.reload();
  await second.reload();
  await expect(output(page)).toHaveText("first tab");
  await expect(output(second)).toHaveText("second tab");
});

test("Back returns to the draft from a link and from an example", async ({ page }) => {
  await startDraft(page, printing("mine"));
  for (const address of [link({ "main.xen": printing("theirs") }), "./#example/welcome"]) {
    await page.goto(address);
    await expect(editor(page)).not.toContainText("mine");
    await replaceSource(page, printing("changed"));
    await expect(page).toHaveURL(/#draft\//);
    await page.goBack();
    await expect(output(page)).toHaveText("mine");
  }
});

test("drafts are listed, opened and deleted with their files", async ({ page }) => {
  await startDraft(page, printing("older"));
  await page.reload();
  await replaceSource(page, printing("older, edited"));
  await button(page, "Run").click();
  await expect(output(page)).toHaveText("older, edited");
  await page.goto("./#new");
  await expect(editor(page)).not.toContainText("older");
  await attach(page, "t.csv", "n\n1\n");

  await button(page, "Drafts").click();
  const rows = page.getByRole("dialog").getByRole("listitem");
  await expect(rows).toHaveText([/t\.csv/, /older, edited/]);
  await button(rows.first(), "Delete").click();
  await button(rows.first(), "Delete for good").click();
  await expect(rows).toHaveCount(1);
  await expect.poll(() => storedFileCount(page)).toBe(0);
  await rows.getByRole("link").click();
  await expect(output(page)).toHaveText("older, edited");
});

test("a full store is reported, and Back still finds the work", async ({ page }) => {
  await page.goto("./#new");
  await page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // A smaller piece may fit.
      }
    }
  });
  await replaceSource(page, printing("mine"));
  await expect(page.getByText("storage is full")).toBeVisible();
  await page.goto("./#example/welcome");
  await expect(editor(page)).not.toContainText("mine");
  await page.goBack();
  await expect(output(page)).toHaveText("mine");
});

test("deleting a draft saves the files that there was no room for", async ({ page }) => {
  await startDraft(page, printing("older"));
  await page.goto("./#new");
  await expect(editor(page)).not.toContainText("older");
  await page.evaluate(() => {
    const put = Object.getOwnPropertyDescriptors(IDBObjectStore.prototype).put;
    IDBObjectStore.prototype.put = () => {
      Object.defineProperty(IDBObjectStore.prototype, "put", put);
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await attach(page, "t.csv", "n\n1\n");
  await expect(page.getByText("storage is full")).toBeVisible();

  await button(page, "Drafts").click();
  const older = page.getByRole("dialog").getByRole("listitem").last();
  await button(older, "Delete").click();
  await button(older, "Delete for good").click();
  await expect.poll(() => storedFileCount(page)).toBe(1);
});

test("a blocked store is reported, and programs still run", async ({ page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    for (const store of ["localStorage", "indexedDB"]) Object.defineProperty(window, store, { get });
  });
  await startDraft(page, printing("mine"));
  await expect(page.getByText("storage is blocked")).toBeVisible();
  await button(page, "Run").click();
  await expect(output(page)).toHaveText("mine");
});

test("a program that hung waits for a click after a reload", async ({ page }) => {
  const held = page.getByText("did not finish last time");
  await page.goto(link({ "main.xen": `${printing("started")} while (true) {}` }));
  await expect(output(page)).toHaveText("started");
  await page.reload();
  await expect(held).toBeVisible();
  await expect(page.getByText("started", { exact: true })).toBeHidden();

  await replaceSource(page, printing("mended"));
  await expect(page).toHaveURL(/#draft\//);
  await page.reload();
  await expect(held).toBeVisible();
  await button(page, "Run").click();
  await expect(page.getByText("Finished")).toBeVisible();
  await page.reload();
  await expect(output(page)).toHaveText("mended");
  await expect(held).toBeHidden();
});

test("the Drafts and Share dialogs have no serious accessibility violation", async ({ page }) => {
  await startDraft(page, printing("mine"));
  await attach(page, "t.csv", "n\n1\n");
  for (const name of ["Drafts", "Share"]) {
    await button(page, name).click();
    if (name === "Share") await page.getByText("Embed in a page").click();
    expect(await seriousViolations(page, "dialog")).toEqual([]);
    await page.keyboard.press("Escape");
  }
});
