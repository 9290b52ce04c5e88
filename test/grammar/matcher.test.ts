import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BASE_SCOPE, IGNORING_SINK, readDocument } from "../../src/xml/index.ts";
import { compact, grammarOf, validate } from "./support.ts";

function tagOf(xml) {
  let found;
  readDocument(xml, { ...IGNORING_SINK, startElement: (tag) => (found ??= tag) });
  return found;
}

const name = (text) => tagOf(`<${text}/>`);
const inside = (state, text) => state.enter(name(text), BASE_SCOPE).content;
const allowed = (state) => state.allowedElements().map((each) => each.name);
const write = (fillers) =>
  fillers?.map(({ name, attributes, children }) => {
    const tag = name.name + attributes.map((attribute) => `@${attribute.name.name}`).join("");
    return children.length > 0 ? `${tag}(${write(children).join(" ")})` : tag;
  });

const book = await compact(`
  namespace a = "http://relaxng.org/ns/compatibility/annotations/1.0"
  start = element book { title, block*, section+ }
  section = element section { attribute id { xsd:ID }, title, block+, section* }
  title = element title { text }
  block = items | p | element hr { empty } | note | element size { "S" | "L" | xsd:int }
  items = element list { element item { block+ }+ }
  ## A paragraph
  ## of text.
  p = element p { (text | element b { text })* }
  note = element note {
    [ a:defaultValue = "tip" ]
    attribute type { "tip" | "warning" }?,
    ## What it is about.
    attribute about { xsd:IDREFS },
    p
  }`);
const inBook = inside(book.start, "book");
const afterTitle = inBook.afterChild(name("title"));

describe("a content state", () => {
  it("lists what may come next in the grammar's order", () => {
    expect(allowed(book.start)).toEqual(["book"]);
    expect(allowed(inBook)).toEqual(["title"]);
    expect(allowed(afterTitle)).toEqual(["list", "p", "hr", "note", "size", "section"]);
    expect([afterTitle.canEnd, afterTitle.afterChild(name("section")).canEnd]).toEqual([false, true]);
    expect([afterTitle.allowsText, inside(afterTitle, "p").allowsText]).toEqual([false, true]);
  });

  it("is the same object whatever the ancestors, attributes and earlier repeats", () => {
    const inItem = inside(inside(afterTitle, "list"), "item");
    const inParagraph = inside(afterTitle, "p");
    expect(inside(inItem, "p")).toBe(inParagraph);
    expect(inParagraph.afterText("a", BASE_SCOPE).afterChild(name("b"))).toBe(inParagraph);
    expect(inside(afterTitle, "note about='a' type='warning'")).toBe(inside(afterTitle, "note about='b'"));
    expect(afterTitle.afterChild(name("p"))).toBe(afterTitle);
  });

  it("refuses what does not fit, and takes whitespace for layout", () => {
    expect(inBook.afterChild(name("p"))).toBeUndefined();
    expect(inBook.afterText("a", BASE_SCOPE)).toBeUndefined();
    expect(inBook.afterText("\u00a0", BASE_SCOPE)).toBeUndefined();
    expect(inBook.afterText(" \n", BASE_SCOPE)).toBe(inBook);
  });

  it("recovers by assuming what is missing, or by passing over a child", () => {
    expect(inBook.recover(name("p"))).toBe(afterTitle);
    expect(inBook.recover(name("b"))).toBe(inBook);
    expect(inside(inBook, "p")).toBe(inside(afterTitle, "p"));
    const unknown = inside(inBook, "nonesuch");
    expect([unknown.isUnknown, unknown.canEnd, unknown.allowsText]).toEqual([true, true, true]);
    expect(unknown.afterChild(name("other"))).toBe(unknown);
  });

  it("describes attributes and typed text", () => {
    expect(afterTitle.attributesOf(name("note"))).toMatchObject([
      { name: { name: "type" }, required: false, values: ["tip", "warning"], types: [], defaultValue: "tip" },
      { name: { name: "about" }, required: true, idType: "IDREFS", documentation: "What it is about." },
    ]);
    const inSize = inside(afterTitle, "size");
    expect(inSize.textValues).toMatchObject({
      values: ["S", "L"],
      types: [expect.stringContaining("whole number")],
    });
    expect([inSize.canEnd, inSize.afterText(" 12 ", BASE_SCOPE).canEnd]).toEqual([false, true]);
    expect(inSize.afterText("M", BASE_SCOPE)).toBeUndefined();
  });

  it("fills in the least, and the first of equals", () => {
    expect(write(inBook.fillToEnd())).toEqual(["title", "section@id(title p)"]);
    expect(write([afterTitle.fill(name("list"))])).toEqual(["list(item(p))"]);
    expect(write(inBook.fillBefore(name("hr")))).toEqual(["title"]);
    expect(write(afterTitle.fillBefore(name("hr")))).toEqual([]);
    expect(afterTitle.fillBefore(name("title"))).toBeUndefined();
    expect(afterTitle.fill(name("size")).text.values).toEqual(["S"]);
  });

  it("has no filler for an element that must hold itself", async () => {
    const grammar = await compact("start = a  a = element a { a }");
    expect(grammar.start.fill(name("a"))).toBeUndefined();
  });

  it("tells same-named alternatives apart by the child's final state", async () => {
    const grammar = await compact(`element r {
      (element x { element a { empty } }, element afterA { empty })
      | (element x { element b { empty } }, element afterB { empty }) }`);
    const inRoot = inside(grammar.start, "r");
    expect(allowed(inRoot.afterChild(name("x")))).toEqual(["afterA", "afterB"]);
    expect(allowed(inRoot.afterChild(name("x"), inside(inRoot, "x").afterChild(name("b"))))).toEqual([
      "afterB",
    ]);
  });
});

