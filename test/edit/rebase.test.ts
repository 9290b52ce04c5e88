/** Two edits of one version, as before-XML, each writer's keys, and after-XML. */
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { changesOf, send } from "../support/copies.ts";
import { ditaTopic, open, perform } from "../support/editing.ts";

const type = (text) => ({ type: text });
const run = (id, args) => ({ run: id, args });
const setting = (name, value) => (doc) => doc.structure.setAttribute(doc.structure.current(), name, value);
const plain = (marked) => marked.replace(/[‸⟦⟧]/g, "");

async function made([marked, step], options) {
  const doc = await open(ditaTopic(marked), options);
  doc.review.tracking = options !== undefined;
  const [change] = await changesOf(doc, () => perform(doc, step));
  return { doc, change };
}

/** The first writer's document, once the second's edit has reached it. */
async function both(first, second, authors = []) {
  expect(plain(second[0])).toBe(plain(first[0]));
  const [earlier, later] = [await made(first, authors[0]), await made(second, authors[1])];
  earlier.doc.editor.apply(send(later.change), [earlier.change]);
  return earlier.doc;
}

const gives = async (first, second, after) =>
  expect((await both(first, second)).toXml()).toBe(ditaTopic(after));
const refuses = (first, second, reason = /Someone else/) =>
  expect(both(first, second)).rejects.toThrow(reason);

const TABLE = (first) =>
  `<simpletable><strow><stentry>${first}</stentry><stentry>b</stentry></strow></simpletable>`;

describe("the later edit is adapted", () => {
  test("typing at one place follows the other's", () =>
    gives(["<p>a‸b</p>", type("X")], ["<p>a‸b</p>", type("Y")], "<p>aXYb</p>"));

  test("typing lands in the half of a split paragraph that has its words", () =>
    gives(["<p>a‸bc</p>", "Enter"], ["<p>ab‸c</p>", type("Y")], "<p>a</p><p>bYc</p>"));

  test("a deletion spares what was typed inside it", () =>
    gives(["<p>ab‸cd</p>", type("X")], ["<p>a⟦bc⟧d</p>", "Delete"], "<p>aXd</p>"));

  test("overlapping deletions take each letter once", () =>
    gives(["<p>a⟦bc⟧de</p>", "Delete"], ["<p>ab⟦cd⟧e</p>", "Delete"], "<p>ae</p>"));

  test("Enter inside words that became bold splits the paragraph, and not only the bold", () =>
    gives(["<p>⟦abcd⟧</p>", "Mod+B"], ["<p>ab‸cd</p>", "Enter"], "<p><b>ab</b></p><p><b>cd</b></p>"));

  test("bold takes in what was typed inside it", () =>
    gives(["<p>ab‸cd</p>", type("X")], ["<p>a⟦bc⟧d</p>", "Mod+B"], "<p>a<b>bXc</b>d</p>"));

  test("two attributes of one element are both set", () =>
    gives(
      ["<p>a‸</p>", setting("audience", "admin")],
      ["<p>a‸</p>", setting("platform", "mac")],
      '<p audience="admin" platform="mac">a</p>',
    ));

  test("tracked typing inside another's tracked typing keeps both names", async () => {
    const doc = await both(
      ["<p>a‸b</p>", type("X")],
      ["<p>a‸b</p>", type("Y")],
      [{ author: "A" }, { author: "B" }],
    );
    expect(doc.review.list().map(({ author, text }) => [author, text])).toEqual([
      ["A", "X"],
      ["B", "Y"],
    ]);
    expect(doc.review.originalXml()).toBe(ditaTopic("<p>ab</p>"));
  });
});

describe("the later edit is refused", () => {
  const deleting = (doc) => doc.structure.delete([doc.structure.current()]);

  test("typing in a paragraph that has gone", () =>
    refuses(["<p>a‸b</p><p>c</p>", deleting], ["<p>a‸b</p><p>c</p>", type("Y")]));

  test("deleting a paragraph that has new words", () =>
    refuses(["<p>a‸b</p><p>c</p>", type("X")], ["<p>a‸b</p><p>c</p>", deleting]));

  test("moving a paragraph that has gone, which would bring it back", () =>
    refuses(["<p>a‸</p><p>b</p>", deleting], ["<p>a‸</p><p>b</p>", run("element.moveDown")]));

  test("joining a paragraph that has become conditional", () =>
    refuses(["<p>a</p><p>‸b</p>", setting("audience", "admin")], ["<p>a</p><p>‸b</p>", "Backspace"]));

  test("another value for the same attribute", () =>
    refuses(["<p>a‸</p>", setting("audience", "admin")], ["<p>a‸</p>", setting("audience", "user")]));

  test("an id that the other has just used", () =>
    refuses(
      ["<p>a‸</p><p>b</p>", setting("id", "x")],
      ["<p>a</p><p>b‸</p>", setting("id", "x")],
      /the id “x”/,
    ));

  test("deleting the other of a list's two items", () =>
    refuses(
      ["<ul><li>a‸</li><li>b</li></ul>", deleting],
      ["<ul><li>a</li><li>b‸</li></ul>", deleting],
      /`ul`/,
    ));

  test("a row that would lack the other's new column", () =>
    refuses(
      [TABLE("a‸"), run("table.insertColumn")],
      [TABLE("a‸"), run("table.insertRow")],
      /rows or columns/,
    ));
});

