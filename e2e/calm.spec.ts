/** What the toolbar, the menus, the panels and the palette offer: each thing where it applies, and nowhere else. */
import type { Page } from "@playwright/test";
import { ditaTopic, docbookChapter } from "../test/support/documents.ts";
import { expect, test } from "./support/page.ts";
import { button, command, shownPage, treeItem } from "./support/shell.ts";
import { requestAs, startTeam } from "./support/team.ts";

const FILES = {
  "a.dita": ditaTopic("<p>one</p><simpletable><strow><stentry>two</stentry></strow></simpletable>"),
  "m.ditamap": '<map><title>M</title><topicref href="a.dita"/></map>',
  "b.xml": docbookChapter("<para>one</para>"),
  "n.md": "# Notes\n",
  "data.xml": "<list><row>one</row><row>two</row></list>",
  "t.xhtml":
    '<html xmlns="http://www.w3.org/1999/xhtml" xmlns:t="urn:tagwright:template" t:data="data.xml"><head><title>T</title></head><body><p t:value="count(//row)"/></body></html>',
};

const list = (names: string) => names.split(", ");

const ALWAYS = "Find a command, Hide the left sidebar";
const END = `Find, ${ALWAYS}, Hide the right sidebar`;
const STYLES = "Bold, Italic, Underline";
const PROSE = `${STYLES}, More text styles, Bulleted list, Numbered list, Sections and lists, Table, Insert image…, Insert`;
const LINKS = "Insert a link…, Links and reuse, Conditions";
const REVIEW = "Track changes, Add comment, Review";
const VIEW = "Tag mode, Show or leave the XML source";
const XML_PANELS = "Files, Map, Outline, Problems, Attributes, Elements, Review";
const NEW =
  "New file…, Import…, New template from data…, Open a file…, Recent files, Save, Save as…, Save all, Download a copy";
const COMPARE = "Compare with the saved file, Compare with another file…";
const MANAGE = "Rename the file…, Move the file…, Delete the file";

async function expectWindow(page: Page, toolbar: string, panels: string) {
  const buttons = page.getByRole("toolbar", { name: "Toolbar" }).getByRole("button");
  const names = () => buttons.evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel.replace(/:.*/, "")));
  await expect.poll(names).toEqual(list(toolbar));
  await expect(page.locator(".wb-pane-tabs [role=tab], .wb-pane-title > button:only-child")).toHaveText(
    list(panels),
  );
}

async function expectMenu(page: Page, open: string | (() => Promise<void>), entries: string) {
  await (typeof open === "string" ? button(page, open).click() : open());
  const labels = () =>
    page
      .getByRole("menuitem")
      .evaluateAll((all) => all.map((each) => (each.querySelector("[slot=label]") ?? each).textContent));
  await expect.poll(labels).toEqual(list(entries));
  await page.keyboard.press("Escape");
}

async function expectPalette(page: Page, offered: string, absent: string) {
  await page.keyboard.press("F1");
  const palette = page.getByRole("dialog", { name: "Commands" });
  for (const [names, count] of [
    [offered, 1],
    [absent, 0],
  ] as const)
    for (const name of list(names)) {
      await palette.getByRole("combobox").fill(name);
      await expect(palette.getByRole("option").getByText(name, { exact: true }), name).toHaveCount(count);
    }
  await page.keyboard.press("Escape");
}

test("an empty folder offers ways to start, and little else", async ({ page, workbench }) => {
  await workbench.visit({});
  await expect(page.getByRole("main").getByRole("button")).toHaveText(["New file", "Import"]);
  await expectWindow(page, `File, ${ALWAYS}, Settings`, "Files, Map");
  await expectMenu(page, "File", "New file…, Import…");
  await expectPalette(
    page,
    "New folder…, Preferences…",
    "Save, Bold, Publish…, Track changes, Commit…, Show the Outline panel",
  );
});

