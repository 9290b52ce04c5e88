import { describe, expect, test } from "vitest";
import {
  attributeValue,
  EMPTY_DTD,
  IGNORING_SINK,
  loadDtd,
  loadExternalDtd,
  readDocument,
} from "../../src/xml/index.ts";
import { DOCUMENT_URL, errorOf, faultIn, memoryFiles, read } from "./helpers.ts";

const external = (body) => `<!DOCTYPE a SYSTEM "a.dtd">${body}`;
const severities = ({ problems }) => problems.map(({ severity }) => severity);

describe("declarations", () => {
  test("come with their models, defaults and places", async () => {
    const load = memoryFiles({
      "a.dtd": `<!ENTITY % on "INCLUDE"><!ENTITY % m SYSTEM "sub/m.mod"><![%on;[%m;]]><![IGNORE[<![x[]]> junk]]>`,
      "sub/m.mod": `<!ENTITY % rest SYSTEM "rest.ent">\n <!ELEMENT a (b?, %rest;)+><!ATTLIST a k (x|y) " x ">`,
      "sub/rest.ent": "(c|d)*",
    });
    const dtd = await loadExternalDtd({ href: "a.dtd", base: DOCUMENT_URL }, load);
    const items = [
      { name: "b", occurrence: "?" },
      { kind: "choice", occurrence: "*" },
    ];
    expect(dtd.elements.get("a")).toMatchObject({
      url: "file:///project/sub/m.mod",
      line: 2,
      column: 2,
      content: { particle: { kind: "sequence", occurrence: "+", items } },
    });
    expect(dtd.attributes.get("a").get("k")).toMatchObject({ enumeration: ["x", "y"], defaultValue: "x" });
  });

  test("no DOCTYPE gives the empty DTD", async () => {
    expect((await read("<a/>")).dtd).toBe(EMPTY_DTD);
  });

  test("default namespace declarations and attribute types apply", async () => {
    const { tags } = await read(external(`<a n:k=" x  y "/>`), {
      "a.dtd": `<!ATTLIST a xmlns:n CDATA #FIXED "u" n:k NMTOKENS #IMPLIED>`,
    });
    expect(tags[0].attributes).toMatchObject([{ namespace: "u", value: "x y" }]);
  });

  test("a shared DTD is parsed once, until its file changes or an internal subset alters it", async () => {
    const files = { "a.dtd": `<!ENTITY % c "ANY"><!ELEMENT a %c;>` };
    const load = memoryFiles(files);
    const elementsOf = async (text) => (await loadDtd(text, { url: DOCUMENT_URL, load })).elements;
    const [first, second] = await Promise.all([
      elementsOf(external("<a/>")),
      elementsOf(external("<a>x</a>")),
    ]);
    expect(second).toBe(first);
    const altered = await elementsOf(`<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY % c "EMPTY">]><a/>`);
    expect(altered.get("a").content.kind).toBe("empty");
    files["a.dtd"] = "<!ELEMENT a (#PCDATA)>";
    expect((await elementsOf(external("<a/>"))).get("a").content.kind).toBe("mixed");
  });

  test("a broken DTD is reported in its own file", async () => {
    await expect(read(external("<a/>"), { "a.dtd": "\n<!ELEMENT a (b,|c)>" })).rejects.toMatchObject({
      url: "file:///project/a.dtd",
      problem: { line: 2, column: 16 },
    });
  });

  test.each([
    ["<!ELEMENT a ANY><!ELEMENT a ANY>", "declared twice"],
    [`<!ENTITY % open "(b"><!ELEMENT a %open;)>`, "same parameter entity"],
    ["<!ELEMENT a (#PCDATA|b|b)*>", "lists `b` twice"],
    ["<!ATTLIST a i ID #IMPLIED j ID #IMPLIED>", "second of type ID"],
    [`<!ATTLIST a k (x|y) "z">`, "does not allow"],
    [`<!ENTITY p SYSTEM "p.png" NDATA png>`, "`png` is not declared"],
    [`<!ATTLIST a k CDATA "v">`, "standalone"],
    ["<!ELEMENT a (b*)>", "standalone"],
  ])("%s is invalid, not ill-formed", async (declarations, message) => {
    const standalone = message === "standalone" ? "yes" : "no";
    const text = `<?xml version="1.0" standalone="${standalone}"?>${external("<a> </a>")}`;
    const { dtd, problems } = await read(text, { "a.dtd": declarations });
    expect(problems).toEqual([]);
    expect(dtd.validityProblems).toMatchObject([{ message: expect.stringContaining(message) }]);
  });
});

