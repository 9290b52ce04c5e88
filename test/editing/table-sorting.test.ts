import { expect, test } from "vitest";
import { ditaTopic, open } from "../support/editing.ts";

async function sorted(cells, attributes = "") {
  const rows = cells.map((cell, index) => `<row><entry>${index ? "" : "‸"}${cell}</entry></row>`);
  const doc = await open(
    ditaTopic(`<table${attributes}><tgroup cols="1"><tbody>${rows.join("")}</tbody></tgroup></table>`),
  );
  expect(await doc.run("table.sort")).toBeUndefined();
  return Array.from(doc.toXml().matchAll(/<entry>([^<]*)/g), ([, text]) => text);
}

test.each([
  "0.75 l|1.125 l|1.5 l|12 l",
  "−12.5 V|–3 V|-0.5 V|0|+2 V",
  "800 mg|500 g|1 lb 4 oz|1.2 kg|2 t",
  "900 kB|512 MB|1 GB|1 GiB|2 TB",
  "250 ms|45 s|2 min|1 h|1 h 30 min|2 hours|3 days",
  "−40 °F|0 °C|50 °F|300 K|30°C",
  "($20.00)|-$5|$0.99|$950|$1,200.50|$1.2M",
  "0,5 €|9,25 €|999 €|1.250,00 €",
  "950|12 000|1 200 000",
  "1/4 in|3/8 in|½ in|1 in|1 1/2 in|1¾ in",
  "2e-3|.5|&lt; 1|~3|1e2",
  "2.5%|9%|10 %",
  "1.2|1.9|1.10|1.10.2",
  "2023-12-01|2024-01-15|2024-02-03",
  "2 kites|10 kites|Item 2|Item 10|none",
])("%s", async (order) => {
  const cells = order.split("|");
  expect(await sorted(cells.toReversed())).toEqual(cells);
});

test("where the numbers can be read both ways, the language decides", async () => {
  expect(await sorted(["1.500", "20"])).toEqual(["1.500", "20"]);
  expect(await sorted(["1.500", "20"], ' xml:lang="de"')).toEqual(["20", "1.500"]);
});
