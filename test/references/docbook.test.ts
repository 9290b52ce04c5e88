import { expect, it } from "vitest";
import { textOf } from "../../src/assembly/index.ts";
import { docbook, project, url } from "./support.ts";

const parts = {
  "sub/c.xml": docbook(
    "chapter",
    '<title>C</title><para xml:id="p">One</para><para>Two</para>',
    ' xml:id="c"',
  ),
  "a.txt": "a\n<b>\nc\n",
  "latin.txt": Uint8Array.of(0xe9),
  "bad.xml": "<a>",
  "control.txt": "a\fb",
  "german.xml": docbook("chapter", '<para xml:id="p">Eins</para>', ' xml:lang="de"'),
};

it.each([
  ['href="sub/c.xml" xpointer="p"/>', '<para xml:id="p">One</para>'],
  ['xml:base="sub/" href="c.xml" xpointer="element(c/3)"/>', "<para>Two</para>"],
  ['href="sub/c.xml" xpointer="element(/1/9) element(/1/1)"/>', "<title>C</title>"],
  [
    `href="sub/c.xml" xpointer="xmlns(d=http://docbook.org/ns/docbook)xpointer(id('c')/d:para/text())"/>`,
    "OneTwo",
  ],
  ['href="a.txt" parse="text"/>', "a\n&lt;b&gt;\nc\n"],
  ['href="a.txt" parse="text" fragid="line=2,"/>', "c\n"],
  ['href="a.txt" parse="text" fragid="search=/a/;after,/c/;before"/>', "&lt;b&gt;\n"],
  ['href="german.xml" xpointer="p"/>', '<para xml:id="p" xml:lang="de">Eins</para>'],
  ['href="control.txt" parse="text" fragid="char=1,2"/>', "b"],
  ['href="a.txt" parse="image/png"><xi:fallback>Other</xi:fallback></xi:include>', "Other"],
  ['href="latin.txt" parse="text" encoding="iso-8859-1"/>', "é"],
  [
    'href="no.xml"><xi:fallback>Or <xi:include href="a.txt" parse="text" xpointer="char=,1"/></xi:fallback></xi:include>',
    "Or a",
  ],
  [
    'href="sub/c.xml" xpointer="p"><xi:fallback><xi:include href="no.xml"/></xi:fallback></xi:include>',
    '<para xml:id="p">One</para>',
  ],
])("includes %s", async (include, expected) => {
  const { expanded, problems } = project({ ...parts, "b.xml": docbook("book", `<xi:include ${include}`) });
  expect((await expanded("b.xml")).replaceAll("&gt;", ">")).toBe(
    `<book>${expected}</book>`.replaceAll("&gt;", ">"),
  );
  expect(await problems("b.xml")).toEqual([]);
});

it.each([
  ['href="no.xml"/>', /"no.xml" was not found/],
  ['href="sub/c.xml" xpointer="q"/>', /"q" selects nothing in "sub\/c.xml"/],
  ['href="sub/c.xml#p"/>', /xpointer attribute/],
  ['href="a.txt" parse="html"/>', /parse is "html"/],
  ['href="b.xml"/>', /cycle/],
  ['href="bad.xml"><xi:fallback/></xi:include>', /bad.xml:1:1/],
])("reports %s", async (include, message) => {
  const { problems } = project({ ...parts, "b.xml": docbook("book", `<xi:include ${include}`) });
  expect(await problems("b.xml")).toEqual([expect.stringMatching(message)]);
});

it("links across includes, in an open chapter too", async () => {
  const { problems, open, edit } = project({
    ...parts,
    "b.xml": docbook("book", '<xi:include href="sub/c.xml"/><xi:include href="d.xml"/>'),
    "d.xml": docbook(
      "chapter",
      `<para><xref linkend="c"/><link l:href="#p"/><link l:href="#q"/><link l:href="https://example.org"/><co linkends="p r"/>
      <imagedata fileref="no.png"/><xi:include href="no.xml"><xi:fallback>None</xi:fallback></xi:include></para>`,
    ),
  });
  expect(await problems("b.xml")).toEqual([
    'd.xml: There is no id "q" in this publication.',
    'd.xml: There is no id "r" in this publication.',
    'd.xml: The file "no.png" was not found.',
  ]);
  const [book, doc] = [await open("b.xml"), await edit("d.xml")];
  const resolve = (path) => book.resolve(doc.controller.findNodesByXPath(path)[0].cursor);
  expect(await resolve("//xref")).toMatchObject({ text: "C", link: { url: url("sub/c.xml") }, problems: [] });
  expect(textOf((await resolve("//xi:include")).content)).toBe("None");
});

it("places a fault in the entity's own file, and sees that file change", async () => {
  const { open, references, files, problems } = project({
    "b.xml": `<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "docbookx.dtd" [
      <!ENTITY one SYSTEM "one.xml"><!ENTITY two SYSTEM "two.xml">]><book id="b">&one;</book>`,
    "one.xml": '<chapter id="one"><xref linkend="two"/></chapter>&two;',
    "two.xml":
      '<?xml version="1.0" encoding="UTF-8"?>\n<chapter id="two">\n <xref linkend="b"/><xref linkend="three"/></chapter>',
  });
  expect(await (await open("b.xml")).check()).toMatchObject([
    { url: url("two.xml"), line: 3, column: 21, source: "reference" },
  ]);
  files["two.xml"] = files["two.xml"].replace("three", "one");
  references.changed(url("two.xml"));
  expect(await problems("b.xml")).toEqual([]);
});
