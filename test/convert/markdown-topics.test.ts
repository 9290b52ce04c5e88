/** The expected DITA follows the pages on Markdown in DITA-OT's manual. */
import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { runImport } from "../../src/cli/import-files.ts";
import { validateDocument } from "../../src/framework/index.ts";
import { assembled, excluding, keyword, map, topic } from "../assembly/support.ts";
import { folderWith } from "../node/support.ts";
import { publishFile, textOfHtml } from "../publish/support.ts";
import { project, url } from "../references/support.ts";

const entry = (format = "markdown") => `<topicref href="a.md" format="${format}"/>`;

/** The topic, which must be valid, without its layout. */
async function dita(markdown, format = "markdown") {
  const { open, load } = project({ "m.ditamap": map(entry(format)), "a.md": markdown });
  const { xml } = await (await open("m.ditamap")).file(url("a.md"));
  expect(await validateDocument(xml, { url: url("a.dita"), load })).toEqual([]);
  return xml.replace(/^(.*\n){2}|(?<=>)\n *(?=<)|\n$/g, "");
}

const body = async (markdown, format?) =>
  /<body>([^]*)<\/body>/.exec(await dita(`# T\n\n${markdown}`, format))[1];

async function problems(markdown) {
  const found = await validateDocument(markdown, { url: url("a.md"), load: project({}).load });
  return found.map(({ line, column, message }) => `${line}:${column} ${message}`);
}

describe("headings", () => {
  const text = "# A b\n\nOne.\n\n## C {#d .e audience=f}\n\nTwo.\n\n### 1. G\n\n## A b\n";

  it("start topics", async () => {
    expect(await dita(text)).toBe(
      '<topic id="a-b"><title>A b</title><body><p>One.</p></body>' +
        '<topic id="d" outputclass="e" audience="f"><title>C</title><body><p>Two.</p></body>' +
        '<topic id="_1-g"><title>1. G</title></topic></topic><topic id="a-b-1"><title>A b</title></topic></topic>',
    );
  });

  it("start sections in MDITA, under a short description", async () => {
    expect(await dita(text, "mdita")).toBe(
      '<topic id="a-b"><title>A b</title><shortdesc>One.</shortdesc><body>' +
        '<section id="d" outputclass="e" audience="f"><title>C</title><p>Two.</p>' +
        '<div id="_1-g"><p><b>1. G</b></p></div></section><section id="a-b-1"><title>A b</title></section></body></topic>',
    );
  });

  it("give a task its steps", async () => {
    expect(await dita("# T {.task}\n\nWhy.\n\n1. Do.\n\n   More.\n\n   1. Sub\n\nDone.")).toBe(
      '<task id="t"><title>T</title><taskbody><context><p>Why.</p></context><steps><step><cmd>Do.</cmd>' +
        "<info><p>More.</p></info><substeps><substep><cmd>Sub</cmd></substep></substeps></step></steps>" +
        "<result><p>Done.</p></result></taskbody></task>",
    );
  });

  it("may be left to the front matter, however the file is saved", async () => {
    const lines = [
      "---",
      "id: x",
      "title: A & b",
      "author: [Ann, Bo]",
      "keyword: k",
      "version: 1.10",
      "---",
      "Text.",
    ];
    for (const saved of [lines.join("\n"), lines.join("\r"), `\uFEFF${lines.join("\r\n")}\r\n`])
      expect(await dita(saved)).toBe(
        '<topic id="x"><title>A &amp; b</title><prolog><author>Ann</author><author>Bo</author><metadata><keywords>' +
          '<keyword>k</keyword></keywords></metadata><data name="version" value="1.10"/></prolog><body><p>Text.</p></body></topic>',
      );
  });
});

