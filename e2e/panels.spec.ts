import { BOOKS } from "./support/books.ts";
import { expect, test } from "./support/page.ts";
import { body, chapter, write } from "./support/writing.ts";

const panel = (page, name) => page.getByRole("region", { name, exact: true });
const row = (page, name) => panel(page, "Outline").getByRole("treeitem", { name, exact: true });
const selectedRows = (page) => panel(page, "Outline").getByRole("treeitem", { selected: true });

const TITLE = "<title>Kites</title>";
const paragraphs = (...texts) => texts.map((text) => `<para>${text}</para>`).join("");
const contentOf = async (workbench) => body(await workbench.xml()).replace(TITLE, "");

test("a panel that is behind the caret catches up before it is used", async ({ workbench, page }) => {
  await page.clock.install();
  await workbench.start({
    "kites.xml": chapter(`${TITLE}<para role="first">one</para><para role="second">two</para>`),
  });
  const role = panel(page, "Attributes").getByRole("row", { name: /^role/ });
  const crumb = page.getByRole("navigation", { name: "Breadcrumb" }).getByRole("button", { name: "para" });
  await workbench.caretAfter("one");
  await expect(role).toContainText("first");
  await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 10_000);

  await workbench.caretAfter("two");
  await crumb.click();
  expect(await page.evaluate(() => window.tagwright.active.copy().text)).toBe("two");

  await workbench.caretAfter("one");
  await expect(role).toContainText("second");
  await crumb.focus();
  await expect(role).toContainText("first");
});

test("the Outline follows the caret, selects, filters and edits", async ({ workbench, page }) => {
  const section = `<section><title>Wind</title>${paragraphs("gust")}</section>`;
  await workbench.start({ "kites.xml": chapter(TITLE + paragraphs("one", "two", "three") + section) });
  const expectOrder = (...texts) =>
    expect.poll(() => contentOf(workbench)).toBe(paragraphs(...texts) + section);

  await test.step("both ways", async () => {
    await workbench.caretAfter("gust");
    await write(page, "s");
    await expect(selectedRows(page)).toHaveText(["para gusts"]);
    await write(page, "{Backspace}");
    await row(page, "para one").click();
    await write(page, "{Shift+ArrowDown}");
    await expect(selectedRows(page)).toHaveText(["para one", "para two"]);
    expect(await page.evaluate(() => window.tagwright.active.copy().text)).toMatch(/^one\s+two$/);
  });

  await test.step("keys", async () => {
    await write(page, "{Alt+ArrowDown}");
    await expectOrder("three", "one", "two");
    await row(page, "para three").click();
    await row(page, "para two").click({ modifiers: ["ControlOrMeta"] });
    await write(page, "{Control+X}");
    await expectOrder("one");
    await row(page, "para one").click();
    await write(page, "{Control+V}");
    await expectOrder("one", "three", "two");
  });

  await test.step("drag", async () => {
    const top = { targetPosition: { x: 80, y: 2 } };
    await row(page, "para two").dragTo(row(page, "para three"), top);
    await expectOrder("one", "two", "three");
    await row(page, "section Wind").dragTo(row(page, "para two"), top);
    await row(page, "para one").hover();
    await page.mouse.down();
    await page.keyboard.down("Control");
    await row(page, "para three").hover({ position: top.targetPosition });
    await row(page, "para three").hover({ position: top.targetPosition });
    await expect(row(page, "para three")).toHaveAttribute("data-drop", "before");
    await page.mouse.up();
    await page.keyboard.up("Control");
    await expectOrder("one", "two", "one", "three");
  });

  await test.step("menu", async () => {
    await row(page, "para two").click({ button: "right" });
    await page.getByRole("menuitem", { name: "Delete", exact: true }).click();
    await expectOrder("one", "one", "three");
    await expect(page.getByRole("tree", { name: "Document structure" })).toBeFocused();
    await row(page, "para three").click();
    await write(page, "{Shift+F10}{ArrowDown}{ArrowDown}{ArrowRight}");
    await page.getByRole("menuitem", { name: "para", exact: true }).click();
    await write(page, "four");
    await expectOrder("one", "one", "three", "four");
    await row(page, "para four").click({ button: "right" });
    await page.getByRole("menuitem", { name: "Rename" }).click();
    await write(page, "simpara{Enter}");
    await expect(selectedRows(page)).toHaveText(["simpara four"]);
  });

  await test.step("filter", async () => {
    await row(page, "para three").click();
    await write(page, "g*t{Enter}");
    await expect(panel(page, "Outline").getByRole("treeitem")).toHaveText([
      "chapter Kites",
      "section Wind",
      "para gust",
    ]);
    await expect(selectedRows(page)).toHaveText(["para gust"]);
  });
});

