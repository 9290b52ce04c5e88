/** Pasted content keeps its id, its type and its conditions, and leaves the blocks around it alone. */
import { describe, test } from "vitest";
import { ditaTopic, edit, editIn, open } from "../support/editing.ts";

const inTopic = editIn(ditaTopic);

async function copyOf(body) {
  return (await open(ditaTopic(body))).copy();
}

describe("pasted blocks", () => {
  const cutThrough = '<p id="s">a⟦b</p><p id="u">c⟧d</p>';

  test("join only the line that they are pasted into, which keeps its tags", async () => {
    const paste = await copyOf(cutThrough);
    await inTopic('<p>1‸</p><p id="n">2</p>', [{ paste }], '<p>1b</p><p id="u">c‸</p><p id="n">2</p>');
    await inTopic(
      '<p id="m">1</p><p id="n">‸2</p>',
      [{ paste }],
      '<p id="m">1</p><p id="s">b</p><p id="n">c‸2</p>',
    );
    await inTopic(
      '<p id="n" product="x">1‸2</p>',
      [{ paste }],
      '<p id="n" product="x">1b</p><p product="x">c‸2</p>',
    );
  });

  test("stay blocks if they were copied whole", async () =>
    inTopic(
      "<p>1‸</p>",
      [{ paste: await copyOf('<p id="s">⟦a</p><p>b⟧</p>') }],
      '<p>1</p><p id="s">a</p><p>b‸</p>',
    ));

  test("never become another kind of note", async () =>
    inTopic(
      '<note type="tip">1‸2</note>',
      [{ paste: await copyOf('<p>x⟦x</p><note type="danger">a⟧b</note>') }],
      '<note type="tip">1</note><p>x</p><note type="danger">a‸</note><note type="tip">2</note>',
    ));

  test("never take the place of an empty title", () =>
    inTopic(
      "<section><title>‸</title></section>",
      [{ paste: { xml: "<ul><li>x</li></ul>" } }],
      "<section><title></title><ul><li>x‸</li></ul></section>",
    ));

  test("stay apart in a line that takes no blocks", () =>
    inTopic(
      "<p>a‸</p>",
      [{ paste: { xml: "<navtitle>x</navtitle><searchtitle><b>y</b></searchtitle>" } }],
      "<p>ax <b>y</b></p>",
    ));

  test("of plain text go above a block at whose start they are pasted", () =>
    inTopic('<p id="n">‸x</p>', [{ paste: { text: "1\n2\n3" } }], '<p>1</p><p>2</p><p id="n">3‸x</p>'));
});

describe("all of an element's text, cut and pasted, takes along", () => {
  const movedTo = (path) => async (doc) => {
    const copied = doc.copy();
    doc.deleteSelection();
    doc.select(doc.controller.findNodesByXPath(path)[0].getEndOffset());
    return doc.paste(copied);
  };

  test.each([
    ['<p>a <xref href="c.dita">⟦b⟧</xref></p><p>z </p>', '<p>a </p><p>z <xref href="c.dita">b</xref></p>'],
    ['<note type="danger"><p>⟦b⟧</p></note><p>a</p><p></p>', '<p>a</p><note type="danger"><p>b</p></note>'],
    ['<p id="i">⟦b⟧</p><p>a</p><p></p>', '<p>a</p><p id="i">b</p>'],
    ["<p>⟦b⟧</p><p>z </p>", "<p></p><p>z b</p>"],
  ])("what its tags say: %s", (before, after) => inTopic(before, [movedTo("//body/p[last()]")], after));
});

test("pasted lines end as the file's do", () =>
  edit(
    "<r>\r\n<a xml:space='preserve'>‸</a>\r\n</r>\r\n",
    [{ paste: { xml: "<b>1\n2</b>" } }],
    "<r>\r\n<a xml:space='preserve'><b>1\r\n2</b></a>\r\n</r>\r\n",
  ));
