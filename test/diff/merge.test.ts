import { describe, expect, test } from "vitest";
import { findConflicts, mergeVersions, sidesOfMarkedText } from "../../src/diff/index.ts";
import { takeMerged } from "../../src/features/merge/index.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { ditaTopic, docbookChapter } from "../support/documents.ts";
import { decideAll, differences, errorsOf, merge } from "./support.ts";

const [ONE, TWO, THREE] = [
  "Cut the spars to length.",
  "Tie them where they cross.",
  "Lay the frame on your sail.",
];
const ps = (...texts) => texts.map((text) => `\n<p>${text}</p>`).join("");
const sections = (...parts) =>
  parts.map(([id, content]) => `\n<section id="${id}">${content}</section>`).join("");
const table = (...rows) =>
  `<simpletable>${rows
    .map(
      (row) =>
        `\n<strow>${row
          .split("|")
          .map((cell) => `<stentry>${cell}</stentry>`)
          .join("")}</strow>`,
    )
    .join("")}</simpletable>`;
const code = (text) => `<codeblock>${text}</codeblock>`;
const who = (author) => `author="${author}" timestamp="20260114T093005+0100"`;
const inserted = (author, text) => `<?oxy_insert_start ${who(author)}?>${text}<?oxy_insert_end?>`;
const deleted = (author, text) => `<?oxy_delete ${who(author)} content="${text}"?>`;
const commented = (author, text) =>
  `<?oxy_comment_start ${who(author)} comment="Why?"?>${text}<?oxy_comment_end?>`;

async function expectClean(base, ours, theirs, expected) {
  expect(await merge(base, ours, theirs)).toEqual({ text: expected, conflicts: 0 });
}

/** The file is valid but for the conflict, and each choice gives that side's content. */
async function expectConflict(base, ours, theirs) {
  for (const [one, other] of [
    [ours, theirs],
    [theirs, ours],
  ]) {
    const { text, conflicts } = await merge(base, one, other);
    expect(conflicts).toBeGreaterThan(0);
    expect(await errorsOf(text)).toEqual(Array(conflicts).fill("merge-conflict"));
    expect(await differences(decideAll(text, "ours"), one)).toEqual([]);
    expect(await differences(decideAll(text, "theirs"), other)).toEqual([]);
  }
}

