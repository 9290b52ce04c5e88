/** Reuse and links, as DITA 1.3 has them. */
import { describe, expect, it } from "vitest";
import { expandedXml, textOf } from "../../src/assembly/index.ts";
import { project } from "../references/support.ts";
import { assembled, attributes, excluding, keyword, map, plain, refs, topic, typed } from "./support.ts";

describe("content references", () => {
  it("in a map combine attributes, and resolve each address where it is written", async () => {
    const { texts, topics, problems } = await assembled({
      "m.ditamap":
        map(`<topicref conkeyref="lib/one" toc="no" keys="k"/><topicref conref="sub/lib.ditamap#one" href="c.dita"/>
        <topicref conref="sub/lib.ditamap#chain"/><keydef keys="lib" href="sub/lib.ditamap" format="ditamap"/>`),
      "sub/lib.ditamap": map(
        '<topicref id="one" href="a.dita"/><topicref id="chain" conref="#one" href="../c.dita"/>',
      ),
      "sub/a.dita": topic("a"),
      "c.dita": topic("c", '<p><xref keyref="k"/></p>'),
    });
    expect([texts, problems]).toEqual([["A:", "C: [A→1]", "C: [A→1]"], []]);
    expect(attributes(topics, "published-listed")).toEqual(["false", undefined, undefined]);
  });

  it("push into a map", async () => {
    const { texts } = await assembled({
      "m.ditamap": map(
        '<topicref id="a" href="a.dita"/><topicref id="b" href="b.dita"/><mapref href="push.ditamap" processing-role="resource-only"/>',
      ),
      "push.ditamap":
        map(`<topicref conaction="pushbefore" href="c.dita"/><topicref conaction="mark" conref="m.ditamap#a"/>
        <topicref conaction="pushreplace" conref="m.ditamap#b" href="d.dita"/>`),
      ...plain("a", "b", "c", "d"),
    });
    expect(texts).toEqual(["C:", "A:", "D:"]);
  });

  it("push only into their own scope's copy, and keep the attributes of what they replace", async () => {
    const { texts, named } = await assembled({
      "m.ditamap": map(
        `<topicgroup keyscope="x">${refs("a")}<topicref href="push.dita" processing-role="resource-only"/></topicgroup><topicgroup keyscope="y">${refs("a")}</topicgroup>`,
      ),
      "a.dita": topic("a", '<note id="n" type="danger">Old</note>'),
      "push.dita": topic("push", '<note conaction="pushreplace" conref="a.dita#a/n">New</note>'),
    });
    expect(texts).toEqual(["A: New", "A: Old"]);
    expect(Object.fromEntries(named("note")[0].attributes)).toEqual({ id: "n", type: "danger" });
  });

  it.each([
    [
      '<p conref="l.dita#l/a" conrefend="l.dita#l/c" id="x" rev="1"/>',
      '<p id="x" rev="1">a</p><note id="b">b</note><p rev="1">c</p>',
    ],
    ['<p conref="l.dita#l/de"/>', '<p xml:lang="de">d</p>'],
    [
      '<p><xref conref="l.dita#l/x" href="https://b.example/" format="-dita-use-conref-target"/></p>',
      '<p><xref href="https://b.example/" format="html">https://b.example/</xref></p>',
    ],
    ['<p conref="l.dita#l/pulled"/>', "<p>far</p>"],
  ])("expand %s", async (body, expected) => {
    const { named, problems } = await assembled({
      "t.dita": topic("t", body),
      "l.dita": topic(
        "l",
        `<p id="a">a</p><note id="b">b</note><p id="c">c</p><section xml:lang="de"><p id="de">d</p></section>
        <p><xref id="x" href="https://a.example/" format="html"/></p><section conref="far.dita#far/s"/>`,
      ),
      "far.dita": topic("far", '<section id="s"><p id="pulled">far</p></section>'),
    });
    expect([expandedXml(named("body")[0].children), problems]).toEqual([expected, []]);
  });

  it("generalise a step to an item, and refuse the reverse", async () => {
    const task = (steps) =>
      typed(
        "task",
        "Task",
        `<task id="k"><title>K</title><taskbody><steps>${steps}</steps></taskbody></task>`,
      );
    const files = {
      "t.dita": topic("t", '<ol><li conref="k.dita#k/s"/><li id="i"/></ol>'),
      "k.dita": task('<step id="s"><cmd>Go</cmd></step><step conref="t.dita#t/i"><cmd/></step>'),
    };
    const { named, problems } = await assembled(files);
    expect([attributes(named("step"), "class"), problems]).toEqual([["- topic/li "], []]);
    expect(await project(files).problems("k.dita")).toEqual([
      expect.stringMatching(/<li> cannot stand for <step>/),
    ]);
  });
});

