import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Follower } from "../../src/assembly/follower.ts";
import { expandedXml } from "../../src/assembly/index.ts";
import { open, problemsOf } from "../support/editing.ts";
import { liveProblems, printed } from "../validation/support.ts";
import { docbook, keyword, map, project, topic, url } from "./support.ts";

const FILES = {
  "m.ditamap": map(
    `${keyword("name", "Kite")}<keydef keys="lib" href="lib/lib.dita"/><keydef keys="logo" href="a.png" format="png"/><topicref href="t.dita"/>`,
  ),
  "a.png": "",
  "lib/lib.dita": topic(
    "lib",
    '<note id="n" type="tip">See <xref href="#lib/l"/> <image href="../a.png"/></note><ul id="l"><li id="one">1</li><li id="two">2</li></ul>',
  ),
  "book.xml": docbook("book", '<title>B</title><xi:include href="t.xml"/><xi:include href="c.xml"/>'),
  "shared.xml": docbook("chapter", '<title>S</title><para xml:id="s">P</para>'),
  "c.xml": docbook("chapter", '<title>C</title><para xml:id="p">P</para>', ' xml:id="c"'),
};

const KINDS = {
  topic: { path: "t.dita", rootMap: "m.ditamap", wrap: (body) => topic("t", body) },
  map: { path: "m.ditamap", wrap: map },
  chapter: {
    path: "t.xml",
    rootMap: "book.xml",
    wrap: (body) => docbook("chapter", `<title>T</title>${body}`),
  },
};

async function opened(kind, body) {
  const { path, rootMap, wrap } = KINDS[kind];
  const source = wrap(body).replace(/[‸⟦⟧]/g, "");
  const files = project({
    "t.dita": topic("t"),
    "t.xml": KINDS.chapter.wrap("<para/>"),
    ...FILES,
    [path]: source,
  });
  const doc = await open(wrap(body), {
    url: url(path),
    rootMap,
    load: files.load,
    references: files.references,
  });
  return { ...files, doc, source, wrap };
}

const at = (doc, xpath) => doc.controller.findNodesByXPath(xpath)[0].cursor;

// prettier-ignore
const EDITS = [
  ["topic", "<p>a‸</p>", "link.insert", { href: "lib/lib.dita" }, '<p>a<xref href="lib/lib.dita"/></p>'],
  ["topic", "<p>⟦a⟧</p>", "link.insert", { href: "https://example.org/?a&b" }, '<p><xref href="https://example.org/?a&amp;b" format="html" scope="external">a</xref></p>'],
  ["topic", '<p id="p">a‸</p>', "link.insert", { id: "p", text: "<b>" }, '<p id="p">a<xref href="#t/p">&lt;b&gt;</xref></p>'],
  ["topic", "<p>a‸</p>", "key.insert", { key: "name" }, '<p>a<keyword keyref="name"/></p>'],
  ["topic", "<p>a‸</p>", "key.insert", { key: "logo" }, '<p>a<image keyref="logo"/></p>'],
  ["topic", "<p>‸</p>", "reuse.insert", { href: "lib/lib.dita#lib/n" }, '<note conref="lib/lib.dita#lib/n"/>'],
  ["topic", "<p>‸</p>", "reuse.insert", { key: "lib/l" }, '<ul conkeyref="lib/l"><li/></ul>'],
  ["topic", "<ol><li>a‸</li></ol>", "reuse.insert", { href: "lib/lib.dita#one", end: "two" }, '<ol><li>a</li><li conref="lib/lib.dita#lib/one" conrefend="lib/lib.dita#lib/two"/></ol>'],
  ["topic", '‸<note conkeyref="lib/n" audience="a"/>', "reuse.replace", {}, '<note type="tip" audience="a">See <xref href="lib/lib.dita#lib/l"/> <image href="a.png"/></note>'],
  ["topic", '<p><ph keyref="name"/>‸</p>', "reuse.replace", {}, "<p><ph>Kite</ph></p>"],
  ["topic", '<p id="ete-a">x</p>⟦<p>Été, a</p><p>1</p>⟧', "id.generate", {}, '<p id="ete-a">x</p><p id="ete-a-1">Été, a</p><p id="p-1">1</p>'],
  ["topic", '<p audience="a">‸x</p>', "profiling.set", { values: { audience: [], platform: ["mac", "linux"] } }, '<p platform="mac linux">x</p>'],
  ["map", '⟦<topicref href="t.dita"/>⟧', "map.insert", { href: "lib/lib.dita", where: "inside" }, '<topicref href="t.dita"><topicref href="lib/lib.dita"/></topicref>'],
  ["map", '⟦<topicref href="t.dita"/>⟧', "map.insert", { title: "H", where: "before" }, '<topichead><topicmeta><navtitle>H</navtitle></topicmeta></topichead><topicref href="t.dita"/>'],
  ["map", "‸<title>M</title>", "map.defineKey", { name: "k", text: "K" }, `<title>M</title>${keyword("k", "K")}`],
  ["map", '⟦<topicref href="t.dita" toc="no"/>⟧', "map.setProperties", { values: { toc: "", keys: "t" } }, '<topicref href="t.dita" keys="t"/>'],
  ["chapter", "<para>a‸</para>", "link.insert", { id: "c" }, '<para>a<xref linkend="c"/></para>'],
  ["chapter", "<para>⟦a⟧</para>", "link.insert", { href: "c.xml#p" }, '<para><link linkend="p">a</link></para>'],
  ["chapter", "<para>‸</para>", "reuse.insert", { href: "shared.xml#s" }, '<xi:include href="shared.xml" xpointer="s"/>'],
  ["chapter", '‸<xi:include href="shared.xml" xpointer="s"/>', "reuse.replace", {}, '<para xml:id="s">P</para>'],
  ["chapter", "<para>C‸</para>", "id.generate", {}, '<para xml:id="c-1">C</para>'],
];