describe("edits that merge, whichever side made which", () => {
  test.each([
    [
      "words on one line",
      "<p>a red kite</p>",
      "<p>one red kite</p>",
      "<p>a red flag</p>",
      "<p>one red flag</p>",
    ],
    [
      "neighbouring words",
      "<p>a red kite</p>",
      "<p>a blue kite</p>",
      "<p>a red flag</p>",
      "<p>a blue flag</p>",
    ],
    ["neighbouring deletions", "<p>a big red.</p>", "<p>a red.</p>", "<p>a big.</p>", "<p>a.</p>"],
    [
      "a word before a changed first word",
      "<p>kite flies</p>",
      "<p>The kite flies</p>",
      "<p>flag flies</p>",
      "<p>The flag flies</p>",
    ],
    [
      "a word in a reflowed paragraph",
      "<p>one two three four</p>",
      "<p>one\n  two three four</p>",
      "<p>one two three five</p>",
      "<p>one\n  two three five</p>",
    ],
    [
      "attributes of one tag",
      `<p id='a'  props="x">t</p>`,
      `<p id='b'  props="x">t</p>`,
      `<p id='a'  props="y" rev="2">t</p>`,
      `<p id='b'  props="y" rev="2">t</p>`,
    ],
    [
      "a number, and a word past its unit",
      ...["5 mg daily", "6 mg daily", "5 mg weekly", "6 mg weekly"].map((text) => ps(text)),
    ],
    [
      "a word, and the stop after it",
      ...["Go up.", "Go down.", "Go up!", "Go down!"].map((text) => ps(text)),
    ],
    [
      "a negation, and the next sentence",
      ...["Go. Run on.", "Go not. Run on.", "Go. Walk on.", "Go not. Walk on."].map((text) => ps(text)),
    ],
    [
      "a space beside a changed word",
      ...["see<b>x</b>", "see <b>x</b>", "read<b>x</b>", "read <b>x</b>"].map((text) => ps(text)),
    ],
    [
      "a new sentence beside a deleted one",
      ...[`${ONE} ${TWO}`, ONE, `${ONE} ${TWO} ${THREE}`, `${ONE} ${THREE}`].map((text) => ps(text)),
    ],
    [
      "two swaps",
      ps("a", "b", "c", "d", "e"),
      ps("b", "a", "c", "d", "e"),
      ps("a", "b", "c", "e", "d"),
      ps("b", "a", "c", "e", "d"),
    ],
    ["the same edit, and another", "<p>a b c</p>", "<p>x b c</p>", "<p>x b y</p>", "<p>x b y</p>"],
    [
      "an edit in a moved section",
      sections(["a", ps(ONE)], ["b", ps(TWO)], ["c", ps(THREE)]),
      sections(["b", ps(TWO)], ["c", ps(THREE)], ["a", ps(ONE)]),
      sections(["a", ps("Cut the rods to length.")], ["b", ps(TWO)], ["c", ps(THREE)]),
      sections(["b", ps(TWO)], ["c", ps(THREE)], ["a", ps("Cut the rods to length.")]),
    ],
    [
      "an edit in a paragraph that moved to another section",
      sections(["a", ps(ONE, TWO)], ["b", ps(THREE)]),
      sections(["a", ps(TWO)], ["b", ps(THREE, ONE)]),
      sections(["a", ps(`${ONE} Now.`, TWO)], ["b", ps(THREE)]),
      sections(["a", ps(TWO)], ["b", ps(THREE, `${ONE} Now.`)]),
    ],
    [
      "an edit in a split paragraph",
      ps(`${ONE} ${TWO}`),
      ps(ONE, TWO),
      ps(`${ONE} Tie them where they meet.`),
      ps(ONE, "Tie them where they meet."),
    ],
    [
      "an edit in joined paragraphs",
      ps(ONE, TWO),
      ps(`${ONE} ${TWO}`),
      ps(ONE, "Tie them where they meet."),
      ps(`${ONE} Tie them where they meet.`),
    ],
    [
      "an edit in a wrap",
      "<p>a red kite</p>",
      "<p>a <b>red kite</b></p>",
      "<p>a blue kite</p>",
      "<p>a <b>blue kite</b></p>",
    ],
    [
      "two wraps, one in the other",
      "<p>a b c d</p>",
      "<p><b>a b c</b> d</p>",
      "<p><i>a</i> b c d</p>",
      "<p><b><i>a</i> b c</b> d</p>",
    ],
    [
      "an edit in a renamed element",
      `<ul><li>${ONE}</li></ul>`,
      `<ol><li>${ONE}</li></ol>`,
      `<ul id="u"><li>${ONE}</li><li>b</li></ul>`,
      `<ol id="u"><li>${ONE}</li><li>b</li></ol>`,
    ],
    ["content for an empty element", "<p/>", "<p>new</p>", `<p id="a"/>`, `<p id="a">new</p>`],
    [
      "lines of code",
      "<codeblock>a = 1\n  b = 2\n</codeblock>",
      "<codeblock>a = 3\n  b = 2\n</codeblock>",
      "<codeblock>a = 1\n    b = 2\n</codeblock>",
      "<codeblock>a = 3\n    b = 2\n</codeblock>",
    ],
    ["words of a comment", "<!-- a b c -->", "<!-- x b c -->", "<!-- a b y -->", "<!-- x b y -->"],
    [
      "a deleted column and a deleted row",
      table("a|b|c", "d|e|f", "g|h|i"),
      table("a|c", "d|f", "g|i"),
      table("a|b|c", "g|h|i"),
      table("a|c", "g|i"),
    ],
    [
      "a cell beside a deleted column of empty cells",
      table("a|b|c", "d||"),
      table("a|c", "d|"),
      table("a|b|c", "d||x"),
      table("a|c", "d|x"),
    ],
    [
      "one new block from both, and one more",
      ps(ONE),
      ps(ONE, TWO),
      ps(ONE, TWO, THREE),
      ps(ONE, TWO, THREE),
    ],
    ["a block after a deleted one", ps(ONE, TWO), ps(ONE), ps(ONE, TWO, THREE), ps(ONE, THREE)],
    [
      "tracked changes",
      "<p>a b c</p>",
      `<p>${deleted("Ada", "a")} b c</p>`,
      `<p>a b c${inserted("Ben", " d")}</p>`,
      `<p>${deleted("Ada", "a")} b c${inserted("Ben", " d")}</p>`,
    ],
    [
      "a comment on a changed word",
      "<p>a b c</p>",
      `<p>a ${commented("Ada", "b")} c</p>`,
      "<p>a x c</p>",
      `<p>a ${commented("Ada", "x")} c</p>`,
    ],
  ])("%s", async (_, ...bodies) => {
    const [base, ours, theirs, expected] = bodies.map(ditaTopic);
    await expectClean(base, ours, theirs, expected);
    await expectClean(base, theirs, ours, expected);
  });
});

