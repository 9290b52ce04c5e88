import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { folderWith } from "../node/support.ts";
import { ditaTopic } from "../support/documents.ts";
import { linksAmong, publishFile, textOfHtml } from "./support.ts";

const NS =
  'xmlns="http://docbook.org/ns/docbook" xmlns:xi="http://www.w3.org/2001/XInclude" xmlns:xlink="http://www.w3.org/1999/xlink"';
const article = (body, attributes = "") => `<article ${NS} ${attributes}><title>A</title>${body}</article>`;
const item = (text, attributes = "") => `<listitem ${attributes}><para>${text}</para></listitem>`;
const step = (content, attributes = "") => `<step ${attributes}><para>s</para>${content}</step>`;
const figure = (attributes, title = "Bridle") =>
  `<figure ${attributes}><title>${title}</title><para>x</para></figure>`;
const PIXEL = '<svg xmlns="http://www.w3.org/2000/svg"/>';

/** Publishes the first file. */
async function published(files, request = () => ({})) {
  const at = folderWith(typeof files === "string" ? { "a.xml": files } : files);
  const name = typeof files === "string" ? "a.xml" : Object.keys(files)[0];
  const problems = await publishFile(at(name), { to: "html", output: at("out.html"), ...request(at) }, at());
  const html = readFileSync(at("out.html"), "utf8");
  expect(linksAmong(new Map([["out.html", html]])).dead).toEqual([]);
  return {
    html,
    text: textOfHtml(html),
    problems: problems.map(({ severity, message }) => `${severity} ${message}`),
  };
}

describe("a link with no words of its own", () => {
  const T = 'xml:id="target"';
  it.each([
    [`<section ${T}><title>Rigging</title><para/></section>`, "", "Rigging"],
    [`<section ${T}><title>Rigging a kite</title><titleabbrev>Rig</titleabbrev><para/></section>`, "", "Rig"],
    [`<section ${T} xreflabel="there"><title>Rigging</title><para/></section>`, "", "there"],
    [`<section><title>Rigging</title><para ${T}>Words</para></section>`, "", "Rigging"],
    [
      `<section><title/><section><title/><para/></section><section ${T}><title>B</title><para/></section></section>`,
      "select: label",
      "Section 1.2",
    ],
    [figure("") + figure(T), "", "Figure 2, “Bridle”"],
    [figure(T), "select: labelnumber", "1"],
    [figure(T), "select:labelname", "Figure"],
    [figure(T), "select: label quotedtitle nopage", "Figure 1: “Bridle”"],
    [figure(T), "template:fig. %n (%t)", "fig. 1 (Bridle)"],
    [figure(T), "select: page", "Figure 1, “Bridle”"],
    [figure(`${T} label="X"`), "select: label", "Figure X"],
    [`<table ${T}><caption>Knots</caption><tr><td/></tr></table>`, "", "Table 1, “Knots”"],
    [
      `<procedure>${step("")}${step(`<substeps>${step("")}${step("", T)}</substeps>`)}</procedure>`,
      "",
      "Step 2.b",
    ],
    [
      `<orderedlist numeration="upperroman" startingnumber="3">${item("a")}${item("b", T)}</orderedlist>`,
      "",
      "IV",
    ],
    [`<warning ${T}><para>x</para></warning>`, "", "Warning"],
    [
      `<variablelist><varlistentry ${T}><term>Keel</term>${item("x")}</varlistentry></variablelist>`,
      "",
      "Keel",
    ],
    [
      `<bibliolist><bibliomixed ${T}><abbrev>Pel76</abbrev><title>Kites</title></bibliomixed></bibliolist>`,
      "",
      "[Pel76]",
    ],
    [`<qandaset><qandaentry ${T}><question><para>Why?</para></question></qandaentry></qandaset>`, "", "Why?"],
    [`<para>a<footnote><para>n</para></footnote><footnote ${T}><para>n</para></footnote></para>`, "", "2"],
  ])("to %s, in the style %j, reads %s", async (target, style, words) => {
    const { text, problems } = await published(
      article(`<para>⟦<xref linkend="target" xrefstyle="${style}"/>⟧</para>${target}`),
    );
    expect([/⟦(.*)⟧/.exec(text)[1], problems]).toEqual([words, []]);
  });

  it("keeps a title's markup, as the contents do", async () => {
    const chapter = `<chapter ${T}><title>10<superscript>3</superscript> V<footnote><para>n</para></footnote></title><para><xref linkend="target"/></para></chapter>`;
    const { html } = await published(`<book ${NS}><title>B</title>${chapter}</book>`);
    expect(html.match(/10<sup[^>]*>3<\/sup> V/g)).toHaveLength(3);
    expect(html).not.toContain("103");
  });

  it("knows nothing of what is excluded, even by the include that brings it", async () => {
    const files = {
      "a.xml": article(
        `<xi:include href="f.xml" os="mac"/>${figure(T)}<para><xref linkend="target"/> <xref linkend="hush"/></para>`,
      ),
      "f.xml": figure(`${NS} xml:id="hush"`, "Secret"),
    };
    const conditions = { name: "", rules: [{ attribute: "os", value: "mac", action: "exclude" }] };
    const { html, text, problems } = await published(files, () => ({ conditions }));
    expect(text).toMatch(/Figure 1\. Bridle.*Figure 1, “Bridle”/);
    expect(html).not.toMatch(/Secret|hush/);
    expect(problems).toEqual([expect.stringMatching(/^error .*"hush"/)]);
  });

  it("has the numbers of the book in a chapter published alone, and so has the caption", async () => {
    const files = {
      "c.xml": `<chapter ${NS}><title>C</title>${figure(T)}<para><xref linkend="target"/></para></chapter>`,
      "b.xml": `<book ${NS}><title>B</title><chapter><title/>${figure("")}</chapter><xi:include href="c.xml"/></book>`,
    };
    expect((await published(files, (at) => ({ rootMap: at("b.xml") }))).text).toMatch(
      /Figure 2\. Bridle.*Figure 2, “Bridle”/,
    );
  });
});