test("each kind of file has its own tools", async ({ page, workbench }) => {
  await workbench.start(FILES);
  const writing = (tools: string, view = VIEW) =>
    `File, Save, Undo, Redo, ${tools}, ${REVIEW}, ${view}, ${END}, Settings`;

  await test.step("a DITA topic", async () => {
    await workbench.caretAfter("one");
    await expectWindow(page, writing(`${PROSE}, Insert element, ${LINKS}`), XML_PANELS);
    await expectMenu(
      page,
      "File",
      `${NEW}, Check the whole publication, Preview…, Publish…, Translate…, ${COMPARE}, Transform…, Refactor…, ${MANAGE}`,
    );
    await expectMenu(
      page,
      "Review",
      "Track changes, Keep tracking on for this file, Add comment, Highlight, Show the Review panel, Change your name…",
    );
    await expectPalette(
      page,
      "Insert a key reference…, Insert table…",
      "Delete row, Accept change, Go left, Image properties…, Show the Data panel, Convert Markdown to DITA, Show or leave the grid, Insert a relationship table, Sign out",
    );
    await workbench.caretAfter("tw");
    await expectPalette(page, "Delete row", "Next bookmark");
  });

  await test.step("a map", async () => {
    await workbench.open("m.ditamap");
    await expectWindow(
      page,
      writing(`${STYLES}, Sections and lists, Table, Insert element, ${LINKS}`),
      XML_PANELS,
    );
    await expectMenu(page, "Table", "Insert a relationship table");
  });

  await test.step("DocBook", async () => {
    await workbench.open("b.xml");
    await expectWindow(page, writing(`${PROSE}, Insert element, ${LINKS}`), XML_PANELS);
    await expectPalette(page, "Reuse content…", "Insert a key reference…, Reuse a range of elements…");
  });

  await test.step("a file with no schema", async () => {
    await workbench.open("data.xml");
    await expectWindow(page, writing("Insert element", `${VIEW}, Show or leave the grid`), XML_PANELS);
    await expectPalette(page, "Reuse content…", "Bold, Insert a link…, Insert table…, Insert image…");
  });

  await test.step("Markdown", async () => {
    await workbench.open("n.md");
    await expectWindow(page, `File, Save, Undo, Redo, Find, ${ALWAYS}, Settings`, "Files, Map, Problems");
    await expectPalette(
      page,
      "Convert Markdown to DITA",
      "Bold, Track changes, Full Tags, Format and indent, Refactor…",
    );
  });

  await test.step("a template", async () => {
    await workbench.open("t.xhtml");
    await expectWindow(
      page,
      writing(`${PROSE}, Insert element`),
      "Files, Map, Outline, Data, Problems, Attributes, Field, Elements, Review",
    );
    await expectMenu(page, "File", `${NEW}, Translate…, ${COMPARE}, Transform…, Refactor…, ${MANAGE}`);
  });

  await test.step("a panel that is asked for gets its tab", async () => {
    await workbench.open("a.dita");
    await command(page, "Show the Styles panel");
    await expect(page.getByRole("tab", { name: "Styles" })).toHaveAttribute("aria-selected", "true");
  });
});

test("a reader and a reviewer are offered only what their roles allow", async ({ page }) => {
  const team = await startTeam(FILES);
  const contextMenu = async () => {
    await shownPage(page).getByText("one").click();
    await page.keyboard.press("Shift+F10");
  };
  const fileMenu =
    "Open a file…, Recent files, Download a copy, Check the whole publication, Preview…, Compare with another file…";
  const forEditors =
    "New file…, Import…, Publish…, Translate…, Refactor…, Replace in the project, People and links…, Track changes";
  try {
    const { id, url } = await team.invite({ name: "Reed", role: "reader" });
    await page.goto(`${url}&file=a.dita`);
    await expect(shownPage(page)).toContainText("one");
    await expect(page.getByRole("banner").getByRole("button")).toHaveCount(3);
    await expect(page.getByRole("banner")).not.toContainText(/comment/i);

    await page.goto(new URL("/?workbench&file=a.dita", url).href);
    await expectWindow(
      page,
      `File, Conditions, Review, ${VIEW}, ${END}, Team, Settings`,
      "Files, Map, Outline, Problems, Comments, Attributes, Review",
    );
    await expectMenu(page, "File", fileMenu);
    await expectMenu(
      page,
      contextMenu,
      "Copy, Select, Text, Folding, Go to, Review, Links and reuse, Conditions",
    );
    await expectMenu(page, () => treeItem(page, "b.xml").click({ button: "right" }), "Copy the path");
    await expectPalette(
      page,
      "Find next, Select all",
      `${forEditors}, Bold, Paste, Delete element, Add comment, Undo`,
    );

    await requestAs(team.url, "PATCH", `/api/invites/${id}`, { role: "reviewer" });
    await expectWindow(
      page,
      `File, Undo, Redo, ${PROSE}, Insert element, ${LINKS}, Add comment, Review, ${VIEW}, ${END}, Team, Settings`,
      "Files, Map, Outline, Problems, Comments, Attributes, Elements, Review",
    );
    await expectMenu(page, "File", fileMenu);
    await expectMenu(
      page,
      "Team",
      "Show the Comments panel, Versions of this file…, Open the review page, Sign out",
    );
    await expectPalette(page, "Bold, Add comment", `${forEditors}, Save`);
  } finally {
    await team.stop();
  }
});
