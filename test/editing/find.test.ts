import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findAll, Pattern, replaceMatches } from "../../src/features/find/index.ts";
import { markedText } from "../../src/model/index.ts";
import { ditaTopic, expectLaws, open } from "../support/editing.ts";

async function found(body, query) {
  const { editor } = await open(ditaTopic(body));
  return findAll(editor, query).map(({ from, to, attribute, found }) =>
    attribute
      ? `@${attribute.name}:${found[0]}`
      : markedText(editor.doc.content, from, to).replaceAll("\0", "|"),
  );
}

const replaceAll = (doc, query, template) =>
  replaceMatches(doc, findAll(doc.editor, query), new Pattern(query.text, query), template);

test.for([
  ["Replace All", (doc) => replaceAll(doc, { text: "a" }, "xy")],
  ["Format and Indent", (doc) => doc.run("format")],
])("%s can be undone after a change that the history leaves out", async ([, change]) => {
  const source = ditaTopic("<p>a b</p><p>a</p>");
  const doc = await open(source);
  await change(doc);
  expect(doc.toXml()).not.toBe(source);
  doc.controller.setPseudoClass("open", doc.controller.findNodesByXPath("//p")[1]);
  doc.undo();
  expect(doc.toXml()).toBe(source);
});

describe("finding", () => {
  test.each([
    ["across inline tags", "<p>a K<b>it</b>e</p>", { text: "kite" }, ["K|it|e"]],
    ["across a line break of the file", "<p>red\n    kite</p>", { text: "red kite" }, ["red kite"]],
    ["not across blocks", "<p>ki</p><p>te</p><ul><li>ki<p>te</p></li></ul>", { text: "kite" }, []],
    ["in comments and CDATA", "<p>ki<![CDATA[te]]><!--kite--></p>", { text: "kite" }, ["ki|te", "kite"]],
    ["by case", "<p>Kite kite</p>", { text: "Kite", matchCase: true }, ["Kite"]],
    ["in any case, beyond ASCII", "<p>ÉTÉ</p>", { text: "été" }, ["ÉTÉ"]],
    ["signs as they are", "<p>a.b axb (c-d)\\-</p>", { text: "(c-d)\\-" }, ["(c-d)\\-"]],
    ["whole words", "<p>kites <b>s</b>kite kiteé kite.</p>", { text: "kite", wholeWord: true }, ["kite"]],
    [
      "whole words beside an aside",
      "<p>kite<fn>kite</fn></p>",
      { text: "kite", wholeWord: true },
      ["kite", "kite"],
    ],
    [
      "the alternative that is a whole word",
      "<p>kites</p>",
      { text: "kite|kites", regex: true, wholeWord: true },
      ["kites"],
    ],
    ["at a block's edges", "<p>a b</p><p>c d</p>", { text: "^[a-d]", regex: true }, ["a", "c"]],
    ["nothing empty", "<p>axb😀</p>", { text: "x*", regex: true }, ["x"]],
    ["no double space around an image", '<p>a <image href="x"/> b</p>', { text: " {2}", regex: true }, []],
    ["with a needless escape", "<p>a-b</p>", { text: "a\\-b", regex: true }, ["a-b"]],
    [
      "attribute values in order",
      '<p id="ab">a<ph id="a"/></p>',
      { text: "a", inAttributes: true },
      ["@id:a", "a", "@id:a"],
    ],
    [
      "in a scope",
      "<p>a1<b>a2</b></p><note>a3</note>",
      { text: "a.", regex: true, scope: "//b | //note" },
      ["a2", "a3"],
    ],
    [
      "in nested scopes once",
      "<p>a1<b>a2</b>a3</p>",
      { text: "a.", regex: true, scope: "//p | //b" },
      ["a1", "a2", "a3"],
    ],
    ["in a scope of text", "<p>a1<b>a2</b></p>", { text: "a.", regex: true, scope: "//p/text()" }, ["a1"]],
    ["in a scope of attributes", '<p id="a" props="a">a</p>', { text: "a", scope: "//@props" }, ["@props:a"]],
  ])("%s", async (_name, body, query, expected) => {
    expect(await found(body, query)).toEqual(expected);
  });

  test("in a long document, where blocks are skipped", async () => {
    const filler = "<p>nothing here</p>".repeat(1500);
    const body = `<ul><li>ki<p>x</p>te ${filler}kite<p>x</p><p>K<b>it</b>e</p>${filler}</li></ul>`;
    expect(await found(body, { text: "kite" })).toEqual(["kite", "K|it|e"]);
  });

  test("a bad query says what is wrong", async () => {
    await expect(found("", { text: "(a", regex: true })).rejects.toThrow("unterminated group");
    await expect(found("", { text: "a", scope: "//p[" })).rejects.toThrow("Bad XPath");
    await expect(found("", { text: "a", scope: "count(//p)" })).rejects.toThrow("must select nodes");
  });
});

