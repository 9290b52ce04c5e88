import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { legible } from "../../src/publish/theme.ts";
import { folderWith } from "../node/support.ts";
import { filesUnder, linksAmong, pagesOfSite, publishFile, searchIn, textOfHtml } from "./support.ts";

const topic = (id, title, body, more = "") =>
  `<topic id="${id}"${more}><title>${title}</title>${body}</topic>`;
const body = (content) => `<body>${content}</body>`;
const book = (content) =>
  `<book xmlns="http://docbook.org/ns/docbook" xmlns:xi="http://www.w3.org/2001/XInclude" version="5.2"><title>Kites</title>${content}</book>`;

async function siteOf(files, request = {}) {
  const at = folderWith({ "tagwright.json": "{}", ...files });
  const publish = (more) =>
    publishFile(at(Object.keys(files)[0]), { to: "html", output: at("site"), ...request, ...more });
  const problems = await publish();
  const read = (path) => readFileSync(at(`site/${path}`), "utf8");
  const pages = () =>
    [...pagesOfSite(at("site"))].flatMap(([path, html]) => (html.includes("data-forward") ? [] : path));
  return { at, publish, problems, read, pages, search: searchIn(at("site")) };
}

const GUIDE = {
  "guide.ditamap": `<map><title>Kites</title>
    <topicref href="tasks/Build a kite.dita"><topicref href="tasks/fly.dita"/><topicref href="tasks/fly.dita" copy-to="again/soar.dita"/></topicref>
    <topicref href="index.dita" search="no"/></map>`,
  "tasks/Build a kite.dita": topic(
    "build",
    "Building",
    `<shortdesc>Glue &amp; "tie".</shortdesc><prolog><metadata><keywords><keyword>carpentry</keyword></keywords></metadata><resourceid appid="F1"/></prolog>` +
      body(`<p id="step">Configure the spars.<draft-comment>Unsure</draft-comment></p><p><xref href="fly.dita#fly/step"/></p><image href="../a.png"/>
      <section id="glue"><title>Gluing</title><p>Use <menucascade><uicontrol>File</uicontrol><uicontrol>Open</uicontrol></menucascade>.</p></section>`),
  ),
  "tasks/fly.dita": topic("fly", "Flying", body('<p id="step">The kite rises while building speed.</p>')),
  "index.dita": topic("legal", "Legal", body("<p>Spars and warranties.</p>")),
  "a.png": "pixels",
};

