import { describe, expect, test } from "vitest";
import { loadDtd } from "../../src/xml/index.ts";
import { parseNodes, styleAll } from "./support.ts";

const selected = (selector, source, prelude = "") =>
  styleAll(`${prelude} ${selector} { color: red }`, source)
    .filter(({ style }) => style.css.includes("red"))
    .map(({ name }) => name)
    .join(" ");

describe("selectors", () => {
  const xml = `<r xml:lang="en-GB"><a id="a1" class="x y" k="one-two"><b id="b1"/></a><!--c--><b id="b2">t</b><a id="a2" k="Two"><c xml:lang="fr"><b id="b3"><!--c--></b></c></a><b id="b4"/></r>`;

  test.each([
    ["*", "r a1 b1 b2 a2 c b3 b4"],
    ["a b", "b1 b3"],
    ["a > b", "b1"],
    ["a + b", "b2 b4"],
    ["b ~ *", "a2 b4"],
    ["r > b + a c > b", "b3"],
    ["a ~ a + b", "b4"],
    [".y, #b2", "a1 b2"],
    ["[k]", "a1 a2"],
    ["[k=two]", ""],
    ["[k=two i]", "a2"],
    ["[k|=one]", "a1"],
    ["[k^=T], [k^='']", "a2"],
    ["[k$=wo]", "a1 a2"],
    ["[k*='e-t']", "a1"],
    ["[class~='x y'], [k~=one]", ""],
    [":root", "r"],
    [":empty", "b1 b3 b4"],
    ["r > :first-child", "a1"],
    ["r > :last-child", "b4"],
    ["b:only-child", "b1 b3"],
    ["r > :first-of-type", "a1 b2"],
    ["r > :last-of-type", "a2 b4"],
    ["a > :only-of-type", "b1 c"],
    ["r > :nth-child(even)", "b2 b4"],
    ["r > :nth-child(-n + 3)", "a1 b2 a2"],
    ["r > :nth-last-child(2)", "a2"],
    ["r > :nth-of-type(2)", "a2 b4"],
    ["r > :nth-last-of-type(2n)", "a1 b2"],
    [":nth-child(2 of [k])", "a2"],
    ["b:lang(en)", "b1 b2 b4"],
    [":is(a, c) > b", "b1 b3"],
    ["b:not(a b, :last-child)", "b2"],
    ["a:not([k=Two], [none])", "a1"],
    [":has(> c)", "a2"],
    ["a:has(c b)", "a2"],
    ["b:has(+ a)", "b2"],
    [":has(~ a > c)", "a1 b2"],
    ["c, a:hover, a:my-state, a::first-line, a:before(2)", "c"],
  ])("%s", (selector, expected) => expect(selected(selector, xml)).toBe(expected));

  test.each([
    ["e", "", "e p:e"],
    ["p\\:e", "", "p:e"],
    ["p|e", "", "p:e"],
    ["n|e", "@namespace n url(urn:p);", "p:e"],
    ["|e", "", "e"],
    ["e", "@namespace 'urn:p';", "p:e"],
    ["*|e", "@namespace 'urn:p';", "e p:e"],
    ["[k]", "", "e"],
    ["[n|k]", "@namespace n 'urn:p';", "p:e"],
    ["[p\\:k]", "", "p:e"],
    ["[*|k]", "", "e p:e"],
  ])("namespaces: %s %s", (selector, prelude, expected) => {
    expect(selected(selector, `<r xmlns:p="urn:p"><e k=""/><p:e p:k=""/></r>`, prelude)).toBe(expected);
  });

  test.each([
    ["oxy|document", "document"],
    ["oxy|document > *", "r"],
    ["r > oxy|comment", "comment"],
    ["oxy|cdata", "cdata"],
    ["oxy|processing-instruction", "one two"],
    ["oxy|processing-instruction[two]", "two"],
    ["one", ""],
  ])("other nodes: %s", (selector, expected) => {
    const prelude = `@namespace oxy "http://www.oxygenxml.com/extensions/author";`;
    expect(selected(selector, "<r><!--c--><?one?><?two x?><![CDATA[x]]></r>", prelude)).toBe(expected);
  });

  test("look through entity references", async () => {
    const url = "file:///project/doc.xml";
    const text = `<!DOCTYPE r [<!ENTITY e "<b/><c/>">]><r><a/>&e;<d/></r>`;
    const load = () => Promise.reject(new Error("Nothing is external."));
    const nodes = parseNodes(text, { url, dtd: await loadDtd(text, { url, load }) });
    expect(selected("r > *", nodes)).toBe("a b c d");
    expect(selected("a + b, c + d, :nth-child(3)", nodes)).toBe("b c d");
    expect(selected("oxy|entity", nodes)).toBe("e");
  });
});
