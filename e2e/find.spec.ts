import { writeFile } from "node:fs/promises";
import { ditaTopic } from "../test/support/documents.ts";
import { expectAccessible } from "./support/axe.ts";
import { BOOKS } from "./support/books.ts";
import { highlighted, marked } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";

const field = (page, name) => page.getByRole("textbox", { name, exact: true });
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const count = (page) => page.locator(".find-count");
const results = (page) => page.getByRole("region", { name: "Results" });

test("the bar finds as one types, steps round, and replaces", async ({ page, workbench }) => {
  const source = ditaTopic('<p>A K<b>it</b>e and kites.</p><note id="kite">Red\n  kite</note>');
  await workbench.start({ "a.dita": source });
  await page.keyboard.press("ControlOrMeta+F");
  await page.keyboard.type("kite");
  await expect(count(page)).toHaveText("1 of 3");
  expect(await highlighted(page, "tw-find-matches")).toEqual(["Kite", "kite", "kite"]);
  await page.keyboard.press("Shift+Enter");
  await expect(count(page)).toHaveText("3 of 3");
  expect(await marked(page)).toContain("Red ⟦kite⟧");

  await press(page, "Whole words");
  await press(page, "Search attribute values too");
  await page.keyboard.press("Shift+F3");
  await expect(count(page)).toHaveText("2 of 3, in @id");
  await press(page, "Limit by XPath");
  await field(page, "XPath scope").fill("//note[");
  await expect(page.getByRole("alert")).toContainText("Bad XPath");
  await field(page, "XPath scope").fill("//note");
  await expect(count(page)).toContainText("of 2");
  await press(page, "Limit by XPath");

  await page.keyboard.press("Control+H");
  await field(page, "Replace with").fill("big-kite");
  await page.keyboard.press("Enter");
  await expect(count(page)).toHaveText("3 of 3");
  expect(await workbench.xml()).toBe(source.replace('"kite"', '"big-kite"'));
  await field(page, "Replace with").fill("hawk");
  await press(page, "Replace all");
  await expect(count(page)).toHaveText("No matches");
  expect(await workbench.save()).toBe(
    ditaTopic('<p>A hawk and kites.</p><note id="big-hawk">Red\n  hawk</note>'),
  );
  await page.keyboard.press("Escape");
  await page.keyboard.press("ControlOrMeta+Z");
  await page.keyboard.press("ControlOrMeta+Z");
  expect(await workbench.xml()).toBe(source);
  expect(await highlighted(page, "tw-find-matches")).toEqual([]);
});

test("finding reaches undrawn text, follows typing, and survives an endless expression", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "book.xml": BOOKS.nested(300_000) });
  await expect(page.locator(".tw-content")).not.toContainText("P1200 ");
  await page.keyboard.press("ControlOrMeta+F");
  await field(page, "Find").fill("P1200");
  await expect(count(page)).toHaveText("1 of 1");
  await expect(page.locator('[data-name="para"]', { hasText: "P1200 " })).toBeInViewport();

  await workbench.caretAfter("P1199");
  await page.keyboard.type(" p1200");
  expect(await highlighted(page, "tw-find-matches")).toContain("P1200");
  await expect.poll(() => highlighted(page, "tw-find-matches")).toEqual(["p1200", "P1200"]);

  await press(page, "Regular expression");
  await field(page, "Find").fill("(\\w+ ?)+:");
  await expect(page.getByRole("alert")).toContainText("takes too long");
  await field(page, "Find").fill("^P12\\d\\d\\b");
  await expect(count(page)).toContainText("of 100");
});

