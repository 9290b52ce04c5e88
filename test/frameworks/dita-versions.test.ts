/** Each document is read as the version of DITA that it names, and 2.0 is edited and published by its own rules. */
import { describe, expect, it } from "vitest";
import { openDocument } from "../../src/index.ts";
import { textOfHtml } from "../publish/support.ts";
import { editIn, open } from "../support/editing.ts";
import { copyFrom, DOCUMENTS, pasteInto } from "../support/pasting.ts";
import { project } from "./project.ts";

const doctype = (root, id) => `<!DOCTYPE ${root} PUBLIC "-//OASIS//DTD ${id}//EN" "${root}.dtd">`;
const topic = (id, body = "", head = "") =>
  `${doctype("topic", "DITA 2.0 Topic")}<topic id="${id}"><title>Title ${id}</title>${head}<body>${body}</body></topic>`;
const map = (content, attributes = "") =>
  `${doctype("map", "DITA 2.0 Map")}<map${attributes}><title>Guide</title>${content}</map>`;

const NESTED = "<steps><step><cmd>a</cmd><steps><step><cmd>b</cmd></step></steps></step></steps>";
const SUBSTEPS =
  "<steps><step><cmd>a</cmd><substeps><substep><cmd>b</cmd></substep></substeps></step></steps>";
const task = (prolog, body, attributes = "") =>
  `${prolog}<task id="t"${attributes}><title>T</title><taskbody>${body}</taskbody></task>`;
const model = (urn) => `<?xml-model href="${urn}" schematypens="http://relaxng.org/ns/structure/1.0"?>`;
const saying = (version) =>
  ` xmlns:ditaarch="http://dita.oasis-open.org/architecture/2005/" ditaarch:DITAArchVersion="${version}"`;
const check = (text) => project({ "t.dita": text }).check();

describe("the version", () => {
  it.each([
    [doctype("task", "DITA 2.0 Task"), ""],
    [doctype("task", "DITA 2.x Task"), ""],
    [model("urn:pubid:oasis:names:tc:dita:rng:task.rng:2.0"), ""],
    ["", saying("2.0")],
  ])("is 2.0 by %s%s", async (prolog, attributes) => {
    expect(await check(task(prolog, NESTED, attributes))).toEqual({ type: "DITA 2.0 task", problems: [] });
    expect((await check(task(prolog, SUBSTEPS, attributes))).problems[0]).toMatch(/^error: `substeps`/);
  });

  it.each(["", "1.0 ", "1.1 ", "1.2 ", "1.3 ", "1.x "])("is 1.3 by DITA %sTask", async (version) => {
    const prolog = doctype("task", `DITA ${version}Task`);
    expect(await check(task(prolog, SUBSTEPS))).toEqual({ type: "DITA task", problems: [] });
    expect((await check(task(prolog, NESTED))).problems[0]).toMatch(/^error: `steps`/);
  });

  it.each([
    ["2.1", doctype("task", "DITA 2.1 Task"), ""],
    ["1.4", doctype("task", "DITA 1.4 Task"), ""],
    ["3.0", model("urn:oasis:names:tc:dita:rng:task.rng:3.0"), ""],
    ["3.0", "", saying("3.0")],
    ["2.0", doctype("task", "DITA 2.0 Machinery Task"), ""],
  ])("is said to be unknown, and is not judged: %s by %s%s", async (version, prolog, attributes) => {
    const { problems } = await check(task(prolog, `${NESTED}<novelty/>`, attributes));
    expect(problems).toEqual([
      expect.stringContaining(`warning: Tagwright does not know DITA ${version} for`),
    ]);
  });

  it("is Lightweight DITA by its own identifier, where an item needs a paragraph", async () => {
    expect(await check(DOCUMENTS.lightweight("<ul><li><p><em>a</em></p></li></ul>"))).toEqual({
      type: "Lightweight DITA topic",
      problems: [],
    });
    expect((await check(DOCUMENTS.lightweight("<ul><li>a</li></ul>"))).problems).toHaveLength(1);
  });
});

