import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fieldsOf, LAYOUTS, shapeOf, templateText, valueData } from "../../src/template/index.ts";
import { project, rowsIn } from "./support.ts";

const SALES = [
  ["Ada Byron", "Oslo", "North", 2024, 10.5],
  ["Brook Lee", "Rome", "South", 2025, 2000],
  ["Cy Moor", "Oslo", "North", 2025, 0.25],
  ["Di Ono", undefined, "North", 2025, 4],
].map(([name, city, region, year, amount]) => ({ name, city, region, year, amount }));

const record = shapeOf(valueData(SALES)).children[0].children[0];
const fields = fieldsOf(record);
const [, city, region, year, amount] = fields;

async function fill(id) {
  const plan = { title: "Sales", record, fields, group: region, row: city, column: year, cell: amount };
  const { bytes } = await project({
    "t.xhtml": templateText("Sales", { href: "d.json" }, LAYOUTS[id], plan),
  });
  if (process.env.SHOTS)
    writeFileSync(
      `${process.env.SHOTS}/${id}.pdf`,
      await bytes({ data: id === "mailingLabels" ? Array(6).fill(SALES).flat() : SALES, to: "pdf" }),
    );
  return String(await bytes({ data: SALES, to: "xml", now: new Date("2025-03-01") }));
}

test.each([
  ["tabular", ["Name|City|Region|Year|Amount", "Brook Lee|Rome|South|2025|2,000.00", "Total||||2,014.75"]],
  [
    "groupLeft",
    [
      "North|Ada Byron|Oslo|2024|10.50",
      "|Cy Moor|Oslo|2025|0.25",
      "Total||||14.75",
      "Grand total||||2,014.75",
    ],
  ],
  ["groupAbove", ["Name|City|Year|Amount", "Total|||14.75", "Total|||2,000.00", "Grand total|||2,014.75"]],
  [
    "matrix",
    ["City|2024|2025|Total", "||4.00|4.00", "Oslo|10.50|0.25|10.75", "Total|10.50|2,004.25|2,014.75"],
  ],
  ["matrixWithGroup", ["Total|10.50|4.25|14.75", "City|2025|Total", "Total|2,000.00|2,000.00"]],
  ["form", ["Name|Ada Byron", "City|", "Amount|2,000.00"]],
  ["mailingLabels", ["Di Ono North 2025 4.00"]],
])("%s", async (id, rows) => {
  expect(rowsIn(await fill(id))).toEqual(expect.arrayContaining(rows));
});

test("formLetter", async () => {
  const letters = (await fill("formLetter")).replace(/<.*?>/g, "").replace(/\s+/g, " ");
  expect(letters).toMatch(/Mar 1, 2025 Sales Dear Ada Byron,.*Amount: 10.50.*Dear Di Ono,/);
});
