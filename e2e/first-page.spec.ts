/** The text is shown, and takes keys, before the shell has been fetched. Here the shell is held back at will. */
import { readFileSync } from "node:fs";
import { ditaTopic } from "../test/support/documents.ts";
import { inputMethod, textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";

const SHELL = /\/assets\/workbench-.*\.js$/;
const LINES = Array.from({ length: 80 }, (_, index) => `<p>Kite ${index} rises in a steady wind.</p>`).join(
  "",
);
const FILES = { "topic.dita": ditaTopic(LINES) };
const PIXEL =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==";

/** Goes to the page, and gives what lets its shell come. */
async function withoutShell(page, go) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(SHELL, (route) => released.then(() => route.continue()), { times: 1 });
  await go();
  await page.waitForFunction(() => window.tagwright?.active);
  await expect(page.locator(".wb-first-page .tw-content")).toBeFocused();
  return async () => {
    release();
    await expect(page.getByRole("toolbar", { name: "Toolbar" })).toBeVisible();
  };
}

const prefer = (page, preferences) =>
  page.addInitScript(
    (preferences) =>
      localStorage.setItem("tagwright.preferences", JSON.stringify({ version: 1, preferences })),
    preferences,
  );

test("early keys are checked edits, and early shortcuts act in their order", async ({ workbench, page }) => {
  await prefer(page, { author: "Ada" });
  const letShellCome = await withoutShell(page, () => workbench.visit(FILES, "topic.dita"));
  await workbench.caretAfter("Kite 1 rises");
  await page.keyboard.press("Enter");
  await page.keyboard.type("High");
  const edited = FILES["topic.dita"].replace("Kite 1 rises", "Kite 1 rises</p><p>High");
  expect(await workbench.xml()).toBe(edited);
  expect(await page.evaluate(() => window.tagwright.active.author)).toBe("Ada");

  await page.keyboard.press("ControlOrMeta+S");
  await page.keyboard.press("ControlOrMeta+F");
  await page.keyboard.type("Kite 79x");
  await page.keyboard.press("Backspace");
  await letShellCome();
  await expect(page.getByRole("search").getByRole("textbox").first()).toHaveValue("Kite 79");
  await expect.poll(() => workbench.read("topic.dita")).toBe(edited);
  expect(await workbench.xml()).toBe(edited);

  await page.keyboard.press("Escape");
  await page.evaluate(() => {
    while (window.tagwright.active.undo());
  });
  expect(await workbench.xml()).toBe(FILES["topic.dita"]);
});

test("a click after an early shortcut waits its turn among the keys", async ({ workbench, page }) => {
  const letShellCome = await withoutShell(page, () => workbench.visit(FILES, "topic.dita"));
  await workbench.caretAfter("Kite 1 rises");
  await page.keyboard.press("ControlOrMeta+S");
  await page.keyboard.press("Enter");
  await page.keyboard.type("High");
  const [second, third] = [await textRect(page, "Kite 2"), await textRect(page, "Kite 3")];
  await page.mouse.dblclick(second.left + 5, second.y);
  await page.keyboard.type("Hawk");
  await page.mouse.move(third.left + 1, third.y);
  await page.mouse.down();
  await page.mouse.move(third.right, third.y);
  await page.mouse.up();
  await page.keyboard.type("Owl");
  await letShellCome();
  await expect
    .poll(() => workbench.xml())
    .toBe(
      FILES["topic.dita"]
        .replace("Kite 1 rises", "Kite 1 rises</p><p>High")
        .replace("Kite 2", "Hawk 2")
        .replace("Kite 3", "Owl"),
    );
});

test("what is pasted or composed after an early shortcut goes to the field that it opens", async ({
  workbench,
  page,
}) => {
  const letShellCome = await withoutShell(page, () => workbench.visit(FILES, "topic.dita"));
  const word = await textRect(page, "steady");
  await page.mouse.dblclick(word.x, word.y);
  await page.keyboard.press("ControlOrMeta+C");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ControlOrMeta+F");
  await page.keyboard.press("ControlOrMeta+V");
  const ime = await inputMethod(page);
  await ime.compose("かぜ");
  await ime.commit("風");
  await letShellCome();
  await expect(page.getByRole("search").getByRole("textbox").first()).toHaveValue("steady風");
  expect(await workbench.xml()).toBe(FILES["topic.dita"]);
});

test("an image that is pasted early is stored, and early edits are kept as a draft", async ({
  workbench,
  page,
}) => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  const letShellCome = await withoutShell(page, () => workbench.visit(FILES, "topic.dita"));
  await workbench.caretAfter("Kite 2 rises");
  await page.keyboard.type(" fast");
  await page.evaluate(async (pixel) => {
    const bytes = Uint8Array.from(atob(pixel), (character) => character.charCodeAt(0));
    await navigator.clipboard.write([
      new ClipboardItem({ "image/png": new Blob([bytes], { type: "image/png" }) }),
    ]);
  }, PIXEL);
  await page.keyboard.press("ControlOrMeta+V");
  await letShellCome();
  await expect.poll(() => workbench.xml()).toMatch(/Kite 2 rises fast<image href="[^"]+\.png"/);

  const other = await page.context().newPage();
  await other.goto(`${workbench.server.url}&file=topic.dita`);
  await expect(other.getByRole("status", { name: "Open elsewhere" })).toBeVisible();
  await page.close();
  await other.getByRole("button", { name: "Restore" }).click();
  await expect(other.locator(".tw-content")).toContainText("Kite 2 rises fast");
});

for (const [name, viewport, preferences] of [
  ["as it is at first", { width: 1400, height: 900 }, {}],
  [
    "with one sidebar wider, and the other closed",
    { width: 1100, height: 700 },
    { paneSizes: { left: 333 }, collapsed: { right: true, problems: true }, zoom: 125, theme: "dark" },
  ],
])
  test(`the text, its caret and its focus stay when the shell comes, ${name}`, async ({
    workbench,
    page,
  }) => {
    await page.setViewportSize(viewport);
    await prefer(page, preferences);
    await workbench.start(FILES);
    await workbench.caretAfter("Kite 60 rises");
    await page.waitForFunction(() => Object.keys(localStorage).some((key) => key.includes("workspace")));
    const letShellCome = await withoutShell(page, () => page.reload());
    const line = page.locator(".tw-content").getByText("Kite 60 rises").locator("..");
    await expect(line).toBeInViewport();
    await page.evaluate(() => document.fonts.ready);
    const places = () => Promise.all([line, page.locator(".tw-scroller")].map((each) => each.boundingBox()));
    const before = await places();
    await letShellCome();
    expect(await places()).toEqual(before);
    await page.keyboard.type("!");
    await expect(line).toContainText("Kite 60 rises!");
  });

test("if the shell cannot be fetched, the page says so and hands over what was typed", async ({
  workbench,
  page,
}) => {
  await page.route(SHELL, (route) => route.abort());
  await workbench.visit(FILES, "topic.dita");
  await expect(page.getByRole("alert")).toContainText("could not be loaded whole");
  await workbench.caretAfter("Kite 3");
  await page.keyboard.type("0");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download a copy" }).click(),
  ]);
  expect(readFileSync(await download.path(), "utf8")).toBe(
    FILES["topic.dita"].replace("Kite 3 ", "Kite 30 "),
  );
});
