/** Changes whose tags or passages are tied up with those of others. */
import { describe, expect, test } from "vitest";
import { ditaTopic } from "../support/editing.ts";
import { as, brief, tracked } from "../support/review.ts";

const type = (text) => ({ type: text });
const run = (id) => ({ run: id });
const before =
  (text, length = 0) =>
  (doc) => {
    const start = doc.controller.getContentCharSequence().indexOf(text);
    doc.select(start, start + length);
  };
const insert = (name) => (doc) => doc.structure.insert(name);
const remove = (path) => (doc) => doc.structure.delete(doc.controller.findNodesByXPath(path));
const row = (...cells) => `<row>${cells.map((cell) => `<entry>${cell}</entry>`).join("")}</row>`;
const table = (...rows) => `<table><tgroup cols="2"><tbody>${rows.join("")}</tbody></tgroup></table>`;

const along = ({ review }, verdict, author) =>
  [...new Set(review.takenAlong(verdict, review.list({ author })).map((mark) => mark.author))].sort();

function decide(doc, verdict, author) {
  expect(doc.review[verdict](doc.review.list({ author }))).toBeUndefined();
}

describe("a rejected new element", () => {
  const NEW = [insert("ph"), type("new"), as("B"), before("ew"), type("BBB"), as("C")];

  test("takes along what was typed in it and deleted again", async () => {
    const doc = await tracked(ditaTopic("<p>a‸</p>"), [...NEW, before("BBB", 3), "Delete"]);
    decide(doc, "reject", "A");
    expect(doc.toXml()).toBe(ditaTopic("<p>a</p>"));
  });

  test("takes along what was typed in it, though its tags were taken away", async () => {
    const doc = await tracked(ditaTopic("<p>a‸</p>"), [...NEW, run("element.removeMarkup")]);
    expect(along(doc, "reject", "A")).toEqual(["B", "C"]);
    decide(doc, "reject", "A");
    expect(doc.toXml()).toBe(ditaTopic("<p>a</p>"));
  });

  test("takes along what was typed in it, also once it is deleted", async () => {
    const doc = await tracked(ditaTopic("<p>z</p><note><p>a‸</p></note>"), [...NEW, remove("//note")]);
    expect(along(doc, "reject", "A")).toEqual(["B"]);
    decide(doc, "reject", "A");
    decide(doc, "reject", "C");
    expect(doc.toXml()).toBe(ditaTopic("<p>z</p><note><p>a</p></note>"));
  });
});