describe("undo after another's edit", () => {
  test("takes back only the writer's own, step after step", async () => {
    const { doc } = await made(["<p>a‸b</p>", type("XX")]);
    doc.press("Enter");
    const other = await parseDocument(doc.toXml());
    other.select(other.controller.getContentCharSequence().indexOf("XX") + 1);
    doc.editor.apply(send((await changesOf(other, () => other.type("Y")))[0]));
    expect([doc.undo(), doc.toXml()]).toEqual([true, ditaTopic("<p>aXYXb</p>")]);
    expect([doc.undo(), doc.toXml()]).toEqual([true, ditaTopic("<p>aYb</p>")]);
    expect(doc.undo()).toBe(false);
    while (doc.redo());
    expect(doc.toXml()).toBe(ditaTopic("<p>aXYX</p><p>b</p>"));
  });

  test("says so if it would take the other's words along, and goes on to the step before", async () => {
    const { doc } = await made(["<p>a‸</p>", type("X")]);
    doc.structure.insert("note", doc.structure.offsetAt(doc.structure.current(), "after"));
    const other = await parseDocument(doc.toXml());
    other.select(doc.selection.head);
    doc.editor.apply(send((await changesOf(other, () => other.type("Y")))[0]));
    const warnings = [];
    doc.editor.warn = (message) => warnings.push(message);
    expect(doc.undo()).toBe(false);
    expect(warnings).toEqual([expect.stringMatching(/cannot be undone/)]);
    expect([doc.undo(), doc.toXml()]).toEqual([true, ditaTopic("<p>a</p><note>Y</note>")]);
  });
});

describe("an edit as data", () => {
  test("says what the writer did, and none of the markup", async () => {
    const { change } = await made(["<p>a‸b</p>", "Enter"], { author: "A" });
    expect(send(change)).toEqual({
      version: 1,
      primitives: [{ op: "split", pos: expect.any(Number) }],
      stamp: { author: "A", timestamp: expect.any(String) },
      seed: expect.any(Number),
    });
  });

  test("takes a comment along with the paragraph that it moves", async () => {
    const commented = '<p>‸a <?oxy_comment_start author="A" comment="why"?>b<?oxy_comment_end?></p>';
    const { change } = await made([`${commented}<p>c</p>`, run("element.moveDown")]);
    const copy = await parseDocument(ditaTopic(plain(`${commented}<p>c</p>`)));
    copy.editor.apply(send(change));
    expect(copy.toXml()).toBe(ditaTopic(plain(`<p>c</p>${commented}`)));
  });

  test.for([
    ["a later version", { version: 2, primitives: [] }, /version 2/],
    ["a position outside", { primitives: [{ op: "text", pos: 9999, text: "x" }] }, /does not fit/],
    ["a removal across tags", { primitives: [{ op: "remove", from: 1, to: 2 }] }, /does not fit/],
    ["a broken tag", { primitives: [{ op: "insert", pos: 1, content: [{ raw: "<p a=>" }] }] }, /well-formed/],
    ["markup as layout", { primitives: [{ op: "indent", pos: 1, layout: { before: "<x>" } }] }, /damaged/],
    ["markup as a spelling", { primitives: [{ op: "insert", pos: 2, content: [["a", "<x>"]] }] }, /damaged/],
    ["an unknown primitive", { primitives: [{ op: "sort" }] }, /does not fit/],
  ])("is refused with %s", async ([, data, reason]) => {
    const doc = await parseDocument("<a><b>c</b></a>");
    expect(() => doc.editor.apply({ version: 1, ...data })).toThrow(reason);
    expect(doc.toXml()).toBe("<a><b>c</b></a>");
  });
});
