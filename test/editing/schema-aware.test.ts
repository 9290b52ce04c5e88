import { describe, expect, test } from "vitest";
import { InvalidEditException } from "../../src/framework/public.ts";
import {
  ditaTask,
  ditaTopic,
  docbookChapter,
  edit,
  editIn,
  open,
  refused,
  show,
} from "../support/editing.ts";

const inTopic = editIn(ditaTopic);
const inChapter = editIn((content) => docbookChapter(`<title>T</title>${content}`));
const inSteps = editIn((steps) => ditaTask(`<title>T</title><taskbody><steps>${steps}</steps></taskbody>`));
const xml = (fragment) => ({ paste: { xml: fragment } });
const insert = (name) => ({ run: "element.insert", args: { name } });
const items = (...texts) =>
  `<itemizedlist>${texts.map((text) => `<listitem><para>${text}</para></listitem>`).join("")}</itemizedlist>`;

describe("typing where text is not allowed", () => {
  test("makes the natural element", async () => {
    await inTopic("<note>a</note>‸", ["x", "y"], "<note>a</note><p>xy‸</p>");
    await inChapter(items("a").replace("</itemizedlist>", "‸$&"), ["x"], items("a", "x‸"));
    await inSteps("‸<step><cmd>a</cmd></step>", ["x"], "<step><cmd>x‸</cmd></step><step><cmd>a</cmd></step>");
  });

  test("enters the element that is already there", () =>
    inSteps("<step>‸<cmd>a</cmd></step>", ["x"], "<step><cmd>x‸a</cmd></step>"));

  test("adds the siblings that the new element requires", () =>
    inTopic(
      "<dl>‸<dlentry><dt>a</dt><dd>b</dd></dlentry></dl>",
      ["x"],
      "<dl><dlentry><dt>x‸</dt><dd/></dlentry><dlentry><dt>a</dt><dd>b</dd></dlentry></dl>",
    ));

  test("indents what it makes", () =>
    inChapter(
      "\n  <itemizedlist>\n    <listitem><para>a</para></listitem>\n  ‸</itemizedlist>\n",
      ["x"],
      "\n  <itemizedlist>\n    <listitem><para>a</para></listitem>\n    <listitem>\n      <para>x‸</para>\n    </listitem>\n  </itemizedlist>\n",
    ));

  test("leaves an element that must be empty", () =>
    inChapter(
      '<para xml:id="a">a<xref linkend="a">‸</xref></para>',
      ["x"],
      '<para xml:id="a">a<xref linkend="a"></xref>x‸</para>',
    ));
});

describe("Enter", () => {
  test("goes from a title to the body", async () => {
    await edit(
      docbookChapter("<title>T‸</title><para></para>"),
      ["Enter"],
      docbookChapter("<title>T</title><para>‸</para>"),
    );
    await edit(
      docbookChapter("<title>T‸</title><para>a</para>"),
      ["Enter", "x"],
      docbookChapter("<title>T</title><para>x‸</para><para>a</para>"),
    );
    await edit(ditaTopic("<p>a</p>").replace("T</", "T‸</"), ["Enter", "x"], ditaTopic("<p>x‸</p><p>a</p>"));
  });

  test("has nothing to split in the middle of a title", () =>
    refused(docbookChapter("<title>a‸b</title><para/>"), "Enter", /./));

  test("starts the next item or step", async () => {
    await inChapter(items("a‸b"), ["Enter"], items("a", "‸b"));
    await inSteps(
      "<step><cmd>a‸</cmd></step>",
      ["Enter", "b"],
      "<step><cmd>a</cmd></step><step><cmd>b‸</cmd></step>",
    );
  });

  test("leaves a step's details with their step", () =>
    inSteps(
      "<step><cmd>a‸</cmd><info>i</info></step>",
      ["Enter", "b"],
      "<step><cmd>a</cmd><info>i</info></step><step><cmd>b‸</cmd></step>",
    ));

  test("with Shift stays in the item", () =>
    inChapter(items("a‸"), ["Shift+Enter", "b"], items("a</para><para>b‸")));

  test("leaves a list from an empty item", async () => {
    await inTopic("<ul><li>a‸</li></ul>", ["Enter", "Enter", "x"], "<ul><li>a</li></ul><p>x‸</p>");
    await inChapter(items("a", "‸", "b"), ["Enter", "x"], `${items("a")}<para>x‸</para>${items("b")}`);
    await inTopic("<ul><li>‸</li></ul>", ["Enter", "x"], "<p>x‸</p>");
  });

  test("leaves a note from its empty last paragraph", () =>
    inChapter(
      "<note><para>a‸</para></note>",
      ["Enter", "Enter", "x"],
      "<note><para>a</para></note><para>x‸</para>",
    ));

  test("makes paragraphs in a cell", () =>
    inTopic(
      "<simpletable><strow><stentry>a‸b</stentry></strow></simpletable>",
      ["Enter"],
      "<simpletable><strow><stentry><p>a</p><p>‸b</p></stentry></strow></simpletable>",
    ));
});

