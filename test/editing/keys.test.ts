/** The keys where no grammar has a say. The CSS is DITA's. */
import { describe, expect, test } from "vitest";
import { ditaTopic, edit, editIn, open, refused, show } from "../support/editing.ts";

const inTopic = editIn(ditaTopic);
const unguided = (before, steps, after) =>
  inTopic(before, [(doc) => void (doc.schemaAware = false), ...steps], after);

describe("the caret", () => {
  test("types inside or outside an inline element, as it stands", async () => {
    await inTopic("<p><b>red‸</b>fox</p>", ["x"], "<p><b>redx‸</b>fox</p>");
    await inTopic("<p><b>red‸</b>fox</p>", ["ArrowRight", "x"], "<p><b>red</b>x‸fox</p>");
    await inTopic("<p><b>a‸</b><i>b</i></p>", ["ArrowRight", "x"], "<p><b>a</b>x‸<i>b</i></p>");
  });

  test("visits every offset, both ways", async () => {
    const doc = await open(ditaTopic("<p>a<b><i/></b><i>b</i></p><ul><li>c<p>d</p></li></ul><!--e-->"));
    const last = doc.controller.getContentCharSequence().length - 1;
    doc.select(1);
    for (let offset = 2; offset <= last; offset++)
      expect([doc.press("ArrowRight"), doc.selection.head]).toEqual([undefined, offset]);
    for (let offset = last - 1; offset >= 1; offset--)
      expect([doc.press("ArrowLeft"), doc.selection.head]).toEqual([undefined, offset]);
  });

  test("steps over a grapheme and an entity whole", async () => {
    await inTopic(
      "<p>‸👩‍👩‍👧e\u0301&nbsp;z</p>",
      ["ArrowRight", "ArrowRight", "ArrowRight"],
      "<p>👩‍👩‍👧e\u0301&nbsp;‸z</p>",
    );
  });

  test("moves by words, through inline tags and on to the next block", async () => {
    await inTopic("<p>‸on<b>e</b>s two</p>", ["Control+ArrowRight"], "<p>on<b>e</b>s‸ two</p>");
    await inTopic(
      "<p>one</p><p>‸two</p>",
      ["Control+ArrowLeft", "Control+Shift+ArrowLeft"],
      "<p>⟦one⟧</p><p>two</p>",
    );
  });

  test("Tab goes to the next place to type", async () => {
    await inTopic("<p>a‸ (<cite></cite>)</p><p>b</p>", ["Tab"], "<p>a (<cite>‸</cite>)</p><p>b</p>");
    await inTopic("<p>a‸</p><pre>b</pre><p>c</p>", ["Tab", "Tab"], "<p>a</p><pre>b</pre><p>‸c</p>");
    await inTopic("<p>a</p><p>b‸</p>", ["Shift+Tab"], "<p>‸a</p><p>b</p>");
    await inTopic("<pre>b‸</pre>", ["Tab"], "<pre>b\t‸</pre>");
  });
});

describe("Enter", () => {
  test("splits the block and the inline elements in it, and does not repeat the id", () =>
    inTopic('<p id="a"><b>on‸e</b></p>', ["Enter"], '<p id="a"><b>on</b></p><p><b>‸e</b></p>'));

  test("at the end starts an empty paragraph", () =>
    inTopic("<p><b>a‸</b></p>", ["Enter"], "<p><b>a</b></p><p>‸</p>"));

  test("at the start leaves the id with the text", () =>
    inTopic('<p id="a">‸x</p>', ["Enter"], '<p></p><p id="a">‸x</p>'));

  test("indents the new block like the old", () =>
    inTopic(
      "\r\n\t<p>\r\n\t\ta‸b\r\n\t</p>\r\n",
      ["Enter"],
      "\r\n\t<p>\r\n\t\ta</p>\r\n\t<p>‸b\r\n\t</p>\r\n",
    ));

  test("cannot split the root", () => refused("<p>a‸b</p>", "Enter", /nothing to split/));

  test("works with no stylesheet", () =>
    edit("<doc><x>a‸b <y>c</y></x></doc>", ["Enter"], "<doc><x>a</x><x>‸b <y>c</y></x></doc>"));
});