describe("actions", () => {
  it.each(EDITS)("in a %s, %s: %s %j", async (kind, before, id, args, after) => {
    const { doc, source, wrap } = await opened(kind, before);
    expect(await doc.run(id, args)).toBeUndefined();
    expect(doc.toXml()).toBe(wrap(after));
    expect(await doc.validate()).toEqual([]);
    doc.undo();
    expect(doc.toXml()).toBe(source);

    const tracked = (await opened(kind, before)).doc;
    tracked.review.tracking = true;
    expect(await tracked.run(id, args)).toBeUndefined();
    expect(tracked.review.list()).not.toEqual([]);
    tracked.review.rejectAll();
    expect(tracked.toXml()).toBe(source);
  });

  it.each([
    ["link.insert", { href: "gone.dita" }, /"gone.dita" was not found/],
    ["link.insert", { href: "lib/lib.dita#lib/gone" }, /no id “lib\/gone”/],
    ["key.insert", { key: "gone" }, /“gone” is not defined/],
    ["reuse.insert", { href: "a.png" }, /Only an element/],
    ["reuse.insert", { href: "lib/lib.dita#two", end: "one" }, /not a later sibling/],
    ["reuse.replace", {}, /no reference here/],
    ["map.insert", { href: "t.dita" }, /not a map/],
    ["link.insert", undefined, /Give the target/],
  ])("refuses %s %j", async (id, args, reason) => {
    const { doc } = await opened("topic", "<p>a‸</p>");
    expect(await doc.run(id, args)).toMatch(reason);
    expect(doc.undo()).toBe(false);
  });

  it.each([
    [
      "topic",
      '<ul><li>‸a <image href="a.png"/></li></ul>',
      "new/c.dita",
      '<ul><li conref="new/c.dita#li-1-source/li-1"/></ul>',
      'href="../a.png"',
    ],
    [
      "chapter",
      '<para>‸a <inlinemediaobject><imageobject><imagedata fileref="a.png"/></imageobject></inlinemediaobject></para>',
      "new/c.xml",
      '<xi:include href="new/c.xml"/>',
      'fileref="../a.png"',
    ],
  ])("moves an element of a %s into a valid file of its own", async (kind, before, href, after, moved) => {
    const { doc, files, wrap, edit } = await opened(kind, before);
    const save = (_url, bytes) => (files[href] = new TextDecoder().decode(bytes));
    expect(await doc.run("reuse.extract", { href, save })).toBeUndefined();
    expect(doc.toXml()).toBe(wrap(after));
    expect(files[href]).toContain(moved);
    expect([...(await doc.validate()), ...(await (await edit(href)).validate())]).toEqual([]);
  });

  it("makes no component of content that is under review", async () => {
    const { doc } = await opened("topic", "<p>a‸</p>");
    doc.review.tracking = true;
    doc.type("b");
    const save = vi.fn();
    expect(await doc.run("reuse.extract", { href: "c.dita", save })).toMatch(/tracked changes/);
    expect(save).not.toHaveBeenCalled();
  });

  it("replaces an external entity by its content", async () => {
    const { load } = project({ "e.xml": "<b>x</b> y" });
    const doctype = '<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]>';
    const doc = await open(`${doctype}<a>z‸&e;</a>`, { url: url("a.xml"), load });
    expect(await doc.run("reuse.replace")).toBeUndefined();
    expect(doc.toXml()).toBe(`${doctype}<a>z<b>x</b> y</a>`);
  });

  it("adds a relationship table, whose rows are those of any table", async () => {
    const { doc } = await opened("map", "‸<title>M</title>");
    expect(await doc.run("map.insertRelationshipTable")).toBeUndefined();
    expect(await doc.run("link.insert", { href: "t.dita" })).toBeUndefined();
    expect(await doc.run("table.insertRow")).toBeUndefined();
    expect(doc.toXml()).toContain(
      '<relrow><relcell><topicref href="t.dita"/></relcell><relcell/><relcell/></relrow><relrow>',
    );
    expect(problemsOf(doc)).toEqual([]);
  });
});