describe("DocBook", () => {
  it("publishes an entity's chapter alone with the numbers and links of its book", async () => {
    const files = {
      "c.xml": `<chapter><title>&name;</title>${figure('xml:id="f"')}<para><xref linkend="f"/></para></chapter>`,
      "b.xml": `<!DOCTYPE book [<!ENTITY name "Kite"><!ENTITY c SYSTEM "c.xml">]><book ${NS}><chapter><title/>${figure("")}</chapter>&c;</book>`,
    };
    const { text, problems } = await published(files, (at) => ({ rootMap: at("b.xml") }));
    expect([text, problems]).toEqual([
      expect.stringMatching(/Kite.*Figure 2\. Bridle.*Figure 2, “Bridle”/),
      [],
    ]);
  });

  it("publishes nothing if modest includes are too many between them", async () => {
    const level = (href, count) => article(`<xi:include href="${href}"/>`.repeat(count));
    const files = {
      "a.xml": level("b.xml", 60),
      "b.xml": level("c.xml", 60),
      "c.xml": level("d.xml", 60),
      "d.xml": article(""),
    };
    await expect(published(files)).rejects.toThrow(/a.xml:1:1: .*limit of 100000/);
  });

  it("continues a list from the last of its own depth", async () => {
    const first = `<orderedlist>${item("a")}<listitem><orderedlist>${item("i").repeat(5)}</orderedlist></listitem></orderedlist>`;
    const next = (text) => `<orderedlist continuation="continues">${item(text)}</orderedlist>`;
    const { html } = await published(article(first + next("c") + next("d")));
    expect([...html.matchAll(/<li[^>]* value="(\d+)"/g)].map((match) => match[1])).toEqual(["3", "4"]);
  });

  it("numbers callouts by their marks, and puts an area's mark on its line", async () => {
    const callouts = '<calloutlist><callout arearefs="b a"><para>Both</para></callout></calloutlist>';
    const areas = '<areaspec><area xml:id="a" coords="2 40"/><area xml:id="b" coords="3"/></areaspec>';
    const { text } = await published(
      article(
        `<programlistingco>${areas}<programlisting>x\ny\nz</programlisting>${callouts}</programlistingco>`,
      ),
    );
    expect(text).toContain("x y 1 z 22 1 Both");
  });

  it("keeps apart the words that only markup divides", async () => {
    const name = "<personname><firstname>Ada</firstname><surname>King</surname></personname>";
    const keys = "<keycombo><keycap>Ctrl</keycap> <keysym>C</keysym></keycombo>";
    const link = `<link xlink:href="#xpointer(id('p'))"/>`;
    expect((await published(article(`<para xml:id="p">${name}, ${keys}, ${link}.</para>`))).text).toContain(
      "Ada King, Ctrl+C, A.",
    );
  });

  it("gives each segment its title", async () => {
    const list =
      "<segtitle>Wind</segtitle><segtitle>Line</segtitle><seglistitem><seg>3</seg> <seg>20 m</seg></seglistitem>";
    expect((await published(article(`<segmentedlist>${list}</segmentedlist>`))).text).toMatch(
      /A\s*Wind: 3\s*Line: 20 m/,
    );
  });

  it("numbers an article's footnotes through its sections", async () => {
    const section = "<section><title/><para>x<footnote><para>n</para></footnote></para></section>";
    const { html } = await published(article(section + section));
    expect([...html.matchAll(/doc-noteref">(\d)/g)].map((match) => match[1])).toEqual(["1", "2"]);
  });

  it("lets a cell inherit from its span, column, row and table", async () => {
    const specs =
      '<colspec colname="a" align="right" colsep="1"/><colspec colname="b"/><spanspec spanname="s" namest="a" nameend="b" align="center"/>';
    const rows = '<row rowsep="0"><entry/><entry align="justify"/></row><row><entry spanname="s"/></row>';
    const { html } = await published(
      article(
        `<informaltable colsep="0"><tgroup cols="2">${specs}<tbody valign="bottom">${rows}</tbody></tgroup></informaltable>`,
      ),
    );
    expect(
      [...html.matchAll(/<td[^>]* style="([^"]*)"/g)].map((match) =>
        [...new Set(match[1].split(";"))].join(" "),
      ),
    ).toEqual([
      "text-align:right vertical-align:bottom border-block-end-style:none",
      "text-align:justify vertical-align:bottom border-inline-end-style:none border-block-end-style:none",
      "text-align:center vertical-align:bottom",
    ]);
  });

  it("shows the version of an image that a browser can, with its areas, and links to a film", async () => {
    const area =
      '<areaspec units="other" otherunits="imagemap"><area xml:id="k" coords="1,2 3,4" linkends="p"/></areaspec>';
    const image = (name) => `<imageobject><imagedata fileref="${name}"/></imageobject>`;
    const film = '<videoobject><videodata fileref="https://example.org/f.mp4"/></videoobject>';
    const body = `<mediaobject>${image("k.eps")}<imageobjectco>${area}${image("k.svg")}</imageobjectco></mediaobject><mediaobject>${film}</mediaobject><para xml:id="p"/>`;
    const { html, problems } = await published({ "a.xml": article(body), "k.eps": "", "k.svg": PIXEL });
    expect(problems).toEqual([]);
    expect(html).toMatch(/usemap="#(\w+)"><map name="\1"><area shape="rect" coords="1,2,3,4" href="#p"/);
    expect(html).toContain('<a href="https://example.org/f.mp4">Video</a>');
  });

  it("publishes nothing that is there only for the writer", async () => {
    const body =
      '<chapter><title/><sect1><sect1info><pubdate>May</pubdate></sect1info><title/><xi:include href="gone.xml"/><para><olink targetdoc="other" targetptr="ptr"/></para></sect1></chapter><preface><title/></preface><colophon/>';
    const { text, problems } = await published(
      `<book ${NS}><title>B</title>${body}<glossary><title/></glossary><refentry/></book>`,
    );
    expect(text).not.toMatch(/Untitled|pubdate|gone|include|other|ptr/i);
    expect(problems).toEqual([expect.stringContaining("gone.xml"), expect.stringContaining("olink")]);
  });
});

describe("XInclude", () => {
  it("keeps base and language, and copies attributes", async () => {
    const local = 'xmlns:l="http://www.w3.org/2001/XInclude/local-attributes" l:label="Z"';
    const { html, text, problems } = await published({
      "a.xml": article(`<xi:include href="de/b.xml" xpointer="xpath(//*[@role])" ${local}/>`),
      "de/b.xml": article(
        `${figure('role="r"')}<figure role="r"><title>B</title><mediaobject><imageobject><imagedata fileref="k.svg"/></imageobject></mediaobject></figure>`,
        'xml:lang="de"',
      ),
      "de/k.svg": PIXEL,
    });
    expect([text.match(/Abbildung Z/g).length, html.match(/ lang="de"/g).length, problems]).toEqual([
      2,
      2,
      [],
    ]);
    expect(html).toContain("<img");
  });

  it("reads text in its encoding, and refuses bytes that do not fit even if there is a fallback", async () => {
    const bytes = Buffer.from("Zo\xeb \x80", "latin1");
    const listing = (attributes) =>
      article(
        `<screen><xi:include href="t.txt" parse="text" ${attributes}><xi:fallback/></xi:include></screen>`,
      );
    expect((await published({ "a.xml": listing('encoding="windows-1252"'), "t.txt": bytes })).text).toContain(
      "Zoë €",
    );
    expect((await published({ "a.xml": listing(""), "t.txt": bytes })).problems).toEqual([
      expect.stringMatching(/^error .*t.txt.*UTF-8.*`encoding`/),
    ]);
  });
});

describe("generated words", () => {
  it("follow the language of their own place", async () => {
    const body = `<note><para><quote>x</quote></para></note>${figure('xml:id="f"')}<para xml:lang="fr-CA"><xref linkend="f" xrefstyle="select: label"/></para><tip xml:lang="ja"><para/></tip>`;
    expect((await published(article(body, 'xml:lang="de-AT"'))).text).toMatch(
      /Anmerkung„x“Abbildung 1\. Bridle.*Figure 1ヒント/,
    );
  });

  it("are English in a language that we lack, which is said", async () => {
    const { text, problems } = await published(article(figure(""), 'xml:lang="sw"'));
    expect([text.includes("Figure 1"), problems]).toEqual([true, [expect.stringMatching(/^warning .*"sw"/)]]);
  });
});

describe("DITA", () => {
  it("publishes an object as a link, and an image map with its areas", async () => {
    const area =
      '<area><shape>circle</shape><coords>5, 5, 4</coords><xref href="https://example.org/keel" scope="external" format="html">Keel</xref></area>';
    const body = `<object data="https://example.org/f"><desc>A launch</desc></object><imagemap><image href="k.svg"/>${area}</imagemap>`;
    const { html, text } = await published({ "t.dita": ditaTopic(body), "k.svg": PIXEL });
    expect(html).toMatch(/<a href="https:\/\/example.org\/f">(<[^>]+>)*A launch/);
    expect(html).toContain('<area shape="circle" coords="5,5,4" href="https://example.org/keel" alt="Keel">');
    expect(text).not.toMatch(/example|circle/);
  });
});

it("a user's stylesheet may ask XPath for text, and hears if that fails", async () => {
  const css =
    'para:after { content: oxy_xpath("concat(\' of \', count(../para))") } title:after { content: oxy_xpath("(") }';
  const { text, problems } = await published(
    { "a.xml": article("<para>1</para><para>2</para>"), "s.css": css },
    (at) => ({ css: [at("s.css")] }),
  );
  expect(text).toMatch(/A\s*1 of 2\s*2 of 2/);
  expect(problems).toEqual([expect.stringMatching(/^error .*XPath/)]);
});

it.each([
  ["ja", /表 ?1、「Spars」/],
  ["zh", /表 ?1，“Spars”/],
  ["ar", /1، «Spars»/],
])("a link to a table has the comma of %s", async (language, expected) => {
  const table = '<table xml:id="t"><title>Spars</title><tgroup cols="1"/></table>';
  const { text } = await published(
    article(`${table}<para><xref linkend="t"/></para>`, `xml:lang="${language}"`),
  );
  expect(text).toMatch(expected);
});

it("questions and answers are marked as such, in their language", async () => {
  const entry =
    "<qandaentry><question><para>Why?</para></question><answer><para>Wind.</para></answer></qandaentry>";
  const { html } = await published(
    article(`<qandaset>${entry}</qandaset><qandaset xml:lang="de">${entry}</qandaset>`),
  );
  for (const mark of ["Q", "A", "F"]) expect(html).toContain(`list-style-type:"${mark}: "`);
});

it("an equation that stands apart is set as a display, and one in a line is not", async () => {
  const math = '<math xmlns="http://www.w3.org/1998/Math/MathML"><mi>x</mi></math>';
  const tagsIn = async (files) => (await published(files)).html.match(/<math[^>]*>/g);
  expect(
    await tagsIn(
      article(
        `<informalequation>${math}</informalequation><para><inlineequation>${math}</inlineequation></para>`,
      ),
    ),
  ).toEqual(['<math display="block">', "<math>"]);
  const [block, inline] = ["block", "inline"].map(
    (kind) => `<equation-${kind}><mathml>${math}</mathml></equation-${kind}>`,
  );
  expect(
    await tagsIn({ "a.dita": `<topic id="a"><title>A</title><body>${block}<p>${inline}</p></body></topic>` }),
  ).toEqual(['<math displaystyle="true">', "<math>"]);
});
