/** Schemas and scripts that a project supplies. A schema that is wrong comes back as a problem, with its place. */
import { quickFixes } from "../../src/features/fixes/index.ts";
import { sourceReader, validateDocument } from "../../src/framework/index.ts";
import { loadXQuery } from "../../src/query/index.ts";
import { BASE, loadFrom } from "../grammar/support.ts";
import { SCHEMAS } from "../rules/nvdl-cases.ts";
import { model, rulesOf } from "../validation/support.ts";
import { either, mutatedXml } from "./mutations.ts";

const XSD = `<s:schema xmlns:s="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified">
<s:element name="a" type="list"><s:key name="k"><s:selector xpath=".//b"/><s:field xpath="@n"/></s:key></s:element>
<s:complexType name="base" mixed="true"><s:sequence><s:group ref="items" minOccurs="0" maxOccurs="3"/></s:sequence><s:attributeGroup ref="common"/></s:complexType>
<s:complexType name="list"><s:complexContent mixed="true"><s:extension base="base"><s:choice minOccurs="0"><s:any namespace="##other" processContents="lax"/></s:choice>
<s:assert test="count(b) le 2"/></s:extension></s:complexContent></s:complexType>
<s:group name="items"><s:choice><s:element ref="b"/></s:choice></s:group><s:element name="c" substitutionGroup="b" nillable="true"/>
<s:element name="b" type="item"><s:alternative test="@n = 9" type="s:error"/></s:element>
<s:complexType name="item"><s:simpleContent><s:extension base="codes"><s:attribute name="n" type="small" use="required"/></s:extension></s:simpleContent></s:complexType>
<s:attributeGroup name="common"><s:attribute name="day" type="s:date" default="2024-02-29"/><s:anyAttribute/></s:attributeGroup>
<s:simpleType name="codes"><s:list itemType="code"/></s:simpleType><s:simpleType name="code"><s:union memberTypes="small word"/></s:simpleType>
<s:simpleType name="word"><s:restriction base="s:token"><s:pattern value="[a-z-[x]]{1,3}\\p{L}?"/><s:maxLength value="4"/><s:enumeration value="ab"/></s:restriction></s:simpleType>
<s:simpleType name="small"><s:restriction base="s:decimal"><s:maxInclusive value="9"/><s:totalDigits value="2"/><s:assertion test="$value ge 0"/></s:restriction></s:simpleType></s:schema>`;

const NVDL = `<rules xmlns="http://purl.oclc.org/dsdl/nvdl/ns/structure/1.0" startMode="top"><trigger ns="urn:d" nameList="b"/>
<mode name="top"><namespace ns="urn:d"><validate schema="doc.rng" useMode="in"><context path="/doc/p | p" useMode="in"/></validate><validate schema="doc.sch" useMode="in"/></namespace></mode>
<mode name="in"><mode><namespace ns="urn:m"><reject/></namespace></mode><namespace ns="urn:x" match="attributes"><validate schema="mark.rng"/></namespace>
<namespace ns="urn:x*" wildCard="*"><unwrap><mode><anyNamespace><allow/></anyNamespace></mode></unwrap></namespace><anyNamespace><attach/></anyNamespace></mode></rules>`;

const RULES = rulesOf(
  `<ns prefix="f" uri="urn:f"/><let name="most" value="1"/><phase id="all"><active pattern="one"/><active pattern="two"/></phase>
<xsl:key name="k" match="b" use="@n"/><xsl:template match="b" mode="m" priority="2"><xsl:copy><xsl:attribute name="n" select="3"/></xsl:copy></xsl:template>
<xsl:function name="f:it" as="item()*"><xsl:param name="x"/><xsl:for-each-group select="$x" group-by="@n"><xsl:sort select="." data-type="number"/>
<xsl:analyze-string select="string(.)" regex="\\d"><xsl:matching-substring><xsl:value-of select="regex-group(0)"/></xsl:matching-substring></xsl:analyze-string></xsl:for-each-group></xsl:function>
<pattern id="shape" abstract="true"><rule context="$where"><report test="false()">No <name/>.</report></rule></pattern><pattern id="two" is-a="shape"><param name="where" value="a"/></pattern>
<pattern id="one"><rule abstract="true" id="base"><assert test="key('k', @n)" diagnostics="d" subject="..">Key</assert></rule>
<rule context="b[1]" role="warn"><extends rule="base"/><report test="count(../b) > $most" sqf:fix="f g">Many <value-of select="f:it(../b)"/></report>
<sqf:fix id="f" use-when="@n"><sqf:description><sqf:title>Mend <name/></sqf:title></sqf:description><sqf:user-entry name="u" default="'x'"><sqf:description><sqf:title>U</sqf:title></sqf:description></sqf:user-entry>
<sqf:add node-type="attribute" target="u" select="$u"/><sqf:add position="after" node-type="comment" select="'c'"/><sqf:stringReplace match="text()" regex="\\d" select="'2'"/></sqf:fix>
<sqf:fix id="g" use-for-each="../b"><sqf:description><sqf:title>Other</sqf:title></sqf:description><sqf:replace><xsl:apply-templates select="." mode="m"/><xsl:element name="e"/></sqf:replace>
<sqf:delete match="../b[2]"/></sqf:fix></rule></pattern><diagnostics><diagnostic id="d">More</diagnostic></diagnostics>`,
  'queryBinding="xslt2" defaultPhase="all" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:sqf="http://www.schematron-quickfix.com/validator/process" xmlns:f="urn:f"',
);

const XML = '<a>\n<b n="1">1 ab</b><b n="2">2</b></a>';

/** Gives the errors, after trying the fixes of every problem. */
const judging = (name, xml) => async (schema) => {
  const [load, url, text] = [loadFrom({ ...SCHEMAS, [name]: schema }), `${BASE}main.xml`, model(name) + xml];
  const problems = await validateDocument(text, { url, load });
  const readSource = sourceReader(load);
  for (const problem of problems) {
    const at = text.split(/(?<=\n)/, problem.line - 1).join("").length + problem.column - 1;
    const fixes = await quickFixes(problem, at, await readSource(url, text), {
      readSource,
      files: async () => [],
    });
    for (const fix of fixes.slice(0, 4)) await fix.preview(fix.questions.map(() => "x"));
  }
  return (
    problems.flatMap(({ severity, message }) => (severity === "error" ? message : [])).join("\n") || undefined
  );
};

const XQUERY = `declare namespace f = "urn:f"; declare variable $n as xs:integer external := 1;
declare function f:it($x) { for $i at $p in 1 to $x let $s := string($i) where $p > 0 order by $s return <i n="{$s}">{$s, "(: c :)"}</i> };
(insert node f:it($n) after //b[1], replace value of node //b[1]/@n with 'x', rename node /a as 'z', delete node //b[some $t in text() satisfies $t = '2'])`;

const mutate = either(mutatedXml);

export const OF_RULES = {
  "XML Schema": [XSD, judging("s.xsd", XML), { mutate, cost: 8 }],
  NVDL: [
    NVDL,
    judging("s.nvdl", '<doc xmlns="urn:d" xmlns:x="urn:x"><p x:mark="yes">a<x:if>b</x:if></p></doc>'),
    { mutate, cost: 8 },
  ],
  "Schematron and its fixes": [RULES, judging("s.sch", XML), { mutate, cost: 8 }],
  "XQuery Update": [XQUERY, async (script) => void (await loadXQuery()).runXQuery(script, XML), { cost: 20 }],
};
