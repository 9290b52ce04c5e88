/** What someone used to a word processor expects, where the grammar would allow something stranger. */
import { describe, expect, test } from "vitest";
import { ditaTask, ditaTopic, docbookChapter, editIn, open, refused } from "../support/editing.ts";

const inTopic = editIn(ditaTopic);
const inChapter = editIn((content) => docbookChapter(`<title>T</title>${content}`));
const inSteps = editIn((steps) => ditaTask(`<title>T</title><taskbody><steps>${steps}</steps></taskbody>`));
const items = (...texts) =>
  `<itemizedlist>${texts.map((text) => `<listitem><para>${text}</para></listitem>`).join("")}</itemizedlist>`;
const row = (...cells) => `<strow>${cells.map((cell) => `<stentry>${cell}</stentry>`).join("")}</strow>`;
const table = (...rows) => `<simpletable>${rows.join("")}</simpletable>`;

describe("Enter", () => {
  test("never makes a second title", async () => {
    await inTopic(
      "<section><title>a‸</title></section>",
      ["Enter", "x"],
      "<section><title>a</title><p>x‸</p></section>",
    );
    await refused(ditaTopic("<section><title>a‸b</title></section>"), "Enter", /nothing to split/);
  });

  test("goes from a term to its definition", () =>
    inTopic(
      "<dl><dlentry><dt>a‸</dt><dd></dd></dlentry></dl>",
      ["Enter"],
      "<dl><dlentry><dt>a</dt><dd>‸</dd></dlentry></dl>",
    ));

  test("stays in a note, and leaves it the second time", async () => {
    await inTopic("<note>a‸b</note>", ["Enter"], "<note><p>a</p><p>‸b</p></note>");
    await inTopic("<note>a‸</note>", ["Enter", "Enter", "x"], "<note><p>a</p></note><p>x‸</p>");
  });

  test("stays in a step's details, and starts the next step the second time", async () => {
    const step = (info) => `<step><cmd>a</cmd><info>${info}</info></step>`;
    await inSteps(step("i‸"), ["Enter"], step("<p>i</p><p>‸</p>"));
    await inSteps(step("i‸"), ["Enter", "Enter", "x"], `${step("<p>i</p>")}<step><cmd>x‸</cmd></step>`);
  });
});

describe("Backspace and Delete", () => {
  test("join a paragraph to the list before it", async () => {
    await inTopic("<ul><li>a</li></ul><p>‸b</p>", ["Backspace"], "<ul><li>a‸b</li></ul>");
    await inChapter(`${items("a‸")}<para>b</para>`, ["Delete"], items("a‸b"));
  });

  test("join an item to the nested item before it", () =>
    inTopic(
      "<ul><li>a<ul><li>b</li></ul></li><li>‸c</li></ul>",
      ["Backspace"],
      "<ul><li>a<ul><li>b‸c</li></ul></li></ul>",
    ));

  test("pull up the first item of the next list", () =>
    inChapter(`<para>a‸</para>${items("b", "c")}`, ["Delete"], `<para>a‸b</para>${items("c")}`));

  test("take the bullet off a first item", async () => {
    await inTopic("<ul><li>‸a</li><li>b</li></ul>", ["Backspace"], "<p>‸a</p><ul><li>b</li></ul>");
    await inChapter(items("‸a"), ["Backspace"], "<para>‸a</para>");
    await inTopic("<ul><li>a<ul><li>‸b</li></ul></li></ul>", ["Backspace"], "<ul><li>a</li><li>‸b</li></ul>");
  });

  test("leave no bare text among blocks", async () => {
    const section = (title, text) => `<section><title>${title}</title><p>${text}</p></section>`;
    await inTopic(section("a", "‸b"), ["Backspace"], section("a‸", "b"));
    await inTopic(section("a‸", "b"), ["Delete"], section("a", "‸b"));
  });
});

describe("paste", () => {
  test("gives a row no more cells", () =>
    inTopic(table(row("a‸", "b")), [{ paste: { xml: row("x", "y", "z") } }], table(row("ax y z‸", "b"))));

  test("puts a whole row after the row at the caret", () =>
    inTopic(
      table(row("a‸", "b")),
      [{ paste: { xml: row("x", "y") } }],
      table(row("a", "b"), row("x", "y‸")),
    ));

  test("gets whole rows from a copy that cuts through a table", async () => {
    const doc = await open(ditaTopic(`${table(row("a", "b⟦c"))}<p>d⟧e</p>`));
    expect(doc.copy().xml).toBe(`${table(row("", "c"))}<p>d</p>`);
  });

  test("reads the indentation of blocks as layout, even from preformatted text", () =>
    inChapter(
      "<screen>a‸</screen>",
      [{ paste: { xml: "<note>\n <para>b</para>\n</note>" } }],
      "<screen>a</screen><note>\n <para>b‸</para>\n</note>",
    ));

  test("keeps an entity's reference where it is declared, and its value elsewhere", async () => {
    const doc = await open('<!DOCTYPE r [<!ENTITY app "Kite">]><r>⟦a &app;⟧</r>');
    const copied = doc.copy();
    await doc.paste(copied);
    expect(doc.toXml()).toContain("<r>a &app;</r>");
    await inTopic("<p>‸</p>", [{ paste: copied }], "<p>a Kite‸</p>");
  });

  test("makes an item of each of many lines", () =>
    inChapter(items("a‸b"), [{ paste: { text: "1\n2\n3\n4\n5" } }], items("a1", "2", "3", "4", "5‸b")));

  test("takes HTML that comes with no text", () =>
    inTopic(
      "<p>‸</p>",
      [{ paste: { html: "<style>p{}</style><h1>A &amp;\n<b>B</b>s</h1>\n<p>c<br>d<script>e()</script>" } }],
      "<section><title>A &amp; <b>B</b>s</title><p>c</p><p>d‸</p></section>",
    ));
});

test("an element that holds a typed value takes no markup", () =>
  refused(docbookChapter("<title><date>⟦a⟧</date></title><para/>"), "Mod+B", /not allowed in `date`/));

test("Enter in an empty root is refused", () => refused("<!--c--><r>‸</r>", "Enter", /nothing to split/));

test("a caret cannot be put inside a character", async () => {
  const doc = await open(ditaTopic("<p>‸😀</p>"));
  const { head } = doc.selection;
  expect(() => doc.controller.insertText(head + 1, "x")).toThrow(/in half/);
  doc.select(head + 1);
  expect(doc.selection.head).toBe(head);
});

test("500 levels of nesting can be edited, and no more made", async () => {
  const nested = (content) =>
    `${"<section><title>t</title>".repeat(498)}${content}${"</section>".repeat(498)}`;
  const doc = await open(docbookChapter(`<title>T</title>${nested("<para>a‸b</para>")}`));
  expect([doc.type("x"), doc.press("Enter")]).toEqual([undefined, undefined]);
  expect(doc.toXml()).toContain("<para>ax</para><para>b</para>");
  expect(doc.press("Mod+B")).toMatch(/500 deep/);
});
