import { readFileSync } from "node:fs";
import { docbook, keyword, map, topic } from "../test/references/documents.ts";
import { corpusMissing, corpusPath } from "../test/support/corpus.ts";
import { expectAccessible } from "./support/axe.ts";
import { textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { button, command, shownPage, tab } from "./support/shell.ts";

const entries = (page) => page.getByRole("tree", { name: "Map" }).getByRole("treeitem");
const entry = (page, name) => entries(page).filter({ hasText: name });
const findings = (page) => page.getByRole("listbox", { name: "References" }).getByRole("option");

async function choose(page, ...names) {
  for (const name of names) await page.getByRole("menuitem", { name: new RegExp(`^${name}`) }).click();
}

async function pick(page, text) {
  await page.getByRole("dialog").getByRole("combobox").fill(text);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toBeHidden();
}

async function check(page, fileCount) {
  await command(page, "Check the whole publication");
  await expect(page.getByText(new RegExp(`ditamap: .* in ${fileCount} files`))).toBeVisible({
    timeout: 60_000,
  });
  return findings(page).allTextContents();
}

const WORD = `<p class=MsoNormal>Before you fly</p>
  <p style="mso-list:l3 level1 lfo2"><span style="mso-list:Ignore">·</span>Pear</p>
  <p style="mso-list:l3 level2 lfo2"><span style="mso-list:Ignore">o</span>Seed</p>
  <table class=MsoTableGrid><tr><td><p>Left</p></td><td><p>Right</p></td></tr><tr><td>1</td><td>2</td></tr></table>
  <p class=MsoNormal>Last words</p>`;

test("a topic is added to a real manual, filled and renamed, and no problem is new", async ({
  workbench,
  page,
}) => {
  test.skip(corpusMissing);
  const root = "User_Guide-reuse-only.ditamap";
  await workbench.start({ ".": { copy: corpusPath("dita/thunderbird") } }, root);
  await page.getByRole("tab", { name: "Map", exact: true }).click();
  const before = await check(page, 29);
  expect(before.filter((line) => line.includes("was not found"))).toHaveLength(3);

  await entry(page, "Introduction").click({ button: "right" });
  await choose(page, "Add after", "New topic");
  await page.getByLabel("Title").fill("First flight");
  await page.keyboard.press("Enter");
  await expect(entry(page, "First flight")).toBeVisible();
  await expect(shownPage(page)).toContainText("First flight");

  await shownPage(page).locator("[data-name=p]").click();
  await page.evaluate((html) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/html", html);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
  }, WORD);
  await expect(shownPage(page)).toContainText("Last words");
  await workbench.caretAfter("Left");
  await button(page, "Table").click();
  await choose(page, "Join cells");

  await workbench.caretAfter("Before you fly");
  await button(page, "Insert").click();
  await choose(page, "Image");
  await page.getByRole("button", { name: "From the project" }).click();
  await page.keyboard.type("Images/warning_icon\n");
  await page.getByRole("dialog").getByRole("button", { name: "Insert" }).click();
  await expect(page.getByRole("dialog")).toBeHidden();

  await workbench.caretAfter("Seed");
  await page.keyboard.press("ControlOrMeta+Alt+Shift+L");
  await pick(page, "getting_started");
  await expect(shownPage(page).locator('[data-name=xref] [data-text="Getting Started"]')).toBeVisible();
  await workbench.caretAfter("Last words");
  await page.keyboard.press("ControlOrMeta+Alt+R");
  await pick(page, "productname_variables/ph_enduser");
  await expect(shownPage(page).locator(".tw-reuse")).toHaveText("MobileView");
  await workbench.save();

  await entry(page, "First flight").click({ button: "right" });
  await choose(page, "Rename the file");
  await page.getByLabel("New name").fill("maiden.dita");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("list", { name: "Changes" })).toContainText(
    "topics/first-flight.dita topics/maiden.dita",
  );
  await button(page, "Update the references").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);

  expect(await check(page, 30)).toEqual(before);
  expect((await workbench.read(root)).replace(/\s*<topicref href="topics\/maiden.dita"\/>/, "")).toBe(
    readFileSync(corpusPath("dita/thunderbird", root), "utf8"),
  );
  expect(await workbench.read(root)).toContain("topics/maiden.dita");
  expect(await workbench.read("topics/maiden.dita")).toMatch(
    /<image href="..\/Images\/warning_icon.png".*Pear.*<ul>.*Seed.*<xref keyref="getting_started"\/>.*nameend=.*<term conkeyref="productname_variables\/ph_enduser"\/>/s,
  );
  await page
    .getByRole("status", { name: "Last file operation" })
    .getByRole("button", { name: "Undo" })
    .click();
  await expect(tab(page, "first-flight.dita")).toBeVisible();
  await expect.poll(() => workbench.read(root)).toContain("topics/first-flight.dita");
});

