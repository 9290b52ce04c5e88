/** The groups follow the sections of DITA 1.3. */
import { describe, expect, it } from "vitest";
import { expandedXml, textOf } from "../../src/assembly/index.ts";
import { project } from "../references/support.ts";
import { assembled, excluding, keyword, map, refs, topic, typed } from "./support.ts";

const plain = (...names) => Object.fromEntries(names.map((name) => [`${name}.dita`, topic(name)]));
const attributes = (nodes, name) => nodes.map((node) => node.attributes.get(name));
const ditavalref = (href, affixes = {}) =>
  `<ditavalref href="${href}"><ditavalmeta>${Object.entries(affixes)
    .map(([name, text]) => `<dvr${name}>${text}</dvr${name}>`)
    .join("")}</ditavalmeta></ditavalref>`;
const SYSTEMS = { "mac.ditaval": excluding("platform", "win"), "win.ditaval": excluding("platform", "mac") };
const EITHER = '<ph platform="mac">Mac</ph><ph platform="win">Win</ph>';

describe("branch filtering", () => {
  it("makes a copy for each filter, and keeps links and keys within their copy", async () => {
    const { texts, problems } = await assembled({
      "m.ditamap":
        map(`<topicref href="a.dita"><ditavalref href="mac.ditaval"/><ditavalref href="win.ditaval"/>
        ${keyword("key", "Cmd", ' platform="mac"')}${keyword("key", "Ctrl")}<topicref keys="b" href="b.dita"/></topicref>`),
      "a.dita": topic("a", '<p><ph keyref="key"/><xref href="b.dita"/><xref keyref="b"/></p>'),
      "b.dita": topic("b", "", EITHER),
      ...SYSTEMS,
    });
    expect(texts).toEqual(["A: Cmd[Mac→2][Mac→2]", "Mac:", "A: Ctrl[Win→4][Win→4]", "Win:"]);
    expect(problems).toEqual([]);
  });

  it("renames files and key scopes, with the inner affix nearer to the name", async () => {
    const { texts, topics, problems } = await assembled({
      "m.ditamap": map(`${refs("a")}<topicgroup keyscope="os"><ditavalref href="mac.ditaval"/>
        ${ditavalref("win.ditaval", { ResourcePrefix: "w-", ResourceSuffix: "-x", KeyscopePrefix: "w-" })}
        <topicref keys="b" href="b.dita">${ditavalref("", { ResourcePrefix: "in-", ResourceSuffix: "-ner" })}</topicref></topicgroup>`),
      "a.dita": topic(
        "a",
        '<p><xref keyref="os.b"/><xref keyref="w-os.b"/><xref href="w-in-b-ner-x.dita"/></p>',
      ),
      "b.dita": topic("b", "", EITHER),
      ...SYSTEMS,
    });
    expect(texts[0]).toBe("A: [Mac→2][Win→3][Win→3]");
    expect(attributes(topics, "id")).toEqual(["a", "in-b-ner", "w-in-b-ner-x"]);
    expect(problems).toEqual([]);
  });

  it("names another copy by the title that it is published with", async () => {
    const { texts } = await assembled({
      "m.ditamap": map(`<topicgroup collection-type="sequence"><topicref href="b.dita">
        <ditavalref href="mac.ditaval"/><ditavalref href="win.ditaval"/></topicref></topicgroup>`),
      "b.dita": topic("b", "", EITHER),
      ...SYSTEMS,
    });
    expect(texts).toEqual(["Mac: [Win→2]", "Win: [Mac→1]"]);
  });

  it("matches a value however its accent is typed", async () => {
    const { texts } = await assembled({
      "m.ditamap": map(`<ditavalref href="f.ditaval"/>${refs("a")}`),
      "a.dita": topic("a", '<p audience="Zoe\u0308">Private</p>'),
      "f.ditaval": excluding("audience", "Zo\u00eb"),
    });
    expect(texts).toEqual(["A:"]);
  });

  it("filters what comes into a branch from outside it, and the branch's own entry", async () => {
    const { texts } = await assembled({
      "m.ditamap":
        map(`${keyword("key", "Ctrl", ' platform="win"')}${keyword("key", "Cmd")}${keyword("os", EITHER)}
        <topicref href="a.dita" platform="mac"><ditavalref href="mac.ditaval"/><ditavalref href="win.ditaval"/></topicref>${refs("a")}`),
      "a.dita": topic("a", '<p><ph keyref="key"/> <ph keyref="os"/> <ph conref="lib.dita#lib/p"/></p>'),
      "lib.dita": topic("lib", `<p><ph id="p">${EITHER}</ph></p>`),
      ...SYSTEMS,
    });
    expect(texts).toEqual(["A: Cmd Mac Mac", "A: Ctrl MacWin MacWin"]);
  });

  it.each([
    ['<val><prop att="audience" val="staff" action="Exclude"/></val>', /must be one of/],
    ['<val><prop att="audience" val="staff"/></val>', /must be one of/],
    ['<val><prop att="Audience" val="staff" action="exclude"/></val>', /spelt "audience"/],
    ['<val><prop att="audience" val="staff admin" action="exclude"/></val>', /can never match/],
    ['<val><prop attr="audience" val="staff" action="exclude"/></val>', /no attribute "attr"/],
    ['<val><prop val="staff" action="exclude"/></val>', /needs "att"/],
    ['<val><Prop att="audience" action="exclude"/></val>', /no <Prop>/],
    ['<val><revprop val="2" action="exclude"/></val>', /flagged, but not excluded/],
    [
      '<val><prop att="audience" action="include"><prop att="product" action="exclude"/></prop></val>',
      /inside another/,
    ],
    [
      '<val><prop att="audience" action="include"/><prop att="audience" action="exclude"/></val>',
      /contradicts/,
    ],
    ['<val>prop att="audience" action="exclude"/></val>', /text among the rules/],
    ["<val>", /Cannot use/],
    [topic("t"), /is not a filter/],
    [undefined, /not found/],
  ])("refuses the filter %s", async (filter, reason) => {
    const { open } = project({
      "m.ditamap": map(`<ditavalref href="f.ditaval"/>${refs("a")}`),
      ...plain("a"),
      ...(filter && { "f.ditaval": filter }),
    });
    expect((await open("m.ditamap")).refusals.map(({ message }) => message)).toEqual([
      expect.stringMatching(reason),
    ]);
  });

  it("refuses to filter without a subject scheme that it cannot read", async () => {
    const files = { "s.ditamap": "<subjectScheme>", ...SYSTEMS };
    const refusals = async (filter, conditions?) =>
      (
        await project({ ...files, "m.ditamap": map(`${filter}<mapref href="s.ditamap"/>`) }).open(
          "m.ditamap",
          conditions,
        )
      ).refusals.length;
    const counts = [
      refusals(""),
      refusals("", { name: "set", rules: [] }),
      refusals('<ditavalref href="mac.ditaval"/>'),
    ];
    expect(await Promise.all(counts)).toEqual([0, 1, 1]);
  });

  it("applies a filter that stands in a content reference to the reused branch", async () => {
    const { texts } = await assembled({
      "m.ditamap": map('<topicref conref="l.ditamap#a"><ditavalref href="mac.ditaval"/></topicref>'),
      "l.ditamap": map('<topicref id="a" href="a.dita"/>'),
      "a.dita": topic("a", "", EITHER),
      ...SYSTEMS,
    });
    expect(texts).toEqual(["Mac:"]);
  });

  it("flags by a branch's filter and by the map's conditions, and settles colours that conflict", async () => {
    const { publication, topics } = await assembled({
      "m.ditamap": map(
        '<topicgroup audience="a"><ditavalref href="f.ditaval"/><topicref href="a.dita" rev="2"/></topicgroup>',
      ),
      "f.ditaval": `<val><style-conflict foreground-conflict-color="black"/><prop att="audience" val="a" action="flag" color="red"/>
        <revprop action="flag" color="blue" changebar="green"/></val>`,
      ...plain("a"),
    });
    const [{ scope, attributes: own }] = topics;
    const { flags } = publication.judgeIn(scope)({ attribute: (name) => own.get(name) });
    expect(flags).toMatchObject([{ color: "black" }, { color: "black", changebar: "green" }]);
  });
});

