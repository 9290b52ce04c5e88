import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { PDFDocument } from "@cantoo/pdf-lib";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { COMMAND } from "../../e2e/support/server.ts";
import { readRecords, Report } from "../../src/convert/index.ts";
import { NAMESPACES, page, pagesOf, project } from "./support.ts";

const text = (bytes) => Buffer.from(bytes).toString();

test("a spreadsheet has real numbers and dates, and no formula", async () => {
  const { bytes } = await project({
    "t.xhtml":
      page(`<table t:sheet="{name}"><tr><th>Text</th><th>Sum</th><th>Day</th><th>Code</th><th>Account</th></tr>
      <tr t:for-each="row"><td t:value="text"/><td><span t:value="sum" t:format="#,##0.00"/></td>
      <td t:value="day" t:format="d MMM yyyy"/><td t:value="code"/><td t:value="account"/></tr></table>`),
  });
  const row = [
    { text: "=1+1", sum: "1234.5", day: "2025-02-28", code: "007", account: "12345678901234567890" },
  ];
  const xlsx = await bytes({ data: { name: "A/B", row }, to: "xlsx", locale: "de" });
  const sheet = strFromU8(unzipSync(xlsx)["xl/worksheets/sheet1.xml"]);
  expect(sheet).not.toMatch(/<f[ >]/);
  // 45716 is 28 February 2025, in a spreadsheet's count of days.
  expect(sheet).toMatch(/<c r="B2"(?![^>]*t="s")[^>]*><v>1234.5<[^]*<c r="C2"[^>]*><v>45716</);
  const [{ name, rows }] = readRecords("a.xlsx", xlsx, new Report());
  expect([name, ...rows[0].map(({ value }) => value)]).toEqual([
    "A B",
    "=1+1",
    "1234.5",
    "2025-02-28",
    "007",
    "12345678901234567890",
  ]);
});

describe("text", () => {
  const BANK = page(
    `<table><tr><td t:width="2">H</td><td t:value="day" t:format="YYMMDD"/></tr>
     <tr t:for-each="pay"><td t:width="2">D</td><td t:width="8" t:value="to"/><td t:width="8" t:pad="0" t:value="sum" t:format="9V99"/></tr></table>
     <p>T<span t:width="3" t:pad="0" t:value="count(pay)"/> <span t:width="4"/>END</p>`,
    { root: 't:line-end="crlf" t:encoding="ISO-8859-1"' },
  );
  const pay = (...pay) => ({ data: { day: "2025-02-28", pay }, to: "text" });

  test("of fixed width", async () => {
    const { bytes } = await project({ "t.xhtml": BANK });
    const file = await bytes(pay({ to: "Zoë\nK", sum: "12.5" }, { sum: "-0.07" }));
    expect(Buffer.from(file).toString("latin1")).toBe(
      "H 250228\r\nD Zoë K   00001250\r\nD         -0000007\r\nT002     END\r\n",
    );
    await expect(bytes(pay({}, { sum: "1234567" }))).rejects.toThrow(
      /t\.xhtml:2:\d+: "123456700" does not fit in 8 .*pay\[2\]/,
    );
    await expect(bytes(pay({ to: "Łódź" }))).rejects.toThrow(/"Ł", which ISO-8859-1 lacks/);
  });

  test.each([
    [
      "joined cells keep the columns",
      '<table><tr><td colspan="2">Total</td><td rowspan="2">5</td><td>a</td></tr><tr><td>1</td><td>2</td><td>b</td></tr></table>',
      "Total,,5,a\n1,2,,b\n",
    ],
    ["a title has no formula", '<p t:value="x"/><table><tr><td>a</td></tr></table>', "A,'=B1\na\n"],
    [
      "widths inside cells have no comma between them",
      '<table><tr><td><i t:width="2">a</i>b</td><td>c</td></tr></table>',
      "a bc\n",
    ],
    ["preformatted text keeps its spaces", '<pre>A   B\n  <i t:value="1"/></pre>', "A   B\n  1\n"],
    ["what is hidden stays so", '<p hidden="{true()}">a</p><p>b<i style="display: none">c</i></p>', "b\n"],
  ])("%s", async (_, body, expected) => {
    const { bytes } = await project({ "t.xhtml": page(body) });
    expect(text(await bytes({ data: { x: "A,=B1" }, to: "text" }))).toBe(expected);
  });

  test("a mask from the data makes no formula", async () => {
    const { bytes } = await project({
      "t.xhtml": page('<table><tr><td t:for-each="mask" t:value="-5" t:format="{.}"/></tr></table>'),
    });
    expect(text(await bytes({ data: { mask: ['"A1+"0', "$0"] }, to: "text" }))).toBe("'-A1+5,-$5\n");
  });

  test("delimited, with quotes where they are needed and no formula", async () => {
    const table = (settings) =>
      page(`<table ${settings}><tr t:for-each="pay"><td t:value="to"/><td t:value="sum"/></tr></table>`);
    const job = pay({ to: 'A, "B"', sum: "-1.5" }, { to: "=cmd()", sum: "2*3" });
    expect(text(await (await project({ "t.xhtml": table("") })).bytes(job))).toBe(
      '"A, ""B""",-1.5\n\'=cmd(),2*3\n',
    );
    const edi = await project({ "t.xhtml": table('t:delimiter="*" t:quote="none"') });
    await expect(edi.bytes(job)).rejects.toThrow(/"2\*3" holds the delimiter/);
  });
});

