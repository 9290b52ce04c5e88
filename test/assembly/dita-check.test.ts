/** The mistakes that only a whole publication shows. */
import { describe, expect, it } from "vitest";
import { assembled, excluding, keyword, map, plain, refs, topic, typed } from "./support.ts";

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
