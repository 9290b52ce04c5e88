import { docbook, keyword, map, topic } from "../test/references/documents.ts";
import { expectAccessible } from "./support/axe.ts";
import { select } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { button, command, shownPage } from "./support/shell.ts";
import { write } from "./support/writing.ts";

const options = (page) => page.getByRole("dialog").getByRole("option");
const section = (title) => `<section><title>${title}</title></section>`;

const FILES = {
  "a.dita": topic("a", `<p>See </p>${section("Spare parts")}`),
  "b.dita": topic(
    "b",
    `<p id="ties"><keyword keyref="name"/></p><p id="knots-and-lines"/>${section("Knots and lines")}`,
  ),
  "m.ditamap": map(`${keyword("name", "Rokkaku")}<topicref href="a.dita"/><topicref href="b.dita"/>`),
};

test("a link to a title with no id gives it one, here as one undo step and elsewhere on disk", async ({
  workbench,
  page,
}) => {
  await workbench.start(FILES);
  await workbench.caretAfter("See ");
  await write(page, "{ControlOrMeta+K}Spare parts{Enter}");
  await expect
    .poll(() => workbench.xml())
    .toContain('<xref href="#a/spare-parts"/></p><section id="spare-parts">');
  await write(page, "{ControlOrMeta+Z}");
  expect(await workbench.xml()).toBe(FILES["a.dita"]);

  await write(page, "{ControlOrMeta+K}Knots and lines{Enter}");
  await expect(shownPage(page).locator('[data-text="Knots and lines"]')).toBeVisible();
  expect(await workbench.xml()).toContain('<xref href="b.dita#b/knots-and-lines-1"/>');
  expect(await workbench.read("b.dita")).toBe(
    FILES["b.dita"].replace("<section>", '<section id="knots-and-lines-1">'),
  );
});

test("a DocBook section in another chapter gets an xml:id that the book does not have", async ({
  workbench,
  page,
}) => {
  await workbench.start({
    "one.xml": docbook("chapter", '<title>One</title><para xml:id="gusts">See </para>'),
    "two.xml": docbook("chapter", "<title>Two</title><section><title>Gusts</title><para/></section>"),
    "book.xml": docbook(
      "book",
      '<title>Kites</title><xi:include href="one.xml"/><xi:include href="two.xml"/>',
    ),
  });
  await workbench.caretAfter("See ");
  await write(page, "{ControlOrMeta+K}Gusts");
  await expect(options(page).first()).toContainText("section");
  await write(page, "{Enter}");
  await expect.poll(() => workbench.xml()).toContain('<xref linkend="gusts-1"/>');
  expect(await workbench.read("two.xml")).toContain('<section xml:id="gusts-1">');
});

test("a web address is taken while the project has yet to answer", async ({ workbench, page }) => {
  await page.route(/m\.ditamap/, () => undefined);
  await workbench.start(FILES);
  await workbench.caretAfter("See ");
  await write(page, "{ControlOrMeta+K}https://example.org/kites{Enter}");
  await expect.poll(() => workbench.xml()).toContain('<xref href="https://example.org/kites"');
});

test("the reuse picker shows the words that a key brings in", async ({ workbench, page }) => {
  await workbench.start(FILES);
  await write(page, "{ControlOrMeta+Alt+R}ties");
  await expect(options(page).first().locator(".option-name")).toHaveText("Rokkaku");
});

test("the last of 700 topics is found by its title", async ({ workbench, page }) => {
  const names = Array.from({ length: 700 }, (_, index) => `t${index}`);
  const topics = names.map((name) => [
    `${name}.dita`,
    topic(name, "<p>See </p>", name === "t699" ? "Zephyr winds" : "Kites"),
  ]);
  await workbench.start({
    ...Object.fromEntries(topics),
    "m.ditamap": map(names.map((name) => `<topicref href="${name}.dita"/>`).join("")),
  });
  await workbench.caretAfter("See ");
  await write(page, "{ControlOrMeta+K}zephyr{Enter}");
  await expect.poll(() => workbench.xml(), { timeout: 90_000 }).toContain('<xref href="t699.dita"/>');
  await write(page, "{ControlOrMeta+O}zephyr{Enter}");
  await expect(page.getByRole("tab", { name: /t699/ })).toHaveAttribute("aria-selected", "true");
});

test("a sentence gets a condition, and a set is made, changed and deleted in the page", async ({
  workbench,
  page,
}) => {
  const settings = '\uFEFF{\n  // Ask Ann first\n  "preferences": {"spelling":false}\n}\n';
  await workbench.start({
    "a.dita": topic("a", '<p>One. Two.</p><p platform="linux">Three.</p>'),
    "tagwright.json": settings,
  });
  const start = await page.evaluate(() =>
    window.tagwright.active.controller.getContentCharSequence().indexOf("Two"),
  );
  await select(page, start, start + 4);
  await command(page, "Edit the profiling attributes");
  await page.getByLabel("platform", { exact: true }).fill("mac");
  await write(page, "{Enter}");
  await expect.poll(() => workbench.xml()).toContain('<p>One. <ph platform="mac">Two.</ph></p>');

  await command(page, "New condition set");
  await page.getByLabel("Name", { exact: true }).fill("Desk");
  await page.getByRole("checkbox", { name: "linux" }).check();
  await expectAccessible(page, ".wb-dialog");
  await button(page, "Save and apply").click();
  await expect(shownPage(page).locator(".tw-excluded")).toHaveText("Two.");
  const withSets = (sets) =>
    settings.replace("}\n}", `},\n  "profiling": {\n    "conditionSets": {${sets}\n    }\n  }\n}`);
  expect(await workbench.read("tagwright.json")).toBe(withSets('\n      "Desk": { "platform": ["linux"] }'));

  await command(page, "Edit a condition set");
  await options(page).filter({ hasText: "Desk" }).click();
  await page.getByLabel("platform", { exact: true }).fill("mac");
  await write(page, "{Enter}");
  await expect(shownPage(page).locator(".tw-excluded")).toHaveText("Three.");

  await command(page, "Edit a condition set");
  await options(page).filter({ hasText: "Desk" }).click();
  await button(page, "Delete the set").click();
  await button(page, "Delete").click();
  await expect(shownPage(page).locator(".tw-excluded")).toHaveCount(0);
  expect(await workbench.read("tagwright.json")).toBe(withSets(""));
});