describe("Tab and Shift+Tab", () => {
  test("nest and lift an item", async () => {
    await inTopic("<ul><li>a</li><li>b‸</li></ul>", ["Tab"], "<ul><li>a<ul><li>b‸</li></ul></li></ul>");
    await inTopic("<ul><li>a</li><li>b‸</li></ul>", ["Tab", "Shift+Tab"], "<ul><li>a</li><li>b‸</li></ul>");
    await inTopic(
      "<ul><li>a<ul><li>b‸</li><li>c</li></ul></li></ul>",
      ["Shift+Tab"],
      "<ul><li>a</li><li>b‸<ul><li>c</li></ul></li></ul>",
    );
  });

  test("make a substep of a step", () =>
    inSteps(
      "<step><cmd>a</cmd></step><step><cmd>b‸</cmd></step>",
      ["Tab"],
      "<step><cmd>a</cmd><substeps><substep><cmd>b‸</cmd></substep></substeps></step>",
    ));
});

describe("deleting", () => {
  test("keeps required children, emptied", async () => {
    await edit(
      docbookChapter("⟦<title>T</title><para>a</para>⟧"),
      ["Delete"],
      docbookChapter("<title>‸</title>"),
    );
    await inTopic("<ul>⟦<li>a</li><li>b</li>⟧</ul>", ["x"], "<ul><li>x‸</li></ul>");
  });

  test("joins items through their paragraphs", () =>
    inChapter(items("a", "‸b"), ["Backspace"], items("a‸b")));

  test("only moves the caret where nothing valid can be done", () =>
    edit(
      docbookChapter("<title>T</title><para>‸a</para>"),
      ["Backspace"],
      docbookChapter("<title>T‸</title><para>a</para>"),
    ));

  test("removes a list whose only item is empty", () =>
    inChapter(`<para>a</para>${items("‸")}`, ["Backspace"], "<para>a‸</para>"));
});

describe("paste", () => {
  test("wraps", () => inTopic("<p>a</p>‸", [xml("<li>x</li>")], "<p>a</p><ul><li>x</li></ul>"));

  test("splits", () =>
    inTopic("<ul><li>a‸b</li></ul>", [xml("<li>x</li>")], "<ul><li>a</li><li>x‸</li><li>b</li></ul>"));

  test("unwraps", () =>
    edit(
      docbookChapter("<title>a‸</title><para/>"),
      [xml("<para>x <emphasis>y</emphasis></para>")],
      docbookChapter("<title>ax <emphasis>y</emphasis>‸</title><para/>"),
    ));

  test("moves to the nearest valid place", () =>
    inChapter(
      "<para>a‸</para><para>b</para>",
      [xml("<section><title>S</title><para>x</para></section>")],
      "<para>a</para><para>b</para><section><title>S</title><para>x‸</para></section>",
    ));

  test("keeps the text of markup that fits nowhere", () =>
    inTopic("<p>‸</p>", [xml("a <zed>b</zed> <b>c</b>")], "<p>a b <b>c</b>‸</p>"));

  test("repeats no id", () =>
    inTopic(
      '<p id="a">a</p>‸',
      [xml('<p id="a">x</p><p id="b">y</p>')],
      '<p id="a">a</p><p>x</p><p id="b">y‸</p>',
    ));

  test("renews an id that is required", () =>
    inChapter(
      '<para><anchor xml:id="a"/>‸</para>',
      [xml('<anchor xml:id="a"/>')],
      '<para><anchor xml:id="a"/><anchor xml:id="a-1"/>‸</para>',
    ));

  test("text in a selected item stays in it", () =>
    inTopic(
      "<ul><li>a</li><li>⟦b⟧</li></ul>",
      [{ paste: { text: "x<y&z\v" } }],
      "<ul><li>a</li><li>x&lt;y&amp;z‸</li></ul>",
    ));
});

