/** The expected markup is that of ECMA-376. With LIBREOFFICE=1, LibreOffice must also open each file and show its text. */
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { parseXmlDocument } from "slimdom";
import { expect, it } from "vitest";
import { docbook, published, queryOfDocx, run, textOfDocx, xhtml } from "./paper.ts";
import { entriesOfZip } from "./support.ts";

/** `shown` are texts that LibreOffice must show, with the numbers that it works out itself. */
async function docx(files, request, shown = []) {
  const { path, problems } = await published("docx", files, request);
  const parts = entriesOfZip(path);
  for (const [name, xml] of Object.entries(parts)) {
    if (/\.(xml|rels)$/.test(name)) parseXmlDocument(xml);
    const relationships = parts[name.replace(/[^/]*$/, "_rels/$&.rels")] ?? "";
    for (const [, id] of xml.matchAll(/ r:(?:id|embed)="(\w+)"/g))
      expect(relationships).toContain(`Id="${id}"`);
    for (const [, id] of xml.matchAll(/<w:[prt]\w*Style w:val="([^"]*)"/g))
      expect(parts["word/styles.xml"]).toContain(`w:styleId="${id}"`);
    expect(xml.split('"begin"').length).toBe(xml.split('fldCharType="end"').length);
  }
  if (process.env.LIBREOFFICE) {
    run("soffice", "--headless", "--convert-to", "pdf", "--outdir", dirname(path), path);
    const text = run("pdftotext", "-layout", path.replace(/docx$/, "pdf"), "-").replace(/\s+/g, " ");
    for (const each of shown) expect(text).toContain(each);
  }
  return { path, problems, parts, query: queryOfDocx(path) };
}

const item = (text, more = "") => `<listitem><para>${text}</para>${more}</listitem>`;

const BOOK = docbook(
  "book",
  `<title>Kites</title><chapter><title>Lift</title>
  <para>Plain <emphasis>stressed</emphasis><footnote><para>First note</para></footnote><footnote><para>Second note</para></footnote>, see <xref linkend="t"/>.<indexterm><primary>a:b "c"</primary></indexterm></para>
  <orderedlist startingnumber="4">${item("Four", `<orderedlist>${item("Inner")}</orderedlist>`)}${item("Five")}</orderedlist><orderedlist>${item("Again")}</orderedlist>
  <section><title>Sizes</title><table xml:id="t" orient="land"><title>Spars</title><tgroup cols="3"><colspec colname="a"/><colspec colname="b"/><colspec colname="c"/>
  <thead><row><entry>A</entry><entry namest="b" nameend="c">Both</entry></row></thead>
  <tbody><row><entry morerows="1">Tall</entry><entry>1</entry><entry>2</entry></row><row><entry colname="c">4</entry></row></tbody></tgroup></table></section></chapter>
  <appendix><title>More</title><section><title>Deep</title><informalequation><m:math><m:mfrac><m:mi>a</m:mi><m:msup><m:mi>b</m:mi><m:mn>2</m:mn></m:msup></m:mfrac></m:math></informalequation>
  <mediaobject><imageobject><imagedata fileref="k.svg" contentwidth="1in"/></imageobject><textobject><phrase>A kite</phrase></textobject></mediaobject></section></appendix>`,
);
const FILES = {
  "b.xml": BOOK,
  "k.svg":
    '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10"><rect width="9" height="9"/></svg>',
};

