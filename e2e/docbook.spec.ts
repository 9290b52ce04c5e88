import { docbook } from "../test/references/documents.ts";
import { expect, test } from "./support/page.ts";
import { shownPage } from "./support/shell.ts";

const problems = (page) =>
  page.evaluate(() => window.tagwright.active.validation.problems.map(({ message }) => message));

/** What the stylesheet and the references add to the elements of this name. */
const generated = (page, name) =>
  shownPage(page)
    .locator(`[data-name=${name}]`)
    .evaluateAll((boxes) =>
      boxes.map((box) => [...box.querySelectorAll("[data-text]")].map((each) => each.dataset.text).join("")),
    );

test("a chapter that an entity pulls in is opened and judged in its book, among many files", async ({
  workbench,
  page,
}) => {
  const chapter =
    '<chapter><title>Flying &name;</title><para id="twice">See <xref linkend="step"/>.</para></chapter>';
  const subset =
    '<!ENTITY name "Skylark"><!ENTITY one SYSTEM "../text/one.xml"><!ENTITY two SYSTEM "../text/two.xml">';
  await workbench.start({
    "text/one.xml": chapter,
    "text/two.xml":
      '<chapter id="twice"><title>B</title><procedure><step><para/></step><step id="step"><para/></step></procedure></chapter>',
    "book/main.xml": `<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "docbookx.dtd" [${subset}]><book lang="de">&one;&two;</book>`,
    ...Object.fromEntries(Array.from({ length: 250 }, (_, number) => [`other/${number}.xml`, "<a/>"])),
  });
  await expect(shownPage(page)).toContainText("Flying Skylark");
  await expect.poll(() => generated(page, "xref")).toEqual(["Schritt 2"]);
  await expect.poll(() => problems(page)).toEqual([expect.stringMatching(/"twice".*two.xml/)]);

  await workbench.caretAfter("See ");
  await page.keyboard.type("now ");
  await workbench.save();
  expect(await workbench.read("text/one.xml")).toBe(chapter.replace("See ", "See now "));
});

test.use({ viewport: { width: 1300, height: 1100 } });
test("lists, callouts, cells and labels read in the editor as they are published", async ({
  workbench,
  page,
}) => {
  const list = (attributes, ...texts) =>
    `<orderedlist ${attributes}>${texts.map((text) => `<listitem><para>${text}</para></listitem>`).join("")}</orderedlist>`;
  const body = [
    "<title>Drachen</title><warning><para>Wind</para></warning>",
    list("", "Eins", "Zwei"),
    list('continuation="continues"', "Drei"),
    '<screen>a <co xml:id="a"/>\nb <co xml:id="b"/></screen><calloutlist><callout arearefs="b"><para>Zu b</para></callout></calloutlist>',
    "<segmentedlist><segtitle>Wind</segtitle><segtitle>Leine</segtitle><seglistitem><seg>3</seg><seg>20 m</seg></seglistitem></segmentedlist>",
    '<table><title>Maße</title><tgroup cols="2"><colspec colsep="0"/><colspec align="right"/><tbody><row><entry>Kiel</entry><entry>9,50</entry></row></tbody></tgroup></table>',
  ];
  await workbench.start({ "a.xml": docbook("article", body.join(""), ' xml:lang="de"') });
  await expect.poll(() => generated(page, "callout")).toEqual(["2"]);
  expect(await generated(page, "warning")).toEqual(["Warnung"]);
  expect(await generated(page, "seg")).toEqual(["Wind: ", "Leine: "]);
  await expect(shownPage(page).locator("[data-name=entry]").last()).toHaveCSS("text-align", "right");
  const continued = shownPage(page).locator("[data-name=listitem]").last();
  await expect(continued).toHaveCSS("counter-set", "list-item 3");

  await workbench.caretAfter("Zwei");
  await page.keyboard.press("Enter");
  await expect(continued).toHaveCSS("counter-set", "list-item 4");
});
