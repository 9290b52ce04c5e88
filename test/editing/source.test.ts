import { describe, expect, test } from "vitest";
import {
  completeSource,
  positionAtOffset,
  documentAfterUndo,
  sourceWithOffsets,
  inheritHistory,
} from "../../src/features/source/index.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { ditaTopic, docbookChapter, edit, expectLaws, open, show } from "../support/editing.ts";

describe("replacing the source", () => {
  const before = `<?xml version="1.0"?>\n${ditaTopic("\n  <p id='a'>one &#160;<b>two</b></p>\n  <p>three</p>\n")}\n`;

  test.each([
    ["a word", "two", "2"],
    ["quotes and references", "id='a'>one &#160;", 'id="a">one &#xA0;'],
    ["structure, even to something invalid", "<p>three</p>", "<zed><![CDATA[<]]><!--c--></zed >"],
    ["line ends", /\n/g, "\r\n"],
    ["the declaration", '"1.0"?>', "'1.0' standalone='no'?><!--top-->"],
    ["the end of the file", /\n$/, "<?end?>\n\n"],
    ["review markup", "three", '<?oxy_insert_start author="A"?>three<?oxy_insert_end?>'],
    ["very much", "<p>three</p>", "<p>three</p>".repeat(400)],
  ])("%s", async (_name, from, to) => {
    const doc = await open(before);
    const after = before.replace(from, to);
    expect(doc.replaceSource(after)).toBeUndefined();
    expect(doc.toXml()).toBe(after);
    await expectLaws(doc, before);
  });

  test("with tracking on, refuses a change above the DOCTYPE, and can reject one after the root", async () => {
    const doc = await open(before);
    doc.review.tracking = true;
    expect(doc.replaceSource(before.replace("?>", "?><!--top-->"))).toMatch(/above the DOCTYPE/);
    expect(doc.replaceSource(`${before}<!--end-->`)).toBeUndefined();
    doc.review.rejectAll();
    expect(doc.toXml()).toBe(before);
  });

  test("what is the same stays the same node, and the caret stays in it", async () => {
    const doc = await open(before.replace("three", "th‸ree"));
    const node = doc.structure.current();
    doc.replaceSource(before.replace("<b>two</b>", "many more words"));
    expect(show(doc)).toContain("th‸ree");
    expect(doc.structure.current()).toBe(node);
  });

  test.each([
    ["</b>", "", /not well-formed.*Line 3/],
    ['"1.0"', '"1.0" encoding="ISO-8859-1"', /another encoding/],
    ['.dtd">', '.dtd" [<!ENTITY a "b">]>', /document type/],
    ["?>\n", '?><?xml-stylesheet href="a.css"?>', /stylesheet/],
  ])("%s → %s is refused", async (from, to, reason) => {
    const doc = await open(before);
    expect(doc.replaceSource(before.replace(from, to))).toMatch(reason);
    expect(doc.undo()).toBe(false);
  });

  test("a document of another type takes over the history, and gives it back", async () => {
    const old = await open(ditaTopic("<p>a‸</p>"));
    old.type("b");
    const next = await parseDocument(docbookChapter("<title>T</title>"));
    inheritHistory(old, next);
    expect(documentAfterUndo(next).toXml()).toBe(docbookChapter("<title>T</title>"));
    next.undo();
    expect(documentAfterUndo(next)).toBe(old);
    expect(show(old)).toBe(ditaTopic("<p>ab‸</p>"));
    old.undo();
    expect(old.toXml()).toBe(ditaTopic("<p>a</p>"));
    while (old.redo());
    expect(documentAfterUndo(old)).toBe(next);
    expect(next.toXml()).toBe(docbookChapter("<title>T</title>"));
  });
});

