/** Keys as other systems and layouts report them. The events are as the UI Events specification and MDN give them. */
import { ditaTopic } from "../test/support/documents.ts";
import { marked, textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { write } from "./support/writing.ts";

/** Says whether the page took the key for itself. */
const isTaken = (page, init) =>
  page.evaluate(
    (init) =>
      !document.activeElement.dispatchEvent(
        new KeyboardEvent("keydown", { bubbles: true, cancelable: true, ...init }),
      ),
    init,
  );

test("a Mac's keys for text, its Option key and its Control+click do what they do everywhere", async ({
  page,
  workbench,
}) => {
  await page.addInitScript(() => Object.defineProperty(navigator, "platform", { value: "MacIntel" }));
  await workbench.start({ "a.dita": ditaTopic("<p>one two three</p><p>four five</p>") });
  await workbench.caretAfter("one t");
  for (const [keys, result] of [
    ["{Control+e}", "three‸|"],
    ["{Control+a}{Control+f}{Control+f}{Control+b}{Control+d}", "|o‸e two"],
    ["{Meta+z}{Meta+ArrowLeft}{Control+n}", "|‸four"],
    ["{Control+p}{Alt+ArrowRight}{Meta+Shift+ArrowRight}", "one⟦ two three⟧"],
    ["{ArrowLeft}{Control+k}", "|one‸||four"],
    ["{Control+k}", "|one‸four five|"],
    ["{Meta+Backspace}", "|‸four five|"],
    ["{Meta+Shift+ArrowRight}", "⟦four five⟧"],
  ]) {
    await write(page, keys);
    expect(await marked(page), keys).toContain(result);
  }

  const { x, y } = await textRect(page, "five");
  await page.keyboard.down("Control");
  await page.mouse.click(x, y);
  await page.keyboard.up("Control");
  expect(await marked(page)).toContain("⟦four five⟧");

  // Cmd+Option+Shift+T, as Firefox has it.
  const option = { altKey: true, modifierAltGraph: true };
  await isTaken(page, { key: "ˇ", code: "KeyT", metaKey: true, shiftKey: true, ...option });
  await page.waitForFunction(() => window.tagwright.active.review.tracking);
  expect(await isTaken(page, { key: "å", code: "KeyA", ...option })).toBe(false);
});

test("AltGr types, and a shortcut is found on a Russian, a French and a Dvorak keyboard", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": ditaTopic("<p>one</p>") });
  await workbench.caretAfter("on");
  const altGr = { ctrlKey: true, altKey: true, modifierAltGraph: true };
  expect(await isTaken(page, { key: "ą", code: "KeyA", ...altGr })).toBe(false);
  await isTaken(page, { key: "и", code: "KeyB", ctrlKey: true });
  await expect.poll(() => workbench.xml()).toContain("<b>");
  for (const [key, code] of [
    ["б", "Comma"],
    [",", "KeyM"],
    [",", "KeyW"],
  ]) {
    await isTaken(page, { key, code, ctrlKey: true });
    await page.getByRole("dialog", { name: "Preferences" }).press("Escape");
    await expect(page.getByRole("dialog")).toBeHidden();
  }
});
