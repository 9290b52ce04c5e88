import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { describe, expect, it } from "vitest";
import { withoutScript } from "../../src/publish/foreign.ts";
import { folderWith } from "../node/support.ts";
import { linksAmong, pagesOfSite, publishFile } from "./support.ts";

const topic = (id, body, subset = "") =>
  `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd"${subset}>\n<topic id="${id}"><title>On ${id}</title>\n<body>${body}</body></topic>`;
const map = (content) =>
  `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd">\n<map><title>Kites</title>${content}</map>`;
const svg = (content, attributes = "") =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"${attributes}>${content}</svg>`;

const GUIDE = {
  "guide.ditamap": map('<topicref href="sail.dita"/><topicref href="cost.dita" audience="dealer"/>'),
  "sail.dita": topic(
    "sail",
    '<p>Cut it.</p><note type="tip"><image href="sail.png"/></note><p audience="dealer">Margins</p>',
  ),
  "cost.dita": topic("cost", '<p>Wholesale <image href="price.png"/></p>'),
  "sail.png": "sail pixels",
  "price.png": "price pixels",
  "retail.ditaval": '<val><prop att="audience" val="dealer" action="exclude"/></val>',
};

function project(files) {
  const at = folderWith({ "tagwright.json": "{}", ...files });
  const read = (path) => readFileSync(at(path), "utf8");
  const publish = async (output = "site", request = {}) => {
    const problems = await publishFile(at(Object.keys(files)[0]), {
      to: "html",
      output: at(output),
      ...request,
    });
    return problems.map(({ url, line, message }) => `${basename(url)}:${line}: ${message}`);
  };
  const site = () =>
    Object.fromEntries(
      readdirSync(at("site"), { recursive: true })
        .filter((path) => lstatSync(at(`site/${path}`)).isFile())
        .map((path) => [path, read(`site/${path}`)]),
    );
  return { at, read, publish, site };
}

describe("a site's folder", () => {
  it("loses the pages and images that are no longer published, and keeps other files", async () => {
    const { at, publish, site } = project({ ...GUIDE, "site/CNAME": "mine", "site/images/sail.png": "mine" });
    await publish();
    expect(Object.values(site())).toContain("price pixels");
    expect(await publish("site", { ditaval: at("retail.ditaval") })).toEqual([]);
    expect(JSON.stringify(site())).not.toMatch(/cost|price|Wholesale|Margins/);
    expect(site()).toMatchObject({
      CNAME: "mine",
      "images/sail.png": "mine",
      "images/sail_2.png": "sail pixels",
    });
  });

  it.each([
    ["that it did not write", () => {}, "Tagwright did not write it"],
    ["that was changed since", (publish) => publish(), "it was changed after it was published"],
  ])("is left whole if it has a page %s", async (_, before, cause) => {
    const { at, publish, site } = project({ ...GUIDE, "site/CNAME": "" });
    await before(publish);
    writeFileSync(at("site/sail.html"), "mine");
    const earlier = site();
    await expect(publish("site", { ditaval: at("retail.ditaval") })).rejects.toThrow(`sail.html: ${cause}`);
    expect(site()).toEqual(earlier);
  });

  it("is left whole if one page is read-only", async () => {
    const { at, publish, site } = project(GUIDE);
    await publish();
    chmodSync(at("site/sail.html"), 0o444);
    const earlier = site();
    await expect(publish("site", { ditaval: at("retail.ditaval") })).rejects.toThrow(
      "sail.html: it is read-only",
    );
    expect(site()).toEqual(earlier);
  });

  it("says on every run that a changed page could not be removed", async () => {
    const { at, read, publish } = project(GUIDE);
    await publish();
    writeFileSync(at("site/cost.html"), "mine");
    for (let run = 0; run < 2; run++)
      expect(await publish("site", { ditaval: at("retail.ditaval") })).toEqual([
        expect.stringMatching(/^cost.html:1: .* was not removed/),
      ]);
    expect(read("site/cost.html")).toBe("mine");
  });

  it("is taken over from the first release, whose list is one path to a line", async () => {
    const old = ["index.html", "gone.html", "style.css", "images/1-gone.png"];
    const { publish, site } = project({
      ...GUIDE,
      ...Object.fromEntries(old.map((path) => [`site/${path}`, "old"])),
      "site/.tagwright-site": old.join("\n"),
      "site/mine.html": "mine",
    });
    expect(await publish()).toEqual([]);
    expect(Object.values(site())).not.toContain("old");
    expect(site()["mine.html"]).toBe("mine");
    expect(JSON.parse(site()[".tagwright-site"]).version).toBe(1);
  });

  it.each([
    ["../sail.dita", "is not a list"],
    ['{"version": 1, "files": {"images/../../sail.dita": {}}}', "is not a list"],
    ['{"version": 1', "is not a list"],
    ['{"version": 2}', "newer Tagwright"],
  ])("is left alone if its list says %s", async (list, message) => {
    const { at, publish } = project({ ...GUIDE, "site/.tagwright-site": list });
    await expect(publish()).rejects.toThrow(message);
    expect(existsSync(at("sail.dita"))).toBe(true);
  });

  it("is not written through a link that leaves the project", async () => {
    const outside = folderWith({ profile: "mine" });
    const { publish } = project({
      ...GUIDE,
      "site/.tagwright-site": "index.html",
      "site/index.html": { linkTo: outside("profile") },
    });
    await expect(publish()).rejects.toThrow("leads out of the project");
    expect(readFileSync(outside("profile"), "utf8")).toBe("mine");
  });
});