test("the Outline draws few rows of a long run, and follows a leap", async ({ workbench, page }) => {
  await workbench.start({ "book.xml": BOOKS.flat(500_000) });
  await workbench.caretAfter("P2000 ");
  await expect(selectedRows(page)).toContainText("P2000 ");
  await expect(selectedRows(page)).toBeInViewport();
  expect(await panel(page, "Outline").getByRole("treeitem").count()).toBeLessThan(60);
  await selectedRows(page).click();
  await write(page, "{Home}{ArrowDown}{ArrowDown}");
  await expect(selectedRows(page)).toContainText("P0 ");
  await expect(page.locator(".tw-content .tw-children", { hasText: /^P0 / }).locator("..")).toBeInViewport();
});

test("Attributes and Elements follow the caret and edit", async ({ workbench, page }) => {
  const list = (attributes) =>
    `<orderedlist${attributes}><listitem><para>item</para></listitem></orderedlist>`;
  await workbench.start({
    "kites.xml": chapter(`${TITLE}<para xml:id="intro" role="lead">one</para>${list("")}`),
  });
  const [attributes, elements] = [panel(page, "Attributes"), panel(page, "Elements")];
  const attribute = (name) =>
    attributes.getByRole("row").filter({ has: page.getByText(name, { exact: true }) });

  await workbench.caretAfter("one");
  await expect(attribute("role")).toContainText("lead");
  await attribute("role").hover();
  await attributes.getByRole("button", { name: "Remove role" }).click();

  await workbench.caretAfter("item");
  await expect(attribute("xml:id")).not.toContainText("intro");
  await attributes.getByRole("combobox", { name: "Element" }).selectOption({ label: "orderedlist" });
  await attribute("numeration").getByRole("button").click();
  await attributes.getByRole("option", { name: "upperroman" }).click();
  await write(page, "xml:id{Enter}intro{Enter}");
  await expect(attributes.getByRole("alert")).toContainText("already used");
  await write(page, "{Escape}");

  await workbench.caretAfter("one");
  await write(page, "{Alt+Enter}linkend{Enter}");
  await expect(page.getByRole("dialog").getByRole("listbox").getByRole("option")).toHaveText(["intro"]);
  await write(page, "{ArrowDown}{Enter} two{Control+Shift+ArrowLeft}");

  await elements.getByRole("combobox", { name: "Filter elements" }).fill("emphasis");
  await elements.getByRole("button", { name: "Surround" }).click();
  await workbench.caretAfter("on");
  await elements.getByRole("tab", { name: "After" }).click();
  await elements.getByRole("combobox", { name: "Filter elements" }).fill("section");
  await expect(elements.getByRole("option", { name: /^section/ })).toBeDisabled();
  await write(page, "{Control+A}note{Enter}Careful");
  await expect(selectedRows(page)).toHaveText(["para Careful"]);

  expect(await contentOf(workbench)).toBe(
    '<para xml:id="intro" linkend="intro">one <emphasis>two</emphasis></para><note><para>Careful</para></note>' +
      list(' numeration="upperroman"'),
  );
});

test("problems are shown everywhere, visited and mended", async ({ workbench, page }) => {
  await workbench.start({
    "kites.xml": chapter(`${TITLE}<para size="9">one</para><para>two <kite>x</kite></para>`),
  });
  const problems = panel(page, "Problems").getByRole("option");
  await expect(problems).toHaveText([/size/, /kite/]);
  await expect(page.locator(".tw-content .tw-error").last()).toHaveAttribute("title", /kite/);
  await expect(page.locator(".tw-stripe-mark")).toHaveCount(2);
  await expect(panel(page, "Outline").getByRole("img", { name: "error" })).toHaveCount(2);

  await write(page, "{F8}{F8}");
  await expect(problems.last()).toHaveAttribute("aria-selected", "true");
  await write(page, "{F2}emphasis{Enter}");
  await expect(problems).toHaveText([/size/]);
  await problems.click();
  const invalid = panel(page, "Attributes").locator("[aria-invalid=true]");
  await invalid.hover();
  await invalid.getByRole("button", { name: "Remove size" }).click();
  await expect(panel(page, "Problems")).toContainText("No problems found.");

  await page.getByRole("button", { name: "Settings" }).click();
  await page.getByRole("menuitemcheckbox", { name: "Schema-aware editing" }).press("Enter");
  await expect(page.getByRole("menu")).toBeHidden();
  await workbench.caretAfter("one");
  await write(page, "{Control+Space}string{Enter}");
  await expect(problems).toHaveText([/string/]);
});
