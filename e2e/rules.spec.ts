import { expect, test } from "./support/page.ts";
import { shownPage } from "./support/shell.ts";

const FILES = {
  "notes/a.xml": '<?xml-stylesheet type="text/css" href="../a.css"?>\n<notes><p>Fly it</p></notes>',
  "a.css": `notes, p { display: block } notes:before { content: oxy_xpath("doc('../words.xml')/*/@title") }`,
  "words.xml": '<words title="House style"><w>simply</w></words>',
  "tagwright.json": '{ "rules": [{ "path": "style.sch", "files": "notes/*" }] }',
  "style.sch": `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <pattern><rule context="p">
    <let name="found" value="tokenize(.)[. = doc('words.xml')//w]"/>
    <report test="$found" role="warning">Avoid "<value-of select="$found"/>".</report>
    <assert test="1 +"/>
  </rule></pattern></schema>`,
};

test("a project's rules, its stylesheet and the XPath bar read its other files", async ({
  page,
  workbench,
}) => {
  await workbench.start(FILES);
  await expect(page.locator('[data-text="House style"]')).toBeAttached();
  const problems = page.getByRole("listbox", { name: "Errors and warnings" }).getByRole("option");
  await expect(problems).toHaveText([/style\.sch:5:5: Bad XPath/]);

  await shownPage(page).getByText("Fly it").click();
  await page.keyboard.press("End");
  await page.keyboard.type(" simply");
  await expect(problems).toHaveText([/style\.sch:5:5/, /Avoid "simply"/]);

  await page.keyboard.press("ControlOrMeta+Shift+X");
  await page.keyboard.type("count(collection('..?recurse=yes')) * 1.1\n");
  await expect(page.locator(".find-excerpt")).toHaveText(["2.2"]);
});

test("an open document follows its rules when they are saved", async ({ page, workbench }) => {
  const rules = FILES["style.sch"].replace(/<let[^]*\+"\/>/, '<report test=".">Too short</report>');
  await workbench.start({ ...FILES, "style.sch": rules });
  const problems = page.getByRole("listbox", { name: "Errors and warnings" }).getByRole("option");
  await expect(problems).toHaveText([/Too short/]);
  await page.getByRole("tree", { name: "Files" }).getByText("style.sch").click();
  await expect(page.getByRole("tab", { name: /style\.sch/, selected: true })).toBeVisible();
  await shownPage(page).getByText("Too short").click();
  await page.keyboard.type("42");
  await page.keyboard.press("ControlOrMeta+S");
  await page.getByRole("tab", { name: /a\.xml/ }).click();
  await expect(problems).toHaveText([/T.*42/]);
});
