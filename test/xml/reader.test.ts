import fc from "fast-check";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { LineIndex } from "../../src/base/index.ts";
import {
  attributeValue,
  BASE_SCOPE,
  escapeAttribute,
  escapeText,
  extendScope,
  IGNORING_SINK,
  isName,
  isNCName,
  isNmtoken,
  isQName,
  LIMITS,
  parseStartTag,
  parseTree,
  pseudoAttributes,
  readDocument,
  readFragment,
  sniff,
  withoutIllegalCharacters,
  XmlError,
} from "../../src/xml/index.ts";
import { DOCUMENT_URL, errorOf, faultIn, memoryFiles, read, recorder } from "./helpers.ts";

const EVERYTHING =
  `<?xml version='1.0' ?>\r\n<!DOCTYPE a [<!ENTITY e "<b/>x"><!--'--><?p a?b>'?>]>\r<?pi  x\r\ny?>\n` +
  `<a  x = '1&#10;>' xmlns:n="u">t\r\n&amp;&#xA9;&e;<![CDATA[<]]]><n:b /><!--c--><b></b\n></a>\n<?end?>`;

describe("events", () => {
  test("add up to the source, each at its offset", async () => {
    expect(await read(EVERYTHING)).toMatchObject({ source: EVERYTHING, misplaced: [] });
  });

  test("damaged text either still adds up or throws an XmlError", () => {
    const edit = fc.tuple(
      fc.nat(EVERYTHING.length),
      fc.nat(4),
      fc.constantFrom("", ..."<>&;\"'/?!-[]% a:\0\uD800"),
    );
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const text = edits.reduce(
        (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
        EVERYTHING,
      );
      const { record, sink } = recorder();
      sniff(text);
      try {
        readDocument(text, sink);
      } catch (error) {
        expect(error).toBeInstanceOf(XmlError);
        return;
      }
      expect(record.source).toBe(text);
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });

  test("damaged text is well-formed exactly where saxes finds it so", () => {
    const sound = `<!--a--><a x='1&#10;>' y="">t&amp;<![CDATA[<]]]><b /><!--c--><b z="2">u</b\n><b z="2"></b></a> `;
    const pieces = [
      "",
      ..."<>&;\"'/!-[]= a1\0\uFFFE",
      "<b>",
      "</b>",
      "<a/>",
      "]]>",
      ' y="3"',
      "<![CDATA[]]>",
    ];
    const edit = fc.tuple(fc.nat(sound.length), fc.nat(4), fc.constantFrom(...pieces));
    const passes = (read) => {
      try {
        return (read(), true);
      } catch {
        return false;
      }
    };
    const verdicts = new Set();
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const text = edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), sound);
      const expected = passes(() => new SaxesParser().write(text).close());
      verdicts.add(expected);
      expect(
        passes(() => readDocument(text, IGNORING_SINK)),
        text,
      ).toBe(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
    expect(verdicts.size).toBe(2);
  });

  test("equal tags are one object only in equal scopes", async () => {
    const { tags } = await read(`<a><b/><b/><c xmlns="u"><b/></c></a>`);
    expect(tags[1]).toBe(tags[2]);
    expect([tags[1].namespace, tags[4].namespace]).toEqual(["", "u"]);
  });

  test("supplied bindings count as declared", async () => {
    const { tags } = await read(`<a x:b="1"/>`, {}, { namespaces: { x: "u" } });
    expect(tags[0].attributes).toEqual([
      { name: "x:b", prefix: "x", localName: "b", namespace: "u", value: "1" },
    ]);
  });

  test("a fragment is any balanced content", () => {
    const { record, sink } = recorder();
    readFragment("a<b/>&lt;<n:c>d</n:c>e", sink, { scope: { ...BASE_SCOPE, n: "u" } });
    expect(record).toMatchObject({ source: "a<b/>&lt;<n:c>d</n:c>e", shown: "a<de" });
    for (const text of ["a</b>", "<b>", "a & b", "]]>", "<!DOCTYPE a>", "\0"]) {
      expect(() => readFragment(text, IGNORING_SINK)).toThrow(XmlError);
    }
  });
});

