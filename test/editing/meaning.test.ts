/** The laws of editing, kind by kind: text keeps its id, its type and its conditions. */
import { describe, expect, test } from "vitest";
import { ditaTask, ditaTopic, docbookChapter, editIn, open, perform, refused } from "../support/editing.ts";

const inTopic = editIn(ditaTopic);
const inChapter = editIn((content) => docbookChapter(`<title>T</title>${content}`));
const inSteps = editIn((steps) => ditaTask(`<title>T</title><taskbody><steps>${steps}</steps></taskbody>`));
const REUSED = '<p conref="lib.dita#lib/p"/>';

async function copyOf(body) {
  return (await open(ditaTopic(body))).copy();
}

async function noticesOf(body, steps) {
  const doc = await open(ditaTopic(body));
  const notices = [];
  doc.editor.warn = (notice) => notices.push(notice);
  for (const step of steps) expect(await perform(doc, step)).toBeUndefined();
  return notices;
}

describe("a join", () => {
  test.each([
    ['<p>one</p><p id="b">‸two</p>', '<p id="b">one‸two</p>'],
    ['<p id="a">one</p><p id="b">‸two</p>', '<p id="a">one‸<ph id="b">two</ph></p>'],
    ['<p>one</p><p product="pro">‸two</p>', '<p>one‸<ph product="pro">two</ph></p>'],
    ['<p product="pro">one</p><p>‸two</p>', '<p><ph product="pro">one</ph>‸two</p>'],
    ['<p product="pro">one</p><p product="pro">‸two</p>', '<p product="pro">one‸two</p>'],
    ['<p>one</p><p xml:lang="de">‸zwei</p>', '<p>one‸<ph xml:lang="de">zwei</ph></p>'],
    ['<p id="a" product="x"/><p id="b">‸two</p>', '<p id="b">‸two</p>'],
    ['<p/><note type="danger">‸two</note>', '<note type="danger">‸two</note>'],
    [
      '<ul><li>one</li></ul><p id="b" product="pro">‸two</p>',
      '<ul><li>one‸<ph product="pro" id="b">two</ph></li></ul>',
    ],
    [
      '<ul><li><p>one</p></li><li product="pro"><p>‸two</p><p>three</p></li></ul>',
      '<ul><li><p>one‸<ph product="pro">two</ph></p><p product="pro">three</p></li></ul>',
    ],
  ])("keeps what the tags said of the text: %s", (before, after) => inTopic(before, ["Backspace"], after));

  test("does so with Delete, and in DocBook", () =>
    inChapter(
      '<para>one‸</para><para os="mac">two</para>',
      ["Delete"],
      '<para>one‸<phrase os="mac">two</phrase></para>',
    ));

  test("is refused, with the reason, where the text would change its kind or its readers", async () => {
    await refused(
      ditaTopic('<note type="tip">a</note><note type="danger">‸b</note>'),
      "Backspace",
      /differ in `type`/,
    );
    await refused(ditaTopic('<note type="danger">a‸</note><note>b</note>'), "Delete", /differ in `type`/);
    await refused(
      ditaTopic('<ul product="pro"><li>a</li></ul><p>‸b</p>'),
      "Backspace",
      /limited to `product="pro"`/,
    );
  });

  test("never carries text over a picture", () =>
    inTopic(
      '<ul><li>a</li></ul><image href="i.png" placement="break"/><p>‸b</p>',
      ["Backspace"],
      '<ul><li>a</li></ul><image href="i.png" placement="break"/><p>b</p>',
    ));

  test("takes a note's tags off only where they are shown", async () => {
    const warning = "<warning><para>a</para></warning>";
    await inChapter(`${warning}‸`, ["Backspace"], warning);
    await inChapter(`${warning}‸`, [(doc) => void (doc.tagMode = "full"), "Backspace"], "<para>a</para>");
  });

  test("does not take a link or a conditional phrase apart", async () => {
    await inTopic('<p><ph product="pro">ab</ph>‸</p>', ["Backspace"], '<p><ph product="pro">a‸</ph></p>');
    await inTopic(
      '<p>‸<xref href="a.dita">ab</xref></p>',
      ["Delete"],
      '<p><xref href="a.dita">‸b</xref></p>',
    );
  });
});

