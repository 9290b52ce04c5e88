import { describe, expect, test } from "vitest";
import { ditaTopic, edit, editIn, open, refused } from "../support/editing.ts";
import { copyFrom, pasteInto } from "../support/pasting.ts";

const table = (rows) => `<table><tgroup cols="2"><tbody>${rows}</tbody></tgroup></table>`;
const row = (first, second, attributes = "") =>
  `<row${attributes}><entry>${first}</entry><entry>${second}</entry></row>`;
const inTable = editIn((rows) => ditaTopic(table(rows)));
const run = (name) => ({ run: `table.${name}` });
const ADMIN = ' audience="admin"';
const REUSED = '<entry conref="o.dita#o/e"/>';

describe("joined cells", () => {
  test.each([
    ['<entry>aa‸</entry><entry audience="x" id="e">bb</entry>', 'aa <ph audience="x" id="e">bb</ph>'],
    ['<entry audience="x">aa‸</entry><entry>bb</entry>', '<ph audience="x">aa</ph> bb'],
    ['<entry audience="x">‸</entry><entry>bb</entry>', "bb"],
    [
      '<entry><p>aa‸</p></entry><entry product="x" id="e">bb</entry>',
      '<p>aa</p><p product="x" id="e">bb</p>',
    ],
  ])("keep what each said of its text: %s", async (cells, content) => {
    const source = ditaTopic(table(`<row>${cells}</row>`));
    for (const tracking of [false, true]) {
      const doc = await open(source);
      doc.review.tracking = tracking;
      expect(await doc.run("table.joinCells")).toBeUndefined();
      if (tracking) await doc.review.acceptAll();
      expect(doc.toXml().replace(/ name(st|end)="\w+"/g, "")).toContain(`<entry>${content}</entry>`);
    }
  });

  test("keep the condition of the row below", () =>
    inTable(
      row("a‸", "b") + row("c", "d", ADMIN),
      [run("joinCellBelow")],
      `<row><entry morerows="1">a <ph${ADMIN}>c</ph></entry><entry>b</entry></row><row${ADMIN}><entry>d</entry></row>`,
    ));

  test("keep the id of a row that goes", async () => {
    const doc = await open(ditaTopic(table(row("⟦a", "b") + row("c", "d⟧", ' id="r"'))));
    await doc.run("table.joinCells");
    expect(doc.toXml()).toContain('>a b <ph id="r">c</ph> d</entry>');
  });

  test.each([
    ["joinCells", `<row><entry>a‸</entry>${REUSED}</row>`, /reused cell/],
    ["joinCellBelow", row("a‸", "b", ADMIN) + row("c", "d"), /would hide/],
    ["deleteColumn", `${row("a‸", "b")}<row conref="o.dita#o/r"><entry/></row>`, /reused row/],
    ["moveColumnRight", `${row("a‸", "b")}<row conref="o.dita#o/r"><entry/></row>`, /reused row/],
  ])("%s is refused in %s", (name, rows, reason) => refused(ditaTopic(table(rows)), run(name), reason));
});

describe("text that leaves its row or section keeps the condition", () => {
  const spanning = `<row${ADMIN}><entry morerows="1">a</entry><entry>b‸</entry></row><row><entry>d</entry></row>`;

  test("when the row is deleted", () =>
    inTable(spanning, [run("deleteRow")], row(`<ph${ADMIN}>a</ph>`, "d")));

  test("when the row moves within the span", () =>
    inTable(
      spanning,
      [run("moveRowDown")],
      `<row><entry morerows="1"><ph${ADMIN}>a</ph></entry><entry>d</entry></row><row${ADMIN}><entry>b</entry></row>`,
    ));

  test("when the header is turned off", () =>
    edit(
      ditaTopic(
        `<table><tgroup cols="2"><thead id="h"${ADMIN}>${row("a‸", "b")}</thead><tbody>${row("c", "d")}</tbody></tgroup></table>`,
      ),
      [run("toggleHeader")],
      ditaTopic(table(row("a", "b", `${ADMIN} id="h"`) + row("c", "d"))),
    ));
});

describe("a copied rectangle", () => {
  const copied = () =>
    copyFrom("dita", table(`<row${ADMIN}><entry>⟦a</entry><entry product="p">b⟧</entry></row>`));

  test("takes its conditions into another row", async () =>
    expect(await pasteInto("dita", await copied(), table(row("‸1", "2")))).toEqual({
      xml: table(row(`<ph${ADMIN}>a</ph>`, `<ph${ADMIN} product="p">b</ph>`)),
      notice: "",
    }));

  test("repeats none that the row has", async () =>
    expect((await pasteInto("dita", await copied(), table(row("‸1", "2", ADMIN)))).xml).toBe(
      table(row("a", '<ph product="p">b</ph>', ADMIN)),
    ));

  test("keeps them as a table of its own", async () => {
    const source = `<section platform="mac">${table(row("⟦a", "b⟧", ADMIN))}</section>`;
    const { xml, notice } = await pasteInto("dita", await copyFrom("dita", source));
    expect(xml).toContain('<table platform="mac">');
    expect(xml).toContain(row("a", "b", ADMIN));
    expect(notice).toBe("");
  });

  test("keeps them in a document that lacks its kind of table", async () => {
    const choices = `<choicetable><chrow${ADMIN}><choption>⟦a</choption><chdesc>b⟧</chdesc></chrow></choicetable>`;
    const clipboard = await copyFrom("task", `<steps><step><cmd>c</cmd>${choices}</step></steps>`);
    for (const place of ["<p>‸</p>", table(row("‸1", "2"))])
      expect((await pasteInto("dita", clipboard, place)).xml).toContain(
        row(`<p${ADMIN}>a</p>`, `<p${ADMIN}>b</p>`),
      );
  });

  test("keeps a reused cell", async () => {
    const source = table(`<row><entry>⟦a</entry>${REUSED}</row>${row("c", "d⟧")}`);
    const clipboard = await copyFrom("dita", source, { url: "file:///p/a.xml" });
    expect((await pasteInto("dita", clipboard, table(row("‸1", "2")))).xml).toBe(
      table(`<row><entry>a</entry><entry conref="o.dita#o/e"></entry></row>${row("c", "d")}`),
    );
  });
});
