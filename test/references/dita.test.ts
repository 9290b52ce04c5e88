import { describe, expect, it } from "vitest";
import { expandedXml } from "../../src/assembly/index.ts";
import { keyword, map, pathOf, project, topic, url } from "./support.ts";

const cursorAt = (doc, path) => doc.controller.findNodesByXPath(path)[0].cursor;

describe("keys", () => {
  it("prefers the shallower map, then the earlier definition", async () => {
    const { expanded } = project({
      "m.ditamap": map(
        `<mapref href="a.ditamap"/><mapref href="b.ditamap"/>${keyword("x", "root")}${keyword("x", "late")}<topicref href="t.dita"/>`,
      ),
      "a.ditamap": map(`<mapref href="deep.ditamap"/>${keyword("x z", "a")}`),
      "deep.ditamap": map(keyword("y", "deep")),
      "b.ditamap": map(keyword("y z", "b")),
      "t.dita": topic("t", '<ph keyref="x"/><ph keyref="y"/><ph keyref="z"/><ph keyref="z">own</ph>'),
    });
    expect((await expanded("m.ditamap", "t.dita")).replace(/<.*?>/g, "|")).toBe("|root||b||a||own|");
  });

  it("gives a topic the keys of each scope that it is used in", async () => {
    const { open, expanded, problems } = project({
      "m.ditamap": map(
        `${keyword("maker", "Acme")}<keydef keys="t" href="t.dita"/>
        <topicgroup keyscope="one">${keyword("name", "One")}${keyword("maker", "overridden")}<topicref keyref="t"/></topicgroup>
        <mapref keyscope="two" href="two.ditamap"/><mapref keyscope="other" scope="peer" href="absent.ditamap"/>`,
      ),
      "two.ditamap": map(`${keyword("name", "Two")}<topicref href="t.dita"/>`, ' keyscope="v2.0"'),
      "t.dita": topic(
        "t",
        '<ph keyref="maker"/> <ph keyref="name"/> <ph keyref="v2.0.name"/><xref keyref="other.x"/>',
      ),
    });
    const publication = await open("m.ditamap");
    const scopes = [publication.outline[2].scope, publication.outline[3].scope];
    const texts = await Promise.all(scopes.map((scope) => expanded("m.ditamap", "t.dita", { scope })));
    expect(texts.map((xml) => xml.replace(/<.*?>/g, ""))).toEqual(["Acme One Two", "Acme Two Two"]);
    expect(await problems("m.ditamap")).toEqual([
      expect.stringMatching(/^t.dita: This link has neither words/),
    ]);
    expect(
      publication
        .keys()
        .map(({ reference }) => reference)
        .sort()
        .join(" "),
    ).toBe("maker one.maker one.name t two.name v2.0.name");
  });

  it("resolves links, images and chains of keys, and falls back to href", async () => {
    const { open, edit } = project({
      "m.ditamap": map(
        `<keydef keys="alias" keyref="b"/><keydef keys="b" href="my%20b.dita"/><keydef keys="logo" href="img/é.png"/>${keyword("name", "Kite")}
        <keydef keys="site" href="https://example.org/" scope="external"><topicmeta><linktext>Site</linktext></topicmeta></keydef>`,
      ),
      "t.dita": topic(
        "t",
        '<p><xref keyref="alias"/><xref keyref="b/f"/><xref keyref="site"/><xref keyref="no" href="my b.dita"/><image keyref="logo"/></p>',
      ),
      "my b.dita": topic(
        "b",
        '<fig id="f"><title>Frame</title></fig>',
        'The <ph keyref="name"/><data>x</data>',
      ),
      "img/é.png": "",
    });
    const [publication, doc] = [await open("m.ditamap"), await edit("t.dita")];
    const found = await Promise.all(
      [1, 2, 3, 4, 5].map((n) => publication.resolve(cursorAt(doc, `//p/*[${n}]`))),
    );
    expect(found.map(({ text, link, image }) => [text, pathOf((link ?? image).url)])).toEqual([
      ["The Kite", "my b.dita"],
      ["Frame", "my b.dita"],
      ["Site", "https://example.org/"],
      ["The Kite", "my b.dita"],
      [undefined, "img/é.png"],
    ]);
    expect(await publication.resolve(cursorAt(doc, "//p"))).toBeUndefined();
  });
});