describe("Backspace and Delete", () => {
  test("take a whole grapheme", () => inTopic("<p>a👩‍👩‍👧‸</p>", ["Backspace"], "<p>a‸</p>"));

  test("take a wrapped line's space with its line break", () =>
    inTopic("<p>a\n   ‸b</p>", ["Backspace"], "<p>a‸b</p>"));

  test.each([
    ["<p>a‸</p>\n<p>b</p>", "Delete"],
    ["<p>a</p>\n‸<p>b</p>", "Delete"],
    ["<p>a</p>\n‸<p>b</p>", "Backspace"],
    ["<p>a</p>\n<p>‸b</p>", "Backspace"],
  ])("join like elements: %j, %s", (before, key) => inTopic(before, [key], "<p>a‸b</p>"));

  test.each([
    ["<p>a‸<b>b</b>c</p>", "Delete", "<p>a‸bc</p>"],
    ["<p>a<b>‸b</b>c</p>", "Backspace", "<p>a‸bc</p>"],
    ["<p>a<b>b‸</b>c</p>", "Delete", "<p>ab‸c</p>"],
    ["<p>a<b>b</b>‸c</p>", "Backspace", "<p>ab‸c</p>"],
  ])("unwrap others: %j, %s", (before, key, after) => inTopic(before, [key], after));

  test("unwrap a block when nothing forbids it", () =>
    unguided("<pre>a</pre><p>‸b</p>", ["Backspace"], "<pre>a</pre>‸b"));

  test("pass over tags that are not shown", () =>
    inTopic("<p>a<b>bc</b>‸</p>", [(doc) => void (doc.tagMode = "none"), "Backspace"], "<p>a<b>b‸</b></p>"));

  test("remove an empty block with its line", () =>
    inTopic("\n <pre>a</pre>\n <p>‸</p>\n", ["Backspace"], "\n <pre>a‸</pre>\n"));

  test("never turn a comment into text", () =>
    inTopic("<p><!--a-->‸</p>", ["Backspace"], "<p><!--a‸--></p>"));

  test("delete a word", () => inTopic("<p>one two‸</p>", ["Control+Backspace"], "<p>one ‸</p>"));

  test("join what a selection cuts through", async () => {
    await inTopic("<p>a⟦b</p><p>x</p><p>c⟧d</p>", ["Delete"], "<p>a‸d</p>");
    await inTopic("<p>a⟦b</p><ul><li>c⟧d</li></ul>", ["Delete"], "<p>a‸</p><ul><li>d</li></ul>");
  });

  test("empty table cells and never join them", async () => {
    const table = (cells) => `<simpletable><strow>${cells}</strow></simpletable>`;
    const cells = (...texts) => table(texts.map((text) => `<stentry>${text}</stentry>`).join(""));
    await inTopic(cells("a⟦b", "c", "d⟧e"), ["Delete"], cells("a‸", "", "e"));
    await inTopic(cells("a", "‸b"), ["Backspace"], cells("a‸", "b"));
  });

  test("unwrapping keeps the namespaces of the content", () =>
    edit(
      '<r>x<a xmlns:m="urn:m">‸<m:b>y</m:b></a></r>',
      ["Backspace"],
      '<r>x‸<m:b xmlns:m="urn:m">y</m:b></r>',
    ));
});

describe("bold, italic and underline", () => {
  test("switch on and off", async () => {
    await inTopic("<p>a ⟦b⟧ c</p>", ["Control+b"], "<p>a <b>⟦b⟧</b> c</p>");
    await inTopic("<p>a ⟦b⟧ c</p>", ["Control+i", "Control+i"], "<p>a ⟦b⟧ c</p>");
    await inTopic("<p><u>a⟦b⟧c</u></p>", [{ run: "underline" }], "<p><u>a</u>⟦b⟧<u>c</u></p>");
  });

  test("cover a mixed selection once", () =>
    inTopic("<p>⟦a<b>b</b>c⟧</p>", ["Control+b"], "<p><b>⟦abc⟧</b></p>"));

  test("go line by line", () =>
    inTopic("<p>a⟦b</p><p>c⟧d</p>", ["Control+b"], "<p>a<b>b</b></p><p><b>c</b>d</p>"));

  test("take the word at the caret", () => inTopic("<p>a wo‸rd</p>", ["Control+b"], "<p>a <b>wo‸rd</b></p>"));

  test("apply to what is typed next", () =>
    inTopic("<p>a ‸</p>", ["Control+b", "x", "Control+b", "y"], "<p>a <b>x</b>y‸</p>"));

  test("are `emphasis` in DocBook", async () => {
    const para = (content) => `<para xmlns="http://docbook.org/ns/docbook">${content}</para>`;
    await edit(
      para("⟦a⟧"),
      ["Control+b", "Control+i"],
      para('<emphasis role="bold"><emphasis>⟦a⟧</emphasis></emphasis>'),
    );
    await edit(para('<emphasis role="strong">⟦a⟧</emphasis>'), ["Control+b"], para("⟦a⟧"));
  });
});

describe("the clipboard", () => {
  test("cutting across blocks and pasting back restores them", async () => {
    const source = ditaTopic('\n <p>a⟦b</p>\n <p id="x">m</p>\n <p>c⟧d</p>\n');
    const doc = await open(source);
    const copied = doc.copy();
    expect(copied.text).toBe("b\nm\nc");
    doc.deleteSelection();
    await doc.paste(copied);
    expect(show(doc)).toBe(source.replace("⟦", "").replace("⟧", "‸"));
  });

  test("a pasted paragraph goes between the halves of the one at the caret", () =>
    inTopic("<p>a‸b</p>", [{ paste: { xml: "<p>x</p>" } }], "<p>a</p><p>x‸</p><p>b</p>"));

  test("lines of text become paragraphs", () =>
    inTopic("<p>a‸b</p>", [{ paste: { text: "1\r\n\r\n2" } }], "<p>a1</p><p>2‸b</p>"));

  test("lines stay lines in preformatted text", () =>
    inTopic("<pre>‸</pre>", [{ paste: { text: "1\r\n 2" } }], "<pre>1\n 2‸</pre>"));

  test("ill-formed XML is refused with its place", () =>
    refused(ditaTopic("<p>⟦a⟧</p>"), { paste: { xml: "<b>x" } }, /not well-formed.*Line 1/));
});

describe("undo", () => {
  test("takes a run of typing at once, and stops at a caret move or another edit", async () => {
    const doc = await open(ditaTopic("<p>‸</p>"));
    for (const key of ["a", "Space", "b", "Enter", "c", "ArrowLeft", "d", "e", "Backspace", "Backspace"])
      doc.press(key);
    const history = [];
    while (doc.undo()) history.push(/<body>(.*)<\/body>/.exec(show(doc))[1]);
    expect(history).toEqual([
      "<p>a b</p><p>de‸c</p>",
      "<p>a b</p><p>‸c</p>",
      "<p>a b</p><p>‸</p>",
      "<p>a b‸</p>",
      "<p>‸</p>",
    ]);
  });
});
