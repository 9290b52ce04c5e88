import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { corpusMissing, corpusPath } from "../support/corpus.ts";
import { ditaTopic, open, perform } from "../support/editing.ts";
import { as, brief, tracked } from "../support/review.ts";

const type = (text) => ({ type: text });
const WHO = 'author="A" timestamp="20260114T093005+0100"';
const START = `<?oxy_insert_start ${WHO}?>`;
const END = "<?oxy_insert_end?>";
const expectBody = (doc, body) => expect(brief(doc)).toBe(ditaTopic(body));

describe("accepting and rejecting", () => {
  test("the parts of a replacement go together, in one undo step", async () => {
    const doc = await tracked(ditaTopic("<p>a⟦b⟧c</p>"), [type("x")]);
    doc.review.reject(doc.review.list()[0]);
    expectBody(doc, "<p>abc</p>");
    doc.undo();
    doc.review.accept(doc.review.list()[1]);
    expectBody(doc, "<p>axc</p>");
  });

  test("one author's changes", async () => {
    const doc = await tracked(ditaTopic("<p>ab‸</p>"), [type("x"), "Home", as("B"), "Delete"]);
    doc.review.rejectAll({ author: "B" });
    expectBody(doc, "<p>ab[A+x]</p>");
    doc.undo();
    doc.review.acceptAll({ author: "A" });
    expectBody(doc, "<p>[B-a]bx</p>");
  });

  test("part of an insertion", async () => {
    const doc = await tracked(ditaTopic("<p>‸</p>"), [
      type("abcd"),
      "ArrowLeft",
      "Shift+ArrowLeft",
      "Shift+ArrowLeft",
    ]);
    doc.review.accept();
    expectBody(doc, "<p>[A+a]bc[A+d]</p>");
    doc.undo();
    doc.review.reject();
    expectBody(doc, "<p>[A+a][A+d]</p>");
  });

  const P = (...texts) => texts.map((text) => `<p>${text}</p>`).join("");
  test.for([
    ["<p>a ⟦one two three⟧ b</p>", "two", "<p>a [A-one  three] b</p>", "<p>a [A-one ]two[A- three] b</p>"],
    ["<p>a⟦x &amp; y⟧</p>", "&", "<p>a[A-x  y]</p>", "<p>a[A-x ]&amp;[A- y]</p>"],
    ["<p>a⟦x<b>yz</b>⟧</p>", "xy", "<p>a[A-<b>z</b>]</p>", "<p>ax<b>y[A-z]</b></p>"],
    [
      `${P("a")}⟦${P("b", "c", "d")}⟧`,
      "c\n",
      `${P("a")}[A-${P("b", "d")}]`,
      `${P("a")}[A-${P("b")}]${P("c")}[A-${P("d")}]`,
    ],
    [`${P("a")}⟦${P("bc", "de")}⟧`, "c\nd", `${P("a")}[A-${P("b", "e")}]`, P("a", "[A-b]c", "d[A-e]")],
  ])("part of a deletion: %s", async ([before, part, accepted, rejected]) => {
    const doc = await tracked(ditaTopic(before), ["Delete"]);
    const original = doc.review.originalXml();
    const [deletion] = doc.review.list();
    const start = doc.review.deletedText(deletion).indexOf(part);
    const target = { deletion, start, end: start + part.length };
    doc.author = "B";
    expect(doc.review.accept(target)).toBeUndefined();
    expectBody(doc, accepted);
    doc.undo();
    expect(doc.review.reject(target)).toBeUndefined();
    expectBody(doc, rejected);
    expect(doc.review.originalXml()).toBe(original);
    expect(doc.review.list().map(({ timestamp, group }) => [timestamp, group])).toEqual(
      doc.review.list().map(() => [deletion.timestamp, undefined]),
    );
  });

  test("a part of a deleted table comes back in a whole grid", async () => {
    const table = (a, b) =>
      `<simpletable><strow><stentry>${a}</stentry><stentry>${b}</stentry></strow></simpletable>`;
    const doc = await tracked(ditaTopic(`<p/>⟦${table("a", "b")}⟧`), ["Delete"]);
    const [deletion] = doc.review.list();
    expect(doc.review.reject({ deletion, start: 1, end: 1 })).toBe("Select some of the deleted text.");
    doc.review.reject({ deletion, start: 2, end: 3 });
    expectBody(doc, `<p/>${table("[A-a]", "b")}`);
  });

  test("an inserted element that another author has half surrounded leaves no trace", async () => {
    const doc = await tracked(ditaTopic("<p>ab‸c</p>"), [{ paste: { xml: "<b>xy</b>" } }, as("B")]);
    const text = doc.controller.getContentCharSequence();
    doc.select(text.indexOf("ab") + 1, text.indexOf("xy") + 1);
    expect(doc.structure.surround("u")).toBeUndefined();
    doc.review.rejectAll();
    expectBody(doc, "<p>abc</p>");
  });

  test("marks listed once can be rejected in turn", async () => {
    const doc = await tracked(ditaTopic("<p>abc‸</p>"), [
      type("x"),
      "Home",
      "Delete",
      "ArrowRight",
      type("y"),
    ]);
    for (const mark of doc.review.list()) expect(doc.review.reject(mark)).toBeUndefined();
    expectBody(doc, "<p>abc</p>");
  });

  test("nodes that a rejection does not touch keep their identity, and the caret its place", async () => {
    const doc = await tracked(ditaTopic("<p>a‸</p><p>bc</p><p>d</p>"), [type("xyz"), "Mod+End", type("z")]);
    const middle = doc.controller.findNodesByXPath("//p")[1];
    doc.select(middle.getStartOffset() + 2);
    doc.review.rejectAll();
    expect(doc.controller.findNodesByXPath("//p")[1]).toBe(middle);
    expect(doc.selection.head).toBe(middle.getStartOffset() + 2);
  });

  const onlyItemReplaced = `<ul><?oxy_delete ${WHO} content="&lt;li&gt;old&lt;/li&gt;"?>${START}<li>new</li>${END}</ul>`;

  test("rejecting a list's only item takes the deletion that it depends on", async () => {
    const doc = await open(ditaTopic(onlyItemReplaced));
    expect(doc.review.reject(doc.review.list()[1])).toBeUndefined();
    expectBody(doc, "<ul><li>old</li></ul>");
  });

  test("accepting the deletion takes the insertion, which could no longer be rejected", async () => {
    const doc = await open(ditaTopic(onlyItemReplaced));
    doc.review.accept(doc.review.list()[0]);
    expectBody(doc, "<ul><li>new</li></ul>");
  });

  test("a rejection that would break the schema says why", async () => {
    const doc = await open(ditaTopic(`<ul>${START}<li>new</li>${END}</ul>`));
    expect(doc.review.reject(doc.review.list())).toMatch(/cannot be rejected.*`li`/);
    expect(doc.undo()).toBe(false);
  });

  test("next and previous go round", async () => {
    const doc = await tracked(ditaTopic("<p>a‸bc</p>"), [type("x"), "End", "Backspace", "Home"]);
    const starts = doc.review.list().map(({ start }) => start);
    const visited = [];
    for (const id of ["next", "next", "next", "previous"]) {
      await doc.run(`review.${id}`);
      visited.push(starts.indexOf(doc.selection.anchor));
    }
    expect(visited).toEqual([0, 1, 0, 1]);
  });
});