describe("a topic that cannot be read", () => {
  it.each([
    ["ill-formed", (path) => writeFileSync(path, "<topic>")],
    ["missing", rmSync],
  ])("keeps its page, with its images and styles, while it is %s", async (_, spoil) => {
    const { at, publish, site } = project({
      ...GUIDE,
      "cost.dita": GUIDE["cost.dita"].replace('id="cost"', 'id="sail"'),
    });
    await publish();
    const earlier = site();
    spoil(at("sail.dita"));
    for (let run = 0; run < 2; run++) expect(await publish()).toEqual([expect.stringContaining("sail.dita")]);
    expect(site()).toMatchObject({ "sail.html": earlier["sail.html"], "images/sail.png": "sail pixels" });
    expect(site()["cost.html"]).toContain("Wholesale");
    expect(site()["style.css"].split("\n")).toEqual(expect.arrayContaining(earlier["style.css"].split("\n")));
  });

  it("loses a page that was made under another filter", async () => {
    const { at, publish, site } = project(GUIDE);
    await publish();
    writeFileSync(at("sail.dita"), "<topic>");
    await publish("site", { ditaval: at("retail.ditaval") });
    expect(JSON.stringify(site())).not.toContain("Margins");
  });
});

describe("an output", () => {
  it.each([
    ["a linked file", "notes.html", "notes.html"],
    ["a link to a topic", "alias.html", "sail.dita"],
    ["a stylesheet", "look", "look/style.css"],
  ])("does not replace %s", async (_, output, source) => {
    const { at, read, publish } = project({
      "sail.dita": topic("sail", '<p><xref href="notes.html" format="html">Notes</xref></p>'),
      "notes.html": "notes",
      "alias.html": { linkTo: "sail.dita" },
      "look/style.css": "p { color: teal }",
      "look/.tagwright-site": "style.css",
    });
    const before = read(source);
    await expect(publish(output, { css: [at("look/style.css")] })).rejects.toThrow(
      "is a source of the publication",
    );
    expect(read(source)).toBe(before);
  });

  it("is written through a symbolic link, and not over a read-only file", async () => {
    const { at, read, publish } = project({
      ...GUIDE,
      "real.html": "",
      "link.html": { linkTo: "real.html" },
    });
    await publish("link.html");
    expect([lstatSync(at("link.html")).isSymbolicLink(), read("real.html")]).toEqual([
      true,
      expect.stringContaining("Cut it"),
    ]);
    chmodSync(at("real.html"), 0o444);
    await expect(publish("link.html")).rejects.toThrow("read-only");
  });

  it("has the form that was asked for, whatever its name", async () => {
    const { at, read, publish } = project(GUIDE);
    await publish("page", { site: false });
    await publish("folder.html", { site: true });
    expect([read("page").slice(0, 9), existsSync(at("folder.html/index.html"))]).toEqual(["<!doctype", true]);
  });
});

