/** What a source asks of the output is done, or else listed at its place. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { describe, expect, it } from "vitest";
import { excluding, map, refs, topic, typed } from "../assembly/support.ts";
import { folderWith } from "../node/support.ts";
import { publishFile, textOfHtml } from "./support.ts";

const NS =
  'xmlns="http://docbook.org/ns/docbook" xmlns:xi="http://www.w3.org/2001/XInclude" xmlns:t="http://docbook.org/ns/transclusion"';
const book = (content) => `<book ${NS}><title>Book</title>${content}</book>`;
const chapter = (id, content = "") =>
  `<chapter ${NS} xml:id="${id}"><title>T</title><para>x</para>${content}</chapter>`;

const drawing = (href) => `<svg xmlns="http://www.w3.org/2000/svg"><image href="${href}"/></svg>`;

/** Publishes the first file, under `f.ditaval` if there is one. */
function project(files) {
  const at = folderWith({ "tagwright.json": "{}", ...files });
  const read = (path) => readFileSync(at(path), "utf8");
  async function publish(output = "out.html", request = {}) {
    const ditaval = files["f.ditaval"] && at("f.ditaval");
    const problems = await publishFile(at(Object.keys(files)[0]), {
      to: "html",
      output: at(output),
      ditaval,
      ...request,
    });
    return problems.map(({ severity, url, message }) => `${severity} ${basename(url)}: ${message}`);
  }
  return { at, read, publish };
}

describe("what cannot be published is one error", () => {
  const A = { "a.dita": topic("a") };
  it.each([
    [
      "a navref",
      { "m.ditamap": map(`${refs("a")}<navref mapref="o.ditamap"/>`), ...A },
      /m.ditamap: .*navref/,
    ],
    [
      "an anchorref",
      { "m.ditamap": map(`<anchor id="x"/><anchorref href="#x">${refs("a")}</anchorref>`), ...A },
      /m.ditamap: Anchors/,
    ],
    [
      "an olink to another document",
      { "b.xml": book(chapter("c", '<para><olink targetdoc="other">the guide</olink></para>')) },
      /b.xml: The olink to "other"/,
    ],
    [
      "idfixup",
      {
        "b.xml": book('<xi:include href="c.xml"/><xi:include href="c.xml" t:idfixup="auto"/>'),
        "c.xml": chapter("c"),
      },
      /b.xml: `idfixup`/,
    ],
    ["an empty link", { "a.dita": topic("a", "<p><xref/></p>") }, /neither words nor a target/],
    ["an image with no file", { "a.dita": topic("a", "<p><image/></p>") }, /names no file/],
    [
      "a picture that a drawing lacks",
      { "a.dita": topic("a", '<p><image href="d.svg"/></p>'), "d.svg": drawing("gone.png") },
      /a.dita: A picture in a drawing .*gone.png/,
    ],
    [
      "an assembly",
      {
        "a.xml": `<assembly ${NS} version="5.1"><structure><module resourceref="r"/></structure></assembly>`,
      },
      /a.xml: An assembly/,
    ],
    [
      "a map that a subject scheme's default excludes",
      {
        "m.ditamap": map(`<mapref href="s.ditamap"/>${refs("a")}`),
        "s.ditamap": typed(
          "subjectScheme",
          "Subject Scheme Map",
          '<subjectScheme><enumerationdef><attributedef name="audience"/><defaultSubject keyref="staff"/><subjectdef><subjectdef keys="staff"/></subjectdef></enumerationdef></subjectScheme>',
        ),
        "f.ditaval": excluding("audience", "staff"),
        ...A,
      },
      /m.ditamap: The filter excludes all/,
    ],
  ])("%s", async (_, files, message) => {
    const problems = await project(files).publish();
    expect(problems).toEqual([expect.stringMatching(message)]);
    expect(problems[0]).toMatch(/^error/);
  });
});