describe("addresses", () => {
  it("come from file names and copy-to, with anchors from each page's own ids", async () => {
    const { at, pages, read, problems } = await siteOf(GUIDE);
    expect(problems).toEqual([]);
    expect(pages().sort()).toEqual([
      "again/soar.html",
      "index.html",
      "index_2.html",
      "tasks/Build-a-kite.html",
      "tasks/fly.html",
    ]);
    expect(read("tasks/Build-a-kite.html")).toContain('href="fly.html#step"');
    expect(read("tasks/Build-a-kite.html")).toContain('src="../images/a.png"');
    expect(linksAmong(pagesOfSite(at("site"))).dead).toEqual([]);
  });

  it("of the first release, which came from ids, still lead to their pages", async () => {
    const { read } = await siteOf(GUIDE);
    for (const [old, now] of [
      ["build", "tasks/Build-a-kite"],
      ["fly", "tasks/fly"],
      ["soar", "again/soar"],
      ["legal", "index_2"],
    ])
      expect(read(`${old}.html`)).toContain(`content="0; url=${now}.html"`);
  });

  it("come from dbhtml, ids and files in DocBook, and never leave the site", async () => {
    const chapter = (content, more = "") =>
      `<chapter xmlns="http://docbook.org/ns/docbook"${more}>${content}<para>Text</para></chapter>`;
    const { pages, read } = await siteOf({
      "book.xml": book(
        `<chapter xml:id="one"><?dbhtml dir="basics" filename='start.html'?><title>One</title>
           <section><?dbhtml filename="deep.html"?><?dbhh topicname="IDH_DEEP" topicid="42"?><title>Deep</title><para>Text</para></section></chapter>` +
          chapter("<title>Two</title>", ' xml:id="two"') +
          '<xi:include href="third.xml"/>' +
          chapter('<?dbhtml filename="../../.out.html"?><title>Four</title>') +
          chapter("<title>凧の作り方</title>"),
      ),
      "third.xml": chapter("<title>Three</title>"),
    });
    expect(pages().map(decodeURI).sort()).toEqual([
      "-out.html",
      "basics/deep.html",
      "basics/start.html",
      "index.html",
      "third.html",
      "two.html",
      "凧の作り方.html",
    ]);
    expect(JSON.parse(read("context-help.json"))).toEqual({
      IDH_DEEP: "basics/deep.html",
      42: "basics/deep.html",
    });
  });

  it("are in the sitemap, the help ids and the link to the editor", async () => {
    const { read } = await siteOf(GUIDE, {
      siteUrl: "https://kites.example/a&b",
      editUrl: "https://team.example/?file={path}",
    });
    expect(read("sitemap.xml").match(/(?<=<loc>)[^<]*/g)).toEqual(
      ["index", "tasks/Build-a-kite", "tasks/fly", "again/soar", "index_2"].map(
        (path) => `https://kites.example/a&amp;b/${path}.html`,
      ),
    );
    expect(JSON.parse(read("context-help.json"))).toEqual({ F1: "tasks/Build-a-kite.html" });
    expect(read("tasks/Build-a-kite.html")).toContain(
      'href="https://team.example/?file=tasks/Build%20a%20kite.dita"',
    );
    expect(read("tasks/Build-a-kite.html")).toContain(
      '<meta name="description" content="Glue &amp; &quot;tie&quot;.">',
    );
    expect(read("tasks/fly.html")).toContain(
      '<meta name="description" content="The kite rises while building speed.">',
    );
  });

  it("go with their pages, and so do their folders", async () => {
    const { at, publish } = await siteOf(GUIDE);
    writeFileSync(at("guide.ditamap"), '<map><topicref href="index.dita"/></map>');
    await publish();
    expect(
      readdirSync(at("site")).filter((name) => /tasks|again|images|build|fly|context/.test(name)),
    ).toEqual([]);
  });
});

describe("search", () => {
  it("finds other forms of a word and its start, ranks a title first, and marks what it found", async () => {
    const { search } = await siteOf(GUIDE);
    const hrefs = async (query) => (await search(query)).map(({ href }) => href);
    expect(await hrefs("builds ")).toEqual(["tasks/Build-a-kite.html", "tasks/fly.html", "again/soar.html"]);
    for (const query of ["CONFIGURATION ", "spar configu", "carpentry", "open", "Glûe"])
      expect([query, await hrefs(query)]).toEqual([query, ["tasks/Build-a-kite.html"]]);
    for (const query of ["unsure", "warranties", "spars legal", "constructor", "__proto__", "?!"])
      expect([query, await hrefs(query)]).toEqual([query, []]);
    expect((await search("rising"))[0]).toMatchObject({
      title: ["Flying"],
      trail: "1 Building",
      excerpt: ["The kite ", "rises", " while building speed."],
    });
  });

  it("stems each topic in its own language, and needs no spaces", async () => {
    const { search } = await siteOf({
      "m.ditamap":
        '<map><topicref href="de.dita"/><topicref href="ja.dita"/><topicref href="ru.dita"/></map>',
      "de.dita": topic("de", "Eins", body("<p>Über den Häusern der Straße.</p>"), ' xml:lang="de-AT"'),
      "ja.dita": topic(
        "ja",
        "二",
        body("<p>強い風の日にはAPIでサーバーを再起動します。</p>"),
        ' xml:lang="ja"',
      ),
      "ru.dita": topic("ru", "Три", body("<p>Запуск воздушного змея.</p>"), ' xml:lang="ru"'),
    });
    for (const [query, page] of [
      ["Haus ", "de"],
      ["strasse", "de"],
      ["再起動", "ja"],
      ["風", "ja"],
      ["ｻｰﾊﾞｰ", "ja"],
      ["api", "ja"],
      ["воздушный ", "ru"],
    ])
      expect([query, (await search(query)).map(({ href }) => href)]).toEqual([query, [`${page}.html`]]);
    expect(await search("起風")).toEqual([]);
  });

  it("leads to a section of a long page, and loads a small part of a large index", async () => {
    const words = (seed) =>
      Array.from({ length: 150 }, (_, index) =>
        (seed * 7919 + index * 104_729)
          .toString(26)
          .replace(/\d/g, (digit) => "qrstuvwxyz"[digit])
          .split("")
          .reverse()
          .join(""),
      );
    const sections = Array.from(
      { length: 300 },
      (_, number) =>
        `<section xml:id="s${number}"><title>S</title><para>${words(number).join(" ")}</para></section>`,
    );
    const { at } = await siteOf({
      "book.xml": book(`<chapter xml:id="c"><title>C</title>${sections.join("")}</chapter>`),
    });
    const loaded = new Map();
    const hits = await searchIn(at("site"), loaded)(`${words(217)[99]} `);
    expect(hits.map(({ href }) => href)).toContain("c.html#s217");
    const sizeOf = (names) =>
      [...names].reduce((sum, name) => sum + readFileSync(at(`site/search/${name}`)).length, 0);
    expect(sizeOf(loaded.keys())).toBeLessThan(sizeOf(readdirSync(at("site/search"))) / 4);
  });
});

