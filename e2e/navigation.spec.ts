import { BOOKS } from "./support/books.ts";
import { marked } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { chapter, write } from "./support/writing.ts";

const drawn = (page, text) =>
  page.locator(".tw-content:visible").getByText(text, { exact: true }).locator("..");
const caretIs = (page, text) => expect.poll(async () => (await marked(page)).includes(text), text).toBe(true);

async function fromMenu(page, submenu, name) {
  await page.locator(".tw-sheet:visible").click({ button: "right", position: { x: 200, y: 60 } });
  await page.getByRole("menuitem", { name: submenu }).click();
  await page.getByRole("menuitem", { name, exact: true }).click();
}

test("folds close and open, and never hide the caret", async ({ workbench, page }) => {
  const section = (title, content) => `<section><title>${title}</title>${content}</section>`;
  const source = chapter(
    `<title>Kites</title>${section("Wind", "<para>gust</para>")}${section("Line", "<para>knot</para>")}`,
  );
  await workbench.start({ "kites.xml": source, "book.xml": BOOKS.nested(1_500_000) });

  await workbench.caretAfter("gu");
  await write(page, "{Control+.}");
  await expect(drawn(page, "gust")).toHaveCount(0);
  await caretIs(page, "Wind‸");
  await write(page, "{Alt+ArrowDown}");
  await caretIs(page, "knot||||Wind‸");
  await expect(drawn(page, "gust")).toHaveCount(0);
  await write(page, "{Alt+ArrowUp}s{ArrowDown}");
  expect(await marked(page)).toMatch(/Winds\|\|gust\|\|\|\|[^|]*‸/);
  await page.locator(".tw-fold").last().click();
  await expect(drawn(page, "knot")).toHaveCount(0);
  await page.locator(".tw-fold-summary").last().click();
  await expect(drawn(page, "knot")).toBeVisible();
  await workbench.caretAfter("gu");
  await expect(drawn(page, "gust")).toBeVisible();
  expect(await workbench.xml()).toBe(source.replace("Wind", "Winds"));

  await workbench.open("book.xml");
  await fromMenu(page, "Folding", "Fold all");
  await expect(drawn(page, "Chapter 2")).toBeInViewport();
  expect(await page.locator(".tw-folded:visible").count(), "far folds are not drawn").toBeLessThan(30);
  await workbench.caretAfter("P3050 ");
  await expect(drawn(page, "Section 305")).toBeInViewport();
  await write(page, "{Control+End}{Control+.}{Control+Home}");
  await expect(drawn(page, "Chapter 2")).toBeInViewport();
  await write(page, "{Control+Alt+.}");
  await expect(drawn(page, "Section 0")).toBeInViewport();
});

test("bookmarks, back, forward and the last edit reach across files", async ({ workbench, page }) => {
  await workbench.start({
    "a.xml": BOOKS.flat(60_000),
    "b.xml": chapter("<title>Kites</title><para>other</para>"),
  });
  await workbench.caretAfter("P100 ");
  await write(page, "{F9}");
  await expect(page.getByTitle("Bookmark 1", { exact: true })).toBeInViewport();
  await workbench.caretAfter("P2 ");
  await write(page, "new ");
  await workbench.open("b.xml");
  await workbench.caretAfter("oth");
  await write(page, "{F9}{Shift+F9}");
  await caretIs(page, "P100 ‸");
  await write(page, "{Control+Alt+[}");
  await caretIs(page, "oth‸er");
  await write(page, "{Control+Alt+[}");
  await caretIs(page, "P2 new ‸");
  await write(page, "{Control+Alt+[}");
  await caretIs(page, "P100 ‸");
  await write(page, "{Control+Alt+]}");
  await caretIs(page, "P2 new ‸");
  await write(page, "{Control+F9}other{Enter}");
  await caretIs(page, "oth‸er");
  await write(page, "{F9}");
  await expect(page.getByTitle("Bookmark 2", { exact: true })).toHaveCount(0);
  await write(page, "{Control+Alt+G}");
  await caretIs(page, "P2 new ‸");
});

test("a link is followed, and Back returns to it", async ({ workbench, page }) => {
  const content = '<para>See <link linkend="knot">knots</link></para><para xml:id="knot">Bowline</para>';
  await workbench.start({ "kites.xml": chapter(`<title>Kites</title>${content}`) });
  await workbench.caretAfter("kno");
  await write(page, "{Control+Shift+Enter}");
  await caretIs(page, "⟦|Bowline|⟧");
  await write(page, "{Control+Alt+[}");
  await caretIs(page, "kno‸ts");
});

test("the stripe, the tooltip and the live region say where the caret is", async ({ workbench, page }) => {
  await workbench.start({
    "kites.xml": chapter(`<title>Kites</title><para>a <code>b</code> ${"long ".repeat(60)}</para>`),
  });
  await workbench.caretAfter("b");
  await expect(page.getByRole("tooltip")).toHaveText("At the end of code");
  await expect(page.getByRole("log", { name: "Current element" })).toContainText("code");
  const [stripe, block] = await Promise.all(
    [".tw-range-stripe", "[data-name=para]"].map((each) => page.locator(each).boundingBox()),
  );
  expect(Math.abs(stripe.y - block.y) + Math.abs(stripe.height - block.height)).toBeLessThan(2);

  await workbench.caretAfter("lo");
  await expect(page.getByRole("log", { name: "Current element" })).toHaveText("para");
  await write(page, "{Shift+F2}");
  await expect(page.getByRole("tooltip")).toHaveText("In para");
});
