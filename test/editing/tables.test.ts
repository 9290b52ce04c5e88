import { describe, expect, test, vi } from "vitest";
import { CALS } from "../../frameworks/common/tables/cals.ts";
import { ditaTask, ditaTopic, docbookChapter, edit, editIn, open, refused } from "../support/editing.ts";
import { tracked } from "../support/review.ts";

const chapter = (content) => docbookChapter(`<title>T</title>${content}`);
const reference = (content) =>
  `<!DOCTYPE reference PUBLIC "-//OASIS//DTD DITA Reference//EN" "reference.dtd"><reference id="r"><title>T</title><refbody>${content}</refbody></reference>`;
const [inTopic, inChapter, inReference] = [ditaTopic, chapter, reference].map(editIn);
const run = (name, args) => ({ run: `table.${name}`, args });

/** A cell is its content, or [attributes, content]. */
const cells = (name, row) =>
  row
    .map((cell) => (Array.isArray(cell) ? [`${name} ${cell[0]}`, cell[1]] : [name, cell]))
    .map(([tag, content]) =>
      content && content !== "‸" ? `<${tag}>${content}</${name}>` : `<${tag}${content}/>`,
    )
    .join("");
const rows = (...all) => all.map((row) => `<row>${cells("entry", row)}</row>`).join("");
const specs = (...names) => names.map((name) => `<colspec colname="${name}"/>`).join("");
const group = (cols, columns, body, head) =>
  `<tgroup cols="${cols}">${columns}${head ? `<thead>${head}</thead>` : ""}<tbody>${body}</tbody></tgroup>`;
const cals = (...parts) => `<table>${group(...parts)}</table>`;
const informal = (content) => `<informaltable>${content}</informaltable>`;
const span = (first, last, content) => [`namest="${first}" nameend="${last}"`, content];
const down = (more, content) => [`morerows="${more}"`, content];
const tr = (...row) => `<tr>${cells("td", row)}</tr>`;
const strow = (...row) => `<strow>${cells("stentry", row)}</strow>`;

describe("rows", () => {
  test("a span grows where it passes a new row, and not where it ends", async () => {
    const table = (...all) => cals(2, "", rows(...all));
    await inTopic(
      table([down(1, "a"), "b‸"], ["c"]),
      [run("insertRow")],
      table([down(2, "a"), "b"], ["‸"], ["c"]),
    );
    await inTopic(
      table([down(1, "a"), "b"], ["c‸"]),
      [run("insertRow")],
      table([down(1, "a"), "b"], ["c"], ["‸", ""]),
    );
  });

  test("a cell that starts in a deleted row moves down", () =>
    inTopic(
      cals(2, "", rows([down(1, "a"), "b‸"], ["c"])),
      [run("deleteRow")],
      cals(2, "", rows(["a", "c"])),
    ));

  test("a new row is indented like the others, and comments stay", () =>
    inTopic(
      "\n<simpletable>\n  <strow>\n    <stentry>a‸</stentry><!--c-->\n  </strow>\n</simpletable>\n",
      [run("insertRowAbove")],
      "\n<simpletable>\n  <strow>\n    <stentry/>\n  </strow>\n  <strow>\n    <stentry>a</stentry><!--c-->\n  </strow>\n</simpletable>\n",
    ));

  test("the head goes with its last row, and the table with its own", async () => {
    await inTopic(cals(1, "", rows(["a"]), rows(["h‸"])), [run("deleteRow")], cals(1, "", rows(["‸a"])));
    await inTopic(`${cals(1, "", rows(["a‸"]))}<p>x</p>`, [run("deleteRow")], "<p>‸x</p>");
    await refused(ditaTopic(cals(1, "", rows(["a‸"]), rows(["h"]))), run("deleteRow"), /besides its header/);
    await refused(ditaTopic("<p>‸</p>"), run("deleteRow"), /in a table/);
  });

  test("move past a joined cell, and sort with it", async () => {
    const joined = [[down(1, "10"), "x"], ["y"]];
    await inTopic(
      cals(2, "", rows(["9‸", "z"], ...joined)),
      [run("moveRowDown")],
      cals(2, "", rows(...joined, ["‸9", "z"])),
    );
    await inTopic(
      cals(2, "", rows(["", "e"], ...joined, ["9‸", "z"], ["-1.5", "n"])),
      [run("sort")],
      cals(2, "", rows(["-1.5", "n"], ["9", "z"], ...joined, ["", "e"])),
    );
  });

  test("the header comes and goes", async () => {
    const [plain, headed] = [
      informal(tr("a‸") + tr("b")),
      informal(`<thead><tr><th>a‸</th></tr></thead>${tr("b")}`),
    ];
    await inChapter(plain, [run("toggleHeader")], headed.replace("‸", ""));
    await inChapter(headed, [run("toggleHeader")], plain.replace("‸", ""));
  });

  test("Tab moves on, and adds a row at the end", () =>
    inTopic(
      `<simpletable>${strow("a‸", "b")}</simpletable>`,
      ["Tab", "x", "Tab", "y", "Shift+Tab", "z"],
      `<simpletable>${strow("a", "z‸xb")}${strow("y", "")}</simpletable>`,
    ));
});