describe("deleting a selection", () => {
  test.each([
    ['<p id="a" product="x">⟦one</p><p id="b">t⟧wo</p>', '<p id="b">‸wo</p>'],
    ['<p id="a">o⟦ne</p><p id="b" product="x">two⟧</p>', '<p id="a">o‸</p>'],
    ['<p id="a" product="x">⟦one</p><p id="b">two⟧</p>', "<p>‸</p>"],
    ["<p>one⟦</p><p>⟧two</p>", "<p>one‸two</p>"],
    [
      '<note type="caution"><p>⟦a</p></note><note type="danger"><p>⟧b</p></note>',
      '<note type="danger"><p>‸b</p></note>',
    ],
    [
      '<note type="tip">a⟦b</note><note type="danger">c⟧d</note>',
      '<note type="tip">a‸</note><note type="danger">d</note>',
    ],
    ['<ul><li id="a">⟦a</li><li id="b">⟧b</li></ul>', '<ul><li id="b">‸b</li></ul>'],
    ['<p>a<xref href="a.dita">⟦b</xref>c⟧d</p>', "<p>a‸d</p>"],
    [
      '<p><ph product="x">a⟦b</ph><ph product="y">c⟧d</ph></p>',
      '<p><ph product="x">a‸</ph><ph product="y">d</ph></p>',
    ],
    ['<p>a<ph id="k">⟦x⟧</ph></p>', '<p>a<ph id="k">‸</ph></p>'],
  ])("takes along the elements whose text is all gone, and no others: %s", (before, after) =>
    inTopic(before, ["Delete"], after),
  );

  test("joins a section that has lost its title to the one before", () =>
    inChapter(
      "<section><title>A</title><para>a⟦b</para></section><section><title>B</title><para>c⟧d</para></section>",
      ["Delete"],
      "<section><title>A</title><para>a‸d</para></section>",
    ));

  test("Enter and a paste over two blocks leave each its id", async () => {
    await inTopic('<p>a⟦b</p><p id="y">c⟧d</p>', ["Enter"], '<p>a</p><p id="y">‸d</p>');
    await inTopic(
      '<p>a⟦b</p><p id="y">c⟧d</p>',
      [{ paste: { text: "1\n2" } }],
      '<p>a1</p><p>2<ph id="y">d</ph></p>',
    );
  });

  test("typing over a whole paragraph keeps it, and the next", () =>
    inTopic('<p id="a">⟦one</p><p id="b">⟧two</p>', ["x"], '<p id="a">x‸</p><p id="b">two</p>'));
});

describe("reused content", () => {
  test("is selected by Backspace, and deleted by a second", async () => {
    await inTopic(`<p>a</p>${REUSED}<p>‸b</p>`, ["Backspace"], `<p>a</p>⟦${REUSED}⟧<p>b</p>`);
    await inTopic(`<p>a</p>${REUSED}<p>‸b</p>`, ["Backspace", "Backspace"], "<p>a</p><p>b</p>");
  });

  test("takes no nested item, joined text or dropped block", async () => {
    const list = '<ul><li conref="lib.dita#lib/li"/><li>‸b</li></ul>';
    await inTopic(list, ["Tab"], list.replace("‸", ""));
    await refused(ditaTopic(list), { run: "demote" }, /changed at its source/);
    await refused(ditaTopic(`⟦${REUSED}<p>b</p>⟧`), { run: "element.join" }, /changed at its source/);
    const doc = await open(ditaTopic('<note conref="lib.dita#lib/n"/><p>‸b</p>'));
    const [note] = doc.controller.findNodesByXPath("//note");
    expect(doc.structure.move([doc.structure.current()], note.getEndOffset())).toMatch(
      /changed at its source/,
    );
  });

  test("is left out of bold", () =>
    inTopic(
      '<p>⟦a</p><p conref="lib.dita#lib/p">old</p><p>b⟧</p>',
      ["Mod+B"],
      '<p><b>a</b></p><p conref="lib.dita#lib/p">old</p><p><b>b</b></p>',
    ));
});

