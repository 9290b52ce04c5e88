/** What a writer would lose without noticing: tracking, typed text, a colleague's text, references. */
import { existsSync } from "node:fs";
import { chmod, writeFile } from "node:fs/promises";
import { map } from "../test/references/documents.ts";
import { ditaTopic } from "../test/support/documents.ts";
import { draftBanner, reload, storedDrafts } from "./support/drafts.ts";
import { expect, test } from "./support/page.ts";
import { button, command, shownPage, tab, tabs, treeItem, unsavedMark } from "./support/shell.ts";

const topic = (text) => ditaTopic(`<p>${text}</p>`);
const linking = (href, text = "see") => topic(`${text} <xref href="${href}"/>`);
const changedOnDisk = (page) => page.getByRole("alert", { name: "Changed on disk" });
const toast = (page) => page.getByRole("status", { name: "Last file operation" });
const undoOperation = (page) => toast(page).getByRole("button", { name: "Undo" }).click();
const isTracking = (page) => page.evaluate(() => window.tagwright.active?.review.tracking);
const drafted = (page, text) =>
  expect.poll(async () => JSON.stringify(await storedDrafts(page))).toContain(text);

async function typeAfter(workbench, text, typed) {
  await workbench.caretAfter(text);
  await shownPage(workbench.page).focus();
  await workbench.page.keyboard.type(typed);
}

async function answer(page, field, text) {
  await page.getByRole("textbox", { name: field }).fill(text);
  await page.keyboard.press("Enter");
}

async function rename(page, name, to) {
  await treeItem(page, name).click({ button: "right" });
  await page.getByRole("menuitem", { name: "Rename" }).click();
  await answer(page, "New name", to);
}

async function closeDiscarding(workbench, path) {
  await workbench.open(path);
  await command(workbench.page, "Close the tab");
  await button(workbench.page, "Discard changes").click();
}

test("tracking stays on through all that reads a file again, and off for other files", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": topic("one"), "other.dita": topic("other") });
  await page.keyboard.press("ControlOrMeta+Alt+Shift+T");
  const staysOn = async (path) => {
    await expect.poll(() => page.evaluate(() => window.tagwright.active?.url)).toContain(`/files/${path}`);
    await expect(page.getByRole("dialog")).toBeHidden();
    expect(await isTracking(page), path).toBe(true);
  };
  await rename(page, "a.dita", "b.dita");
  await staysOn("b.dita");
  await command(page, "Move the file");
  await page.keyboard.type("in");
  await page.keyboard.press("Enter");
  await staysOn("in/b.dita");
  await command(page, "Save as");
  await answer(page, "Path in the project", "c.dita");
  await staysOn("c.dita");
  await command(page, "Delete the file");
  await expect(toast(page)).toContainText("Deleted");
  await undoOperation(page);
  await staysOn("c.dita");

  await typeAfter(workbench, "one", " mine");
  await drafted(page, "mine");
  const xml = await workbench.xml();
  await reload(page);
  await button(page, "Restore").click();
  await staysOn("c.dita");
  expect(await workbench.xml()).toBe(xml);

  await writeFile(workbench.pathOf("c.dita"), topic("theirs"));
  await button(page, "Discard my edits and reload").click();
  await expect(shownPage(page)).toContainText("theirs");
  await staysOn("c.dita");
  await workbench.open("other.dita");
  expect(await isTracking(page)).toBe(false);
});

test("a draft follows a rename, and Restore keeps what was typed since", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": topic("one two") });
  await typeAfter(workbench, "two", " drafted");
  await drafted(page, "drafted");
  await reload(page);
  await expect(draftBanner(page)).toBeVisible();
  await rename(page, "a.dita", "b.dita");
  await expect(toast(page)).toContainText("Renamed");
  await reload(page);
  await expect(tabs(page)).toHaveText(["b.dita"]);
  await typeAfter(workbench, "one", " since");
  await button(page, "Restore").click();
  await expect(draftBanner(page)).toBeHidden();
  expect(await workbench.save()).toBe(topic("one since two drafted"));
});

