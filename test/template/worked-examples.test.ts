// The examples of Oracle's XML Publisher guide and of Retail Pro's receipts, with their figures.
import { expect, test } from "vitest";
import { markup, records, rows, value } from "./support.ts";

test("the invoice register", async () => {
  const data = `<VENDOR_REPORT><LIST_G_VENDOR_NAME><G_VENDOR_NAME><VENDOR_NAME>COMPANY A</VENDOR_NAME>
    <LIST_G_INVOICE_NUM><G_INVOICE_NUM><GL_DATE>10-NOV-03</GL_DATE><INVOICE_NUM>031110</INVOICE_NUM>
    <INVOICE_DATE>10-NOV-03</INVOICE_DATE><INVOICE_CURRENCY_CODE>EUR</INVOICE_CURRENCY_CODE><ENT_AMT>122</ENT_AMT>
    <ACCTD_AMT>122</ACCTD_AMT></G_INVOICE_NUM></LIST_G_INVOICE_NUM><ENT_SUM_VENDOR>1000.00</ENT_SUM_VENDOR>
    </G_VENDOR_NAME></LIST_G_VENDOR_NAME><ACCTD_SUM_REP>108763.68</ACCTD_SUM_REP></VENDOR_REPORT>`;
  const body = `<table><tbody t:for-each="//G_VENDOR_NAME"><tr><th t:value="VENDOR_NAME"/></tr>
    <tr t:for-each=".//G_INVOICE_NUM"><td t:value="INVOICE_NUM"/><td t:value="INVOICE_DATE"/>
      <td t:value="GL_DATE" t:format="d-MMM-yyyy"/><td t:value="INVOICE_CURRENCY_CODE"/><td t:value="ENT_AMT" t:format="0.00"/></tr>
    <tr><td t:value="ENT_SUM_VENDOR"/></tr></tbody><tr><td t:value="ACCTD_SUM_REP" t:format="999G999D99"/></tr></table>`;
  expect(await rows(body, data)).toEqual([
    "COMPANY A",
    "031110|10-NOV-03|10-Nov-2003|EUR|122.00",
    "1000.00",
    "108,763.68",
  ]);
});

test("regrouping by country and year", async () => {
  const data = records("CATALOG", "CD", "TITLE COUNTRY PRICE YEAR", [
    ["Empire Burlesque", "USA", "10.90", 1985],
    ["Hide Your Heart", "UK", "9.90", 1988],
    ["Still got the blues", "UK", "10.20", 1990],
    ["This is US", "UK", "12.20", 1990],
  ]);
  const body = `<table t:for-each="CD" t:group-by="COUNTRY"><tr><th t:value="COUNTRY"/></tr>
    <tbody t:for-each="current-group()" t:group-by="YEAR"><tr><th t:value="YEAR"/></tr>
    <tr t:for-each="current-group()"><td t:value="TITLE"/><td t:value="PRICE"/></tr></tbody></table>`;
  expect((await rows(body, data)).join(", ")).toBe(
    "USA, 1985, Empire Burlesque|10.90, UK, 1988, Hide Your Heart|9.90, 1990, Still got the blues|10.20, This is US|12.20",
  );
});

test("regrouping by an expression", async () => {
  const data = records(
    "temps",
    "temp",
    "degree",
    [11, 14, 16, 20, 31, 34, 39, 38, 24, 28, 18, 8].map((each) => [each]),
  );
  const body = `<table><tr t:for-each="temp" t:group-by="floor(degree div 10)" t:sort="current-grouping-key()"
    t:let="low := current-grouping-key() * 10"><td t:value="$low || ' F to ' || $low + 10 || ' F'"/><td t:value="count(current-group())"/></tr></table>`;
  expect(await rows(body, data)).toEqual([
    "0 F to 10 F|1",
    "10 F to 20 F|4",
    "20 F to 30 F|3",
    "30 F to 40 F|4",
  ]);
});

const INVOICES = records("INVOICES", "INVOICE", "INVNUM INVDATE INVAMT", [
  ["10001-1", "1-Jan-2005", 100],
  ["10001-2", "10-Jan-2005", 200],
  ["10001-1", "11-Jan-2005", 150],
]);

test.each([
  "running-total(INVAMT)",
  "set-variable('total', sum((get-variable('total'), INVAMT))), get-variable('total')",
])("running totals: %s", async (total) => {
  const body = `<table><tr t:for-each="INVOICE"><td t:value="INVNUM"/><td t:value="${total}" t:format="0.00"/></tr></table>`;
  expect(await rows(body, INVOICES)).toEqual(["10001-1|100.00", "10001-2|300.00", "10001-1|450.00"]);
});

test("a threshold as a parameter", async () => {
  const data = records("INVOICES", "INVOICE", "NUM AMOUNT", [
    [981110, 1100],
    [981111, 250],
    [981112, 8343],
  ]);
  const body = '<table><tr t:for-each="INVOICE" t:if="AMOUNT > $InvThresh"><td t:value="NUM"/></tr></table>';
  const options = { head: '<t:param name="InvThresh"/>', params: { InvThresh: "1000" } };
  expect(await rows(body, data, options)).toEqual(["981110", "981112"]);
});