describe("filtered tables", () => {
  const cells = (row) =>
    row.replace(
      /(-?)(\w)(\+?)/g,
      (_, out, text, span) => `<entry${out && ' audience="x"'}${span && ' morerows="1"'}>${text}</entry>`,
    );
  /** A minus excludes a cell, and a bang its row. A plus spans two rows. An underscore is an empty cell. */
  it.each([
    ["A+B !C DE", "AB DE"],
    ["!A+B C DE", "_C DE"],
    ["-AB CD", "_B CD"],
    ["-AB -CD", "B D"],
    ["-A+B C DE", "_+B C DE"],
    ["A-BC DE", "AC DE"],
    ["A+B !C D", "A+B D"],
  ])("%s becomes %s", async (written, expected) => {
    const rows = written
      .split(" ")
      .map((row) => `<row${row.startsWith("!") ? ' audience="x"' : ""}>${cells(row.replace("!", ""))}</row>`);
    const files = {
      "t.dita": topic("t", `<table><tgroup cols="2"><tbody>${rows.join("")}</tbody></tgroup></table>`),
      "f.ditaval": excluding("audience", "x"),
    };
    const { named } = await assembled(files, { isFiltered: true });
    const read = (row) =>
      row.children
        .map((cell) => (textOf([cell]) || "_") + (cell.attributes.has("morerows") ? "+" : ""))
        .join("");
    expect(named("row").map(read).join(" ")).toBe(expected);
  });
});