test("a draft that clashes with newer edits goes into a copy, and a discarded one comes back", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": topic("one two") });
  await workbench.caretAfter("two");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("elve");
  await drafted(page, "twelve");
  await reload(page);
  await workbench.caretAfter("two");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("enty");
  await button(page, "Discard").click();
  await undoOperation(page);
  await button(page, "Restore into a copy").click();
  await expect(tab(page, "a-copy.dita")).toBeVisible();
  expect(await workbench.read("a-copy.dita")).toBe(topic("one twelve"));
  await workbench.open("a.dita");
  expect(await workbench.xml()).toBe(topic("one twenty"));
});

test("discarding edits and overwriting a colleague's can both be undone", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": topic("one") });
  await typeAfter(workbench, "one", " mine");
  await writeFile(workbench.pathOf("a.dita"), topic("theirs"));
  await button(page, "Discard my edits and reload").click();
  await expect(shownPage(page)).toContainText("theirs");
  await undoOperation(page);
  await expect(changedOnDisk(page)).toBeVisible();
  expect(await workbench.xml()).toBe(topic("one mine"));

  await button(page, "Overwrite").click();
  await expect(toast(page)).toContainText("Replaced");
  expect(await workbench.read("a.dita")).toBe(topic("one mine"));
  await undoOperation(page);
  await expect(changedOnDisk(page)).toBeVisible();
  expect([await workbench.xml(), await workbench.read("a.dita")]).toEqual([
    topic("one mine"),
    topic("theirs"),
  ]);
});

for (const mode of ["page", "source"]) {
  test(`undo in the ${mode} leaves what was read again from disk`, async ({ page, workbench }) => {
    await workbench.start({ "a.dita": topic("one") });
    await typeAfter(workbench, "one", " mine");
    await workbench.save();
    if (mode === "source") await page.keyboard.press("ControlOrMeta+E");
    const editor = mode === "source" ? page.locator(".cm-content") : shownPage(page);
    await expect(editor).toBeVisible();
    await writeFile(workbench.pathOf("a.dita"), topic("one mine theirs"));
    await expect(editor).toContainText("theirs");
    await page.keyboard.press("ControlOrMeta+Z");
    expect(await workbench.save()).toBe(topic("one mine theirs"));
  });
}

test("cancelling a folder's deletion, or Close all, discards nothing", async ({ page, workbench }) => {
  await workbench.start({ "in/a.dita": topic("one"), "in/b.dita": topic("two") });
  await typeAfter(workbench, "one", "!");
  await workbench.open("in/b.dita");
  await typeAfter(workbench, "two", "!");
  async function discardThenCancel() {
    await button(page, "Discard changes").click();
    await page
      .getByRole("alertdialog", { name: /b\.dita/ })
      .getByRole("button", { name: "Cancel" })
      .click();
    await expect(unsavedMark(page)).toHaveCount(2);
  }
  await treeItem(page, "in").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Delete" }).click();
  await button(page, "Delete").click();
  await discardThenCancel();
  await command(page, "Close all tabs");
  await discardThenCancel();
  await workbench.open("in/a.dita");
  expect(await workbench.xml()).toBe(topic("one!"));
});

test("after a click in the tree, F2 and Delete act on the file, and its users are named", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": linking("b.dita"), "b.dita": topic("two") });
  await treeItem(page, "b.dita").click();
  await expect(shownPage(page)).toContainText("two");
  await page.keyboard.press("F2");
  await expect(page.getByRole("dialog", { name: "Rename b.dita" })).toBeVisible();
  await page.keyboard.press("Escape");
  await treeItem(page, "b.dita").click();
  await page.keyboard.press("Delete");
  await expect(page.getByRole("alertdialog")).toContainText("1 file refers to it: a.dita.");
  await button(page, "Cancel").click();
  expect([await workbench.xml(), await workbench.read("b.dita")]).toEqual([topic("two"), topic("two")]);
  await treeItem(page, "a.dita").dblclick();
  await expect(shownPage(page)).toBeFocused();
});

