/** Filtering, as DITA 1.3 has it. */
import { describe, expect, it } from "vitest";
import { textOf } from "../../src/assembly/index.ts";
import { project } from "../references/support.ts";
import {
  assembled,
  attributes,
  ditavalref,
  EITHER,
  excluding,
  keyword,
  map,
  plain,
  refs,
  SYSTEMS,
  topic,
  typed,
} from "./support.ts";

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

describe("a subject scheme's default", () => {
  const scheme = (binding) =>
    typed(
      "subjectScheme",
      "Subject Scheme Map",
      `<subjectScheme><subjectdef keys="all"><subjectdef keys="staff"/><subjectdef keys="guest"/>
      <subjectdef keys="tip"/><subjectdef keys="danger"/></subjectdef><enumerationdef>${binding}</enumerationdef></subjectScheme>`,
    );
  const filesWith = (binding, body) => ({
    "m.ditamap": map(`<mapref href="s.ditamap"/>${refs("a")}`),
    "s.ditamap": scheme(binding),
    "a.dita": topic("a", body),
    "f.ditaval": excluding("audience", "staff"),
  });

  it("is the condition of an element that gives none", async () => {
    const files = filesWith(
      '<elementdef name="note"/><attributedef name="audience"/><defaultSubject keyref="staff"/><subjectdef keyref="all"/>',
      '<p>Open</p><note>Secret</note><note audience="guest">Welcome</note>',
    );
    expect((await assembled(files, { isFiltered: true })).texts).toEqual(["A: OpenWelcome"]);
    expect((await assembled(files)).texts).toEqual(["A: OpenSecretWelcome"]);
  });

  it("gives any other attribute its value", async () => {
    const { named } = await assembled(
      filesWith(
        '<elementdef name="note"/><attributedef name="type"/><defaultSubject keyref="danger"/><subjectdef keyref="all"/>',
        '<note>A</note><note type="tip" id="n">B</note><note conref="#./n"/>',
      ),
    );
    expect(attributes(named("note"), "type")).toEqual(["danger", "tip", "tip"]);
  });
});
