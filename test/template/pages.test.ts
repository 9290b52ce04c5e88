import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";
import { pdfToolsMissing } from "../publish/support.ts";
import { page, pagesOf, project, rowsIn } from "./support.ts";

const cents = (text) => Math.round(Number(text.replace(/[$,)]/g, "").replace("(", "-")) * 100);
const after = (label, text) => new RegExp(`${label} +(\\S+)`).exec(text)?.[1];
const money = 't:format="$#,##0.00; ($#,##0.00)"';

describe.skipIf(pdfToolsMissing)("on paper", () => {
  test("the guide's page totals", async () => {
    const { bytes } = await project({
      "t.xhtml":
        page(`<table><tr t:for-each="transaction" t:page-add="dt := debit, ct := credit, net := debit - credit">
        <td t:value="debit"/><td t:value="credit"/></tr></table>
        <footer t:running="footer"><p>Debit <span t:page-total="dt" ${money}/> Credit <span t:page-total="ct" ${money}/>
        Balance <span t:page-total="net" ${money}/></p></footer>`),
    });
    const data = {
      transaction: [
        { debit: 100, credit: 90 },
        { debit: 110, credit: 80 },
      ],
    };
    const totals = /Debit \$210\.00 Credit \$170\.00\s+Balance \$40\.00/;
    expect(pagesOf(await bytes({ data, to: "pdf" }))).toEqual([expect.stringMatching(totals)]);
    expect(String(await bytes({ data, to: "html" })).replace(/<.*?>/g, "")).toMatch(totals);
  });

  test("each page of a batch has its own header, number and totals", async () => {
    const { bytes } = await project({
      "t.xhtml": page(`<section t:for-each="account" t:first-page="1">
        <header t:running="header"><p>Statement for <b t:value="name"/>, page <span t:page="number"/> of <span t:page="count"/></p></header>
        <table>
          <thead><tr t:pages="not-first"><td>Brought forward</td><td t:brought-forward="sum" t:format="99G999G999D00"/></tr></thead>
          <tbody><tr t:for-each="entry" t:page-add="sum := ."><td>Entry</td><td t:value="." ${money}/></tr></tbody>
          <tfoot><tr t:pages="not-last"><td>Carried forward</td><td t:carried-forward="sum" t:format="99G999G999D00"/></tr></tfoot>
        </table>
        <footer t:running="footer"><p>Page total <span t:page-total="sum" ${money}/></p></footer></section>`),
    });
    const entries = (count) =>
      Array.from({ length: count }, (_, n) => (((n * 7919) % 100_000) / 100 - 300).toFixed(2));
    const account = [
      { name: "Ada", entry: entries(130) },
      { name: "Brook", entry: entries(70) },
    ];
    const pages = pagesOf(await bytes({ data: { account }, to: "pdf" }));
    for (const { name, entry } of account) {
      const own = pages.filter((text) => text.includes(`Statement for ${name}`));
      const amounts = own.map((text) =>
        Array.from(text.matchAll(/Entry +(\S+)/g), ([, amount]) => cents(amount)),
      );
      expect(own.length).toBeGreaterThan(1);
      expect(amounts.flat()).toEqual(entry.map(cents));
      let sum = 0;
      own.forEach((text, index) => {
        const ofPage = amounts[index].reduce((a, b) => a + b);
        const read = (label) => after(label, text) && cents(after(label, text));
        expect(text).toContain(`page ${index + 1} of ${own.length}`);
        expect(read("Brought forward")).toBe(index === 0 ? undefined : sum);
        expect(read("Page total")).toBe(ofPage);
        sum += ofPage;
        expect(read("Carried forward")).toBe(index === own.length - 1 ? undefined : sum);
      });
    }
  });

  test("groups of rows break the page between them, and not after the last", async () => {
    const { bytes } = await project({
      "t.xhtml": page(
        '<h1>All</h1><table><thead><tr><th>N</th></tr></thead><tbody t:for-each="n" t:if=". > 1" t:page-break=""><tr><td t:value="."/></tr></tbody></table>',
      ),
    });
    const pages = pagesOf(await bytes({ data: { n: [1, 2, 3] }, to: "pdf" }));
    expect(pages.map((text) => text.replace(/\s+/g, " ").trim())).toEqual(["All N 2", "N 3"]);
  });

  test("barcodes are read back from the rendered page", async () => {
    const codes = {
      code128: "INV-2025/0042",
      qrcode: "https://example.org/pay?to=Zoë&sum=12.50",
      ean13: "4006381333931",
    };
    const { bytes } = await project({
      "t.xhtml": page(
        Object.keys(codes)
          .map((name) => `<p><img t:barcode="${name}" t:symbology="${name}" alt=""/></p>`)
          .join(""),
      ),
    });
    const png = execFileSync("pdftoppm", ["-r", "150", "-png", "-H", "900"], {
      input: await bytes({ data: codes, to: "pdf" }),
    });
    const wasmBinary = readFileSync(
      createRequire(import.meta.url).resolve("zxing-wasm/reader/zxing_reader.wasm"),
    );
    prepareZXingModule({ overrides: { wasmBinary } });
    const read = await readBarcodes(new Uint8Array(png));
    expect(read.map(({ text }) => text).sort()).toEqual(Object.values(codes).sort());
  });

  test("a DITA template is filled, and published", async () => {
    const { bytes } = await project({
      "t.dita": `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">
        <topic id="t" xmlns:t="urn:tagwright:template"><title t:value="name"/><body><ul><li t:for-each="part" t:value="."/></ul></body></topic>`,
    });
    const data = { name: "Kite", part: ["Spar", "<Sail>"] };
    expect(String(await bytes({ data, to: "xml" }))).toMatch(
      /DOCTYPE topic[^]*<topic id="t"><title>Kite<\/title><body><ul><li>Spar<\/li><li>&lt;Sail&gt;/,
    );
    expect(pagesOf(await bytes({ data, to: "pdf" }))[0]).toMatch(/Kite[^]*Spar[^]*<Sail>/);
  });
});