it.each([
  [
    "**a** _b_ `<c>` ~~d~~ H~2~O x^2^",
    "<p><b>a</b> <i>b</i> <codeph>&lt;c&gt;</codeph> <line-through>d</line-through> H<sub>2</sub>O x<sup>2</sup></p>",
  ],
  [
    "[k] [a][k] ![k] [two words] \\[k] a[0]",
    '<p><xref keyref="k"/> <xref keyref="k">a</xref> <image keyref="k"/> [two words] [k] a[0]</p>',
  ],
  [
    "[a](b.md#c) [K] [d](#t)\n\n[k]: https://e.org/",
    '<p><xref href="b.md#c" format="markdown">a</xref> <xref href="https://e.org/" scope="external" format="html">K</xref> <xref href="#t">d</xref></p>',
  ],
  [
    '![a](i.png)\n\n![a](i.png "T"){audience=x}',
    '<image href="i.png" placement="break"><alt>a</alt></image><fig audience="x"><title>T</title><image href="i.png"><alt>a</alt></image></fig>',
  ],
  [
    "- a\n  #. b\n  #. c\n- [x] d {platform=e}",
    '<ul><li>a<ol><li>b</li><li>c</li></ol></li><li platform="e">[x] d</li></ul>',
  ],
  [
    "A\n: b\n\nC\n:   d\n\n    e",
    "<dl><dlentry><dt>A</dt><dd>b</dd></dlentry><dlentry><dt>C</dt><dd><p>d</p><p>e</p></dd></dlentry></dl>",
  ],
  [
    '!!! tip "T"\n\n    a\n\n    - b\n\nc\n\n> [!WARNING]\n> d',
    '<note type="tip"><p>T</p><p>a</p><ul><li>b</li></ul></note><p>c</p><note type="warning"><p>d</p></note>',
  ],
  [
    "```js\n!!! note\n[k] <b>\n```",
    '<codeblock outputclass="language-js">!!! note\n[k] &lt;b&gt;</codeblock>',
  ],
  [
    "a[^1] b[^1]\n\n[^1]: c",
    '<p>a<fn id="fn_1">c</fn><xref href="#t/fn_1" type="fn"/> b<xref href="#t/fn_1" type="fn"/></p>',
  ],
  ["a  \nb\nc", "<p><lines>a\nb c</lines></p>"],
  ["> a\n>\n> > b\n\n{product=c}", '<lq product="c"><p>a</p><div><lq><p>b</p></lq></div></lq>'],
  [
    '<p data-conref="b.dita#b/c">\n\na <uicontrol>b</uicontrol> <span data-keyref="k"/> c',
    '<p conref="b.dita#b/c"/><p>a <uicontrol>b</uicontrol> <ph keyref="k"/> c</p>',
  ],
  [
    '<div data-class="note" data-props="x">\n\n*a*\n\n</div>\n\nb',
    '<note props="x"><p><i>a</i></p></note><p>b</p>',
  ],
  [
    "| a | b |\n|---|--:|\n| c ||\n| d |\n[T]",
    '<table><title>T</title><tgroup cols="2"><colspec colname="col1"/><colspec colname="col2"/><thead><row><entry>a</entry><entry align="right">b</entry></row></thead><tbody><row><entry namest="col1" nameend="col2">c</entry></row><row><entry>d</entry><entry/></row></tbody></tgroup></table>',
  ],
])("reads %j", async (markdown, xml) => expect(await body(markdown)).toBe(xml));

it("gives MDITA simple tables", async () => {
  expect(await body("| a |\n|---|\n| b |", "mdita")).toBe(
    "<simpletable><sthead><stentry><p>a</p></stentry></sthead><strow><stentry><p>b</p></stentry></strow></simpletable>",
  );
});

describe("problems stand at the Markdown's own lines", () => {
  it.each([
    ["# T\n\n> a\n> b <step>c</step>", /^4:5 .*step/],
    ["---\nid: a\nid: b\n---\n# T", /^3:1 The front matter is not valid YAML/],
    ["# T\n\n[^1]: a", /^3:1 Nothing refers to the footnote/],
    ["# T\n\n<<<<<<< ours\na\n=======\nb\n>>>>>>> theirs\n", /^3:1 A merge conflict/],
    [`# T\n\n${">".repeat(2000)} a`, /^3:\d+ This goes deeper than the limit/],
  ])("of its text: %#", async (markdown, problem) => {
    expect(await problems(markdown)).toContainEqual(expect.stringMatching(problem));
  });

  it("of its references", async () => {
    const { open } = project({
      "m.ditamap": map(entry()),
      "a.md": "---\nid: a\n---\n# T\n\nSee [gone] and\n[b](b.md).",
    });
    expect(await (await open("m.ditamap")).check()).toMatchObject([
      { url: url("a.md"), line: 6, column: 5, code: "undefined-key" },
      { url: url("a.md"), line: 7, column: 1, code: "missing-file" },
    ]);
  });
});

