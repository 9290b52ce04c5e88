/** One reviewer's edit over another's pending change, decided in every way and order. */
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { ditaTopic, perform } from "../support/editing.ts";
import { as, brief, tracked } from "../support/review.ts";

const type = (text) => ({ type: text });
const run = (id) => ({ run: id });
const select =
  (text, length = text.length) =>
  (doc) => {
    const start = doc.controller.getContentCharSequence().indexOf(text);
    doc.select(start, start + length);
  };
const before = (text) => select(text, 0);
const set = (name, value) => (doc) =>
  doc.structure.setAttribute(doc.controller.findNodesByXPath("//p")[0], name, value);
const authorsIn = (marks) => [...new Set(marks.map(({ author }) => author))].sort();

const cells = (row) => row.map((cell) => (cell ? `<entry>${cell}</entry>` : "<entry/>")).join("");
const table = (...rows) =>
  `<table><tgroup cols="${rows[0].length}"><tbody>${rows.map((row) => `<row>${cells(row)}</row>`).join("")}</tbody></tgroup></table>`;
const list = (...items) => `<ul>${items.map((item) => `<li>${item}</li>`).join("")}</ul>`;

/** `results` are the bodies with both accepted, only A's, and only B's. With neither, it is the original. */
async function expectIndependent(body, steps, [both, onlyA, onlyB]) {
  const doc = await parseDocument((await tracked(ditaTopic(body), steps)).toXml());
  const results = [
    ["accept", "accept", both],
    ["accept", "reject", onlyA],
    ["reject", "accept", onlyB],
    ["reject", "reject", body.replace(/[‸⟦⟧]/g, "")],
  ];
  for (const [A, B, result] of results) {
    for (const order of [
      ["A", "B"],
      ["B", "A"],
    ]) {
      for (const author of order) {
        const [marks, verdict] = [doc.review.list({ author }), { A, B }[author]];
        expect(marks, `${author} is listed`).not.toEqual([]);
        expect(doc.review.takenAlong(verdict, marks)).toEqual([]);
        expect(doc.review[verdict](marks)).toBeUndefined();
      }
      expect(doc.toXml(), `${A} A, ${B} B, ${order[0]} first`).toBe(ditaTopic(result));
      while (doc.undo());
    }
  }
}

describe("a change under a later move", () => {
  const dose = [select("10"), type("500"), as("B")];
  test.for([
    ["join", "<p>One.</p><p>Take # mg.</p>", [before("Take"), "Backspace"], "<p>One.Take # mg.</p>"],
    ["split", "<p>One.Take # mg.</p>", [before("Take"), "Enter"], "<p>One.</p><p>Take # mg.</p>"],
    ["indent", list("a", "Take # mg."), [before("Take"), "Tab"], list(`a${list("Take # mg.")}`)],
    ["move", "<p>One.</p><p>Take # mg.</p>", [run("element.moveUp")], "<p>Take # mg.</p><p>One.</p>"],
    ["unbold", "<p><b>Take # mg</b>.</p>", [before("ake"), "Mod+B"], "<p>Take # mg.</p>"],
    [
      "row move",
      table(["a", "b"], ["c", "# mg"]),
      [run("table.moveRowUp")],
      table(["c", "# mg"], ["a", "b"]),
    ],
    [
      "column move",
      table(["a", "b"], ["c", "# mg"]),
      [run("table.moveColumnLeft")],
      table(["b", "a"], ["# mg", "c"]),
    ],
  ])("%s", async ([, old, steps, moved]) => {
    const [results, body] = [
      [moved.replace("#", "500"), old.replace("#", "500"), moved.replace("#", "10")],
      old.replace("#", "10"),
    ];
    await expectIndependent(body, [...dose, ...steps], results);
    // The same two edits the other way round.
    await expectIndependent(
      body,
      [select("10", 0), as("B"), ...steps, as("A"), select("10"), type("500")],
      results,
    );
  });

  test("typing at the end of joined text goes back with it", () =>
    expectIndependent(
      "<p>a</p><p>‸b</p>",
      ["Backspace", "End", as("B"), type("c")],
      ["<p>abc</p>", "<p>ab</p>", "<p>a</p><p>bc</p>"],
    ));

  test("two joins in a row", () =>
    expectIndependent(
      "<p>a</p><p>‸b</p><p>c</p>",
      ["Backspace", as("B"), "End", "Delete"],
      ["<p>abc</p>", "<p>ab</p><p>c</p>", "<p>a</p><p>bc</p>"],
    ));

  test("an indented item gets its old indentation back", async () => {
    const body = "<ul>\n  <li>a</li>\n  <li>\n    <p>‸b</p>\n    <p>c</p>\n  </li>\n</ul>";
    const doc = await tracked(ditaTopic(body), ["Tab", as("B"), type("x")]);
    doc.review.rejectAll({ author: "A" });
    expect(brief(doc)).toBe(ditaTopic(body.replace("‸", "[B+x]")));
  });

  test("so does a block in a paragraph that became a list", async () => {
    const body = "\n  <p>te‸xt\n    <codeblock>x</codeblock>\n  </p>\n";
    const doc = await tracked(ditaTopic(body), [run("list.bullets"), as("B"), before("xt"), type("y")]);
    expect(doc.review.originalXml()).toBe(ditaTopic(body.replace("‸", "")));
  });

  test("other programs find flat ranges, and wording that somebody wrote", async () => {
    const doc = await tracked(ditaTopic("<p>One.</p><p>Take 10 mg.</p>"), [
      ...dose,
      before("Take"),
      "Backspace",
    ]);
    expect(brief(doc)).toBe(
      ditaTopic("<p>One.[B-][B+Take ][A-10][A+500][B+ mg.][B-]</p>[B-<p>Take 10 mg.</p>]"),
    );
  });

  test("a move whose edges another program dropped is rejected as that program would", async () => {
    const doc = await tracked(ditaTopic("<p>a</p><p>‸bc</p>"), [
      "Backspace",
      "ArrowRight",
      as("B"),
      type("x"),
    ]);
    const stripped = await parseDocument(doc.toXml().replace(/<\?oxy_delete[^>]* content=""[^>]*>/g, ""));
    expect(stripped.review.rejectAll()).toBeUndefined();
    expect(stripped.toXml()).toBe(ditaTopic("<p>a</p><p>bc</p>"));
  });
});