test("the fields of a PDF form are filled, by their names or by a template", async () => {
  const blank = await PDFDocument.create();
  const [sheet, form] = [blank.addPage(), blank.getForm()];
  for (const name of ["Buyer", "Order.Total"]) form.createTextField(name).addToPage(sheet);
  form.createCheckBox("Paid").addToPage(sheet);
  const pdf = await blank.save();
  const read = async (bytes) => {
    const form = (await PDFDocument.load(bytes)).getForm();
    return [
      form.getTextField("Buyer").getText(),
      form.getTextField("Order.Total").getText(),
      form.getCheckBox("Paid").isChecked(),
    ];
  };
  const job = { data: { Order: { Buyer: "Smith, J", Total: "5", Paid: true } }, to: "pdf" };
  expect(await read(await (await project({ "form.pdf": pdf })).bytes(job))).toEqual(["Smith, J", "5", true]);
  const mapped = page(
    '<p t:field="Order.Total" t:value="Order.Total" t:format="0.00"/><p t:field="Buyer">Müller</p>',
    { root: 't:pdf-form="form.pdf"' },
  );
  expect(await read(await (await project({ "t.xhtml": mapped, "form.pdf": pdf })).bytes(job))).toEqual([
    "Müller",
    "5.00",
    false,
  ]);
  const { bytes } = await project({ "form.pdf": pdf });
  const fill = (Buyer) => bytes({ data: { Buyer }, to: "pdf" });
  expect(pagesOf(await fill("Łódź Київ"))[0]).toContain("Łódź Київ");
  await expect(fill("a\u0378")).rejects.toThrow(/No font has .* the field Buyer/);
  await expect(fill("שלום")).rejects.toThrow(/field Buyer cannot be written from right to left/);
});

test("HTML carries its styles and images, and reads nothing outside the project", async () => {
  const { bytes } = await project({
    "t.xhtml":
      "<!DOCTYPE html>" +
      page('<p>a&nbsp;b<br/></p><img src="{logo}" alt=""/><img src="{absent}"/>', {
        head: '<link rel="stylesheet" href="house.css"/>',
      }),
    "house.css": "p > b { color: teal }",
    "logo.gif": "GIF89a",
    ".private/key.png": "secret",
  });
  const html = text(await bytes({ data: { logo: "logo.gif" }, to: "html" }));
  expect(html).toContain("p > b { color: teal }");
  expect(html).toContain(
    `<body><p>a\u00A0b<br></p><img alt="" src="data:image/gif;base64,${btoa("GIF89a")}"></body>`,
  );
  for (const logo of [".private/key.png", "../elsewhere.png"])
    await expect(bytes({ data: { logo }, to: "html" })).rejects.toThrow(/Cannot read/);
});

