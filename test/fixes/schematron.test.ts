import { describe, expect, test } from "vitest";
import { folderWith } from "../node/support.ts";
import { corpusMissing, corpusPath } from "../support/corpus.ts";
import { fixesIn, textAfter } from "./support.ts";

const MODEL = '<?xml-model href="r.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>';

async function fixesOf(xml, context, content, { names = 'sqf:fix="f"', global = "" } = {}) {
  const rules = `<s:schema xmlns:s="http://purl.oclc.org/dsdl/schematron" xmlns:sqf="http://www.schematron-quickfix.com/validator/process"
    xmlns:xsl="http://www.w3.org/1999/XSL/Transform" queryBinding="xslt2"><s:ns prefix="l" uri="urn:l"/>
    <s:pattern><s:rule context="${context}"><s:report test="true()" ${names}>Wrong.</s:report>${content}</s:rule></s:pattern>${global}</s:schema>`;
  const at = folderWith({ "r.sch": rules, "d.xml": MODEL + xml });
  return (await fixesIn(at(), "d.xml")).problems[0];
}

const fix = (content, id = "f", attributes = "") =>
  `<sqf:fix id="${id}" ${attributes}><sqf:description><sqf:title>Do ${id}</sqf:title></sqf:description>${content}</sqf:fix>`;

// prettier-ignore
test.each([
  ["<a><b/></a>", '<sqf:add node-type="element" target="c" select="1 + 1"/>', "<a><b><c>2</c></b></a>"],
  ["<a>\n  <b/>\n</a>", '<sqf:add position="after"><c n="{name()}"/></sqf:add>', '<a>\n  <b/>\n  <c n="b"/>\n</a>'],
  ["<a>\n  <b/>\n  <c/>\n</a>", "<sqf:delete/>", "<a>\n  <c/>\n</a>"],
  ["<a>x <b/> y</a>", "<sqf:delete/>", "<a>x  y</a>"],
  ["<a><b x='1' y='2'/></a>", '<sqf:delete match="@x"/><sqf:replace match="@y" node-type="attribute" target="z" select=". + 1"/>', '<a><b z="3"/></a>'],
  ["<a><b x='1'/></a>", `<sqf:replace match="@x" select="'&lt;'"/>`, "<a><b x='&lt;'/></a>"],
  ["<a><b  x='1'>&#65;</b></a>", '<sqf:replace node-type="keep" target="c" select="@*, node()"/>', "<a><c  x='1'>&#65;</c></a>"],
  ["<a><b/></a>", `<sqf:add node-type="comment" position="before" select="'c'"/><sqf:add node-type="pi" target="p" select="'d'"/>`, "<a><!--c--><b><?p d?></b></a>"],
  ["<a><b>1 cm, 2 cm</b></a>", '<sqf:stringReplace match="text()" regex="(\\d) cm"><q><s:value-of select="regex-group(1)"/></q></sqf:stringReplace>', "<a><b><q>1</q>, <q>2</q></b></a>"],
  ["<a><b t='A-a'/></a>", `<sqf:stringReplace match="@t" regex="a" flags="i" select="'o'"/>`, "<a><b t='o-o'/></a>"],
  ["<a><b/></a>", '<sqf:delete use-when="@x"/><sqf:add use-when="not(@x)" node-type="attribute" target="x"/>', '<a><b x=""/></a>'],
  ["<a xmlns:k='urn:l'><b/></a>", '<sqf:add node-type="attribute" target="l:to" select="1"/>', `<a xmlns:k='urn:l'><b k:to="1"/></a>`],
  ['<a><b>x<?oxy_delete author="a" content="y"?></b></a>', '<sqf:replace node-type="element" target="c" select="node()"/>', '<a><c>x<?oxy_delete author="a" content="y"?></c></a>'],
])("%s with %s", async (xml, activities, expected) => {
  const [only] = await fixesOf(xml, "b", fix(activities));
  expect(await textAfter(only)).toBe(MODEL + expected);
});

test("groups, conditions and use-for-each decide what is offered, with the default first", async () => {
  const each =
    '<sqf:fix id="e" use-for-each="1 to 2"><sqf:description><sqf:title>Set <s:value-of select="$sqf:current"/></sqf:title></sqf:description><sqf:add select="$sqf:current"/></sqf:fix>';
  const group = `<sqf:group id="g">${fix("<sqf:delete/>", "a")}${fix("<sqf:delete/>", "never", 'use-when="false()"')}</sqf:group>`;
  const global = `<sqf:fixes>${fix("<sqf:delete/>", "d")}</sqf:fixes>`;
  const fixes = await fixesOf("<a><b/></a>", "b", group + each, {
    names: 'sqf:fix="g e d" sqf:default-fix="d"',
    global,
  });
  expect(fixes.map(({ title, isAutomatic }) => [title, isAutomatic])).toEqual([
    ["Do d", true],
    ["Do a", false],
    ["Set 1", false],
    ["Set 2", false],
  ]);
  expect(await textAfter(fixes[3])).toBe(`${MODEL}<a><b>2</b></a>`);
});

test("a called fix gets its parameters, and an answer stays text", async () => {
  const entry = `<sqf:user-entry name="value" default="name()"><sqf:description><sqf:title>Value?</sqf:title></sqf:description></sqf:user-entry>`;
  const called = fix(
    `<sqf:param name="name"/>${entry}<sqf:add node-type="element" target="{$name}" select="$value"/>`,
    "set",
  );
  const [only] = await fixesOf(
    "<a><b/></a>",
    "b",
    called + fix(`<sqf:call-fix ref="set"><sqf:with-param name="name" select="'c'"/></sqf:call-fix>`),
  );
  expect([only.isAutomatic, only.questions]).toMatchObject([
    false,
    [{ message: "Value?", defaultValue: "b" }],
  ]);
  expect(await textAfter(only, ["<x> & y"])).toBe(`${MODEL}<a><b><c>&lt;x> &amp; y</c></b></a>`);
});

