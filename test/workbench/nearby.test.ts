import { expect, test } from "vitest";
import { completionsAtCaret } from "../../src/features/completion/completions.ts";
import { ditaTask, docbookChapter, open, problemsOf } from "../support/editing.ts";

const STEPS = "<steps><step><cmd>Go</cmd></step></steps>";
const SUMMARY = "<title>T</title><shortdesc>Short‸</shortdesc>";

test.each([
  [
    "prereq",
    `${SUMMARY}<taskbody>${STEPS}</taskbody>`,
    `${SUMMARY}<taskbody><prereq>x</prereq>${STEPS}</taskbody>`,
  ],
  [
    "result",
    `${SUMMARY}<taskbody>${STEPS}</taskbody>`,
    `${SUMMARY}<taskbody>${STEPS}<result>x</result></taskbody>`,
  ],
  ["prereq", SUMMARY, `${SUMMARY}<taskbody><prereq>x</prereq></taskbody>`],
  [
    "context",
    "<title>T</title><taskbody><steps><step><cmd>Go‸</cmd></step></steps></taskbody>",
    `<title>T</title><taskbody><context>x</context>${STEPS}</taskbody>`,
  ],
  [
    "shortdesc",
    "<title>T</title><taskbody><context>C‸</context></taskbody>",
    "<title>T</title><shortdesc>x</shortdesc><taskbody><context>C</context></taskbody>",
  ],
])("%s goes where it belongs, as one undo step, from %s", async (name, before, after) => {
  const unmarked = (content) => ditaTask(content.replace("‸", ""));
  const doc = await open(ditaTask(before));
  const [entry] = completionsAtCaret(doc)(name);
  expect(entry.name).toBe(name);
  expect(entry.apply()).toBeUndefined();
  doc.type("x");
  expect(doc.toXml()).toBe(unmarked(after));
  doc.undo();
  doc.undo();
  expect(doc.toXml()).toBe(unmarked(before));
});

test.each([
  ditaTask(SUMMARY),
  ditaTask(`${SUMMARY}<prolog/><taskbody>${STEPS}</taskbody>`),
  docbookChapter("<title/><para>a</para><para>‸b</para>"),
])("whatever is offered elsewhere can be put there validly", async (xml) => {
  const doc = await open(xml);
  const { head } = doc.selection;
  for (const { name, where, apply } of completionsAtCaret(doc)("").filter(({ where }) => where)) {
    expect(apply(), `${name} ${where}`).toBeUndefined();
    expect(problemsOf(doc), name).toEqual([]);
    doc.undo();
    doc.select(head);
  }
});