describe("files that go along", () => {
  it("are those linked locally; a peer's address stays as it is written", async () => {
    const { at, read, publish, site } = project({
      "sail.dita": topic(
        "sail",
        `<p><xref href="a/plan%20%C3%A9.pdf#page=2" format="pdf">A</xref><xref href="b/Plan é.pdf" format="pdf">B</xref>
         <xref href="../shop/" scope="peer" format="html">Shop</xref></p>`,
      ),
      "a/plan é.pdf": "first",
      "b/Plan é.pdf": "second",
    });
    expect(await publish()).toEqual([]);
    expect(site()).toMatchObject({ "files/plan-é.pdf": "first", "files/Plan-é_2.pdf": "second" });
    expect(linksAmong(pagesOfSite(at("site"))).all).toEqual(
      expect.arrayContaining(["files/plan-%C3%A9.pdf#page=2", "files/Plan-%C3%A9_2.pdf", "../shop/"]),
    );
    await publish("page.html");
    expect(read("page.html")).toContain(`href="data:application/pdf;base64,${btoa("second")}"`);
  });

  it("are those that a stylesheet names, through its imports, even outside the root", async () => {
    const theme = folderWith({
      "css/main.css":
        '@namespace s url(urn:s);\n@import "fonts.css" print;\nmain { background: image-set("../paper.png" 1x) } /* url(no.png) */',
      "css/fonts.css": '@font-face { src: url( "../kite.woff2?v=2#f" ) }\np { background: url(gone.png) }',
      "paper.png": "paper",
      "kite.woff2": "glyphs",
    });
    const { publish, site } = project(GUIDE);
    expect(await publish("site", { css: [theme("css/main.css")] })).toEqual([
      'fonts.css:2: The file "gone.png" was not found.',
    ]);
    expect(site()).toMatchObject({ "images/paper.png": "paper", "files/kite.woff2": "glyphs" });
    expect(site()["style.css"]).toContain('@media print {\n@font-face { src: url("files/kite.woff2#f") }');
    expect(site()["style.css"]).toContain('image-set(url("images/paper.png") 1x)');
  });

  it("are never those outside the root that a project's stylesheet names", async () => {
    const outside = folderWith({ "key.png": "private" });
    const { at, publish, site } = project({
      ...GUIDE,
      "my.css": `p { background: url(../${basename(outside())}/key.png) }`,
    });
    expect(await publish("site", { css: [at("my.css")] })).toEqual([
      expect.stringContaining("outside the project root"),
    ]);
    expect(Object.values(site())).not.toContain("private");
  });
});

describe("what cannot be published is listed once, at its line", () => {
  const SUBSET = ' [<!ENTITY gone SYSTEM "gone.ent"><!ENTITY outer "&inner;">]';

  it.each([
    ['<image href="a.tiff"/>', 'cannot show the image "a.tiff"'],
    ['<image href="absent.png"/>', "was not found"],
    ['<image href="bad.svg"/>', "not well-formed"],
    ['<image href="lfs.png"/>', "Git LFS"],
    ['<p><xref href=" java&#9;script:go()" scope="external" format="html">x</xref></p>', "could run script"],
    ['<p><xref href="notes.md" format="txt">x</xref></p>', "is a source file"],
    ["<p>&undeclared;</p>", "`&undeclared;` is not declared"],
    ["<p>&outer;</p>", "`&inner;` is not declared"],
    ['<p outputclass="&undeclared;">x</p>', "`&undeclared;` is not declared"],
    ["<p>&gone;</p>", "gone.ent"],
  ])("%s", async (body, message) => {
    const files = {
      "a.tiff": "II",
      "notes.md": "# Notes",
      "bad.svg": "<svg>",
      "lfs.png": "version https://git-lfs.github.com/spec/v1\n",
      "retail.ditaval": GUIDE["retail.ditaval"],
    };
    const { publish } = project({ "sail.dita": topic("sail", `\n${body}`, SUBSET), ...files });
    const problems = await publish();
    expect(problems).toEqual([expect.stringMatching(/^sail.dita:4: /)]);
    expect(problems[0]).toContain(message);
    const excluded = project({
      "sail.dita": topic("sail", `<section audience="dealer">${body}</section>`, SUBSET),
      ...files,
    });
    expect(await excluded.publish("site", { ditaval: excluded.at("retail.ditaval") })).toEqual([]);
  });
});

describe("a drawing", () => {
  it.each([
    svg("<script>RUN</script>", ' onload="RUN"'),
    svg('<h:script xmlns:h="http://www.w3.org/1999/xhtml">RUN</h:script>'),
    svg('<a xlink:href=" java&#10;script:RUN"/><use href="data:image/svg+xml,RUN"/>'),
    svg(
      '<a><animate attributeName="href" values="#a;javascript:RUN"/><set attributeName="onclick" to="RUN"/></a>',
    ),
    svg('<foreignObject><iframe xmlns="http://www.w3.org/1999/xhtml" srcdoc="RUN"/></foreignObject>'),
    `<?xml-stylesheet type="text/xsl" href="RUN.xsl"?><!DOCTYPE svg [<!ATTLIST svg onload CDATA "RUN">]>${svg("")}`,
    `<!DOCTYPE svg [<!ENTITY s "<script>RUN</script>">]>${svg("&s;")}`,
  ])("loses its script: %s", (drawing) => {
    expect(withoutScript(drawing)).not.toContain("RUN");
  });

  it("keeps all else", () => {
    const drawing = svg(
      '<!-- Licence --><style>a &gt; b {}</style><a href="https://example.test/"><text>1 &lt; 2</text></a>' +
        '<image href="data:image/svg+xml;base64,AA=="></image><foreignObject><p xmlns="http://www.w3.org/1999/xhtml">Label</p></foreignObject>',
    );
    expect(withoutScript(drawing).replace("a > b", "a &gt; b")).toBe(drawing);
  });
});
