import { describe, expect, it } from "vitest";
import {
  addRecord,
  listsIn,
  marksOfCell,
  marksOfRow,
  RecordGrid,
  removeRecord,
  setCells,
  sortRecords,
} from "../../src/features/grid/index.ts";
import { parseDocument } from "../../src/framework/index.ts";

const gridOf = (doc) => new RecordGrid(listsIn(doc.root)[0]);
const keysOf = (grid) => grid.columns.map(({ key }) => key);
const put =
  (row, key, ...values) =>
  (edit, grid) =>
    setCells(
      edit,
      grid,
      row,
      keysOf(grid).indexOf(key),
      values.map((each) => [each].flat()),
    );
const sort =
  (key, direction = 1) =>
  (edit, grid) =>
    sortRecords(edit, grid, keysOf(grid).indexOf(key), direction);

/** Gives the XML afterwards, or the refusal. One undo must bring every byte back. */
async function after(xml, change) {
  const doc = await parseDocument(xml);
  const refusal = doc.edit((edit) => change(edit, gridOf(doc)));
  const result = doc.toXml();
  doc.undo();
  expect(doc.toXml()).toBe(xml);
  return refusal ?? result;
}

it("has a column for each attribute and leaf, and one for each list inside a row", async () => {
  const grid = gridOf(
    await parseDocument(
      '<shop><about>x</about><items><item id="1"><name>Oar</name><size><w u="cm">3</w></size><tag>a</tag><tag>b</tag></item>' +
        "<item><name>Sail <b>XL</b></name><stock>2</stock><tag>c</tag></item><item/><item><size/></item></items></shop>",
    ),
  );
  expect(keysOf(grid)).toEqual(["@id", "name", "stock", "size/w", "size/w/@u", "tag"]);
  const cells = (row) =>
    grid.columns.map((_, column) => grid.cell(row, column)).map(({ kind, text }) => `${kind} ${text}`.trim());
  expect(cells(0)).toEqual(["text 1", "text Oar", "missing", "text 3", "text cm", "list a, b"]);
  expect(cells(1)).toEqual(["missing", "markup Sail XL", "text 2", "missing", "missing", "text c"]);
});

describe("an edit", () => {
  const xml = (first, second) =>
    `<l>\n  <r  k='a'>\n    <n>${first}</n>\n    <p>1</p>\n  </r>\n  <r>${second}\n    <p>2</p>\n  </r>\n</l>`;
  const source = xml("caf&#233;", "");

  it.each([
    ["keeps the spelling of what stays", put(0, "n", "café <&"), xml("caf&#233; &lt;&amp;", "")],
    ["makes a missing element in its place", put(1, "n", "x"), xml("caf&#233;", "\n    <n>x</n>")],
    ["removes an emptied attribute", put(0, "@k", ""), source.replace("  k='a'", "")],
    [
      "fills several rows",
      put(0, "@k", ["b", "y"], ["c", "z"]),
      xml("y", "\n    <n>z</n>").replace("'a'", "'b'").replace("<r>", '<r k="c">'),
    ],
    ["refuses more than fits", put(1, "p", "1", "2"), expect.stringMatching(/room for 1/)],
    [
      "adds a row",
      (edit, grid) => addRecord(edit, grid, 1),
      expect.stringMatching(/<\/r>\n {2}<r(\/>|><\/r>)\n<\/l>$/),
    ],
    ["removes a row", (edit, grid) => removeRecord(edit, grid, 0), "<l>\n  <r>\n    <p>2</p>\n  </r>\n</l>"],
  ])("%s", async (_, change, expected) => {
    expect(await after(source, change)).toEqual(expected);
  });

  it("keeps to the grammar, and out of markup", async () => {
    const dtd =
      '<!DOCTYPE l [<!ELEMENT l (r*)><!ELEMENT r (a?, b?)><!ELEMENT a (#PCDATA)><!ELEMENT b (#PCDATA)><!ATTLIST r k (x|y) "x">]>';
    const strict = `${dtd}<l><r k="y"><a>1<!--c--></a></r><r><b>2</b></r></l>`;
    expect(await after(strict, put(0, "b", "3"))).toContain("<a>1<!--c--></a><b>3</b>");
    expect(await after(strict, put(0, "@k", "z"))).not.toContain("<l>");
    expect(await after(strict, put(0, "a", "z"))).toMatch(/markup/);
  });

  it("is tracked like any other", async () => {
    const doc = await parseDocument(source, { author: "Ann" });
    doc.review.tracking = true;
    doc.edit((edit) => put(0, "p", "15")(edit, gridOf(doc)));
    doc.edit((edit) => sort("p")(edit, gridOf(doc)));
    expect([0, 1].map((row) => gridOf(doc).cell(row, 2).text)).toEqual(["2", "15"]);
    doc.review.rejectAll();
    expect(doc.toXml()).toBe(source);
  });
});