describe("faults are named at their cause", () => {
  test.each([
    ["<a>\nR‸&D\n<b/>\n</a>", "Write `&amp;`"],
    ["<a>this ‸& that\n<b/>; more</a>", "Write `&amp;`"],
    ['<a href="?x=1‸&y=2">\n</a>', "Write `&amp;`"],
    ["<a>1 ‸< 2</a>", "Write `&lt;`"],
    ["<a>\n<p>\ntext‸</a>", "`<p>`, opened on line 2"],
    ["<a>\n‸<p>\ntext", "`<p>`, opened on line 2"],
    ["<a/>‸</b>", "no start tag"],
    ['\n‸<?xml version="1.0"?><a/>', "blank lines"],
    ["<a>‸&nbsp;</a>", "`&nbsp;` is not declared"],
    ["<a b=‸1/>", "in quotes"],
    ['<a b="1" ‸b="2"/>', "given twice"],
    ["<a>‸<x:b/></a>", "`x` is not declared"],
    ["<a/>\n‸<b/>", "only one root"],
    ["<a/>\n‸text", "outside the root"],
    ["<a><!-- x ‸-- y --></a>", "`--`"],
    ["<a>‸<!-- x</a>", "never closed"],
    ["<a>x‸\v</a>", "U+000B"],
    ["<a>x‸\uD800y</a>", "U+D800"],
    ["‸", "no root element"],
  ])("%j", (marked, cause) => {
    const { line, column } = new LineIndex(marked).locate(marked.indexOf("‸"));
    const error = faultIn(marked.replace("‸", ""));
    expect(error.problem).toMatchObject({
      line,
      column,
      source: "xml",
      message: expect.stringContaining(cause),
    });
    expect(error.message).toContain(`Line ${line}, column ${column}`);
  });

  test("nesting stops just past its limit", () => {
    const nested = (depth) => "<a>".repeat(depth) + "</a>".repeat(depth);
    expect(readDocument(nested(LIMITS.nesting), IGNORING_SINK)).toEqual([]);
    expect(faultIn(nested(LIMITS.nesting + 1)).message).toContain("nesting limit of 500");
  });
});

describe("small parts", () => {
  test("escaped text and attributes read back the same", () => {
    const unit = fc.constantFrom(..."<>&\"']\t\n\r a😀\0\uFFFF", "\uDC00");
    const property = fc.property(fc.string({ unit }), fc.constantFrom('"', "'"), (dirty, quote) => {
      const value = withoutIllegalCharacters(dirty);
      const { record, sink } = recorder();
      readDocument(`<a b=${quote}${escapeAttribute(value, quote)}${quote}>${escapeText(value)}</a>`, sink);
      expect([record.shown, attributeValue(record.tags[0], "b")]).toEqual([value, value]);
    });
    fc.assert(property, { seed: 1 });
    expect(withoutIllegalCharacters("a\0\uD800😀\t")).toBe("a😀\t");
  });

  test("kinds of name", () => {
    const names = ["é😀", "a:b", "a:b:c", "1a", "a b", "", "a\uD800", "\u{F0000}"];
    expect([isNCName, isQName, isName, isNmtoken].map((is) => names.filter(is))).toEqual(
      [1, 2, 3, 4].map((count) => names.slice(0, count)),
    );
  });

  test("a very long name does not exhaust the stack", () => {
    expect(isName("日".repeat(10_000_000))).toBe(true);
  });

  test("a start tag on its own", () => {
    const tag = parseStartTag(`<n:a xmlns:n="u" b=" 1\r\n2&#9;"/>`, BASE_SCOPE);
    expect([tag.namespace, attributeValue(tag, "b"), extendScope(BASE_SCOPE, tag).n]).toEqual([
      "u",
      " 1 2\t",
      "u",
    ]);
    expect(extendScope(BASE_SCOPE, parseStartTag("<a b='1'>", BASE_SCOPE))).toBe(BASE_SCOPE);
    expect(errorOf(() => parseStartTag("<a>x", BASE_SCOPE)).problem.column).toBe(4);
  });

  test("pseudo-attributes", () => {
    expect(pseudoAttributes(`href = 'a&amp;b.css' junk type="text/css"`)).toEqual({
      href: "a&b.css",
      type: "text/css",
    });
  });

  test("lines end in LF, CRLF or CR", () => {
    const lines = new LineIndex("a\nb\r\nc\rde");
    expect([2, 5, 8].map((offset) => Object.values(lines.locate(offset)))).toEqual([
      [2, 1],
      [3, 1],
      [4, 2],
    ]);
  });

  test("sniffing needs no DTD and stops at the root", () => {
    const text = `<?xml version="1.0"?><?m href="x"?><!DOCTYPE a PUBLIC "-//A//B\n C" 'a.dtd' [<!ENTITY x "]>"><!--'-->]><a d:v="&e;" xmlns="u"><<`;
    expect(sniff(text)).toMatchObject({
      doctype: { name: "a", publicId: "-//A//B C", systemId: "a.dtd" },
      root: { name: "a", namespace: "u" },
      instructions: [{ target: "m", data: 'href="x"' }],
    });
    expect(sniff("not XML").root).toBeUndefined();
  });

  test("a plain tree joins its text and knows its places", async () => {
    const text = `<!DOCTYPE a [<!ENTITY e "y">]><a>x&e;<!--c--><![CDATA[z]]>\r\n <b/></a>`;
    const { children } = await parseTree(text, { url: DOCUMENT_URL, load: memoryFiles({}) });
    expect(children).toMatchObject(["xyz\n ", { tag: { name: "b" }, line: 2, column: 2, url: DOCUMENT_URL }]);
  });
});
