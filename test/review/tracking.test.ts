import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { markersOf } from "../../src/model/index.ts";
import { entriesOf } from "../../src/review/index.ts";
import { ditaTopic, open, perform } from "../support/editing.ts";
import { as, brief, tracked } from "../support/review.ts";

/** Before-XML, keys, pending XML in the short form of `brief`; and rejecting must give the first back. */
async function track(before, steps, pending, accepted) {
  const doc = await tracked(ditaTopic(before), steps);
  expect(brief(doc)).toBe(ditaTopic(pending));
  const reopened = await parseDocument(doc.toXml());
  expect(reopened.review.rejectAll()).toBeUndefined();
  expect(reopened.toXml()).toBe(ditaTopic(before).replace(/[‸⟦⟧]/g, ""));
  if (accepted === undefined) return;
  reopened.undo();
  reopened.review.acceptAll();
  expect(reopened.toXml()).toBe(ditaTopic(accepted));
}

const type = (text) => ({ type: text });
const setAttribute = (name, value) => (doc) =>
  doc.structure.setAttribute(doc.structure.current(), name, value);

describe("one author", () => {
  test("typing extends the insertion", () =>
    track("<p>a‸b</p>", [type("x"), type("y")], "<p>a[A+xy]b</p>", "<p>axyb</p>"));

  test("deleting your own insertion removes it", async () => {
    const doc = await tracked(ditaTopic("<p>a‸b</p>"), [type("xy"), "Backspace", "Backspace"]);
    expect(doc.toXml()).toBe(ditaTopic("<p>ab</p>"));
  });

  test("deletions in a row are one", () =>
    track("<p>abc‸de</p>", ["Backspace", "Backspace", "Delete"], "<p>a[A-bcd]e</p>", "<p>ae</p>"));

  test("a deletion that grows leaves the other marks unread, and itself reads afresh", async () => {
    const doc = await tracked(ditaTopic("<p>‸abcd</p>"), [
      type("x"),
      (doc) => doc.select(doc.selection.head + 4),
      "Backspace",
    ]);
    const entries = () => entriesOf(markersOf(doc.editor.doc));
    const [insertion] = entries();
    doc.press("Backspace");
    expect(entries()[0]).toBe(insertion);
    expect(doc.review.list()[1].content).toBe("cd");
  });

  test("a replacement is a deletion and an insertion", () =>
    track("<p>a⟦b⟧c</p>", [type("x"), type("y")], "<p>a[A-b][A+xy]c</p>", "<p>axyc</p>"));

  test("Enter is a split", () =>
    track("<p>ab‸cd</p>", ["Enter"], "<p>ab[A split+</p><p>]cd</p>", "<p>ab</p><p>cd</p>"));

  test("Backspace takes your own split back", async () => {
    const source = "\n  <p>ab‸cd</p >\n";
    const doc = await tracked(ditaTopic(source), ["Enter", "Backspace"]);
    expect(doc.toXml()).toBe(ditaTopic(source.replace("‸", "")));
  });

  test("a deletion across blocks joins them", () =>
    track("<p>a⟦b</p><p>c⟧d</p>", ["Delete"], "<p>a[A-b][A+d]</p>[A-<p>cd</p>]", "<p>ad</p>"));

  test("bold is a surround", () =>
    track("<p>a ⟦b⟧ c</p>", ["Mod+B"], "<p>a [A surround+<b>]b</b> c</p>", "<p>a <b>b</b> c</p>"));

  test("taking tags away deletes the element and inserts its content", () =>
    track("<p>a <b>⟦b⟧</b></p>", ["Mod+B"], "<p>a [A-<b>b</b>][A+b]</p>", "<p>a b</p>"));

  test("an attribute keeps its old spelling and place", () =>
    track(
      "<p  audience='a&#38;b' id=\"i\">x‸</p>",
      [setAttribute("audience", null), setAttribute("id", "j"), setAttribute("rev", "1")],
      '[@audience id rev]<p id="j" rev="1">x</p>',
    ));

  test("an attribute set back to its value is no change", async () => {
    const doc = await tracked(ditaTopic('<p id="i">‸</p>'), [
      setAttribute("id", "j"),
      setAttribute("id", "i"),
    ]);
    expect(doc.review.list()).toEqual([]);
  });

  test("an empty tag closes again", () =>
    track("<p>(<cite />‸)</p>", [type("z")], "<p>(<cite>[A+z]</cite>)</p>"));

  test("deleted references and line breaks come back as they were spelt", () =>
    track("<p>⟦&#xA9;\r\n   &quot;⟧b</p>", ["Delete"], "<p>[A-&#xA9; &quot;]b</p>"));

  test("edits in a comment or a CDATA section replace it", async () => {
    await track("<p><!--a‸--></p>", [type("b"), type("c")], "<p>[A-<!--a-->][A+<!--abc-->]</p>");
    await track(
      "<pre><![CDATA[a<‸]]></pre>",
      ["Backspace"],
      "<pre>[A-<![CDATA[a<]]>][A+<![CDATA[a]]>]</pre>",
    );
  });

  test("the controller's edits are tracked, and a compound edit is one change", async () => {
    const doc = await tracked(ditaTopic("<p>a‸</p><p>b</p>"), []);
    const { controller } = doc;
    controller.beginCompoundEdit();
    for (const node of controller.findNodesByXPath("//p")) controller.insertText(node.getEndOffset(), "!");
    controller.endCompoundEdit();
    expect(brief(doc)).toBe(ditaTopic("<p>a[A+!]</p><p>b[A+!]</p>"));
    doc.review.reject(doc.review.list()[1]);
    expect(doc.toXml()).toBe(ditaTopic("<p>a</p><p>b</p>"));
  });

  test("deleted content does not count for XPath or validation", async () => {
    const doc = await tracked(ditaTopic('⟦<p id="x">a</p>⟧<p>b</p>'), ["Delete"]);
    expect(doc.controller.evaluateXPath("count(//@id[. = 'x'])")).toEqual([0]);
    expect(await doc.validate()).toEqual([]);
  });

  test("a change above the DOCTYPE is refused, not lost", async () => {
    const doc = await tracked("<!--a‸--><!DOCTYPE r><r/>", []);
    expect(doc.type("b")).toMatch(/cannot be tracked/);
  });
});

