/** Moves on top of moves and of other changes. Rejecting them all gives back the bytes, indentation too. */
import { expect, test } from "vitest";
import { docbookChapter, open } from "../support/editing.ts";
import { as, tracked } from "../support/review.ts";

const run = (id) => ({ run: id });
const at =
  (text, length = 0) =>
  (doc) => {
    const start = doc.controller.getContentCharSequence().indexOf(text);
    doc.select(start, start + length);
  };
const remove = (path) => (doc) => doc.structure.delete(doc.controller.findNodesByXPath(path));

const item = (word) => `
    <listitem>
      <para>
        <tag>${word}</tag>
      </para>
    </listitem>`;
const SOURCE = docbookChapter(`
  <title>T</title>
  <itemizedlist>${["one", "two", "three"].map(item).join("")}
  </itemizedlist>
`);

test.for([
  [
    "an item that leaves a list whose kind was changed",
    [at("one"), run("list.numbers"), as("B"), at("two"), run("list.numbers")],
  ],
  [
    "an indented item that holds only a deletion between two line breaks",
    [at("two"), remove("//*[. = 'two'][local-name() = 'tag']"), as("B"), "Tab"],
  ],
  [
    "an indented item in a renamed list, with its words deleted",
    [
      at("one"),
      run("list.numbers"),
      at("two"),
      remove("//*[. = 'two'][local-name() = 'tag']"),
      as("B"),
      "Tab",
    ],
  ],
  ["an item that is indented twice", [at("two"), "Tab", at("three"), "Tab", as("B"), "Tab", { type: "x" }]],
])("%s", async ([, steps]) => {
  const doc = await tracked(SOURCE, steps);
  expect(doc.toXml()).toContain("tw_passage");
  expect(doc.review.rejectAll()).toBeUndefined();
  expect(doc.toXml()).toBe(SOURCE);
});

test.for(["opens", "closes", "(opens|closes)"])(
  "a move whose edge with tw_%s is gone still goes back exactly",
  async (side) => {
    const xml = (await tracked(SOURCE, [at("two"), "Tab", as("B"), at("wo", 1), "Delete"])).toXml();
    const damaged = xml.replace(new RegExp(`<\\?oxy_delete[^>]* tw_${side}=[^>]*>`, "g"), "");
    expect(damaged).not.toBe(xml);
    const doc = await open(damaged);
    expect(doc.review.rejectAll()).toBeUndefined();
    expect(doc.toXml()).toBe(SOURCE);
  },
);

test("a move whose markup another program has damaged is rejected with a warning", async () => {
  const steps = [at("one"), run("list.numbers"), as("B"), at("two"), run("list.numbers")];
  const xml = (await tracked(SOURCE, steps)).toXml();
  const [doc, said] = [await open(xml.replace(/(.*) type="split"/s, "$1")), []];
  doc.editor.warn = (notice) => said.push(notice);
  expect(doc.review.rejectAll()).toBeUndefined();
  expect(doc.editor.doc.textContent, "no word is lost").toContain("onetwothree");
  expect(said).toEqual([expect.stringContaining("could not be taken back exactly")]);
});

test("a row that was moved up and back keeps its line when the first move is rejected first", async () => {
  const row = (text) => `<row><entry>${text}</entry></row>`;
  const source = docbookChapter(
    `<title>T</title><informaltable><tgroup cols="1"><tbody>${row("ant")}\n${row("cat")}</tbody></tgroup></informaltable>`,
  );
  const doc = await open(source.replace("cat", "c‸at"), { author: "A" });
  doc.review.tracking = true;
  await doc.run("table.moveRowUp");
  doc.author = "B";
  doc.type("o");
  await doc.run("table.moveRowDown");
  expect(doc.review.reject(doc.review.list({ author: "A" }))).toBeUndefined();
  expect(doc.review.originalXml()).toBe(source);
});
