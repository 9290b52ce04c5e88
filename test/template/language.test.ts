import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { ditaTopic } from "../support/documents.ts";
import { open } from "../support/editing.ts";
import { filled, markup, NAMESPACES, records, rows, value } from "./support.ts";

const lines = (...amounts) =>
  records(
    "r",
    "line",
    "amount",
    amounts.map((each) => [each]),
  );
const failure = (...args) =>
  filled(...args).then(
    () => expect.unreachable(),
    (error) => `${error.place.line}: ${error.message}`,
  );

describe("values", () => {
  test("sums are exact, and blanks count for nothing", async () => {
    const data = lines("0.1", " 0.2 ", "", undefined, "9007199254740993");
    expect(await value("sum(line/amount)", data)).toBe("9007199254740993.3");
    expect(
      await value(
        "avg(line[position() < 5]/amount), line[1]/amount * 3, round(line[2]/amount * 5.025, 2)",
        data,
      ),
    ).toBe("0.15 0.3 1.01");
    expect(await value("line[3]/amount * 2, round(line[3]/amount), count(line[amount > 0])", data)).toBe("3");
  });

  test("two fields are ordered as numbers, or else as text", async () => {
    expect(
      await value("a > b, c > d, a = e", "<r a='100' b='90' c='2025-02-01' d='2024-12-31' e='100.0'/>"),
    ).toBe("true true false");
  });

  test.each([
    ["a gt b, a eq 1000, a > '900'", { a: 1000, b: 900 }, "true true true"],
    ["a > b, greatest(a, b)", { a: "10-NOV-03", b: "09-JAN-05" }, "false 09-JAN-05"],
    ["a < b", { a: "2025-01-01T10:00:00+09:00", b: "2025-01-01T03:00:00Z" }, "true"],
    ["min(a), max(a)", { a: ["2025-01-02", "", "2024-03-01"] }, "2024-03-01 2025-01-02"],
    ["count(a[. <= xs:date('2025-01-31')])", { a: ["2025-01-31 16:00", "", "2025-01-31T23:30:00Z"] }, "1"],
    ["current-date(), a < sysdate(), a = current-date()", { a: "2025-02-01" }, "2025-02-01+09:00 false true"],
    ["round(a, 2), round(-a, 2)", { a: "1.005" }, "1.01 -1.01"],
    ["format-number(a, '0.00') || format-date(a, '[D]')", { a: "" }, ""],
    ["decode(a, '7', 'text', 7, 'number')", { a: "007" }, "number"],
    ["to_number(a, 'de') + to_number(b, 'en')", { a: "1.234,50 €", b: "-1,000" }, "234.5"],
    ["to_date(a, 'HH:mm d/M/yyyy')", { a: "15:07 3/4/2025" }, "2025-04-03T15:07:00"],
    [
      "sum(line/amount), line[1]/ID",
      {
        LINE: [
          { AMOUNT: 1, id: 7 },
          { AMOUNT: 2, ID: 8 },
        ],
      },
      "3",
    ],
    ["sum(Net), Net_2", { "Net %": 20, Net: 5 }, "5 20"],
  ])("%s", async (expression, data, expected) => {
    const settings = { timeZone: "Asia/Tokyo", now: new Date("2025-01-31T23:30:00Z") };
    expect(await value(expression, data, settings)).toBe(expected);
  });

  test("a record that lacks a field does not get that of an outer one", async () => {
    const data = "<order><discount>5</discount><to city='Oslo'/><line/></order>";
    expect(await markup('<p t:for-each="line" t:value="discount, to.city, order.discount"/>', data)).toBe(
      "<p>5</p>",
    );
  });

  test("names need no prefix in data that has namespaces", async () => {
    const data = '<Invoice xmlns="urn:a" xmlns:b="urn:b"><b:ID>7</b:ID></Invoice>';
    expect(await value("ID, //ID, /Invoice/c:ID, Invoice.ID", data, { root: 'xmlns:c="urn:b"' })).toBe(
      "7 7 7 7",
    );
  });

  test("JSON's false, null and empty string fail a condition", async () => {
    const data = {
      item: [{ ok: true }, { ok: false }, { ok: null }, { ok: "" }, { ok: 0, "unit price": 2 }],
    };
    const body =
      '<i t:for-each="item" t:if="ok" t:value="position(), @unit_price"/><b t:value="count(item[not(ok)]), exists(item[2]/ok)"/>';
    expect(await markup(body, data)).toBe("<i>1</i><i>5 2</i><b>3 true</b>");
  });
});

