import { ditaTopic } from "../test/support/documents.ts";
import { expectAccessible } from "./support/axe.ts";
import { marked } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";

const sourceEditor = (page) => page.getByRole("textbox", { name: /^Source of/ });
const styledPage = (page) => page.locator(".tw-content");

async function switchTo(editor) {
  await editor.page().keyboard.press("ControlOrMeta+E");
  await expect(editor).toBeFocused();
}

async function press(page, key, times = 1) {
  for (let count = 0; count < times; count++) await page.keyboard.press(key);
}

test("switching keeps the caret, the history and every byte", async ({ page, workbench }) => {
  const file = (text) =>
    `\uFEFF${ditaTopic(`\r\n\t<p id='a'>&#160;one\n${text}\r\n\t</p>\r\n<codeblock><![CDATA[a<b && c]]></codeblock>`)}`;
  await workbench.start({ "a.dita": file("two") });
  await workbench.caretAfter("tw");
  await switchTo(sourceEditor(page));
  await switchTo(styledPage(page));
  expect(await marked(page)).toContain("tw‸o");
  await expect(page.getByTitle("Save state")).toHaveText("Saved");

  await page.keyboard.type("1");
  await switchTo(sourceEditor(page));
  await page.keyboard.type("<b>2");
  expect(await workbench.save()).toBe(file("tw1<b>2</b>o"));
  await press(page, "ControlOrMeta+Z", 5);
  expect(await workbench.save()).toBe(file("two"));
  await press(page, "ControlOrMeta+Shift+Z", 5);
  await expect(sourceEditor(page)).toContainText("tw1<b>2</b>o");
  await press(page, "ArrowLeft", "</b>".length);

  await switchTo(styledPage(page));
  await page.keyboard.type("3");
  expect(await workbench.save()).toBe(file("tw1<b>23</b>o"));
  await press(page, "ControlOrMeta+Z", 2);
  expect(await workbench.save()).toBe(file("tw1o"));
  await press(page, "ControlOrMeta+Z");
  expect(await workbench.save()).toBe(file("two"));
});

test("the source completes, shows problems, formats, and stays while it is ill-formed", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": ditaTopic("<section>word</section>") });
  await page.evaluate(() => (window.tagwright.active.review.tracking = true));
  await workbench.caretAfter("word");
  await switchTo(sourceEditor(page));
  await expect(page.getByText("Your edits become tracked changes when you save")).toBeVisible();

  const choose = (name) => page.locator(".cm-completionLabel").getByText(name, { exact: true }).click();
  await page.keyboard.type("<not");
  await choose("note");
  await page.keyboard.press("ControlOrMeta+E");
  await expect(page.getByRole("alert", { name: "Well-formedness" })).toContainText("Line 1, column");
  await expect(page.locator(".cm-lintRange-error")).toBeVisible();
  await expectAccessible(page, ".wb-tab-panel");

  await page.keyboard.press("ControlOrMeta+F");
  await page.keyboard.type("<note");
  await expect(page.locator(".find-count")).toHaveText("1 of 1");
  await press(page, "Escape");
  await press(page, "ArrowRight");
  await page.keyboard.type(" typ");
  await choose("type");
  await choose("tip");
  await press(page, "ArrowRight");
  await page.keyboard.type("><zed/>");
  await expect(page.getByRole("listbox", { name: "Problems" })).toContainText(/zed.*line 1/);

  await page.getByRole("button", { name: "Format and indent" }).click();
  await expect(page.locator(".cm-line")).toHaveCount(7);
  await switchTo(styledPage(page));
  expect((await workbench.save()).replace(/ author="[^"]*" timestamp="[^"]*"/, "")).toContain(
    '\n    <section>word<?oxy_insert_start?><note type="tip"><zed/></note><?oxy_insert_end?></section>\n  </body>\n',
  );
});

test("a change of the DOCTYPE takes effect, and is undone like any other", async ({ page, workbench }) => {
  const file = (name, text) => `<!DOCTYPE p [<!ENTITY app "${name}">]><p>&app; ${text}</p>`;
  await workbench.start({ "a.xml": file("Kite", "runs") });
  await workbench.caretAfter("runs");
  await page.keyboard.type("!");
  await switchTo(sourceEditor(page));
  await page.keyboard.press("Control+H");
  await page.keyboard.type("Kite");
  await page.getByRole("textbox", { name: "Replace with" }).fill("Hawk");
  await page.getByRole("button", { name: "Replace all" }).click();
  await expect(sourceEditor(page)).toContainText("Hawk");
  await switchTo(styledPage(page));
  await expect(styledPage(page)).toHaveText("Hawk runs!");
  await press(page, "ControlOrMeta+Z");
  await expect(styledPage(page)).toHaveText("Kite runs!");
  await press(page, "ControlOrMeta+Z");
  expect(await workbench.xml()).toBe(file("Kite", "runs"));
  await expect(page.getByTitle("Save state")).toHaveText("Saved");
  await press(page, "ControlOrMeta+Y", 2);
  expect(await workbench.save()).toBe(file("Hawk", "runs!"));
});