test("new blocks at one place both stay, ours first", () =>
  expectClean(...[ps(ONE), ps(ONE, TWO), ps(ONE, THREE), ps(ONE, TWO, THREE)].map(ditaTopic)));

describe("edits that conflict", () => {
  test.each([
    ["one word", "<p>a red kite</p>", "<p>a blue kite</p>", "<p>a green kite</p>"],
    ["parts of one number", "<p>Use 1.0</p>", "<p>Use 2.0</p>", "<p>Use 1.1</p>"],
    [
      "one word, of which one says more",
      "<p>You must go</p>",
      "<p>You should go</p>",
      "<p>You should not go</p>",
    ],
    ["words added to a paragraph that was rewritten", "<p>one</p>", "<p>one more</p>", "<p>two</p>"],
    ["words at one place", "<p>a kite</p>", "<p>a red kite</p>", "<p>a big kite</p>"],
    ["a changed word and its deletion", "<p>a red kite</p>", "<p>a kite</p>", "<p>a blue kite</p>"],
    ["one attribute", `<p props="a">t</p>`, `<p props="b">t</p>`, `<p props='c &amp; d'>t</p>`],
    [
      "a changed attribute and its removal",
      `<p props="a" id="p">t</p>`,
      `<p id="p">t</p>`,
      `<p props="c" id="p">t</p>`,
    ],
    ["an edit in a deleted block", ps(ONE, TWO), ps(ONE), ps(ONE, `${TWO} Now.`)],
    ["a condition on a deleted block", ps(ONE, TWO), ps(ONE), `${ps(ONE)}<p props="x">${TWO}</p>`],
    ["a comment in a deleted block", ps(ONE, "a b"), ps(ONE), ps(ONE, `a ${commented("Ben", "b")}`)],
    [
      "a tracked insertion in a deleted block",
      ps(ONE, "a b"),
      ps(ONE),
      ps(ONE, `a ${inserted("Ben", "x ")}b`),
    ],
    [
      "an edit in what was moved with tracking",
      ps(ONE, TWO, THREE),
      deleted("Ada", `&lt;p&gt;${ONE}&lt;/p&gt;`) + ps(TWO, THREE),
      ps("Cut the rods to length.", TWO, THREE),
    ],
    [
      "an edit of text that reused content now hides",
      ps(ONE, TWO),
      `<p conref="shared.dita#s/cut">${ONE}</p>${ps(TWO)}`,
      ps("Cut the rods to length.", TWO),
    ],
    ["a condition on a split paragraph", ps(`${ONE} ${TWO}`), ps(ONE, TWO), `<p props="x">${ONE} ${TWO}</p>`],
    ...[
      ["a number and its unit", "Give 5 mg daily.", "Give 500 mg daily.", "Give 5 g daily."],
      ["the same with no break between", "Give 5&#160;mg.", "Give 50&#160;mg.", "Give 5&#160;g."],
      ["a number and its sign", "Store at 5 °C.", "Store at -5 °C.", "Store at 8 °C."],
      ["a limit and its direction", "Keep it &lt; 5 bar.", "Keep it &gt; 5 bar.", "Keep it &lt; 7 bar."],
      ["the ends of a range", "Use 5–10 V.", "Use 8–10 V.", "Use 5–7 V."],
      ["a base and its power", "10<sup>3</sup> cells", "20<sup>3</sup> cells", "10<sup>4</sup> cells"],
      ["a number in Japanese", "二十錠を飲む。", "三十錠を飲む。", "二百錠を飲む。"],
      ["a negation and its verb", "You must open it.", "You must not open it.", "You must close it."],
      ["a lost negation and its verb", "Do not enable it.", "Do enable it.", "Do not disable it."],
      [
        "two negations",
        "We then open the valve.",
        "We never then open the valve.",
        "We then open the valve not.",
      ],
      ["words for what was deleted", "Take tea and gin now.", "Take tea now.", "Take tea and gin (old) now."],
      ["a figure for what was replaced", "Take gin now.", "Take tea now.", "Take gin (3 cl) now."],
      ["a sentence for an emptied block", ONE, "", `${ONE} Now.`],
      [
        "a moved sentence and its deletion",
        `${ONE} ${TWO} ${THREE}`,
        `${TWO} ${THREE} ${ONE}`,
        `${TWO} ${THREE}`,
      ],
      ["an insertion accepted and rejected", `a ${inserted("Cy", "not ")}b`, "a not b", "a b"],
    ].map(([name, ...texts]) => [name, ...texts.map((text) => ps(text))]),
    [
      "an attribute's change accepted and rejected",
      `<?oxy_attributes props="&lt;change type='inserted' author='Cy' /&gt;"?><p props="x">t</p>`,
      `<p props="x">t</p>`,
      "<p>t</p>",
    ],
    [
      "an answer to a comment that was removed",
      `<p>a <?oxy_comment_start ${who("Cy")} id="c" comment="Q"?>b<?oxy_comment_end?></p>`,
      "<p>a b</p>",
      `<p>a <?oxy_comment_start ${who("Cy")} id="c" comment="Q"?><?oxy_comment_start ${who("Ben")} parentID="c" comment="A" mid="1"?>b<?oxy_comment_end mid="1"?><?oxy_comment_end?></p>`,
    ],
    ["parts of one operator", ...["a &lt; b", "a &lt;= b", "a &gt; b"].map(code)],
    ["orders that contradict each other", ps(ONE, TWO, THREE), ps(TWO, ONE, THREE), ps(ONE, THREE, TWO)],
    ["one new block at two places", ps(ONE, TWO), ps(THREE, ONE, TWO), ps(ONE, THREE, TWO)],
    [
      "a link within the topic to what was deleted",
      `<p id="a">${ONE}</p>${ps(TWO)}`,
      ps(TWO),
      `<p id="a">${ONE}</p>${ps(`${TWO} <xref href="#t/a"/>`)}`,
    ],
    [
      "a cell, and columns that changed places",
      table("Kite|Min|Max", "box|1|9", "sled|5|5"),
      table("Kite|Max|Min", "box|9|1", "sled|5|5"),
      table("Kite|Min|Max", "box|1|9", "sled|5|7"),
    ],
    [
      "a new row, where both added a column",
      table("a|b", "c|d"),
      table("a|x|b", "c|y|d"),
      table("a|b|z", "c|d|w", "e|f|g"),
    ],
    [
      "two new columns with an empty cell each",
      table("a|b", "c|d"),
      table("a|b|x", "c|d|"),
      table("a|b|z", "c|d|"),
    ],
    ["crossing wraps", "<p>a b c</p>", "<p><b>a b</b> c</p>", "<p>a <i>b c</i></p>"],
    [
      "crossing wraps of one name",
      "<p>a b c</p>",
      `<p><ph props="x">a b</ph> c</p>`,
      `<p>a <ph props="y">b c</ph></p>`,
    ],
    [
      "a wrap across a split",
      ps(`${ONE} ${TWO}`),
      ps(ONE, TWO),
      ps("Cut the spars to <b>length. Tie</b> them where they cross."),
    ],
    ["a wrap of a deleted word", "<p>a red kite</p>", "<p>a kite</p>", "<p>a <b>red</b> kite</p>"],
    ["two new names", `<p>${ONE}</p>`, `<note>${ONE}</note>`, `<lq>${ONE}</lq>`],
    [
      "two places for one block",
      ps("a", "b", ONE, "c", "d"),
      ps(ONE, "a", "b", "c", "d"),
      ps("a", "b", "c", "d", ONE),
    ],
    ["a moved block and its deletion", ps(ONE, TWO, THREE), ps(TWO, THREE, ONE), ps(TWO, THREE)],
    [
      "two versions of a new block",
      ps("a"),
      ps("a", `${ONE} ${TWO}`),
      ps("a", `${ONE} Tie them where they meet.`),
    ],
    ["a new column and a new row", table("a|b", "c|d"), table("a|x|b", "c|y|d"), table("a|b", "c|d", "e|f")],
    ["one id twice", ps(ONE, TWO), `<p id="n">x</p>${ps(ONE, TWO)}`, `${ps(ONE, TWO)}<note id="n">y</note>`],
    [
      "two titles",
      `<fig>${ps(ONE)}</fig>`,
      `<fig><title>A</title>${ps(ONE)}</fig>`,
      `<fig><title>B</title>${ps(ONE)}</fig>`,
    ],
    [
      "a list with no item left",
      `<ul><li>${ONE}</li><li>${TWO}</li></ul>`,
      `<ul><li>${TWO}</li></ul>`,
      `<ul><li>${ONE}</li></ul>`,
    ],
    [
      "one word in CDATA",
      "<codeblock><![CDATA[a < b]]></codeblock>",
      "<codeblock><![CDATA[a < c]]></codeblock>",
      "<codeblock><![CDATA[a < d]]></codeblock>",
    ],
    [
      "indentation of one line of code",
      "<codeblock>a\n b</codeblock>",
      "<codeblock>a\n  b</codeblock>",
      "<codeblock>a\n\tb</codeblock>",
    ],
    [
      "one word in a pending insertion",
      `<p>${inserted("Cy", "a b c")}</p>`,
      `<p>${inserted("Cy", "a x c")}</p>`,
      `<p>${inserted("Cy", "a y c")}</p>`,
    ],
  ])("%s", (_, ...bodies) => expectConflict(...bodies.map(ditaTopic)));

  test("a new line of code, and new indentation beside it", async () => {
    const texts = ["if\n  x\n  y", "if\n    x\n    y", "if\n  x\n  z\n  y"].map(code).map(ditaTopic);
    expect((await merge(...texts)).conflicts).toBe(1);
  });

  test("a move out of what has got a condition", async () => {
    const [base, ours, theirs] = [
      sections(["a", ps(ONE, TWO)], ["b", ps(THREE)]),
      sections([`a" audience="staff`, ps(ONE, TWO)], ["b", ps(THREE)]),
      sections(["a", ps(ONE)], ["b", ps(THREE, TWO)]),
    ].map(ditaTopic);
    const { text, conflicts } = await merge(base, ours, theirs);
    expect([conflicts, decideAll(text, "ours")]).toEqual([1, ours]);
  });

  test("a sentence that both moved is one conflict, so that no choice loses or repeats it", async () => {
    const [base, ours, theirs] = [
      [ONE, TWO, THREE, "Go."],
      [TWO, THREE, "Go.", ONE],
      [TWO, THREE, ONE, "Go."],
    ].map((all) => ditaTopic(ps(all.join(" "))));
    await expectConflict(base, ours, theirs);
    expect((await merge(base, ours, theirs)).conflicts).toBe(1);
  });

  test("a link to what the other side deleted", () =>
    expectConflict(
      ...[
        `<para xml:id="a">${ONE}</para><para>${TWO}</para>`,
        `<para>${TWO}</para>`,
        `<para xml:id="a">${ONE}</para><para>${TWO} <xref linkend="a"/></para>`,
      ].map((content) => docbookChapter(`<title>T</title>${content}`)),
    ));
});