describe("markup as other programs write it", () => {
  const typed = (kind) => `<?oxy_insert_start ${WHO} type="${kind}"?>`;
  test.for([
    [`<p>a ${typed("surround")}<b>b</b>${END}</p>`, "<p>a b</p>"],
    [`<p>a${typed("split")}</p>\n<p id="x">${END}b</p>`, "<p>ab</p>"],
    [`<p>${START}<b>${END}a</b></p>`, "<p>a</p>"],
    [`<p><b>a${START}</b>${END}</p>`, "<p><b>a</b></p>"],
    [`<p>${typed("split")}<b>${END}a</b></p>`, "<p>a</p>"],
    [`<p>${START}a</p><p>b</p>`, "<p>a</p><p>b</p>"],
  ])("rejecting %s", async ([pending, original]) => {
    const doc = await open(ditaTopic(pending));
    expect(doc.review.rejectAll()).toBeUndefined();
    expect(doc.toXml()).toBe(ditaTopic(original));
  });

  test("bad markup opens, is reported, and is saved as it was", async () => {
    const source = ditaTopic(
      `<p>‸<?oxy_delete author='A' timestamp="7" x="1" content="a"?><?oxy_delete ${WHO} content="&lt;b&gt;"?>` +
        `${END}<?oxy_insert_marker start="1"?><?oxy_comment_start comment="c" ?>text</p>`,
    );
    const doc = await open(source);
    expect(doc.review.list().map(({ problem }) => problem)).toEqual([
      "The timestamp “7” cannot be read.",
      expect.stringMatching(/not well-formed/),
      "This comment is never closed, so it covers nothing.",
    ]);
    expect(doc.toXml()).toBe(source.replace("‸", ""));
    expect(doc.review.reject(doc.review.list()[1])).toMatch(/not well-formed/);
    expect(doc.review.rejectAll()).toMatch(/not well-formed/);
    expect(doc.review.list().map(({ kind }) => kind)).toEqual(["delete", "comment"]);
  });
});