describe("bursting", () => {
  const INVOICES =
    page(`<h1>Us</h1><p t:for-each="line | record" t:group-by="to" t:burst="to" t:deliver-to="mail">
    <span t:value="running-total(current-group()/sum, 'all')" t:format="0.00"/></p><p>Thanks</p>`);

  test("makes a file for each group, which stays in its folder and has nothing of the others", async () => {
    const { template, at } = await project({ "t.xhtml": INVOICES });
    const line = [
      { to: "Ada", sum: 1 },
      { to: "../../up", sum: 2 },
      { to: "Ada", sum: 4 },
      { to: "NUL", sum: 8 },
    ];
    await template.fill({ data: { line }, to: "text", output: at("out") });
    const files = Object.fromEntries(
      readdirSync(at("out")).map((name) => [name, readFileSync(at(`out/${name}`), "utf8")]),
    );
    expect(files).toEqual({
      "Ada.txt": "Us\n5.00\nThanks\n",
      "__.._up.txt": "Us\n2.00\nThanks\n",
      "NUL_.txt": "Us\n8.00\nThanks\n",
    });
    await template.fill({ data: { line }, to: "text", output: at("all.txt") });
    expect(readFileSync(at("all.txt"), "utf8")).toBe("Us\n5.00\n7.00\n15.00\nThanks\n");
  });

  test("into a folder whose name has a dot, with a running total for each file", async () => {
    const { template, at } = await project({
      "t.xhtml": page('<p t:for-each="n" t:burst="." t:value="running-total(.)"/>'),
      "run.2025/notes.md": "",
    });
    await template.fill({ data: { n: [1, 2] }, to: "text", output: at("run.2025") });
    expect(readFileSync(at("run.2025/2.txt"), "utf8")).toBe("2\n");
  });

  test("a total around the repeat is that of each file", async () => {
    const { template } = await project({
      "t.xhtml": page('<p t:for-each="n" t:burst="." t:page-add="sum := ."/><p t:page-total="sum"/>'),
    });
    const files = await template.fill({ data: { n: [1, 2] }, to: "text" });
    expect(files.map(({ bytes }) => text(bytes).trim())).toEqual(["1", "2"]);
  });

  test.each([
    [{ to: "B", sum: "many" }, /"many" is not a number.* \/data\/line\[2\]/],
    [{ to: "ADA", sum: 1 }, /Two files would be named/],
    [{ sum: 1 }, /gives no name/],
  ])("writes nothing if one fails: %o", async (second, message) => {
    const { template, at } = await project({ "t.xhtml": INVOICES });
    await expect(
      template.fill({ data: { line: [{ to: "Ada", sum: 1 }, second] }, to: "html", output: at("out") }),
    ).rejects.toThrow(message);
    expect(existsSync(at("out"))).toBe(false);
  });

  test("the command hands each file to a command, once that is trusted", async () => {
    const { at } = await project({
      "t.xhtml": INVOICES,
      "d.csv": "to,mail,sum\nAda,ada@example.org,1\nEve,--flag,2\n",
      "send.js": 'console.log("sent", process.argv[2], process.argv[3].replace(/.*\\W(?=\\w+\\.)/, ""))',
      "tagwright.json": JSON.stringify({ commands: { Send: ["node", "send.js", "${to}", "${cf}"] } }),
    });
    const fill = (...flags) =>
      spawnSync(
        "node",
        [COMMAND, ..."fill t.xhtml --data d.csv --to html -o out --deliver Send".split(" "), ...flags],
        { cwd: at(""), encoding: "utf8" },
      );
    expect(fill()).toMatchObject({ status: 2, stderr: expect.stringContaining("--trust") });
    expect(existsSync(at("out"))).toBe(false);
    expect(fill("--trust")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(
        /^t.xhtml:1: No record of the data has "line".\nsent ada@example.org Ada.html\nout.Eve.html was not delivered/,
      ),
    });
  });
});

test("no source is overwritten", async () => {
  const { template, at } = await project({ "t.xhtml": page(""), "d.xml": "<a/>" });
  for (const output of ["t.xhtml", "d.xml"])
    await expect(template.fill({ data: at("d.xml"), to: "xml", output: at(output) })).rejects.toThrow(
      /is a source/,
    );
});

test.each([
  [
    "p.xq",
    "declare variable $rate external; <r>{ for $n in //n return <gross>{ xs:decimal($n) * xs:decimal($rate) }</gross> }</r>",
  ],
  [
    "p.xsl",
    `<r xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:for-each select="//n"><gross><xsl:value-of select=". * 2"/></gross></xsl:for-each></r>`,
  ],
])("%s prepares the data", async (name, script) => {
  const { bytes } = await project({
    "t.xhtml": `<html ${NAMESPACES} t:prepare="${name}"><t:param name="rate" default="2"/><p t:value="gross"/></html>`,
    [name]: script,
  });
  expect(text(await bytes({ data: { n: [1, 2] }, to: "text" }))).toBe("2 4\n");
});

test("a template goes through XLIFF, and a locale picks its translation", async () => {
  const { at, bytes } = await project({
    "t.xhtml": page(
      '<p>You owe <span t:value="sum" t:format="0.00"/> today.</p><div t:include="end.xhtml"/>',
      { root: 'xml:lang="en" t:translations="i18n"' },
    ),
    "end.xhtml": page("<p>Thanks.</p>", { root: 'xml:lang="en"' }),
  });
  const run = (words) =>
    expect(
      spawnSync("node", [COMMAND, ...words.split(" ")], { cwd: at(""), encoding: "utf8" }),
    ).toMatchObject({ status: 0 });
  run("translate export t.xhtml --lang de -o t.xlf");
  const german = (source) =>
    source.replace("You owe", "Sie schulden").replace("today", "heute").replace("Thanks", "Danke");
  const xliff = readFileSync(at("t.xlf"), "utf8").replace(
    /<source>(.*?)<\/source>(\s*<target.*?(<\/target>|\/>))?/g,
    (_, source) => `<source>${source}</source><target>${german(source)}</target>`,
  );
  writeFileSync(at("t.xlf"), xliff);
  run("translate import t.xlf -o i18n/de");
  expect(text(await bytes({ data: { sum: 5 }, to: "text", locale: "de-AT" }))).toBe(
    "Sie schulden 5,00 heute.\nDanke.\n",
  );
  expect(text(await bytes({ data: { sum: 5 }, to: "text", locale: "fr" }))).toBe(
    "You owe 5,00 today.\nThanks.\n",
  );
});