describe("a conflict", () => {
  const merged = () =>
    merge(
      ...[
        "<p>a red kite flies high</p>",
        "<p>a blue kite flies high</p>",
        "<p>a green kite flies low</p>",
      ].map(ditaTopic),
    );

  test("holds only the words in question, under both names", async () => {
    const { text } = await merged();
    expect(findConflicts(text)).toMatchObject([
      { names: { ours: "Ada", theirs: "Ben" }, parts: [{ ours: "blue", theirs: "green" }] },
    ]);
    expect(decideAll(text, "ours")).toBe(ditaTopic("<p>a blue kite flies low</p>"));
    expect(decideAll(text, "both")).toBe(ditaTopic("<p>a blue green kite flies low</p>"));
  });

  test("is left undecided by accepting or rejecting all changes", async () => {
    const { text } = await merged();
    const doc = await parseDocument(text);
    for (const author of [undefined, "Ben"]) {
      expect(doc.review.acceptAll({ author })).toContain("Decide the merge conflicts first");
      expect(doc.review.rejectAll({ author })).toContain("Decide the merge conflicts first");
    }
    expect(doc.toXml()).toBe(text);
  });

  test("is review markup: accepting gives ours, and rejecting theirs", async () => {
    const doc = await parseDocument((await merged()).text);
    doc.review.reject(doc.review.list());
    expect(doc.toXml()).toBe(ditaTopic("<p>a green kite flies low</p>"));
    doc.undo();
    doc.review.accept(doc.review.list());
    expect(doc.toXml()).toBe(ditaTopic("<p>a blue kite flies low</p>"));
  });
});

