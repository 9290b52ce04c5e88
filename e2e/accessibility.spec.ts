import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/page.ts";
import { SAMPLE } from "./support/server.ts";
import { write } from "./support/writing.ts";

const OVERLAY = ".wb-overlay, .wb-popover, .caret-popup";

// Each check reads every style of what it covers, in two themes.
test.slow();

/** A topic of the sample with something for every panel to show. */
async function start(workbench, page) {
  await workbench.start({ ".": { copy: SAMPLE } }, "guide/build-the-kite.dita");
  await page.evaluate(async () => {
    const doc = window.tagwright.active;
    doc.schemaAware = false;
    doc.structure.setAttribute(doc.structure.current(), "size", "9");
    doc.review.tracking = true;
    doc.type("New ");
    doc.review.tracking = false;
    const offset = doc.controller.findNodesByXPath("//p")[0].getStartOffset();
    doc.select(offset + 1, offset + 4);
    await doc.run("review.comment", { text: "Is this right?" });
    doc.select(offset + 1);
  });
}

async function run(page, label) {
  await write(page, "{F1}");
  await page.getByRole("dialog", { name: "Commands" }).getByRole("combobox").fill(label);
  await page
    .getByRole("option")
    .filter({ has: page.getByText(label, { exact: true }) })
    .click();
  await expect(page.getByRole("dialog", { name: "Commands" })).toBeHidden();
}

test("the window and every panel pass axe, and the toolbar fits 1024 px", async ({ workbench, page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await start(workbench, page);
  await expect(page.getByRole("region", { name: "Problems" }).getByRole("option")).toHaveText([/size/]);
  await expect(page.getByRole("button", { name: "Settings" })).toBeInViewport({ ratio: 1 });
  expect((await page.getByRole("banner").boundingBox()).height).toBeLessThan(50);
  await expectAccessible(page, "#workbench");

  await write(page, "{Control+Shift+X}//cmd{Enter}");
  await expect(page.getByRole("region", { name: "Results" })).toContainText("cmd");
  await expectAccessible(page, ".wb-editor-area");
  for (const name of ["Styles", "Entities", "References"]) await run(page, `Show the ${name} panel`);
  for (const tab of await page.locator(".wb-pane-tabs [role=tab]:not(:first-child)").all()) {
    await tab.press("Enter");
    await expect(tab).toHaveAttribute("aria-selected", "true");
    await expectAccessible(page, `section[aria-label="${await tab.textContent()}"]`);
  }
});

test("menus, popups and dialogs pass axe, and give the focus back", async ({ workbench, page }) => {
  await start(workbench, page);
  for (const label of [
    "Show the context menu",
    "Insert element",
    "Edit attributes",
    "Count words…",
    "Insert special character…",
    "New code template…",
    "Insert table…",
    "Insert image…",
    "Insert equation…",
    "Insert a link…",
    "Edit the profiling attributes…",
    "Change your name…",
    "Preferences…",
    "Keyboard shortcuts",
    "Read the map as one page",
  ]) {
    await test.step(label, async () => {
      await run(page, label);
      await expect(page.locator(OVERLAY)).toBeVisible();
      await expectAccessible(page, OVERLAY);
      await write(page, "{Escape}");
      await expect(page.getByRole("textbox", { name: "Document" })).toBeFocused();
    });
  }
});
