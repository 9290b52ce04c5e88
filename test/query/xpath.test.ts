// Expected values are from "XPath and XQuery Functions and Operators 3.1", and for version 1.0 from xsltproc.
// The whole of the W3C's suite runs with scripts/qt3.js.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import {
  FileCache,
  nodesIn,
  Pattern,
  stringOf,
  TreeBuilder,
  withFiles,
  XPath,
} from "../../src/query/index.ts";
import { readDocument } from "../../src/xml/index.ts";
import { BASE, loadFrom } from "../grammar/support.ts";

function treeOf(xml) {
  const builder = new TreeBuilder({ url: `${BASE}main.xml` });
  readDocument(xml, builder);
  return builder.document;
}

const DOCUMENT = treeOf(
  '<r xml:lang="en-GB"><n>10</n><m>9</m><p id="a" xml:base="sub/x.xml">5&#160;kg </p><p id="b"/></r>',
);
const text = (expression, options) => new XPath(expression, options).text(DOCUMENT);

describe("XPath 3.1", () => {
  test.each([
    [
      "0.1 + 0.2 = 0.3, 1.10 * 3, 9007199254740993 + 2, 1 div 3",
      "true 3.3 9007199254740995 0.333333333333333333",
    ],
    [
      "round(2.5), round(-2.5), round(1.005, 2), round(35.425e0, 2), round-half-to-even(2.5)",
      "3 -2 1.01 35.42 2",
    ],
    ["1e6, 1e5, 1 div 0e0, xs:float(0.1), -0e0", "1.0E6 100000 INF 0.1 -0"],
    ["/r/n > /r/m, /r/n > 9", "false true"],
    ["string-length(normalize-space(//p[1])), count(tokenize(//p[1])), matches(//p[1], '5\\s')", "4 1 false"],
    [
      "matches('Größe', '^\\w+$'), matches('a_b', '^\\w+$'), matches('٣', '\\d'), matches('é', '\\i')",
      "true false true true",
    ],
    [
      "replace('aé1', '\\p{L}', ''), replace('abcde', '[a-e-[bd]]', '.'), matches('я', '\\p{IsCyrillic}')",
      "1 .b.d. true",
    ],
    [
      "matches('m', '\\p{Lu}', 'i'), matches('xA', 'X\\p{Lu}', 'i'), matches('abab', '^(ab)\\1$')",
      "false true true",
    ],
    ["analyze-string('a12b', '(\\d)\\d') ! (*/local-name(), .//*:group)", "non-match match non-match 1"],
    ["substring('😀ab', 2), string-length('😀'), translate('😀b', '😀', 'a')", "ab 1 ab"],
    [
      "format-number(-1234.565, '#,##0.00;(#)'), format-number(0.14, '01%'), format-number(1234.5678, '00.000e0')",
      "(1235) 14% 12.346e2",
    ],
    [
      "format-integer(123, 'w'), format-integer(57, 'I'), format-integer(21, '1;o'), format-integer(7, 'a')",
      "one hundred and twenty-three LVII 21st g",
    ],
    ["format-date(xs:date('2002-12-31'), '[D1o] [MNn] [Y], [FNn,*-3]')", "31st December 2002, Tue"],
    ["format-date(xs:date('2002-12-31'), '[D] [MNn]', 'de', (), ())", "31 Dezember"],
    [
      "xs:date('2000-01-31') + xs:yearMonthDuration('P1M'), xs:date('2000-10-30') - xs:date('1999-11-28')",
      "2000-02-29 P337D",
    ],
    [
      "id('b')/@id, base-uri(//p[1]), //n/lang('en'), path(//p[2])",
      `b ${BASE}sub/x.xml true /Q{}r[1]/Q{}p[2]`,
    ],
    [
      "parse-json('{\"a\":[1,null]}')?a?1, map { 1: 'x' }(1.0), sort((3, 1, 2), (), function($n) { -$n })",
      "1 x 3 2 1",
    ],
    ["//p[2]/preceding-sibling::*[1]/@id, (//p[2]/preceding-sibling::*)[1], //p[last()]/@id", "a 10 b"],
  ])("%s", (expression, expected) => {
    expect(text(expression)).toBe(expected);
  });

  test.each([
    ["1 +", /at column 4: it cannot be parsed: a value or a step is expected at the end \(XPST0003\)/],
    ["a\u00A0= 1", /"a\u00A0" is not a name/],
    ["nope(1)", /there is no function nope\(\) with 1 argument \(XPST0017\)/],
    ["contains(//p, 'a')", /argument 1 of contains\(\) must be xs:string\?, and it is a sequence of 2 items/],
    ["matches('a', '\\bword')", /it has no \\b \(FORX0002\)/],
    ["matches('a', '(?=a)')", /no lookaround/],
    ["1 div 0", /divides by zero/],
    ["doc('file:///x.xml')", /no file can be read here/],
  ])("says what is wrong with %s", (expression, message) => {
    expect(() => text(expression)).toThrow(message);
  });
});

