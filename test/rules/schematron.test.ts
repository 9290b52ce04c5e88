import { describe, expect, it } from "vitest";
import { SchemaStore, validateDocument } from "../../src/framework/index.ts";
import { BASE, corpusUrl, loadFrom, loadOfficial } from "../grammar/support.ts";
import { corpusMissing } from "../support/corpus.ts";
import { model, printed, problemsOf, rulesOf, SCHEMATRON } from "../validation/support.ts";

const XML = `<r><a id="x" n="1">one</a><a id="y" n="2"><b ref="x"/><b ref="z"/></a><!--c--></r>`;
const rule = (context, content) => `<pattern><rule context="${context}">${content}</rule></pattern>`;
const say = (select) => `<report test="true()"><value-of select="${select}"/></report>`;

async function messages(rules, { files = {}, attributes = 'queryBinding="xslt2"', pseudo = "" } = {}) {
  const load = loadFrom({ "r.sch": rulesOf(rules, attributes), ...files });
  const problems = await validateDocument(model("r.sch", pseudo) + XML, { url: `${BASE}main.xml`, load });
  return problems.map(({ message }) => message);
}

describe("Schematron", () => {
  it.each([
    ["/", "count(//a)", ["2"]],
    ["/r/a", "@id", ["x", "y"]],
    ["r//b[2] | a[@n = '1']", "concat(@id, @ref)", ["x", "z"]],
    ["a[@n = 2]/b", "@ref", ["x", "z"]],
    ["a/@n", ".", ["1", "2"]],
    ["a/text() | comment()", ".", ["one", "c"]],
    ["(//b)[last()]", "@ref", ["z"]],
    ["b", "concat(@ref, count(//a[@id = current()/@ref]))", ["x1", "z0"]],
    ["r", "//a[@n][2]/@id, //b[1]/@ref", ["y x"]],
    ["r", "string-join(a/@id, '//a')", ["x//ay"]],
    ["r", "concat('n=', a[1]/@n + 1, ' ', 2 * //a[2]/@n)", ["n=2 4"]],
    ["r", "count(//a[@id = 'y']/b), count(//a[@id = 'y']//b)", ["2 2"]],
    ["r", "count(//a[@n - 1])", ["0"]],
    ["r", "count(//child::a), count(//text())", ["2 1"]],
    ["a", "generate-id() = generate-id(../a[1])", ["true", "false"]],
  ])("at %s evaluates %s", async (context, select, expected) => {
    expect(
      await messages(rule(context, `<report test="true()">=<value-of select="${select}"/></report>`)),
    ).toEqual(expected.map((each) => `=${each}`));
  });

  it("applies only the first rule of a pattern that matches a node", async () => {
    const rules = `<pattern><rule context="a[b]">${say("'first'")}</rule><rule context="a">${say("@id")}</rule></pattern>`;
    expect(await messages(rules)).toEqual(["x", "first"]);
  });

  it("has variables, abstract rules and patterns, and includes", async () => {
    const rules = `<let name="all" value="//a"/><let name="size" value="count($all)"/><include href="more.sch"/>
      <pattern abstract="true" id="p"><rule abstract="true" id="base"><let name="own" value="@$key"/>
        <assert test="$own = $all/@id"><name/> <value-of select="$own"/> of <value-of select="$size"/></assert></rule>
        <rule context="$node"><extends rule="base"/></rule></pattern>
      <pattern is-a="p"><param name="node" value="b"/><param name="key" value="ref"/></pattern>`;
    const files = {
      "more.sch": `<pattern xmlns="${SCHEMATRON}"><rule context="r">${say("'included'")}</rule></pattern>`,
    };
    expect(await messages(rules, { files })).toEqual(["included", "b z of 2"]);
  });

  it("has XSLT's keys", async () => {
    const key = '<key xmlns="http://www.w3.org/1999/XSL/Transform" name="ids" match="a" use="@id"/>';
    expect(
      await messages(
        key + rule("b", `<assert test="key('ids', @ref)">No <value-of select="@ref"/></assert>`),
      ),
    ).toEqual(["No z"]);
  });

  it("runs the phase that is asked for, or the default", async () => {
    const rules = ["one", "two"]
      .map(
        (id) =>
          `<phase id="${id}"><active pattern="p${id}"/></phase><pattern id="p${id}"><rule context="r">${say(`'${id}'`)}</rule></pattern>`,
      )
      .join("");
    const attributes = 'defaultPhase="one"';
    expect(await messages(rules, { attributes })).toEqual(["one"]);
    expect(await messages(rules, { attributes, pseudo: 'phase="two"' })).toEqual(["two"]);
    expect(await messages(rules, { attributes, pseudo: 'phase="#ALL"' })).toEqual(["one", "two"]);
  });

  it.each([
    [rule("a", '\n<assert test="1 +"/>'), /r\.sch:2:1: Bad XPath `1 \+`/],
    [rule("q:a", say(".")), /prefix q/],
    [rule("a", '<assert test="xs:integer(@id)"/>'), /could not be checked here/],
    ['<include href="r.sch"/>', /includes itself/],
    ['<pattern is-a="none"/>', /no abstract pattern "none"/],
  ])("reports the fault of %s once", async (rules, message) => {
    expect(await messages(rules)).toEqual([expect.stringMatching(message)]);
  });

  it("has `matches` with flags, and `contains-token`", async () => {
    const calls =
      "matches('A-b', '^a\\- b$', 'ix'), matches('ab', '.b', 'q'), matches('a', 'a'), contains-token('a b', 'b')";
    expect(await messages(rule("/*", say(calls)))).toEqual(["true false true true"]);
  });

  it("runs when embedded in a grammar, and takes severity from the role", async () => {
    const files = {
      "r.rnc": `namespace s = "${SCHEMATRON}"
        [s:pattern [s:rule [context = "r" s:assert [test = "text()" role = "warning" "Say something."]]]] element r { text }`,
    };
    expect(await problemsOf(`${model("r.rnc")}<r/>`, files)).toEqual([
      "2:1 warning schematron: Say something.",
    ]);
  });
});

describe.skipIf(corpusMissing)("DocBook's own rules", () => {
  const store = new SchemaStore(loadOfficial);
  const article = (content) =>
    `<article xmlns="http://docbook.org/ns/docbook" version="5.1"><title/><para xml:id="p">\n${content}</para></article>`;

  describe.each(["docbook-5.1/docbook.sch", "docbook-5.1/docbookxi.rng", "docbook-5.2/docbookxi.rnc"])(
    "in %s",
    (file) => {
      const options = {
        url: `${BASE}main.xml`,
        load: loadOfficial,
        store,
        schema: corpusUrl(`grammars/${file}`),
      };

      it.each([
        ['<footnote xml:id="f"><para/></footnote><footnoteref linkend="f"/>', undefined],
        ['<footnoteref linkend="p"/>', /^2:1 error schematron: .*must point to a footnote/],
        ['<glossterm linkend="p"/>', /^2:1 error schematron: .*must point to a glossentry/],
        [
          "<note><para><caution><para/></caution></para></note>",
          /^2:1 error schematron: caution must not occur/,
        ],
      ])("judge %s", async (content, problem) => {
        const problems = printed(await validateDocument(article(content), options));
        expect(problems).toEqual(problem ? [expect.stringMatching(problem)] : []);
      });
    },
  );
});