describe("entities", () => {
  test("only the outermost reference has events, and only files in use are read", async () => {
    const load = memoryFiles({ "one.xml": `<?xml encoding="UTF-8"?><b>1&i;</b>`, "two.xml": "2" });
    const text = `<!DOCTYPE a [<!ENTITY one SYSTEM "one.xml"><!ENTITY two SYSTEM "two.xml"><!ENTITY i "&two;">
      <!ENTITY unused SYSTEM "unused.xml">]><a>&one;<!--&unused;--></a>`;
    expect(await read(text, {}, { load })).toMatchObject({ shown: "[12]", source: text });
    expect(load.requests).toEqual(["one.xml", "two.xml"]);
  });

  test("a missing DTD or entity is one warning", async () => {
    const noDtd = await read(external("<a/>"));
    expect([noDtd.dtd.externalSubset, severities(noDtd)]).toEqual(["missing", ["warning"]]);
    const noEntity = await read(`<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]>\n<a>&e;</a>`);
    expect(noEntity).toMatchObject({
      shown: "\n[?]",
      problems: [{ severity: "warning", line: 2, column: 4 }],
    });
  });

  test("a missing module is one warning, whatever depended on it", async () => {
    const result = await read(external("<a>&e;</a>"), {
      "a.dtd": `<!ENTITY % m SYSTEM "m.ent">%m;<!ELEMENT a (%b;|c)*><![%on;[<!ELEMENT b ANY>]]>
        <!ATTLIST a k %type; "x>y"><!ENTITY e "E">`,
    });
    expect([result.shown, severities(result), result.dtd.validityProblems]).toEqual(["[E]", ["warning"], []]);
  });

  test("an undeclared entity is an error only if no part of the DTD is missing", async () => {
    const text = external(`<a k="&e;">&e;</a>`);
    const whole = await read(text, { "a.dtd": "" });
    expect([severities(whole), whole.shown, attributeValue(whole.tags[0], "k")]).toEqual([
      ["error", "error"],
      "[?]",
      "&e;",
    ]);
    expect(severities(await read(text, {}, { skipExternalSubset: true }))).toEqual(["error", "error"]);
    expect(severities(await read(text))).toEqual(["warning", "warning", "warning"]);
  });

  test("fallbacks are literal text, and yield to declarations", async () => {
    const text = `<!DOCTYPE a [<!ENTITY own "mine">]><a k="&LT;">&LT;&own;</a>`;
    const { shown, tags, problems } = await read(text, {}, { fallbackEntities: () => "<" });
    expect([shown, attributeValue(tags[0], "k"), problems]).toEqual(["[<][mine]", "<", []]);
  });
});

describe("limits", () => {
  const chain = (levels, copies, mark = "") =>
    Array.from({ length: levels }, (_, level) => {
      const value = level === 0 ? "lol" : `${mark ? "%" : "&"}e${level - 1};`.repeat(copies);
      return `<!ENTITY ${mark} e${level} "${value}">`;
    }).join("");

  test.each([
    ["in content", `<!DOCTYPE a [${chain(10, 10)}]><a>&e9;</a>`],
    ["in an attribute", `<!DOCTYPE a [${chain(10, 10)}]><a k="&e9;"/>`],
    ["in a default", `<!DOCTYPE a [${chain(10, 10)}<!ATTLIST a k CDATA "&e9;">]><a/>`],
    ["by repetition", `<!DOCTYPE a [<!ENTITY e "${"x".repeat(100_000)}">]><a>${"&e;".repeat(1000)}</a>`],
  ])("an entity bomb %s is refused before it is expanded", (_where, text) => {
    const sink = { ...IGNORING_SINK, startElement: () => expect.unreachable() };
    expect(errorOf(() => readDocument(text, sink)).message).toContain("entity expansion limit of 50 MB");
  });

  test("so is a bomb of parameter entities", async () => {
    await expect(read(external("<a/>"), { "a.dtd": chain(12, 10, "%") })).rejects.toThrow("expansion limit");
  });

  test("entities nest 40 deep and no further", async () => {
    expect((await read(`<!DOCTYPE a [${chain(40, 1)}]><a>&e39;</a>`)).shown).toBe("[lol]");
    expect(faultIn(`<!DOCTYPE a [${chain(41, 1)}]><a>&e20;&e40;</a>`).message).toContain("depth limit of 40");
  });

  test("a cycle is named", async () => {
    expect(faultIn(`<!DOCTYPE a [<!ENTITY x "&y;"><!ENTITY y "&x;">]><a>&x;</a>`).message).toContain(
      "`&x;` refers to itself",
    );
    await expect(read(external("<a/>"), { "a.dtd": `<!ENTITY % m SYSTEM "a.dtd">%m;` })).rejects.toThrow(
      "`%m;` refers to itself",
    );
  });
});