it("finds the review marks of each row and cell", async () => {
  const doc = await parseDocument(
    '<l>\n <r k="a"><n>x<?oxy_comment_start comment="?"?>y<?oxy_comment_end?></n><p>1</p></r>\n' +
      ' <r k="b"><n>x</n><p>2</p></r>\n <r k="c"><n>x</n><p>3</p></r>\n <r k="d"><n>x</n><p>4</p></r>\n <r k="e"><n>x</n></r>\n</l>',
  );
  doc.review.tracking = true;
  for (const change of [
    put(1, "@k", "z"),
    put(1, "p", ""),
    put(4, "p", "5"),
    (edit, grid) => removeRecord(edit, grid, 2),
  ])
    doc.edit((edit) => change(edit, gridOf(doc)));
  const grid = gridOf(doc);
  const kinds = (marks) => marks.map(({ kind }) => kind).join();
  const rows = [0, 1, 2, 3].map((row) => {
    const marks = marksOfRow(doc.review, grid, row);
    return [marks, ...[0, 1, 2].map((column) => marksOfCell(marks, grid, row, column))].map(kinds);
  });
  expect(rows).toEqual([
    ["comment", "", "comment", ""],
    ["attribute,delete", "attribute", "", "delete"],
    ["delete", "", "", ""],
    ["insert", "", "", "insert"],
  ]);
});

describe("sorting", () => {
  const list = (...lines) => `<l>\n  <head/>\n${lines.map((line) => `  ${line}\n`).join("")}</l>`;

  it("goes by amount, keeps each row's bytes, and puts empty cells last", async () => {
    const [ten, none, nine, half] = [
      "<r><n>10</n></r>",
      "<r/>",
      "<r  a='1'>\n    <n>9</n>\n  </r>",
      "<r><n>0.5</n></r>",
    ];
    expect(await after(list(ten, none, nine, half), sort("n"))).toBe(list(half, nine, ten, none));
    expect(await after(list(half, none, nine, ten), sort("n", -1))).toBe(list(ten, nine, half, none));
  });

  it.each([
    ["sv", "Ost Zon Öl"],
    ["de", "Öl Ost Zon"],
  ])("goes by the alphabet of %s", async (language, expected) => {
    const xml = (words) => `<l xml:lang="${language}">${words.replace(/(\S+) ?/g, "<r>$1</r>")}</l>`;
    expect(await after(xml("Zon Öl Ost"), sort("."))).toBe(xml(expected));
  });

  it("takes comments along with their rows", async () => {
    const [b, a] = [
      "<!--of b-->\n  <r>b</r>",
      '<!--of a-->\n  <r><?oxy_comment_start comment="?"?>a<?oxy_comment_end?></r> <!--also-->',
    ];
    expect(await after(list(b, a), sort("."))).toBe(list(a, b));
  });

  it("refuses rows that have other elements between them", async () => {
    expect(await after("<l><k>b</k><v>1</v><k>a</k><v>2</v></l>", sort("."))).toMatch(/not sorted/);
  });
});