describe("repeats and choices", () => {
  const people = records("r", "p", "name team score", [
    ["Zoe", "b", 9],
    ["Émile", "a", 100],
    ["adam", "b", 10],
    ["Nobody", undefined, 1],
  ]);
  const sorted = async (keys) =>
    (
      await rows(`<table><tr t:for-each="p" t:sort="${keys}"><td t:value="name"/></tr></table>`, people)
    ).join();

  test("sorting is by number or by the alphabet, on several keys", async () => {
    expect(await sorted("score")).toBe("Nobody,Zoe,adam,Émile");
    expect(await sorted("name")).toBe("adam,Émile,Nobody,Zoe");
    expect(await sorted("concat(team, '') descending, score desc")).toBe("adam,Zoe,Émile,Nobody");
  });

  test("a word among numbers does not make words of them", async () => {
    const body = '<i t:for-each="line" t:sort="amount" t:value="amount"/>';
    expect(await markup(body, lines(1.5, "n/a", -3, 1.25, -20, ""))).toBe(
      "<i></i><i>-20</i><i>-3</i><i>1.25</i><i>1.5</i><i>n/a</i>",
    );
  });

  test("a name is one group, however its accent was typed", async () => {
    const body = '<i t:for-each="n" t:group-by="." t:value="count(current-group())"/>';
    expect(await markup(body, { n: ["e\u0301", "é", "e\u0301"] })).toBe("<i>3</i>");
  });

  test("in a cross-tab, the records of a group each have their own cells", async () => {
    const body = `<table t:columns="s" t:column-by="year"><tbody t:for-each="s" t:group-by="region">
      <tr t:for-each="current-group()"><td t:for-each-column="" t:value="sum(current-group()/n)"/></tr>
      <tr><td t:for-each-column="" t:value="sum(current-group()/n)"/></tr></tbody></table>`;
    const data = records("r", "s", "region year n", [
      ["a", 2024, 1],
      ["a", 2025, 2],
    ]);
    expect(await rows(body, data)).toEqual(["1|0", "0|2", "1|2"]);
  });

  test("a sub-template that is called twice adds nothing twice", async () => {
    const body = `<t:group t:for-each="line"><i t:include="#sum"/><b t:include="#sum"/></t:group><p t:define="sum"><t:group t:value="running-total(amount)"/></p>`;
    expect(await markup(body, lines(1, 2))).toBe("<i>1</i><b>1</b><i>3</i><b>3</b>");
  });

  test("records without the key stay in the totals, and a running total starts again with its repeat", async () => {
    const body = `<table t:for-each="p" t:group-by="team" t:sort="team"><tr t:for-each="current-group()">
      <td t:value="running-total(score)"/><td t:value="running-total(score, 'all')"/></tr></table>`;
    expect(await rows(body, people)).toEqual(["1|1", "100|101", "9|110", "19|120"]);
  });

  test("a choice takes one branch, whatever the conditions inside it do", async () => {
    const body = `<t:group t:for-each="line"><b t:if="amount > 1000">Higher<i t:if="false()"/></b><b t:else-if="amount &lt; 1000">Lower</b><b t:else="">Equal</b></t:group>`;
    expect(await markup(body, lines(1001, 5, 1000))).toBe("<b>Higher</b><b>Lower</b><b>Equal</b>");
  });

  test("t:else after a repeat stands for no records", async () => {
    const body = '<p t:for-each="line" t:if="amount > 1">x</p><p t:else="">None</p>';
    expect([await markup(body, lines(1)), await markup(body, lines(2, 1))]).toEqual([
      "<p>None</p>",
      "<p>x</p>",
    ]);
  });

  test("sub-templates come from other files, see variables, and can call themselves", async () => {
    const files = {
      "parts/p.xhtml": `<html ${NAMESPACES}><body><div t:define="tree"><t:group t:value="$mark || @n"/><ul t:for-each="node" t:include="#tree"/></div></body></html>`,
    };
    const body = `<div t:for-each="/node" t:let="mark := '*'" t:include="parts/p.xhtml#tree"/>`;
    expect(await markup(body, '<node n="1"><node n="2"><node n="3"/></node></node>', { files })).toBe(
      "<div>*1<ul>*2<ul>*3</ul></ul></div>",
    );
  });
});