describe("a new element", () => {
  test("comes with what it requires, and the caret in its first place to type", async () => {
    await inChapter(
      "<para>a</para>‸",
      [insert("section"), "x"],
      "<para>a</para><section><title>x‸</title><para/></section>",
    );
    await inChapter("<para>a</para>‸", [insert("itemizedlist"), "x"], `<para>a</para>${items("x‸")}`);
  });

  test("takes the place of an empty paragraph", () =>
    inChapter("<para>‸</para>", [insert("note"), "x"], "<note><para>x‸</para></note>"));

  test("surrounds the selection, with what must come between", async () => {
    await inTopic("⟦<p>a</p>⟧", [insert("ul")], "<ul><li><p>a</p></li></ul>");
    await inChapter("⟦<para>a</para>⟧", [insert("section")], "<section><title/><para>a</para></section>");
  });

  test("is refused where it is not allowed", () =>
    refused(
      ditaTopic("").replace("T</", "T‸</"),
      insert("note"),
      /`note` is not allowed in `title`. Allowed here: text/,
    ));
});

describe("an invalid document", () => {
  test("stays editable around and inside its faults", async () => {
    await inTopic('<p bad="1">a‸b</p>', ["Enter"], '<p bad="1">a</p><p bad="1">‸b</p>');
    await inTopic("<zed>a‸</zed>", ["b"], "<zed>ab‸</zed>");
  });

  test("can be repaired", async () => {
    await inTopic("<ul>‸</ul>", ["x"], "<ul><li>x‸</li></ul>");
    await inTopic("<zed>a‸</zed>", [{ run: "element.rename", args: { name: "p" } }], "<p>a‸</p>");
  });
});

test("with schema-aware editing off, nothing is refused or repaired", () =>
  inTopic("<p>a</p>‸", [(doc) => void (doc.schemaAware = false), "x"], "<p>a</p>x‸"));

describe("a framework's handler", () => {
  test("resolves an edit, passes it on, or rejects it", async () => {
    const doc = await open(ditaTopic("<p>‸</p>"));
    doc.schemaAwareHandler = {
      handleTyping(offset, text, access) {
        if (text === "a") return false;
        access.getDocumentController().insertText(offset, "“");
        if (text === "!") throw new InvalidEditException("No shouting.");
        return true;
      },
    };
    expect(['"', "a", "!"].map((text) => doc.type(text))).toEqual([undefined, undefined, "No shouting."]);
    expect(show(doc)).toBe(ditaTopic("<p>“a‸</p>"));
  });

  test("hears of each kind of edit", async () => {
    const doc = await open(ditaTopic("<p>⟦ab⟧c</p><p>d</p>"));
    const heard = [];
    const names = [
      "handleDeleteSelection",
      "handlePasteFragment",
      "handleDelete",
      "handleJoinElements",
      "handleDeleteNodes",
    ];
    doc.schemaAwareHandler = Object.fromEntries(names.map((name) => [name, () => !heard.push(name)]));
    await doc.paste({ text: "x" });
    doc.press("End");
    doc.press("Delete");
    expect(show(doc)).toBe(ditaTopic("<p>xc‸d</p>"));
    await doc.run("element.delete");
    expect(heard).toEqual(names);
  });
});

test("an edit is refused if it changes what a later element may hold", async () => {
  const doc = await open(docbookChapter("‸<info><title>T</title></info><para/>"));
  expect(doc.structure.insertable().map(({ name }) => name)).not.toContain("title");
  await doc.paste({ xml: "<title>U</title>" });
  expect(await doc.validate()).toEqual([]);
});
