import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { folderWith } from "../node/support.ts";
import { corpusMissing, corpusPath } from "../support/corpus.ts";
import { entriesOfZip, publishFile, textOfHtml } from "./support.ts";

const EPUBCHECK = "/usr/share/java/epubcheck.jar";
const epubcheckMissing = !process.env.CI && !existsSync(EPUBCHECK);

function complaintsAbout(path) {
  const flags = [
    "-XX:TieredStopAtLevel=1",
    "-XX:+UseSerialGC",
    "-jar",
    EPUBCHECK,
    "--quiet",
    "--failonwarnings",
    path,
  ];
  const { status, stderr } = spawnSync("java", flags, { encoding: "utf8" });
  return status === 0 ? "" : `${stderr}status ${status}`;
}

const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);

/** Each of these is DITA, and would not be XHTML if it were written as it stands. */
const AWKWARD = `
  <p>W1 <ph>W2 <ul><li>W3</li></ul></ph> <codeph>W4 <pre>W5</pre></codeph> <xref href="https://kites.example/a b|c#d#e" scope="external">W6</xref></p>
  <dl><dlhead><dthd>W7</dthd><ddhd>W8</ddhd></dlhead><dlentry><dt>W9</dt><dd>W10</dd></dlentry></dl>
  <dl><dlentry><dt>W11</dt></dlentry></dl>
  <fig><desc>W12</desc><title>W13</title><image href="my kite é.png"><alt>Kite</alt></image></fig>
  <ul><li dir="rtl" xml:lang="ar_EG">W14</li><data>no</data><p>W15</p></ul>
  <table><title>W16</title><tgroup cols="2"><thead><row><entry>W17</entry><entry/></row></thead><tbody><row><entry morerows="1">W18</entry><entry>W19<fn>W20</fn></entry></row><row><entry>W21</entry></row></tbody></tgroup></table>
  <simpletable><sthead><stentry>W22</stentry></sthead><strow><stentry>W23</stentry></strow></simpletable>
  <codeblock outputclass="language-xml">&lt;a b="W24"/></codeblock>
  <p><indexterm>kite</indexterm>W25 <mathml><math xmlns="http://www.w3.org/1998/Math/MathML"><mi>x</mi></math></mathml>
    <svg-container><svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="4"/></svg></svg-container> <xref href="fly.dita#fly/wind"/></p>`;

const BOOK = {
  "book.ditamap":
    '<map xml:lang="de"><title>Drachen &amp; Co</title><topicref href="build.dita"><topicref href="fly.dita"/></topicref></map>',
  "build.dita": `<topic id="build"><title>Bauen</title><body>${AWKWARD}</body></topic>`,
  "fly.dita":
    '<topic id="fly"><title>Fliegen</title><body><section id="wind"><title>Wind</title></section></body></topic>',
  "my kite é.png": PNG,
  "tagwright.json": JSON.stringify({
    themes: { default: { logo: "my kite é.png", cover: "my kite é.png", footer: "© Kites", color: "#fc0" } },
  }),
};

async function epubOf(files) {
  const at = folderWith(files);
  const problems = await publishFile(at(Object.keys(files)[0]), { to: "epub", output: at("book.epub") });
  return { path: at("book.epub"), problems, entries: entriesOfZip(at("book.epub")) };
}

it.skipIf(epubcheckMissing)("passes epubcheck, however the document nests", async () => {
  const { path, problems } = await epubOf(BOOK);
  expect(problems).toEqual([]);
  expect(complaintsAbout(path)).toBe("");
});

it("has every word in order, its contents in its language, and the same bytes each time", async () => {
  const [{ path, entries }, again] = [await epubOf(BOOK), await epubOf(BOOK)];
  const numbers = textOfHtml(entries["EPUB/build.xhtml"])
    .match(/(?<=W)\d+/g)
    .map(Number);
  // A footnote goes to the end of its page.
  expect(numbers.map((number) => (number > 100 ? Math.floor(number / 10) : number))).toEqual([
    ...Array.from({ length: 25 }, (_, index) => index + 1).filter((number) => number !== 20),
    20,
  ]);
  expect(textOfHtml(entries["EPUB/contents.xhtml"])).toMatch(
    /Inhalt ?Drachen & Co ?1 Bauen ?1.1 Fliegen ?Stichwortverzeichnis/,
  );
  expect(entries["EPUB/style.css"]).not.toMatch(/@layer|light-dark|font[\w-]*:[^;}]*px/);
  expect(readFileSync(path).equals(readFileSync(again.path))).toBe(true);
});

it("turns its pages as its script does, and lists what it cannot hold", async () => {
  const { entries, problems } = await epubOf({
    "a.dita":
      '<topic id="a" xml:lang="ar"><title>طائرة</title><body><p><xref href="a.pdf" format="pdf">A</xref><image href="a.bmp"/></p></body></topic>',
    "a.pdf": "",
    "a.bmp": "",
    "tagwright.json": "{}",
  });
  expect(entries["EPUB/package.opf"]).toContain('page-progression-direction="rtl"');
  expect(problems.flatMap(({ severity, message }) => (severity === "error" ? message : []))).toEqual([
    expect.stringContaining('An EPUB cannot carry the linked file "a.pdf"'),
    expect.stringContaining('An EPUB cannot hold the image "a.bmp"'),
  ]);
});

// Checking these takes about a minute, so it is done on request.
for (const [folder, root] of process.env.EPUBCHECK_CORPUS && !corpusMissing
  ? [
      ["dita/dita-ot-docs", "userguide.ditamap"],
      ["docbook5/xsltng-guide", "guide.xml"],
    ]
  : [])
  it(`passes epubcheck with ${folder}`, async () => {
    const output = folderWith({})("book.epub");
    await publishFile(corpusPath(folder, root), { to: "epub", output }, corpusPath(folder));
    expect(complaintsAbout(output)).toBe("");
  });

it("has the book's own cover, unless the theme gives one", async () => {
  const image = '<mediaobject><imageobject><imagedata fileref="own.png"/></imageobject></mediaobject>';
  const files = {
    "b.xml": `<book xmlns="http://docbook.org/ns/docbook" version="5.2"><info><title>Kites</title><cover>${image}</cover></info></book>`,
    "own.png": PNG,
    "theme.png": PNG,
  };
  const coverOf = async (theme) => {
    const { entries } = await epubOf({
      ...files,
      "tagwright.json": JSON.stringify({ themes: { default: theme } }),
    });
    return /href="([^"]*)"[^>]*properties="cover-image"/.exec(entries["EPUB/package.opf"])?.[1];
  };
  expect([await coverOf({}), await coverOf({ cover: "theme.png" })]).toEqual([
    "images/own.png",
    "images/theme.png",
  ]);
});
