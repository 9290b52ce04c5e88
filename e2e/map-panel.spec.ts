import { docbook, keyword, map, topic } from "../test/references/documents.ts";
import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/page.ts";
import { button, shownPage, tab } from "./support/shell.ts";
import { write } from "./support/writing.ts";

const tree = (page) => page.getByRole("tree", { name: "Map" });
const entries = (page) => tree(page).getByRole("treeitem");
const entry = (page, name) => entries(page).filter({ hasText: name });
const status = (page) => page.getByRole("contentinfo", { name: "Status bar" });
const showMap = (page) => page.getByRole("tab", { name: "Map", exact: true }).click();

const FILES = {
  "a.dita": topic("a", "<p>First</p>", "Alpha"),
  "b.dita": topic("b", "<p>Second</p>", 'Flying the <keyword keyref="name"/>'),
  "m.ditamap": map(
    `<title>Kites</title><topicref href="a.dita"><topicref href="b.dita"/></topicref>${keyword("name", "Rokkaku")}`,
  ),
};

test("after a click on an entry, keys act on the entry and never on the text", async ({
  workbench,
  page,
}) => {
  await workbench.start(FILES);
  await showMap(page);
  await entry(page, "Alpha").click();
  await write(page, "{ArrowRight}");
  await entry(page, "Flying").click();
  await expect(shownPage(page)).toContainText("Second");
  await write(page, "{F2}");
  await expect(page.getByLabel("New name")).toHaveValue("b.dita");
  await write(page, "{Escape}");
  await expect(tree(page)).toBeFocused();
  await write(page, "{Delete}");
  await expect.poll(() => workbench.read("m.ditamap")).not.toContain("b.dita");
  expect(await workbench.xml()).toBe(FILES["b.dita"]);

  await entry(page, "Alpha").dblclick();
  await expect(shownPage(page)).toBeFocused();
});

test("undo in the panel takes back its own changes, and no edit made elsewhere", async ({
  workbench,
  page,
}) => {
  await workbench.start(FILES);
  await showMap(page);
  await workbench.caretAfter("First");
  await write(page, " flight");
  await entry(page, "name").click({ button: "right" });
  await page.getByRole("menuitem", { name: /^Remove/ }).click();
  await expect.poll(() => workbench.read("m.ditamap")).not.toContain("keydef");
  await tree(page).press("ControlOrMeta+Z");
  await expect.poll(() => workbench.read("m.ditamap")).toBe(FILES["m.ditamap"]);
  await write(page, "{ControlOrMeta+Z}");
  await expect(status(page)).toContainText("no change of the map to undo");
  await write(page, "{ControlOrMeta+Shift+Z}");
  await expect.poll(() => workbench.read("m.ditamap")).not.toContain("keydef");
  expect(await workbench.xml()).toContain("First flight");

  await tab(page, "m.ditamap").click();
  await workbench.caretAfter("Kites");
  await write(page, " and lines");
  const saved = await workbench.save();
  await tree(page).press("ControlOrMeta+Z");
  await expect(status(page)).toContainText("m.ditamap has been edited");
  expect(await workbench.xml()).toBe(saved);
});

test("an empty map takes a new topic, of a topic's kind only, and can be emptied again", async ({
  workbench,
  page,
}) => {
  await workbench.start({ "m.ditamap": map("") });
  await showMap(page);
  await expect(page.getByText("This map is empty")).toBeVisible();
  await button(page, "Add to the map").click();
  await page.getByRole("menuitem", { name: /^New topic/ }).click();
  await expect(page.getByRole("radiogroup", { name: "Template" }).locator("label")).toHaveText([
    "Topic",
    "Concept",
    "Task",
    "Reference",
    "Troubleshooting",
    "Glossary entry",
  ]);
  await write(page, "Launch{Enter}");
  await expect(
    page.getByRole("tabpanel", { name: "launch.dita" }).getByRole("textbox", { name: "Document" }),
  ).toBeFocused();
  await entry(page, "Launch").click();
  await write(page, "{Delete}");
  await expect(page.getByText("This map is empty")).toBeVisible();
  await write(page, "{ControlOrMeta+Z}");
  await expect(entries(page)).toHaveText(["Launch"]);
});

test("a chapter is demoted and promoted again, and a key goes to the front matter", async ({
  workbench,
  page,
}) => {
  const book = (content) =>
    `<!DOCTYPE bookmap PUBLIC "-//OASIS//DTD DITA BookMap//EN" "bookmap.dtd">\n<bookmap>${content}</bookmap>`;
  const chapters = '<chapter href="a.dita"></chapter><chapter href="c.dita"/>';
  await workbench.start({
    "a.dita": FILES["a.dita"],
    "c.dita": topic("c", "", "Gamma"),
    "m.ditamap": book(chapters),
  });
  await showMap(page);
  await entry(page, "Gamma").click();
  await write(page, "{Alt+ArrowRight}");
  await expect(entry(page, "Gamma")).toHaveAttribute("aria-level", "2");
  await expect
    .poll(() => workbench.read("m.ditamap"))
    .toBe(book('<chapter href="a.dita"><topicref href="c.dita"/></chapter>'));
  await write(page, "{Alt+ArrowLeft}");
  await expect.poll(() => workbench.read("m.ditamap")).toBe(book(chapters));

  await button(page, "Add to the map").click();
  await page.getByRole("menuitem", { name: /^Key definition/ }).click();
  await write(page, "name{Tab}Sled{Enter}");
  await expect
    .poll(() => workbench.read("m.ditamap"))
    .toBe(book(`<frontmatter>${keyword("name", "Sled")}</frontmatter>${chapters}`));
});

test("the filter finds a folded topic by its title, and the panel takes the full height", async ({
  workbench,
  page,
}) => {
  await workbench.start(FILES);
  await showMap(page);
  await page.getByLabel("Filter the map").fill("rokkaku fly");
  await expect(entries(page)).toHaveText(["Alpha", "Flying the Rokkaku"]);
  await expectAccessible(page, "[data-panel-body=map]");
  await write(page, "{Enter}");
  await expect(shownPage(page)).toContainText("Second");

  await button(page, "Give the map the full height").click();
  await expect
    .poll(async () => (await page.locator("[data-panel-body=map]").boundingBox()).height)
    .toBeGreaterThan(740);
});

test("a DocBook book shows its chapters and sections, and follows edits to them", async ({
  workbench,
  page,
}) => {
  await workbench.start({
    "book.xml": docbook(
      "book",
      '<title>Kites</title><preface><title>Why</title><para/></preface><xi:include href="one.xml"/><xi:include href="gone.xml"/>',
    ),
    "one.xml": docbook(
      "chapter",
      "<info><title>Wind</title></info><section><title>Gusts</title><para>Hold on</para></section>",
    ),
  });
  await showMap(page);
  await expect(entries(page)).toHaveText(["Why", "Wind", "gone.xml"]);
  await entry(page, "Wind").click();
  await expect(tab(page, "one.xml")).toHaveAttribute("aria-selected", "true");
  await write(page, "{ArrowRight}{ArrowDown}{Delete}{Enter}");
  await expect(shownPage(page)).toBeFocused();
  await write(page, "Sudden ");
  await expect(entries(page)).toHaveText(["Why", "Wind", "Sudden Gusts", "gone.xml"]);
  expect(await workbench.xml()).toContain("<title>Sudden Gusts</title><para>Hold on");
});