test.each([
  ['<sqf:add select="1 +"/>', /r\.sch.*XPST0003/],
  ['<sqf:add node-type="element" target="no good"/>', /not a valid name/],
  ['<sqf:replace><xsl:apply-templates mode="absent"/></sqf:replace>', /no template in the mode/],
  ['<sqf:delete match="/*"/>', /no XML document/],
])("a faulty fix says why: %s", async (activity, cause) => {
  const [only] = await fixesOf("<a><b/></a>", "b", fix(activity));
  await expect(only.preview()).rejects.toThrow(cause);
});

describe.skipIf(corpusMissing)("the standard's samples", () => {
  const FLOWERS = "editingRules-DITA/flowers";
  const squeezed = (text) => text.replace(/\s+/g, " ");

  // The file, the fix's title, and then what it replaces by what. Nothing else may change.
  // prettier-ignore
  test.each([
    ["user-entry/user-entry.xml", "Edit the text content.", /Tooo.*xt(?=<)/, "Short", ["Short"]],
    ["add-id/add-id.dita", "Add id attribute to this element.", "<section>", '<section id="section_ID">'],
    ["add-id/add-id.dita", "Add all missing id attributes in this file.", /<(section|p)>/g, '<$1 id="$1_ID">'],
    ["merge-dita-sl/merge-dita-sl.dita", "integrate the sl element into the previous one.", /\s*<\/sl>\s*<sl>/, ""],
    ["ignore-warning/ignore-warning.dita", "Ignore this warning only for this shortdesc element.", "<shortdesc>", "$&<?suppress-warning shortdesc-too-long?>"],
    ["ignore-warning/ignore-warning.dita", "Ignore this warning for the current topic.", "<title>One", "<?suppress-warning shortdesc-too-long?> $&"],
    ["ignore-warning/ignore-warning.dita", "Ignore this warning for the whole file.", "<reference ", "<?suppress-warning shortdesc-too-long?> $&"],
    ["handle-dita-attributes/handle-dita-attributes.dita", "Convert section to example element. (minimal)", /(?<=<\/?)section/g, "example"],
    ["handle-docbook-xincludes/handle-docbook-xincludes.xml", "Convert chapter to appendix element. (minimal)", /(?<=<\/?)chapter/g, "appendix"],
    ["correct-spacing/correct-spacing.dita", "Remove leading whitespaces.", "> This text starts", ">This text starts"],
    ["correct-spacing/correct-spacing.dita", "Remove trailing whitespaces.", "wanted to <", "wanted to<"],
    [`${FLOWERS}SimpleStylingRules.xml`, "Change the bold element into text", "<b>Flowers</b>", "Flowers"],
    [`${FLOWERS}SimpleStylingRules.xml`, "Remove semicolon", "</xref>;", "</xref>"],
    [`${FLOWERS}SimpleStylingRules.xml`, "Replace semicolon with full stop", "</xref>;", "</xref>."],
    [`${FLOWERS}SimpleStylingRules.xml`, "Remove redundant link text, text is same as @href value.", ">http://www.wikipedia.org<", "><"],
    [`${FLOWERS}EditingConsistencyRules.xml`, 'Set "flowersEditingConsistencyRules" as a topic ID', "id_kvj_bwn_fw", "flowersEditingConsistencyRules"],
    [`${FLOWERS}EditingConsistencyRules.xml`, "Add @id to the current section", "<section>", '<section id="introduction">'],
    [`${FLOWERS}EditingConsistencyRules.xml`, "Merge lists into one", /\s*<\/ul>\s*<ul>/, ""],
    [`${FLOWERS}StructureRules.xml`, "Add enough empty cells on each row", /(Type|Gardenia<\/entry>\s*<entry>perennial|Iris)<\/entry>/g, (cells, last) => cells + " <entry/>".repeat(last === "Iris" ? 2 : 1)],
    [`${FLOWERS}StructureRules.xml`, "Resolve the list into plain text", /<ul id="spring_flowers_others_list">([^]*?)<\/ul>/, (_, items) => items.replace(/<\/?li>/g, "")],
    [`${FLOWERS}StructureRules.xml`, "Add new list item", /Oceania.<\/p>\s*<\/li>/, "$& <li/>"],
  ])("%s: %s", async (path, title, old, next, answers?) => {
    const { text, problems } = await fixesIn(corpusPath("conformance/quick-fixes"), path);
    const after = await textAfter(problems.flat().find((each) => each.title === title), answers);
    expect(squeezed(after).replace(/ id="(section|p)_\w+"/g, (id) => (path.startsWith("add-id") ? id.replace(/_\w+/, "_ID") : id))).toBe(squeezed(text.replace(old, next)));
  });

  test("register-key changes the other file", async () => {
    const { problems } = await fixesIn(
      corpusPath("conformance/quick-fixes"),
      "register-key/register-key.xml",
    );
    const lists = await Promise.all(
      problems.map(async ([only]) => (await textAfter(only)).match(/\d{3}/g).join()),
    );
    expect(lists).toEqual(["001,002,003", "001,003,004"]);
  });
});
