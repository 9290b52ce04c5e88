import { describe, expect, it } from "vitest";
import { differences } from "../support/grammar-equivalence.ts";
import { compact, grammarOf } from "./support.ts";

const grammarWith = (content) =>
  compact(`namespace a = "http://relaxng.org/ns/compatibility/annotations/1.0"  namespace m = "urn:m"
    start = element r { ${content} }
    a = element a { empty }  b = element b { empty }  x = attribute x { text }  y = attribute y { text }`);

const compare = async (ours, official, options?) =>
  differences(await grammarWith(ours), await grammarWith(official), options);

describe("the comparison of grammars", () => {
  it.each([
    ["a, a*", "a+"],
    ["a & b", "(a, b) | (b, a)"],
    ["mixed { a* }", "(text | a)*"],
    ["x?, y?, a", "(a & (y, x?)?) | (x, a)"],
    ["element c { a | b }", "element c { a } | element c { b }"],
    ["attribute x { xsd:string }", "x"],
    ["attribute x { 'p' | 'q' }", "attribute x { 'q' } | attribute x { 'p' }"],
  ])("finds %s the same as %s", async (ours, official) => {
    expect(await compare(ours, official)).toEqual([]);
  });

  it.each([
    ["a, b?", "a", "r (after a): only ours allows b"],
    ["a+", "a*", "r: only the official grammar allows the end"],
    ["a, a?", "a+", "r (after a, after a): only the official grammar allows a"],
    ["text", "empty", "r: only ours allows anything as text"],
    [
      "element c { element d { a } }",
      "element c { element d { a? } }",
      "r/c/d: only the official grammar allows the end",
    ],
    ["x?", "x?, y?", "r: only the official grammar allows @y"],
    ["x?", "x", "r: only ours allows @x to be left out"],
    ["x?, y?", "(x | y)?", "r (with @x anything): only ours allows @y"],
    ["(x, a) | b", "(x, a) | (x?, b)", "r (with @x anything): only the official grammar allows b"],
    ["attribute x { 'p' }", "attribute x { 'p' | 'q' }", 'r: only the official grammar allows @x to be "q"'],
    ["attribute x { xsd:NMTOKEN }", "x", "r: only the official grammar allows @x to be anything"],
    ["'p' | 'q'", "'p'", 'r: only ours allows "q" as text'],
    [
      "[ a:defaultValue = '1' ] attribute x { text }?",
      "x?",
      'r: the default of @x is "1" in ours, none in the official grammar',
    ],
    ["attribute m:* { text }*", "empty", "r: only ours allows @{urn:m}*"],
    ["element * - a { empty }", "element * { empty }", "r: only the official grammar allows a"],
  ])("tells %s from %s", async (ours, official, difference) => {
    expect(await compare(ours, official)).toEqual([difference]);
  });

  it("tells datatypes apart, by their parameters too", async () => {
    expect(await compare("attribute x { xsd:ID }", "attribute x { xsd:NCName }")).toHaveLength(2);
    expect(await compare("xsd:int { maxInclusive = '9' }", "xsd:int { maxInclusive = '8' }")).toHaveLength(2);
    expect(await compare("list { xsd:int+ }", "list { xsd:int, xsd:int }")).toHaveLength(2);
  });

  it("follows which of two same-named definitions a child matched", async () => {
    const swapped = [
      "(element c { x }, a) | (element c { y }, b)",
      "(element c { x }, b) | (element c { y }, a)",
    ];
    expect(await compare(...swapped)).toContain("r (after c): only ours allows a");
  });

  it("leaves out open namespaces and ignored attributes", async () => {
    const pair = ["x, element m:* { text }", "element m:math { a }"];
    expect(await compare(...pair)).not.toEqual([]);
    expect(await compare(...pair, { openNamespaces: ["urn:m"], ignoreAttributes: ["x"] })).toEqual([]);
  });

  it("compares a DTD with RELAX NG", async () => {
    const dtd = await grammarOf({
      "a.dtd": `<!ELEMENT r (a+)> <!ELEMENT a EMPTY>
        <!ATTLIST r xmlns:m CDATA #FIXED "urn:m" m:v (p|q) "p" xml:lang NMTOKEN #REQUIRED>`,
    });
    const attributes =
      "[ a:defaultValue = 'p' ] attribute m:v { 'p' | 'q' }?, attribute xml:lang { xsd:NMTOKEN }";
    expect(differences(await grammarWith(`${attributes}, a+`), dtd)).toEqual([]);
    expect(differences(await grammarWith(`${attributes}, a*`), dtd)).toEqual(["r: only ours allows the end"]);
  });
});