describe("maps", () => {
  it("lets a reference override its submap's root, but not the entries in it", async () => {
    const { topics } = await assembled({
      "m.ditamap": map('<mapref href="s.ditamap" toc="yes"/><mapref href="s.ditamap"/>'),
      "s.ditamap": map(
        `${refs("a")}<topicref href="b.dita" toc="no"><topicref href="c.dita" toc="yes"/></topicref>`,
        ' toc="no"',
      ),
      ...plain("a", "b", "c"),
    });
    expect(attributes(topics, "published-listed")).toEqual([
      undefined,
      "false",
      undefined,
      "false",
      "false",
      undefined,
    ]);
  });

  it.each([
    ["print", ["B:", "C:"]],
    ["screen", ["A:", "C:"]],
  ])("leaves out what is not meant for %s", async (medium, expected) => {
    const entries = '<topicref href="a.dita" print="no"/><topicref href="b.dita" print="printonly"/>';
    expect(
      (await assembled({ "m.ditamap": map(entries + refs("c")), ...plain("a", "b", "c") }, { medium })).texts,
    ).toEqual(expected);
  });

  it("passes a chapter's or an appendix's role to the top of its submap", async () => {
    const { topics } = await assembled({
      "b.ditamap": typed(
        "bookmap",
        "BookMap",
        '<bookmap><part><chapter href="s.ditamap" format="ditamap"/></part><appendix href="s.ditamap" format="ditamap"/></bookmap>',
      ),
      "s.ditamap": map(`<topicref href="a.dita">${refs("b")}</topicref>`),
      ...plain("a", "b"),
    });
    expect(attributes(topics, "published-as")).toEqual(["topic", "topic", "appendix", "topic"]);
  });

  it.each([
    ['href="d.dita#b"', ["B: C:"]],
    ['href="d.dita#b" chunk="select-topic"', ["B:"]],
    ['href="d.dita#b" chunk="select-document"', ["A: B: C:"]],
    ['href="d.dita" chunk="by-topic"', ["A:", "B:", "C:"]],
    ['keyref="b"', ["B: C:"]],
  ])("selects and splits by %s", async (entry, expected) => {
    const { texts } = await assembled({
      "m.ditamap": map(`<keydef keys="b" href="d.dita#b"/><topicref ${entry}/>`),
      "d.dita": typed(
        "topic",
        "Topic",
        '<topic id="a"><title>A</title><topic id="b"><title>B</title><topic id="c"><title>C</title></topic></topic></topic>',
      ),
    });
    expect(texts).toEqual(expected);
  });

  it("joins a branch into one page by to-content", async () => {
    const { topics } = await assembled({
      "m.ditamap": map(`<topicref href="a.dita" chunk="to-content">${refs("b")}</topicref>${refs("c")}`),
      ...plain("a", "b", "c"),
    });
    expect(attributes(topics, "published-page")).toEqual([undefined, "joined", undefined]);
  });

  it("leads a key, and the name of a copy, to that copy", async () => {
    const { texts, problems } = await assembled({
      "m.ditamap": map(
        `<topicref href="b.dita" copy-to="c.dita"/>${refs("b")}<topicref keys="third" href="b.dita"/>${refs("a")}`,
      ),
      "a.dita": topic("a", '<p><xref href="c.dita"/><xref href="b.dita"/><xref keyref="third"/></p>'),
      ...plain("b"),
    });
    expect([texts[3], problems]).toEqual(["A: [B→1][B→2][B→3]", []]);
  });

  it("links sequences, families and relationship tables, as `linking` allows", async () => {
    const { texts } = await assembled({
      "m.ditamap": map(`<topicgroup collection-type="sequence">${refs("a", "b")}</topicgroup>
        <topicgroup collection-type="family">${refs("c")}<topicref href="d.dita" linking="targetonly"/></topicgroup>${refs("e", "f")}
        <reltable><relheader><relcolspec linking="sourceonly"/><relcolspec><title>More</title></relcolspec></relheader>
        <relrow><relcell>${refs("e")}</relcell><relcell>${refs("f")}</relcell></relrow></reltable>`),
      ...plain("a", "b", "c", "d", "e", "f"),
    });
    expect(texts).toEqual(["A: [B→2]", "B: [A→1]", "C: [D→4]", "D:", "E: More: [F→6]", "F:"]);
  });

  it("gives each copy of a topic the related links of its own scope", async () => {
    const scope = (name) =>
      `<topicgroup keyscope="${name}">${keyword("n", name)}${refs("a", "b")}</topicgroup>`;
    const { texts } = await assembled({
      "m.ditamap": map(
        `${scope("x")}${scope("y")}<reltable><relrow><relcell>${refs("a")}</relcell><relcell linking="targetonly">${refs("b")}</relcell></relrow></reltable>`,
      ),
      "b.dita": topic("b", "", '<ph keyref="n"/>'),
      ...plain("a"),
    });
    expect(texts).toEqual(["A: [x→2]", "x:", "A: [y→4]", "y:"]);
  });

  it("takes a key's text from a peer map, and publishes none of its topics", async () => {
    const { texts, problems } = await assembled({
      "m.ditamap": map(`<mapref href="p.ditamap" scope="peer" keyscope="p"/>${refs("a")}`),
      "p.ditamap": map(`${keyword("name", "Peer")}<topicref keys="b" href="b.dita"/>`),
      "a.dita": topic("a", '<p><xref keyref="p.b"/><ph keyref="p.none"/></p>'),
      "b.dita": topic("b", "", 'The <ph keyref="name"/>'),
    });
    expect([texts, problems]).toEqual([
      ["A: The Peer"],
      ['warning a.dita: The peer map does not define the key "none".'],
    ]);
  });

  it.each([
    ['<topicref href="b.md" format="markdown"/>', /left out.*"markdown"/],
    ['<topicref href="b.dita" format="ditamap"/>', /not a map, and is left out/],
    ['<topicref href="s.xml"/>', /is a map, and is left out/],
  ])("says that %s is left out", async (entry, reason) => {
    const { problems } = await assembled({
      "m.ditamap": map(entry),
      "b.md": "# B",
      "s.xml": map(""),
      ...plain("b"),
    });
    expect(problems).toContainEqual(expect.stringMatching(reason));
  });

  it.each([
    ["submaps", (n) => `<mapref href="s${n}.ditamap"/>`.repeat(10)],
    ["filters", (n) => `${"<ditavalref/>".repeat(10)}<mapref href="s${n}.ditamap"/>`],
    [
      "reuse",
      (n) => `<topicgroup id="g">${`<topicgroup conref="s${n}.ditamap#g"/>`.repeat(10)}</topicgroup>`,
    ],
  ])("refuses maps that multiply by %s", async (_way, level) => {
    const maps = Array.from({ length: 10 }, (_, n) => [
      `s${n}.ditamap`,
      map(n < 9 ? level(n + 1) : '<topicgroup id="g"/>'),
    ]);
    const { refusals } = await project(Object.fromEntries(maps)).open("s0.ditamap");
    expect(refusals.map(({ message }) => message)).toEqual([expect.stringMatching(/limit of 50000/)]);
  });
});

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
      expect.stringMatching(/^error a.dita: .*neither words/),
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

