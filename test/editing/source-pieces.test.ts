import { expect, test, vi } from "vitest";
import { BOOKS } from "../../e2e/support/books.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { SourcePieces } from "../../src/model/index.ts";
import { clipsFrom, performStep, randomStep, seededRandom } from "../support/random-edits.ts";

const piecesOf = (cutter, { editor }) => [...cutter.ofDocument(editor.doc, editor.context.codec)];

const SOURCE = `<?xml version="1.0" encoding="ISO-8859-1"?>\r
<!--top--><!DOCTYPE article [<!ENTITY app "Kite">]>\r
<article xmlns="http://docbook.org/ns/docbook" version="5.2">\r
  <title>&app; &#x20AC;</title>\r
  <para>One <?oxy_insert_start author="A"?>new <emphasis>two\r
    three</emphasis><?oxy_insert_end?> ]]&gt; four<?oxy_delete author="A" content="old"?></para>\r
  <para/>\r
  <itemizedlist><listitem><para>five six seven</para></listitem><listitem><para>eight</para></listitem></itemizedlist >\r
  <programlisting><![CDATA[a < b, and a good deal more of the same]]></programlisting>\r
</article>\r
<?oxy_options track_changes="on"?><!--end-->`;

test.each([1, 2, 3, 4, 5, 6])(
  "the pieces make the document's text after each edit, seed %i",
  async (seed) => {
    const random = seededRandom(seed);
    const doc = await parseDocument(SOURCE, { author: "B" });
    doc.review.tracking = seed % 2 === 0;
    const clips = await clipsFrom(SOURCE, random);
    const cutter = new SourcePieces(4 * seed);
    for (let step = 0; step < 60; step++) {
      expect(piecesOf(cutter, doc).join("")).toBe(doc.toXml());
      await performStep(doc, randomStep(doc, random, clips), clips);
    }
  },
);

test.each(Object.keys(BOOKS))("an edit of a %s book renews little of its text", async (shape) => {
  const doc = await parseDocument(BOOKS[shape](200_000));
  const cutter = new SourcePieces(1000);
  const before = new Set(piecesOf(cutter, doc));
  doc.select(doc.controller.getContentCharSequence().indexOf("P300 "));
  doc.type("new");
  doc.press("Enter");
  const after = piecesOf(cutter, doc);
  expect(after.join("")).toBe(doc.toXml());
  expect(after.filter((piece) => !before.has(piece)).join("").length).toBeLessThan(6000);
});

test("an edit of a long code block writes little of it again", async () => {
  const doc = await parseDocument(BOOKS.code(1_000_000));
  const cutter = new SourcePieces();
  piecesOf(cutter, doc);
  const cut = vi.spyOn(cutter, "ofText");
  doc.select(doc.controller.getContentCharSequence().indexOf("P9000 "));
  doc.type("new");
  expect(piecesOf(cutter, doc).join("")).toBe(doc.toXml());
  const written = cut.mock.calls.map(([text]) => text).join("");
  expect(written).toContain("newP9000");
  expect(written.length).toBeLessThan(100_000);
});