describe("link text", () => {
  const targets = `<ol><li audience="x">0</li><li conref="#t/a" conrefend="#t/b"/><li id="item">x<ol><li/><li id="sub"/></ol></li></ol>
    <ul><li id="a">One two three four five six seven eight nine</li><li id="b">Short</li></ul>
    <note id="note" type="warning">x</note><simpletable id="table"><strow><stentry/></strow></simpletable>
    <dl><dlentry id="entry"><dt>Spar</dt><dd/></dlentry></dl><section><title>Rig</title><p id="empty"/></section>`;

  it.each([
    ["item", "3"],
    ["sub", "3.b"],
    ["a", "One two three four five six seven eight…"],
    ["note", "Warning"],
    ["table", "Table"],
    ["entry", "Spar"],
    ["empty", "Rig"],
  ])("of a link to #%s is %s", async (id, words) => {
    const files = {
      "t.dita": topic("t", `<p><xref href="#t/${id}"/></p>${targets}`),
      "f.ditaval": excluding("audience", "x"),
    };
    expect(textOf((await assembled(files, { isFiltered: true })).named("xref"))).toBe(words);
  });

  it("keeps a title's markup, without its ids and asides, and is in the text's language", async () => {
    const { named } = await assembled({
      "m.ditamap": map(refs("a", "b"), ' xml:lang="de-DE"'),
      "a.dita": topic("a", '<p><xref href="b.dita"><desc>D</desc></xref><xref href="b.dita#b/f"/></p>'),
      "b.dita": topic("b", '<fig id="f"/>', '\n 10<sup id="s">3</sup>\n V<indexterm>i</indexterm> '),
    });
    expect(named("xref").map(({ children }) => expandedXml(children))).toEqual([
      "10<sup>3</sup> V<desc>D</desc>",
      "Abbildung",
    ]);
  });

  it("numbers a reused item where it is published", async () => {
    const { texts } = await assembled({
      "m.ditamap": map(refs("a")),
      "a.dita": topic("a", '<ol><li/><li conref="l.dita#l/a" conrefend="l.dita#l/b"/></ol>'),
      "l.dita": topic("l", '<ol><li id="a"/><li id="b">See <xref href="#l/a"/></li></ol>'),
    });
    expect(texts).toEqual(["A: See [2→1]"]);
  });

  it("makes no link of a key that has no target or allows none", async () => {
    const { texts } = await assembled({
      "m.ditamap": map(
        `${keyword("text", "Words")}<topicref keys="b" href="b.dita" linking="none"/>${refs("a")}`,
      ),
      "a.dita": topic("a", '<p><xref keyref="text" href="b.dita"/> <xref keyref="b"/></p>'),
      ...plain("b"),
    });
    expect(texts[1]).toBe("A: Words B");
  });

  it("makes no link to a topic in Markdown, whose source no filter has read", async () => {
    const { texts, problems } = await assembled({
      "m.ditamap": map(refs("a")),
      "a.dita": topic("a", '<p><xref href="b.md">B</xref></p>'),
      "b.md": "# B",
    });
    expect([texts, problems]).toEqual([
      ["A: B"],
      [expect.stringMatching(/b.md, is not in this publication/)],
    ]);
  });

  it("reports a link that would be published with no words", async () => {
    const files = {
      "m.ditamap": map(`<mapref href="absent.ditamap" scope="peer" keyscope="p"/>${refs("a")}`),
      "a.dita": topic("a", '<p><xref keyref="p.b"/></p>'),
    };
    expect((await assembled(files, { medium: "screen" })).problems).toEqual([
      expect.stringMatching(/^warning a.dita: .*neither words/),
    ]);
  });

  it("brings another topic's footnote to the topic that refers to it, once", async () => {
    const { texts, problems } = await assembled({
      "m.ditamap": map(refs("a")),
      "a.dita": topic("a", `<p>${'<xref href="l.dita#l/f" type="fn"/>'.repeat(2)}</p>`),
      "l.dita": topic("l", '<p><fn id="f">Extra</fn></p>'),
    });
    expect([texts, problems]).toEqual([["A: [1→1][1→1]Extra"], []]);
  });

  it("spells an abbreviation out at its first use in each topic", async () => {
    const use = '<abbreviated-form keyref="g"/>';
    const { texts, problems } = await assembled({
      "m.ditamap": map(`<keydef keys="g" href="g.dita"/>${refs("a", "a")}`),
      "a.dita": topic("a", `<p>${use}, ${use}</p>`),
      "g.dita": typed(
        "glossentry",
        "Glossary Entry",
        '<glossentry id="g"><glossterm>Angle of attack</glossterm><glossBody><glossSurfaceForm/><glossAlt><glossAcronym>AoA</glossAcronym></glossAlt></glossBody></glossentry>',
      ),
    });
    expect([texts, problems]).toEqual([["A: Angle of attack, AoA", "A: Angle of attack, AoA"], []]);
  });
});