describe("splits", () => {
  test("two with nothing left between them are rejected as one", async () => {
    const doc = await tracked(ditaTopic("<p>a‸c</p>"), ["Enter", type("b"), "Enter", remove("//p[2]")]);
    expect(doc.review.reject(doc.review.list()[0])).toBeUndefined();
    expect(doc.toXml()).toBe(ditaTopic("<p>ac</p>"));
  });

  test("a split of new bold rests on it, also once both are deleted", async () => {
    const steps = ["Mod+B", as("B"), before("y"), "Enter", as("C"), remove("//note")];
    const doc = await tracked(ditaTopic("<p>z</p><note><p>⟦xy⟧</p></note>"), steps);
    expect(along(doc, "accept", "B")).toEqual(["A"]);
  });

  test("so does a split of its second half", async () => {
    const steps = ["Mod+B", as("B"), before("y"), "Enter", as("C"), before("z"), "Enter"];
    expect(along(await tracked(ditaTopic("<p>⟦xyz⟧</p>"), steps), "accept", "C")).toEqual(["A"]);
  });

  test("a move of one half rests on it, also once that half is replaced", async () => {
    const steps = ["Enter", as("B"), run("element.moveUp"), as("C"), run("list.bullets")];
    const doc = await tracked(ditaTopic("<p>a‸b</p>"), steps);
    expect(along(doc, "accept", "B")).toEqual(["A"]);
    expect(along(doc, "reject", "A")).toEqual(["B", "C"]);
  });

  test("new tags around one half rest on it, also once that half has lost its own", async () => {
    const split = (doc) => doc.structure.split(doc.controller.findNodesByXPath("//b")[0]);
    const between = (doc) => doc.select(doc.selection.head - 1);
    const unbold = [before("y"), run("element.removeMarkup")];
    const steps = [split, between, as("B"), type("q"), ...unbold, as("C"), before("qyz", 3), "Mod+I"];
    const doc = await tracked(ditaTopic("<p><b>x‸y</b>z</p>"), steps);
    expect(along(doc, "accept", "C")).toContain("A");
  });

  test("a move does not rest on a later split of two levels within it", async () => {
    const split = (doc) => doc.structure.split(doc.controller.findNodesByXPath("//note")[0]);
    const steps = [run("element.moveUp"), as("B"), before("y"), split];
    const doc = await tracked(ditaTopic("<p>a</p>⟦<note><p>xy</p></note>⟧"), steps);
    expect(along(doc, "accept", "A")).toEqual([]);
    decide(doc, "reject", "A");
    decide(doc, "accept", "B");
    expect(doc.toXml()).toBe(ditaTopic("<p>a</p><note><p>x</p></note><note><p>y</p></note>"));
  });

  test("a passage that parts the element to which it returns loses nothing", async () => {
    const stamp = 'author="A" tw_group="g"';
    const edge = (side) => `<?oxy_delete ${stamp} content="" tw_${side}="1"?>`;
    const home = `<?oxy_delete ${stamp} content="y" tw_source="&lt;?tw_passage id=&quot;1&quot;?&gt;"?>`;
    const body = `<note><p>x${edge("opens")}y</p><p>z${edge("closes")}</p><p>v${home}w</p></note>`;
    const doc = await tracked(ditaTopic(body), []);
    decide(doc, "reject", "A");
    expect(doc.toXml()).toBe(ditaTopic("<note><p>x</p><p>vy</p><p>zw</p></note>"));
  });
});

test("content is no copy of what has other line ends", async () => {
  const stamp = 'author="A" tw_group="g"';
  const old = "&lt;pre&gt;x\r\ny&lt;/pre&gt;";
  const moved = `<?oxy_insert_start ${stamp}?><pre>x\ny</pre><?oxy_insert_end?><p>a</p><?oxy_delete ${stamp} content="${old}"?>`;
  const doc = await tracked(ditaTopic(`\r\n<p>z</p>${moved}\r\n`), [as("B"), before("y"), type("b")]);
  expect(doc.review.originalXml()).toBe(ditaTopic("\r\n<p>z</p><p>a</p><pre>x\r\ny</pre>\r\n"));
});

test.for([
  ["new element", [insert("ph"), type("y")]],
  ["removal of tags", [before("x"), run("element.removeMarkup")]],
])(
  "an indented line gets its old indentation back, though it starts with another's %s",
  async ([, steps]) => {
    const body = "\n<ul>\n  <li>a</li>\n  <li>\n    <p>\n      ‸<b>x</b>\n    </p>\n  </li>\n</ul>\n";
    const doc = await tracked(ditaTopic(body), [...steps, as("B"), run("demote")]);
    expect(doc.review.originalXml()).toBe(ditaTopic(body.replace("‸", "")));
  },
);

test("an empty tag in moved content closes again once what was typed in it is gone", async () => {
  const body = "<p>a</p><p>‸b<ph/></p>";
  const inPhrase = (doc) => doc.select(doc.controller.findNodesByXPath("//ph")[0].getStartOffset() + 1);
  const doc = await tracked(ditaTopic(body), [run("element.moveUp"), as("B"), inPhrase, type("x")]);
  decide(doc, "reject", "B");
  decide(doc, "reject", "A");
  expect(doc.toXml()).toBe(ditaTopic(body.replace("‸", "")));
});