test("undo after a merge takes back the writer's own edits, and none of the other's", async () => {
  const base = ditaTopic(ps("a red kite", "b"));
  const doc = await parseDocument(base, { author: "Ada" });
  doc.review.tracking = true;
  doc.select(doc.controller.findNodesByXPath("//p")[0].getEndOffset());
  doc.type(" flies");
  const theirs = ditaTopic(ps("one red kite", commented("Ben", "b"), "c"));
  const { text } = await merge(base, doc.toXml(), theirs);
  expect(takeMerged(doc, text)).toBe(true);
  doc.undo();
  expect(doc.toXml()).toBe(theirs);
  doc.redo();
  expect(doc.toXml()).toBe(text);
});

describe("review markup of both sides", () => {
  const marks = async (...bodies) => {
    const { text, conflicts } = await merge(...bodies.map(ditaTopic));
    expect(conflicts).toBe(0);
    return (await parseDocument(text)).review.list();
  };

  test("comments that overlap keep their own words", async () => {
    const found = await marks(
      "<p>a b c</p>",
      `<p>${commented("Ada", "a b")} c</p>`,
      `<p>a ${commented("Ben", "b c")}</p>`,
    );
    expect(found.map(({ author, text }) => `${author}: ${text}`)).toEqual(["Ada: a b", "Ben: b c"]);
  });

  test("two answers to one comment are one thread", async () => {
    const base = ditaTopic(`<p>a ${commented("Cy", "b")} c</p>`);
    const answered = async (author) => {
      const doc = await parseDocument(base, { author });
      doc.review.reply(doc.review.list()[0], `From ${author}`);
      return doc.toXml();
    };
    const { text, conflicts } = await merge(base, await answered("Ada"), await answered("Ben"));
    const found = (await parseDocument(text)).review.list();
    const { id } = found.find(({ author }) => author === "Cy");
    expect(conflicts).toBe(0);
    expect(
      found
        .filter(({ parentId }) => parentId === id)
        .map(({ comment }) => comment)
        .sort(),
    ).toEqual(["From Ada", "From Ben"]);
  });

  test("tracked changes of two attributes of one element", async () => {
    const changed = (author, name) =>
      `<?oxy_attributes ${name}="&lt;change type=&quot;inserted&quot; author=&quot;${author}&quot; timestamp=&quot;20260114T093005+0100&quot; /&gt;"?><p ${name}="x">t</p>`;
    const found = await marks("<p>t</p>", changed("Ada", "props"), changed("Ben", "rev"));
    expect(found.map(({ author, attribute }) => `${author} ${attribute}`)).toEqual(["Ada props", "Ben rev"]);
  });
});

