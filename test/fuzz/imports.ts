/** Word, Excel, CSV, HTML and Markdown. An import checks its own result, and one that would be invalid is a fault here. */
import { strFromU8, unzipSync } from "fflate";
import { expect } from "vitest";
import { validateDocument } from "../../src/framework/index.ts";
import { readTree } from "../../src/xml/index.ts";
import {
  bookmark,
  cell,
  del,
  docx,
  field,
  footnote,
  ins,
  item,
  p,
  PICTURE,
  r,
  row,
  table,
  xlsx,
  zip,
} from "../convert/office.ts";
import { imported } from "../convert/support.ts";
import { project, url } from "../references/support.ts";
import { either, mutatedBytes, mutatedParts, mutatedXml } from "./mutations.ts";

export const partsOf = (bytes) =>
  Object.fromEntries(
    Object.entries(unzipSync(bytes)).map(([name, part]) => [
      name,
      name.endsWith(".png") ? part : strFromU8(part),
    ]),
  );

const m = (name, ...content) => `<m:${name}>${content.join("")}</m:${name}>`;
const X = m("r", m("t", "x+1"));
const style = (id, name, more = "") =>
  `<w:style w:styleId="${id}"><w:name w:val="${name}"/>${more}</w:style>`;

const WORD = docx(
  [
    p("Kites", "H1"),
    p(
      bookmark("top") +
        r("Bold", "<w:b/>") +
        ins("new") +
        del("old") +
        footnote(2) +
        r("hidden", "<w:vanish/>"),
    ),
    p(
      `<w:commentRangeStart w:id="1"/>${r("Said")}<w:commentRangeEnd w:id="1"/><w:r><w:br/><w:sym w:font="Symbol" w:char="F061"/></w:r>`,
    ),
    p("Parts", "H2", `<w:rPr>${ins("")}</w:rPr>`),
    item("One"),
    item(ins("Inner"), 2, 1),
    p(r("code", '<w:rFonts w:ascii="Courier New"/>')),
    table(
      row([cell(p("Head"), '<w:gridSpan w:val="2"/>')], "<w:tblHeader/>"),
      row([cell(p("a"), '<w:vMerge w:val="restart"/>'), cell(item("b"))], '<w:gridBefore w:val="0"/>'),
      row([cell(p(""), "<w:vMerge/>"), cell(p("c"))], del("")),
    ).replace("<w:tr>", '<w:tblGrid><w:gridCol w:w="900"/><w:gridCol w:w="1800"/></w:tblGrid><w:tr>'),
    p(PICTURE),
    p(r("Figure ") + field("SEQ Figure", "1") + r(" A kite"), "C"),
    p(
      field("REF top \\h", "Top") +
        field('XE "wind:gust"') +
        `<w:hyperlink r:id="web" w:anchor="a">${r("web")}</w:hyperlink>`,
    ),
    p(
      m(
        "oMath",
        m("f", m("num", X), m("den", m("rad", m("deg", X), m("e", X)))),
        m("nary", m("naryPr", '<m:chr m:val="∑"/>'), m("sub", X), m("e", X)),
        m("m", m("mr", m("e", X))),
      ),
    ),
    '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>',
  ],
  {
    styles:
      style("H1", "heading 1") +
      style("H2", "Own", '<w:basedOn w:val="H1"/><w:pPr><w:outlineLvl w:val="1"/></w:pPr>') +
      style("C", "caption"),
    footnotes: `<w:footnote w:id="2">${p("A note")}</w:footnote>`,
    comments: `<w:comment w:id="1" w:author="Ann" w:date="2024-02-29T10:30:00Z">${p("Why?")}</w:comment>`,
    header: p("Head"),
  },
);

const WORKBOOK = xlsx(
  {
    Prices: [
      ["List"],
      ["Name", "Price", "Day", "Code", "Sold"],
      ["Box", [1234.5, "#,##0.00"], [45351, 14], [7, "000"], { xml: 't="b"><v>1</v>' }],
      [
        { xml: 't="inlineStr"><is><t>Sled</t></is>' },
        { xml: "><f>1+1</f><v>2</v>" },
        [0.5, "[h]:mm"],
        { xml: 't="d"><v>2024-02-29</v>' },
      ],
    ],
    Other: [["a"], [1]],
  },
  {
    after: '<cols><col min="9" max="9" hidden="1"/></cols><mergeCells><mergeCell ref="A1:C1"/></mergeCells>',
  },
);

