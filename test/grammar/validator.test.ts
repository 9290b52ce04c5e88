import { describe, expect, it } from "vitest";
import { ContentCheck, IdCheck } from "../../src/grammar/index.ts";
import { BASE_SCOPE, parseTree } from "../../src/xml/index.ts";
import { BASE, compact, dtdErrors, loadFrom, messages, validate } from "./support.ts";

const grammar = await compact(`
  start = element topic { attribute id { xsd:ID }?, title, (p | note | link | count | items)*, element end { empty }? }
  title = element title { (text | b | element ph { text })* }
  b = element b { text }
  p = element p { attribute id { xsd:ID }?, attribute align { "left" | "right" }?, (text | b)* }
  note = element note { (p | items)+ }
  items = element list { title, element item { text }+ }
  link = element link { attribute to { xsd:IDREF } | attribute href { text } }
  count = element count { attribute unit { text }, xsd:integer }`);

const inTopic = (xml) => `<topic><title/>${xml}</topic>`;

describe("messages", () => {
  it.each([
    [
      "<topic><title><note><p/></note></title></topic>",
      "`note` is not allowed in `title`. Allowed here: text, `b`, `ph`.",
    ],
    ["<topic><p/></topic>", "`p` is not allowed yet in `topic`. `title` must come first."],
    ["<p/>", "`p` cannot be the root element. Allowed here: `topic`."],
    ["<topic xmlns='urn:x'/>", '`topic` must be in no namespace, but it is in "urn:x".'],
    [inTopic("<end/><p/>"), "`p` is not allowed at this point in `topic`. Nothing more is allowed here."],
    [
      inTopic("<p><i>a<u/></i></p>"),
      "`i` is not allowed in `p`: the grammar has no such element. Allowed here: text, `b`.",
    ],
    [inTopic("<note>a &amp; b<p/></note>"), "Text is not allowed here in `note`. Allowed here: `p`, `list`."],
    [inTopic("<list/>"), "`list` is incomplete: it needs `title` and `item`."],
    [inTopic("<note/>"), "`note` is incomplete: it needs one of `p` or `list`."],
    [inTopic("<p x='1'/>"), "The attribute `x` is not allowed on `p`. Allowed: `id`, `align`."],
    [inTopic("<p align='up'/>"), 'The attribute `align` of `p` must be "left" or "right", not "up".'],
    [inTopic("<count>1</count>"), "`count` needs the attribute `unit`."],
    [inTopic("<link/>"), "`link` needs one of the attributes `to` or `href`."],
    [
      inTopic("<p id='a'/><link to='a' href='b'/>"),
      "The attribute `href` is not allowed on `link` together with its other attributes.",
    ],
    [inTopic("<count unit=''>1<!-- -->x</count>"), 'The text of `count` must be a whole number, not "1x".'],
    [inTopic("<count unit=''/>"), "`count` is empty, but its text must be a whole number."],
  ])("say once what is wrong with %s", (xml, message) => {
    expect(messages(grammar, xml)).toEqual([message]);
  });

  it("cut a long list short, and use the document's prefixes", async () => {
    const names = [..."abcdefghijklmnop"].map((letter) => `element ${letter} { empty }`);
    const wide = await compact(`default namespace = "urn:x" element r { (${names.join("|")})* }`);
    const [message] = messages(wide, "<x:r xmlns:x='urn:x'>text</x:r>");
    expect(message).toMatch(/Allowed here: `x:a`, `x:b`, .*`x:l` and 4 more\.$/);
  });
});

const FAULTY = `<topic id="a"><title/>
  <link to="later"/><link to="never"/>
  <p id="a"><note><p align="up"/></note></p>
  stray
  <p id="later"/><list/></topic>`;