it("highlights code without changing a character, or the markup in it", async () => {
  const code = 'if (a &lt; 1 &amp;&amp; b) <b>return "x</b>&lt;/script>\'";\n  // done';
  const { read } = await siteOf({
    "a.dita": topic(
      "a",
      "A",
      body(
        `<codeblock outputclass="wide language-js">${code}</codeblock><codeblock outputclass="language-nonesuch">if x</codeblock>`,
      ),
    ),
  });
  const [first, second] = read("index.html").match(/<pre[^]*?<\/pre>/g);
  expect(textOfHtml(first)).toBe('if (a < 1 && b) return "x</script>\'"; // done');
  expect(first).toMatch(
    /<strong[^>]*><span class="tw-code-keyword">return<\/span> <span class="tw-code-string">&quot;x<\/span><\/strong>/,
  );
  expect(second).not.toContain("tw-code-");
});

describe("a theme", () => {
  const settings = (theme) => JSON.stringify({ themes: { default: theme } });

  it("gives a logo, a header, a footer, a colour and fonts, all as text", async () => {
    const theme = {
      logo: "a.png",
      color: "#fc0",
      fonts: { text: "Kite}</style>, serif" },
      header: "<b>2.0",
      footer: "© A & B",
      css: "my.css",
    };
    const { read } = await siteOf({
      ...GUIDE,
      "tagwright.json": settings(theme),
      "my.css": ".tw-bar { color: teal }",
    });
    expect(read("tasks/fly.html")).toMatch(
      /class="tw-logo" src="..\/images\/a.png"[^]*>&lt;b&gt;2.0<[^]*>© A &amp; B<\/footer>/,
    );
    expect(read("style.css")).toMatch(
      /--tw-sans:"Kite}\\3c \/style\\3e ",serif[^]*--tw-brand:#ffcc00[^]*color: teal/,
    );
  });

  it("has links that can be read, whatever its colour", () => {
    // The greys nearest to white and to black that WCAG's contrast of 4.5 allows on them.
    expect(legible("#ffffff") <= "#767676").toBe(true);
    expect(legible("#000000", 255) >= "#757575").toBe(true);
    expect(legible("#003366")).toBe("#003366");
  });

  it.each([
    [{ logo: "../secret.png" }, "outside the project root"],
    [{ css: [".hidden/a.css"] }, "hidden"],
    [{ logo: "gone.png" }, 'The logo cannot be published. The file "gone.png" was not found.'],
    [{ color: "red;}" }, /tagwright.json:1:31: "color" must be a colour/],
    [{ colour: "#fff" }, '"colour" is not a setting of "default"'],
  ])("is refused with %j", async (theme, message) => {
    await expect(siteOf({ ...GUIDE, "tagwright.json": settings(theme) })).rejects.toThrow(message);
  });
});

