import { describe, expect, test } from "vitest";
import { ditaTopic } from "../support/documents.ts";
import { differences, redline } from "./support.ts";

const brief = ({ kind, element, attribute, index, before, after }) =>
  [kind, element, attribute, index, before && `-${before}`, after && `+${after}`].filter(Boolean).join(" ");

const table = (...rows) =>
  `<simpletable>${rows
    .map(
      (row) =>
        `<strow>${row
          .split("|")
          .map((cell) => `<stentry>${cell}</stentry>`)
          .join("")}</strow>`,
    )
    .join("\n")}</simpletable>`;
const [ONE, TWO, THREE] = [
  "Cut the spars to length.",
  "Tie them where they cross.",
  "Lay the frame on your sail.",
];

describe("no difference", () => {
  test.each([
    ["reflowed lines", "<p>one two three</p>", "<p>one\n   two  three</p>"],
    ["indentation", "<ul><li><p>a</p></li></ul>", "\n <ul>\n  <li>\n   <p>\n a\n </p>\n  </li>\n </ul>\n"],
    [
      "indentation in a phrase that holds no text",
      "<p><menucascade><uicontrol>a</uicontrol><uicontrol>b</uicontrol></menucascade></p>",
      "<p><menucascade>\n<uicontrol>a</uicontrol>\n<uicontrol>b</uicontrol>\n</menucascade></p>",
    ],
    ["order and quotes of attributes", `<p id="a" audience="b">x</p>`, `<p audience='b'\n id = 'a'>x</p>`],
    ["spelling of characters", `<p props="é">café &gt; "</p>`, `<p props="&#xE9;">caf&#233; > &quot;</p>`],
    ["empty tags", "<p></p>", "<p/>"],
    ["line ends in code", "<codeblock>a\nb</codeblock>", "<codeblock>a\r\nb</codeblock>"],
  ])("%s", async (_, old, current) =>
    expect(await differences(ditaTopic(old), ditaTopic(current))).toEqual([]),
  );
});

describe("a difference, which is also tracked rightly", () => {
  test.each([
    ["a word", "<p>a red kite</p>", "<p>a blue\nkite</p>", ["text p -red +blue"]],
    ["a version number, whole", "<p>Use 2.0.</p>", "<p>Use 2.1.</p>", ["text p -2.0 +2.1"]],
    ["a space between phrases", "<p><b>a</b>\n<i>b</i></p>", "<p><b>a</b><i>b</i></p>", ["text p - "]],
    ["a space in a word", "<p>set up, go</p>", "<p>set up , go</p>", ["text p + "]],
    [
      "indentation in code",
      "<codeblock>if a:\n  b</codeblock>",
      "<codeblock>if a:\n    b</codeblock>",
      ["text codeblock -   +    "],
    ],
    ["a character with no spaces around it", "<p>我喜欢风筝</p>", "<p>我喜爱风筝</p>", ["text p -欢 +爱"]],
    [
      "a sentence that starts like the next",
      "<p>The cat sat. The bird flew.</p>",
      "<p>The cat sat. The dog ran. The bird flew.</p>",
      ["text p +The dog ran."],
    ],
    [
      "attributes",
      `<p id="a" audience='x' props="p">t</p>`,
      `<p id="a" audience="y" rev="2">t</p>`,
      ["attribute p audience -x +y", "attribute p props -p", "attribute p rev +2"],
    ],
    ["a new block", `<p>${ONE}</p>`, `<p>${TWO}</p>\n<p>${ONE}</p>`, [`insert p +${TWO}`]],
    ["a filled empty element", `<p id="a" />`, `<p id="b">new</p>`, ["attribute p id -a +b", "text p +new"]],
    ["an emptied element", `<p>old</p>`, `<p/>`, ["text p -old"]],
    ["a split", `<p>${ONE} ${TWO}</p>`, `<p>${ONE}</p>\n<p>${TWO}</p>`, [`split p +${TWO}`]],
    [
      "a split in three",
      `<p>${ONE} ${TWO} ${THREE}</p>`,
      `<p>${ONE}</p><p>${TWO}</p><p>${THREE}</p>`,
      [`split p +${TWO}`, `split p +${THREE}`],
    ],
    [
      "a split of two levels",
      `<ul><li><p>${ONE} ${TWO}</p></li></ul>`,
      `<ul><li><p>${ONE}</p></li>\n<li><p>${TWO}</p></li></ul>`,
      [`split li +${TWO}`, `split p +${TWO}`],
    ],
    ["a join", `<p>${ONE}</p>\n<p>${TWO}</p>`, `<p>${ONE} ${TWO}</p>`, [`join p -${TWO}`]],
    ["bold", "<p>see the red the end</p>", "<p>see <b>the red</b> the end</p>", ["wrap b +the red"]],
    ["bold taken away", "<p>a <b>red</b> kite</p>", "<p>a red kite</p>", ["unwrap b -red"]],
    ["a wrapped block", `<p>${ONE}</p>`, `<note>\n<p>${ONE}</p>\n</note>`, [`wrap note +${ONE}`]],
    ["a rename", `<ul><li>${ONE}</li></ul>`, `<ol><li>${ONE}</li></ol>`, ["rename ol -ul +ol"]],
    [
      "a move",
      `<p>${ONE}</p><p>${TWO}</p><p>${THREE}</p>`,
      `<p>${TWO}</p><p>${THREE}</p><p>${ONE}</p>`,
      [`move p +${ONE}`],
    ],
    [
      "a move with an edit",
      `<p id="a">one</p><p>${TWO}</p><p>${THREE}</p>`,
      `<p>${TWO}</p><p>${THREE}</p><p id="a">two</p>`,
      ["move p +two", "text p -one +two"],
    ],
    ["a row", table("a|b", "e|f"), table("a|b", "c|d", "e|f"), ["insert-row strow +c d"]],
    ["a column", table("a|b", "c|d"), table("a|x|b", "c|y|d"), ["insert-column simpletable 2 +x"]],
    [
      "a column of empty cells",
      table("a|b|c", "d||"),
      table("a|c", "d|"),
      ["delete-column simpletable 2 -b"],
    ],
    ["a word in a comment", "<!-- to do -->", "<!-- to\n check -->", ["text #comment -do +check"]],
    [
      "a word in CDATA",
      "<codeblock><![CDATA[a & b]]></codeblock>",
      "<codeblock><![CDATA[a & c]]></codeblock>",
      ["text #cdata -b +c"],
    ],
  ])("%s", async (_, old, current, expected) => {
    expect((await differences(ditaTopic(old), ditaTopic(current))).map(brief)).toEqual(expected);
    await redline(ditaTopic(old), ditaTopic(current));
  });
});