describe("columns", () => {
  const abc = specs("a", "b", "c");

  test("a head that spans all three follows each deletion", async () => {
    const before = (body) => cals(3, abc, rows(body), rows([span("a", "c", "h")]));
    const after = (first, last, body) =>
      cals(2, specs(first, last), rows(body), rows([span(first, last, "h")]));
    await inTopic(before(["1‸", "2", "3"]), [run("deleteColumn")], after("b", "c", ["2", "3"]));
    await inTopic(before(["1", "2‸", "3"]), [run("deleteColumn")], after("a", "c", ["1", "3"]));
    await inTopic(before(["1", "2", "3‸"]), [run("deleteColumn")], after("a", "b", ["1", "2"]));
  });

  test("with tracking on, such a deletion is sound pending, accepted and rejected", async () => {
    const source = ditaTopic(cals(3, abc, rows(["1", "2‸", "3"]), rows([span("a", "c", "h")])));
    const pending = (await tracked(source, [run("deleteColumn")])).toXml();
    const [accepted, rejected] = [await open(pending), await open(pending)];
    expect(await accepted.validate()).toEqual([]);
    accepted.review.acceptAll();
    rejected.review.rejectAll();
    expect(accepted.toXml()).toBe(
      ditaTopic(cals(2, specs("a", "c"), rows(["1", "3"]), rows([span("a", "c", "h")]))),
    );
    expect(rejected.toXml()).toBe(source.replace("‸", ""));
  });

  test("a new column gets a name, a number and a share", () => {
    const spec = (name, number, width) =>
      `<colspec colname="${name}" colnum="${number}" colwidth="${width}*"/>`;
    return inTopic(
      cals(2, spec("col1", 1, 1) + spec("col2", 2, 3), rows(["1‸", "2"])),
      [run("insertColumn")],
      cals(3, spec("col1", 1, 1) + spec("col3", 2, 2) + spec("col2", 3, 3), rows(["1", "‸", "2"])),
    );
  });

  test("a spanspec keeps to the columns that are left", () => {
    const spanspec = (first) => `<spanspec spanname="s" namest="${first}" nameend="c"/>`;
    const wide = [['spanname="s"', "w"]];
    return inChapter(
      informal(group(3, abc + spanspec("a"), rows(wide, ["1‸", "2", "3"]))),
      [run("deleteColumn")],
      informal(group(2, specs("b", "c") + spanspec("b"), rows(wide, ["2", "3"]))),
    );
  });

  test("a row that only spans pass through goes", () =>
    inTopic(cals(2, "", rows([down(1, "a"), "b‸"], ["c"])), [run("deleteColumn")], cals(1, "", rows(["a"]))));

  test("widths and the key column move with their column", async () => {
    await inTopic(
      `<simpletable relcolwidth="1* 2*" keycol="1">${strow("a‸", "b")}</simpletable>`,
      [run("moveColumnRight")],
      `<simpletable relcolwidth="2* 1*" keycol="2">${strow("b", "‸a")}</simpletable>`,
    );
    await inChapter(
      informal(`<col span="2" width="5em"/>${tr("a‸", "b")}`),
      [run("setColumnWidths", { widths: [undefined, "30%"] })],
      informal(`<col width="5em"/><col width="30%"/>${tr("a", "b")}`),
    );
  });

  test("dragging a line changes two widths in one unit, and otherwise all", async () => {
    const table = (...widths) =>
      cals(3, widths.map((width) => `<colspec colwidth="${width}"/>`).join(""), rows(["a‸", "b", "c"]));
    const drag = [run("resizeColumn", { edge: 0, pixels: [100, 300, 100] })];
    await inTopic(table("2cm", "2cm", "1*"), drag, table("1cm", "3cm", "1*"));
    await inTopic(table("2cm", "1*", "1*"), drag, table("20*", "60*", "20*"));
  });

  test("a properties table gains only the columns that it lacks", async () => {
    const table = (value) =>
      `<properties><property><proptype>t‸</proptype>${value}<propdesc>d</propdesc></property></properties>`;
    await inReference(table(""), [run("insertColumn")], table("<propvalue/>").replace("‸", ""));
    await refused(reference(table("<propvalue/>")), run("insertColumn"), /in that order/);
  });
});