describe("replacing", () => {
  test.each([
    [
      "<p>kite, kite</p><p><b>kite</b></p>",
      { text: "kite" },
      "a<b",
      "<p>a&lt;b, a&lt;b</p><p><b>a&lt;b</b></p>",
    ],
    ["<p>red\n   kite</p>", { text: "red kite" }, "blue glider", "<p>blue\n   glider</p>"],
    [
      "<p>&quot;red <b>kite</b>&quot;</p>",
      { text: '"red kite"' },
      '"big old kite"',
      "<p>&quot;big old <b>kite</b>&quot;</p>",
    ],
    ["<p>H<sub>2</sub>O</p>", { text: "H2O" }, "H2S", "<p>H<sub>2</sub>S</p>"],
    ['<p>a<b>b</b><ph id="k">c</ph></p>', { text: "abc" }, "x", '<p>x<ph id="k"></ph></p>'],
    ["<p>a <b>kite</b></p>", { text: "kite" }, "big kite", "<p>a <b>big kite</b></p>"],
    ["<p><b>kite</b> a</p>", { text: "kite" }, "kite line", "<p><b>kite line</b> a</p>"],
    [
      "<p>1-2 3-4</p>",
      { text: "(\\d)-(?<b>\\d)", regex: true },
      "$<b>\\u2013$1$$$10",
      "<p>2–1$10 4–3$30</p>",
    ],
    ["<p>a</p>", { text: "a" }, "$&\\n", "<p>$&amp;\\n</p>"],
    ["<p>a</p><pre>a</pre>", { text: "a", regex: true }, "b\\nc", "<p>b c</p><pre>b\nc</pre>"],
    ['<p>a <xref href="x"/> b</p>', { text: "a(.*)b", regex: true }, "c$1d", '<p>c <xref href="x"/> d</p>'],
    [
      "<p props='x&#32;ab\n ab' id='ab'>ab</p>",
      { text: "ab", inAttributes: true },
      "c",
      "<p props='x&#32;c\n c' id='c'>c</p>",
    ],
    ["<p props='a'/>", { text: "a", inAttributes: true }, "'<", "<p props='&apos;&lt;'/>"],
  ])("%s", async (before, query, template, after) => {
    const doc = await open(ditaTopic(before));
    expect(replaceAll(doc, query, template).refusal).toBeUndefined();
    expect(doc.toXml()).toBe(ditaTopic(after));
    doc.undo();
    expect(doc.toXml()).toBe(ditaTopic(before));
    await expectLaws(doc.redo() && doc, ditaTopic(before));
  });

  test("any replacement agrees with the same on plain text, tracked or not", async () => {
    const piece = fc.constantFrom(
      "a",
      "b",
      "ab",
      " a",
      "\n b",
      "&#97;",
      "<b>a</b>",
      "<i>b<b>a</b></i>",
      "</p><p>",
    );
    const words = fc
      .array(fc.constantFrom("a", "b", " ", "c"), { maxLength: 3 })
      .map((each) => each.join(""));
    const paragraphs = (doc) => doc.controller.findNodesByXPath("//p").map((p) => p.getTextContent());
    const check = async (pieces, text, template, isTracked) => {
      const source = ditaTopic(`<p>${pieces.join("")}</p>`);
      const doc = await open(source, { author: "A" });
      const expected = paragraphs(doc).map((each) => each.replaceAll(text, template));
      doc.review.tracking = isTracked;
      replaceAll(doc, { text }, template);
      expect(paragraphs(doc)).toEqual(expected);
      const reopened = await open(doc.toXml());
      reopened.review.rejectAll();
      if (isTracked) expect(reopened.toXml()).toBe(source);
      doc.undo();
      expect(doc.toXml()).toBe(source);
    };
    const pieces = fc.array(piece, { minLength: 4, maxLength: 12 });
    const text = fc.constantFrom("a", "ab", "a b", "ba", " ");
    await fc.assert(fc.asyncProperty(pieces, text, words, fc.boolean(), check), { seed: 7, numRuns: 40 });
  });

  test("text from an entity is found, and left", async () => {
    const source = (text) => `<!DOCTYPE p [<!ENTITY app "Kite">]><p a="&app; ${text}">&app; ${text}</p>`;
    const doc = await open(source("Kite"));
    expect(replaceAll(doc, { text: "Kite", inAttributes: true }, "Hawk")).toMatchObject({
      count: 2,
      skipped: 1,
    });
    expect(doc.toXml()).toBe(source("Hawk"));
  });

  test.each([
    ["<p>a<!--a--></p>", { text: "a" }, "--", /comment cannot contain/],
    ['<note type="tip">tip</note>', { text: "tip", inAttributes: true }, "hint", /hint/],
  ])("nothing is replaced in %s if one replacement is not allowed", async (body, query, template, reason) => {
    const doc = await open(ditaTopic(body));
    expect(replaceAll(doc, query, template).refusal).toMatch(reason);
    expect(doc.toXml()).toBe(ditaTopic(body));
  });
});