describe("a grammar", () => {
  it("knows descriptions, defaults and ids by name alone", () => {
    expect(book.describe(name("p"))).toBe("A paragraph of text.");
    expect(book.attributeDefaults(name("note"))).toMatchObject([
      { name: "type", namespace: "", value: "tip" },
    ]);
    expect(book.attributeDefaults(name("nonesuch"))).toEqual([]);
    expect(book.idAttributes(name("section"))).toMatchObject([{ name: "id", idType: "ID" }]);
  });

  it("gives a DTD's names as written, with the namespaces that its defaults declare", async () => {
    const grammar = await grammarOf({
      "a.dtd": `<!ELEMENT m:a (m:a?)>
        <!ATTLIST m:a xmlns:m CDATA #FIXED "urn:m" m:level CDATA "1" xml:space (preserve) "preserve">`,
    });
    const element = tagOf(`<m:a xmlns:m="urn:m"/>`);
    expect(grammar.attributeDefaults(element).slice(1)).toMatchObject([
      { name: "m:level", localName: "level", namespace: "urn:m", value: "1" },
      { name: "xml:space", namespace: "http://www.w3.org/XML/1998/namespace" },
    ]);
    expect(grammar.start.afterChild(grammar.start.allowedElements()[0])).toBeDefined();
    expect(grammar.start.afterChild(tagOf(`<n:a xmlns:n="urn:m"/>`))).toBeUndefined();
  });
});

describe("random content models", () => {
  const { model } = fc.letrec((tie) => ({
    model: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("a", "b", "c", "text", "empty"),
      fc.tuple(fc.constantFrom(",", "|"), tie("model"), tie("model")),
      fc.tuple(fc.constantFrom("?", "*", "+"), tie("model")),
    ),
  }));
  const asCompact = (node) =>
    typeof node === "string"
      ? node
      : `(${asCompact(node[1])} ${node[0]} ${node[2] ? asCompact(node[2]) : ""})`;
  const asRegExp = (node) =>
    typeof node === "string"
      ? ({ text: "(?:t?)", empty: "(?:)" }[node] ?? node)
      : `(?:${asRegExp(node[1])}${node[0].replace(",", "")}${node[2] ? asRegExp(node[2]) : ""})`;
  // `text` may be met again only after an element, so one `t` stands for a whole run.
  const word = fc
    .array(fc.constantFrom(..."abct"), { maxLength: 5 })
    .map((items) => items.join("").replace(/t+/g, "t"));

  it("accept what the same regular expression accepts, and are completed by their fillers", async () => {
    const property = fc.asyncProperty(
      model,
      fc.array(word, { minLength: 20, maxLength: 20 }),
      async (node, words) => {
        const leaves = [..."abc"].map((letter) => `${letter} = element ${letter} { empty }`).join("\n");
        const grammar = await compact(`start = element r { ${asCompact(node)} }\n${leaves}`);
        const expression = new RegExp(`^${asRegExp(node)}$`);
        for (const letters of words) {
          const xml = `<r>${letters.replace(/[abc]/g, "<$&/>")}</r>`;
          expect(validate(grammar, xml).length === 0, xml).toBe(expression.test(letters));
          const state = [...letters].reduce(
            (at, letter) => (letter === "t" ? at?.afterText("t", BASE_SCOPE) : at?.afterChild(name(letter))),
            inside(grammar.start, "r"),
          );
          if (state) expect(letters + write(state.fillToEnd()).join("")).toMatch(expression);
        }
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
