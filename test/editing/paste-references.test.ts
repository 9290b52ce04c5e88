import { describe, expect, test } from "vitest";
import { ditaTopic, open } from "../support/editing.ts";
import { copyFrom, DOCUMENTS, pasteInto } from "../support/pasting.ts";

/** From `sub/a.xml` to `b.xml`. */
const moved = async (kind, body, to = kind) => (await pasteInto(to, await copyFrom(kind, body))).xml;

describe("in a file in another folder, references lead to the same things", () => {
  test.each([
    [
      "dita",
      '<p><xref href="c.dita#c/x"/><image href="../img/a%20b.png"/></p>',
      '<p><xref href="sub/c.dita#c/x"/><image href="img/a%20b.png"/></p>',
    ],
    [
      "dita",
      '<p conref="c.dita#c/x" conrefend="c.dita#c/y"/>',
      '<p conref="sub/c.dita#c/x" conrefend="sub/c.dita#c/y"/>',
    ],
    [
      "dita",
      '<p><xref href="#t/x"/><xref href="#./y"/><xref href="#t"/></p>',
      '<p><xref href="sub/a.xml#t/x"/><xref href="sub/a.xml#t/y"/><xref href="sub/a.xml#t"/></p>',
    ],
    [
      "dita",
      '<p><xref href="https://example.org/a"/><xref href="mailto:a@example.org"/><xref keyref="k"/></p>',
    ],
    [
      "docbook",
      '<para><mediaobject><imageobject><imagedata fileref="a.png"/></imageobject></mediaobject></para>',
      '<para><mediaobject><imageobject><imagedata fileref="sub/a.png"/></imageobject></mediaobject></para>',
    ],
    [
      "docbook",
      '<para><xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="c.xml"/></para>',
      '<para><xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="sub/c.xml"/></para>',
    ],
    [
      "docbook",
      '<para xml:base="x/"><inlinemediaobject><imageobject><imagedata fileref="a.png"/></imageobject></inlinemediaobject></para>',
      '<para xml:base="sub/x/"><inlinemediaobject><imageobject><imagedata fileref="a.png"/></imageobject></inlinemediaobject></para>',
    ],
    [
      "docbook4",
      '<para><ulink url="a.pdf">a</ulink><xref linkend="x"/></para>',
      '<para><ulink url="sub/a.pdf">a</ulink><xref linkend="x"/></para>',
    ],
    [
      "tei",
      '<p><ref target="#x">a</ref><graphic url="a.png"/></p>',
      '<p><ref target="sub/a.xml#x">a</ref><graphic url="sub/a.png"/></p>',
    ],
    [
      "xhtml",
      '<p><a href="c.html?q=1#x">a</a><img src="/a.png"/></p>',
      '<p><a href="sub/c.html?q=1#x">a</a><img src="/a.png"/></p>',
    ],
  ])("%s: %s", async (kind, body, right = body) => expect(await moved(kind, body)).toBe(right));

  test("also in another vocabulary", async () => {
    expect(await moved("dita", '<p><xref href="#./x">a</xref><image href="a.png"/></p>', "xhtml")).toBe(
      '<p><a href="sub/a.xml#t/x">a</a><img src="sub/a.png" alt=""/></p>',
    );
  });

  test("also from the cells of a table", async () => {
    const row = '<row><entry>⟦<image href="a.png"/></entry><entry>b⟧</entry></row>';
    expect(await moved("dita", `<table><tgroup cols="2"><tbody>${row}</tbody></tgroup></table>`)).toContain(
      'href="sub/a.png"',
    );
  });

  test("also beside an entity that only the source declares", async () => {
    const source = ditaTopic('<p>⟦&prod; <image href="a.png"/>.⟧</p>').replace(
      '.dtd">',
      '.dtd" [<!ENTITY prod "Kite">]>',
    );
    const copy = (await open(source, { url: "file:///p/sub/a.xml" })).copy();
    expect((await pasteInto("dita", copy)).xml).toBe('<p>Kite <image href="sub/a.png"/>.</p>');
  });
});

describe("a copy's inner links lead to the copy", () => {
  test("in another topic", async () => {
    const copy = await copyFrom("dita", '<p id="x">a</p><p><xref href="#t/x"/></p>');
    const doc = await open(ditaTopic("<p>‸</p>").replace('id="t"', 'id="other"'), {
      url: "file:///p/b.dita",
    });
    await doc.paste(copy);
    expect(doc.toXml()).toContain('<body><p id="x">a</p><p><xref href="#other/x"/></p></body>');
  });

  test.each([
    [
      "dita",
      '<p id="x">a</p><p id="y"><xref href="#t/x"/></p>',
      '<p id="x-1">a</p><p><xref href="#t/x-1"/></p>',
    ],
    [
      "docbook",
      '<para xml:id="x">a</para><para><xref linkend="x"/><xref linkend="z"/></para>',
      '<para xml:id="x-1">a</para><para><xref linkend="x-1"/><xref linkend="z"/></para>',
    ],
    [
      "tei",
      '<p><ref target="#x #z">a</ref></p><p xml:id="x">b</p>',
      '<p><ref target="#x-1 #z">a</ref></p><p xml:id="x-1">b</p>',
    ],
  ])("beside the original, in %s", async (kind, body, copy) => {
    const doc = await open(DOCUMENTS[kind](`⟦${body}⟧`));
    const clipboard = doc.copy();
    doc.select(doc.selection.head);
    await doc.paste(clipboard);
    expect(doc.toXml()).toBe(DOCUMENTS[kind](body + copy));
  });
});
