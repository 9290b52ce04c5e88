/** Changes whose tags or passages are tied up with those of others. */
import { describe, expect, test } from "vitest";
import { ditaTopic } from "../support/editing.ts";
import { as, tracked } from "../support/review.ts";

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
