/** Follows the manual on the sample, key by key. `npm run screenshots` takes the manual's pictures here. */
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { SAMPLE } from "./support/server.ts";
import { button, command, shownPage, tab } from "./support/shell.ts";
import { write } from "./support/writing.ts";

test.use({ viewport: { width: 1400, height: 800 }, colorScheme: "light", reducedMotion: "reduce" });

/** Saves what a locator covers, or the whole window. Only Chromium's own protocol gives WebP, which is smaller. */
async function picture(page, name, part?) {
  if (!process.env.SCREENSHOTS) return;
  await page.mouse.move(0, 0);
  await page.evaluate(() => document.fonts.ready);
  await page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve, { timeout: 1000 })));
  const clip = part && { ...(await part.boundingBox()), scale: 1 };
  const session = await page.context().newCDPSession(page);
  const { data } = await session.send("Page.captureScreenshot", { format: "webp", quality: 80, clip });
  await writeFile(join(process.env.SCREENSHOTS, `${name}.webp`), data, "base64");
}

const openSample = (workbench, path) => workbench.start({ ".": { copy: SAMPLE } }, path);

const status = (page) => page.getByRole("contentinfo", { name: "Status bar" });
const menuItem = (page, name) => page.getByRole("menuitem", { name });
const mapEntry = (page, name) =>
  page.getByRole("tree", { name: "Map" }).getByRole("treeitem").filter({ hasText: name });

async function clickAfter(page, text) {
  await shownPage(page).getByText(text).first().scrollIntoViewIfNeeded();
  const { right, y } = await textRect(page, text);
  await page.mouse.click(right - 1, y);
}

async function doubleClick(page, word) {
  await shownPage(page).getByText(word).first().scrollIntoViewIfNeeded();
  const { x, y } = await textRect(page, word);
  await page.mouse.dblclick(x, y);
}

async function signAs(page, name) {
  await command(page, "Change your name");
  await page.getByLabel("Name on your changes and comments").fill(name);
  await write(page, "{Enter}");
  await expect(shownPage(page)).toBeFocused();
}