describe("in a publication", () => {
  const FILES = {
    "m.ditamap": map(`${keyword("name", "Kite")}<topicref href="b.dita"/>${entry("mdita")}`),
    "a.md":
      "# Flying\n\nThe [name].\n\n## Wind\n\nOpen. [b.dita](b.dita) [b][def]\n\n## Secret {audience=staff}\n\n### Deep\n\nHush.\n\n[def]: b.dita\n",
    "b.dita": topic("b", '<p><xref href="a.md#flying/wind" format="mdita"/></p>'),
    "f.ditaval": excluding("audience", "staff"),
  };

  it("it is linked to, takes keys and is filtered", async () => {
    const { texts, problems } = await assembled(FILES, { isFiltered: true });
    expect([texts.map((text) => text.replace(/\s+/g, " ")), problems]).toEqual([
      ["B: [Wind→2]", "Flying: The Kite. Wind: Open. [b.dita→1] [b→1]"],
      [],
    ]);
  });

  it("it is published, in a map or alone", async () => {
    const path = folderWith(FILES);
    for (const [root, rootMap] of [["m.ditamap"], ["a.md", path("m.ditamap")]]) {
      await publishFile(
        path(root),
        { to: "html", output: path("out.html"), rootMap, ditaval: path("f.ditaval") },
        path(),
      );
      const text = textOfHtml(readFileSync(path("out.html"), "utf8"));
      expect(text).toContain("The Kite.");
      expect(text).not.toMatch(/Secret|Deep|Hush/);
    }
  });

  it("a rename rewrites its addresses and keys, and nothing else", async () => {
    const { references, urls, applied, open } = project(FILES);
    expect(applied(await references.planMove(url("b.dita"), url("c/d e.dita"), urls))["a.md"]).toBe(
      FILES["a.md"].replace("(b.dita)", "(c/d%20e.dita)").replace(": b.dita", ": c/d%20e.dita"),
    );
    const [key] = (await open("m.ditamap")).keys();
    expect(applied(await references.planRename(key, "product", urls))["a.md"]).toBe(
      FILES["a.md"].replace("[name]", "[product]"),
    );
  });
});

it("gives a condition on an item's first line to the item, with or without blank lines", async () => {
  expect(await body("- a\n\n- b {audience=x}\n\n  More.\n")).toBe(
    '<ul><li><p>a</p></li><li audience="x"><p>b</p><p>More.</p></li></ul>',
  );
  expect(await dita("# T {.task}\n\n1. Do. {audience=x}\n\n   More.\n")).toContain(
    '<step audience="x"><cmd>Do.</cmd><info><p>More.</p></info></step>',
  );
});

it("takes over the references to it when the command converts it in its own folder", async () => {
  const other = '<topicref href="b.md" format="markdown"/>';
  const files = { "m.ditamap": map(entry() + other), "a.md": "# A\n", "b.md": "# B\n\nSee [A](a.md).\n" };
  const at = folderWith({ "tagwright.json": "{}", ...files });
  const said = vi.spyOn(console, "log").mockImplementation(() => {});
  await runImport(at("a.md"), { to: "dita", output: at("copy/a.dita") }, {});
  expect(readFileSync(at("m.ditamap"), "utf8")).toBe(files["m.ditamap"]);
  expect(said).toHaveBeenCalledWith(expect.stringMatching(/m\.ditamap still refers to the Markdown/));
  await runImport(at("a.md"), { to: "dita", output: at("a.dita") }, {});
  said.mockRestore();
  expect(readFileSync(at("m.ditamap"), "utf8")).toBe(map(`<topicref href="a.dita" format="dita"/>${other}`));
  expect(readFileSync(at("b.md"), "utf8")).toContain("[A](a.dita)");
});

it("warns of a no-break space that keeps a line from being a heading, but not in code", async () => {
  expect(await problems("# A\n\n##\u00a0B\n\n```\n#\u00a0c\n```\n")).toEqual([
    expect.stringMatching(/^3.*no-break space follows `##`/),
  ]);
});
