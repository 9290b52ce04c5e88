import { chmodSync, readFileSync } from "node:fs";
import { ditaTopic } from "../test/support/documents.ts";
import { expect, test } from "./support/page.ts";
import { button, command, tab, treeItem } from "./support/shell.ts";

test("a map goes to a translator and comes back, and the status follows an edit", async ({
  page,
  workbench,
}) => {
  const map =
    '<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd"><map><topicref href="a.dita"/></map>';
  await workbench.start({
    "a.dita": ditaTopic("<p>Row the boat. Tie <b>it</b> up.</p><note>Mind.</note>"),
    "m.ditamap": map,
  });
  await command(page, "Translate…");
  const dialog = page.getByRole("dialog", { name: "Translate m.ditamap" });
  await dialog.getByLabel("Language").fill("ar");
  await expect(dialog.getByText("0 translated, 0 out of date, 4 untranslated")).toBeVisible();
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  const xliff = readFileSync(await download.path(), "utf8").replace(
    /<source>(.*)<\/source>/g,
    "$&<target>قارب</target>",
  );
  await dialog
    .getByLabel("XLIFF file")
    .setInputFiles({ name: "back.xlf", mimeType: "text/xml", buffer: Buffer.from(xliff) });
  await expect(dialog.getByText("Imported 3 sentences. Wrote 2 files in translations/ar.")).toBeVisible();
  await expect(dialog.getByRole("list", { name: "Problems" })).toContainText("code 1 (b) is missing");
  expect(await workbench.read("translations/ar/a.dita")).toContain(
    'xml:lang="ar" dir="rtl"><title>قارب</title><body><p>قارب Tie',
  );
  await button(page, "Close").click();

  await workbench.caretAfter("Row the boat");
  await page.keyboard.type(" home");
  await command(page, "Translate…");
  await button(page, "Save all").click();
  await expect(dialog.getByText("2 translated, 1 out of date, 1 untranslated")).toBeVisible();

  // One file that cannot be written stops them all.
  await dialog.getByLabel("Folder").fill("elsewhere");
  chmodSync(workbench.pathOf("translations/ar.json"), 0o444);
  await button(page, "Update the folder").click();
  await expect(dialog.getByRole("alert")).toContainText("read-only");
  await expect(workbench.read("elsewhere/a.dita")).rejects.toThrow("ENOENT");

  await dialog.getByText("a.dita").click();
  await dialog.getByRole("button", { name: /Row the boat home.*Was: Row the boat\./ }).click();
  await expect(dialog).toBeHidden();
});

test("generated words follow a language that is set later, and the project's own once they are saved", async ({
  page,
  workbench,
}) => {
  await workbench.start({
    "a.dita": ditaTopic("<note>Mind.</note><codeblock>ls -l</codeblock>"),
    "tagwright.json": "{}",
  });
  const generated = (words) =>
    expect.poll(() => page.locator(".tw-content:visible").innerHTML()).toContain(words);
  await generated("Note");
  await page.evaluate(() => {
    const { controller } = window.tagwright.active;
    controller.setAttribute("xml:lang", "ar", controller.findNodesByXPath("/*")[0]);
  });
  await generated("ملاحظة");
  await expect(page.locator(".tw-content").getByText("Mind.")).toHaveCSS("direction", "rtl");
  await expect(page.locator(".tw-content").getByText("ls -l")).toHaveCSS("direction", "ltr");

  await treeItem(page, "tagwright.json").click();
  await page.locator(".cm-content").fill('{ "words": { "ar": { "Note": "للعلم" } } }');
  await workbench.save();
  await tab(page, "a.dita").click();
  await generated("للعلم");
});
