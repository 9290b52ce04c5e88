import { textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { body, chapter, write } from "./support/writing.ts";

const TITLE = "<title>Kites</title>";
const paragraphs = (...texts) => texts.map((text) => `<para>${text}</para>`).join("");
const holds = (workbench, content) =>
  expect.poll(async () => body(await workbench.xml())).toBe(TITLE + content);

async function choose(page, ...labels) {
  for (const name of labels) await page.getByRole("menuitem", { name, exact: true }).click();
}

async function rightClick(page, text, ...labels) {
  const { x, y } = await textRect(page, text);
  await page.mouse.click(x, y, { button: "right" });
  await choose(page, ...labels);
}

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("the context menu and the breadcrumb's menu refactor, copy and paste", async ({ workbench, page }) => {
  await workbench.start({ "kites.xml": chapter(TITLE + paragraphs("one <emphasis>big</emphasis>", "twin")) });

  await rightClick(page, "one", "Refactoring", "Remove markup");
  await rightClick(page, "twin", "Refactoring", "Split element");
  await holds(workbench, paragraphs("one big", "tw", "in"));
  await write(page, "{Shift+F10}");
  await expect(page.getByRole("menuitem", { name: "Paste", exact: true })).toBeFocused();
  await write(page, "Ref{ArrowRight}");
  await expect(page.getByRole("menuitem", { name: "Move up" })).toBeFocused();
  await write(page, "Jo{Enter}{Alt+ArrowUp}");
  await holds(workbench, paragraphs("twin", "one big"));
  await write(page, "{Control+/}");
  await holds(workbench, `<!--<para>twin</para>-->${paragraphs("one big")}`);
  await write(page, "{Control+/}");

  await rightClick(page, "big", "Text", "To upper case");
  await rightClick(page, "twin", "Refactoring", "Surround with element…");
  await write(page, "note{Enter}");
  await holds(workbench, `<note>${paragraphs("twin")}</note>${paragraphs("one BIG")}`);

  const crumb = (name) => page.getByRole("navigation", { name: "Breadcrumb" }).getByRole("button", { name });
  await workbench.caretAfter("BIG");
  await expect(crumb("note")).toBeHidden();
  await crumb("para").click({ button: "right" });
  await choose(page, "Copy");
  await workbench.caretAfter("twin");
  await crumb("note").click({ button: "right" });
  await choose(page, "Paste as child");
  await holds(workbench, `<note>${paragraphs("twin", "one BIG")}</note>${paragraphs("one BIG")}`);
  await crumb("note").press("ArrowDown");
  await choose(page, "Delete element tags");
  await rightClick(page, "twin", "Paste special", "Paste before");
  await holds(workbench, paragraphs("one BIG", "twin", "one BIG", "one BIG"));

  await rightClick(page, "twin", "Refactoring", "Remove text");
  await page.evaluate(() => navigator.clipboard.writeText("<code>x</code>"));
  await write(page, "{Shift+F10}");
  await expect(page.getByRole("menu")).toBeVisible();
  await write(page, "{ArrowDown}{ArrowRight}");
  await choose(page, "Paste as XML");
  await holds(workbench, paragraphs("one BIG", "<code>x</code>", "one BIG", "one BIG"));
  await rightClick(page, "Kites", "Refactoring", "Delete element tags");
  await expect(page.getByRole("contentinfo")).toContainText("not allowed");
});

test("text and elements are dragged, or copied with Ctrl", async ({ workbench, page }) => {
  const list = (...items) =>
    `<itemizedlist>${items.map((item) => `<listitem><para>${item}</para></listitem>`).join("")}</itemizedlist>`;
  await workbench.start({ "kites.xml": chapter(TITLE + paragraphs("red kite", "blue") + list("sail")) });
  const drag = async (from, to, key?) => {
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    if (key === "Control") await page.keyboard.down(key);
    await page.mouse.move(to.right, to.bottom - 3, { steps: 3 });
    await expect(page.locator(".tw-drop-mark")).toBeVisible();
    if (key === "Escape") await page.keyboard.press(key);
    await page.mouse.up();
    await page.keyboard.up("Control");
  };

  await workbench.caretAfter("red");
  await write(page, "{Shift+End}");
  await drag(await textRect(page, "kite"), await textRect(page, "sail"), "Escape");
  await drag(await textRect(page, "kite"), await textRect(page, "blue"));
  await holds(workbench, paragraphs("red", "blue kite") + list("sail"));

  await workbench.caretAfter("red");
  await write(page, "{Alt+Shift+ArrowUp}");
  await drag(await textRect(page, "red"), await textRect(page, "blu"), "Control");
  await holds(workbench, paragraphs("red", "blue kite", "red") + list("sail"));
  await write(page, "{Control+Z}");
  await holds(workbench, paragraphs("red", "blue kite") + list("sail"));

  const { x, y } = await textRect(page, "red");
  await page.mouse.click(x, y);
  expect(await page.evaluate(() => window.tagwright.active.copy().text)).toBe("");
});

test("entities, special characters, templates and the word count", async ({ workbench, page }) => {
  const source = chapter(TITLE + paragraphs("Fly")).replace(
    "<chapter",
    '<!DOCTYPE chapter [<!ENTITY app "Kite Pro">]>\n$&',
  );
  await workbench.start({ "kites.xml": source });
  await workbench.caretAfter("Fly");
  await write(page, "{Control+Alt+Shift+U}");
  await page.getByRole("dialog").getByRole("combobox").fill("em dash");
  await write(page, "{Enter}");
  await holds(workbench, paragraphs("Fly—"));
  await write(page, "{Control+Alt+Shift+U}");
  await page.getByRole("dialog").getByRole("combobox").fill("#x1FA81");
  await write(page, "{Enter}");

  await page.getByRole("tab", { name: "Entities" }).click();
  await page
    .getByRole("region", { name: "Entities" })
    .getByRole("option", { name: "app Kite Pro" })
    .dblclick();
  await holds(workbench, paragraphs("Fly—🪁&app;"));

  await rightClick(page, "Fly", "Text", "Count words…");
  await expect(page.getByRole("row", { name: /^Words/ })).toHaveText("Words4");
  await write(page, "{Escape}");

  await rightClick(page, "Fly", "Text", "New code template…");
  await page.getByLabel("Name", { exact: true }).fill("careful");
  await page
    .getByLabel("XML", { exact: true })
    .fill("<warning><title>${ask('Danger')}</title><para>${caret}</para></warning>");
  await page.getByRole("dialog").getByRole("button", { name: "Save" }).click();
  await write(page, "{End}{Enter}{Control+Space}careful{Enter}Wires & poles{Enter}");
  await expect(page.getByRole("dialog")).toBeHidden();
  await write(page, "Keep away{Control+Shift+ArrowLeft}{Control+Shift+Space}quotes{Enter}");
  await holds(
    workbench,
    `${paragraphs("Fly—🪁&app;")}<warning><title>Wires &amp; poles</title>${paragraphs("Keep “away”")}</warning>`,
  );
});
