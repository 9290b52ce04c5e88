/** Move Up and Move Down in a table whose cells span rows. */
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