test("replacing in the project previews, changes only the matches, and can be undone", async ({
  page,
  workbench,
}) => {
  const files = {
    "open.dita": ditaTopic("<p>kite</p>"),
    "guide/a.dita": ditaTopic("\r\n\t<p props='x'>&#160;red\r\n\tkite, one kite</p>\r\n"),
    "guide/moved.dita": ditaTopic("<p>kite</p>"),
    "guide/broken.dita": "<topic>kite",
    "drafts/b.dita": ditaTopic("<p>kite</p>"),
  };
  await workbench.start(files);
  await page.keyboard.press("ControlOrMeta+Shift+H");
  await page.keyboard.type("kite");
  await field(page, "Replace with").fill("hawk");
  await field(page, "Files").fill("*.dita, !drafts/");
  await page.keyboard.press("Enter");
  await expect(results(page)).toContainText("4 results in 3 files");
  await expect(results(page).getByRole("option", { name: "broken.dita" })).toContainText(
    "Not searched. Line 1",
  );
  await expect(results(page).locator("ins")).toHaveText(["hawk", "hawk", "hawk", "hawk"]);
  await results(page).locator(".option:not([data-heading]) .find-tick").nth(1).click();
  await expectAccessible(page, ".find-bar, .find-results");
  await writeFile(workbench.pathOf("guide/moved.dita"), ditaTopic("<p>another kite</p>"));

  await press(page, "Replace 3 matches");
  await expect(results(page)).toContainText("Nothing was replaced");
  await expect(results(page).getByRole("option")).toContainText(/moved.dita.*It has changed since/);
  expect([await workbench.xml(), await workbench.read("guide/a.dita")]).toEqual(
    Object.values(files).slice(0, 2),
  );

  await press(page, "Preview");
  await expect(results(page)).toContainText("4 results in 3 files");
  await results(page).locator(".option:not([data-heading]) .find-tick").nth(1).click();
  await press(page, "Replace 3 matches");
  await expect(results(page)).toContainText("Replaced 3 matches in 3 files. 1 open file is not saved yet.");
  expect(await workbench.read("guide/a.dita")).toBe(files["guide/a.dita"].replace("kite", "hawk"));
  expect(await workbench.xml()).toBe(ditaTopic("<p>hawk</p>"));

  await press(page, "Undo the replacement");
  await expect(results(page)).toContainText("Undid the replacement in 3 files.");
  expect(await workbench.read("guide/a.dita")).toBe(files["guide/a.dita"]);
  expect(await workbench.xml()).toBe(files["open.dita"]);

  await page.evaluate(() => (window.tagwright.active.review.tracking = true));
  await press(page, "Preview");
  await press(page, "Replace 4 matches");
  await expect(results(page)).toContainText("Replaced 4 matches in 3 files.");
  for (const xml of [await workbench.xml(), await workbench.read("guide/moved.dita")])
    expect(xml).toMatch(/<\?oxy_delete [^>]*content="kite".*<\?oxy_insert_start [^>]*>hawk<\?oxy_insert_end/);
});

test("a search of the project shows its progress, and can be cancelled", async ({ page, workbench }) => {
  await workbench.visit(
    Object.fromEntries(["a", "b", "c"].map((name) => [`${name}.dita`, ditaTopic("<p>kite</p>")])),
  );
  const held = new Promise((resolve) => page.route("**/files/b.dita", resolve));
  await expect(page.getByRole("treeitem", { name: "c.dita" })).toBeVisible();
  await page.keyboard.press("ControlOrMeta+Shift+F");
  await page.keyboard.type("kite\n");
  const request = await held;
  await expect(results(page).getByRole("progressbar")).toBeVisible();
  await press(page, "Cancel");
  await request.abort();
  await expect(results(page)).toContainText("1 result in 1 file for “kite”, before the search was cancelled");
  await results(page).getByRole("option").last().click();
  await expect(page.locator(".tw-content")).toBeFocused();
  await expect.poll(() => marked(page)).toContain("⟦kite⟧");
});

test("XPath results lead to their nodes, even after an edit", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": ditaTopic('<p>one</p><p id="x">two</p>') });
  await page.keyboard.press("ControlOrMeta+Shift+X");
  await page.keyboard.type("//p, //p/@id, count(//p)\n");
  await expect(results(page).locator(".find-excerpt")).toHaveText([
    "<p> one",
    '<p id="x"> two',
    "@id x",
    "2",
  ]);
  await workbench.caretAfter("one");
  await page.keyboard.type(" more");
  await results(page).getByRole("option", { name: "two" }).click();
  await expect.poll(() => marked(page)).toContain("⟦|two|⟧");
  await field(page, "XPath").fill("//p[");
  await page.keyboard.press("Enter");
  await expect(results(page)).toContainText("Bad XPath");
});
