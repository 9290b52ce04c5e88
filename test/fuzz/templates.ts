/** Templates, their expressions and masks, their data, and XML Publisher's tags. */
import { expect } from "vitest";
import { serialize } from "../../src/query/index.ts";
import { readData } from "../../src/template/index.ts";
import { textFile } from "../../src/template/outputs/text.ts";
import { workbook } from "../../src/template/outputs/workbook.ts";
import { importTemplate } from "../../src/template/word/import-template.ts";
import { escapeAttribute, escapeText, readTree } from "../../src/xml/index.ts";
import { cell, docx, field, p, row, table, zip } from "../convert/office.ts";
import { filled, page } from "../template/support.ts";
import { expression, mask } from "./expressions.ts";
import { partsOf } from "./imports.ts";
import { either, mutatedJson, mutatedParts, mutatedXml } from "./mutations.ts";

const DATA = `<data><line id="1"><name>Box &amp; line</name><amount>1234.50</amount><day>2024-02-29</day></line>
<line id="2"><name>Sled</name><amount>-0.005</amount><day>2024-03-01T23:30:00+02:00</day></line><line id="3"><amount/></line></data>`;

const TEMPLATE = page(
  `<p t:running="header" t:pages="not-first"><span t:page="number"/></p><p t:define="sign" t:value="$least"/>
  <div t:for-each="//line" t:group-by="name" t:sort="name descending" t:let="sum := sum(current-group()/amount)" t:sheet="{name}" t:first-page="1">
    <p t:if="$sum > $least" t:value="$sum" t:format="currency" t:currency="EUR" t:locale="de-CH" style="color: {'red'}"/>
    <p t:else="" t:value="day" t:format="LONG_TIME_TZ" t:time-zone="Asia/Shanghai" t:calendar="THAI_BUDDHA"/>
    <a href="https://example.org/?id={@id}" t:include="#sign"/></div>
  <table t:columns="//line" t:column-by="name" t:delimiter=";" t:quote="all"><tr t:for-each="//line" t:page-add="net := amount">
    <td t:value="@id" t:width="4" t:pad="0" t:align="right" rowspan="1" t:column-if="true()"/><td t:for-each-column="" colspan="1" t:value="running-total(amount)"/></tr></table>`,
  {
    head: '<t:param name="least" type="number" default="0"><t:option value="0">None</t:option></t:param>',
    root: 't:line-end="crlf" t:encoding="UTF-8"',
  },
);

async function fill(template) {
  const files = { "t.xhtml": template };
  const result = await filled("", DATA, { files, target: template.length % 2 ? "paper" : "cells" });
  expect(() => readTree(result.text)).not.toThrow();
  if (template.length % 2 === 0) await (template.length % 4 ? textFile : workbook)(result);
}

async function show(attributes) {
  const { text } = await filled(`<p t:for-each="//line[2]" ${attributes}/>`, DATA);
  expect(() => readTree(text)).not.toThrow();
  expect(text).not.toMatch(/undefined|\[object /);
}

function formatting(_, random) {
  const type = random.pick(["n", "d"]);
  const locale = random.pick(["en", "de-CH", "ar-EG", "ja", "hi-IN", "th"]);
  const [value, format] = [expression(random, type, 0), mask(random, type)].map((each) =>
    escapeAttribute(each),
  );
  return `t:value="${value}" t:format="${format}" t:locale="${locale}"`;
}

const TAGS = [
  "<?for-each-group@section:G;./NAME?><?sort:NAME;'descending';data-type='text'?><?variable:v;count(current-group())?>",
  "<?if@inlines:V>$v and not(W)?>big<?end if?> <?xdofx:if V > 10 then lpad(V,5,'0')||'x' else decode(W,1,2**3,V/2) end if?>",
  "<?choose:?><?when:V=5?><?format-number:V;'9G999D99'?><?end when?><?otherwise:?><?format-date:D;'SHORT';'UTC'?><?end otherwise?><?end choose?>",
  "<?xdoxslt:set_variable($_XDOCTX, 's', V)?><?add-page-total:t;'V'?><?show-page-total:t;'#,##0'?><?namespace:x=urn:x?>",
  `<?template:a?><xsl:attribute xdofo:ctx="block" name="color">red</xsl:attribute><?end template?><?call:a?><?split-by-page-break:?>`,
  "<?for-each@column:C?><?split-column-width:W?><?end for-each?><?end for-each-group?>",
].join("\n");

function wordTemplate(tags) {
  const lines = tags.split("\n").map((line) => p(escapeText(line)));
  const form =
    '<w:ffData><w:statusText w:val="&lt;?for-each:L?>"/><w:textInput><w:format w:val="0.00"/></w:textInput></w:ffData>';
  const cells = [p(field("FORMTEXT", "F", form)), p(escapeText("<?V?><?end for-each?>"))].map((each) =>
    cell(each, '<w:tcW w:w="900" w:type="dxa"/><w:gridSpan w:val="1"/>'),
  );
  const paper =
    '<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1440" w:left="1440" w:right="1440" w:bottom="1440"/></w:sectPr>';
  return docx([...lines.toSpliced(2, 0, table(row(cells))), paper]);
}

async function convert(bytes) {
  const { files } = await importTemplate(bytes, "file:///project/t.xhtml");
  expect(() => readTree(new TextDecoder().decode(files[0].bytes))).not.toThrow();
}

const data = (name) => async (text) => {
  const xml = serialize([await readData(name, new TextEncoder().encode(text))]);
  expect(() => xml && readTree(xml)).not.toThrow();
};

export const OF_TEMPLATES = {
  "a template": [TEMPLATE, fill, { mutate: either(mutatedXml), cost: 4 }],
  "an expression": [
    "amount",
    (text) => show(`t:value="${escapeAttribute(text)}"`),
    { mutate: (_, random) => expression(random) },
  ],
  "a mistyped expression": [
    "(for $a in //line[amount > 1]/@id return if ($a castable as xs:int?) then map{'k': array{1 to 3}}?k?1 => string() else -1.5e0) (: c :)",
    (text) => show(`t:value="${escapeAttribute(text)}"`),
    { cost: 2 },
  ],
  "a mask": ['t:value="amount" t:format="0.00"', show, { mutate: formatting }],
  "XML data": [DATA, data("d.xml")],
  "JSON data": [
    '{"lines": [{"unit price": 1.50, "tags": ["a", ["b"]], "paid": false, "to": {"name": "\\u00e9"}}], "1": null}',
    data("d.json"),
    { mutate: either(mutatedJson) },
  ],
  "XML Publisher's tags": [TAGS, (tags) => convert(wordTemplate(tags)), { cost: 5 }],
  "a Word template": [
    partsOf(wordTemplate(TAGS)),
    (parts) => convert(zip(parts)),
    { mutate: mutatedParts, cost: 10 },
  ],
};
