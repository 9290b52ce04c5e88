import { textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { button } from "./support/shell.ts";

const topic = (body) => `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">
<?xml-model href="style.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<topic id='t'>\n  <title>T</title>\n  <body>\n    ${body}\n  </body>\n</topic>\n`;

const RULES = `<schema xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:sqf="http://www.schematron-quickfix.com/validator/process" queryBinding="xslt2">
<pattern><rule context="p/text()"><report test="contains(., 'utilise')" role="warning" sqf:fix="use ask">Prefer a plain word.</report>
  <sqf:fix id="use"><sqf:description><sqf:title>Write "use"</sqf:title></sqf:description><sqf:stringReplace regex="utilise" select="'use'"/></sqf:fix>
  <sqf:fix id="ask"><sqf:description><sqf:title>Write another word</sqf:title><sqf:p>It takes the place of each "utilise" here.</sqf:p></sqf:description>
    <sqf:user-entry name="word"><sqf:description><sqf:title>Word</sqf:title></sqf:description></sqf:user-entry><sqf:stringReplace regex="utilise" select="$word"/></sqf:fix>
</rule></pattern></schema>`;

test("a rule's fix is chosen, answered and previewed with the keyboard, and is one undo step", async ({
  page,
  workbench,
}) => {
  const before = topic("<p>We do not utilise glue.</p>\n    <p>\n      We\n      utilise tape.</p>");
  await workbench.start({ "a.dita": before, "style.sch": RULES });
  await expect(page.getByText("2 warnings")).toBeVisible();
  await workbench.caretAfter("tap");
  await page.keyboard.press("Alt+Shift+Enter");
  await expect(page.getByLabel("Preview of a.dita").locator("ins")).toHaveText("use");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Tab");
  await page.keyboard.type("need");
  await expect(page.getByLabel("Preview of a.dita").locator("ins")).toHaveText("need");
  await page.keyboard.press("Enter");
  await expect.poll(() => workbench.xml()).toBe(before.replace("utilise tape", "need tape"));
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await page.keyboard.press("ControlOrMeta+Z");
  await expect.poll(() => workbench.xml()).toBe(before);
});

test("our own problems are fixed from the context menu and from the panel", async ({ page, workbench }) => {
  const body = (type, href) =>
    `<note type='${type}'>Mind the wind.</note>\n    <p><xref href='${href}#t'>More</xref></p>`;
  await workbench.start({
    "a.dita": topic(body("warnig", "b.dita")),
    "moved/b.dita": topic("<p/>").replace(/<\?.*/, ""),
    "style.sch": RULES,
  });
  await expect(page.getByText("2 errors")).toBeVisible();
  const { x, y } = await textRect(page, "wind");
  await page.mouse.click(x, y, { button: "right" });
  await expect(page.getByRole("menuitem", { name: 'Change type to "warning"' })).toBeVisible();
  await page.getByRole("menuitem", { name: 'Change type to "warning"' }).click();
  await page.getByRole("option", { name: /b\.dita/ }).click();
  await button(page, "Quick fix…").click();
  await button(page, "Apply").click();
  await expect.poll(() => workbench.xml()).toBe(topic(body("warning", "moved/b.dita")));
});