describe("data stays text", () => {
  const data = (text) => ({ x: text });

  test("in content and attributes", async () => {
    expect(
      await markup('<p title="{{{x}}}" t:value="x"/>', data('<b a="1">&amp;\u0001'), { target: "html" }),
    ).toBe('<p title="{&lt;b a=&quot;1&quot;>&amp;amp;}">&lt;b a="1"&gt;&amp;amp;</p>');
    expect(await markup('<a href="https://example.org/?q={x}" class="{absent}"/>', data("a&b=c#"))).toBe(
      '<a href="https://example.org/?q=a%26b%3Dc%23"/>',
    );
    expect(
      await markup('<input checked="{x > 1}"/><input checked="{x > 5}"/>', data(3), { target: "html" }),
    ).toBe('<input checked="checked"><input>');
    expect(await markup('<p onclick="if (a) {x}"/>', data("b"))).toBe('<p onclick="if (a) {x}"/>');
  });

  test.each([
    ['<a href="{x}"/>', " Java\tScript:alert(1)", /not the address of a web page/],
    ['<p style="color: {x}"/>', "red; background: url(x)", /more than one value/],
    ['<script t:value="x"/>', "1", /cannot go into <script>/],
    ['<img src="{x}"/>', "secrets.txt", /not the name of an image/],
  ])("%s", async (body, text, message) => {
    expect(await failure(body, data(text))).toMatch(message);
  });
});

describe("faults name their line and their record", () => {
  test.each([
    [
      '\n\n<p t:for-each="line" t:value="amount" t:format="0.00"/>',
      /^3: "n\/a" is not a number\. The record is \/r\/line\[2\]\.$/,
    ],
    ['<div t:for-each="line">\n<p t:value="1 div amount"/></div>', /^2: .*divides by zero.* \/r\/line\[1\]/],
    ['<div t:if="false()">\n<p t:value="sum(("/></div>', /^2: Bad XPath/],
    [
      '<p t:value="sum(line/amount)"/>',
      /^1: In amount, "n\/a" is not a number\. The record is \/r\/line\[2\]\.$/,
    ],
    ['<p t:for-each="line[amount > 0]"/>', /"n\/a" is not a number.* \/r\/line\[2\]/],
    ['<p t:value="line[1]/amount > line[2]/amount"/>', /"n\/a" cannot be compared with 0.* \/r\/line\[2\]/],
    ["<p t:value=\"to_date(2025111, 'YYYYMMDD')\"/>", /not a date of the form/],
    ['<p t:value="1" t:format="currency" t:currency="{unit}"/>', /t:currency names is missing/],
    ['<p t:value="$nothing"/>', /no variable \$nothing/],
    ['<p t:foreach="line"/>', /no attribute t:foreach/],
    ['<p t:sort="a"/>', /needs t:for-each/],
    ['<p t:else=""/>', /must follow/],
    ['<p t:page-total="x"/>', /No t:page-add/],
    ['<p t:include="absent.xhtml"/>', /Cannot read/],
    ['<p id="a" t:include="#b"/><p id="b"><i t:include="#b"/></p>', /limit of 100 levels/],
    ['<img t:barcode="line[2]/amount" t:symbology="ean13"/>', /"n\/a" cannot be a barcode/],
  ])("%s", async (body, message) => {
    expect(await failure(body, lines(0, "n/a"))).toMatch(message);
  });

  test.each([
    ["1,200.00", "900.00", /to_number.* \/r\/line\[1\]/],
    ["12/31/2024", "01/02/2025", /to_date.* \/r\/line\[1\]/],
  ])("%s and %s are not put in the order of their letters", async (a, b, message) => {
    expect(await failure('<p t:for-each="line" t:sort="amount"/>', lines(a, b))).toMatch(message);
    expect(await failure('<p t:if="line[1]/amount > line[2]/amount"/>', lines(a, b))).toMatch(message);
  });

  test("a filling that would not end is stopped", async () => {
    const body = '<p t:for-each="1 to 9999"><i t:for-each="1 to 9999" t:if="false()"/></p>';
    expect(await failure(body, "<r/>", { extraMs: -2900 })).toMatch(/limit/);
  });
});