describe("comments and highlights", () => {
  const comment = (text) => ({ run: "review.comment", args: { text } });

  test("their text stays text", async () => {
    const text = "?> \"a\" 'b' <c>&amp;\r\n€ -->";
    const doc = await open('<?xml version="1.0" encoding="ISO-8859-1"?><r>⟦a⟧</r>', { author: text });
    doc.review.addComment(text);
    const [mark] = (await parseDocument(doc.toBytes())).review.list();
    expect(mark).toMatchObject({ kind: "comment", author: text, comment: text, text: "a" });
  });

  test("overlapping comments keep their own ranges", async () => {
    const doc = await open(ditaTopic("<p>⟦ab</p><p>c⟧d</p>"));
    const { anchor, head } = doc.selection;
    doc.review.addComment("1");
    doc.review.addComment("2", { anchor: anchor + 1, head: head + 1 });
    const marks = (await parseDocument(doc.toXml())).review.list();
    expect(marks.map(({ text }) => text)).toEqual(["ab\nc", "b\ncd"]);
  });

  test("a thread is answered, edited, resolved, reopened and removed", async () => {
    const doc = await tracked(ditaTopic("<p>⟦a⟧</p>"), [comment("Why?"), as("B")]);
    const [question] = doc.review.list();
    doc.review.reply(question, "So.");
    doc.review.editComment(question, "How?");
    doc.review.setDone(question);
    const marks = (await parseDocument(doc.toXml())).review.list();
    const parent = marks.find(({ author }) => author === "A");
    expect(parent).toMatchObject({ comment: "How?", done: true });
    expect(marks.find(({ author }) => author === "B")).toMatchObject({
      parentId: parent.id,
      done: true,
      text: "a",
    });
    doc.review.setDone(question, false);
    expect(doc.toXml()).not.toContain("flag=");
    doc.review.remove(question);
    expectBody(doc, "<p>a</p>");
  });

  test("a change takes a note and replies", async () => {
    const doc = await tracked(ditaTopic("<p>⟦a⟧</p>"), ["Delete"]);
    const [deletion] = doc.review.list();
    doc.review.editComment(deletion, "Vague.");
    doc.review.reply(deletion, "Keep it.");
    expectBody(doc, "<p>{Keep it.:[A-a]}</p>");
    expect(doc.review.list()[1].comment).toBe("Vague.");
  });

  test("anchors follow edits, and return with rejected content", async () => {
    const doc = await tracked(ditaTopic("<p>a⟦b⟧c</p>"), [comment("n"), "Home", "Shift+End", "Delete"]);
    expectBody(doc, "<p>{n:[A-abc]}</p>");
    doc.review.rejectAll();
    expectBody(doc, "<p>a{n:b}c</p>");
  });

  test("comments go with a moved element, and so do changes when tracking is off", async () => {
    const doc = await tracked(ditaTopic("<ul><li>a</li><li>⟦b⟧</li></ul>"), [comment("n"), "Home", "Tab"]);
    expectBody(doc, "<ul><li>a[A+<ul><li>{n:b}</li></ul>]</li>[A-<li>b</li>]</ul>");
    doc.review.rejectAll();
    expectBody(doc, "<ul><li>a</li><li>{n:b}</li></ul>");
    doc.select(doc.review.list()[0].end);
    for (const step of [type("c"), { run: "review.track" }, "Home", "Tab"]) await perform(doc, step);
    expectBody(doc, "<ul><li>a<ul><li>{n:b}[A+c]</li></ul></li></ul>");
  });

  test("a highlight is added and removed", async () => {
    const doc = await tracked(ditaTopic("<p>⟦a⟧b</p>"), [{ run: "review.highlight" }]);
    expectBody(doc, "<p>(255,255,0:a)b</p>");
    await perform(doc, { run: "review.removeHighlights" });
    expectBody(doc, "<p>ab</p>");
  });

  test("a comment that ends in a CDATA section takes all of it", async () => {
    const doc = await tracked(ditaTopic("<pre><![CDATA[a⟦b⟧]]></pre>"), [comment("n")]);
    expectBody(doc, "<pre>{n:<![CDATA[ab]]>}</pre>");
  });
});

describe.skipIf(corpusMissing)("Oxygen's files", () => {
  const countsIn = (text) => ({
    insert: text.split("<?oxy_insert_start").length - 1,
    delete: text.split("<?oxy_delete").length - 1,
    attribute: text.split('="&lt;change').length - 1,
    comment: text.split("<?oxy_comment_start").length - 1,
    highlight: text.split("<?oxy_custom_start").length - 1,
  });

  test.for(corpusMissing ? [] : readdirSync(corpusPath("review")))("%s", async (name) => {
    const bytes = new Uint8Array(readFileSync(corpusPath(`review/${name}`)));
    const doc = await parseDocument(bytes);
    expect(doc.toBytes()).toEqual(bytes);
    for (const [kind, count] of Object.entries(countsIn(doc.toXml())))
      expect(doc.review.list({ kinds: [kind] }), kind).toHaveLength(count);
    const problems = (await doc.validate()).length;
    for (const verdict of ["acceptAll", "rejectAll"]) {
      expect(doc.review[verdict]()).toBeUndefined();
      expect(doc.toXml()).not.toMatch(/<\?oxy_(insert|delete|attributes)/);
      expect((await doc.validate()).length).toBeLessThanOrEqual(problems);
      doc.undo();
    }
  });
});
