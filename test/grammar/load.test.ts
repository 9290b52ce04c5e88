import { describe, expect, it } from "vitest";
import { GrammarError, loadGrammar } from "../../src/grammar/index.ts";
import { BASE, compact, grammarOf, loadFrom, messages } from "./support.ts";

const RNG = 'xmlns="http://relaxng.org/ns/structure/1.0"';
const SCHEMATRON = "http://purl.oclc.org/dsdl/schematron";
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

describe("loading a grammar", () => {
  it.each([
    ["compact", "# a comment\nelement a { empty }"],
    [
      "xml",
      `<?xml version="1.0"?><!-- <!ELEMENT --><!DOCTYPE element><element name="a" ${RNG}><empty/></element>`,
    ],
    ["dtd", "<?xml version='1.0' encoding='UTF-8'?>\n<!-- <a> -->\n<!ELEMENT a EMPTY>"],
  ])("tells the %s syntax by its content", async (_, text) => {
    const grammar = await grammarOf({ schema: text });
    expect([messages(grammar, "<a/>").length, messages(grammar, "<a>b</a>").length]).toEqual([0, 1]);
  });

  it("includes, overrides and combines across syntaxes, with the namespace inherited", async () => {
    const grammar = await grammarOf({
      "main.rnc": `\ufeffdefault namespace = "urn:x"\r\ninclude "lib/base.rng" { one = element uno { empty } }\r\nany |= external "two.rnc"`,
      "lib/base.rng": `<grammar ${RNG}><start><element name="r"><ref name="any"/></element></start>
        <define name="any"><ref name="one"/></define>
        <define name="one"><element name="one"><empty/></element></define></grammar>`,
      "two.rnc": "element two { empty }",
    });
    const isValid = (child) => messages(grammar, `<r xmlns="urn:x"><${child}/></r>`).length === 0;
    expect(["uno", "two", "one"].map(isValid)).toEqual([true, true, false]);
  });

  it("keeps embedded Schematron from either syntax", async () => {
    const grammar = await grammarOf({
      "main.rnc": `namespace s = "${SCHEMATRON}"
        s:ns [ prefix = "x" uri = "urn:x" ]
        start = [ s:pattern [ s:rule [ context = "a" "Text" ] ] ] external "a.rng"`,
      "a.rng": `<element name="a" ${RNG}><pattern xmlns="${SCHEMATRON}"><rule/></pattern><empty/></element>`,
    });
    expect(grammar.schematron).toMatchObject([
      { tag: { localName: "ns", attributes: [{ value: "x" }, { value: "urn:x" }] }, line: 2 },
      { tag: { localName: "pattern" }, children: [{ tag: { localName: "rule" }, children: ["Text"] }] },
      { tag: { localName: "pattern" }, url: `${BASE}a.rng` },
    ]);
  });

  it("takes definitions that double at each step in its stride", async () => {
    const grammar = await compact(`start = element r { p60 }  p0 = element a { empty }
      ${lines(60, (n) => `p${n + 1} = p${n}, p${n}`)}`);
    expect(messages(grammar, "<r><a/><a/></r>")).toEqual(["`r` is incomplete. Allowed here: `a`."]);
  });
});

describe("a grammar that cannot be used", () => {
  it.each([
    ["main.rnc:2:11", /Expected a pattern, but found `}`/, { "main.rnc": "element a {\n  empty , }" }],
    ["main.rnc:1:29", /cannot be mixed/, { "main.rnc": "element \\x{61} { text, text | text }" }],
    ["main.rnc:1:13", /never closed/, { "main.rnc": 'element a { "b }' }],
    ["main.rnc:1:9", /prefix `x` is not declared/, { "main.rnc": "element x:a { empty }" }],
    ["main.rnc:1:21", /`b` is not defined/, { "main.rnc": "start = element a { b }" }],
    ["main.rnc:2:5", /refers to itself/, { "main.rnc": "start = element a { b }\nb = b | text" }],
    ["main.rnc:1:13", /no datatype "nonesuch"/, { "main.rnc": "element a { xsd:nonesuch }" }],
    [
      "main.rnc:1:13",
      /`b` could be given twice/,
      { "main.rnc": "element a { attribute b { text }, attribute b { text } }" },
    ],
    ["main.rnc:1:1", /no `start`/, { "main.rnc": "" }],
    ["main.rnc:1:2", /not allowed in a grammar/, { "main.rnc": "a\x01" }],
    ["main.rnc:2:1", /"gone.rnc" could not be read/, { "main.rnc": '\ninclude "gone.rnc"' }],
    ["b.rnc:1:1", /includes itself/, { "a.rnc": 'include "b.rnc"', "b.rnc": 'include "a.rnc"' }],
    ["a.rng:1:1", /not a RELAX NG grammar/, { "a.rng": "<html/>" }],
    ["b.rng:2:1", /./, { "a.rnc": 'include "b.rng"', "b.rng": `<grammar ${RNG}>\n</start>` }],
    ["a.dtd:2:", /./, { "a.dtd": "\n<!ELEMENT a (b,|c)>" }],
    ["a.dtd:", /gone\.mod/, { "a.dtd": '<!ENTITY % m SYSTEM "gone.mod">%m;<!ELEMENT a EMPTY>' }],
    ["a.dtd:1:", /nest/, { "a.dtd": `<!ELEMENT a ${"(".repeat(50_000)}a${")".repeat(50_000)}>` }],
    ["main.rnc:1:", /nested more than 500/, { "main.rnc": "(".repeat(100_000) }],
    [
      "main.rnc:",
      /nested more than 500/,
      { "main.rnc": `start = p0 p9000 = text\n${lines(9000, (n) => `p${n} = p${n + 1}`)}` },
    ],
  ])("is one error at %s that matches %s", async (place, message, files) => {
    const error = await grammarOf(files).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(GrammarError);
    expect(error.message).toMatch(message);
    expect(`${error.url}:${error.line}:${error.column}`).toContain(BASE + place);
  });

  it("is blamed on the document that names it, if it is missing", async () => {
    const loading = loadGrammar({ href: "gone.rng", base: `${BASE}doc.xml` }, loadFrom({}));
    await expect(loading).rejects.toMatchObject({ name: "GrammarError", url: `${BASE}doc.xml` });
  });

  it("is refused when its files multiply", async () => {
    const file = (n) => [`${n}.rnc`, n < 40 ? `external "${n + 1}.rnc" | external "${n + 1}.rnc"` : "empty"];
    const files = Object.fromEntries(Array.from({ length: 41 }, (_, n) => file(n)));
    await expect(grammarOf(files)).rejects.toThrow(/more than 1000 files/);
  });
});