describe("parameters", () => {
  const head = `<t:param name="from" type="date" default="2025-01-01"/><t:param name="draft" type="boolean" default="no"/>
    <t:param name="region"><t:option value="N">North</t:option><t:option>S</t:option></t:param>`;

  test("have types and defaults", async () => {
    expect(
      await value("day > $from, not($draft), $region", "<r day='2025-03-01'/>", {
        head,
        params: { region: "N" },
      }),
    ).toBe("true true N");
  });

  test.each([
    [{}, /region has no default/],
    [{ region: "W" }, /one of: N, S/],
    [{ region: "N", from: "1/2/2025" }, /must be a date/],
    [{ region: "N", form: "x" }, /no parameter form/],
  ])("%o is refused", async (params, message) => {
    expect(await failure("", "<r/>", { head, params })).toMatch(message);
  });
});

test("the caller's locale wins over the root's, and an inner one over both", async () => {
  const body =
    '<b t:value="n" t:format="currency" t:currency="{unit}"/><i t:locale="en" t:value="n" t:format="#,##0.0"/>';
  const data = { n: 1234.5, unit: "USD" };
  expect(await markup(body, data, { root: 't:locale="en-GB"', locale: "de-DE" })).toBe(
    "<b>1.234,50\u00A0$</b><i>1,234.5</i>",
  );
});

test("the caller's locale does not turn the root's pounds into euros", async () => {
  const options = { root: 't:locale="en-GB"', locale: "de-DE" };
  expect(await markup('<b t:value="n" t:format="currency"/>', { n: 1234.5 }, options)).toBe(
    "<b>1.234,50\u00A0£</b>",
  );
});

test("a grammar passes over a template's declarations, and sees through its groups", async () => {
  const inList = (items) => ditaTopic(`<ul xmlns:t="urn:tagwright:template">${items}</ul>`);
  const problems = async (items) =>
    (await (await parseDocument(inList(items))).validate()).map(({ message }) => message);
  const declarations =
    '<t:param name="a"><t:option>A</t:option></t:param><t:query name="q">select 1</t:query>';
  expect(await problems(`${declarations}<t:group/><t:group t:if="a"><li/></t:group>`)).toEqual([]);
  expect(await problems("<li/><t:group><p/></t:group>")).toEqual([
    expect.stringContaining("`p` is not allowed"),
  ]);
  expect(await problems(`${declarations}<t:group/>`)).toEqual([expect.stringContaining("`ul`")]);
  expect(await problems("<li/><t:parm/>")).toEqual([expect.stringContaining("t:parm")]);
  const doc = await open(inList(`${declarations}<t:group><li>a‸</li></t:group>`));
  await doc.press("Enter");
  await doc.type("b");
  expect(doc.toXml()).toContain("<t:group><li>a</li><li>b</li></t:group>");
  expect(await doc.validate()).toEqual([]);
});

test("a grammar passes over a template's attributes, and over no others", async () => {
  const problems = async (attribute) => {
    const topic = ditaTopic(`<p xmlns:t="urn:tagwright:template" t:if="a" ${attribute}/>`);
    return (await (await parseDocument(topic)).validate()).map(({ message }) => message);
  };
  expect(await problems("")).toEqual([]);
  expect(await problems('bogus="1"')).toEqual([expect.stringContaining("bogus")]);
});

test.each([
  '<r><l n="1"><amount>1</amount></l><l><tax>2</tax></l></r>',
  '<r xmlns="urn:r"><l n="1"><amount>1</amount></l><l><tax>2</tax></l></r>',
  { r: { l: [{ n: 1, Amount: 1 }, { tax: 2 }] } },
])("a name that no record has is noted once, with its line: %j", async (data) => {
  const notes = [];
  const body = `<p t:for-each="l" t:value="amount, tax, @n, l.tax"/>\n<p t:value="sum(l/amout)"/><p t:value="amout"/>`;
  await filled(body, data, { onNote: (note) => notes.push(note) });
  expect(notes).toEqual(['t.xhtml:2: No record of the data has "amout".']);
});
