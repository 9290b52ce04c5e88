import { expect, test } from "vitest";
import { correctWord, wordsIn } from "../../src/features/spelling/index.ts";
import { ditaTopic, open } from "../support/editing.ts";

const wordsOf = ({ editor }, range = { from: 0, to: editor.doc.content.size }) =>
  wordsIn(editor.root, editor.context.rules, range);

test.each([
  ["<p>It’s well-made, and/or <b>K</b>ite.</p>", ["It’s", "well", "made", "and", "or", "Kite"]],
  ["<p>one<indexterm>two</indexterm></p>", ["one", "two"]],
  ["<p><codeph>aa</codeph>s <varname>bb</varname><!--cc--></p><codeblock>dd <b>ee</b></codeblock>", []],
  ["<p>XML iPhone v2 a https://aa.bb/cc me@aa.bb aa.txt --flag aa_bb /usr 你好</p>", []],
])("the words to check in %s", async (body, expected) => {
  expect(wordsOf(await open(ditaTopic(body))).map(({ text }) => text)).toEqual(expected);
});

test("a word has the language of the nearest xml:lang", async () => {
  const doc = await open(ditaTopic('<p>aa</p><p xml:lang="de-DE">bb <ph xml:lang="fr"><b>cc</b></ph></p>'));
  expect(wordsOf(doc).map(({ language }) => language)).toEqual(["", "de-de", "fr"]);
});

test("a range gives whole words, and a correction keeps their tags", async () => {
  const doc = await open(ditaTopic("<p>the <b>K</b>i‸tte flies</p>"));
  const words = wordsOf(doc, doc.editor.draft().selection);
  expect(words).toMatchObject([{ text: "Kitte", pieces: ["K", "itte"] }]);
  correctWord(doc, words[0], "Kite");
  expect(doc.toXml()).toBe(ditaTopic("<p>the <b>K</b>ite flies</p>"));
});