describe("editing", () => {
  it("goes from the end of an answer to another, and leaves the first one right", async () => {
    const edit = editIn(
      (answers) =>
        `${doctype("learningAssessment", "DITA Learning Assessment")}<learningAssessment id="a"><title>T</title><learningAssessmentbody><lcInteraction><lcSingleSelect2><lcQuestion2>Q</lcQuestion2><lcAnswerOptionGroup2>${answers}</lcAnswerOptionGroup2></lcSingleSelect2></lcInteraction></learningAssessmentbody></learningAssessment>`,
    );
    const answer = (words, more = "") =>
      `<lcAnswerOption2><lcAnswerContent2>${words}</lcAnswerContent2>${more}</lcAnswerOption2>`;
    for (const more of ["", "<lcCorrectResponse2/>"])
      await edit(answer("a‸", more), ["Enter", "b"], answer("a", more) + answer("b‸"));
    await edit(answer("a‸"), ["Shift+Enter", "b"], answer("<p>a</p><p>b‸</p>"));
  });

  it("nests steps in steps", () =>
    editIn(DOCUMENTS.task2)(
      "<steps><step><cmd>a</cmd></step><step><cmd>‸b</cmd></step></steps>",
      ["Tab"],
      NESTED,
    ));

  it("gives a list item of Lightweight DITA its paragraph", () =>
    editIn(DOCUMENTS.lightweight)(
      "<p>a‸</p>",
      [{ run: "list.bullets" }, "Enter", { type: "b" }],
      "<ul><li><p>a</p></li><li><p>b</p></li></ul>",
    ));

  it("pastes substeps of 1.3 as steps, and the other way", async () => {
    expect((await pasteInto("task2", await copyFrom("task", SUBSTEPS), "‸")).xml).toBe(NESTED);
    expect((await pasteInto("task", await copyFrom("task2", NESTED), "‸")).xml).toBe(SUBSTEPS);
  });

  it("pastes full DITA and web pages into Lightweight DITA as what it has", async () => {
    const full = await copyFrom("dita", "<ul><li>Run <codeph>ls</codeph></li></ul><codeblock>x</codeblock>");
    expect((await pasteInto("lightweight", full)).xml).toBe(
      "<ul><li><p>Run <tt>ls</tt></p></li></ul><pre>x</pre>",
    );
    const html = '<table><tr><td colspan="2">a</td></tr><tr><td>b</td><td>c</td></tr></table>';
    expect((await pasteInto("lightweight", { html, text: "" })).xml.replace(/\s*\n\s*/g, "")).toBe(
      '<simpletable><strow><stentry colspan="2"><p>a</p></stentry></strow><strow><stentry><p>b</p></stentry><stentry><p>c</p></stentry></strow></simpletable>',
    );
  });

  it("defines a key's text as keytext", async () => {
    const doc = await open(map("‸"), { url: "file:///m.ditamap" });
    expect(await doc.run("map.defineKey", { name: "k", text: "Kite" })).toBeUndefined();
    expect(doc.toXml().replace(/\s*\n\s*/g, "")).toContain(
      '<keydef keys="k"><topicmeta><keytext>Kite</keytext></topicmeta></keydef>',
    );
  });
});