it("a filter passes values through as data attributes, and no others", async () => {
  const { publish, read } = project({
    "a.dita": topic("a", '<p platform="mac win" product="db(x)" audience="staff">Text</p>'),
    "f.ditaval":
      '<val><prop att="platform" action="passthrough"/><prop att="db" val="x" action="passthrough"/></val>',
  });
  expect(await publish()).toEqual([]);
  expect(read("out.html").match(/ data-\w+="[^"]*"/g)).toEqual([' data-platform="mac win"', ' data-db="x"']);
});

it("a navigation title keeps its markup, and stands only in the navigation", async () => {
  const { publish, read } = project({
    "m.ditamap": map(
      `${refs("a")}<topicref href="b.dita" locktitle="yes"><topicmeta><navtitle>10<sup>3</sup> kites</navtitle></topicmeta></topicref>`,
    ),
    "a.dita": topic("a"),
    "b.dita": topic("b"),
  });
  expect(await publish("site")).toEqual([]);
  expect(read("site/index.html")).toContain("10<sup>3</sup> kites");
  expect(read("site/a.html")).toMatch(/rel="next">(?:(?!<\/a>).)*10<sup>3<\/sup> kites</);
  expect(/<section[^]*<\/section>/.exec(read("site/b.html"))[0]).not.toContain("kites");
});

it.each([
  [
    "a submap",
    "sub.ditamap",
    {
      "m.ditamap": map(`<topicref href="a.dita"><mapref href="sub.ditamap"/></topicref>${refs("gone")}`),
      "sub.ditamap": map(`<topicref href="b.dita">${refs("c")}</topicref>`),
      ...Object.fromEntries(["a", "b", "c", "gone"].map((id) => [`${id}.dita`, topic(id)])),
    },
  ],
  [
    "an included part",
    "part.xml",
    {
      "book.xml": book(`${chapter("gone")}<xi:include href="part.xml"/>`),
      "part.xml": `<part ${NS} xml:id="a"><title>P</title><xi:include href="b.xml"/><xi:include href="c.xml"/></part>`,
      "b.xml": chapter("b"),
      "c.xml": chapter("c"),
    },
  ],
])("%s that cannot be read keeps the pages that it gave, and no others stay", async (_, broken, files) => {
  const { at, read, publish } = project(files);
  const [root] = Object.keys(files);
  await publish("site");
  const earlier = read("site/c.html");
  writeFileSync(at(broken), "<oops");
  writeFileSync(at(root), files[root].replace(refs("gone"), "").replace(chapter("gone"), ""));
  expect(await publish("site")).toEqual([expect.stringContaining(broken)]);
  expect(readdirSync(at("site")).filter((name) => name.endsWith(".html"))).toEqual([
    "a.html",
    "b.html",
    "c.html",
    "index.html",
  ]);
  expect(read("site/c.html")).toBe(earlier);
});

describe("a filter that misses by a slip publishes nothing", () => {
  it.each([
    ["of an attribute's name", 'audience="staff"', excluding("audiance", "staff"), /rule for "audiance"/],
    ["of case", 'audience="Staff"', excluding("audience", "staff"), /case counts/],
    [
      "of a separator",
      'audience="staff,admin"',
      '<val><prop att="audience" val="staff" action="exclude"/><prop att="audience" val="admin" action="exclude"/></val>',
      /Separate values with spaces/,
    ],
  ])("%s", async (_, condition, filter, message) => {
    const files = { "a.dita": topic("a", `<p ${condition}>Secret</p>`), "f.ditaval": filter };
    await expect(project(files).publish()).rejects.toThrow(message);
    const inMap = {
      "m.ditamap": map(`<ditavalref href="g.ditaval"/>${refs("a")}`),
      "a.dita": files["a.dita"],
      "g.ditaval": filter,
    };
    await expect(project(inMap).publish()).rejects.toThrow(message);
  });

  it("unlike one with rules for other publications", async () => {
    const files = {
      "a.dita": topic("a", '<p product="kite">Open</p>'),
      "f.ditaval": excluding("products", "sail"),
    };
    expect(await project(files).publish()).toEqual([]);
  });
});

it.each([
  { "a.dita": topic("a", "<p>Secret</p>"), root: map('<topicref href="a.dita" audience="staff"/>') },
  { "a.xml": chapter("a", "<para>Secret</para>"), root: book('<xi:include href="a.xml" audience="staff"/>') },
])("a part that its map or book excludes is not published alone", async (files) => {
  const { at, read, publish } = project({ ...files, "f.ditaval": excluding("audience", "staff") });
  expect(await publish("out.html", { rootMap: at("root") })).toEqual([
    expect.stringMatching(/^error .*excludes all/),
  ]);
  expect(read("out.html")).not.toContain("Secret");
});

it("a bookmap has its credits, its copyright and its list of figures", async () => {
  const { publish, read } = project({
    "m.ditamap": typed(
      "bookmap",
      "BookMap",
      `<bookmap><booktitle><mainbooktitle>Kites</mainbooktitle></booktitle>
      <bookmeta><authorinformation><personinfo><namedetails><personname><firstname>Ann</firstname><lastname>Lee</lastname></personname></namedetails>
      <emailaddresses><emailaddress>private</emailaddress></emailaddresses></personinfo></authorinformation>
      <bookrights><copyrfirst><year>2019</year></copyrfirst><copyrlast><year>2024</year></copyrlast><bookowner><organization>Sail Co</organization></bookowner></bookrights></bookmeta>
      <frontmatter><booklists><figurelist/></booklists></frontmatter><chapter href="a.dita"/></bookmap>`,
    ),
    "a.dita": topic("a", '<fig><title>Bridle</title></fig><fig audience="staff"><title>Secret</title></fig>'),
    "f.ditaval": excluding("audience", "staff"),
  });
  expect(await publish("site")).toEqual([]);
  expect(read("site/index.html")).toMatch(/>Ann Lee<.*>© 2019–2024 Sail Co</);
  expect(read("site/index.html")).not.toContain("private");
  const [, id] = /href="a.html#([^"]+)"[^>]*><span class="tw-number">Figure\s1\.?<\/span> Bridle</.exec(
    read("site/figures.html"),
  );
  expect(read("site/a.html")).toContain(`<figure id="${id}"`);
  expect(read("site/figures.html")).not.toContain("Secret");
});

it("words in attributes are published", async () => {
  const { publish, read } = project({
    "a.dita": topic(
      "a",
      `<section spectitle="Head"><lq reftitle="Book">Said</lq>
      <p><xref href="https://example.org/" scope="external" format="html">Site<desc>Tip</desc></xref></p>
      <equation-block>x<equation-number/></equation-block></section>`,
    ),
  });
  expect(await publish()).toEqual([]);
  expect(textOfHtml(read("out.html"))).toMatch(/AHeadSaid— Book Site x\(1\)/);
  expect(read("out.html")).toContain('title="Tip"');
});

it("a drawing carries its pictures, and a link to a peer leads to the page that we make of it", async () => {
  const { publish, read } = project({
    "a.dita": topic("a", '<p><image href="d.svg"/><xref href="x/intro.dita" scope="peer">Intro</xref></p>'),
    "d.svg": drawing("x/in.png"),
    "x/in.png": "pixels",
    "x/intro.dita": topic("Start_here"),
  });
  expect(await publish("site")).toEqual([]);
  expect(read("site/images/d.svg")).toContain(`data:image/png;base64,${btoa("pixels")}`);
  expect(read("site/index.html")).toContain('href="x/intro.html"');
});
