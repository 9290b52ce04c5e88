import { expect, test } from "vitest";
import { ditaTopic, docbookChapter, edit, problemsOf, refused } from "../support/editing.ts";

const set = (values) => ({ run: "profiling.set", args: { values } });
const MAC = set({ platform: ["mac"] });
const marked = (xml) => xml.replaceAll("@", ' platform="mac"');
const table = (...rows) => `<simpletable>${rows.join("")}</simpletable>`;

test.each([
  ["a sentence", "<p>One. ⟦Two <b>bold</b>.⟧ Three.</p>", "<p>One. ⟦<ph@>Two <b>bold</b>.</ph>⟧ Three.</p>"],
  ["a caret", "<p>One‸. Two.</p>", "<p@>One. Two.</p>"],
  ["all of a paragraph's text", "<p>⟦One. Two.⟧</p>", "<p@>One. Two.</p>"],
  ["all of a phrase's text", "<p>One <b>⟦two⟧</b></p>", "<p>One <b@>two</b></p>"],
  [
    "a selection that ends in a phrase",
    "<p>a ⟦b <b>c⟧ d</b></p>",
    "<p>a <ph@>b </ph><b><ph@>c</ph> d</b></p>",
  ],
  [
    "parts of two paragraphs, and the one between",
    "<p>a ⟦b</p><p>c</p><p>d⟧ e</p>",
    "<p>a <ph@>b</ph></p><p@>c</p><p><ph@>d</ph> e</p>",
  ],
  ["a selection that only reaches the next paragraph", "<p>⟦a</p><p>⟧b</p>", "<p@>a</p><p>b</p>"],
  ["a selection that only touches an empty one", "<p>⟦a</p><p>⟧</p>", "<p@>a</p><p></p>"],
  [
    "two items, which leave no bullets behind",
    "<ul><li><p>⟦a</p></li><li><p>b⟧</p></li><li>c</li></ul>",
    "<ul><li@><p>a</p></li><li@><p>b</p></li><li>c</li></ul>",
  ],
  [
    "words of a title",
    "<section><title>For ⟦Macs⟧</title></section>",
    "<section><title>For <ph@>Macs</ph></title></section>",
  ],
  [
    "a cell's text, and never the cell",
    table("<strow><stentry>⟦a⟧</stentry><stentry>b</stentry></strow>"),
    table("<strow><stentry><ph@>a</ph></stentry><stentry>b</stentry></strow>"),
  ],
  [
    "a row",
    table(
      "<strow><stentry>⟦a</stentry><stentry>b⟧</stentry></strow><strow><stentry>c</stentry><stentry>d</stentry></strow>",
    ),
    table(
      "<strow@><stentry>a</stentry><stentry>b</stentry></strow><strow><stentry>c</stentry><stentry>d</stentry></strow>",
    ),
  ],
  [
    "a column",
    table(
      "<strow><stentry>⟦aa</stentry><stentry>b</stentry></strow><strow><stentry>cc⟧</stentry><stentry>d</stentry></strow>",
    ),
    table(
      "<strow><stentry><ph@>aa</ph></stentry><stentry>b</stentry></strow><strow><stentry><ph@>cc</ph></stentry><stentry>d</stentry></strow>",
    ),
  ],
])("a condition covers just %s", async (_, before, after) => {
  expect(problemsOf(await edit(ditaTopic(before), [MAC], ditaTopic(marked(after))))).toEqual([]);
});

test("in DocBook the sentence gets a phrase, which a second condition joins", () =>
  edit(
    docbookChapter("<title/><para>One. ⟦Two.⟧</para>"),
    [set({ os: ["mac", "linux"] }), set({ arch: ["arm"] })],
    docbookChapter('<title/><para>One. <phrase os="mac;linux" arch="arm">Two.</phrase></para>'),
  ));

test("a selection is refused if part of it would lose a condition", () =>
  refused(ditaTopic('⟦<p platform="linux">a</p><p>b</p>⟧<p>c</p>'), MAC, /`platform` “linux” already/));
