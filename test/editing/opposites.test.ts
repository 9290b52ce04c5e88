/** A gesture and its opposite leave the bytes as they were. */
import { describe, expect, test } from "vitest";
import { pressEnter } from "../../src/features/keys/enter.ts";
import { ditaTopic, editIn, open } from "../support/editing.ts";

const inTopic = editIn(ditaTopic);

describe("opposites give back the same bytes", () => {
  const unchanged = (marked, steps) => inTopic(marked, steps, marked);

  test.each([
    '\n <p id="a">\n  ‸one\n </p >\n',
    '\n <p id="a">\n  one‸\n </p >\n',
    '\n <p id="a">\n  one\n  ‸two\n </p>\n',
    '\n <ul>\n  <li id="a">\n   <p id="b">‸one</p>\n  </li>\n </ul>\n',
  ])("a split and Backspace, worked out: %j", (marked) =>
    inTopic(marked, [(doc) => doc.edit(pressEnter), "Backspace"], marked.replace("‸", "")),
  );

  test.each([
    "<note>a‸b</note>",
    "<p><b>a‸b</b></p>",
    "<section><title>a‸</title></section>",
    "<ul><li>a</li><li>‸</li></ul>",
  ])("Enter and Backspace, whatever Enter made: %s", async (marked) => {
    await unchanged(marked, ["Enter", "Backspace"]);
    await unchanged(marked, ["Enter", "x", "Backspace", "Backspace"]);
    await unchanged(marked, ["Enter", "Enter", "Backspace", "Backspace"]);
  });

  test("with tracking on too, but never another author's Enter", async () => {
    const source = ditaTopic("<note>a‸b</note>");
    const doc = await open(source, { author: "A" });
    doc.review.tracking = true;
    for (const key of ["Enter", "Backspace"]) doc.press(key);
    expect(doc.toXml()).toBe(source.replace("‸", ""));
    doc.press("Enter");
    doc.author = "B";
    doc.press("Backspace");
    expect(doc.toXml()).toContain('author="A"');
  });

  test("indent and outdent", async () => {
    await unchanged("<ul><li>a<ol><li>b</li></ol></li><li>‸c</li></ul>", ["Tab", "Shift+Tab"]);
    await unchanged("<ul><li>a<ul><li>‸b</li><li>c</li></ul>d</li></ul>", ["Shift+Tab", "Tab"]);
  });

  test("bold twice", async () => {
    await unchanged("<p><b>a⟦b⟧c</b></p>", ["Mod+B", "Mod+B"]);
    await unchanged("<p>⟦a<b>b</b>c⟧</p>", ["Mod+B", "Mod+B"]);
    await unchanged("<p>a ‸</p>", ["Mod+B", "Mod+B"]);
  });

  test("cut and paste", async () => {
    const source = ditaTopic(
      '\n <p id="a">o⟦ne</p>\n <ul><li>x</li></ul>\n <p  id="b" product="x">t⟧wo</p>\n',
    );
    const doc = await open(source);
    const copied = doc.copy();
    doc.deleteSelection();
    await doc.paste(copied);
    expect(doc.toXml()).toBe(source.replace(/[⟦⟧]/g, ""));
    doc.undo();
    expect(doc.toXml()).not.toContain("<ul>");
  });
});

test("rejecting a move of an item that has a pending sublist gives the old bytes", async () => {
  const source = ditaTopic(
    "\n<ul>\n <li>a</li>\n <li>b\n  <ul>\n   <li>c</li>\n   <li>‸d</li>\n  </ul>\n </li>\n</ul>\n",
  );
  const doc = await open(source, { author: "A" });
  doc.review.tracking = true;
  doc.press("Tab");
  doc.select(doc.controller.getContentCharSequence().indexOf("\0b") + 1);
  doc.press("Tab");
  expect(doc.review.originalXml()).toBe(source.replace("‸", ""));
});

describe("a change of mind leaves no empty bold", () => {
  test.each([
    [["Mod+B"], "<p>a ‸</p>"],
    [["Mod+B", "ArrowLeft", "x"], "<p>ax‸ </p>"],
    [["Mod+B", "Enter"], "<p>a </p><p>‸</p>"],
    [["Mod+B", "x", "Backspace"], "<p>a ‸</p>"],
    [["Mod+B", "x", "Backspace", "y"], "<p>a <b>y‸</b></p>"],
    [["Mod+B", "Mod+I", "x", "y"], "<p>a <b><i>xy‸</i></b></p>"],
    [["Mod+B", "Mod+I", "Mod+B", "x"], "<p>a <i>x‸</i></p>"],
  ])("%j", (keys, after) => inTopic("<p>a ‸</p>", keys, after));

  test("and the button is on meanwhile", async () => {
    const doc = await open(ditaTopic("<p>a ‸</p>"));
    const states = [];
    doc.subscribe(() => states.push(doc.actions.get("bold").isActive(doc)));
    for (const key of ["Mod+B", "ArrowLeft"]) doc.press(key);
    expect(states).toEqual([true, false]);
  });
});

test("Down leaves a code block only from the document's last line", async () => {
  await inTopic("<codeblock>a\nb‸c</codeblock>", ["ArrowDown", "x"], "<codeblock>a\nbc</codeblock><p>x‸</p>");
  await inTopic("<codeblock>a‸\nb</codeblock>", ["ArrowDown"], "<codeblock>a\nb</codeblock>");
  await inTopic("<codeblock>a‸</codeblock><p>b</p>", ["ArrowDown"], "<codeblock>a</codeblock><p>b</p>");
});