describe("the check of a whole publication", () => {
  const scheme = typed(
    "subjectScheme",
    "Subject Scheme Map",
    `<subjectScheme><subjectdef keys="os"><subjectdef keys="unix"><subjectdef keys="linux"/></subjectdef><subjectdef keys="win"/></subjectdef>
    <enumerationdef><attributedef name="platform"/><subjectdef keyref="os"/></enumerationdef>
    <enumerationdef><elementdef name="note"/><attributedef name="outputclass"/><subjectdef/></enumerationdef></subjectScheme>`,
  );
  const check = async (entries, body) => {
    const files = {
      "m.ditamap": map(`<mapref href="s.ditamap"/>${refs("a", "b")}${entries}`),
      "s.ditamap": scheme,
      "sub.ditamap": map(keyword("k", "Sub")),
      "a.dita": topic("a", body),
      "one.dita": topic("kite", '<p platform="win"/>'),
      "two.dita": topic("kite"),
      "f.ditaval": excluding("audience", "x"),
      "x.pdf": "",
      ...plain("b"),
    };
    return (await assembled(files, { isFiltered: true })).problems;
  };

  it.each([
    ["", '<p id="p"/><p id="p"/>', /^warning a.dita: The id "p" is used twice/],
    [refs("one", "two"), "", /^warning two.dita: The topic id "kite" is also used in one.dita/],
    [keyword("k", "1") + keyword("k", "2"), "", /^warning m.ditamap: The key "k" is already defined/],
    ["", '<p><xref href="two.dita"/></p>', /^warning a.dita: .*two.dita, is not in this publication/],
    [
      '<topicref href="two.dita" audience="x"/>',
      '<p><xref href="two.dita"/></p>',
      /^warning a.dita: .*excluded by the filter/,
    ],
    [
      keyword("k", "1", ' audience="x"'),
      '<p><ph keyref="k"/></p>',
      /^warning a.dita: The filter excludes every definition/,
    ],
    ["", '<p><ph keyref="k">Own</ph></p>', /^warning a.dita: The key "k" is not defined/],
    ["", '<p conref="#a/u"/><ul id="u"><li/></ul>', /^error a.dita: <ul> cannot stand for <p>/],
    ["", '<p conaction="pushafter"/>', /^error a.dita: .*needs an element with conaction="mark"/],
    [
      "",
      '<p platform="linus win"/>',
      /^error a.dita: .*no value "linus" for platform. It allows unix, linux, win\./,
    ],
    ["", '<note outputclass="x"/><p outputclass="x"/>', /^error a.dita: .*for outputclass. It allows none/],
    [
      "",
      '<p><xref href="b.dita" type="task"/></p>',
      /^warning a.dita: The type is "task", but the target is a <topic>/,
    ],
    ["", '<p><xref href="x.pdf" format="html"/></p>', /^warning a.dita: The format is "html"/],
    [
      "",
      '<p><xref href="https://example.org/" scope="local" format="html"/></p>',
      /^warning a.dita: The scope is "local"/,
    ],
    ["", '<p><xref href="b.dita" scope="external"/></p>', /^warning a.dita: .*is part of this publication/],
    ["", '<p platform="win"><ph platform="unix"/></p>', /^warning a.dita: The conditions exclude each other/],
    [
      '<topicref href="one.dita" platform="linux"/>',
      "",
      /^warning one.dita: The conditions exclude each other/,
    ],
  ])("of %s%s finds %s", async (entries, body, problem) => {
    expect(await check(entries, body)).toEqual([expect.stringMatching(problem)]);
  });

  it.each([
    [`${keyword("k", "Root")}<mapref href="sub.ditamap"/>`, ""],
    [keyword("k", "1", ' product="a"') + keyword("k", "2"), ""],
    [refs("a"), '<p id="p"/><p id="p" audience="x"/>'],
    ["", '<p platform="unix"><ph platform="linux win"/></p><p><xref href="b.dita" type="topic"/></p>'],
  ])("of %s%s finds nothing", async (entries, body) => {
    expect(await check(entries, body)).toEqual([]);
  });
});
