import { describe, expect, it } from "vitest";
import { readRecords, recordsXml, Report } from "../../src/convert/index.ts";
import { xlsx, zip } from "./office.ts";

function read(input, options = {}) {
  const report = new Report();
  const [name, bytes] =
    typeof input === "string" ? ["a.csv", new TextEncoder().encode(input)] : ["a.xlsx", input];
  const all = readRecords(name, bytes, report, options);
  const values = all[0].rows.map((row) => row.map((cell) => cell?.value));
  return { all, values, names: all[0].fields.map(({ name }) => name), lost: report.lines };
}

describe("CSV", () => {
  it.each([
    ["plainly", "item,price,sold\nKite,1234.5,2024-02-29\nLine,7,2024-03-01\n"],
    ["in Germany", "\uFEFFitem;price;sold\r\nKite;1.234,5;29.02.2024\r\nLine;7;01.03.2024\r\n;;\r\n"],
    ["in America", 'item, price, sold\nKite, "1,234.5", 2/29/2024\n\nLine,7,3/1/24'],
    ["in France, with tabs", "item\tprice\tsold\nKite\t1\u202f234,5\t29/02/2024\nLine\t7\t01/03/2024"],
    ["with a separator line", "sep=|\nitem|price|sold\nKite|1234.5|29-Feb-24\nLine|7|March 1, 2024"],
    [
      "as a report",
      "Sales\n\n,item,price,sold\n,Kite,1234.5,2024-02-29\n,Line,7,2024-03-01\n,Total,1241.5,\n\nDraft",
    ],
  ])("gives the same records when saved %s", (_, text) => {
    expect(read(text)).toMatchObject({
      names: ["item", "price", "sold"],
      values: [
        ["Kite", "1234.5", "2024-02-29"],
        ["Line", "7", "2024-03-01"],
      ],
    });
  });

  it("says what it left out", () => {
    expect(read("Sales\na,b\nx,1\ny,2\nTotal,3").lost).toEqual([
      "titles, totals and notes around the records (line 1: “Sales”, line 5: “Total 3”)",
    ]);
  });

  it("reads truth values and full-width digits, and names text that stands among numbers", () => {
    expect(read("a,b\nTRUE,kg\nFalse,１２．５\ntrue,3")).toMatchObject({
      values: [
        ["true", "kg"],
        ["false", "12.5"],
        ["true", "3"],
      ],
      lost: [expect.stringContaining("(line 2: “kg”)")],
    });
  });

  it("leaves codes, versions and long numbers as they are written", () => {
    const written = ["007", "1.10", "1.2.3", "+4930123", "12345678901234567890", "12E3", 'a, "b"\nc'];
    const text = `a,b,c,d,e,f,g\n${written.slice(0, -1)},"a, ""b""\nc"`;
    expect(read(text).values).toEqual([written]);
  });

  it("reads amounts, and keeps their currency", () => {
    const { all } = read('Unit price (net),share\n"$1,200.50",12.5%\n(3.00),100%');
    expect(recordsXml(all).replace(/\n */g, "")).toContain(
      '<record><Unit_price_net label="Unit price (net)" unit="$">1200.50</Unit_price_net><share>0.125</share></record>' +
        "<record><Unit_price_net>-3.00</Unit_price_net><share>1</share></record>",
    );
  });

  it("does not guess at a date or number that has two readings", () => {
    expect(() => read("a;b\nx;01/02/2024")).toThrow("“01/02/2024” in line 2 can be 2024-02-01 or 2024-01-02");
    expect(() => read('a;b\n"x\ny";1\nz;1.234')).toThrow("“1.234” in line 4 can be 1.234 or 1234");
    expect(read("a;b\n1.234;01/02/2024", { locale: "de" }).values).toEqual([["1234", "2024-02-01"]]);
    expect(read("a;b\n1.234;01/02/2024", { locale: "en-US" }).values).toEqual([["1.234", "2024-01-02"]]);
  });

  it("names the line of a quotation that never ends", () => {
    expect(() => read('a,b\n1,2\n3,"4\n5,6')).toThrow("record at line 3 is never closed");
  });
});

describe("a workbook", () => {
  it("has real numbers, dates and times", () => {
    const cells = [
      [0.30000000000000004, "0.3"],
      [[1234.5, '#,##0.00 "m"'], "1234.5"],
      [1e-7, "0.0000001"],
      [[45351, 14], "2024-02-29"],
      [[1, "d mmm yyyy"], "1900-01-01"],
      [[45351.75, 22], "2024-02-29T18:00:00"],
      [[0.5, 20], "12:00:00"],
      [[1.5, "[h]:mm"], "PT129600S"],
      [{ xml: 't="b"><v>1</v>' }, "true"],
      [{ xml: "><f>1+1</f><v>2</v>" }, "2"],
      [{ xml: 't="inlineStr"><is><t>a &amp; b</t></is>' }, "a & b"],
      ["<r><t>東</t></r><r><t>京_x000A_都</t></r><rPh><t>トウ</t></rPh>", "東京\n都"],
    ];
    const sheet = [cells.map((_, index) => `f${index}`), cells.map(([cell]) => cell)];
    expect(read(xlsx({ A: sheet })).values).toEqual([cells.map(([, value]) => value)]);
    expect(read(xlsx({ A: [["a"], [[0, 14]]] }, { date1904: true })).values).toEqual([["1904-01-01"]]);
  });

  it("gives a joined cell to each of its rows, and leaves hidden sheets out", () => {
    const sheets = {
      A: [
        ["region", "n"],
        ["North", 1],
        [undefined, 2],
      ],
      Pay: [["secret"], [1]],
    };
    const bytes = xlsx(sheets, {
      hidden: ["Pay"],
      after: '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>',
    });
    const { all, values, lost } = read(bytes);
    expect([all.length, values, lost]).toEqual([
      1,
      [
        ["North", "1"],
        ["North", "2"],
      ],
      ["hidden sheets (“Pay”)"],
    ]);
    expect(() => read(bytes, { sheet: "B" })).toThrow("Its sheets are “A”, “Pay”.");
  });

  it("is refused if it multiplies, whatever sizes it states", () => {
    const bomb = zip({ "_rels/.rels": new Uint8Array(20 * 2 ** 20) });
    expect(() => read(bomb)).toThrow("It would unpack to 20 MB");
    const view = new DataView(bomb.buffer);
    view.setUint32(view.getUint32(bomb.length - 6, true) + 24, 100, true);
    expect(() => read(bomb)).toThrow("damaged");
    const again = [{ xml: 't="s"><v>0</v>' }];
    expect(() => read(xlsx({ A: [["x".repeat(2 ** 20)], ...Array(20).fill(again)] }))).toThrow(
      "repeats its own",
    );
  });

  it("is told from what is none", () => {
    expect(() => read(xlsx({ A: [["a"]] }).slice(0, -30))).toThrow("damaged or incomplete");
    expect(() => read(Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0))).toThrow("It has a password");
    expect(() => read(zip({ a: "b" }))).toThrow("not an Excel workbook");
  });
});

it("keeps the zeros that a workbook's format puts before a code", () => {
  const codes = [
    [501, "00000"],
    [21340001, "00000\\-0000"],
    [7, "0.00"],
  ];
  expect(read(xlsx({ A: [["zip", "long", "price"], codes] })).values).toEqual([["00501", "02134-0001", "7"]]);
});