describe("the validator", () => {
  it("reports every problem at its place, in order", () => {
    expect(validate(grammar, FAULTY).map(({ at, source }) => [source, FAULTY.slice(at, at + 11)])).toEqual([
      ["id", '<link to="n'],
      ["id", '<p id="a"><'],
      ["grammar", "<note><p al"],
      ["grammar", '<p align="u'],
      ["grammar", "stray\n  <p "],
      ["grammar", "<list/></to"],
    ]);
  });

  it("finds what a walk of the tree finds", async () => {
    const found = [];
    const ids = new IdCheck(({ message }) => found.push(message));
    const listener = { problem: ({ message }) => found.push(message), id: (use, at) => ids.add(use, at) };
    function walk(element, content) {
      const check = new ContentCheck(content, element.tag, element.scope, listener);
      for (const child of element.children) {
        if (typeof child === "string") check.text(child, element);
        else check.endChild(child.tag, walk(child, check.startChild(child.tag, child.scope, child)));
      }
      return check.end(element);
    }
    const root = await parseTree(FAULTY, { url: BASE, load: loadFrom({}) });
    walk({ children: [root], scope: BASE_SCOPE }, grammar.start);
    ids.finish();
    expect(found.sort()).toEqual(messages(grammar, FAULTY).sort());
  });

  it("joins typed text across references, CDATA and comments", () => {
    expect(messages(grammar, inTopic("<count unit=''> 1&#50;<![CDATA[3]]><!-- -->4\r\n</count>"))).toEqual(
      [],
    );
  });

  it.each([
    ["at once", 1000, () => "<a/>"],
    ["over a long document", 300, (n) => (Math.sin(n * n) > 0 ? "<a/>" : "<b/>")],
  ])(
    "stops with one problem when the grammar is too ambiguous %s",
    { timeout: 30_000 },
    async (_, length, child) => {
      const ambiguous = await compact(`a = element a { empty }  b = element b { empty }
      start = element r { (a | b)*, a, ${Array(length).fill("(a | b)").join(",")} }`);
      const children = Array.from({ length: 50_000 }, (_, n) => child(n));
      expect(messages(ambiguous, `<r>${children.join("")}</r>`)).toEqual([
        expect.stringMatching(/^The schema cannot be used\. main\.rnc:2:15: The grammar is too ambiguous/),
      ]);
    },
  );
});

describe("a DTD", () => {
  const errorsIn = async (xml) => {
    const doctype = `<!DOCTYPE r [<!ELEMENT r (e | lost)*> <!ELEMENT e EMPTY> <!ENTITY none "">
      <!NOTATION png SYSTEM "png"> <!ENTITY logo SYSTEM "a.png" NDATA png>
      <!ATTLIST e image ENTITY #IMPLIED v CDATA #FIXED "1">]>`;
    return (await dtdErrors(doctype + xml)).map(({ message }) => message);
  };

  it("accepts layout between elements", async () => {
    expect(await errorsIn("<r> &none; <e image='logo' v='1'></e><!-- --></r>")).toEqual([]);
  });

  it.each([
    ["<e/>", /cannot be the root/],
    ["<r><e> </e></r>", /must be empty/],
    ["<r><e><!-- --></e></r>", /must be empty/],
    ["<r><e>&none;</e></r>", /must be empty/],
    ["<r><![CDATA[ ]]></r>", /holds only elements/],
    ["<r><lost/></r>", /no such element/],
    ["<r xmlns:x='urn:x'/>", /`xmlns:x` is not allowed/],
    ["<r><e image='none'/></r>", /NDATA/],
    ["<r><e v=' 1'/></r>", /must be "1"/],
  ])("refuses %s", async (xml, message) => {
    expect(await errorsIn(xml)).toEqual([expect.stringMatching(message)]);
  });

  it("checks a default that refers to something only where it is relied on", async () => {
    const doctype = `<!DOCTYPE r [<!ELEMENT r EMPTY> <!NOTATION png SYSTEM "png"> <!ENTITY logo SYSTEM "a" NDATA png>
      <!ATTLIST r id ID #IMPLIED to IDREF "top" image ENTITY "gone">]>`;
    expect(await dtdErrors(`${doctype}<r id="a" to="a" image="logo"/>`)).toEqual([]);
    expect(await dtdErrors(`${doctype}<r id="top" image="logo"/>`)).toEqual([]);
    expect(await dtdErrors(`${doctype}<r image="logo"/>`)).toMatchObject([{ source: "id" }]);
    expect(await dtdErrors(`${doctype}<r id="top"/>`)).toMatchObject([{ source: "grammar" }]);
  });
});
