import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMAND } from "../../e2e/support/server.ts";
import { findOnPath } from "../../scripts/tools.js";
import { importTemplate } from "../../src/template/word/import-template.ts";
import { escapeAttribute, escapeText } from "../../src/xml/index.ts";
import { relationships, zip } from "../convert/office.ts";
import { filled, page, project, records, rowsIn } from "./support.ts";

const W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"';
const run = (text, look = "") =>
  `<w:r><w:rPr>${look}</w:rPr><w:t xml:space="preserve">${escapeText(text)}</w:t></w:r>`;
const mark = (type, data = "") => `<w:r><w:fldChar w:fldCharType="${type}">${data}</w:fldChar></w:r>`;
const formField = (tags, settings = "", kind = "FORMTEXT") =>
  mark(
    "begin",
    `<w:ffData><w:statusText w:type="text" w:val="${escapeAttribute(tags)}"/>${settings}</w:ffData>`,
  ) + `<w:r><w:instrText>${kind}</w:instrText></w:r>${mark("separate")}${run("placeholder")}${mark("end")}`;
const p = (...parts) =>
  `<w:p>${parts.map((part) => (part.startsWith("<w:") ? part : run(part))).join("")}</w:p>`;
const table = (...rows) =>
  `<w:tbl>${rows.map((cells) => `<w:tr>${cells.map((cell) => `<w:tc>${p(...[cell].flat())}</w:tc>`).join("")}</w:tr>`).join("")}</w:tbl>`;

const docx = (...blocks) =>
  zip({
    "_rels/.rels": relationships({ main: ["officeDocument", "word/document.xml"] }),
    "word/document.xml": `<w:document ${W}><w:body>${blocks.join("")}</w:body></w:document>`,
  });

/** Imports the blocks, and fills the result. */
async function through(blocks, data, options = {}) {
  const { files, report } = await importTemplate(docx(...blocks), "file:///project/t.xhtml");
  const template = new TextDecoder().decode(files[0].bytes);
  const { text } = await filled("", data, { files: { "t.xhtml": template }, ...options });
  const words = text
    .replace(/^[^]*<body[^>]*>/, "")
    .replace(/<\/(p|h\d)>/g, "¶")
    .replace(/<[^>]*>/g, "")
    .replace(/\s+/g, " ")
    .replace(/ ?¶ ?/g, "¶")
    .trim();
  return { report, template, text, words, rows: rowsIn(text) };
}

test("the invoice register, with its tags in form fields and in text that Word has cut into runs", async () => {
  const vendor = (name, ...amounts) =>
    `<G_VENDOR><NAME>${name}</NAME>${records(
      "LIST",
      "G_INVOICE",
      "NUM AMT",
      amounts.map((amount, index) => [index + 1, amount]),
    )}</G_VENDOR>`;
  const { report, rows, words, template } = await through(
    [
      p(formField("<?for-each:G_VENDOR?><?sort:NAME?>")),
      p("Supplier: <?NA", run("ME", "<w:b/>"), "?>"),
      table(
        ["No", "Amount"],
        [
          [formField("<?for-each:G_INVOICE?>"), "<?NUM?>"],
          [
            formField(
              "<?AMT?>",
              '<w:textInput><w:type w:val="number"/><w:format w:val="#,##0.00"/></w:textInput>',
            ),
            formField("<?end for-each?>"),
          ],
        ],
        ["Total", "<?format-number:sum(AMT);’9G999D99’?>"],
      ),
      p("<?split-by-page-break:?><?end for-each?>"),
    ],
    `<REPORT><LIST>${vendor("B", 5)}${vendor("A", 1000, 0.5)}</LIST></REPORT>`,
  );
  expect(report).toEqual([]);
  expect(rows).toEqual([
    "No|Amount",
    "1|1,000.00",
    "2|0.50",
    "Total|1,000.50",
    "No|Amount",
    "1|5.00",
    "Total|5.00",
  ]);
  expect(words).toMatch(/^Supplier: A¶.*¶Supplier: B¶.*5\.00¶$/);
  expect(template).toContain("t:page-break");
});

test("conditions, choices, variables and SQL's functions", async () => {
  const { report, words } = await through(
    [
      p(
        formField('<xsl:param name="least" select="0" xdofo:ctx="begin"/>'),
        "<?xdoxslt:set_variable($_XDOCTX, ’sum’, 0)?>",
      ),
      p("<?for-each:N?><?if:V>$least?>"),
      p(
        "It was <?if@inlines:V=5?>not <?end if?>big: <?xdofx:if V > 10 then ’Higher’ else if V < 10 then ’Lower’ else ’Equal’ end if?>",
      ),
      p(
        "<?choose:?><?when:V=5?>five<?end when?><?when:V>1?>many<?end when?><?otherwise:?>one<?end otherwise?><?end choose?>",
      ),
      p(
        "<?xdoxslt:set_variable($_XDOCTX, ’sum’, xdoxslt:get_variable($_XDOCTX, ’sum’) + V)?><?xdoxslt:get_variable($_XDOCTX, ’sum’)?> ",
        formField("<?V>5?>", "<w:checkBox/>", "FORMCHECKBOX"),
      ),
      p("<?end if?><?end for-each?>"),
      p("<?xdofx:(2+3/4-6*7)/8?> <?xdofx:2**3?> <?xdofx:decode(’a’,’b’,’c’,’d’,’e’,’1’)||Instr(’321’,1,1)?>"),
    ],
    records("R", "N", "V", [[5], [0], [20]]),
  );
  expect(report).toEqual([]);
  expect(words).toBe("¶It was not big: Lower¶five¶5 ☐¶It was big: Higher¶many¶25 ☒¶-4.90625 8 13¶");
});