describe("an open document", () => {
  it("keeps the caret and typing out of reused content", async () => {
    const { doc } = await opened("topic", '<p>a‸<ph conkeyref="lib/one"/></p>');
    doc.press("ArrowRight");
    doc.type("x");
    expect(doc.toXml()).toContain('<ph conkeyref="lib/one"/>x');
    doc.select(at(doc, "//ph").contentStart + 1);
    expect(doc.type("y")).toMatch(/at its source/);
  });

  it("has each problem at its reference, live or on request, and the rest resolves", async () => {
    const body =
      '<p id="a" conref="#t/a"/>\n<p conref="gone.dita#g/g"/>\n<p conref="bad.dita#bad/p"/>\n<p><ph keyref="name"/></p>';
    const { doc, files } = await opened("topic", body);
    files["bad.dita"] = topic("bad", '<p id="p"><ph keyref="nokey"/></p>');
    const problems = await doc.validate();
    expect(printed(problems)).toEqual([
      expect.stringMatching(/^2:\d+ error reference: .* makes a cycle/),
      '3:1 error reference: The file "gone.dita" was not found.',
      '4:1 error reference: In bad.dita, line 2: The key "nokey" is not defined.',
    ]);
    expect((await liveProblems(doc)).map(({ message }) => message)).toEqual(
      problems.map(({ message }) => message),
    );
    expect((await doc.references.resolve(at(doc, "//ph"))).text).toBe("Kite");
  });

  it("lets the book answer for a chapter's ids", async () => {
    const { doc } = await opened("chapter", '<para><xref linkend="c"/><xref linkend="gone"/></para>');
    const expected = ['There is no id "gone" in this publication.'];
    expect((await doc.validate()).map(({ message }) => message)).toEqual(expected);
    expect((await liveProblems(doc)).map(({ message }) => message)).toEqual(expected);
  });

  it("follows edits to what it shows", async () => {
    const { doc } = await opened(
      "topic",
      '<section id="s"><title>A‸</title><p id="p">B</p></section><p conref="#t/p"/><p><xref href="#t/s"/></p>',
    );
    const shown = async () => [
      (await doc.references.resolve(at(doc, "//xref"))).text,
      expandedXml((await doc.references.resolve(at(doc, "//p[@conref]"))).content ?? []),
    ];
    expect(await shown()).toEqual(["A", "<p>B</p>"]);
    doc.type("1");
    expect(await shown()).toEqual(["A1", "<p>B</p>"]);
    doc.select(at(doc, "//p").contentEnd + 1);
    doc.type("2");
    expect(await shown()).toEqual(["A1", "<p>B2</p>"]);
    doc.structure.setAttribute(doc.structure.current(), "id", "q");
    expect(await shown()).toEqual(["A1", ""]);
  });

  it("resolves none of 300 cross-references again on typing in one of 5,000 paragraphs", async () => {
    const paragraph = (n) =>
      `<para xml:id="p${n}">Text${n === 250 ? "‸" : ""} ${n < 300 ? `<xref linkend="s${n % 50}"/>` : ""}</para>`;
    const section = (n) =>
      `<section xml:id="s${n}"><title>S${n}</title>${Array.from({ length: 100 }, (_, each) => paragraph(n * 100 + each)).join("")}</section>`;
    const { doc } = await opened("chapter", Array.from({ length: 50 }, (_, n) => section(n)).join(""));
    const follow = vi.spyOn(Follower.prototype, "follow");
    onTestFinished(() => follow.mockRestore());
    expect(await liveProblems(doc)).toEqual([]);
    expect(follow).toHaveBeenCalledTimes(300);

    for (const key of ["x", "Space", "Backspace"]) expect(doc.press(key)).toBeUndefined();
    expect(await liveProblems(doc)).toEqual([]);
    expect((await doc.references.resolve(at(doc, "(//*:xref)[251]"))).text).toBe("S0");
    expect(follow).toHaveBeenCalledTimes(300);
  });
});