test("Word gets the rows, and the fields of its pages", async () => {
  const { bytes } = await project({
    "t.xhtml": page(
      '<table><tr t:for-each="n"><td t:value="." t:format="0.00"/></tr></table><footer t:running="footer"><p t:page="number"/></footer>',
    ),
  });
  const parts = unzipSync(await bytes({ data: { n: [1, 2] }, to: "docx" }));
  expect(rowsIn(strFromU8(parts["word/document.xml"]))).toEqual([
    expect.stringContaining("1.00"),
    expect.stringContaining("2.00"),
  ]);
  expect(
    Object.keys(parts)
      .filter((name) => /footer/.test(name))
      .map((name) => strFromU8(parts[name]))
      .join(),
  ).toContain("PAGE");
});

test("a mere piece of a table is a template too", async () => {
  const { bytes } = await project({
    "t.xml": '<tbody xmlns:t="urn:tagwright:template" t:for-each="n"><tr><td t:value="."/></tr></tbody>',
  });
  expect(String(await bytes({ data: { n: [1, 2] }, to: "html" }))).toMatch(
    /<table>.*<td>1<.*<td>2<.*<\/table>/s,
  );
});

test("charts add up their labels, and keep them as text", async () => {
  const chart = (kind) =>
    `<img t:chart="${kind}" t:chart-data="sale" t:chart-label="to" t:chart-value="sum" t:format="0.00" alt=""/>`;
  const { bytes } = await project({ "t.xhtml": page(["pie", "bar", "line"].map(chart).join("")) });
  const data = {
    sale: [
      { to: "Toys", sum: 0.1 },
      { to: "<Cars>", sum: 5 },
      { to: "Toys", sum: 0.2 },
    ],
  };
  const html = String(await bytes({ data, to: "html" }));
  const [pie, ...others] = Array.from(html.matchAll(/svg\+xml,([^"]*)/g), ([, svg]) =>
    decodeURIComponent(svg),
  );
  expect(pie).toMatch(/Toys: 0\.30[^]*&lt;Cars&gt;: 5\.00/);
  expect(others).toEqual([expect.stringContaining(">&lt;Cars&gt;<"), expect.stringContaining(">Toys<")]);
  expect(String(await bytes({ data, to: "html" }))).toBe(html);
});