test("the tutorial", { tag: "@pictures" }, async ({ page, workbench }) => {
  test.slow();
  const tutorial = await readFile("docs/tutorial.md", "utf8");
  await openSample(workbench, "guide/how-a-kite-flies.dita");

  await test.step("Change a topic", async () => {
    const before = await workbench.read("guide/how-a-kite-flies.dita");
    await expect(status(page)).toContainText("No problems");
    await expect(page.getByRole("treeitem", { name: "how-a-kite-flies.dita" })).toBeVisible();
    await picture(page, "window");
    await clickAfter(page, "only a falling leaf.");
    await write(page, "{Enter}{Control+B}Patience{Control+B} does the rest.");
    const added = "\n        <li><b>Patience</b> does the rest.</li>";
    expect(await workbench.save()).toBe(before.replace("leaf.</li>", `leaf.</li>${added}`));
  });

  await test.step("Look at the tags", async () => {
    await write(page, "{Control+Shift+2}");
    await expect(page.getByRole("toolbar", { name: "Toolbar" })).toContainText("Full Tags");
    await picture(page, "full-tags", page.getByRole("main"));
    await write(page, "{Control+Shift+5}{Control+E}");
    await expect(page.locator(".cm-content")).toBeFocused();
    await picture(page, "source", page.getByRole("main"));
    await write(page, "{Control+E}");
    await expect(shownPage(page)).toBeFocused();
  });

  await test.step("Add a topic to the map", async () => {
    await page.getByRole("tab", { name: "Map", exact: true }).click();
    await mapEntry(page, "In the field").click({ button: "right" });
    await menuItem(page, "Add inside").click();
    await expect(menuItem(page, "New topic")).toBeVisible();
    await picture(page, "map");
    await menuItem(page, "New topic").click();
    await page.getByRole("dialog").getByText("Task", { exact: true }).click();
    await page.getByLabel("Title").fill("Launch the kite");
    await button(page, "Create").click();
    await expect(tab(page, "launch-the-kite.dita")).toHaveAttribute("aria-selected", "true");
    await expect(shownPage(page)).toBeFocused();
  });

  await test.step("Write the task", async () => {
    await write(page, "Get the kite into the air without running.{Tab}Take a friend along.{Tab}");
    await write(page, "Stand with your back to the wind.{Enter}Let out the line slowly.");
    await write(page, "{Control+Space}info");
    await expect(page.getByRole("option", { name: /^info/ }).first()).toBeVisible();
    await picture(page, "completion", page.getByRole("main"));
    await write(page, "{Enter}Choose the line in {Control+K}Wind, line");
    await expect(page.getByRole("dialog").getByRole("option").first()).toContainText("Wind, line and tail");
    await picture(page, "link-picker", page.getByRole("dialog"));
    await write(page, "{Enter}");
    await expect(shownPage(page)).toBeFocused();
    await write(page, ".");
    expect(await workbench.save()).toContain(/```xml\n([^]*?)```/.exec(tutorial)[1].trim());
  });

  await test.step("Review", async () => {
    await signAs(page, "Reviewer");
    await write(page, "{Control+Alt+Shift+T}");
    await doubleClick(page, "slowly");
    await write(page, "gently");
    await doubleClick(page, "friend");
    await write(page, "{Control+Alt+M}Can one person do it?{Control+Enter}");
    await expect(page.getByLabel("Comment by Reviewer").first()).toContainText("Can one person do it?");
    await picture(page, "review", page.getByRole("main"));
    await clickAfter(page, "gent");
    await write(page, "{Control+Alt+A}{Control+Alt+Shift+T}");
    expect(await workbench.save()).toContain("<cmd>Let out the line gently.</cmd>");
  });

  await test.step("Check and publish", async () => {
    await command(page, "Check the whole publication");
    await expect(page.getByText(/kite-guide.ditamap.*no problems/).first()).toBeVisible();
    await button(page, "File").click();
    await menuItem(page, "Preview").click();
    const preview = page.frameLocator(".wb-preview");
    await expect(preview.getByText("Let out the line gently.")).toBeAttached();
    await picture(page, "preview", page.getByRole("dialog"));
    await write(page, "{Escape}");
    await button(page, "File").click();
    await menuItem(page, "Publish").click();
    const dialog = page.getByRole("dialog");
    await dialog.getByLabel("Format").selectOption("HTML, a site");
    await button(page, "Publish").click();
    await expect(dialog.getByRole("status")).toHaveText("Published to out/kite-guide-site.");
    await picture(page, "publish", dialog);
    expect(await workbench.read("out/kite-guide-site/launch-the-kite.html")).toContain(
      "Let out the line gently.",
    );
  });
});

test("the guide's steps", { tag: "@pictures" }, async ({ page, workbench }) => {
  await openSample(workbench, "guide/wind-and-line.dita");

  await test.step("Tables", async () => {
    await clickAfter(page, "Thin branches wave");
    await button(page, "Table").click();
    await expect(menuItem(page, "Sort by this column")).toBeVisible();
    await picture(page, "table");
    await write(page, "{Escape}");
  });

  await test.step("Conditional text", async () => {
    await workbench.open("guide/build-the-kite.dita");
    await clickAfter(page, "3 m of ribbon.");
    await command(page, "Edit the profiling attributes");
    await page.getByLabel("audience", { exact: true }).fill("novice");
    await write(page, "{Enter}");
    await clickAfter(page, "with paper bows.");
    await command(page, "Edit the profiling attributes");
    await page.getByLabel("audience", { exact: true }).fill("expert");
    await write(page, "{Enter}");
    await command(page, "Show profiling attributes");
    await command(page, "New condition set");
    await page.getByLabel("Name", { exact: true }).fill("Beginners");
    await page.getByRole("checkbox", { name: "novice" }).check();
    await button(page, "Save and apply").click();
    await expect(shownPage(page).locator(".tw-excluded")).toContainText("For a fresher one");
    await picture(page, "conditions", page.getByRole("main"));
  });

  await test.step("Replace in the project", async () => {
    await write(page, "{Control+Shift+H}");
    await page.getByRole("textbox", { name: "Find" }).fill("ribbon");
    await page.getByLabel("Replace with").fill("streamer");
    await button(page, "Preview").click();
    await expect(page.getByText(/results in \d+ files/).first()).toBeVisible();
    await picture(page, "replace");
  });
});