test("a difference has its place in both versions, and its path", async () => {
  const [found] = await differences(
    "<a>\n<b>x</b><b>one two</b></a>",
    "<a>\n\n<b>x</b>\n<b>one three</b></a>",
  );
  expect(found).toMatchObject({
    path: "/a[1]/b[2]",
    old: { line: 2, column: 16 },
    new: { line: 4, column: 8 },
    context: ["one ", ""],
  });
});

test("an entity counts by its name, and its declaration by its value", async () => {
  const book = (value, text) => `<!DOCTYPE a [<!ENTITY v "${value}"><!ENTITY w "1">]><a>${text}</a>`;
  expect((await differences(book(1, "&v;"), book(2, "&w;"))).map(brief)).toEqual([
    `prolog -<!ENTITY v "1"> +<!ENTITY v "2">`,
    "text a -&v; +&w;",
  ]);
});

test("the content of an entity, with several roots, is compared too", async () => {
  expect((await differences("<p>a &x;</p>\n<p>b</p>", "<p>a &x;</p>\n<p>c</p>")).map(brief)).toEqual([
    "text p -b +c",
  ]);
});

describe("tracked changes", () => {
  test("both ends of a move, and all the cells of a column, are one change", async () => {
    const old = `<p>${ONE}</p><p>${TWO}</p><p>${THREE}</p>${table("a|b", "c|d")}`;
    const current = `<p>${TWO}</p><p>${THREE}</p><p>${ONE}</p>${table("a|x|b", "c|y|d")}`;
    const { changes } = await redline(ditaTopic(old), ditaTopic(current));
    expect(changes.map(({ parts }) => parts.length)).toEqual([2, 2]);
  });

  test("a comment whose words are half deleted returns with them", async () => {
    const start = `<?oxy_comment_start author="Ben" timestamp="20260101T100000+0000" comment="Why?"?>`;
    const { text } = await redline(
      ditaTopic(`<p>one ${start}two three<?oxy_comment_end?> four</p>`),
      ditaTopic("<p>three four</p>"),
    );
    expect(text).toContain('comment="Why?"');
  });
});

test("an entity in an attribute differs from text that reads like its reference", async () => {
  const found = await differences('<a b="&x;" c="&#38;"/>', '<a b="&amp;x;" c="&amp;"/>');
  expect(found.map(({ kind, attribute }) => [kind, attribute])).toEqual([["attribute", "b"]]);
});