test("the cross-tab, whose cells stay in their columns where a row lacks one", async () => {
  const data = records("ROWSET", "RESULTS", "INDUSTRY YEAR SALES", [
    ["Motor Vehicle Dealers", 2005, 1000],
    ["Motor Vehicle Dealers", 2005, 2000],
    ["Motor Vehicle Dealers", 2004, 3000],
    ["Motor Vehicle Dealers", 2004, 3000],
    ["Electronics", 2003, 50],
    ["Electronics", 2005, 70],
  ]);
  const cells = '<td t:for-each-column="" t:value="sum(current-group()/SALES, ())"/>';
  const body = `<table t:columns="RESULTS" t:column-by="YEAR" t:column-sort="YEAR descending">
    <tr><th/><th t:for-each-column="" t:value="YEAR"/></tr>
    <tr t:for-each="RESULTS" t:group-by="INDUSTRY"><td t:value="INDUSTRY"/>${cells}</tr><tr><td>All</td>${cells}</tr></table>`;
  expect(await rows(body, data)).toEqual([
    "|2005|2004|2003",
    "Motor Vehicle Dealers|3000|6000|",
    "Electronics|70||50",
    "All|3070|6000|50",
  ]);
});

test("dynamic columns, with their widths", async () => {
  const scores = [
    [15, "0-20", 30],
    [20, "21-40", 45],
    [15, "41-60", 50],
    [20, "61-80", 102],
    [15, "81-100", 22],
  ];
  const data = `<TestScoreTable><TestScores><TestCategory>Mathematics</TestCategory>${scores
    .map(
      ([width, range, count]) =>
        `<TestScore width="${width}"><Range>${range}</Range><Students>${count}</Students></TestScore>`,
    )
    .join("")}</TestScores></TestScoreTable>`;
  const body = `<table t:for-each="TestScores"><tr><th>Test Score</th>
    <th t:for-each="TestScore" style="width: {@width * 6}pt"><span t:value="Range"/>%</th></tr>
    <tr><td t:value="TestCategory"/><td t:for-each="TestScore" t:value="Students"/></tr></table>`;
  expect(await rows(body, data)).toEqual([
    "Test Score|0-20%|21-40%|41-60%|61-80%|81-100%",
    "Mathematics|30|45|50|102|22",
  ]);
  expect((await markup(body, data)).match(/\d+(?=pt)/g)).toEqual(["90", "120", "90", "120", "90"]);
});

test("a column that only the private price list has", async () => {
  const list = (type) =>
    `<items type="${type}"><item><name>VCR</name><quantity>20</quantity><price>200</price></item></items>`;
  const body = `<table><tr><th>Name</th><th t:column-if="/items/@type = 'PRIVATE'">Quantity</th><th>Price</th></tr>
    <tr t:for-each="item"><td t:value="name"/><td t:value="quantity"/><td t:value="price"/></tr><tr><td colspan="2">Sum</td><td/></tr></table>`;
  expect(await rows(body, list("PRIVATE"))).toEqual(["Name|Quantity|Price", "VCR|20|200", "Sum|"]);
  expect(await rows(body, list("PUBLIC"))).toEqual(["Name|Price", "VCR|200", "Sum|"]);
  expect(await markup(body, list("PUBLIC"))).toContain('<td colspan="1">Sum');
});

test("the receipt with custom fields", async () => {
  const data = `<Receipt Store="001" InvcNum="10001" DocPostDate="01/02/2002 3:41:13 PM" SysYear="2002">
    <ReceiptItem ItemLookup="100" ExtTax="1.10"/><ReceiptItem ItemLookup="101"/>
    <StoreInfo Name="Store1"><Level2 Deep="yes"/></StoreInfo></Receipt>`;
  const body = `<table><tr><td t:value="SysYear"/><td t:value="StoreInfo.Name"/><td t:value="StoreInfo.Level2.Deep"/>
    <td t:value="Absent"/><td t:value="Absent.Level.Field"/><td t:value="to_date(DocPostDate, 'MM/DD/YYYY HH:MI:SS AM')"/></tr>
    <tr t:for-each="ReceiptItem"><td t:value="ItemLookup"/><td t:value="ReceiptItem.ExtTax"/><td t:value="Receipt.InvcNum"/></tr></table>`;
  expect(await rows(body, data)).toEqual([
    "2002|Store1|yes|||2002-01-02T15:41:13",
    "100|1.10|10001",
    "101||10001",
  ]);
});

test.each([
  ["lpad('aaa', 10, '.')", ".......aaa"],
  ["rpad('aaa', 10, '.')", "aaa......."],
  ["decode('xxx', 'bbb', 'ccc', 'xxx', 'ddd')", "ddd"],
  ["instr('abcabcabc', 'a', 2)", "4"],
  ["instr('CORPORATE FLOOR', 'OR', -3, 2)", "2"],
  ["substr('abcdefg', 2, 3)", "bcd"],
  ["substr('ABCDEFG', -5, 4)", "CDEF"],
  ["replace-text('J.n and John', 'J.n', '$1')", "$1 and John"],
  ["to_number('12345') + 1", "12346"],
  ["to_char(12345)", "12345"],
  ["power(2, 3)", "8"],
  ["(2 + 3 div 4 - 6 * 7) div 8", "-4.90625"],
  ["lpad(substr('1234567890', 5, 3), 10, '^')", "^^^^^^^567"],
  ["decode('a', 'b', 'c', 'd', 'e', '1') || instr('321', 1, 1)", "13"],
  ["greatest(9, 10, 2), least('b', 'a'), nvl(absent, 'none'), trunc(-1.99, 1)", "10 a none -1.9"],
  ["to_char(sysdate(), 'YYYY-MM-DD')", "2005-01-01"],
])("%s", async (expression, expected) => {
  expect(await value(expression, undefined, { now: new Date("2005-01-01T12:00Z") })).toBe(expected);
});
