import { describe, expect, it } from "vitest";
import { parseStyleMap } from "../../src/convert/index.ts";
import { excluding } from "../assembly/support.ts";
import { project, url } from "../references/support.ts";
import { PNG, xlsx } from "./office.ts";
import { bodyOf, imported } from "./support.ts";

describe("HTML", () => {
  const PAGE = `<html lang="de"><head><meta charset="windows-1252"><title>Site</title></head><nav><a href="/">Home</a></nav>
    <h1>Drachen</h1><h2 id="1 a">Größe<a href="#1%20a">¶</a></h2>
    <p><img src="pics/k%20x.png" alt="K"> <img src="gone.png"> <img src="tagwright.json"> <a href="other.pdf">PDF</a><sup><a role="doc-noteref" href="#n">1</a></sup></p>
    <h2>Wind</h2><div class="admonition warning"><p>Warning</p><p>Siehe <a href="#1%20a">oben</a>.</p></div>
    <pre><code class="language-js">a &lt; b</code></pre><video src="v.mp4"></video>
    <ol><li id="n">Note <a role="doc-backlink" href="#r">back</a></li></ol>`;

  it("becomes topics, with its pictures beside them and its other addresses kept true", async () => {
    const files = { "pics/k x.png": PNG, "tagwright.json": "{}" };
    const { texts, written, report } = await imported("a.html", Buffer.from(PAGE, "latin1"), { files });
    expect(Object.keys(written)).toEqual([
      "out/a.ditamap",
      "out/topics/größe.dita",
      "out/topics/wind.dita",
      "out/images/k-x.png",
    ]);
    expect(texts["out/a.ditamap"]).toMatch(/^<map xml:lang="de"><title>Drachen</);
    expect(texts["out/topics/größe.dita"]).toContain(
      '<title>Größe</title><body><p><image href="../images/k-x.png"><alt>K</alt></image> <draft-comment>The image gone.png is missing.</draft-comment> ' +
        '<draft-comment>The image tagwright.json is missing.</draft-comment> <xref href="../../other.pdf" format="pdf" scope="external">PDF</xref><fn>Note</fn></p>',
    );
    expect(texts["out/topics/wind.dita"]).toContain(
      '<body><note type="warning">Siehe <xref href="gr%C3%B6%C3%9Fe.dita">oben</xref>.</note><codeblock outputclass="language-js">a &lt; b</codeblock></body>',
    );
    expect(report.map((line) => line.replace(/,.*\(/, " ("))).toEqual([
      "videos and sounds (v.mp4)",
      "the page's navigation (“Home”)",
      "images that cannot be read (gone.png, tagwright.json)",
    ]);
    expect(await project(written).problems("out/a.ditamap")).toEqual([]);
  });

  it("is not read in an encoding that it does not have", async () => {
    const bytes = Buffer.from("<p>Größe</p>", "latin1");
    await expect(imported("a.html", bytes)).rejects.toThrow(/Line 1, column 6: .*UTF-8/);
    expect(await bodyOf("a.html", bytes, { encoding: "windows-1252" })).toBe("<p>Größe</p>");
  });
});

describe("Markdown", () => {
  it("keeps what only looks like a key, a tag, an attribute or a formula", async () => {
    const text = "a[i] is a List<String> {key=value} for $5 or $6.";
    expect(await bodyOf("a.md", text)).toBe(`<p>${text.replace("<", "&lt;").replace(">", "&gt;")}</p>`);
  });

  it("becomes a DocBook book with its notes, formulas and links", async () => {
    const text =
      "---\ntitle: Kites\n---\n# 1. Lift\n\n$x^2$[^a]\n\n[^a]: b\n\n# Drag\n\n!!! tip\n    [See](#1-lift)\n\n3. c";
    const { texts } = await imported("a.md", text, { to: "docbook" });
    expect(texts["out/a.xml"].replace(/ xmlns[^=]*="[^"]*"|mml:/g, "")).toBe(
      '<book version="5.1"><title>Kites</title><chapter xml:id="_1-lift"><title>1. Lift</title><para><inlineequation><math><msup><mi>x</mi><mn>2</mn></msup></math></inlineequation>' +
        '<footnote><para>b</para></footnote></para></chapter><chapter xml:id="drag"><title>Drag</title><tip><para><link linkend="_1-lift">See</link></para></tip>' +
        '<orderedlist startingnumber="3"><listitem><para>c</para></listitem></orderedlist></chapter></book>',
    );
  });

  it("keeps MathML that is written out", async () => {
    expect(await bodyOf("a.md", "So <math><mi>x</mi></math>.")).toContain("<m:mi>x</m:mi>");
  });

  it("keeps conditions over all that they covered", async () => {
    const text =
      "# T\n\nOpen **hush1**{audience=staff}\n\n- open\n- hush2 {audience=staff}\n\n## hush3 {audience=staff}\n\nhush4\n\n### hush5\n\n## Open";
    const { written } = await imported("a.md", text);
    const { references, open } = project({ ...written, "f.ditaval": excluding("audience", "staff") });
    const [filter] = await references.filters([url("f.ditaval")]);
    const textOf = (node) => (typeof node === "string" ? node : node.children.map(textOf).join(" "));
    const hushes = async (conditions?) =>
      new Set(textOf((await (await open("out/a.ditamap", conditions)).assemble()).root).match(/hush\d/g));
    expect([(await hushes()).size, (await hushes(filter)).size]).toEqual([5, 0]);
  });
});

it("a workbook becomes a table as its reader sees it", async () => {
  const sheet = [
    ["Prices"],
    [],
    ["Item", "Cost", "Date"],
    ["Kite", [1234.5, "#,##0.00"], [45351, 14]],
    ["Secret", 1, 2],
    ["Ask us", undefined, "soon"],
  ];
  const file = xlsx(
    { A: sheet },
    { hidden: [5], after: '<mergeCells><mergeCell ref="A6:B6"/></mergeCells>' },
  );
  expect((await bodyOf("a.xlsx", file)).replace(/<colspec[^>]*>/g, "")).toBe(
    '<table><title>Prices</title><tgroup cols="3"><thead><row><entry>Item</entry><entry>Cost</entry><entry>Date</entry></row></thead><tbody>' +
      "<row><entry>Kite</entry><entry>1,234.50</entry><entry>2024-02-29</entry></row>" +
      '<row><entry namest="c1" nameend="c2">Ask us</entry><entry>soon</entry></row></tbody></tgroup></table>',
  );
  expect((await imported("a.xlsx", file)).report).toEqual(["hidden rows (row 5 of “A”)"]);
});

it("leaves a listing's line numbers out of its code, and reports a list's own numbers", async () => {
  const line = (number, code) => `<span class="linenos">${number}</span>${code}\n`;
  const page = `<h1>T</h1><pre>${line(1, "a = 1")}${line(2, "2")}</pre><ol><li>x<li value="9">y</ol><ol><li value="1">z</ol>`;
  const { texts, report } = await imported("a.html", page, { output: "a.dita" });
  expect(texts["a.dita"]).toContain("<codeblock>a = 1\n2</codeblock>");
  expect(report).toEqual([expect.stringMatching(/^numbers of a list that jump[^z]*$/)]);
});

it("refuses an empty file", () => expect(imported("a.html", "")).rejects.toThrow("It is empty."));

it("takes comments and trailing commas in a style map, as in the settings", () => {
  const bytes = new TextEncoder().encode('{ // Ours\n"paragraph": { "Box": "tip", } }');
  expect(parseStyleMap(bytes)).toEqual({ paragraph: { Box: "tip" }, character: {} });
});
