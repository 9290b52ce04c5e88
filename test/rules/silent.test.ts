/** Each of these could give a verdict that is wrong with nothing to show for it. */
import { describe, expect, it } from "vitest";
import { validateDocument } from "../../src/framework/index.ts";
import { BASE, loadFrom } from "../grammar/support.ts";
import { model, rulesOf } from "../validation/support.ts";

const ATTRIBUTES = 'queryBinding="xslt3" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f"';
const rule = (context, content) => `<pattern><rule context="${context}">${content}</rule></pattern>`;
const say = (select) => `<report test="true()"><value-of select="${select}"/></report>`;

async function messages(rules, xml = "<d><p>b</p><p>A</p><p>C</p></d>", schema = rulesOf(rules, ATTRIBUTES)) {
  const options = { url: `${BASE}main.xml`, load: loadFrom({ "r.sch": schema }) };
  return (await validateDocument(model("r.sch") + xml, options)).map(({ message }) => message);
}

describe("a part of the rules that would not run", () => {
  const fails = '<assert test="false()">No.</assert>';
  it.each([
    [rule("p", '<asert test="false()"/>'), '"asert" is not known in a "rule"'],
    [`<patern><rule context="p">${fails}</rule></patern>`, '"patern" is not known in a "schema"'],
    [`<pattern>${fails}</pattern>`, '"assert" belongs in a "rule"'],
    [rule("p", `<rule context="p">${fails}</rule>`), '"rule" belongs in a "pattern"'],
    [rule("p", '<assert xmlns="" test="false()"/>'), "not in Schematron's namespace"],
    ['<xsl:strip-space elements="*"/>', "xsl:strip-space cannot be used"],
    ['<xsl:key name="k" match="p" use="." composite="yes"/>', '"composite" on xsl:key'],
  ])("is reported, and the rest runs: %s", async (rules, cause) => {
    expect(await messages(rules + rule("d", say("'ran'")))).toEqual([expect.stringContaining(cause), "ran"]);
  });

  it("names the namespace that a schema lacks", async () => {
    expect(await messages("", "<d/>", "<schema/>")).toEqual([expect.stringContaining("dsdl/schematron")]);
  });

  it("leaves a message its words", async () => {
    const report = `<report test="true()">Has <value-of select="xs:integer(.)"/> parts.</report>`;
    expect(await messages(rule("d", report))).toContain("Has … parts.");
  });
});

describe("XSLT in rules", () => {
  const body = (content, attributes = "") =>
    `<xsl:function name="f:f" ${attributes}><xsl:param name="d"/>${content}</xsl:function>`;
  const apply = '<xsl:apply-templates select="$d" mode="m"/>';
  const mode = (onNoMatch) =>
    `<xsl:mode name="m" on-no-match="${onNoMatch}"/><xsl:template match="p[1]" mode="m"><xsl:comment>1</xsl:comment></xsl:template>`;
  it.each([
    [
      body("<xsl:if test='1'><xsl:text>{count($d/p)}</xsl:text></xsl:if>", 'expand-text="yes"'),
      "f:f(.)",
      "3",
    ],
    [
      body('<xsl:perform-sort select="$d/p"><xsl:sort select="." lang="en"/></xsl:perform-sort>'),
      "f:f(.)",
      "A b C",
    ],
    [body('<xsl:perform-sort select="$d/p"><xsl:sort select="."/></xsl:perform-sort>'), "f:f(.)", "A C b"],
    [body('<xsl:copy select="$d/p[1]"/>'), "name(f:f(.))", "p"],
    [mode("shallow-copy") + body(apply), "f:f(.)/node()", "1 A C"],
    [mode("deep-copy") + body(apply), "f:f(.)/node()", "b A C"],
    [mode("shallow-skip") + body(apply), "f:f(.)", "1"],
    [
      body(
        '<xsl:apply-templates select="$d"><xsl:with-param name="t" select="7" tunnel="yes"/></xsl:apply-templates>',
      ) +
        `<xsl:template match="d"><xsl:param name="t" select="0"/><xsl:sequence select="$t"/><xsl:apply-templates/></xsl:template>
        <xsl:template match="p"><xsl:param name="t" tunnel="yes"/><xsl:sequence select="$t"/></xsl:template>`,
      "f:f(.)",
      "0 7 7 7",
    ],
  ])("%s", async (declarations, select, expected) => {
    expect(await messages(declarations + rule("d", say(select)))).toEqual([expected]);
  });

  it("has a default namespace for its paths", async () => {
    const count = body('<xsl:sequence select="count($d/p)"/>', 'xpath-default-namespace="urn:d"');
    expect(await messages(count + rule("/*", say("f:f(.), count(p)")), '<d xmlns="urn:d"><p/></d>')).toEqual([
      "1 0",
    ]);
  });
});

describe("review markup", () => {
  const xml =
    '<d>click <?oxy_comment_start author="a" comment="c"?>on<?oxy_comment_end?><e><?oxy_delete author="a" content="x"?></e></d>';

  it("does not change a verdict, and is shown to the pattern that asks for it", async () => {
    const rules =
      rule("text()", say(".")) +
      rule("e[not(node())]", say("'empty'")) +
      rule("processing-instruction('oxy_delete')", say("'pending'"));
    expect(await messages(rules, xml)).toEqual(["click on", "empty", "pending"]);
  });
});
