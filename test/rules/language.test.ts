import { describe, expect, it, onTestFinished, vi } from "vitest";
import { parseDocument, validateDocument } from "../../src/framework/index.ts";
import { BrokenRules, findingOf } from "../../src/rules/index.ts";
import { BASE, loadFrom } from "../grammar/support.ts";
import { check, liveProblems, model, rulesOf, SCHEMATRON } from "../validation/support.ts";

const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f"';
const XML = `<r>\n<p k="b">one two</p>\n<p k="a">three</p>\n<p k="b">4</p></r>`;
const rule = (context, content, more = "") =>
  `<pattern><rule context="${context}" ${more}>${content}</rule></pattern>`;
const say = (select) => `<report test="true()"><value-of select="${select}"/></report>`;
const schema = (rules) => rulesOf(rules, `queryBinding="xslt2" ${XSL}`);

/** What the command says, which the editor must say too. */
const problems = async (rules, files) =>
  (await check(model("r.sch") + XML, { "r.sch": schema(rules), ...files })).problems;
const validate = (rules, files, xml = XML) =>
  validateDocument(model("r.sch") + xml, {
    url: `${BASE}main.xml`,
    load: loadFrom({ "r.sch": schema(rules), ...files }),
  });
const messages = async (...args) => (await validate(...args)).map(({ message }) => message);

describe("XSLT in rules", () => {
  const define = (body, as = "") =>
    `<xsl:function name="f:it" ${as}><xsl:param name="x"/>${body}</xsl:function>`;

  it.each([
    [
      '<xsl:sequence select="if ($x le 1) then 1 else $x * f:it($x - 1)"/>',
      "25",
      "15511210043330985984000000",
    ],
    [
      '<xsl:choose><xsl:when test="$x">yes</xsl:when><xsl:otherwise>no</xsl:otherwise></xsl:choose>',
      "()",
      "no",
    ],
    [
      '<xsl:for-each select="$x"><xsl:sort select="@k"/><xsl:sort select="." order="descending"/><xsl:sequence select="position() || ."/></xsl:for-each>',
      "p",
      "1three 2one two 34",
    ],
    [
      '<xsl:for-each-group select="$x" group-by="@k"><xsl:sequence select="current-grouping-key() || count(current-group())"/></xsl:for-each-group>',
      "p",
      "b2 a1",
    ],
    [
      '<xsl:for-each-group select="$x" group-adjacent="@k"><xsl:sequence select="string(@k)"/></xsl:for-each-group>',
      "p",
      "b a b",
    ],
    [
      '<xsl:analyze-string select="$x" regex="(\\w)\\w{{2}}"><xsl:matching-substring><xsl:sequence select="regex-group(1)"/></xsl:matching-substring></xsl:analyze-string>',
      "p[1]",
      "o t",
    ],
    [
      '<xsl:variable name="v"><f:a n="{count($x)}"><xsl:copy-of select="$x[2]"/></f:a></xsl:variable><xsl:sequence select="$v/f:a/(@n, p)"/>',
      "p",
      "3 three",
    ],
  ])("a function of %s", async (body, argument, expected) => {
    expect(await messages(define(body) + rule("r", say(`f:it(${argument})`)))).toEqual([expected]);
  });

  it("has templates, also from an included stylesheet", async () => {
    const files = {
      "t.xsl": `<xsl:stylesheet ${XSL} version="2.0"><xsl:variable name="mark" select="'!'"/>
        <xsl:template match="p[@k = 'a']"><xsl:value-of select="$mark"/></xsl:template>
        <xsl:template match="p">[<xsl:apply-templates/>]</xsl:template></xsl:stylesheet>`,
    };
    const rules = `<xsl:include href="t.xsl"/>${rule("r", `<let name="all"><xsl:apply-templates select="p"/></let>${say("$all")}`)}`;
    expect(await messages(rules, files)).toEqual(["[one two]![4]"]);
  });

  it("lets a template override an imported one of higher priority", async () => {
    const files = {
      "t.xsl": `<xsl:stylesheet ${XSL} version="2.0"><xsl:template match="p" priority="9">imported</xsl:template></xsl:stylesheet>`,
    };
    const check = rule("r", `<let name="first"><xsl:apply-templates select="p[1]"/></let>${say("$first")}`);
    expect(
      await messages(`<xsl:import href="t.xsl"/><xsl:template match="*">own</xsl:template>${check}`, files),
    ).toEqual(["own"]);
  });

  it("holds a function to its type, and ends one that never would", async () => {
    expect(await messages(define("text", 'as="xs:integer"') + rule("r", say("f:it(1)")))).toContainEqual(
      expect.stringMatching(/"text" is not an xs:integer/),
    );
    expect(
      await messages(define('<xsl:sequence select="f:it($x)"/>') + rule("p", '<assert test="f:it(1)"/>')),
    ).toEqual([expect.stringMatching(/more than 250 deep/)]);
  });
});

