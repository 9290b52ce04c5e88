import { expect, test } from "./support/page.ts";
import { body, chapter, task, write } from "./support/writing.ts";

test("the keyboard alone writes a valid DITA task", async ({ workbench, page }) => {
  await workbench.start({ "kite.dita": task("<title/>") });
  await write(page, "Fly a kite{Enter}");
  await write(page, "{Control+Space}steps{Enter}Find a field{Enter}Check the weather");
  await write(page, "{Control+Space}info{Enter}{Control+Space}ul{Enter}Wind{Enter}{Tab}Steady{Enter}Light");
  await write(page, "{Control+Space}result{Enter}{Control+Space}note{Enter}Mind the trees");

  expect(body(await workbench.save())).toBe(
    "<title>Fly a kite</title><taskbody><steps><step><cmd>Find a field</cmd></step>" +
      "<step><cmd>Check the weather</cmd><info><ul><li>Wind<ul><li>Steady</li><li>Light</li></ul></li></ul></info></step>" +
      "</steps><result><note>Mind the trees</note></result></taskbody>",
  );
  expect(await page.evaluate(() => window.tagwright.active.validate())).toEqual([]);
});

test("the keyboard alone writes a valid DocBook chapter", async ({ workbench, page }) => {
  await workbench.start({ "kites.xml": chapter("<title/>") });
  await write(page, "Kites{Enter}They fly.{Enter}");
  await write(page, "{Control+Space}section{Enter}Weather{Enter}Look for:{Enter}");
  await write(
    page,
    "{Control+Space}itemizedlist{Enter}Wind{Enter}{Tab}Steady{Enter}{Shift+Tab}Sun{Enter}{Enter}",
  );
  await write(page, "{Control+Space}note{Enter}Mind the trees");
  await write(page, "{Control+Space}section{Enter}Places{Enter}A field.");

  expect(body(await workbench.save())).toBe(
    "<title>Kites</title><para>They fly.</para><section><title>Weather</title><para>Look for:</para>" +
      "<itemizedlist><listitem><para>Wind</para><itemizedlist><listitem><para>Steady</para></listitem></itemizedlist></listitem>" +
      "<listitem><para>Sun</para></listitem></itemizedlist><note><para>Mind the trees</para></note>" +
      "<section><title>Places</title><para>A field.</para></section></section>",
  );
  expect(await page.evaluate(() => window.tagwright.active.validate())).toEqual([]);
});

test("completion splits, surrounds and renames, and Enter can always open it", async ({
  workbench,
  page,
}) => {
  await workbench.start({ "kites.xml": chapter("<title>Kites</title><para>one two</para>") });
  const proposals = page.getByRole("listbox", { name: "Proposals" }).getByRole("option");
  const content = async () => body(await workbench.xml()).replace("<title>Kites</title>", "");

  await workbench.caretAfter("two");
  await write(page, "{Control+Shift+ArrowLeft}{Control+Space}emph");
  await expect(proposals.first()).toContainText(/^emphasis\w+/);
  await write(page, "{Enter}");
  expect(await content()).toBe("<para>one <emphasis>two</emphasis></para>");

  await workbench.caretAfter("tw");
  await write(page, "{F2}chapter");
  await expect(page.getByRole("dialog", { name: "Rename element" })).toContainText(
    "Nothing named “chapter” fits here.",
  );
  await write(page, "{Control+A}literal{Enter}");
  expect(await content()).toBe("<para>one <literal>two</literal></para>");

  await page.getByRole("button", { name: "Settings" }).click();
  await page.getByRole("menuitemcheckbox", { name: "Enter always opens completion" }).press("Enter");
  await expect(page.getByRole("menu")).toBeHidden();
  await workbench.caretAfter("on");
  await write(page, "{Enter}");
  await expect(proposals.first()).toContainText("Split para");
  await write(page, "{Escape}c{Enter}{Enter}");
  expect(await content()).toBe("<para>onc</para><para>e <literal>two</literal></para>");
});