describe("tables", () => {
  test("moving the only old row is no change of a column", async () => {
    const steps = [
      run("table.insertRow"),
      as("B"),
      before("x"),
      type("b"),
      as("C"),
      run("table.moveRowDown"),
    ];
    const doc = await tracked(ditaTopic(table(row("x‸", "y"))), steps);
    expect([along(doc, "accept", "A"), along(doc, "reject", "C")]).toEqual([[], []]);
  });

  test("the line break of a cell's new block goes with that block, though the cell has moved", async () => {
    const body = `\n<table>\n  <tgroup cols="2">\n    <tbody>\n      <row>\n        <entry><p>x‸</p></entry>\n        <entry><p>y</p></entry>\n      </row>\n    </tbody>\n  </tgroup>\n</table>\n`;
    const cell = (text) => (doc) =>
      doc.structure.select(doc.controller.findNodesByXPath(`//entry[.='${text}']`)[0]);
    const doc = await tracked(ditaTopic(body), [cell("x")]);
    const clip = doc.copy();
    before("y")(doc);
    expect(await doc.paste(clip)).toBeUndefined();
    doc.author = "B";
    expect(await doc.run("table.moveColumnLeft")).toBeUndefined();
    expect(doc.review.originalXml()).toBe(ditaTopic(body.replace("‸", "")));
  });

  test("a deleted row that a joined cell came from returns with that cell's text", async () => {
    const body = table(row("a", "b‸"), row("c", "d"));
    const steps = [
      run("table.joinCellBelow"),
      as("B"),
      before("d"),
      type("x"),
      as("C"),
      before("a"),
      run("table.joinCellBelow"),
    ];
    const doc = await tracked(ditaTopic(body), steps);
    expect(along(doc, "reject", "A")).toEqual(["C"]);
    decide(doc, "reject", "A");
    decide(doc, "reject", "B");
    expect(doc.toXml()).toBe(ditaTopic(body.replace("‸", "")));
  });
});

describe("wording that nobody wrote", () => {
  const DOSE = "<p>Take ⟦10⟧ mg</p>";
  const ERASE = ["Backspace", "Backspace", "Backspace"];
  test.for([
    ["erased and typed again", [type("500"), as("B"), ...ERASE, type("20")]],
    ["deleted and typed again", [type("500"), as("B"), before("500", 3), "Delete", type("20")]],
    ["both in two steps", ["Delete", type("500"), as("B"), ...ERASE, type("20")]],
    ["the first in two steps", ["Delete", type("500"), as("B"), before("500", 3), type("20")]],
    ["a digit added", [type("50"), as("B"), type("0")]],
    ["a fraction added", [type("2"), as("B"), type(".5")]],
    ["a point put in", [type("25"), as("B"), before("5"), type(".")]],
  ])("%s", async ([, steps]) => {
    const doc = await tracked(ditaTopic(DOSE), steps);
    expect([along(doc, "accept", "B"), along(doc, "accept", "A")]).toEqual([["A"], []]);
    expect(doc.review.reject(doc.review.list()[0])).toBeUndefined();
    expect(doc.toXml()).toBe(ditaTopic("<p>Take 10 mg</p>"));
  });

  test("a word added after a replacement is decided alone", async () => {
    const doc = await tracked(ditaTopic(DOSE), [type("50"), as("B"), type(" whole")]);
    expect([along(doc, "accept", "B"), along(doc, "reject", "A")]).toEqual([[], []]);
  });
});