test("a cross-tab, an optional column and a highlighted cell", async () => {
  const data = records("ROWSET", "RESULTS", "INDUSTRY YEAR SALES", [
    ["Cars", 2005, 1],
    ["Cars", 2004, 2],
    ["Food", 2004, 4],
  ]);
  const red =
    '<?if:SALES>3?><xsl:attribute xdofo:ctx="block" name="background-color">red</xsl:attribute><?end if?>';
  const { report, rows, text } = await through(
    [
      table(
        ["Industry", "<?for-each-group@column:RESULTS;YEAR?><?YEAR?><?end for-each-group?>"],
        [
          "<?for-each-group:RESULTS;INDUSTRY?><?INDUSTRY?>",
          "<?for-each-group@cell:current-group();YEAR?><?sum(current-group()//SALES)?><?end for-each-group?><?end for-each-group?>",
        ],
      ),
      table([
        "<?for-each:RESULTS?><?if:YEAR=2004?><?INDUSTRY?>",
        '<?if@column:/ROWSET/@type="PRIVATE"?><?YEAR?><?end if?>',
        [formField(red), "<?SALES?><?end if?><?end for-each?>"],
      ]),
    ],
    data,
  );
  expect(report).toEqual([]);
  expect(rows).toEqual(["Industry|2005|2004", "Cars|1|2", "Food|0|4", "Cars|2", "Food|4"]);
  expect(text.match(/background-color: \w+/g)).toEqual([
    "background-color: transparent",
    "background-color: red",
  ]);
});

test("a batch with page totals keeps its footer inside each document", async () => {
  const { report, template } = await through(
    [
      p("<?start:body?><?for-each@section:DOC?>"),
      table(["<?for-each:LINE?><?AMT?>", "<?add-page-total:sum;’AMT’?><?end for-each?>"]),
      p("Thanks"),
      p("<?end for-each?><?end body?>"),
      p(
        formField(
          '<xdofo:inline-total display-condition="exceptlast" name="sum">Carried: <xdofo:show-carry-forward name="sum" format="999D00"/></xdofo:inline-total>',
        ),
      ),
    ],
    "<R/>",
  );
  expect(report).toEqual([]);
  expect(template.replace(/\s+/g, " ")).toMatch(
    /<div t:for-each="DOC" t:first-page="1">.*<tr t:page-add="sum := AMT" t:for-each="LINE">.*<footer t:running="footer"> <p t:pages="not-last">Carried: <span t:carried-forward="sum" t:format="999D00"\/><\/p> <\/footer> <\/div>/,
  );
});

test("each tag that cannot be converted is listed, and stays in sight", async () => {
  const tags = [
    "<?apply:name?>",
    "<?xdofx:no_such(1)?>",
    "<?import:xdo://A.B.en.US?>",
    "<?end if?>",
    "<?for-each:open?>",
  ];
  const { report, words } = await through([p("Kept "), ...tags.map((tag) => p(tag))], "<R/>");
  expect(report.map((line) => tags.find((tag) => line.includes(tag))).sort()).toEqual(tags.toSorted());
  for (const tag of tags) expect(words).toContain(escapeText(tag));
});

const RTF = String.raw`{\rtf1\ansi {\field{\*\fldinst{FORMTEXT }{\*\formfield{\fftype0\ffownstat{\*\ffname F}{\*\ffstattext <?for-each:N?>}}}}{\fldrslt FE}}Is <?V?>.<?end for-each?>\par}`;

async function importRtf(env) {
  const { at } = await project({ "t.xhtml": page(""), "old.rtf": RTF });
  const args = [COMMAND, "import", at("old.rtf"), "--to", "template", "-o", at("new.xhtml")];
  return {
    ...spawnSync(process.execPath, args, { encoding: "utf8", env }),
    read: () => readFileSync(at("new.xhtml"), "utf8"),
  };
}

test("without LibreOffice, RTF is to be saved as .docx", async () => {
  expect(await importRtf({ PATH: "" })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/needs LibreOffice.*save it as \.docx/),
  });
});

test.skipIf(!findOnPath("soffice") && !process.env.CI)("RTF goes through LibreOffice", async () => {
  const { status, read } = await importRtf(process.env);
  expect(status).toBe(0);
  expect(read()).toMatch(/t:for-each="N"[^]*t:value="V"/);
});
