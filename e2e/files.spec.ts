import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { ditaTopic } from "../test/support/documents.ts";
import { expectAccessible } from "./support/axe.ts";
import { marked } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { button, command, shownPage, tab, tabs, treeItem, unsavedMark } from "./support/shell.ts";

const topic = (text) => ditaTopic(`<p>${text}</p>`);

test("a file is made from a template, renamed, moved, deleted and brought back", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "guide/a.dita": topic("a"), "other/b.dita": topic("b") });
  await page.keyboard.press("ControlOrMeta+Alt+N");
  await page.keyboard.type("A");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog").getByRole("alert")).toHaveText("guide/a.dita already exists.");
  await expectAccessible(page, ".wb-dialog");
  await page.getByRole("radio", { name: "DITA Task" }).check();
  await page.getByRole("textbox", { name: "Title" }).fill("Knots & <bows>");
  await page.keyboard.press("Enter");
  await expect(shownPage(page)).toContainText("Knots & <bows>");
  await expect(shownPage(page)).toBeFocused();
  await page.keyboard.type("Tie");
  const created = await workbench.save();
  expect(created).toContain(
    '<task id="knots-bows">\n  <title>Knots &amp; &lt;bows></title>\n  <shortdesc>Tie</shortdesc>',
  );

  // Unsaved edits and the caret go along.
  await page.keyboard.type(" it");
  await treeItem(page, "knots-bows.dita").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Rename" }).click();
  await page.keyboard.type("a");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog").getByRole("alert")).toHaveText("guide/a.dita already exists.");
  await page.getByRole("textbox", { name: "New name" }).fill("knots.dita");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toBeHidden();
  await treeItem(page, "knots.dita").dragTo(treeItem(page, "other"));
  await expect(page.getByText("Moved knots.dita to other.")).toBeVisible();
  await expect(tab(page, "knots.dita")).toHaveAttribute("title", "other/knots.dita");
  expect(await workbench.read("other/knots.dita")).toBe(created);
  await tab(page, "knots.dita").click();
  await page.keyboard.type("!");
  const edited = created.replace("Tie", "Tie it!");
  expect(await workbench.save()).toBe(edited);
  expect(existsSync(workbench.pathOf("guide/knots.dita"))).toBe(false);

  await command(page, "Move the file");
  await page.keyboard.type("new/place");
  await page.keyboard.press("Enter");
  await expect(tab(page, "knots.dita")).toHaveAttribute("title", "new/place/knots.dita");

  await expect(treeItem(page, "knots.dita")).toHaveAttribute("aria-level", "3");
  await page.getByRole("tree", { name: "Project files" }).focus();
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Delete");
  await button(page, "Delete").click();
  await expect(treeItem(page, "place")).toBeHidden();
  await expect(tabs(page)).toHaveText(["a.dita"]);
  expect(existsSync(workbench.pathOf("new/place"))).toBe(false);
  await page
    .getByRole("status", { name: "Last file operation" })
    .getByRole("button", { name: "Undo" })
    .click();
  await expect(treeItem(page, "knots.dita")).toHaveAttribute("aria-selected", "true");
  expect(await workbench.read("new/place/knots.dita")).toBe(edited);
});

test("quick open, Save All and Save As, and the tabs come back on the next visit", async ({
  page,
  workbench,
}) => {
  const many = Object.fromEntries(
    Array.from({ length: 500 }, (_, index) => [`many/part${index}.xml`, "<a/>"]),
  );
  await workbench.start({ "a.dita": topic("one"), "deep/er/second-topic.dita": topic("two"), ...many });
  await workbench.caretAfter("one");
  await page.keyboard.type("1");
  await page.keyboard.press("ControlOrMeta+O");
  await page.keyboard.type("er/sectop");
  await expect(page.getByRole("dialog").getByRole("option").first()).toContainText("second-topic.dita");
  await expectAccessible(page, ".wb-dialog");
  await page.keyboard.press("Enter");
  await expect(shownPage(page)).toContainText("two");
  await workbench.caretAfter("two");
  await page.keyboard.type("2");
  await page.keyboard.press("ControlOrMeta+Alt+S");
  await expect(page.getByText("Saved 2 files.")).toBeVisible();
  expect(await workbench.read("a.dita")).toBe(topic("one1"));

  await page.keyboard.type("3");
  await command(page, "Save as");
  await page.getByRole("textbox", { name: "Path in the project" }).fill("many/part0.xml");
  await page.keyboard.press("Enter");
  await page.getByRole("alertdialog").getByRole("button", { name: "Cancel" }).click();
  await page.getByRole("textbox", { name: "Path in the project" }).fill("copy.dita");
  await page.keyboard.press("Enter");
  await expect(tabs(page)).toHaveText(["a.dita", "copy.dita"]);
  await expect(unsavedMark(page)).toBeHidden();
  const texts = await Promise.all(
    ["many/part0.xml", "deep/er/second-topic.dita", "copy.dita"].map((path) => workbench.read(path)),
  );
  expect(texts).toEqual(["<a/>", topic("two2"), topic("two23")]);

  await treeItem(page, "many").click();
  await expect(treeItem(page, "part0.xml")).toBeVisible();
  await page.keyboard.type("part499");
  await expect(treeItem(page, "part499.xml")).toBeInViewport();
  expect(await page.getByRole("tree", { name: "Project files" }).getByRole("treeitem").count()).toBeLessThan(
    40,
  );
  await expectAccessible(page, ".wb-tree");

  await page.goto(workbench.server.url);
  await expect(shownPage(page)).toContainText("two23");
  await expect(tabs(page)).toHaveText(["a.dita", "copy.dita"]);
  expect(await marked(page)).toContain("two23‸");
  await page.keyboard.press("Alt+PageUp");
  await expect(shownPage(page)).toContainText("one1");
  await command(page, "Close all tabs");
  await page
    .getByRole("navigation", { name: "Recent files" })
    .getByRole("button", { name: "second-topic" })
    .click();
  await expect(shownPage(page)).toContainText("two2");

  await writeFile(workbench.pathOf("deep/er/pulled.xml"), "<a/>");
  await expect(treeItem(page, "pulled.xml")).toBeVisible();
});