describe("reuse", () => {
  const library = topic(
    "lib",
    '<note id="n" type="tip" audience="a">N</note><p id="chain" conref="#./one"/><p id="one">1</p><p id="mid">2</p><p id="last">3</p>',
  );

  it.each([
    [
      '<note conref="lib.dita#lib/n" id="own" audience="b" type="-dita-use-conref-target"/>',
      '<note id="own" type="tip" audience="b">N</note>',
    ],
    ['<p conref="lib.dita#lib/chain">old</p>', "<p>1</p>"],
    ['<p conkeyref="lib/one" conrefend="any.dita#x/last"/>', '<p>1</p><p id="mid">2</p><p>3</p>'],
    ['<p conkeyref="undefined/one" conref="lib.dita#lib/mid"/>', "<p>2</p>"],
    ['<codeblock><coderef href="a.js#line-range(2,3)"/></codeblock>', "<codeblock>b&lt;\nc\n</codeblock>"],
    ['<codeblock><coderef keyref="code"/></codeblock>', "<codeblock>c\n</codeblock>"],
  ])("expands %s", async (body, expected) => {
    const { expanded, problems } = project({
      "m.ditamap": map(
        '<keydef keys="lib" href="lib.dita"/><keydef keys="code" href="a.js#token=b,d"/><topicref href="t.dita"/>',
      ),
      "lib.dita": library,
      "a.js": "a\r\nb<\r\nc\r\nd",
      "t.dita": topic("t", body),
    });
    expect(await expanded("m.ditamap", "t.dita")).toBe(expected);
    expect(await problems("m.ditamap")).toEqual([]);
  });

  it("pushes content before, after and over its target", async () => {
    const { expanded } = project({
      "m.ditamap": map(
        '<topicref href="t.dita"/><topicref href="push.dita" processing-role="resource-only"/>',
      ),
      "t.dita": topic("t", '<p id="a">A</p><p id="b">B</p>'),
      "push.dita": topic(
        "push",
        `<p conaction="pushbefore">1</p><p conaction="mark" conref="t.dita#t/a"/><p conaction="pushafter">2</p>
        <p conaction="pushreplace" conref="t.dita#t/b">3</p>`,
      ),
    });
    expect(await expanded("m.ditamap", "t.dita")).toBe('<p>1</p><p id="a">A</p><p>2</p><p id="b">3</p>');
  });

  it("resolves nothing again on typing, and reads only the file that changed", async () => {
    const { open, edit, references, reads, files } = project({
      "lib.dita": library,
      "t.dita": topic("t", '<p>Text <ph conref="lib.dita#lib/one"/></p>'),
    });
    const doc = await edit("t.dita");
    const resolve = async () => (await open("t.dita")).resolve(cursorAt(doc, "//ph"));
    const first = await resolve();
    expect([pathOf(first.source.url), first.source.line]).toEqual(["lib.dita", 2]);
    doc.select(doc.controller.findNodesByXPath("//p")[0].getStartOffset() + 1);
    doc.type("More ");
    expect(doc.toXml()).toContain("More Text");
    expect(await resolve()).toBe(first);

    let notices = 0;
    references.subscribe(() => notices++);
    reads.length = 0;
    references.changed(url("unrelated.dita"));
    files["lib.dita"] = library.replace(">1<", ">saved<");
    references.changed(url("lib.dita"));
    expect(expandedXml((await resolve()).content)).toBe("<p>saved</p>");
    references.changed(url("lib.dita"), () => library.replace(">1<", ">unsaved<"));
    expect(expandedXml((await resolve()).content)).toBe("<p>unsaved</p>");
    expect([notices, reads]).toEqual([2, ["lib.dita"]]);
  });
});

