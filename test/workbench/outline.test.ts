import fc from "fast-check";
import { expect, it } from "vitest";
import { idOf, rootElement } from "../../src/model/index.ts";
import { Outline } from "../../src/workbench/features/outline/outline.ts";
import { OutlineTree } from "../../src/workbench/features/outline/tree.ts";
import { previewOf } from "../../src/workbench/services/nodes.ts";
import { ditaTopic, open } from "../support/editing.ts";

const BODY =
  "<p>one <b>bo‸ld</b></p><ul><li>Wind<ul><li>steady</li></ul></li><li>Sun</li></ul><!--aside--><p id='last'/>";

const rowsOf = (tree) => Array.from({ length: tree.rowCount }, (_, index) => tree.rowAt(index));
const namesOf = ({ tree }) => rowsOf(tree).map(({ cursor }) => cursor.tag.name);

it("keeps the rows that a plain walk gives, through edits and toggles", async () => {
  const steps = fc.array(fc.tuple(fc.constantFrom("toggle", "Enter", "Backspace", "Tab", "x"), fc.nat()));
  const property = fc.asyncProperty(steps, async (steps) => {
    const doc = await open(ditaTopic(BODY));
    let tree = OutlineTree.of(doc.editor.root);
    const opened = new Set();
    const walk = (parent) =>
      [...parent.children()].flatMap((child) => [
        child,
        ...(opened.has(idOf(child.node)) ? walk(child) : []),
      ]);
    for (const [step, number] of [["toggle", 0], ...steps]) {
      const { cursor } = tree.rowAt(number % tree.rowCount);
      if (step === "toggle") {
        const id = idOf(cursor.node);
        if (!opened.delete(id)) opened.add(id);
        tree = tree.withOpen(cursor, opened.has(id));
      } else {
        doc.select(number % doc.editor.doc.nodeSize);
        doc.press(step);
        tree = tree.updated(doc.editor.root);
        // A node that an edit moved to another parent starts closed there.
        for (const row of rowsOf(tree)) {
          if (row.isOpen) continue;
          opened.delete(idOf(row.cursor.node));
          tree = tree.withOpen(row.cursor, false, true);
          for (const id of idsIn(row.cursor)) opened.delete(id);
        }
      }
      const expected = walk(doc.editor.root);
      expect(rowsOf(tree).map(({ cursor }) => cursor.pos)).toEqual(expected.map(({ pos }) => pos));
      expect(expected.map((each) => tree.indexOf(each))).toEqual([...expected.keys()]);
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 60 });
});

const idsIn = (cursor) => [...cursor.children()].flatMap((child) => [idOf(child.node), ...idsIn(child)]);

it("previews the first line of a node, or else its attributes", async () => {
  const doc = await open(ditaTopic(BODY));
  const body = [...rootElement(doc.editor.root).children()].at(-1);
  expect([...body.children()].map((each) => previewOf(doc, each))).toEqual([
    "one bold",
    "Wind",
    "aside",
    "last",
  ]);
});

it("filters by names, values and text, and returns to what was open", async () => {
  const outline = new Outline(await open(ditaTopic(BODY)));
  const before = namesOf(outline);
  expect(before).toContain("b");
  outline.setFilter("ST?A*Y, last");
  expect(namesOf(outline)).toEqual(["topic", "body", "ul", "li", "ul", "li", "p"]);
  outline.setFilter("(");
  expect(namesOf(outline)).toEqual([]);
  outline.setFilter("");
  expect(namesOf(outline)).toEqual(before);
});
