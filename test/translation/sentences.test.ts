import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ditaTopic, docbookChapter } from "../support/documents.ts";
import { filesUnder, project, sentencesIn } from "./support.ts";

const sentencesOf = async (files) => sentencesIn(await project(files).exported());
const DOCBOOK_4 =
  '<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd"';
const map = (content) => `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd"><map>${content}</map>`;

/** The body of a topic after each sentence has been translated. */
async function bodyAfter(body, translate, language) {
  const { translated, read } = project({ "t.dita": ditaTopic(body) });
  const { status, printed } = await translated(translate, language);
  expect(status, printed).toBe(0);
  return /<body>([^]*)<\/body>/.exec(read("out/t.dita"))[1];
}

describe("what the translator gets", () => {
  it.each([
    ["<p>Stop.  Look!\n Is it safe? (Yes.) Go.</p>", ["Stop.", "Look!", "Is it safe?", "(Yes.)", "Go."]],
    [
      "<p>Ask Dr. Lee, e.g. About Fig. 3 or J. Doe. Use v1.2 here.</p>",
      ["Ask Dr. Lee, e.g. About Fig. 3 or J. Doe.", "Use v1.2 here."],
    ],
    ["<p>止まる。見る。</p>", ["止まる。", "見る。"]],
    ["<p>Press <b>the <i>red</i> one</b> now.</p>", ["Press [the [red] one] now."]],
    ['<p><b>Hot.</b> <ph product="a">Wait. Then go.</ph></p>', ["Hot.", "Wait.", "Then go."]],
    ["<p>Say <q>Wait. Go.</q> twice.</p>", ["Say [Wait. Go.] twice."]],
    ["<p>Run <codeph>ls -l</codeph>. <cmdname>ls</cmdname> lists.</p>", ["Run {ls -l}.", "{ls} lists."]],
    [
      '<p>See:<codeblock>rm it <ph translate="yes">a path</ph></codeblock>Done.</p>',
      ["See:", "a path", "Done."],
    ],
    [
      '<p>Use <ph translate="no">Kite <b>Pro</b></ph> and <ph xml:lang="fr">voilà</ph>.</p><p translate="no">No.</p>',
      ["Use {Kite Pro} and {voilà}."],
    ],
    [
      "<p><indexterm>keel<indexterm>fin</indexterm></indexterm>The keel<fn>Of lead.</fn> sinks.</p>",
      ["keel", "fin", "The keel{fn} sinks.", "Of lead."],
    ],
    [
      "<p>Choose <menucascade><uicontrol>File</uicontrol><uicontrol>Save</uicontrol></menucascade>.</p>",
      ["Choose {File Save}.", "File", "Save"],
    ],
    [
      '<note type="other" othertype="Hint">Go.</note><image href="https://example.org/a" alt="A boat"/>',
      ["Hint", "Go.", "A boat"],
    ],
    ["<lines>Row.\n  Sail.</lines><p>12.5</p>", ["Row.\n  Sail."]],
    ["<p>Go.</p><ul><li>Go.</li><li>Open</li></ul><p>Open</p>", ["Go.", "Open", "Open"]],
    ["<p>A&nbsp;b &amp; c&#233;.</p>", ["A\u00a0b &amp; cé."]],
  ])("%s", async (body, expected) => {
    expect(await sentencesOf({ "t.dita": ditaTopic(body) })).toEqual(["T", ...expected]);
  });

  it("has nothing that reviewers said or deleted", async () => {
    const body =
      '<p>Use <?oxy_comment_start author="Ann" comment="secret"?>a<?oxy_comment_end?> <?oxy_delete author="Ann" content="secret "?><!-- secret -->rag<draft-comment>secret</draft-comment> now.</p>';
    const xliff = await project({ "t.dita": ditaTopic(body) }).exported();
    expect(xliff).not.toMatch(/secret|Ann/);
    expect(sentencesIn(xliff)).toEqual(["T", "Use a rag{draft-comment} now."]);
  });

  it("is an article's own words, and not its authors' names or the works that it cites", async () => {
    const article =
      '<!DOCTYPE article PUBLIC "-//NLM//DTD JATS (Z39.96) Journal Publishing DTD v1.3 20210610//EN" "JATS-journalpublishing1-3.dtd">' +
      "<article><front><article-meta><title-group><article-title>Keels</article-title></title-group><contrib-group><contrib><name><surname>Long</surname></name></contrib></contrib-group></article-meta></front>" +
      '<body><p>A <italic>deep</italic> keel<fn><p>Of lead.</p></fn> helps <xref ref-type="bibr" rid="r">1</xref>.</p></body>' +
      '<back><ref-list><ref id="r"><mixed-citation>On boats.</mixed-citation></ref></ref-list></back></article>';
    expect(await sentencesOf({ "a.xml": article })).toEqual([
      "Keels",
      "A [deep] keel{fn} helps [1].",
      "Of lead.",
    ]);
  });

  it("is told by the text beside an element, in a vocabulary that nobody knows", async () => {
    const xml =
      '<menu><dish title="Soup"><name>Leek</name><price>4</price><about>Very <em>hot</em>.</about></dish></menu>';
    expect(await sentencesOf({ "m.xml": xml })).toEqual(["Soup", "Leek", "Very [hot]."]);
  });
});