describe("maps", () => {
  it("shows the tree of a bookmap before any topic is read", async () => {
    const { open, reads } = project({
      "b.ditamap": `<!DOCTYPE bookmap PUBLIC "-//OASIS//DTD DITA BookMap//EN" "bookmap.dtd"><bookmap>
        <frontmatter><keydef keys="a" href="a.dita"/></frontmatter><chapter keyref="a"><mapref href="sub.ditamap"/></chapter></bookmap>`,
      "sub.ditamap": map(
        '<title>Sub</title><topichead navtitle="Head"><topicref href="a.dita" navtitle="Mine" locktitle="yes"/></topichead>',
      ),
      "a.dita": topic("a"),
    });
    const flat = (entries) => entries.flatMap((entry) => [entry, ...flat(entry.children)]);
    const entries = flat((await open("b.ditamap")).outline);
    expect(entries.map(({ kind, label }) => `${kind} ${label}`).join()).toBe(
      "group frontmatter,resource a.dita,topic a.dita,map sub.ditamap,heading Head,topic Mine",
    );
    expect(reads).toEqual(["b.ditamap", "sub.ditamap"]);
    expect(await Promise.all(entries.map((entry) => entry.title()))).toEqual([
      undefined,
      "A",
      "A",
      "Sub",
      "Head",
      "Mine",
    ]);
  });

  it("guesses the root map, and offers ids as a reference would write them", async () => {
    const { references, urls } = project({
      "small.ditamap": map('<topicref href="g/t.dita"/>'),
      "g/sub.ditamap": map('<topicref href="t.dita"/>'),
      "main.ditamap": map('<mapref href="g/sub.ditamap"/>'),
      "other.ditamap": map(""),
      "g/t.dita": topic("t", '<p id="p"/>'),
    });
    const roots = await references.rootsFor(url("g/t.dita"), urls);
    expect(roots.map(({ root }) => pathOf(root.url))).toEqual(["main.ditamap", "small.ditamap"]);
    const ids = await roots[0].ids(url("g/t.dita"), url("h/u.dita"));
    expect(ids.map(({ reference }) => reference)).toEqual(["../g/t.dita#t", "../g/t.dita#t/p"]);
  });
});

describe("checking", () => {
  it("reports each fault once, where it stands, and reads nothing external", async () => {
    const { problems, reads } = project({
      "m.ditamap": map(
        `<keydef keys="gone" href="gone.dita"/><topicref href="a.dita"/><topicref href="a.dita"/><topicref href="b.dita"/>
        <topicref href="bad.dita"/><topicref href="page.html" scope="peer"/><mapref href="m.ditamap"/>`,
      ),
      "a.dita": topic(
        "a",
        `<p id="p"><xref keyref="gone"/><ph keyref="nokey"/><image href="no.png"/><xref href="b.dita#b/noid"/><xref href="b.dita#notopic"/>
        <xref href="https://example.org/x.dita"/><xref href="mailto:a@example.org"/><xref href="linked.dita"/></p>`,
      ),
      "b.dita": topic(
        "b",
        '<p conref="a.dita#a/p"/><p id="x"/><p id="y" conref="#b/x"/><p conref="#b/y" conrefend="#b/x"/>',
      ),
      "bad.dita": "<topic><p></topic>",
      "linked.dita": topic("linked", '<p conkeyref="nokey2/x"/>'),
    });
    expect(await problems("m.ditamap")).toEqual([
      'a.dita: The key "nokey" is not defined.',
      'a.dita: The file "no.png" was not found.',
      'a.dita: There is no id "noid" in b.dita#b.',
      'a.dita: There is no topic "notopic" in b.dita.',
      "a.dita: The link's target, linked.dita, is not in this publication.",
      'b.dita: The range cannot end at "x": that is not a later sibling of "y".',
      'linked.dita: The key "nokey2" is not defined.',
      'm.ditamap: The file "gone.dita" was not found.',
      expect.stringMatching(/^m.ditamap: Cannot use "bad.dita": bad.dita:1:11: .*not closed/),
      'm.ditamap: The reference to "m.ditamap" makes a cycle: it leads back here.',
    ]);
    expect(reads.filter((path) => /example|page/.test(path))).toEqual([]);
    expect(new Set(reads).size).toBe(reads.length);
    expect(await problems("linked.dita")).toEqual([]);
  });

  it("stops at cycles, and the rest still resolves", async () => {
    const { problems, expanded, open, edit } = project({
      "m.ditamap": map('<keydef keys="k" keyref="l"/><keydef keys="l" keyref="k"/>'),
      "a.dita": topic(
        "a",
        '<p id="p" conref="b.dita#b/p"/><p conref="b.dita#b/ok"/>',
        '<xref href="a.dita"/>',
      ),
      "b.dita": topic("b", '<p id="p"><ph conref="a.dita#a/p"/></p><p id="ok">Fine</p>'),
    });
    expect(await problems("a.dita")).toEqual([expect.stringMatching(/^a.dita: .*"b.dita" makes a cycle/)]);
    expect(await expanded("a.dita")).toContain("<p>Fine</p>");
    expect(await problems("m.ditamap")).toEqual([
      expect.stringContaining("cycle"),
      expect.stringContaining("cycle"),
    ]);
    const resolution = await (await open("a.dita")).resolve(cursorAt(await edit("a.dita"), "//p"));
    expect(resolution.problems.map(({ message }) => message)).toEqual([expect.stringContaining("cycle")]);
  });

  const chain = (levels, copies) => {
    const level = (n) =>
      `<ph id="p${n}">${n < levels ? `<ph conref="#lib/p${n + 1}"/>`.repeat(copies) : "x".repeat(9999)}</ph>`;
    const body = Array.from({ length: levels }, (_, n) => level(n + 1)).join("");
    return project({
      "t.dita": topic("t", '<ph conref="lib.dita#lib/p1"/>'),
      "lib.dita": topic("lib", body),
    });
  };

  it("follows 50 levels and no more", async () => {
    expect(await chain(50, 1).problems("t.dita")).toEqual([]);
    expect(await chain(51, 1).problems("t.dita")).toEqual([expect.stringMatching(/p51.*limit of 50 levels/)]);
  });

  it("refuses to expand content that doubles at each level", async () => {
    const { problems } = await (await chain(40, 2).open("t.dita")).expand(url("t.dita"));
    expect(problems.map((each) => `${pathOf(each.url)} ${each.message}`)).toEqual([
      expect.stringMatching(/^t.dita .*limit/),
    ]);
  });
});

