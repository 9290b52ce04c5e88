/** What is recorded depends on the document's bytes, the edit and its seed, and on nothing else. */
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { refuse } from "../../src/edit/refusal.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { ditaTopic, perform } from "../support/editing.ts";
import { as, brief, tracked } from "../support/review.ts";

beforeEach(() => vi.useFakeTimers({ toFake: ["Date"] }));
afterEach(() => (vi.useRealTimers(), vi.restoreAllMocks()));

const withOneSeed = () => vi.spyOn(Math, "random").mockReturnValue(0.25);
const type = (text) => ({ type: text });

async function reopened(doc) {
  const copy = await parseDocument(doc.toXml(), { author: doc.author });
  copy.review.tracking = true;
  copy.select(doc.selection.anchor, doc.selection.head);
  return copy;
}

test.for([
  [
    "typing that comes to read as what it replaced",
    "<p>⟦<b>Save</b> it⟧</p>",
    [..."Save"].map(type),
    type("d"),
  ],
  ["typing in a moved item", "<ul><li>one</li><li>t‸wo</li></ul>", ["Tab", as("B")], type("x")],
  ["deleting a comment's text", "<p>a ⟦b⟧ c</p>", [({ review }) => review.addComment("Why?")], "Delete"],
  [
    "a reply",
    "<p>a ⟦b⟧ c</p>",
    [({ review }) => review.addComment("Why?")],
    ({ review }) => review.reply(review.list()[0], "So."),
  ],
])("%s gives the same bytes on a copy", async ([, body, steps, last]) => {
  const doc = await tracked(ditaTopic(body), steps);
  const [before, copy] = [doc.toXml(), await reopened(doc)];
  withOneSeed();
  for (const each of [doc, copy]) expect(await perform(each, last)).toBeUndefined();
  expect(doc.toXml()).not.toBe(before);
  expect(copy.toXml()).toBe(doc.toXml());
});

test("a word that is typed again over itself is no move, even in a file that was opened since", async () => {
  const doc = await reopened(await tracked(ditaTopic("<p>⟦<b>Save</b> it⟧</p>"), [..."Save"].map(type)));
  await doc.press("Backspace");
  expect(brief(doc)).toBe(ditaTopic("<p>[A-<b>Save</b> it][A+Sav]</p>"));
});

test("a way that is given up uses up no id", async () => {
  const doc = await tracked(ditaTopic("<p>a ⟦b⟧ c</p>"), [({ review }) => review.addComment("Why?")]);
  const copy = await reopened(doc);
  const remove = (edit) => edit.remove(edit.selection.from - 1, edit.selection.to + 1);
  withOneSeed();
  doc.edit(remove);
  copy.edit((edit) => edit.firstOf([() => (remove(edit), refuse("No.")), () => remove(edit)]));
  expect(doc.toXml()).toContain("tw_anchor");
  expect(copy.toXml()).toBe(doc.toXml());
});