describe("a translation in its file", () => {
  it("may reorder the codes, which bring their own translations along", async () => {
    const swapped = (source) =>
      source.replace(/^Tie (<pc.*<\/pc>) to (<ph.*\/>)\.$/, "An $2 $1 binden.").replace("Mind", "Obacht");
    expect(
      await bodyAfter(
        "<p>Tie <b  id='x'>it</b>\n to <image href='https://example.org/a' alt='Mind'/>.</p>",
        swapped,
      ),
    ).toBe("<p>An <image href='https://example.org/a' alt='Obacht'/> <b  id='x'>it</b> binden.</p>");
  });

  it("stays text, in an element, an attribute and CDATA", async () => {
    const hostile = (source) => (source === "T" ? source : "&lt;b>&amp;\"']]&gt;");
    expect(await bodyAfter("<note othertype='a'>b</note><p><![CDATA[c]]></p>", hostile)).toBe(
      "<note othertype='&lt;b>&amp;\"&apos;]]>'>&lt;b&gt;&amp;\"']]&gt;</note><p><![CDATA[<b>&\"']]]]><![CDATA[>]]></p>",
    );
  });

  it("has a space between sentences only in a language that writes one", async () => {
    expect(await bodyAfter("<p>Stop. Go.</p>", () => "行く。", "ja")).toBe("<p>行く。行く。</p>");
    expect(await bodyAfter("<p>止まる。見る。</p>", () => "Go.", "en")).toBe("<p>Go. Go.</p>");
  });

  it("keeps comments on their sentence, and counts tracked changes as accepted", async () => {
    const [start, end] = ['<?oxy_comment_start comment="Why?"?>', "<?oxy_comment_end?>"];
    const body = `<p>Use ${start}a${end} <?oxy_insert_start?>dry<?oxy_insert_end?><?oxy_delete content="wet"?> rag.</p>`;
    expect(await bodyAfter(body)).toBe(`<p>${start}USE A DRY RAG.${end}</p>`);
    expect(await bodyAfter(body, (same) => same)).toBe(body);
    const { run, at } = project({ "t.dita": ditaTopic(body) });
    expect((await run("export", at("t.dita"), "--lang", "de", "-o", at("x.xlf"))).printed).toMatch(
      /t\.dita:1:\d+: warning: .*tracked changes/,
    );
  });

  it("loses a tracked insertion again once that is rejected", async () => {
    const added = "<?oxy_insert_start?><p>Two.</p><?oxy_insert_end?>";
    const { translated, edit, read } = project({ "t.dita": ditaTopic(`<p>One.</p>${added}`) });
    expect((await translated()).printed).toMatch(/warning: .*tracked changes/);
    expect(read("out/t.dita")).toContain("<p>ONE.</p><p>TWO.</p>");
    edit("t.dita", added, "");
    await translated();
    expect(read("out/t.dita")).toContain("<p>ONE.</p></body>");
  });

  it("has the figures translated that another language would misread, and no others", async () => {
    const cells = ["1,000", "2.5", "10.0.0.100", "0.125", "01/02/2024", "42"];
    const { exported } = project({ "a.xml": `<a>${cells.map((each) => `<b>${each}</b>`).join("")}</a>` });
    expect(sentencesIn(await exported())).toEqual(["1,000", "01/02/2024"]);
  });

  it("is written in the file's own encoding and line ends", async () => {
    const xml = (lang, text) =>
      `<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<a${lang}>\r\n<b xml:space="preserve">${text}</b><!--é--></a>`;
    const { translated, at } = project({ "a.xml": Buffer.from(xml("", "x\r\ny"), "latin1") });
    await translated(() => "ü\nż", "pl");
    expect(readFileSync(at("out/a.xml"), "latin1")).toBe(xml(' xml:lang="pl"', "ü\r\n&#x17C;"));
  });

  it.each([
    [
      ditaTopic('<p xml:lang="en-GB">a</p><p xml:lang="fr">b</p>'),
      /<topic id="t" xml:lang="ar" dir="rtl">.*<p xml:lang="ar">A<\/p><p xml:lang="fr">b/,
    ],
    [`${DOCBOOK_4}><book><title>a</title></book>`, /<book lang="ar" dir="rtl">/],
    [
      "<html xmlns='http://www.w3.org/1999/xhtml' lang='en' dir='ltr'><body><p>a</p></body></html>",
      /xhtml' lang='ar' dir='rtl'>/,
    ],
    ["<!DOCTYPE a [<!ELEMENT a (#PCDATA)>]><a>x</a>", /<a>X<\/a>/],
  ])("names its language and direction as its grammar allows: %#", async (xml, expected) => {
    const { translated, read } = project({ "a.xml": xml });
    await translated(undefined, "ar");
    expect(read("out/a.xml")).toMatch(expected);
  });
});