describe("publishing DITA 2.0", () => {
  it("takes a key's text from keytext, and titles for their roles", async () => {
    const titles =
      '<prolog><titlealt title-role="linking">Link b</titlealt><subtitle>Below b</subtitle><searchtitle>Unseen</searchtitle></prolog>';
    const { html, problems } = await project({
      "m.ditamap": map(
        `<topicmeta><subtitle>For pilots</subtitle></topicmeta>
         <keydef keys="k"><topicmeta><keytext>Skylark</keytext><linktitle>Not this</linktitle></topicmeta></keydef>
         <topicref href="a.dita"><topicmeta><navtitle>From the map</navtitle></topicmeta></topicref><topicref href="b.dita"/>
         <topichead><topicmeta><navtitle>Heading</navtitle></topicmeta></topichead>`,
      ),
      "a.dita": topic("a", '<p>Fly <keyword keyref="k"/>, see <xref href="b.dita"/>.</p>'),
      "b.dita": topic("b", "", titles),
    }).page();
    const text = textOfHtml(html);
    expect(problems).toEqual([]);
    for (const words of [
      "For pilots",
      "From the map",
      "Fly Skylark, see Link b.",
      "Title bBelow b",
      "Heading",
    ])
      expect(text).toContain(words);
    expect(text).not.toMatch(/Unseen|Not this/);
  });

  it.each([
    ["keeptarget", /A\W*Title a/],
    ["impose", /1\W*Title a/],
  ])("leaves an appendix its role, or imposes another: %s", async (value, heading) => {
    const { html } = await project({
      "m.ditamap": map(`<topicref href="b.ditamap" format="ditamap" impose-role="${value}"/>`),
      "b.ditamap": `${doctype("bookmap", "DITA BookMap")}<bookmap><appendix href="a.dita"/></bookmap>`,
      "a.dita": topic("a"),
    }).page();
    expect(textOfHtml(html)).toMatch(heading);
  });

  it("renames the key of a subject in subjectrefs", async () => {
    const { at } = project({
      "m.ditamap": map('<keydef keys="kites wind"/><topicref href="a.dita" subjectrefs="kites wind"/>'),
      "a.dita": topic("a"),
    });
    const doc = await openDocument(at("m.ditamap"));
    doc.structure.select(doc.controller.findNodesByXPath("//keydef")[0]);
    expect(await doc.run("name.rename", { name: "wind", to: "air" })).toBeUndefined();
    expect(doc.toXml()).toContain('subjectrefs="kites air"');
  });

  it("combines and splits pages as chunk asks, and ignores it within what is combined", async () => {
    const { pages } = await project({
      "m.ditamap": map(
        '<topicref href="a.dita" chunk="combine"><topicref href="b.dita" chunk="combine"/></topicref><topicref href="c.dita" chunk="split"><topicmeta><resourceid appid="own" appid-role="deliverable-anchor"/></topicmeta></topicref>',
      ),
      "a.dita": topic("a", "<pre>Text a</pre>"),
      "b.dita": topic("b", "<pre>Text b</pre>"),
      "c.dita": topic("c", "<pre>Text c</pre>").replace(
        /<\/topic>$/,
        '<topic id="d"><title>D</title><body><pre>Text d</pre></body></topic>$&',
      ),
    }).site();
    const held = [...pages.values()].map((html) => html.match(/(?<=Text )\w/g)?.join("")).filter(Boolean);
    expect(held.sort()).toEqual(["ab", "c", "d"]);
    expect(pages.get("own.html")).toContain("Text c");
  });

  it("includes text and XML, and falls back with a warning", async () => {
    const { html, problems } = await project({
      "a.dita": topic(
        "a",
        `<pre><include href="x.txt"/></pre><codeblock><coderef href="x.txt"><fallback>unused</fallback></coderef></codeblock>
         <p><include href="gone.txt"><fallback>Ask us</fallback></include></p><p><include href="lost.txt"/></p>
         <p><foreign><include href="m.xml" parse="xml"/></foreign></p>`,
      ),
      "x.txt": "1 < 2",
      "m.xml": '<math xmlns="http://www.w3.org/1998/Math/MathML"><mi>z</mi></math>',
    }).page();
    expect(textOfHtml(html).match(/1 < 2|Ask us|unused|\.txt/g)).toEqual(["1 < 2", "1 < 2", "Ask us"]);
    expect(html).toContain("<mi>z</mi>");
    expect(problems).toEqual([
      expect.stringMatching(/^warning.*gone/),
      expect.stringMatching(/^error.*lost/),
    ]);
  });

  it("plays a film of the project, and links to one on the web", async () => {
    const { pages, problems } = await project({
      "m.ditamap": map('<topicref href="a.dita"/>'),
      "a.dita": topic(
        "a",
        `<video loop="true"><desc>Launch</desc><fallback>No film</fallback><video-poster href="p.png"/>
           <media-source href="f.mp4"/><media-track href="t.vtt" kind="captions" srclang="en">English</media-track></video>
         <audio href="https://example.com/a.mp3" scope="external"/>`,
      ),
      "f.mp4": "film",
      "p.png": "picture",
      "t.vtt": "WEBVTT",
    }).site();
    const html = [...pages.values()].find((page) => page.includes("<video"));
    expect(problems).toEqual([]);
    expect(html).toMatch(
      /<video controls[^>]* loop[^>]* poster="[^"]*p[^"]*\.png"[^>]*><source src="[^"]*\.mp4"><track src="[^"]*\.vtt" kind="captions" srclang="en" label="English">.*No film.*<\/video>.*Launch/s,
    );
    expect(html).toContain('href="https://example.com/a.mp3"');
    expect(html).not.toContain("<audio");
  });

  it("reads a topic in HDITA, with its keys, conditions and links", async () => {
    const page = (id, content) =>
      `<!DOCTYPE html><meta charset="UTF-8"><title>Tab</title><article id="${id}"><h1>Title ${id}</h1>${content}</article>`;
    const { at, checkAll, site } = project({
      "m.ditamap": map(`<keydef keys="k"><topicmeta><keytext>Skylark</keytext></topicmeta></keydef>
        <topicref href="a.html" format="hdita"/><topicref href="b.html" format="hdita"/>`),
      "a.html": page("a", '<p>Fly <span data-keyref="k"></span>.</p><ul><li><a href="b.html"></a></ul>'),
      "b.html": page(
        "b",
        '<section data-props="staff"><h2>Staff</h2><p>Secret</p></section><section><h2>All</h2></section>',
      ),
      "f.ditaval": '<val><prop att="props" val="staff" action="exclude"/></val>',
    });
    expect(await checkAll()).toEqual([]);
    const { pages, problems } = await site({ ditaval: at("f.ditaval") });
    const text = [...pages.values()].map(textOfHtml).join();
    expect(problems).toEqual([]);
    expect(text).toMatch(/Fly Skylark\.\s*Title b/);
    expect(text).toContain("All");
    expect(text + [...pages.keys()]).not.toMatch(/Secret|Staff|files\//);
  });

  it("never hands out a page of HDITA as it is written", async () => {
    const page = (id) =>
      `<article id="${id}"><h1>Title ${id}</h1><p>All</p><p data-props="staff">Secret</p></article>`;
    const { at, site } = project({
      "m.ditamap": map(
        '<topicgroup format="hdita"><topicref href="a.html"/></topicgroup><topicref href="b.dita"/>',
      ),
      "a.html": page("a"),
      "b.dita": topic("b", '<p>See <xref href="a.html" format="html"/>, <xref href="c.html">c</xref>.</p>'),
      "c.html": page("c"),
      "f.ditaval": '<val><prop att="props" val="staff" action="exclude"/></val>',
    });
    const { pages, problems } = await site({ ditaval: at("f.ditaval") });
    const html = [...pages.values()].join();
    expect(problems).toEqual([expect.stringMatching(/^error: "c.html" is a topic in HDITA/)]);
    expect(textOfHtml(html)).toContain("See Title a, c.");
    expect(html).not.toMatch(/Secret|files\//);
  });

  it("titles a map of Lightweight DITA by its navtitle", async () => {
    const { html, problems } = await project({
      "m.ditamap": `${doctype("map", "LIGHTWEIGHT DITA Map")}<map><topicmeta><navtitle>Lights</navtitle></topicmeta><topicref href="a.dita"/></map>`,
      "a.dita": DOCUMENTS.lightweight('<p>On<xref href="#t/n"/></p><div><fn id="n"><p>Or off</p></fn></div>'),
    }).page();
    expect(problems).toEqual([]);
    expect(html).toMatch(/<h1[^>]*>Lights</);
    expect(textOfHtml(html)).toMatch(/On1.*Or off/);
  });
});

describe("a team's own document type, with no file of the standard at hand", () => {
  const module = (name, id) => `<!ENTITY % ${name} PUBLIC "-//OASIS//${id}//EN" "${name}.mod">%${name};`;
  const SHELL = `
    ${module("hi-dec", "ENTITIES DITA 1.3 Highlight Domain")} ${module("math-dec", "ENTITIES DITA MathML Domain")}
    <!ENTITY % ph "ph | %hi-d-ph;"> <!ENTITY % foreign "foreign | %mathml-d-foreign;">
    <!ENTITY % props-attribute-extensions "wind CDATA #IMPLIED">
    <!ENTITY included-domains "&hi-d-att; a(props wind)">
    <!ENTITY % li.content "(p+)">
    ${module("topic-def", "ELEMENTS DITA 1.2 Topic")} ${module("hi-def", "ELEMENTS DITA Highlight Domain")}
    ${module("math-def", "ELEMENTS DITA 1.3 MathML Domain")}
    <!ELEMENT faq (%title;, answer)> <!ELEMENT answer (%body.cnt;)*>
    <!ATTLIST faq id ID #REQUIRED %arch-atts; domains CDATA "&included-domains;" class CDATA "- topic/topic faq/faq ">
    <!ATTLIST answer %univ-atts; %global-atts; class CDATA "- topic/body faq/answer ">`;
  const catalog = (uri) =>
    `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><public publicId="-//KITES//DTD FAQ//EN" uri="${uri}"/></catalog>`;
  const faq = (answer) =>
    `<!DOCTYPE faq PUBLIC "-//KITES//DTD FAQ//EN" "faq.dtd"><faq id="f"><title>Why?</title><answer>${answer}</answer></faq>`;
  const PLUG_IN = {
    "tools/plugins/kites/plugin.xml":
      '<plugin id="kites"><feature extension="dita.specialization.catalog.relative" file="catalog.xml"/></plugin>',
    "tools/plugins/kites/catalog.xml": catalog("dtd/faq.dtd"),
    "tools/plugins/kites/dtd/faq.dtd": SHELL,
  };

  it("is found through its plug-in, and checked, filtered and published", async () => {
    const formula = '<mathml><m:math display="block"><m:mi mathvariant="bold">x</m:mi></m:math></mathml>';
    const { at, check, page } = project({
      "a.dita": faq(`<p><b>Lift</b></p><p wind="gale">Secret</p>${formula}`),
      "b.dita": faq("<ul><li>bare</li></ul><p><codeph/></p>"),
      "f.ditaval": '<val><prop att="wind" val="gale" action="exclude"/></val>',
      ...PLUG_IN,
    });
    expect(await check()).toEqual({ type: "DITA topic", problems: [] });
    expect((await check("b.dita")).problems.join()).toMatch(/Text is not allowed.*`li`.*`codeph`/);
    const { html } = await page({ ditaval: at("f.ditaval") });
    expect(html).toMatch(/<strong[^>]*>Lift/);
    expect(html).not.toContain("Secret");
  });

  it("is not read from outside the project, wherever a plug-in's catalog points", async () => {
    const outside = project({ "faq.dtd": SHELL }).at("faq.dtd");
    const files = {
      "a.dita": faq("<p/>"),
      ...PLUG_IN,
      "tools/plugins/kites/catalog.xml": catalog(`file://${outside}`),
    };
    expect((await project(files).check()).problems).toEqual([
      expect.stringMatching(/^error: .*outside the project/),
    ]);
  });

  it("may be a RELAX NG shell of 2.0 that constrains a standard one", async () => {
    const shell = `<grammar xmlns="http://relaxng.org/ns/structure/1.0">
      <include href="urn:pubid:oasis:names:tc:dita:rng:concept.rng:2.0">
        <define name="shortdesc.content"><text/></define></include></grammar>`;
    const concept = (summary) =>
      `${model("ours.rng")}<concept id="c"><title/><shortdesc>${summary}</shortdesc><conbody><video/></conbody></concept>`;
    const { check } = project({
      "a.dita": concept("plain"),
      "b.dita": concept("<b>bold</b>"),
      "ours.rng": shell,
    });
    expect(await check()).toEqual({ type: "DITA 2.0 concept", problems: [] });
    expect((await check("b.dita")).problems).toEqual([expect.stringContaining("`b` is not allowed")]);
  });
});

describe("a team's own grammar", () => {
  const FAQ = `<topic id="f"><title>T</title><body><safety>Hot</safety></body></topic>`;
  const PLUG_IN = "../org.oasis-open.dita.v1_3";

  it.each([
    [
      '<!DOCTYPE topic SYSTEM "own.dtd">',
      "own.dtd",
      `<!ENTITY % note "note | safety">
       <!ENTITY % topic-type SYSTEM "plugin:org.oasis-open.dita.v1_3:dtd/base/dtd/topic.mod">%topic-type;
       <!ENTITY % highlight SYSTEM "${PLUG_IN}/dtd/base/dtd/highlightDomain.mod">%highlight;
       <!ELEMENT safety (#PCDATA)><!ATTLIST safety class CDATA "+ topic/note own-d/safety " type CDATA "danger">`,
    ],
    [
      '<?xml-model href="own.rnc" type="application/relax-ng-compact-syntax"?>',
      "own.rnc",
      `namespace a = "http://relaxng.org/ns/compatibility/annotations/1.0"
       include "${PLUG_IN}/rng/base/rng/basetopic.rng"
       note |= element safety {
         [a:defaultValue = "+ topic/note own-d/safety "] attribute class { text }?,
         [a:defaultValue = "danger"] attribute type { text }?, text }`,
    ],
  ])("may name the standard's modules by their paths in DITA-OT: %s", async (prolog, name, grammar) => {
    const own = project({ "f.dita": prolog + FAQ, [name]: grammar });
    expect((await own.check()).problems).toEqual([]);
    const { html, problems } = await own.page();
    expect([textOfHtml(html), problems]).toEqual([expect.stringMatching(/Danger\s*Hot/), []]);
  });

  it("is missed by publishing, and reported once by a check", async () => {
    const lost = project({
      "m.ditamap": map('<topicref href="f.dita"/>'),
      "f.dita": `<!DOCTYPE topic PUBLIC "-//OWN//DTD DITA FAQ//EN" "own.dtd">${FAQ}`,
    });
    expect((await lost.page()).problems).toEqual([
      expect.stringMatching(/^error: Without its grammar.*own\.dtd/),
    ]);
    expect((await lost.checkAll()).filter((each) => each.includes("own.dtd"))).toHaveLength(1);
  });
});

it("takes a flag's class from a filter that names no version", async () => {
  const own = project({
    "m.ditamap": map('<ditavalref href="f.ditaval"/><topicref href="a.dita"/>'),
    "a.dita": topic("a", '<p platform="mac">Mac</p><p>All</p>'),
    "f.ditaval": '<val><prop att="platform" val="mac" action="flag" outputclass="apple"/></val>',
  });
  expect((await own.check("f.ditaval")).problems).toEqual([]);
  expect((await own.page()).html.match(/ apple"[^>]*>\w*/g)).toEqual([' apple">Mac']);
});