describe("changes on top of changes", () => {
  test("typing in another's insertion cuts it", () =>
    track("<p>‸</p>", [type("ac"), "ArrowLeft", as("B"), type("b")], "<p>[A+a][B+b][A+c]</p>"));

  test("deleting from another's insertion cuts it", () =>
    track("<p>‸</p>", [type("abc"), "ArrowLeft", as("B"), "Backspace"], "<p>[A+a][B-b][A+c]</p>"));

  test("a selection absorbs the deletions in it", () =>
    track("<p>ab‸c</p>", ["Backspace", "Home", "Shift+End", as("B"), "Delete"], "<p>[B-abc]</p>"));

  test("an empty tag closes again, whichever change in it is rejected last", async () => {
    const doc = await tracked(ditaTopic("<p/>‸"), [type("a"), as("B"), type("b")]);
    for (const author of ["A", "B"]) doc.review.rejectAll({ author });
    expect(doc.toXml()).toBe(ditaTopic("<p/>"));
  });

  test("an empty tag that you filled is deleted as it was", () =>
    track("<p>a</p><p/>‸", [type("x"), (doc) => doc.run("element.delete")], "<p>a</p>[A-<p/>]"));

  test("tags around your own insertion leave the deletion before it outside", () =>
    track(
      "<p>a‸</p>",
      ["Backspace", as("B"), type("b"), "Shift+ArrowLeft", "Mod+B"],
      "<p>[A-a][B+<b>b</b>]</p>",
    ));

  test("untracked typing cuts an insertion and stays unmarked", async () => {
    const doc = await tracked(ditaTopic("<p>‸</p>"), [
      type("ac"),
      "ArrowLeft",
      { run: "review.track" },
      type("b"),
    ]);
    expect(brief(doc)).toBe(ditaTopic("<p>[A+a]b[A+c]</p>"));
  });

  test("untracked deleting says so when it takes a pending deletion along", async () => {
    const doc = await tracked(ditaTopic("<p>abc‸de</p>"), ["Backspace", { run: "review.track" }, "End"]);
    const said = [];
    doc.editor.warn = (notice) => said.push(notice);
    for (const key of ["Shift+ArrowLeft", "Delete"]) await perform(doc, key);
    expect(said).toEqual([]);
    for (const key of ["Shift+Home", "Delete"]) await perform(doc, key);
    expect(said).toEqual([expect.stringContaining("tracked deletions in this text are gone")]);
  });

  test("pasted content is one insertion, with the changes in it accepted", async () => {
    const doc = await tracked(ditaTopic("<p>ab‸</p>"), ["Backspace", type("c"), "Shift+Home"]);
    const copied = doc.copy();
    for (const step of ["End", as("B"), { paste: copied }]) await perform(doc, step);
    expect(brief(doc)).toBe(ditaTopic("<p>a[A-b][A+c][B+ac]</p>"));
  });
});

describe("oxy_options", () => {
  test("turning tracking on leaves the file alone", async () => {
    const doc = await tracked("<r>‸</r>\n", []);
    expect(doc.toXml()).toBe("<r></r>\n");
  });

  test("it is written on request, honoured on opening, and taken out again", async () => {
    const doc = await open("<r/>\n");
    await doc.run("review.keepTracking");
    expect(doc.toXml()).toBe('<r/>\n<?oxy_options track_changes="on"?>\n');
    const reopened = await parseDocument(doc.toXml());
    expect(reopened.review.tracking).toBe(true);
    reopened.review.keepsTracking = false;
    expect(reopened.toXml()).toBe("<r/>\n");
  });
});