const CSV =
  'sep=;\r\nList\r\n\r\nName;Price;Day;Code\r\n"Box; ""big""\n";1.234,50 €;29.02.2024;007\r\nSled;(12,5%);1 Mar 2024 10:30;\r\nTotal;1.246;;\r\n';

const HTML = `<html lang="en"><head><title>Kites</title><style>.b { font-weight: bold }</style></head><body><h1 id="top">Kites</h1>
<p class="b">A <a href="#parts">link</a>, <code>code</code>,<br/> <sup><i>up</i></sup> <img src="data:image/png;base64,AAAA" width="20" alt="a"/>.</p>
<h2 id="parts">Parts</h2><div class="note warning"><p>Care</p></div><ol start="3" type="a"><li>One<ul><li value="2">In</li></ul></li></ol>
<dl><dt>Term</dt><dd><pre>a\n b</pre></dd></dl><blockquote><q>Said</q></blockquote><figure><img src="a.png"/><figcaption>Cap</figcaption></figure>
<table><caption>Sizes</caption><colgroup><col width="30%" span="1"/></colgroup><thead><tr><th colspan="2">H</th></tr></thead><tbody><tr><td rowspan="2">a</td><td align="right">b</td></tr><tr><td>c</td></tr></tbody></table>
<math display="block"><mfrac><mi>x</mi><mn>2</mn></mfrac></math></body></html>`;

const MARKDOWN = `---
id: kites
keyword: [a, b]
---
# Kites {.task #top}

A [key], [link](b.md#x "T"), ![alt](a.png), **bold**{audience=staff}, H~2~O, $x^2$ and a note[^1].

1. Step
   - inner \`code\`

!!! tip "Care"
    <p data-conref="b.dita#b/p">x</p><ph keyref="k"/>

## Parts {.section}

Term
: Meaning

| a | b |
|---|--:|
| c ||
[Caption]

> [!NOTE]
> &amp; <br> ~~gone~~

\`\`\`js
code
\`\`\`

[^1]: Note
`;

/** The target depends on the input alone. */
const importing = (name) => async (content) =>
  void (await imported(name, content, content.length % 2 ? { to: "docbook" } : { output: "a.dita" }));

async function records(name, content) {
  const { texts } = await imported(name, content, { to: "records", output: "a.xml" });
  expect(() => readTree(texts["a.xml"])).not.toThrow();
}

export const OF_IMPORTS = {
  "a Word file": [
    partsOf(WORD),
    (parts) => importing("a.docx")(zip(parts)),
    { mutate: mutatedParts, cost: 40 },
  ],
  "a zip archive": [WORKBOOK, (bytes) => records("a.xlsx", bytes), { mutate: mutatedBytes, cost: 4 }],
  "a workbook as records": [
    partsOf(WORKBOOK),
    (parts) => records("a.xlsx", zip(parts)),
    { mutate: mutatedParts, cost: 4 },
  ],
  "a workbook as a table": [
    partsOf(WORKBOOK),
    (parts) => importing("a.xlsx")(zip(parts)),
    { mutate: mutatedParts, cost: 40 },
  ],
  "CSV as records": [CSV, (text) => records("a.csv", text)],
  "CSV as a table": [CSV, importing("a.csv"), { cost: 80 }],
  "a web page": [HTML, importing("a.html"), { mutate: either(mutatedXml), cost: 40 }],
  "imported Markdown": [MARKDOWN, importing("a.md"), { cost: 40 }],
  "a Markdown topic": [
    MARKDOWN,
    async (text) => {
      const name = text.length % 2 ? "a.md" : "a.mdita";
      await validateDocument(text, { url: url(name), load: project({ [name]: text }).load });
    },
    { cost: 20 },
  ],
};
