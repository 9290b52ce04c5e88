/** Moving, pasting and deleting rows in a table whose cells span rows. */
import { test } from "vitest";
import { ditaTopic, editIn, refused } from "../support/editing.ts";

const table = (...rows) =>
  ditaTopic(`<table><tgroup cols="2"><tbody>${rows.join("")}</tbody></tgroup></table>`);
const JOINED = '<row><entry morerows="1">a</entry><entry>b</entry></row><row><entry>c</entry></row>';
const plain = (caret = "") => `<row><entry>${caret}d</entry><entry>e</entry></row>`;
const edit = editIn((rows) => table(...rows));

test("a row passes joined rows as one", () =>
  edit([JOINED, plain("‸")], [{ run: "element.moveUp" }], [plain("‸"), JOINED]));

test("joined rows move together", () =>
  edit([JOINED.replace(">a", ">‸a"), plain()], [{ run: "element.moveDown" }], [plain(), JOINED]));

test("joined rows that fill the table stay", () =>
  refused(table(JOINED.replace(">a", ">‸a")), { run: "element.moveDown" }, /cannot move any further/));

const rowOf = (doc, text) => doc.controller.findNodesByXPath(`//row[entry = '${text}']`)[0];
const dragging = (text, before) => (doc) =>
  doc.structure.move([rowOf(doc, text)], doc.structure.offsetAt(rowOf(doc, before), "before"));

test("a row is not dragged into a span, or out of one", async () => {
  await refused(table(JOINED, plain("‸")), dragging("d", "c"), /tear a joined cell/);
  await refused(table(plain("‸"), JOINED), dragging("c", "d"), /tear a joined cell/);
});

test("a row is dragged past a whole span", () =>
  edit([JOINED, plain()], [dragging("d", "a")], [plain(), JOINED]));

test("a row is not pasted into a span", () =>
  refused(table(JOINED.replace(">b", ">‸b")), { paste: { xml: plain() } }, /tear a joined cell/));

test("deleting a row that a span needs empties it, and the cells below stay in their columns", () =>
  edit(
    [JOINED, plain()],
    [(doc) => doc.structure.delete([rowOf(doc, "a")])],
    [JOINED.replace(">a", ">").replace(">b", ">"), plain()],
  ));