it("is the same, byte for byte, from another folder", async () => {
  const [one, other] = [await siteOf(GUIDE), await siteOf(GUIDE)];
  expect(filesUnder(one.at("site"))).toEqual(filesUnder(other.at("site")));
});

it.each(["Reading 1/", "Making index", "Writing "])(
  "leaves the earlier site whole when it is cancelled at %s",
  async (moment) => {
    const { at } = await siteOf(GUIDE);
    const earlier = filesUnder(at("site"));
    writeFileSync(at("guide.ditamap"), GUIDE["guide.ditamap"].replace("Kites", "Gliders"));
    const cancelling = new AbortController();
    const onStep = (step) => step.startsWith(moment) && cancelling.abort();
    const run = publishFile(
      at("guide.ditamap"),
      { to: "html", output: at("site") },
      undefined,
      onStep,
      cancelling.signal,
    );
    await expect(run).rejects.toMatchObject({ name: "AbortError" });
    expect(filesUnder(at("site"))).toEqual(earlier);
  },
);

it.each([
  ["ar", "، "],
  ["ja", "、"],
  ["zh-TW", "，"],
  ["de", ", "],
])("has the commas of %s in its index", async (language, comma) => {
  const { read } = await siteOf({
    "a.dita": topic("a", "A", body("<p><indexterm>kite</indexterm></p>"), ` xml:lang="${language}"`),
  });
  expect(textOfHtml(read("terms.html"))).toContain(`kite${comma}A`);
});

it("keeps a page in reading order, with only items in its lists and no footnote in its description", async () => {
  const step = (text) => `<step><cmd>${text}</cmd></step>`;
  const { read } = await siteOf({
    "guide.ditamap":
      '<map><title>Kites</title><topicref href="a.dita"><topicref href="b.dita"/></topicref></map>',
    "a.dita": topic("a", "A", body("<p>Rise.<fn>Slowly</fn></p>") + topic("inner", "Nested", "")),
    "b.dita": `<task id="b"><title>Below</title><taskbody><steps>${step("One")}<stepsection>Then</stepsection>${step("Two")}</steps></taskbody></task>`,
  });
  const main = (path) => /<main[^]*<\/main>/.exec(read(path))[0];
  expect(textOfHtml(main("a.html"))).toMatch(/Nested.*Below/);
  expect(read("a.html")).toContain('name="description" content="Rise."');
  expect(main("b.html")).toMatch(/One<\/p><\/li><\/ol><p[^>]*>Then<\/p><ol class="tw-items" start="2"><li/);
});

it("names each topic in its index by its title, two of one title too", async () => {
  const indexed = (id) => topic(id, "Options", body("<p><indexterm>kite</indexterm></p>"));
  const { read } = await siteOf({
    "b.ditamap": `<bookmap><title>Kites</title><frontmatter><preface href="a.dita"/><preface href="b.dita"/></frontmatter><chapter href="c.dita"/></bookmap>`,
    ...Object.fromEntries(["a", "b", "c"].map((id) => [`${id}.dita`, indexed(id)])),
  });
  expect(textOfHtml(read("terms.html"))).toContain("kite, Options, Options, 1 Options");
});

it("has a bookmap's glossary under its heading", async () => {
  const { read, problems } = await siteOf({
    "b.ditamap": `<bookmap xml:lang="de"><title>Kites</title><backmatter><booklists><glossarylist><topicref href="g.dita"/></glossarylist></booklists></backmatter></bookmap>`,
    "g.dita": '<glossentry id="g"><glossterm>Waage</glossterm></glossentry>',
  });
  expect([problems, textOfHtml(read("glossar.html"))]).toEqual([[], expect.stringContaining("GlossarWaage")]);
});