describe("the later change rests on the earlier", () => {
  const set = (path, value) => (doc) =>
    doc.structure.setAttribute(doc.controller.findNodesByXPath(path)[0], "audience", value);
  const SECRET = '<p audience="internal">One. Secret.</p>';
  const cells = ["a‸", "b", "c"].map((text) => `<stentry>${text}</stentry>`).join("");
  test.for([
    ["a split that copied a pending value", SECRET, [set("//p", null)], [before("Secret"), "Enter"]],
    ["a value that one half lacks", SECRET, [before("Secret"), "Enter"], [set("//p", null)]],
    ["a value on the second half", SECRET, [before("Secret"), "Enter"], [set("//p[2]", "all")]],
    ["a new twin", SECRET, [set("//p", null)], [before("One"), "Enter"]],
    [
      "a join under a pending value",
      `<p>Public.</p>${SECRET}`,
      [set("//p", "internal")],
      [before("One"), "Backspace"],
    ],
    [
      "an indent into a list that an indent made",
      "<ul><li>one</li><li>‸two</li><li>three</li></ul>",
      ["Tab"],
      [before("three"), "Tab"],
    ],
    [
      "the widths that are left after two columns went",
      `<simpletable relcolwidth="1* 2* 3*"><strow>${cells}</strow></simpletable>`,
      [run("table.deleteColumn")],
      [before("c"), run("table.deleteColumn")],
    ],
    [
      "taking away new tags, with only another's text in them",
      "<p>a‸</p>",
      [insert("ph"), as("C"), type("x")],
      [run("element.removeMarkup")],
    ],
  ])("%s", async ([, body, first, second]) => {
    const doc = await tracked(ditaTopic(body), [...first, as("B"), ...second]);
    expect(along(doc, "accept", "B")).toEqual(["A"]);
    expect(along(doc, "reject", "A")).toContain("B");
    expect([along(doc, "accept", "A"), along(doc, "reject", "B")]).toEqual([[], []]);
  });
});

test.for([
  ["join", "<p>One.</p><p>‸Take 10 mg</p>", "Backspace"],
  ["indent", "<ul><li>One.</li><li>‸Take 10 mg</li></ul>", "Tab"],
  ["move", "<p>One.</p><p>‸Take 10 mg</p>", run("element.moveUp")],
])("a comment stays on its words when a %s is rejected", async ([, body, step]) => {
  const doc = await tracked(ditaTopic(body), [step, as("B"), before("10", 2)]);
  expect(doc.review.addComment("Why?")).toBeUndefined();
  decide(doc, "reject", "A");
  expect(brief(doc)).toBe(ditaTopic(body.replace("‸", "").replace("10", "{Why?:10}")));
});

describe("accepting what lies in new elements keeps those too", () => {
  test("and so takes along the deletion whose place they took", async () => {
    const afterTitle = (doc) => doc.select(doc.controller.findNodesByXPath("//title")[0].getEndOffset() + 1);
    const steps = [remove("//body"), as("B"), afterTitle, insert("body"), insert("p"), insert("b")];
    const doc = await tracked(ditaTopic("<p>old</p>"), [...steps, as("C"), type("two")]);
    expect(doc.toXml()).toMatch(/<body>.*two.*<\/body>/);
    expect(along(doc, "accept", "C")).toEqual(["A"]);
  });

  test("and so takes along a new table, though another has been moved past it", async () => {
    const group = `<tgroup cols="2"><tbody>${row("c", "d")}</tbody></tgroup>`;
    const add = (doc) =>
      doc.edit((edit) => {
        const { parent, end } = edit.caret.parent.closest(({ tag }) => tag.name === "tgroup");
        edit.insert(end, edit.parse(group, parent));
      });
    const moveDown = (doc) => {
      const [first, second] = doc.controller.findNodesByXPath("//tgroup");
      return doc.structure.move([first], second.getEndOffset() + 1);
    };
    const inNewCell = (doc) =>
      doc.select(doc.controller.findNodesByXPath("//entry[. = 'c']")[0].getEndOffset());
    const steps = [add, as("B"), inNewCell, type("x"), as("C"), moveDown];
    const doc = await tracked(ditaTopic(table(row("‸a", "b"))), steps);
    expect(along(doc, "accept", "B")).toEqual(["A"]);
  });

  test("and so takes along the parts that they cannot do without", async () => {
    const steps = [insert("dl"), as("B"), insert("b"), as("C"), type("term")];
    const doc = await tracked(ditaTopic("<p>a</p>‸"), steps);
    expect(along(doc, "accept", "C")).toEqual(["A"]);
  });
});
