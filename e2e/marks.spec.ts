import { ditaTopic } from "../test/support/documents.ts";
import { setTagMode } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { shownPage } from "./support/shell.ts";
import { chapter, write } from "./support/writing.ts";

test("a footnote is a small mark until the caret is in it", async ({ workbench, page }) => {
  const notes =
    "<footnote><para>By the 1903 survey</para></footnote> fly<footnote><para>Mostly</para></footnote>";
  await workbench.start({ "a.xml": chapter(`<title>Wind</title><para>Kites${notes}.</para>`) });
  const [first, second] = [0, 1].map((index) => shownPage(page).locator("[data-name=footnote]").nth(index));
  const survey = first.getByText("survey");
  await expect(survey).toBeHidden();
  await expect(second.locator("[data-text='2']")).toBeVisible();
  await expect(first).toHaveAttribute("title", "By the 1903 survey");
  expect((await first.boundingBox()).width).toBeLessThan(24);

  await first.click();
  await expect(survey).toBeVisible();
  await write(page, " of Ohio");
  expect(await workbench.xml()).toContain("survey of Ohio</para>");
  await workbench.caretAfter("Kites");
  await expect(survey).toBeHidden();
  await write(page, "{ArrowRight}");
  await expect(survey).toBeVisible();

  await workbench.caretAfter("Wind");
  await setTagMode(page, "full");
  await expect(survey).toBeVisible();
});

for (const [name, xml, path] of [
  [
    "a.dita",
    ditaTopic,
    "<p><menucascade><uicontrol>File</uicontrol><uicontrol>Open</uicontrol></menucascade></p>",
  ],
  [
    "a.xml",
    chapter,
    "<title/><para><menuchoice><guimenu>File</guimenu><guimenuitem>Open</guimenuitem></menuchoice></para>",
  ],
]) {
  test(`a menu path has one tag mark at each end in ${name}`, async ({ workbench, page }) => {
    await workbench.start({ [name]: xml(path) });
    const menu = shownPage(page).locator("[data-name=menucascade], [data-name=menuchoice]");
    await expect(menu.locator(".tw-marker")).toHaveCount(2);
    await setTagMode(page, "inline");
    await expect(menu.locator(".tw-tag")).toHaveCount(6);
  });
}