test.each([
  ["/r/n > /r/m", "true"],
  ["count(//p) = '2'", "true"],
  ["string(//p/@id)", "a"],
  ["//p/@id", "a"],
  ["1000 * 1000 * 10", "10000000"],
  ["concat(1 div 0, //none + 1, 'x' * 2, sum(//p))", "InfinityNaNNaNNaN"],
  ["//none = false()", "true"],
  ["substring(12345, '2', 3)", "234"],
])("XPath 1.0: %s", (expression, expected) => {
  expect(text(expression, { isVersion1: true })).toBe(expected);
});

describe("the quick ways", () => {
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom("a", "b"),
        fc.constantFrom("", ' k="1"', ' k="2"'),
        fc.oneof({ maxDepth: 3 }, fc.constant(["t"]), fc.array(tie("element"), { maxLength: 4 })),
      )
      .map(([name, key, children]) => `<${name}${key}>${children.join("")}</${name}>`),
  }));
  const document = fc
    .array(element, { minLength: 8, maxLength: 12 })
    .map((all) => treeOf(`<r>${all.join("")}</r>`));
  const ids = (items) => items.map((item) => new XPath("path()").text(item));

  // Each plain form hides from the compiler what it would take a short cut on.
  test.each([
    [
      "//a[@k = current()/@k]",
      "for $n in root()/descendant::* return $n[name() = 'a'][string(@k) = current()/@k and true()]",
    ],
    ["preceding::a[@k][2]", "reverse((preceding::*)[name() = 'a' and @k])[position() = 2]"],
    [".[following-sibling::b/a]", ".[count(following-sibling::b/a) > 0]"],
    ["//b[1]", "root()/descendant::b[count(preceding-sibling::b) = 0]"],
    [".[. = //a]", "let $s := string() return .[some $a in root()//a satisfies $a eq $s]"],
  ])("%s gives what the plain way does", (quick, plain) => {
    const [one, other] = [new XPath(quick), new XPath(plain)];
    fc.assert(
      fc.property(document, (root) => {
        for (const node of [...nodesIn(root)].filter(({ tag }) => tag).slice(0, 12))
          expect(ids(one.evaluate(node))).toEqual(ids(other.evaluate(node)));
      }),
      { seed: 17, numRuns: 5 },
    );
  });

  test.each([
    "a/b",
    "r//a[@k = 1]",
    "b[2] | @k",
    "/r/a[last()]/text()",
    "a[not(@k)][b]",
    "(a | b)/b",
    "//b//@k",
  ])("the pattern %s matches what it selects", (source) => {
    const pattern = new Pattern(source);
    fc.assert(
      fc.property(document, (root) => {
        const matching = [...nodesIn(root)].filter((node) => pattern.mayMatch(node) && pattern.matches(node));
        expect(ids(matching)).toEqual(ids(new XPath(`//(${source})`).evaluate(root)));
      }),
      { seed: 17, numRuns: 5 },
    );
  });
});

describe("files", () => {
  const load = loadFrom({
    "w.xml": "<w><x>one</x></w>",
    "list.txt": "a\r\nb\r\n",
    "bad.xml": "<w>",
    "d/1.xml": "<a/>",
    "d/2.dita": "<b/>",
  });
  const list = async (folder) =>
    folder.startsWith(`${BASE}d`) ? [`${BASE}d/1.xml`, `${BASE}d/2.dita`] : undefined;
  const read = (expression, options) => {
    const [xpath, files] = [
      new XPath(expression, { baseUrl: BASE, ...options }),
      new FileCache({ load, list }),
    ];
    return withFiles(() => xpath.evaluate(DOCUMENT, { files }).map(stringOf));
  };

  test("are read once each, however they are asked for", async () => {
    expect(
      await read("doc('w.xml')//x, doc('w.xml') is document('./w.xml'), unparsed-text-lines('list.txt')"),
    ).toEqual(["one", "true", "a", "b"]);
    expect(await read("collection('d')/*/name(), collection('d?select=*.dita')/*/name()")).toEqual([
      "a",
      "b",
      "b",
    ]);
  });

  test("that cannot be read are an error that names them, unless they are asked about", async () => {
    expect(
      await read("doc-available('none.xml'), doc-available('bad.xml'), unparsed-text-available('none')"),
    ).toEqual(["false", "false", "false"]);
    await expect(read("doc('bad.xml')")).rejects.toThrow(/"bad.xml" could not be read/);
    expect(await read("document('none.xml')", { isVersion1: true })).toEqual([]);
  });

  test("can be waited for in the library", async () => {
    const { controller } = await parseDocument("<r><k>one</k></r>", { url: `${BASE}main.xml`, load });
    expect(await controller.evaluateXPathAsync("//k = doc('w.xml')//x, doc('w.xml')/w/x")).toEqual([
      true,
      "<x>one</x>",
    ]);
    expect(() => controller.evaluateXPath("doc('w.xml')")).toThrow("evaluateXPathAsync");
  });
});
