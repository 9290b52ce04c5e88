/** The palette, the shortcuts and the preferences. */
import { ditaTopic, docbookChapter } from "../test/support/documents.ts";
import { expectAccessible } from "./support/axe.ts";
import { BOOKS } from "./support/books.ts";
import { caret, marked, textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { button, command, shownPage } from "./support/shell.ts";

/**
 * What Chrome, Edge, Firefox and Safari use for windows, tabs, history, zoom and their tools. Left out are the keys
 * that an editor is expected to take for the same purpose: Save, Open, Find, Replace, Link, Print, Help and text styles.
 */
const OF_THE_BROWSER = [
  ..."N T W Q L R D J M = - 0 1 2 3 4 5 6 7 8 9 Tab PageUp PageDown F4 F5"
    .split(" ")
    .map((key) => `Mod+${key}`),
  ..."N T W Q R P I J K C B O A D M Tab PageUp PageDown Delete".split(" ").map((key) => `Mod+Shift+${key}`),
  ..."I J C U B K ArrowLeft ArrowRight".split(" ").map((key) => `Mod+Alt+${key}`),
  ..."D E F Home F4 1 2 3 4 5 6 7 8 9".split(" ").map((key) => `Alt+${key}`),
  ...["F5", "F11", "F12", "Shift+Escape"],
];

test("no shortcut is the browser's own, and none does two things", async ({ page, workbench }) => {
  const files = {
    "a.dita": ditaTopic("<p>a</p>"),
    "b.xml": docbookChapter("<para>b</para>"),
    "c.ditamap": "<map><title>c</title></map>",
  };
  await workbench.start(files);
  for (const path of Object.keys(files)) {
    await workbench.open(path);
    await page.keyboard.press("Shift+F1");
    const keys = page.getByRole("dialog").locator("[data-shortcut]");
    await expect(keys.first()).toBeVisible();
    const shown = await keys.evaluateAll((all) => all.map(({ dataset }) => [dataset.shortcut, dataset.id]));
    const ofActions = await page.evaluate(() =>
      [...window.tagwright.active.actions.values()].flatMap(({ shortcuts = [] }) => shortcuts),
    );
    expect(shown.map(([shortcut]) => shortcut)).toEqual(
      expect.arrayContaining([...ofActions, "Mod+S", "F1"]),
    );
    expect(shown.filter(([shortcut]) => OF_THE_BROWSER.includes(shortcut))).toEqual([]);
    expect(
      shown.filter(([shortcut, id]) => shown.some((other) => other[0] === shortcut && other[1] !== id)),
    ).toEqual([]);
    await page.keyboard.type("ctrl+o");
    await expect(page.getByRole("dialog").getByRole("term")).toHaveText(["Open a file"]);
    if (path === "a.dita") await expectAccessible(page, ".wb-dialog");
    await page.keyboard.press("Escape");
  }
});

test("the palette runs actions, and preferences come from the writer and the project", async ({
  page,
  workbench,
}) => {
  const settings = '{ "preferences": { "tagMode": "full" } }';
  await workbench.start({ "a.dita": ditaTopic("<p>one <b>two</b></p>"), "tagwright.json": settings });
  await expect(button(page, /Full Tags/)).toBeVisible();
  await workbench.caretAfter("tw");
  await page.keyboard.press("F1");
  await page.keyboard.type("bold");
  await expect(page.getByRole("dialog").getByRole("option").first()).toHaveText(/^Bold.*(Ctrl\+|⌘)B$/);
  await page.keyboard.press("Escape");
  await command(page, "delete element tags");
  await expect.poll(() => workbench.xml()).toBe(ditaTopic("<p>one two</p>"));

  await page.keyboard.press("ControlOrMeta+,");
  await expect(page.getByRole("dialog")).toContainText("Set by tagwright.json");
  await expectAccessible(page, ".wb-dialog");
  await page.getByRole("dialog").getByLabel("Theme").selectOption("dark");
  await page.getByRole("dialog").getByLabel("Tags", { exact: true }).selectOption("none");
  await page.keyboard.press("Escape");
  await workbench.save();
  expect(await page.evaluate(() => JSON.parse(localStorage["tagwright.preferences"]))).toEqual({
    version: 1,
    preferences: { theme: "dark" },
  });
  await page.reload();
  await expect(button(page, /Full Tags/)).toBeVisible();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");

  await workbench.open("tagwright.json");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText('{\n "preferences": { "draft": false } }');
  await workbench.save();
  await expect(page.getByRole("status", { name: "Notices" })).toContainText(
    'tagwright.json:2:19: "draft" is not a preference',
  );
});

test("the caret keeps to the text under zoom, and in text that runs right to left", async ({
  page,
  workbench,
}) => {
  await workbench.start({
    "book.xml": BOOKS.nested(300_000),
    "a.dita": ditaTopic('<p xml:lang="he">שלום עולם</p><p>left</p>'),
  });
  await workbench.caretAfter("P700");
  await expect(shownPage(page)).toContainText("P700");
  const width = async () => textRect(page, "P700").then(({ left, right }) => right - left);
  const before = await width();
  for (let step = 0; step < 3; step++) await page.keyboard.press("ControlOrMeta+Alt+PageUp");
  await expect.poll(async () => (await width()) / before).toBeCloseTo(1.5, 1);
  await workbench.caretAfter("P1500");
  await expect(caret(page)).toBeInViewport();
  const { left, y } = await textRect(page, "P1500");
  await page.mouse.click(left + 1, y);
  expect(await marked(page)).toContain("‸P1500");
  await expect.poll(async () => Math.abs((await caret(page).boundingBox()).x - left)).toBeLessThan(3);
  await button(page, "150%").click();

  await workbench.open("a.dita");
  const sheet = await shownPage(page).boundingBox();
  expect((await textRect(page, "שלום")).right).toBeCloseTo(sheet.x + sheet.width, -1);
  await workbench.caretAfter("של");
  await page.keyboard.press("ArrowLeft");
  expect(await marked(page)).toContain("שלו‸ם");
  await command(page, "right-to-left");
  await expect.poll(async () => (await textRect(page, "left")).right).toBeCloseTo(sheet.x + sheet.width, -1);
});