describe("conditions", () => {
  const files = {
    "m.ditamap": map(
      `<mapref href="scheme.ditamap"/>${keyword("os", "Linux", ' platform="linux"')}${keyword("os", "Windows")}<topicref href="t.dita"/>`,
    ),
    "scheme.ditamap": `<!DOCTYPE subjectScheme PUBLIC "-//OASIS//DTD DITA Subject Scheme Map//EN" "subjectScheme.dtd"><subjectScheme>
      <subjectdef keys="systems"><subjectdef keys="unix"><subjectdef keys="linux"/></subjectdef><subjectdef keys="win"/></subjectdef>
      <enumerationdef><attributedef name="platform"/><subjectdef keyref="systems"/></enumerationdef></subjectScheme>`,
    "f.ditaval": `<val><prop att="platform" val="unix" action="exclude"/><prop att="product" action="exclude"/>
      <prop att="product" val="pro" action="flag" color="red"><startflag><alt-text>Pro</alt-text></startflag></prop>
      <revprop val="2" action="flag" style="bold"/></val>`,
    "t.dita": topic("t", '<p platform="linux">L</p><ph keyref="os"/>'),
  };

  it("gathers values and sets, and filters keys and content by them", async () => {
    const { references, open, urls, expanded } = project(files);
    const settings = { values: [{ attribute: "audience", value: "admin" }], conditionSets: [] };
    const { values, conditionSets } = await references.profiling(await open("m.ditamap"), urls, settings);
    expect(Object.fromEntries(values)).toMatchObject({
      audience: ["admin"],
      platform: ["unix", "linux", "win"],
      product: ["pro"],
    });
    const [conditions] = conditionSets;
    expect(await expanded("m.ditamap", "t.dita", { conditions })).toBe('<ph keyref="os">Windows</ph>');

    const { judge } = await open("m.ditamap", conditions);
    const verdict = (attributes) => judge({ attribute: (name) => attributes[name] });
    const cases = [
      { platform: "linux win" },
      { product: "" },
      { product: "lite" },
      { platform: "win", product: "x" },
      { product: "pro db(lite)" },
    ];
    expect(cases.map((each) => verdict(each).isExcluded)).toEqual([false, false, true, true, true]);
    expect(verdict({ product: "lite pro", rev: "2" })).toMatchObject({
      isExcluded: false,
      flags: [{ color: "red", startText: "Pro" }, { styles: ["bold"] }],
    });
  });
});
