import { ditaTopic, docbookChapter } from "../test/support/documents.ts";
import { expect, test } from "./support/page.ts";

const chapter = (content) => docbookChapter(`<title>T</title>${content}`);

/** Copies from the start of one text to the end of another, with the keys. */
async function copy(page, first, last) {
  await page.evaluate(
    ([first, last]) => {
      const doc = window.tagwright.active;
      const content = doc.controller.getContentCharSequence();
      doc.select(content.indexOf(first), content.indexOf(last) + last.length);
    },
    [first, last],
  );
  await page.keyboard.press("ControlOrMeta+C");
}

const FILES = {
  "sub/a.dita": ditaTopic(
    '<p>Fly &prod;&mdash;<uicontrol product="pro" outputclass="x">Up</uicontrol> <ph conref="c.dita#t/n"/> <xref href="c.dita">here</xref>.</p>',
  ).replace('.dtd">', '.dtd" [<!ENTITY prod "Kite"><!ENTITY mdash "&#x2014;">]>'),
  "sub/c.dita": ditaTopic('<p><ph id="n">high</ph></p>'),
  "b.dita": ditaTopic("<p>Now: </p>"),
  "b.xml": chapter("<para>Now: </para>"),
};

for (const where of ["the same page", "another page"]) {
  test(`a copy keeps its entities' text, its targets and its meaning in ${where}`, async ({
    page,
    workbench,
  }) => {
    await workbench.start(FILES);
    await expect(page.getByText("high")).toBeVisible();
    await copy(page, "Fly", ".");
    if (where === "another page") {
      await page.reload();
      await page.waitForFunction(() => window.tagwright?.active);
    }
    const paste = async (path) => {
      await workbench.open(path);
      await workbench.caretAfter("Now:");
      await page.keyboard.type(" ");
      await page.keyboard.press("ControlOrMeta+V");
    };

    await paste("b.dita");
    await expect
      .poll(() => workbench.xml())
      .toContain(
        'Fly Kite—<uicontrol product="pro" outputclass="x">Up</uicontrol> <ph conref="sub/c.dita#t/n"/> <xref href="sub/c.dita">here</xref>.',
      );

    await paste("b.xml");
    await expect
      .poll(() => workbench.xml())
      .toMatch(
        /Fly Kite—<phrase condition="pro"><guilabel>Up<\/guilabel><\/phrase> high <link [^>]*xlink:href="sub\/c.dita">here<\/link>\./,
      );
    await expect(page.getByRole("status").filter({ hasText: "could not be carried over" })).toContainText(
      "outputclass",
    );
  });
}

test("lines with tabs make a table, unless they are pasted as plain text", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": ditaTopic("<p>Now:</p>") });
  await page.evaluate(() => {
    const write = (event) => {
      event.clipboardData.setData("text/plain", "one\ttwo\nthree\tfour");
      event.preventDefault();
      event.stopPropagation();
    };
    addEventListener("copy", write, { capture: true, once: true });
  });
  await copy(page, "Now", ":");
  const xml = () => page.evaluate(() => window.tagwright.active.toXml());
  await workbench.caretAfter("Now:");
  await page.keyboard.press("ControlOrMeta+Shift+V");
  await expect.poll(xml).toMatch(/<p>Now:one\stwo<\/p><p>three\sfour<\/p>/);
  await page.keyboard.press("ControlOrMeta+V");
  await expect.poll(xml).toContain("<entry>one</entry><entry>two</entry>");
});