describe("the prolog and line ends", () => {
  const book = (entities, text = "t") =>
    `<?xml version="1.0"?>\n<!DOCTYPE a [${entities.map((each) => `\n<!ENTITY ${each}>`).join("")}\n]>\n<a>${text}</a>\n`;

  test("both sides' new entities stay", () =>
    expectClean(
      book([`a "1"`]),
      book([`a "1"`, `b "2"`], "&b; t"),
      book([`a "1"`, `c "3"`], "t &c;"),
      book([`a "1"`, `b "2"`, `c "3"`], "&b; t &c;"),
    ));
  test("two values for one entity", () => expectConflict(book([`a "1"`]), book([`a "2"`]), book([`a "3"`])));
  test("two declarations of a new entity", () =>
    expectConflict(book([`a "1"`]), book([`b "2"`, `a "1"`]), book([`a "1"`, `b "3"`])));
  test("a use of an entity that the other side took away", () =>
    expectConflict(book([`a "1"`, `b "2"`]), book([`a "1"`]), book([`a "1"`, `b "2"`], "t &b;")));

  test("a side that changed the line ends changes the other's new lines too", () => {
    const crlf = (text) => text.replaceAll("\n", "\r\n");
    return expectClean(...[ps(ONE), crlf(ps(ONE)), ps(ONE, TWO), crlf(ps(ONE, TWO))].map(ditaTopic));
  });
});

describe("with no base", () => {
  test("each difference is a conflict of its own", async () => {
    const [ours, theirs] = [
      `<p id="a">one two three</p>${ps(ONE)}`,
      `<p id="b">one 2 three</p>${ps(ONE, TWO)}`,
    ].map(ditaTopic);
    const { text, conflicts } = await merge("", ours, theirs);
    expect(conflicts).toBe(3);
    expect([decideAll(text, "ours"), decideAll(text, "theirs")]).toEqual([ours, theirs]);
  });

  test("git's markers give the sides, and the base if they have it", async () => {
    const marked = (middle) =>
      `<a>\r\n<<<<<<< HEAD\r\n<p>x b c</p>\r\n${middle}=======\r\n<p>a b y</p>\r\n>>>>>>> draft\r\n</a>`;
    expect(sidesOfMarkedText(marked(""))).toMatchObject({
      base: undefined,
      names: { ours: "HEAD", theirs: "draft" },
    });
    const sides = sidesOfMarkedText(marked("||||||| 1234\r\n<p>a b c</p>\r\n"));
    expect(await mergeVersions(sides)).toEqual({ text: "<a>\r\n<p>x b y</p>\r\n</a>", conflicts: 0 });
  });
});
