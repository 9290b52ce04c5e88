import { expect, test } from "vitest";
import { serialize } from "../../src/query/index.ts";
import { Rows } from "../../src/template/data/rows.ts";
import { XmlData } from "../../src/template/data/tree.ts";
import { readData } from "../../src/template/index.ts";
import { readDocument } from "../../src/xml/index.ts";
import { xlsx } from "../convert/office.ts";
import { seededRandom } from "../support/seeded-random.ts";
import { markup, records, value } from "./support.ts";

const read = async (name, text, options) =>
  serialize([
    await readData(name, typeof text === "string" ? new TextEncoder().encode(text) : text, options),
  ]);

const record = (a, b) => `\n <x n="${a}" m='${b}'><y u="${b}">${a}</y><e/><z>\n<w>${b}</w></z></x>`;

test.each([
  [
    "varied records",
    `<?xml version="1.0" encoding="UTF-8"?>\r\n<r a="1" b='&lt;2'>\r\n <x n="é">t &amp; &#233;\r\nu</x><x/>\n <xy  c="" ><z> </z><z></z></xy>\n</r>\n`,
  ],
  ["like leaves", `<r>${["1", "", "a.c", "&amp;"].map((text) => `<x n="${text}">${text}</x>`).join("")}</r>`],
  ["like records", `<r><x><y>1</y><e/></x><x><y>22</y><e/></x><x><y></y><e/></x></r>`],
  ["nested records", `<r>${record("1", "(")}${record("", "two")}${record("é>", "&lt;")}\n</r>`],
])("on %s, the quick reader gives the general reader's tree, or gives up", (_, sound) => {
  const pieces = [
    "<",
    ">",
    "/",
    '"',
    "&",
    " ",
    "\n",
    "\t",
    "x",
    "=",
    ":",
    "]]>",
    "<x>",
    "</x>",
    ' a="2"',
    "&#1;",
    "\u0001",
    "<!--c-->",
    "",
  ];
  const { below } = seededRandom(1);
  let accepted = 0;
  for (let run = 0; run < 6000; run++) {
    const at = below(sound.length);
    const text =
      run === 0 ? sound : sound.slice(0, at) + pieces[below(pieces.length)] + sound.slice(at + below(4));
    const quick = Rows.read(text);
    if (run === 0) expect(quick).toBeDefined();
    if (!quick) continue;
    accepted++;
    const general = new XmlData("");
    expect(() => readDocument(text, general), text).not.toThrow();
    expect(serialize([quick]), text).toBe(serialize([general.document]));
  }
  expect(accepted).toBeGreaterThan(200);
});

test("shortcuts agree with XPath", async () => {
  const { below } = seededRandom(2);
  const amounts = Array.from({ length: 300 }, () => [((below(1e9) - 3e8) / 1.0001).toFixed(below(7))]);
  const data = records("r", "line", "amount", amounts);
  expect(await value("sum(line/amount)", data)).toBe(await value("sum((line/amount))", data));
});

test.each(["-0.5", "12", "999999999.999999", "1234567890", "0.1234567", " 3", "+4", "5.", ".5", "1e2", "-0"])(
  "shortcuts read %j as XPath does",
  async (amount) => {
    const data = records("r", "line", "amount", [[amount], ["1"]]);
    expect(await value("sum(line/amount)", data)).toBe(await value("sum((line/amount))", data));
    const kept = (test) => markup(`<p t:for-each="line" t:if="${test}" t:value="amount"/>`, data);
    expect(await kept("amount > 0.5")).toBe(await kept("(amount > 0.5)"));
  },
);

test("a long list gives each of its records once, in order", async () => {
  const lines = Array.from(
    { length: 6000 },
    (_, n) => `<line n="${n}">${n % 7 ? "<a>1</a>" : "<b/>"}</line>`,
  );
  const data = `<r id="x">${lines.join("\n")}<end/></r>`;
  expect(await value("string-join(line/@n)", data)).toBe(lines.map((_, n) => n).join(""));
  expect(await value("concat(@id, count(line | r/*), ' ', sum(line/a))", data)).toBe("x6001 5142");
});

test("JSON keeps its numbers as they are written", async () => {
  expect(
    await read(
      "d.json",
      '\uFEFF[{"iban": 12345678901234567890, "price": 10.90, "tags": ["a", "b"], "2 x": null}]',
    ),
  ).toBe(
    "<data><record><iban>12345678901234567890</iban><price>10.90</price><tags>a</tags><tags>b</tags></record></data>",
  );
});

test("CSV is read as people save it", async () => {
  expect(await read("d.csv", "\uFEFFItem;Unit price;Day\r\n007;1.234,50;31.12.2025\r\nb;;\r\n")).toBe(
    "<records><record><Item>007</Item><Unit_price>1234.50</Unit_price><Day>2025-12-31</Day></record><record><Item>b</Item></record></records>",
  );
});

test.each([
  ["d.json", '{"a": 1,\n "b": }', /^d\.json:2:7: /],
  ["d.json", '{"a": 1, "a": 2}', /Duplicate key/],
  ["d.json", "[".repeat(600) + "]".repeat(600), /nesting limit/],
  ["d.xml", "<r>\n<a></r>", /^d\.xml:2:4: /],
  ["d.csv", "a,day\nx,01/02/2024", /--data-locale/],
  ["d.csv", new Uint8Array([97, 10, 0xe9, 10]), /^d\.csv:2:1: .*encoding/],
])("%s with a fault is refused, with its place", async (name, text, message) => {
  await expect(read(name, text)).rejects.toThrow(message);
});

test("a workbook says when it has more sheets than one, whose records a path may mix", async () => {
  const notes = [];
  await readData("d.xlsx", xlsx({ Sales: [["a"], [1]], Notes: [["b"], [2]] }), {
    onNote: (note) => notes.push(note),
  });
  expect(notes).toEqual([expect.stringMatching(/"Sales", "Notes".*--sheet/)]);
});