it("a book has Word's own styles, numbering, tables, footnotes, fields and equations", async () => {
  const shown = [
    "1 Lift",
    "4. Four a. Inner 5. Five 1. Again",
    "First note",
    "Second note",
    "(page 2)",
    "1.1 Sizes Table 1. Spars",
    "A More A.1 Deep",
  ];
  const { query, problems, path } = await docx(FILES, {}, shown);
  const styleOf = (text) =>
    query(
      "styles",
      `//w:style[@w:styleId = "${query("document", `(//w:p[.//w:t = "${text}"])[last()]/w:pPr/w:pStyle/@w:val`)}"]/w:name/@w:val`,
    )[0];
  expect(["Kites", "Lift", "Deep", "Four", "Spars", "Both"].map(styleOf)).toEqual([
    "Title",
    "heading 1",
    "heading 2",
    "List Number",
    "caption",
    "Table Heading",
  ]);
  expect(query("document", '//w:r[w:t = "stressed"]/w:rPr/*/concat(local-name(), @w:val)')).toEqual([
    "rStyleEmphasis",
  ]);
  expect(query("document", '//w:r[w:t = "Plain "]/w:rPr')).toEqual([]);

  const levelOf = (text) => {
    const [level, id] = query("document", `//w:p[w:r/w:t = "${text}"]/w:pPr/w:numPr/*/@w:val`);
    const own = `//w:num[@w:numId = ${id}]`;
    return query(
      "numbering",
      `(${own}//w:startOverride, //w:abstractNum[@w:abstractNumId = ${own}/w:abstractNumId/@w:val]/w:lvl[@w:ilvl = ${level}]/(w:numFmt, w:lvlText))!@w:val`,
    ).join(" ");
  };
  expect(["Five", "Inner", "Again", "Sizes", "More"].map(levelOf)).toEqual([
    "4 decimal %1.",
    "1 lowerLetter %2.",
    "1 decimal %1.",
    "decimal %1.%2",
    "upperLetter %1",
  ]);

  expect(
    query(
      "document",
      "//w:tr/string-join((w:trPr/w:tblHeader!'head', w:tc/concat(., .//w:gridSpan/concat('*', @w:val), .//w:vMerge!'^')), '|')",
    ),
  ).toEqual(["head|A|Both*2", "Tall^|1|2", "^||4"]);
  expect(
    query(
      "document",
      "//w:sectPr[w:pgSz/@w:orient]/preceding::w:t[. = 'Sizes'][1]/following::w:pgSz[1]/@w:orient",
    ),
  ).toEqual(["landscape"]);
  expect(
    query("footnotes", `//w:footnote[@w:id = ${query("document", "(//w:footnoteReference)[2]/@w:id")}]`),
  ).toEqual([" Second note"]);
  const fields = query("document", "//w:instrText/normalize-space()");
  expect(fields).toEqual(
    expect.arrayContaining([
      'TOC \\o "1-2" \\h \\z',
      'TOC \\h \\z \\c "Table"',
      "SEQ Table \\* ARABIC",
      'XE "a\\:b \\"c\\""',
      'INDEX \\h "A" \\c "2"',
    ]),
  );
  const targets = [
    ...query("document", "//w:hyperlink/@w:anchor"),
    ...fields.flatMap((field) => /^PAGEREF (\S+)/.exec(field)?.[1] ?? []),
  ];
  expect(query("document", "//w:bookmarkStart/@w:name")).toEqual(expect.arrayContaining(targets));
  expect(query("document", "//m:oMath/m:f/(m:num, m:den/m:sSup/m:sup)")).toEqual(["a", "2"]);
  expect(query("document", "//wp:inline/(wp:extent/@*, wp:docPr/@descr)")).toEqual([
    "914400",
    "457200",
    "A kite",
  ]);
  expect(problems).toEqual([]);
  expect(readFileSync((await published("docx", FILES)).path)).toEqual(readFileSync(path));
});

const who = (name) => `author="${name}" timestamp="20260114T093005+0100"`;
const REVIEWED = {
  "a.xml": docbook(
    "article",
    `<title>T</title><para>A <?oxy_insert_start ${who("Ann")}?>steady <?oxy_insert_end?><?oxy_delete ${who("Bob")} content="gusty &amp;amp; &lt;phrase audience='staff'&gt;secret&lt;/phrase&gt;"?>wind
    <?oxy_comment_start ${who("Cy")} comment="Which &lt;one&gt;?" id="k" flag="done"?><?oxy_comment_start ${who("Di")} parentID="k" comment="This." mid="1"?>lifts<?oxy_comment_end mid="1"?> it<?oxy_comment_end?>.</para>
    <?oxy_insert_start ${who("Ann")}?><para>New</para><?oxy_insert_end?><?oxy_delete ${who("Bob")} content="&lt;para&gt;Old&lt;/para&gt;"?><para>End<footnote><para>One</para></footnote><footnote><para>Two</para></footnote></para>`,
  ),
  "my.ditaval": '<val><prop att="audience" val="staff" action="exclude"/></val>',
};

it("the review is Word's own changes and comments, without what the filter excludes", async () => {
  const { query, parts } = await docx(REVIEWED, { review: true }, ["steady", "gusty &", "One", "Two"]);
  expect(
    query(
      "document",
      "//(w:ins, w:del)/concat(local-name(), ' ', @w:author, ':', if (parent::w:rPr) then '¶' else .)",
    ),
  ).toEqual(["ins Ann:steady ", "del Bob:gusty & ", "ins Ann:¶", "ins Ann:New", "del Bob:¶", "del Bob:Old"]);
  expect(query("document", "distinct-values(//w:ins/@w:date)")).toEqual(["2026-01-14T08:30:05Z"]);
  expect(query("comments", "//w:comment/concat(@w:author, ': ', .)")).toEqual([
    "Cy: Which <one>?",
    "Di: This.",
  ]);
  const rangeOf = (id) =>
    query(
      "document",
      `//w:t[preceding::w:commentRangeStart/@w:id = ${id} and following::w:commentRangeEnd/@w:id = ${id}]`,
    ).join("");
  expect(query("comments", "//w:comment/@w:id").map(rangeOf)).toEqual(["lifts it", "lifts"]);
  expect(
    query("commentsExtended", "//w15:commentEx/concat(@w15:done, @w15:paraIdParent = ../*[1]/@w15:paraId)"),
  ).toEqual(["1false", "0true"]);
  expect(Object.values(parts).join()).not.toContain("secret");
});

it("without --review, no trace of the review is in the file", async () => {
  const { path, parts } = await docx(REVIEWED);
  expect(textOfDocx(path).trim()).toBe("TA steady wind lifts it.NewEnd\n One Two");
  expect(Object.values(parts).join()).not.toMatch(/Ann|Bob|gusty|Which/);
});

it("each part of a page has its own footer and numbers, and totals that Word cannot know are named", async () => {
  const css = "div { -tw-page-number: 1 } .foot { -tw-running: footer } [f] { -tw-field: attr(f) }";
  const letter = (name) =>
    `<div><p class="foot">To ${name}, <span f="page"/></p><p dir="rtl">שלום Kite <code>/tmp/</code></p></div>`;
  const { query, parts, problems } = await docx(
    { "a.xhtml": xhtml(css, `${letter("Ann")}${letter("Bob")}<p><span f="page-total"/>.</p>`) },
    { watermark: 'A "draft"' },
    ["To Ann, 1", "To Bob, 1"],
  );
  expect(query("document", "//w:sectPr/w:pgNumType/@w:start")).toEqual(["1", "1"]);
  const footers = Object.keys(parts).flatMap((name) => /footer\d+(?=\.xml$)/.exec(name)?.[0] ?? []);
  expect(footers.map((name) => query(name, "/*")[0])).toEqual(
    expect.arrayContaining(["To Ann,  PAGE 1", "To Bob,  PAGE 1"]),
  );
  expect(query("header1", "//v:textpath/@string")).toEqual(['A "draft"']);
  expect(query("document", "(//w:p)[1]/w:r[w:rPr/w:rtl]")).toEqual(["שלום ", " "]);
  expect(query("document", "(//w:p)[1]")[0]).toContain("\u200e/tmp/\u200e");
  expect(problems).toEqual([expect.stringContaining("total of a page")]);
});

it("parts two notes in a row, which Word would draw as one", async () => {
  const note = (text) => `<warning><para>${text}</para></warning>`;
  const { query } = await docx({
    "a.xml": docbook("article", `<title>Kites</title>${note("One")}${note("Two")}`),
  });
  expect(
    query("document", "//w:p[. = 'One']/following-sibling::w:p[1]/concat(., count(.//w:pStyle))"),
  ).toEqual(["0"]);
});

it("a deleted row is a deleted row in its place, and the cells around it keep their columns", async () => {
  const gone = `<row><entry><para>Gone</para></entry><entry>too<phrase audience='staff'>secret</phrase></entry></row><row audience='staff'><entry>secret</entry></row>`;
  const table = `<informaltable><tgroup cols="3"><tbody><row><entry morerows="1">A</entry><entry>B</entry><entry>C</entry></row>
    <?oxy_delete author="Ann" content="${gone.replaceAll("<", "&lt;")}"?><row><entry>D</entry><entry>E</entry></row></tbody></tgroup></informaltable>`;
  const files = { ...REVIEWED, "a.xml": docbook("article", `<title>Kites</title>${table}`) };
  const { query } = await docx(files, { review: true });
  expect(query("document", "//w:tr/concat(w:trPr/w:del/@w:author, ':', string-join(w:tc, '|'))")).toEqual([
    ":A|B|C",
    "Ann:|Gone|too",
    ":|D|E",
  ]);
  expect(query("document", "//w:delText")).toEqual(["Gone", "too"]);
  const { path } = await published("pdf", files, { review: true });
  expect(run("pdftotext", "-layout", path, "-")).toMatch(/B +C\s+Gone +too\s+D +E/);
});
