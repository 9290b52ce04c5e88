import { expect, test } from "./support/page.ts";
import { button, command, shownPage } from "./support/shell.ts";

const topic = (body) =>
  `<?xml version="1.0"?>\n<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">\n<topic id='t'>\n  <title>T</title>\n  <body>\n    ${body}\n  </body>\n</topic>\n`;
const stylesheet = (body) =>
  `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">\n${body}\n</xsl:stylesheet>`;
const dialog = (page, name) => page.getByRole("dialog", { name });
const SLOW = { timeout: 60_000 };

test("a refactoring across the project is previewed, spares what would be invalid, and is undone at once", async ({
  page,
  workbench,
}) => {
  const files = {
    "a.dita": topic("<p>Press <b>Go</b> &#8212; now.</p>"),
    "sub/b.dita": topic("<p><b>Stop</b></p>"),
    "c.dita": topic("<p><b><i>Nested</i></b></p>"),
  };
  await workbench.start(files);
  await command(page, "Refactor…");
  await dialog(page, "Refactor").getByLabel("Elements").fill("b");
  await page.getByLabel("New name").fill("uicontrol");
  await page.getByLabel("In", { exact: true }).selectOption("project");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Apply to c.dita")).not.toBeChecked();
  await button(page, "Apply").click();

  await expect(page.getByText("Changed 2 files.")).toBeVisible();
  const renamed = (text) => text.replaceAll("b>", "uicontrol>");
  expect(
    await Promise.all([workbench.xml(), workbench.read("sub/b.dita"), workbench.read("c.dita")]),
  ).toEqual([renamed(files["a.dita"]), renamed(files["sub/b.dita"]), files["c.dita"]]);
  await expect(shownPage(page)).toBeFocused();
  await page.keyboard.press("ControlOrMeta+Z");
  await expect
    .poll(() => Promise.all([workbench.xml(), workbench.read("a.dita"), workbench.read("sub/b.dita")]))
    .toEqual([files["a.dita"], files["a.dita"], files["sub/b.dita"]]);
});

test("a stylesheet is saved as a scenario, edits the unsaved document, and its message leads to its line", async ({
  page,
  workbench,
}) => {
  test.slow();
  const script = stylesheet(`<xsl:param name="word"/><xsl:mode on-no-match="shallow-copy"/>
<xsl:template match="p/text()"><xsl:message>Saw <xsl:value-of select="."/></xsl:message><xsl:value-of select="replace(., 'kite', $word)"/></xsl:template>`);
  await workbench.start({ "a.dita": topic("<p>A kite</p>"), "tools/words.xsl": script });
  await workbench.caretAfter("A kite");
  await page.keyboard.type("!");
  await command(page, "Transform…");
  await page.getByLabel("Parameters").fill("word=glider");
  await page.getByLabel("Result").selectOption("document");
  await button(page, "Save as scenario…").click();
  await page.getByLabel("Name", { exact: true }).fill("Words");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Scenario", { exact: true })).toHaveValue("Words");
  expect(JSON.parse(await workbench.read("tagwright.json")).transformations).toEqual([
    { name: "Words", xslt: "tools/words.xsl", parameters: { word: "glider" }, edits: "document" },
  ]);

  await button(page, "Preview").click();
  await expect(dialog(page, "Words").getByText("Saw A kite!")).toBeVisible(SLOW);
  await page.keyboard.press("Enter");
  await expect.poll(() => workbench.xml()).toBe(topic("<p>A glider!</p>"));
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await page.keyboard.press("ControlOrMeta+Z");
  await expect.poll(() => workbench.xml()).toBe(topic("<p>A kite!</p>"));

  await command(page, "Transform…");
  await page.getByLabel("Result").selectOption("output");
  await button(page, "Preview").click();
  await expect(page.getByText("Writes out/a.html")).toBeVisible(SLOW);
  await expect(page.frameLocator(".wb-new-file iframe").getByText("A glider!")).toBeVisible();
  await button(page, "words.xsl:3").click();
  await expect(page.locator(".cm-activeLine")).toContainText("Saw");
});

test("a DITA topic is converted, and a run can be cancelled", async ({ page, workbench }) => {
  test.slow();
  await workbench.start({ "a.dita": topic("<ol><li>Cut.</li></ol>") });
  await command(page, "Refactor…");
  await dialog(page, "Refactor")
    .getByLabel("Operation")
    .selectOption({ label: "Convert to another topic type" });
  for (const end of ["Cancel", "Apply"]) {
    await button(page, "Preview").click();
    await page.getByLabel("Task").check();
    await button(page, "OK").click();
    await dialog(page, "Convert to another").getByRole("button", { name: end }).click(SLOW);
  }
  await expect.poll(() => workbench.xml()).toContain("<steps><step><cmd>Cut.</cmd></step></steps>");
  expect(await workbench.read("a.dita")).toContain(
    '<!DOCTYPE task PUBLIC "-//OASIS//DTD DITA Task//EN" "task.dtd">',
  );
});
