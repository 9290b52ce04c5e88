import { writeFile } from "node:fs/promises";
import { ditaTopic, docbookChapter } from "../test/support/documents.ts";
import { HOUSE_STYLE, LOG, LOGBOOK, PATCHED_DOCBOOK, under } from "../test/support/frameworks.ts";
import { frameworkInManual } from "../test/support/manual.ts";
import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/page.ts";
import { button, command, shownPage } from "./support/shell.ts";

const textOn = (page, text) => shownPage(page).getByText(text).last();

test("a .framework gives a toolbar, menus, questions, styles and templates", async ({ page, workbench }) => {
  await workbench.start({ "log.xml": LOG, ...under("frameworks", LOGBOOK) });
  await expect(textOn(page, "Flew the delta")).toHaveCSS("color", "rgb(0, 0, 128)");
  await expect(button(page, "Weather")).toHaveAttribute("aria-disabled", "true");
  await button(page, "Weather").click({ force: true });
  await expect(page.getByText("It needs the Java class").first()).toBeVisible();

  await workbench.caretAfter("delta");
  await page.keyboard.press("ControlOrMeta+Shift+E");
  await expect(page.getByRole("radio", { name: "South" })).toBeFocused();
  await expectAccessible(page, ".wb-dialog");
  await page.getByRole("radio", { name: "North" }).check();
  await page.getByRole("textbox", { name: "Place?" }).fill("<Dune>");
  await page.keyboard.press("Enter");
  await expect(shownPage(page)).toContainText("<Dune>");
  await page.keyboard.type("box");
  await page.keyboard.press("ControlOrMeta+Shift+ArrowLeft");
  await page.keyboard.press("Shift+F10");
  await page.getByRole("menuitem", { name: "Logbook" }).click();
  await page.getByRole("menuitem", { name: "Kite", exact: true }).click();
  const written = await workbench.xml();
  expect(written).toContain('\n  <entry wind="n">&lt;Dune&gt;: <kite>box</kite></entry>\n');
  await expect(button(page, "Kite")).toHaveAttribute("aria-disabled", "true");
  await expectAccessible(page, ".wb-framework-bar");

  // A question that is cancelled leaves no trace.
  await workbench.caretAfter("delta");
  await page.keyboard.press("Control+Space");
  await page.keyboard.type("Next flight");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog", { name: "Add entry" })).toBeVisible();
  await page.keyboard.press("Escape");

  // Other styles, and a stylesheet that another program saves, keep the edits and their history.
  await button(page, "Styles").click();
  await page.getByRole("menuitem", { name: "Night" }).click();
  await expect(textOn(page, "Flew the delta")).toHaveCSS("font-style", "italic");
  await writeFile(workbench.pathOf("frameworks/logbook/css/colours.less"), "@ink: rgb(9, 9, 9);");
  await expect(textOn(page, "Flew the delta")).toHaveCSS("color", "rgb(9, 9, 9)", { timeout: 15_000 });
  expect(await workbench.xml()).toBe(written);
  await page.keyboard.press("ControlOrMeta+Z");
  expect(await workbench.xml()).toContain("&gt;: box</entry>");

  await page.keyboard.press("ControlOrMeta+Alt+N");
  await page.getByRole("radio", { name: "Logbook Summer log" }).check();
  await button(page, "Create").click();
  await page.getByRole("textbox", { name: "Who?" }).fill("Ada");
  await page.keyboard.press("Enter");
  await expect(shownPage(page)).toContainText("untitled Ada");
});

test("a script and a patched .framework extend the built-in ones, and a broken one is named", async ({
  page,
  workbench,
}) => {
  await workbench.start({
    "a.dita": ditaTopic("<p>Launch</p>"),
    "b.xml": docbookChapter("<title>T</title><para>Buy </para>"),
    "frameworks/torn/framework.json": '{\n  "name" "Torn" }',
    ...under("frameworks", HOUSE_STYLE, PATCHED_DOCBOOK),
  });
  await expect(page.getByText("torn/framework.json:2:10: This is not valid JSON")).toBeVisible();
  await expect(textOn(page, "Launch")).toHaveCSS("color", "rgb(0, 100, 0)");
  await workbench.caretAfter("Launch");
  await button(page, "Safety note").click();
  await page.keyboard.type("stop");
  expect(await workbench.save()).toContain('<note type="danger">Wind &amp; rain: stop</note>');

  await workbench.open("b.xml");
  await expect(textOn(page, "Buy")).toHaveCSS("color", "rgb(100, 0, 0)");
  await workbench.caretAfter("Buy");
  await button(page, "Product").click();
  expect(await workbench.xml()).toContain("Kite One");
  await command(page, "Installed frameworks");
  await expect(page.getByRole("dialog")).toContainText("It needs the Java class");
  await expectAccessible(page, ".wb-dialog");

  // Once it is mended, it applies to the documents that are open.
  await page.keyboard.press("Escape");
  const mended = { version: 1, name: "Mended", priority: "highest", rules: [{ root: "chapter" }] };
  await writeFile(workbench.pathOf("frameworks/torn/framework.json"), JSON.stringify(mended));
  await expect(page.getByRole("toolbar", { name: "Mended toolbar" })).toBeVisible({ timeout: 15_000 });
  expect(await workbench.xml()).toContain("Kite One");
});

test("the manual's framework does what the manual says", async ({ page, workbench }) => {
  const { files, result } = frameworkInManual();
  await workbench.visit(files);
  await button(page, "File").click();
  await page.getByRole("menuitem", { name: "New file" }).click();
  await page.getByRole("radio", { name: /Recipe$/ }).check();
  await expect(page.getByRole("textbox", { name: "File name" })).toBeInViewport({ ratio: 1 });
  await page.getByRole("textbox", { name: "Title" }).fill("Pancakes");
  await button(page, "Create").click();
  await button(page, "Trust and run").click();
  await button(page, "Add step").click();
  await page.keyboard.type("Sift 250");
  await page.keyboard.press("ControlOrMeta+Shift+ArrowLeft");
  await button(page, "Amount").click();
  await expect(page.getByRole("radio", { name: "grams" })).toBeFocused();
  await page.keyboard.press("Enter");
  const unit = shownPage(page).getByRole("combobox", { name: "unit" });
  await expect(unit).toBeVisible();
  await workbench.caretAfter("25");
  await page.keyboard.type("x");
  await expect(page.getByText("An amount is a number.").first()).toBeVisible();
  await unit.selectOption("ml");
  await button(page, "Add step").click();
  await page.keyboard.type("Whisk");
  expect(await workbench.save()).toBe(result);
});