test("every position comes back from its offset in the source", async () => {
  const { editor } = await open(
    ditaTopic(`\r\n <p>\r\n  a &amp;\r\n  <b>b</b><!--c-->d\r\n </p>${"<p>long</p>".repeat(800)}`),
  );
  const positions = [...Array(24).keys(), 4500, editor.doc.content.size];
  const { source, offsets } = sourceWithOffsets(editor, positions);
  expect(offsets.map((offset) => positionAtOffset(editor, offset))).toEqual(positions);
  expect(offsets).toContain(source.indexOf("d\r\n") + 1);
});

describe("Format and Indent", () => {
  const chapter = (content, end = "\n") => docbookChapter(`${content}${end}`);
  const format = (before, after, args) => edit(chapter(before, ""), [{ run: "format", args }], after);

  test.each([
    [
      "blocks get lines",
      "<title>T</title><!--c--><note><para>a‸</para></note>",
      "\n  <title>T</title>\n  <!--c-->\n  <note>\n    <para>a‸</para>\n  </note>",
    ],
    [
      "the file's own indentation is followed",
      "\n\t<note>\n\n\n<para>a</para> </note>",
      "\n\t<note>\n\n\t\t<para>a</para>\n\t</note>",
    ],
    [
      "mixed content gains and loses no whitespace",
      "<para>a<link/>  b\nc<note><para/></note>d</para>",
      "\n  <para>a<link/>  b\n    c<note>\n      <para/>\n    </note>d</para>",
    ],
    [
      "inline elements stay side by side",
      "<para><code>a</code><code>b</code></para>",
      "\n  <para><code>a</code><code>b</code></para>",
    ],
    [
      "preserved content is left",
      '<screen>a\n b</screen><note xml:space="preserve"><para/></note>',
      '\n  <screen>a\n b</screen>\n  <note xml:space="preserve"><para/></note>',
    ],
  ])("%s", async (_name, before, after) => {
    const doc = await format(before, chapter(after));
    const formatted = doc.editor.doc;
    await doc.run("format");
    expect(doc.editor.doc).toBe(formatted);
  });

  test("it takes an indent, and keeps the line ends", async () => {
    await format(
      "\r\n<note><para/></note>",
      chapter("\r\n    <note>\r\n        <para/>\r\n    </note>", "\r\n"),
      { indent: 4 },
    );
    expect(await (await open("<a/>")).run("format", { indent: "x" })).toMatch(/`indent` is/);
  });

  test("tracked changes can still be rejected", async () => {
    const doc = await open(chapter("<para>a‸b</para>", ""));
    doc.review.tracking = true;
    doc.press("Enter");
    await doc.run("format");
    doc.review.rejectAll();
    expect(doc.toXml()).toBe(chapter("\n  <para>ab</para>"));
  });
});

describe("completion in source", () => {
  const start = ditaTopic("‸").split("‸")[0];
  const complete = async (text) => completeSource(await open(ditaTopic("")), start + text);
  const labels = async (text) => (await complete(text))?.proposals.map(({ label }) => label);

  test("elements follow what comes before", async () => {
    expect(await labels("<p>a & b</p><ul><!--<p>--><li><p/></li><l")).toContain("li");
    expect(await labels("<ul><")).not.toContain("p");
    expect(await labels("<table><title/><")).toEqual(["desc", "tgroup"]);
    expect((await complete("<table><tg")).proposals.at(-1)).toMatchObject({
      label: "tgroup",
      attributes: ["cols"],
    });
  });

  test("attributes, their values, and end tags", async () => {
    expect(await labels('<note id="a" ')).toContain("type");
    expect(await labels('<note id="a" ')).not.toContain("id");
    expect(await complete("<note type='ti")).toMatchObject({ kind: "value", typed: 2 });
    expect(await labels("<note type='ti")).toContain("tip");
    expect(await labels("<p><b>a</b></")).toEqual(["p"]);
  });

  test.each(["<p>text", "<!-- <", "<p><![CDATA[<", "<p a=b><"])("nothing after %s", async (text) => {
    expect(await labels(text)).toBeUndefined();
  });
});