describe("the files of a publication", () => {
  it("are all that a map uses under any conditions, and reused text is there once", async () => {
    const files = {
      "maps/m.ditamap": map(
        '<keydef keys="name"><topicmeta><keywords><keyword>Skiff</keyword></keywords></topicmeta></keydef><topicref navtitle="Start" href="../a.dita"/>' +
          '<topicgroup><ditavalref href="f.ditaval"/><topicref href="../b.dita" product="pro"/></topicgroup><topicref href="../law.dita" translate="no"/><mapref href="peer.ditamap" scope="peer"/>',
      ),
      "maps/f.ditaval": '<val><prop att="product" val="pro" action="exclude"/></val>',
      "maps/peer.ditamap": map("<title>Another manual</title>"),
      "a.dita": ditaTopic(
        '<p>Row the <keyword keyref="name"/>.</p><p conref="shared.dita#t/x">Never seen.</p><p conref="shared.dita#t/x"/><codeblock><coderef href="sample.xml" format="txt"/></codeblock>',
      ),
      "b.dita": ditaTopic(
        '<p>Only pro.</p><image href="img/a%20b.svg"/><xref href="sheet.pdf" format="pdf"/>',
      ),
      "shared.dita": ditaTopic('<p id="x">Wear a vest.</p>'),
      "law.dita": ditaTopic("<p>As it is.</p>"),
      "unused.dita": ditaTopic("<p>Unused.</p>"),
      "sample.xml": "<a>Sample code</a>",
      "img/a b.svg": '<svg xmlns="http://www.w3.org/2000/svg"><image href="inner.png"/></svg>',
      "img/inner.png": "png",
      "sheet.pdf": "pdf",
    };
    const { exported, translated, at, read } = project(files);
    expect(sentencesIn(await exported())).toEqual([
      "Skiff",
      "Start",
      "T",
      "Row the {Skiff}.",
      "Only pro.",
      "Wear a vest.",
    ]);
    expect((await translated()).status).toBe(0);
    expect(filesUnder(at("out"))).toEqual(
      Object.keys(files)
        .filter((name) => !/unused|peer/.test(name))
        .sort(),
    );
    expect([read("out/sample.xml"), read("out/maps/f.ditaval")]).toEqual([
      files["sample.xml"],
      files["maps/f.ditaval"],
    ]);
  });

  it("are a book's includes and entities, each translated where it is written", async () => {
    const { translated, read } = project({
      "book.xml": `${DOCBOOK_4} [<!ENTITY % e SYSTEM "e.ent">%e;<!ENTITY one SYSTEM "one.xml"><!ENTITY dir "pictures">]><book><title>&dir;</title>&one;<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="two.xml"/></book>`,
      "e.ent": '<!ENTITY warn "Mind the <emphasis>boom</emphasis>.">\n<!ENTITY unused "Unused">',
      "one.xml":
        '<chapter><title>One</title><para>&warn; Duck.<inlinegraphic fileref="&dir;/a.png"/></para></chapter>',
      "two.xml": docbookChapter(
        "<title>Two</title><para>Run <command>ls <replaceable>file</replaceable></command>.</para>",
      ),
      "pictures/a.png": "png",
    });
    const { printed } = await translated((source) =>
      source.replace(/^Mind/, '100% "Mind"').replace(/^(One|Two|file)$|Duck/, (word) => word.toUpperCase()),
    );
    expect(read("out/e.ent")).toBe(
      '<!ENTITY warn "100&#37; &#34;Mind&#34; the <emphasis>boom</emphasis>.">\n<!ENTITY unused "Unused">',
    );
    expect(read("out/one.xml")).toContain("<chapter><title>ONE</title><para>&warn; DUCK.");
    expect(read("out/two.xml")).toContain(
      "TWO</title><para>Run <command>ls <replaceable>FILE</replaceable></command>.",
    );
    expect([read("out/pictures/a.png"), printed]).toEqual([
      "png",
      expect.stringContaining("`&dir;` stays untranslated"),
    ]);
  });

  it("may have a topic in another language, which stays in that", async () => {
    const french = ditaTopic("<p>Avis.</p>").replace("<topic ", '<topic xml:lang="fr-CA" ');
    const { translated, read } = project({
      "m.ditamap": map('<topicref href="fr.dita"/><topicref href="a.dita"/>'),
      "fr.dita": french,
      "a.dita": ditaTopic("<p>Row the boat.</p>"),
    });
    const { printed } = await translated();
    expect([read("out/fr.dita"), read("out/a.dita").includes("ROW")]).toEqual([french, true]);
    expect(read("out.xlf")).toContain('srcLang="en"');
    expect(printed).toMatch(/fr\.dita:1:1: warning: .* in fr-CA, and the publication is in en/);
  });

  it("are named if they are prose that is included as plain text", async () => {
    const include = (name) =>
      `<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="${name}" parse="text"/>`;
    const { translated } = project({
      "c.xml": docbookChapter(
        `<title>T</title><para>${include("prose.txt")} ${include("version.txt")}</para><screen>${include("code.txt")}</screen>`,
      ),
      "prose.txt": "Wear a vest.",
      "version.txt": "1.2",
      "code.txt": "ls",
    });
    expect((await translated()).printed.match(/\w+\.txt is included as plain text/g)).toEqual([
      "prose.txt is included as plain text",
    ]);
  });

  it("are named if they are filters or pages with words, and bring their pictures along", async () => {
    const { translated, at } = project({
      "m.ditamap": map(
        '<topicgroup><ditavalref href="f.ditaval"/><topicref href="p.html" format="html"/></topicgroup>',
      ),
      "f.ditaval":
        '<val><revprop action="flag"><startflag imageref="new.png"><alt-text>New</alt-text></startflag></revprop></val>',
      "p.html": "<p>Row.",
      "new.png": "png",
    });
    expect((await translated()).printed).toMatch(
      /f\.ditaval.*copied untranslated[^]*p\.html.*copied untranslated/,
    );
    expect(filesUnder(at("out"))).toContain("new.png");
  });

  it("may be one XHTML page, with its stylesheet", async () => {
    const page = (lang, text) =>
      `<html xmlns="http://www.w3.org/1999/xhtml"${lang} xmlns:t="urn:tagwright:template" id="p"><head><title>${text("Bill")}</title><link rel="stylesheet" href="s.css"/><t:query>select sum</t:query><style>p { top: 0 }</style></head><body><p>${text("Pay ")}<b t:value="sum" title="${text("Due ")}{day}">ten</b>${text(" now.")}</p></body></html>`;
    const { translated, read, at } = project({
      "p.xhtml": page(' xml:lang="en"', String),
      "s.css": "p { background: url(i/p.png) }",
      "i/p.png": "png",
    });
    await translated();
    expect(read("out/p.xhtml")).toBe(page(' xml:lang="de"', (text) => text.toUpperCase()));
    expect(filesUnder(at("out"))).toEqual(["i/p.png", "p.xhtml", "s.css"]);
  });

  it("may be Markdown, whose links still lead where they did", async () => {
    const topic = (text, id = () => "", label = "") =>
      `---\nshortdesc: ${text("Rowing.", '"')}\nauthor: Ann\n---\n# ${text("Row a boat")}${id("row-a-boat")}\n\n${text("Use ")}[name], **${text("two oars")}** ${text("and")} \`code\`. ${text("See the")} [${text("manual")}]${label}.\n\n` +
      `> - [ ] ![${text("An oar")}](oar.png) <b translate="no">Kite</b> ${text("oars.")}\n\n\`\`\`\nrow it\n\`\`\`\n\n| ${text("Side")} |\n|---|\n| ${text("Port")} |\n\n` +
      `<table><tr><td>${text("Aft")}</td></tr></table>\n\n## ${text("Next steps")}${id("next-steps")}\n\n[manual]: https://example.org/\n`;
    const source = topic((text) => text);
    const files = {
      "m.ditamap": map('<keydef keys="name"/><topicref href="a.md" format="markdown"/>'),
      "a.md": source,
      "oar.png": "png",
    };
    const { translated, read, at } = project(files);
    await translated();
    expect(read("out/a.md")).toBe(
      topic(
        (text, quote = "") => quote + text.toUpperCase() + quote,
        (id) => ` {#${id}}`,
        "[manual]",
      ),
    );
    expect(filesUnder(at("out"))).toContain("oar.png");
    const same = project(files);
    await same.translated((each) => each);
    expect(same.read("out/a.md")).toBe(source);
  });

  it.each([
    ["1. *x* | <b> [y]", "1\\. \\*x\\* \\| \\<b> \\[y\\]**z**"],
    ['は<pc id="1">「z」</pc>を', "&#x306f;**「z」**&#x3092;"],
    ['a<pc id="1"> z </pc>b', "a **z** b"],
  ])("in Markdown, %s stays what the translator wrote", async (target, expected) => {
    const { translated, read } = project({ "a.md": "# 1\n\nA **b**\n" });
    await translated(() =>
      target.includes("<pc") ? target : `${target.replace("<", "&lt;")}<pc id="1">z</pc>`,
    );
    expect(read("out/a.md").split("\n")[2]).toBe(expected);
  });

  it("may be HDITA, which is no XML", async () => {
    const page = (lang, text) =>
      `<!DOCTYPE html><html lang="${lang}"><title>${text("Oars")}</title><body><article id="a"><h1>${text("Oars")}</h1><p>${text("Use")} <code>two</code><br>${text("oars.")}</article>`;
    const { translated, read } = project({
      "m.ditamap": map('<topicref href="a.html" format="hdita"/>'),
      "a.html": page("en", String),
    });
    await translated();
    expect(read("out/a.html")).toBe(page("de", (text) => text.toUpperCase()));
  });

  it("fail the export if one is ill-formed", async () => {
    const { run, at } = project({ "m.ditamap": map('<topicref href="a.dita"/>'), "a.dita": "<topic>" });
    expect(await run("export", at("m.ditamap"), "--lang", "de", "-o", at("x.xlf"))).toEqual({
      status: 1,
      printed: expect.stringMatching(/a\.dita.*stays untranslated/),
    });
  });
});