describe("what an assertion says", () => {
  it("has its diagnostics in one language, and its role, and marks its subject", async () => {
    const rules = `${rule("r", '<assert id="no-a" test="not(p/@k = \'a\')" role="info" subject="p[2]" diagnostics="de en">No <emph>a</emph>.</assert>')}
      <diagnostics><diagnostic id="de" xml:lang="de">Gefunden.</diagnostic><diagnostic id="en" xml:lang="en">Found in <name/>.</diagnostic></diagnostics>`;
    expect(await problems(rules)).toEqual(["4:1 warning schematron: No a. Found in r."]);
    expect((await validate(rules))[0].subject).toEqual({ rule: "no-a", role: "info" });
  });

  it("leads to its rule, its node and its variables, if it names a fix", async () => {
    const assertion =
      '<report test="$n = 2" xmlns:sqf="http://www.schematron-quickfix.com/validator/process" sqf:fix="x"/>';
    const [problem] = await validate(rule("p", `<let name="n" value="count(tokenize(.))"/>${assertion}`));
    const { node, scope, assertion: from } = findingOf(problem);
    expect(scope.with("more", [1n]).text("$n + $more, @k", from, node)).toBe("3 b");
  });
});

describe("a rule that cannot run", () => {
  const sound = rule("p[2]", say("."));

  it.each([
    [rule("p", '<assert test="1 +"/>'), /^2:1 error .*r\.sch:1:\d+: Bad XPath `1 \+`/],
    [rule("p[", say(".")), /Bad XPath `p\[`/],
    [rule("p", '<assert test="f:java(.)"/>'), /^2:1 warning .*no function f:java/],
    [rule("p", '<assert test="xs:integer(.)"/>'), /^3:1 error .*"one two" is not an xs:integer/],
    [
      `<let name="words" value="doc('none.xml')"/>${rule("p", '<assert test="$words"/><assert test="$words/a"/>')}`,
      /"none.xml" could not be read/,
    ],
    [
      `<let name="a" value="$b"/><let name="b" value="$a"/>${rule("p", '<assert test="$a"/>')}`,
      /depends on itself/,
    ],
    ['<include href="none.sch"/>', /"none.sch" could not be read/],
    [rule("p", '<extends rule="none"/>'), /no abstract rule "none"/],
  ])("is told once, and the others run: %s", async (broken, fault) => {
    expect(await problems(broken + sound)).toEqual([
      expect.stringMatching(fault),
      "4:1 error schematron: three",
    ]);
  });

  it("keeps a finding whose message cannot be made", async () => {
    expect(await messages(rule("p[1]", say("xs:integer(.)")))).toEqual([
      expect.stringMatching(/not an xs:integer/),
      "`true()` must be false.",
    ]);
  });

  it("still judges the nodes where it can", async () => {
    expect(await messages(rule("p", '<report test="xs:integer(.) = 4">Four</report>'))).toContain("Four");
  });

  it("is told once for many documents, where it is written", async () => {
    const [rules, broken] = [`\n${rule("p", '\n<assert test="1 +"/>')}${sound}`, new BrokenRules()];
    for (const name of ["a.xml", "b.xml"])
      expect(broken.sift(await validate(rules), name).map(({ message }) => message)).toEqual(["three"]);
    expect([...broken.byFile]).toEqual([
      [`${BASE}r.sch`, [expect.objectContaining({ line: 3, column: 1, code: "broken-rule" })]],
    ]);
  });
});

describe("in the editor, rules", () => {
  it("read other files", async () => {
    const rules = `<let name="words" value="document('w.xml')//w"/>${rule("p", '<report test=". = $words">Avoid it.</report>')}`;
    expect(await problems(rules, { "w.xml": "<words><w>three</w></words>" })).toEqual([
      "4:1 error schematron: Avoid it.",
    ]);
  });

  it("see what is included", async () => {
    const files = {
      "r.sch": schema(
        rule("r", '<assert test="p">No p.</assert>') + rule("p", '<report test="@old">Old.</report>'),
      ),
      "part.xml": '<p old=""/>',
    };
    const xml = `${model("r.sch")}<r><xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="part.xml"/></r>`;
    const doc = await parseDocument(xml, { url: `${BASE}main.xml`, load: loadFrom(files) });
    expect((await liveProblems(doc)).map(({ message }) => message)).toEqual(["In part.xml, line 1: Old."]);
    expect((await doc.validate()).map(({ message }) => message)).toEqual(["In part.xml, line 1: Old."]);
  });

  it("give way to a key in the middle of an expression, and lose nothing by it", async () => {
    const isInputPending = vi.fn().mockReturnValueOnce(true).mockReturnValueOnce(true).mockReturnValue(false);
    vi.stubGlobal("navigator", { scheduling: { isInputPending } });
    onTestFinished(() => vi.unstubAllGlobals());
    expect(await messages(rule("r", say("'first'") + say("sum(1 to 10000)")))).toEqual(["first", "50005000"]);
    expect(isInputPending.mock.calls.length).toBeGreaterThan(2);
  });
});

it("tells DITA's elements by their class, also in another topic", async () => {
  const topic = (id, body) =>
    `<!DOCTYPE task PUBLIC "-//OASIS//DTD DITA Task//EN" "task.dtd"><task id="${id}"><title>${id}</title><shortdesc>${body}</shortdesc></task>`;
  const rules = rule(
    "*[contains(@class, ' topic/xref ')][@href]",
    say("document(@href)/*/*[contains(@class, ' topic/title ')]"),
  );
  expect(
    await messages(
      rules,
      { "b.dita": topic("other", "") },
      topic("own", '<xref href="b.dita#other"/><xref keyref="k"/>'),
    ),
  ).toEqual(["other"]);
});

it("refuses a query binding that is not XPath", async () => {
  const load = loadFrom({ "r.sch": `<schema xmlns="${SCHEMATRON}" queryBinding="stx"/>` });
  expect(
    (await validateDocument(`${model("r.sch")}<r/>`, { url: `${BASE}main.xml`, load }))[0].message,
  ).toMatch(/"stx" is not known/);
});
