import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { folderWith } from "../node/support.ts";
import { linksAmong, pagesOfSite, pdfToolsMissing, publishFile, textOfHtml, textOfPdf } from "./support.ts";

const topic = (id, title, body) =>
  `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">\n<topic id="${id}"><title>${title}</title>\n<body>${body}</body></topic>`;
const map = (content) =>
  `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd">\n<map><title>Kites</title>${content}</map>`;
const article = (content) =>
  `<article xmlns="http://docbook.org/ns/docbook" xmlns:xlink="http://www.w3.org/1999/xlink" version="5.2"><title>Kites</title>${content}</article>`;

const GUIDE = {
  "guide.ditamap": map(`
    <keydef keys="product"><topicmeta><keywords><keyword>Skylark</keyword></keywords></topicmeta></keydef>
    <topicref href="build.dita"><topicref href="fly.dita" keys="fly"/></topicref>
    <topicref href="push.dita" processing-role="resource-only"/>`),
  "build.dita": topic(
    "build",
    "Building",
    `<p id="glue">Glue the <keyword keyref="product"/>.<indexterm>glue</indexterm><fn>Any glue will do.</fn></p>
     <p audience="expert">Bow the spar.</p><p>Then see <xref keyref="fly"/>.</p>
     <table><title>Parts</title><tgroup cols="1"><thead><row><entry>Part</entry></row></thead><tbody><row><entry>Spar</entry></row></tbody></tgroup></table>`,
  ),
  "fly.dita": topic("fly", "Flying", `<p id="wind">Find wind.</p><p conref="build.dita#build/glue"/>`),
  "push.dita": topic(
    "push",
    "Pushed",
    `<p conaction="mark" conref="fly.dita#fly/wind"/><p conaction="pushafter">Mind the trees.</p>`,
  ),
  "novice.ditaval": `<val><prop att="audience" val="expert" action="exclude"/></val>`,
  "tagwright.json": "{}",
};

async function htmlOf(files, request = () => ({})) {
  const at = folderWith({ "tagwright.json": "{}", ...files });
  const problems = await publishFile(at(Object.keys(files)[0]), {
    to: "html",
    output: at("out.html"),
    ...request(at),
  });
  const html = readFileSync(at("out.html"), "utf8");
  return { html, text: textOfHtml(html), problems };
}

