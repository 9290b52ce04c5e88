import { ditaTopic } from "../test/support/documents.ts";
import { expect, test } from "./support/page.ts";
import { button } from "./support/shell.ts";
import { write } from "./support/writing.ts";

const TOPIC = ditaTopic('<p id="taken">One</p><p>Two</p>');
const status = (page) => page.getByRole("contentinfo", { name: "Status bar" });

async function openField(workbench, page, name) {
  await workbench.caretAfter("Two");
  await page.getByRole("combobox", { name: "Find or add an attribute" }).fill(name);
  await page.keyboard.press("Enter");
  await expect(page.getByLabel(`Value of ${name}`)).toBeFocused();
}

test("a value that is still in its field is saved, by the key and by the button", async ({
  workbench,
  page,
}) => {
  await workbench.start({ "a.dita": TOPIC });
  await openField(workbench, page, "audience");
  await write(page, "pilot");
  expect(await workbench.save()).toContain('<p audience="pilot">Two');

  await openField(workbench, page, "importance");
  await write(page, "urg");
  await button(page, "Save").click();
  await expect.poll(() => workbench.read("a.dita")).toContain('importance="urgent">Two');
});

test("a value that is refused stops the save, and stays in its field", async ({ workbench, page }) => {
  await workbench.start({ "a.dita": TOPIC });
  await openField(workbench, page, "id");
  await write(page, "taken{ControlOrMeta+S}");
  await expect(status(page)).toContainText("already used");
  await expect(page.getByLabel("Value of id")).toHaveValue("taken");
});

test("Enter in a field that is untouched, or blank again, writes nothing", async ({ workbench, page }) => {
  await workbench.start({ "a.dita": TOPIC });
  for (const [name, keys] of [
    ["conref", ""],
    ["conref", "x{Backspace}"],
    ["class", ""],
    ["importance", ""],
  ]) {
    await openField(workbench, page, name);
    await write(page, `${keys}{Enter}`);
    await expect(page.getByLabel(`Value of ${name}`)).toBeHidden();
    expect(await workbench.xml()).toBe(TOPIC);
  }
});