const FILES = {
  "a.dita": topic(
    "a",
    `<p>Fly <keyword keyref="name"/> as in <xref href="b.dita"/>.</p><note conref="b.dita#b/n"/>
    <p conref="gone.dita#g/p"/><p platform="mac">On a Mac</p><p audience="expert">For experts</p>`,
    "Alpha",
  ),
  "b.dita": topic("b", '<note id="n" type="warning">Mind the wires</note>', "Beta"),
  "m.ditamap": map(`${keyword("name", "Kite")}<topicref href="a.dita"/><topicref href="b.dita"/>`),
  "linux.ditaval": `<val><prop action="exclude" att="platform" val="mac"/><prop action="flag" att="audience" val="expert" color="red"/></val>`,
};

test("reused content shows in place, leads to its source, and follows edits and renames", async ({
  workbench,
  page,
}) => {
  await workbench.start(FILES);
  const reused = shownPage(page).locator(".tw-reuse");
  await expect(shownPage(page).locator("[data-text=Kite], [data-text=Beta]")).toHaveCount(2);
  await expect(reused).toHaveText("Mind the wires");
  await expect(shownPage(page).locator(".tw-error")).toHaveAttribute("title", /"gone.dita" was not found/);

  await reused.hover();
  await button(page, "Open b.dita").click();
  await expect(tab(page, "b.dita")).toHaveAttribute("aria-selected", "true");
  await workbench.caretAfter("wires");
  await page.keyboard.type(" overhead");
  await command(page, "Rename an id or key");
  await page.getByRole("option", { name: /id of note/ }).click();
  await page.getByLabel("New name").fill("wires");
  await page.keyboard.press("Enter");
  await button(page, "Update the references").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await tab(page, "a.dita").click();
  await expect(reused).toHaveText("Mind the wires overhead");
  expect(await workbench.read("a.dita")).toBe(FILES["a.dita"].replace("#b/n", "#b/wires"));
  expect(await workbench.read("b.dita")).toBe(FILES["b.dita"].replace('id="n"', 'id="wires"'));
  await tab(page, "b.dita").click();
  await page.keyboard.press("ControlOrMeta+Z");
  await expect.poll(() => workbench.read("a.dita")).toBe(FILES["a.dita"]);
  await tab(page, "a.dita").click();

  await page.keyboard.press("ControlOrMeta+E");
  await expect(page.getByRole("listbox", { name: "Problems" })).toHaveText(
    /^The file "gone.dita" was not found.line \d+$/,
  );
  await page.getByRole("textbox", { name: /^Source of/ }).press("ControlOrMeta+E");

  await reused.click({ button: "right" });
  await choose(page, "Replace the reference");
  await expect(reused).toHaveCount(0);
  expect(await workbench.xml()).toContain('<note type="warning">Mind the wires overhead</note>');

  await command(page, "Choose a condition set");
  await pick(page, "linux");
  await expect(shownPage(page).locator(".tw-excluded")).toHaveText("On a Mac");
  await expect(shownPage(page).locator(".tw-flagged")).toHaveCSS("color", "rgb(255, 0, 0)");
  await command(page, "Hide excluded content");
  await expect(page.getByText("On a Mac").and(page.locator(".tw-content *"))).toBeHidden();
  const { x, y } = await textRect(page, "For experts");
  await page.mouse.click(x, y);
  await command(page, "Edit the profiling attributes");
  await page.getByRole("checkbox", { name: "mac" }).check();
  await expectAccessible(page, ".wb-dialog");
  await button(page, "Apply").click();
  await expect.poll(() => workbench.xml()).toContain('<p audience="expert" platform="mac">');
});