describe("conditions go with text that", () => {
  test("leaves a list", async () => {
    await inTopic(
      '<ol platform="mac"><li id="a" product="pro">‸a</li><li>b</li></ol>',
      ["Backspace"],
      '<p id="a" product="pro" platform="mac">‸a</p><ol platform="mac"><li>b</li></ol>',
    );
    await inChapter(
      '<itemizedlist><listitem os="mac" xml:id="a"><para>‸a</para><para>b</para></listitem></itemizedlist>',
      ["Backspace"],
      '<para os="mac" xml:id="a">‸a</para><para os="mac">b</para>',
    );
  });

  test("is lifted", () =>
    inTopic(
      '<ul><li product="pro">a<ol id="l" platform="mac"><li>‸b</li><li>c</li></ol></li></ul>',
      ["Shift+Tab"],
      '<ul><li product="pro">a</li><li platform="mac" product="pro">‸b<ol id="l" platform="mac"><li>c</li></ol></li></ul>',
    ));

  test("is moved, even where it has another value of its own", async () => {
    const doc = await open(ditaTopic('<section product="pro"><p product="lite">‸a</p></section><section/>'));
    const target = doc.controller.findNodesByXPath("//section")[1];
    doc.structure.move([doc.structure.current()], target.getEndOffset());
    expect(doc.toXml()).toContain('<section><p product="lite"><ph product="pro">a</ph></p></section>');
  });

  test("is copied, unless the place has them already", async () => {
    const paste = await copyOf('<p audience="admin">the ⟦root⟧ user</p>');
    await inTopic("<p>a‸</p>", [{ paste }], '<p>a<ph audience="admin">root</ph>‸</p>');
    await inTopic('<p audience="admin">a‸</p>', [{ paste }], '<p audience="admin">aroot‸</p>');
    expect(await noticesOf("<p><keyword>‸</keyword></p>", [{ paste }])).toEqual([
      expect.stringContaining('audience="admin"'),
    ]);
  });

  test("loses its bold, its markup or its block's tags", async () => {
    await inTopic('<p><b product="pro">⟦a⟧</b></p>', ["Mod+B"], '<p><ph product="pro">a</ph></p>');
    await inTopic(
      '<p>‸<i>a</i><ph product="pro">b</ph></p>',
      [{ run: "element.removeMarkup" }],
      '<p>a<ph product="pro">b</ph></p>',
    );
    await inTopic(
      '⟦<div product="pro"><p>a</p></div>⟧',
      [{ run: "element.unwrap" }],
      '<p product="pro">a</p>',
    );
  });

  test("but the writer may take off a phrase's tags, and is told", async () => {
    expect(await noticesOf('<p><ph product="pro">a‸</ph></p>', [{ run: "element.unwrap" }])).toEqual([
      'The text is no longer limited to `product="pro"`.',
    ]);
  });
});

describe("lists", () => {
  test("Tab and Shift+Tab take all the selected items, and keep them selected", async () => {
    const [flat, nested] = [
      "<ol><li>a</li><li>⟦b</li><li>c⟧</li><li>d</li></ol>",
      "<ol><li>a<ol><li>⟦b</li><li>c⟧</li></ol></li><li>d</li></ol>",
    ];
    await inTopic(flat, ["Tab"], nested);
    await inTopic(nested, ["Shift+Tab"], flat);
    await inSteps(
      "<step><cmd>a</cmd></step><step><cmd>⟦b</cmd></step><step><cmd>c</cmd></step><step><cmd>⟧d</cmd></step>",
      [{ run: "demote" }],
      "<step><cmd>a</cmd><substeps><substep><cmd>b</cmd></substep><substep><cmd>c</cmd></substep></substeps></step><step><cmd>d</cmd></step>",
    );
  });

  test("are indented by level", async () => {
    const lines = (...each) => `${each.map((line) => `\n  ${line}`).join("")}\n`;
    const flat = lines("<ul>", "  <li>a</li>", "  <li>‸b", "    c</li>", "</ul>");
    const nested = lines(
      "<ul>",
      "  <li>a",
      "    <ul>",
      "      <li>‸b",
      "        c</li>",
      "    </ul>",
      "  </li>",
      "</ul>",
    );
    await inTopic(flat, ["Tab"], nested);
    await inTopic(nested, ["Shift+Tab"], flat);
    await inTopic(
      lines("<p>⟦a</p>", "<p>b⟧</p>"),
      [{ run: "list.bullets" }],
      lines("<ul>", "  <li>a</li>", "  <li>b</li>", "</ul>"),
    );
    await inChapter(
      lines("<para>‸a</para>"),
      [{ run: "list.bullets" }],
      lines("<itemizedlist>", "  <listitem>", "    <para>a</para>", "  </listitem>", "</itemizedlist>"),
    );
  });
});

