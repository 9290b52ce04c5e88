/** Comparing on the page, and what happens where two versions of an open file meet. */
import { writeFile } from "node:fs/promises";
import { ditaTopic } from "../test/support/documents.ts";
import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/page.ts";
import { button, command, shownPage, unsavedMark } from "./support/shell.ts";

const topic = (...texts) => ditaTopic(texts.map((text) => `\n<p>${text}</p>`).join(""));

test("two files are compared inline and side by side, and one difference is taken", async ({
  page,
  workbench,
}) => {
  await workbench.start({
    "a.dita": topic("a blue kite", "flies   high", "far away"),
    "b.dita": topic("a red kite", "flies\nhigh", "quite <b>far</b> away"),
  });
  await command(page, "Compare with another file");
  await page.getByRole("dialog").getByRole("option", { name: "b.dita" }).click();
  const dialog = page.getByRole("dialog");
  await expect(dialog.getByRole("status")).toHaveText("Difference 1 of 2.");
  await expect(dialog.locator(".tw-inserted").first()).toHaveText("blue");
  await expect(dialog.locator(".tw-sketch [data-text]").first()).toHaveAttribute("data-text", "red");
  await expectAccessible(page, ".wb-dialog");

  await button(page, "Side by side").click();
  await expect(dialog.getByRole("region", { name: "b.dita" }).locator(".tw-stressed")).toHaveText("red");
  await expect(dialog.getByRole("region", { name: "Yours" }).locator(".tw-stressed")).toHaveText("blue");
  await button(page, "Next difference").click();
  await dialog.getByRole("button", { name: "Take this one" }).click();
  await expect(dialog.getByRole("status")).toHaveText("Difference 1 of 1.");
  await button(page, "Close").click();
  expect(await workbench.save()).toBe(topic("a blue kite", "flies   high", "quite <b>far</b> away"));
});

test("a change on disk is merged with unsaved edits, and only a true conflict is asked about", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": topic("a red kite flies") });
  await workbench.caretAfter("flies");
  await page.keyboard.type(" high");
  await writeFile(workbench.pathOf("a.dita"), topic("one red kite flies"));
  await page.keyboard.press("ControlOrMeta+S");
  await expect.poll(() => workbench.read("a.dita")).toBe(topic("one red kite flies high"));
  await expect(unsavedMark(page)).toBeHidden();

  await workbench.caretAfter("red");
  await page.keyboard.type("dish");
  await writeFile(workbench.pathOf("a.dita"), topic("one blue kite soars high"));
  await button(page, "Merge, and decide 1 conflict").click();
  await expect(page.getByRole("status", { name: "Conflicts" })).toContainText("reddish");
  await button(page, "Edit…").click();
  await page.getByRole("textbox", { name: "It should say" }).fill("red & blue");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("status", { name: "Conflicts" })).toBeHidden();
  expect(await workbench.save()).toBe(topic("one red &amp; blue kite soars high"));
});

test("a file with git's own markers opens as a page with conflicts, with no repository", async ({
  page,
  workbench,
}) => {
  const marked = ditaTopic(
    "\n<<<<<<< HEAD\n<p>a blue kite</p>\n=======\n<p>a green kite</p>\n>>>>>>> draft\n",
  );
  await workbench.start({ "a.dita": marked });
  await expect(page.getByRole("status", { name: "Conflicts" })).toContainText("Theirs (draft)");
  await expect(page.getByRole("button", { name: /^Git/ })).toBeHidden();
  expect(await workbench.read("a.dita")).toBe(marked);
  await button(page, "Keep both").click();
  await expect(shownPage(page)).toContainText("a blue green kite");
  await expect(page.getByRole("status", { name: "Conflicts" })).toBeHidden();
  expect(await workbench.save()).toBe(ditaTopic("\n<p>a blue green kite</p>\n"));
});