test("a rename keeps a file true whether its edits are saved or discarded, and names what it cannot read", async ({
  page,
  workbench,
}) => {
  const files = {
    "a.dita": linking("b.dita"),
    "b.dita": topic("two"),
    "cut.dita": linking("b.dita"),
    "broken.dita": linking("b.dita").replace("</p>", ""),
    "unrelated.dita": "<a>",
  };
  await workbench.start(files);
  await typeAfter(workbench, "see", " unsaved");
  await workbench.open("cut.dita");
  await page.evaluate(() => {
    const { controller } = window.tagwright.active;
    controller.deleteNode(controller.findNodesByXPath("//xref")[0]);
  });
  await rename(page, "b.dita", "c.dita");
  await expect(
    page.getByRole("list", { name: "Files that cannot be read" }).getByRole("listitem"),
  ).toHaveText([/^broken\.dita/]);
  await button(page, "Update the references").click();
  await expect(toast(page)).toContainText("Renamed");
  await workbench.open("a.dita");
  expect(await workbench.xml()).toBe(linking("c.dita", "see unsaved"));
  for (const path of ["a.dita", "cut.dita"]) {
    await closeDiscarding(workbench, path);
    expect(await workbench.read(path)).toBe(linking("c.dita"));
  }

  // A link that was made since goes back too.
  await writeFile(workbench.pathOf("later.dita"), linking("c.dita"));
  await command(page, "Undo the last rename");
  await expect(treeItem(page, "b.dita")).toBeVisible();
  for (const path of ["a.dita", "cut.dita", "later.dita"])
    expect(await workbench.read(path)).toBe(linking("b.dita"));
});

test("a rename that cannot change one file changes none", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": linking("b.dita"), "b.dita": topic("two"), "z.dita": linking("b.dita") });
  await chmod(workbench.pathOf("z.dita"), 0o444);
  await rename(page, "b.dita", "c.dita");
  await button(page, "Update the references").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("z.dita: it is read-only");
  expect([await workbench.xml(), await workbench.read("a.dita")]).toEqual([
    linking("b.dita"),
    linking("b.dita"),
  ]);
  expect(existsSync(workbench.pathOf("c.dita"))).toBe(false);
});

for (const typed of ["", " unsaved"]) {
  test(`the disk is whole after an id's rename and after its undo${typed && ", with unsaved edits"}`, async ({
    page,
    workbench,
  }) => {
    const defining = (id, text = "") => ditaTopic(`<p id="${id}">one${text}</p>`);
    const topicId = /<topic id="(\w+)"/.exec(defining(""))![1];
    const files = (id) => ({ "a.dita": defining(id), "b.dita": linking(`a.dita#${topicId}/${id}`) });
    const onDisk = async () => ({
      "a.dita": await workbench.read("a.dita"),
      "b.dita": await workbench.read("b.dita"),
    });
    await workbench.start(files("old"));
    await typeAfter(workbench, "one", typed);
    expect(
      await page.evaluate(() => window.tagwright.active.run("name.rename", { name: "old", to: "new" })),
    ).toBeUndefined();
    expect([await workbench.xml(), await onDisk()]).toEqual([defining("new", typed), files("new")]);
    await page.keyboard.press("ControlOrMeta+Z");
    await expect.poll(onDisk).toEqual(files("old"));
    expect(await workbench.xml()).toBe(defining("old", typed));
    await expect(unsavedMark(page)).toHaveCount(typed ? 1 : 0);
  });
}