test("Tab indents the selected lines of code, and deletes nothing", () =>
  inTopic("<codeblock>a\nb⟦c\nd\n⟧e</codeblock>", ["Tab"], "<codeblock>a\n\tb⟦c\n\td\n⟧e</codeblock>"));

test("Remove markup keeps the words of two blocks apart", () =>
  inTopic(
    "<note>⟦<p><b id='b'>a</b></p><p>b</p>⟧</note>",
    [{ run: "element.removeMarkup" }],
    "<note><b id='b'>a</b> b</note>",
  ));

describe("what belongs together stays together", () => {
  test("a step and the warning before its command", () =>
    inSteps(
      '<step id="s"><note type="danger">D</note><cmd>‸a</cmd></step>',
      ["Enter"],
      '<step><cmd></cmd></step><step id="s"><note type="danger">D</note><cmd>‸a</cmd></step>',
    ));

  test("a step and its result", async () => {
    const flat = "<step><cmd>a</cmd><stepresult>r</stepresult></step><step><cmd>‸b</cmd></step>";
    const nested =
      "<step><cmd>a</cmd><substeps><substep><cmd>‸b</cmd></substep></substeps><stepresult>r</stepresult></step>";
    await inSteps(flat, ["Tab"], nested);
    await inSteps(nested, ["Shift+Tab"], flat);
  });

  test("a section and its title", () => {
    const sections = (mark) =>
      `<section><title>A</title><p>a</p></section><section><title>${mark}B</title></section>`;
    return inTopic(sections("‸"), ["Backspace"], sections(""));
  });

  test("the halves of a footnote", async () => {
    await inTopic("<p>a<fn>b‸c</fn></p>", ["Enter"], "<p>a<fn><p>b</p><p>‸c</p></fn></p>");
    await refused(ditaTopic("<p>a<indexterm>b‸c</indexterm></p>"), "Enter", /nothing to split/);
  });

  test("a content reference and its element's name", () =>
    inTopic(
      `<p>⟦a</p>${REUSED}<p>b⟧</p>`,
      [{ run: "list.bullets" }],
      `<ul><li>a</li><li>${REUSED}</li><li>b</li></ul>`,
    ));

  test("but not the words of a lifted item and of the text after its list", () =>
    inTopic("<ul><li>a<ul><li>‸b</li></ul>c</li></ul>", ["Shift+Tab"], "<ul><li>a</li><li>‸b c</li></ul>"));
});

describe("what a condition set hides", () => {
  const hide = (doc) => void (doc.editor.context.isHidden = (node) => node.attribute("audience") === "admin");

  test.each(['<p>a</p><p audience="admin">s</p><p>‸b</p>', '<p>⟦a</p><p audience="admin">s</p><p>⟧b</p>'])(
    "is not deleted or joined: %s",
    async (body) => {
      const doc = await open(ditaTopic(body));
      hide(doc);
      expect(doc.press("Backspace")).toMatch(/hides a `p`/);
      expect(doc.undo()).toBe(false);
    },
  );

  test("is passed over within a line", () =>
    inTopic(
      '<p>ab<ph audience="admin">s</ph>‸</p>',
      [hide, "Backspace"],
      '<p>a‸<ph audience="admin">s</ph></p>',
    ));
});

test("a deletion does not join a conditional section to one that is not", () =>
  inTopic(
    '<section product="x"><title>A</title><p>a⟦b</p></section><section><title>B</title><p>c⟧d</p></section>',
    ["Delete"],
    '<section product="x"><title>A</title><p>a‸</p></section><section><p>d</p></section>',
  ));

test("a paragraph that is moved into a line keeps its id", () =>
  inSteps(
    "<step><cmd>a‸c</cmd></step>",
    [{ paste: { xml: '<p id="x">b</p>' } }],
    '<step><cmd>a<ph id="x">b</ph>c</cmd></step>',
  ));

test("Enter in an empty block that ends a paragraph takes none of that paragraph's text", () =>
  inTopic("<p>a<lq>‸</lq></p>", ["Enter", "x"], "<p>a</p><p>x‸</p>"));

test.each(['<ph id="x">word</ph>', '<p id="x"><b>word</b></p>'])(
  "%s, pasted before the root element, is refused with the reason",
  async (xml) => {
    const doc = await open(ditaTopic("<p>a‸</p>"));
    doc.select(1);
    expect(await doc.paste({ xml })).toContain("exactly one root element");
    expect(doc.toXml()).toBe(ditaTopic("<p>a</p>"));
  },
);