describe("one page", () => {
  it("applies keys, conrefs and pushes, and numbers what it shows", async () => {
    const { html, text, problems } = await htmlOf(GUIDE);
    expect(problems).toEqual([]);
    expect(text.match(/Glue the Skylark\./g)).toHaveLength(2);
    expect(text).toMatch(/Find wind\. ?Mind the trees\./);
    expect(text).not.toContain("Pushed");
    expect(text).toMatch(/Contents ?1 Building ?1\.1 Flying/);
    expect(text).toMatch(/Table 1\W+Parts/);
    expect(text).toMatch(/Then see (1\.1 )?Flying\./);
    expect(html).toMatch(/<th [^>]*scope="col"/);
    expect(html).toMatch(/<li id="[^"]+" value="1">Any glue will do\.<\/li>/);
    expect(text).toMatch(/Index ?G ?glue/);
    expect(linksAmong(new Map([["out.html", html]])).dead).toEqual([]);
  });

  it("takes a topic's keys from its root map, and without one lists them as broken", async () => {
    const files = { "build.dita": "", ...GUIDE };
    expect((await htmlOf(files)).problems.map(({ line }) => line)).toEqual([3, 4]);
    const { text, problems } = await htmlOf(files, (at) => ({ rootMap: at("guide.ditamap") }));
    expect(problems.map(({ message }) => message)).toEqual([expect.stringMatching(/fly.dita, is not in/)]);
    expect(text).toMatch(/^\s*Building ?Glue the Skylark\./);
  });

  it("leaves out what a filter excludes", async () => {
    expect((await htmlOf(GUIDE)).text).toContain("Bow the spar.");
    expect((await htmlOf(GUIDE, (at) => ({ ditaval: at("novice.ditaval") }))).text).not.toContain("Bow");
  });

  it("publishes a branch once for each of its filters", async () => {
    const branch = `<topicref href="t.dita"><ditavalref href="novice.ditaval"/><ditavalref/><topicref href="u.dita" audience="expert"/></topicref>`;
    const { text } = await htmlOf({
      "m.ditamap": map(branch),
      "t.dita": topic("t", "T", `<p>Glue.</p><p audience="expert">Bow.</p>`),
      "u.dita": topic("u", "U", "<p>Trim.</p>"),
      "novice.ditaval": GUIDE["novice.ditaval"],
    });
    expect(text.match(/Glue|Bow|Trim/g)).toEqual(["Glue", "Glue", "Bow", "Trim"]);
  });

  it("shows the final text, or on request the changes and comments", async () => {
    const stamp = 'author="Ada" timestamp="20260101T000000+0000"';
    const files = {
      "a.xml": article(
        `<para>A <?oxy_delete ${stamp} content="red"?><?oxy_insert_start ${stamp}?>blue<?oxy_insert_end?> <?oxy_comment_start ${stamp} comment="Why &lt;b&gt;?"?>kite<?oxy_comment_end?></para>`,
      ),
    };
    const final = await htmlOf(files);
    expect(final.html).toContain(">A blue kite</p>");
    expect(final.problems).toMatchObject([
      { severity: "warning", message: expect.stringContaining("not decided") },
    ]);
    const { html, problems } = await htmlOf(files, () => ({ review: true }));
    expect(problems).toEqual([]);
    expect(html).toContain('<del title="Ada">red</del><ins title="Ada">blue</ins>');
    expect(html).toMatch(/role="note">Ada: Why &lt;b&gt;\?</);
  });

  it("shows a deleted row in its place, and puts no text among rows", async () => {
    const deleted = (xml) => `<?oxy_delete author="Ada" content="${xml.replaceAll("<", "&lt;")}"?>`;
    const row = (a, b) => `<strow><stentry>${a}</stentry><stentry>${b}</stentry></strow>`;
    const rows = `${row("A", "B")}${deleted(row("C", "<b>D</b>"))}<strow>${deleted("<stentry>x</stentry>")}<stentry>E</stentry></strow>`;
    const files = { "t.dita": topic("t", "T", `<simpletable>${rows}</simpletable>`) };
    const { html } = await htmlOf(files, () => ({ review: true }));
    expect(/<tr.*<\/tr>/s.exec(html)[0].replace(/<(\w+) [^>]*>/g, "<$1>")).toBe(
      "<tr><td>A</td><td>B</td></tr><tr><td><del>C</del></td><td><del>D</del></td></tr><tr><td><del>x</del>E</td></tr>",
    );
  });

  it("takes a user's CSS, whose selectors name the XML", async () => {
    const files = { "a.xml": article("<para>Up</para>"), "my.css": "para { color: #123456 }" };
    const { html } = await htmlOf(files, (at) => ({ css: [at("my.css")] }));
    const [, name] = /<p class="(\w+)">Up/.exec(html);
    expect(html).toMatch(new RegExp(`\\.${name}\\s*{[^}]*#123456`));
  });

  it("keeps text as text, and lets no script in", async () => {
    const { html, text } = await htmlOf({
      "a.xml": article(`<section xml:id="x"><title>&lt;/style>&lt;script>1&lt;/script></title>
        <para><link xlink:href="javascript:alert(1)">go</link></para>
        <mediaobject><imageobject><imagedata><svg xmlns="http://www.w3.org/2000/svg" onload="1"><script>1</script></svg></imagedata></imageobject></mediaobject></section>`),
    });
    expect(text).toContain("</style><script>1</script>");
    expect(html).not.toMatch(/<script|href="javascript|<svg/);
    expect(html).toContain("default-src 'none'");
  });

  it("lists a broken reference with its place, and publishes the rest", async () => {
    const { text, problems } = await htmlOf({
      "a.dita": topic("a", "A", `<p>Kept.</p>\n<p conref="gone.dita#g/p"/>`),
    });
    expect(text).toContain("Kept.");
    expect(problems).toMatchObject([{ line: 4, severity: "error", message: /gone\.dita/ }]);
  });
});

describe("a site", () => {
  it("has a page for each topic, and drops those of an earlier run", async () => {
    const at = folderWith(GUIDE);
    const request = { to: "html", output: at("site") };
    await publishFile(at("guide.ditamap"), request);
    expect([...pagesOfSite(at("site")).keys()]).toEqual([
      "build.html",
      "fly.html",
      "index.html",
      "terms.html",
    ]);
    expect(linksAmong(pagesOfSite(at("site"))).dead).toEqual([]);
    writeFileSync(at("guide.ditamap"), map(`<topicref href="push.dita"/>`));
    await publishFile(at("guide.ditamap"), request);
    expect([...pagesOfSite(at("site")).keys()]).toEqual(["index.html", "push.html"]);
  });

  it("leaves other files in its folder alone", async () => {
    const at = folderWith({ ...GUIDE, "site/notes.txt": "mine" });
    await publishFile(at("guide.ditamap"), { to: "html", output: at("site") });
    expect(readFileSync(at("site/notes.txt"), "utf8")).toBe("mine");
    expect(existsSync(at("site/index.html"))).toBe(true);
  });
});

describe("a run that fails", () => {
  it.each([
    ["an ill-formed file", "bad.xml", {}, /bad\.xml/],
    ["a bad page size", "guide.ditamap", { pageSize: "A4;}" }, /not a page size/],
    ["an unknown condition set", "guide.ditamap", { conditions: "Pro" }, /no condition set "Pro"/],
  ])("for %s says why, and leaves the earlier output", async (_, file, request, message) => {
    const at = folderWith({ ...GUIDE, "bad.xml": "<a>", "out/book.pdf": "earlier" });
    const failing = publishFile(at(file), { to: "pdf", output: at("out/book.pdf"), ...request });
    await expect(failing).rejects.toThrow(message);
    expect(readdirSync(at("out"))).toEqual(["book.pdf"]);
    expect(readFileSync(at("out/book.pdf"), "utf8")).toBe("earlier");
  });
});

it.skipIf(pdfToolsMissing)("a PDF's contents give the pages that the headings are on", async () => {
  const rows = "<row><entry>Spar</entry></row>".repeat(80);
  const at = folderWith({
    ...GUIDE,
    "build.dita": GUIDE["build.dita"].replace("<tbody>", `<tbody>${rows}`),
  });
  await publishFile(at("guide.ditamap"), { to: "pdf", output: at("book.pdf") });
  const pages = textOfPdf(at("book.pdf"), { margins: true }).split("\f");
  const listed = Number(/1\.1\s*Flying\W*(\d+)/.exec(pages[1])[1]);
  expect(listed).toBeGreaterThan(2);
  // The title page and the contents come before page 1.
  expect(pages[listed + 1]).toMatch(/1\.1\s*Flying/);
  // The running head, and the table's head again.
  expect(pages[3]).toMatch(/1\s*Building/);
  expect(pages[3]).toMatch(/^Part$/m);
  expect(
    execFileSync("pdftohtml", ["-xml", "-stdout", "-i", at("book.pdf")], { encoding: "utf8" }),
  ).toContain(`<item page="${listed + 2}">1.1 Flying</item>`);
});