describe("rows under a pending column", () => {
  const AB = table(["a‸", "b"]);
  const newRow = [as("B"), before("b"), run("table.insertRow")];
  test("inserted", () =>
    expectIndependent(
      AB,
      [run("table.insertColumn"), ...newRow],
      [table(["a", "", "b"], ["", "", ""]), table(["a", "", "b"]), table(["a", "b"], ["", ""])],
    ));

  test("deleted", () =>
    expectIndependent(
      AB,
      [run("table.deleteColumn"), ...newRow, type("y")],
      [table(["b"], ["y"]), table(["b"]), table(["a", "b"], ["", "y"])],
    ));

  test("moved: what was typed stays in its column", () =>
    expectIndependent(
      AB,
      [run("table.moveColumnRight"), ...newRow, type("y"), "Tab", type("x")],
      [table(["b", "a"], ["y", "x"]), table(["b", "a"]), table(["a", "b"], ["x", "y"])],
    ));

  test("a column over a pending row", () =>
    expectIndependent(
      AB,
      [run("table.insertRow"), as("B"), before("a"), run("table.insertColumn")],
      [table(["a", "", "b"], ["", "", ""]), table(["a", "b"], ["", ""]), table(["a", "", "b"])],
    ));

  test("a row deleted under it", () =>
    expectIndependent(
      table(["a‸", "b"], ["c", "d"]),
      [run("table.insertColumn"), as("B"), before("c"), run("table.deleteRow")],
      [table(["a", "", "b"]), table(["a", "", "b"], ["c", "", "d"]), table(["a", "b"])],
    ));
});

