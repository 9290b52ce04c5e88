/** What a map makes of its topics, as DITA 1.3 has it. */
import { describe, expect, it } from "vitest";
import { textOf } from "../../src/assembly/index.ts";
import { project } from "../references/support.ts";
import { assembled, attributes, keyword, map, plain, refs, topic, typed } from "./support.ts";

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
    ['<topicref href="b.rst" format="rst"/>', /left out.*"rst"/],
    ['<topicref href="b.dita" format="ditamap"/>', /not a map, and is left out/],
    ['<topicref href="s.xml"/>', /is a map, and is left out/],
  ])("says that %s is left out", async (entry, reason) => {
    const { problems } = await assembled({
      "m.ditamap": map(entry),
      "b.rst": "B",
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

describe("a map's metadata", () => {
  it("joins the prolog of its topic, and some of it those of the topics under that", async () => {
    const { topics } = await assembled({
      "m.ditamap": map(`<topicmeta><publisher>Press</publisher></topicmeta><topicref href="a.dita">
        <topicmeta><author>Ann</author><source>Notes</source></topicmeta>${refs("b")}</topicref>`),
      ...plain("a", "b"),
    });
    const prologs = topics.map(({ children }) => children.find(({ name }) => name === "prolog").children);
    expect(prologs.map((nodes) => nodes.map((node) => textOf([node])))).toEqual([
      ["Ann", "Notes", "Press"],
      ["Ann", "Press"],
    ]);
  });
});
