import { expect, test } from "vitest";
import { refactor, REFACTORINGS } from "../../src/features/refactor/index.ts";
import { EMPTY_DTD } from "../../src/xml/index.ts";

const run = (text, id, target, ...values) =>
  refactor({ url: "file:///d.xml", text, dtd: EMPTY_DTD }, REFACTORINGS[id], target, values);

// prettier-ignore
test.each([
  ["<d xmlns='urn:d'><b  x='1'>&#65;<b/></b ></d>", ["rename-element", "b", "i"], "<d xmlns='urn:d'><i  x='1'>&#65;<i/></i ></d>"],
  ["<d>a <b>x <b>y</b></b></d>", ["wrap-element", "b", "q"], "<d>a <q><b>x <q><b>y</b></q></b></q></d>"],
  ["<d>a <b><i>x</i><i>y</i></b>.</d>", ["unwrap-element", "b"], "<d>a <i>x</i><i>y</i>.</d>"],
  ["<d>\n  <s>\n    <p/>\n    <p/>\n  </s>\n</d>", ["unwrap-element", "s"], "<d>\n  <p/>\n  <p/>\n</d>"],
  ["<d>\n  <p n='1'/>\n  <p n='2'/>\n</d>", ["delete-element", "p[@n = 1]"], "<d>\n  <p n='2'/>\n</d>"],
  ["<d><p n='1'/><p/></d>", ["add-attribute", "p", "n", "2"], `<d><p n='1'/><p n="2"/></d>`],
  ["<d><p a='new old'/><p a='older'/></d>", ["change-attribute", "*", "a", "old", "pro"], "<d><p a='new pro'/><p a='older'/></d>"],
  ['<d><p a="1"/></d>', ["rename-attribute", "*", "a", "b"], '<d><p b="1"/></d>'],
  ["<d a='1'><p a='1' b='2'/></d>", ["remove-attribute", "p", "a"], "<d a='1'><p b='2'/></d>"],
  ["<d><p a='1'/></d>", ["remove-attribute", "p", "@a"], "<d><p/></d>"],
  ["<?xml version='1.1'?><d\u0085a='1' b='2'/>", ["remove-attribute", "d", "a"], "<?xml version='1.1'?><d b='2'/>"],
  // Whitespace between words is neither taken nor added.
  ["<p>\n <b>a</b> <i>b</i><u>c</u>\n</p>", ["delete-element", "i"], "<p>\n <b>a</b> <u>c</u>\n</p>"],
  ["<p>\n<b>\n<u>a</u><u>b</u></b>\n</p>", ["unwrap-element", "b"], "<p>\n\n<u>a</u><u>b</u>\n</p>"],
  // Of two that read the same, the one that was meant goes.
  ["<d><p>A</p><p>&#65;</p></d>", ["delete-element", "p[1]"], "<d><p>&#65;</p></d>"],
  ["<d><p>A</p><p>A<?oxy_delete content='B'?></p></d>", ["delete-element", "p[1]"], "<d><p>A<?oxy_delete content='B'?></p></d>"],
])("%s: %j", (text, [id, target, ...values], expected) => {
  expect(run(text, id, target, ...values)).toMatchObject({ result: { text: expected }, messages: [] });
});

test("unwrapping tells of the conditions that its content loses", () => {
  expect(run('<d><s audience="staff">x</s></d>', "unwrap-element", "s").messages).toMatchObject([
    { severity: "warning", message: expect.stringContaining('audience="staff"') },
  ]);
});

test("the root stays", () => {
  expect(run("<d/>", "delete-element", "d")).toMatchObject({ messages: [{ severity: "error" }] });
});