test("a book shows its includes and entities, numbered in order, and a chapter finds its book", async ({
  workbench,
  page,
}) => {
  const chapter = (id, body) =>
    docbook("chapter", `<title>${id.toUpperCase()}</title><para>${body}</para>`, ` xml:id="${id}"`);
  await workbench.start({
    "book.xml": `<!DOCTYPE book [<!ENTITY legal SYSTEM "legal.txt">]>${docbook(
      "book",
      '<title>&legal;</title><xi:include href="one.xml"/><xi:include href="two.xml"/>',
    )}`,
    "one.xml": chapter("one", 'See <xref linkend="two"/>.'),
    "two.xml": chapter("two", "Last."),
    "legal.txt": "All rights",
  });
  await expect(shownPage(page).locator(".tw-reuse")).toHaveText(["ONESee TWO.", "TWOLast."]);
  await expect(shownPage(page).locator(".tw-reuse").last().locator("[data-text*='2']")).toBeVisible();

  await shownPage(page)
    .getByText("All rights")
    .click({ modifiers: ["ControlOrMeta"] });
  await expect(page.locator(".cm-content")).toBeFocused();
  await page.keyboard.type("Not ");
  await workbench.save();
  await tab(page, "book.xml").click();
  await expect(shownPage(page)).toContainText("Not All rights");

  await workbench.open("one.xml");
  await expect(shownPage(page).locator("[data-text=TWO]")).toBeVisible();
  await expect(page.getByRole("contentinfo", { name: "Status bar" })).toContainText("No problems");
});

test("the map is reordered and edited in its panel, and read as one page", async ({ workbench, page }) => {
  await workbench.start(FILES);
  await page.getByRole("tab", { name: "Map", exact: true }).click();
  await expect(entries(page)).toHaveText([/name\s+Kite/, "Alpha", "Beta"]);
  await expectAccessible(page, "[data-panel-body=map]");

  await entry(page, "Beta").dragTo(entry(page, "Alpha"), { targetPosition: { x: 80, y: 2 } });
  await expect(entries(page)).toHaveText([/name/, "Beta", "Alpha"]);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Alt+ArrowRight");
  await expect(entry(page, "Alpha")).toHaveAttribute("aria-level", "2");
  await page.keyboard.press("Alt+Enter");
  await page.getByLabel("Keys", { exact: true }).fill("alpha");
  await expectAccessible(page, ".wb-dialog");
  await page.keyboard.press("Enter");
  const nested = '<topicref href="b.dita"><topicref href="a.dita" keys="alpha"/></topicref>';
  await expect.poll(() => workbench.read("m.ditamap")).toBe(map(keyword("name", "Kite") + nested));
  await expect(entry(page, "Alpha")).toHaveAttribute("title", /Keys: alpha/);
  await expect(page.getByRole("dialog")).toBeHidden();
  await page.keyboard.press("Delete");
  await expect(entries(page)).toHaveCount(2);
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(entries(page)).toHaveCount(3);

  await button(page, "Read the map as one page").click();
  const sections = page.getByRole("document", { name: "m.ditamap" }).locator("section");
  await expect(sections).toHaveText([
    /^1.*BetaMind the wires/,
    /^1\.1.*AlphaFly Kite as in Beta\.Mind the wires/,
  ]);
  await sections.last().getByText("Mind the wires").dblclick();
  await expect(tab(page, "b.dita")).toHaveAttribute("aria-selected", "true");
});