describe("cells", () => {
  test("join names the columns, and split undoes the span", async () => {
    const both = ['namest="c1" nameend="c2" morerows="1"', "a b d e"];
    const joined = cals(3, specs("c1", "c2", "c3"), rows([both, "c"], ["f"]));
    await inTopic(cals(3, "", rows(["⟦a", "b", "c"], ["d", "e⟧", "f"])), [run("joinCells")], joined);
    await inTopic(
      joined.replace("a b", "‸a b"),
      [run("splitCell")],
      cals(3, specs("c1", "c2", "c3"), rows(["a b d e", "", "c"], ["", "", "f"])),
    );
  });

  test("text joined with blocks becomes a paragraph", () =>
    inChapter(
      informal(tr("a‸", "<para>b</para>")),
      [run("joinCells")],
      informal(tr(['colspan="2"', "<para>a</para><para>b</para>"])),
    ));

  test("take alignment and rules", () =>
    inTopic(
      cals(1, "", rows(["a‸"])),
      [
        run("align", { align: "right" }),
        run("setRules", { vertical: false }),
        run("setFrame", { frame: "none" }),
      ],
      `<table frame="none">${group(1, "", rows([['align="right" rowsep="1" colsep="0"', "a"]]))}</table>`,
    ));
});

test("a new table is of the kind that its place allows", async () => {
  const small = run("insert", { rows: 1, columns: 2, header: false });
  await inTopic("<p>‸</p>", [small], cals(2, specs("c1", "c2"), rows(["‸", ""])));
  await inChapter(
    "<para>a‸b</para>",
    [run("insert", { rows: 1, columns: 1, kind: "html" })],
    `<para>a</para>${informal("<thead><tr><th‸/></tr></thead><tbody><tr><td/></tr></tbody>")}<para>b</para>`,
  );
  const step = (content) =>
    ditaTask(`<title>T</title><taskbody><steps><step>${content}</step></steps></taskbody>`);
  await edit(
    step("<cmd>a‸</cmd>"),
    [run("insert", { ...small.args, kind: "choice" })],
    step("<cmd>a</cmd><choicetable><chrow><choption‸/><chdesc/></chrow></choicetable>"),
  );
  await refused(ditaTopic("<p>‸</p>"), run("insert", { rows: 0 }), /`rows` must be/);
});

describe("a broken grid", () => {
  const liveProblems = (doc) =>
    new Promise((resolve) => {
      const stop = doc.validation.subscribe(
        () => doc.validation.isCurrent && (stop(), resolve(doc.validation.problems)),
      );
    });

  test.each([
    [rows([['morerows="x"', "‸a"], "b"]), /`morerows` must be a whole number/],
    [rows([down(1, "‸a"), "b"]), /spans 2 rows/],
    [rows(["a", "b", "‸c", "d"]), /reaches column 3/],
    [rows([span("a", "z", "‸a")]), /No column is named “z”/],
    [rows([span("b", "a", "‸a")]), /before the one/],
    [rows(["a", down(1, "b")], [span("a", "b", "‸c")]), /overlaps/],
  ])("is reported at the entry, and an operation still works: %s", async (body, message) => {
    const doc = await open(ditaTopic(cals(2, specs("a", "b"), body)));
    const fault = { source: "table", severity: "error", message: expect.stringMatching(message) };
    const column =
      ditaTopic(cals(2, specs("a", "b"), body))
        .split("‸")[0]
        .lastIndexOf("<entry") + 1;
    expect(await doc.validate()).toMatchObject([{ ...fault, column }]);
    expect(await liveProblems(doc)).toMatchObject([{ ...fault, from: doc.selection.head - 1 }]);
    expect(await doc.run("table.insertRowAbove")).toBeUndefined();
    expect(await doc.validate()).toEqual([]);
  });

  test("is not read again for typing, and its problem keeps its place", async () => {
    const doc = await open(ditaTopic(cals(2, "", rows(["a‸", ['morerows="x"', "b"]]))));
    const [{ from }] = await liveProblems(doc);
    const layout = vi.spyOn(CALS, "layout");
    doc.type("xy");
    expect(await liveProblems(doc)).toMatchObject([{ from: from + 2 }]);
    expect(layout).not.toHaveBeenCalled();
    await doc.run("table.insertRow");
    expect(layout).toHaveBeenCalled();
    layout.mockRestore();
  });
});