test("Save as and Duplicate into another folder keep references true", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": linking("b.dita"), "b.dita": topic("two") });
  await typeAfter(workbench, "see", " also");
  await treeItem(page, "a.dita").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Duplicate" }).click();
  await answer(page, "Name of the copy", "x/copy.dita");
  await expect(page.getByRole("dialog")).toBeHidden();
  await command(page, "Save as");
  await answer(page, "Path in the project", "x/y/a.dita");
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(unsavedMark(page)).toBeHidden();
  expect(
    await Promise.all(["a.dita", "x/copy.dita", "x/y/a.dita"].map((path) => workbench.read(path))),
  ).toEqual([linking("b.dita"), linking("../b.dita"), linking("../../b.dita", "see also")]);
  expect(await workbench.xml()).toBe(linking("../../b.dita", "see also"));
});

test("a replacement is for the search in the bar, and is made in every file or in none", async ({
  page,
  workbench,
}) => {
  const files = { "a.dita": topic("red kite"), "b.dita": topic("red kite"), "c.dita": topic("red kite") };
  await workbench.start(files);
  const replace = page.getByRole("button", { name: /^Replace \d/ });
  await page.keyboard.press("ControlOrMeta+Shift+H");
  await answer(page, "Find", "red");
  await expect(replace).toBeVisible();
  await page.getByRole("textbox", { name: "Find" }).fill("kite");
  await page.getByRole("textbox", { name: "Replace with" }).fill("sail");
  await expect(replace).toBeHidden();

  await chmod(workbench.pathOf("c.dita"), 0o444);
  await page.keyboard.press("Enter");
  await replace.click();
  await expect(page.getByText("Nothing was replaced. Cannot save c.dita: it is read-only.")).toBeVisible();
  expect([await workbench.xml(), await workbench.read("b.dita")]).toEqual([
    topic("red kite"),
    topic("red kite"),
  ]);
});

const track = (page) => page.keyboard.press("ControlOrMeta+Alt+Shift+T");
const inserted = (text) => new RegExp(`<\\?oxy_insert_start [^>]*>${text}<\\?oxy_insert_end\\?>`);

async function selectWord(workbench) {
  await workbench.caretAfter("one");
  for (const key of Array(3).fill("Shift+ArrowLeft")) await workbench.page.keyboard.press(key);
}

for (const [name, key] of Object.entries({
  comment: "ControlOrMeta+Alt+M",
  Find: "ControlOrMeta+F",
  attribute: "Alt+Enter",
})) {
  test(`a colleague's write leaves the keys in the ${name} field`, async ({ page, workbench }) => {
    await workbench.start({ "a.dita": topic("one two") });
    await selectWord(workbench);
    await page.keyboard.press(key);
    const field = page.locator("input:focus, textarea:focus");
    await field.fill("out");
    await writeFile(workbench.pathOf("a.dita"), topic("one two theirs"));
    await expect(shownPage(page)).toContainText("theirs");
    await page.keyboard.type("put");
    await expect(field).toHaveValue("output");
    expect(await workbench.xml()).toBe(topic("one two theirs"));
  });
}

test("a write that needs a new page waits for the comment's field", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": topic("one two") });
  await selectWord(workbench);
  await page.keyboard.press("ControlOrMeta+Alt+M");
  await page.keyboard.type("out");
  await writeFile(workbench.pathOf("a.dita"), "<other>theirs</other>");
  await expect(changedOnDisk(page)).toBeVisible();
  await page.keyboard.type("put");
  await expect(page.locator("textarea:focus")).toHaveValue("output");
  await page.keyboard.press("Escape");
  await expect(shownPage(page)).toContainText("theirs");
  await expect(changedOnDisk(page)).toBeHidden();
});