describe("what a decision takes along", () => {
  const stacked = () =>
    tracked(ditaTopic('<p audience="all">‸x</p>'), [
      set("audience", "novice"),
      as("B"),
      set("audience", "expert"),
    ]);
  const changesOf = (doc) =>
    doc.review.list().map(({ author, oldValue, text }) => `${author} ${oldValue} ${text}`);

  test("two changes of one attribute are both listed, and either can be rejected", async () => {
    const doc = await stacked();
    expect(changesOf(doc)).toEqual(["B novice expert", "A all novice"]);
    doc.review.rejectAll({ author: "B" });
    expect(changesOf(doc)).toEqual(["A all novice"]);
    doc.undo();
    doc.review.rejectAll({ author: "A" });
    expect(changesOf(doc)).toEqual(["B all expert"]);
    doc.undo();
    expect(authorsIn(doc.review.takenAlong("accept", doc.review.list({ author: "B" })))).toEqual(["A"]);
  });

  test.for([
    [
      "a replacement of a replacement",
      "<p>Take ⟦10⟧ mg.</p>",
      [type("500"), as("B"), select("500"), type("700")],
    ],
    [
      "a column over a deleted row",
      table(["a‸", "b"], ["c", "d"]),
      [run("table.deleteRow"), as("B"), run("table.moveColumnRight")],
    ],
    ["a split of new bold", "<p>⟦ab⟧</p>", ["Mod+B", as("B"), before("b"), "Enter"]],
    [
      "a join over a deleted paragraph",
      "<p>a</p>⟦<p>b</p>⟧<p>c</p>",
      ["Delete", as("B"), before("c"), "Backspace"],
    ],
  ])("%s", async ([, body, steps]) => {
    const { review } = await tracked(ditaTopic(body), steps);
    const along = (verdict, author) => authorsIn(review.takenAlong(verdict, review.list({ author })));
    expect([along("reject", "A"), along("accept", "B")]).toEqual([["B"], ["A"]]);
    expect([along("accept", "A"), along("reject", "B")]).toEqual([[], []]);
  });

  test("a change in deleted content is listed, takes a reply, and is decided there", async () => {
    const doc = await tracked(ditaTopic("<p>z</p><p>a‸</p>"), [type("b"), as("B"), run("element.delete")]);
    const [deletion, held] = doc.review.list();
    expect(held).toMatchObject({ author: "A", kind: "insert", text: "b", heldBy: deletion.key });
    expect(doc.review.takenAlong("accept", deletion).map(({ key }) => key)).toEqual([held.key]);
    expect(doc.review.reply(held, "Why?")).toBeUndefined();
    expect(doc.review.find(held.key).id).toBe(doc.review.list({ kinds: ["comment"] })[0].parentId);
    doc.undo();
    expect(doc.review.reject(held)).toBeUndefined();
    expect(brief(doc)).toBe(ditaTopic("<p>z</p>[B-<p>a</p>]"));
    expect(doc.review.reject(deletion)).toBeUndefined();
    expect(doc.toXml()).toBe(ditaTopic("<p>z</p><p>a</p>"));
  });
});

describe("edits of the source", () => {
  const edited = async (body, ...replacements) => {
    const doc = await tracked(ditaTopic(body), []);
    const text = replacements.reduce((xml, [from, to]) => xml.replace(from, to), doc.toXml());
    expect(doc.replaceSource(text)).toBeUndefined();
    expect(doc.review.originalXml()).toBe(ditaTopic(body));
    return doc;
  };

  test("are tracked, each apart from the others, in one undo step", async () => {
    const body = "<p>Take 10 mg.</p><note>Wait.</note>";
    const doc = await edited(
      body,
      ["10", "500"],
      ["<note>", '<note type="tip">'],
      ["</note>", "</note><p>New.</p>"],
    );
    expect(brief(doc)).toBe(
      ditaTopic('<p>Take [A-10][A+500] mg.</p>[@type]<note type="tip">Wait.</note>[A+<p>New.</p>]'),
    );
    expect(doc.review.list().map(({ group }) => group !== undefined)).toEqual([true, true, false, false]);
    doc.undo();
    expect(doc.toXml()).toBe(ditaTopic(body));
  });

  test("text that moves is one change", async () => {
    const doc = await edited("<p>One. Two.</p>", [" Two.", "</p><p>Two."]);
    doc.review.reject(doc.review.list()[0]);
    expect(doc.toXml()).toBe(ditaTopic("<p>One. Two.</p>"));
  });

  test("leave another's change pending, and its markup alone", async () => {
    const doc = await tracked(ditaTopic("<p>a ‸c</p>"), [type("bb "), as("B")]);
    await perform(doc, () => doc.replaceSource(doc.toXml().replace(">c<", ">d<")));
    expect(brief(doc)).toBe(ditaTopic("<p>a [A+bb ][B-c][B+d]</p>"));
    expect(
      doc.replaceSource(doc.toXml().replace('author="A"', 'author="C"').replace("<p>a", "<p>e")),
    ).toMatch(/review markup/);
  });

  test("new line breaks are no changes", async () => {
    const doc = await tracked(ditaTopic("<p>a b</p><p>c</p>"), []);
    doc.replaceSource(ditaTopic("<p>a\n  b</p>\n<p>c</p>"));
    expect(doc.toXml()).toBe(ditaTopic("<p>a\n  b</p>\n<p>c</p>"));
  });
});