for (const way of ["Restore", "Restore beside newer edits", "Undo"]) {
  test(`edits of the source are still tracked after ${way}`, async ({ page, workbench }) => {
    await workbench.start({ "a.dita": topic("one two three") });
    await typeAfter(workbench, "one", " plain");
    await track(page);
    await workbench.caretAfter("two");
    await page.keyboard.press("ControlOrMeta+E");
    const source = page.locator(".cm-content");
    await expect(source).toBeFocused();
    await page.keyboard.type(" mine");
    if (way === "Undo") {
      await writeFile(workbench.pathOf("a.dita"), topic("theirs"));
      await button(page, "Discard my edits and reload").click();
      await undoOperation(page);
      await button(page, "Overwrite").click();
    } else {
      await drafted(page, "mine");
      await reload(page);
      if (way !== "Restore") await typeAfter(workbench, "three", " since");
      await button(page, "Restore").click();
      await expect(source).toContainText("mine");
      await workbench.save();
    }
    await expect.poll(() => workbench.read("a.dita")).toMatch(inserted(" ?mine ?"));
    await source.press("ControlOrMeta+E");
    await expect(shownPage(page)).toContainText(way.includes("newer") ? "since" : "three");
    expect(await page.evaluate(() => window.tagwright.active.review.originalXml())).toBe(
      topic("one plain two three"),
    );
  });
}

test("a replacement is tracked in a tab behind, whose own tracking stays off", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "b.dita": topic("red kite"), "a.dita": topic("red kite") });
  await workbench.open("a.dita");
  await track(page);
  await page.keyboard.press("ControlOrMeta+Shift+H");
  await page.getByRole("textbox", { name: "Replace with" }).fill("blue");
  await answer(page, "Find", "red");
  await page.getByRole("button", { name: /^Replace \d/ }).click();
  await expect(unsavedMark(page)).toHaveCount(2);
  await workbench.open("b.dita");
  expect(await workbench.xml()).toMatch(inserted("blue"));
  expect(await isTracking(page)).toBe(false);
});

test("the Map panel's edits are tracked if the front document's are", async ({ page, workbench }) => {
  const before = map('<title>Kites</title><topicref href="a.dita"/><topichead navtitle="Spare"/>');
  await workbench.start({ "a.dita": topic("one"), "m.ditamap": before });
  await track(page);
  await page.getByRole("tab", { name: "Map", exact: true }).click();
  const tree = page.getByRole("tree", { name: "Map" });
  await tree.getByRole("treeitem").filter({ hasText: "Spare" }).click({ button: "right" });
  await page.getByRole("menuitem", { name: /^Remove/ }).click();
  await expect.poll(() => workbench.read("m.ditamap")).toMatch(/<\?oxy_delete [^>]*Spare/);
  await tree.press("ControlOrMeta+Z");
  await expect.poll(() => workbench.read("m.ditamap")).toBe(before);
});

test("keeping mine in the comparison, and replacing by Save as, can be undone", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": topic("one"), "b.dita": topic("other") });
  async function undoBringsBack(path, text) {
    await expect(toast(page)).toContainText(`Replaced ${path}`);
    expect(await workbench.read(path)).toBe(topic("one mine"));
    await undoOperation(page);
    await expect(changedOnDisk(page)).toBeVisible();
    expect([await workbench.xml(), await workbench.read(path)]).toEqual([topic("one mine"), topic(text)]);
  }
  await typeAfter(workbench, "one", " mine");
  await writeFile(workbench.pathOf("a.dita"), topic("theirs"));
  await button(page, "Compare").click();
  await button(page, "Keep mine and save").click();
  await undoBringsBack("a.dita", "theirs");
  await command(page, "Save as");
  await answer(page, "Path in the project", "b.dita");
  await button(page, "Replace").click();
  await undoBringsBack("b.dita", "other");
});

test("a rename reaches a link in a tracked deletion", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": linking("n.dita"), "n.dita": topic("two") });
  await track(page);
  await page.evaluate(() => {
    const { controller } = window.tagwright.active;
    controller.deleteNode(controller.findNodesByXPath("//xref")[0]);
  });
  const saved = await workbench.save();
  await rename(page, "n.dita", "m.dita");
  await button(page, "Update the references").click();
  await expect(toast(page)).toContainText("Renamed");
  expect(await page.evaluate(() => window.tagwright.active.review.originalXml())).toBe(linking("m.dita"));
  await undoOperation(page);
  await expect.poll(() => workbench.read("a.dita")).toBe(saved);
});
