import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { GrammarError, loadXsdGrammar, schemaLocations } from "../../src/grammar/index.ts";
import { parseTree } from "../../src/xml/index.ts";
import { BASE, grammarOf, loadFrom, validate } from "./support.ts";
import {
  CASES,
  constraint,
  derived,
  element,
  IN_O,
  IN_T,
  root,
  schema,
  sequence,
  withPrefixes,
} from "./xsd-cases.ts";

const compile = (main, files = {}) => grammarOf({ "main.xsd": main, ...files });

const problems = (grammar, xml) => validate(grammar, withPrefixes(xml));
const messages = (grammar, xml) => problems(grammar, xml).map(({ message }) => message);
const named = (localName) => ({ name: localName, prefix: "", localName, namespace: "" });
const compileCase = (title) => compile(CASES.find(({ name }) => name === title).schema);

describe("XML Schema", () => {
  it.each(CASES)("$name", async ({ schema, files, valid, invalid }) => {
    const grammar = await compile(schema, files);
    for (const xml of valid) expect(messages(grammar, xml), xml).toEqual([]);
    for (const xml of invalid) expect(messages(grammar, xml), xml).not.toEqual([]);
  });

  it("counts nested occurrences as a regular expression does", async () => {
    const range = fc.tuple(fc.nat(2), fc.integer({ min: 1, max: 3 })).map(([min, more]) => [min, min + more]);
    const occurs = ([min, max]) => `minOccurs="${min}" maxOccurs="${max}"`;
    const words = fc.array(
      fc.string({ unit: fc.constantFrom("a", "a", "a", "b"), maxLength: 14, size: "max" }),
      { minLength: 30 },
    );
    await fc.assert(
      fc.asyncProperty(range, range, range, words, async (outer, a, b, words) => {
        const grammar = await compile(
          schema(
            root(
              `<xs:sequence ${occurs(outer)}>${element("a", occurs(a))}${element("b", occurs(b))}</xs:sequence>`,
            ),
          ),
        );
        const expression = new RegExp(`^(a{${a}}b{${b}}){${outer}}$`);
        for (const word of words) {
          const found = problems(grammar, `<r>${word.replace(/./g, "<$&/>")}</r>`);
          expect(found.length === 0, word).toBe(expression.test(word));
        }
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it("knows the xml: attributes without their schema", async () => {
    const grammar = await compile(
      schema(`<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
        ${root(`<xs:attributeGroup ref="xml:specialAttrs"/>`)}`),
    );
    expect(messages(grammar, "<r xml:lang='' xml:space='preserve' xml:id='a' xml:base='b/'/>")).toEqual([]);
    expect(messages(grammar, "<r xml:lang='en_GB' xml:space='keep'/>")).toHaveLength(2);
  });

  it("checks ids in attributes and in text", async () => {
    const grammar = await compile(
      schema(root(sequence(element("id", `type="xs:ID"`)) + `<xs:attribute name="to" type="xs:IDREFS"/>`)),
    );
    expect(problems(grammar, "<r to='a'><id> a </id></r>")).toEqual([]);
    expect(problems(grammar, "<r to='a b'><id>a</id></r>")).toMatchObject([{ source: "id" }]);
  });

  it("says which key is wrong, and where", async () => {
    const xml = "<t:r><t:i n='1'/><t:i n='1.0'/><t:to>3</t:to></t:r>";
    const at = (text) => withPrefixes(xml).indexOf(text);
    expect(problems(await compileCase("key and keyref"), xml)).toMatchObject([
      { at: at("<t:i n='1.0'"), message: '"1.0" is already used. `k` requires it to be unique in `t:r`.' },
      { at: at("<t:to"), message: '`t:to` refers to "3", which matches no `k` in `t:r`.' },
    ]);
  });

  it("gives the editor descriptions, values and defaults", async () => {
    const note = (text) => `<xs:annotation><xs:documentation>${text}</xs:documentation></xs:annotation>`;
    const grammar = await compile(
      schema(`<xs:element name="r" type="T">${note("The\n  <b>whole</b> thing.")}</xs:element>${element("s", `type="T"`)}
        <xs:complexType name="T">${note("A thing.")}<xs:attribute name="on" type="xs:boolean" default="true">${note("A switch.")}</xs:attribute></xs:complexType>`),
    );
    expect([grammar.describe(named("r")), grammar.describe(named("s"))]).toEqual([
      "The whole thing.",
      "A thing.",
    ]);
    expect(grammar.start.attributesOf(named("r"))).toMatchObject([
      { required: false, defaultValue: "true", values: ["true", "false"], documentation: "A switch." },
    ]);
  });
});

describe("xsi:schemaLocation", () => {
  const load = loadFrom({
    "t.xsd": schema(root(sequence("<xs:any/>")), IN_T),
    "o.xsd": schema(element("n", `type="xs:int"`), IN_O),
  });

  it("joins the schemas that a root lists", async () => {
    const xml = `<t:r xsi:schemaLocation="urn:o o.xsd\n urn:web https://example.com/web.xsd urn:t t.xsd"><o:n>1</o:n></t:r>`;
    const locations = schemaLocations((await parseTree(withPrefixes(xml), { url: BASE, load })).tag);
    expect(locations).toEqual(["t.xsd", "o.xsd", "https://example.com/web.xsd"]);
    const grammar = await loadXsdGrammar(locations, BASE, load);
    expect(messages(grammar, xml)).toEqual([]);
    expect(messages(grammar, "<t:r><o:n>x</o:n></t:r>")).toEqual([expect.stringContaining("a whole number")]);
  });

  it("names a file that is missing", async () => {
    await expect(loadXsdGrammar(["t.xsd", "gone.xsd"], BASE, load)).rejects.toThrow(
      '"gone.xsd" could not be read',
    );
  });
});

describe("a broken schema", () => {
  const chain = Array.from({ length: 600 }, (_, n) => derived(`T${n}`, "extension", `T${n + 1}`));
  const doubling = Array.from(
    { length: 60 },
    (_, n) =>
      `<xs:simpleType name="U${n + 1}"><xs:union memberTypes="U${n}"><xs:simpleType><xs:list itemType="U${n}"/></xs:simpleType></xs:union></xs:simpleType>`,
  );

  it.each([
    [element("r", `type="Gone"`), 'No type "Gone" is defined'],
    [element("r", `type="p:T"`), "not a name with a declared prefix"],
    [element("r", `typo="xs:int"`), 'attribute "typo" is not allowed'],
    [element("r") + element("r"), 'element "r" is already defined'],
    [element("r", `type="xs:int" default="x"`), 'default value "x" must be a whole number'],
    [element("r", `substitutionGroup="r"`), 'element "r" is defined in terms of itself'],
    [element("h", `type="xs:int"`) + element("r", `type="xs:date" substitutionGroup="h"`), "cannot join"],
    [derived("A", "extension", "B") + derived("B", "restriction", "A"), "in terms of itself"],
    [`<xs:simpleType name="S"><xs:union memberTypes="S"/></xs:simpleType>`, "in terms of itself"],
    [
      `<xs:group name="g">${sequence(`<xs:group ref="g" minOccurs="0"/>`)}</xs:group>`,
      'group "g" is defined in terms',
    ],
    [`<xs:attributeGroup name="g"><xs:attributeGroup ref="g"/></xs:attributeGroup>`, "in terms of itself"],
    [chain.join(""), "past the limit of 500 levels"],
    [`<xs:complexType name="T600"/>${chain.toReversed().join("")}`, "past the limit of 500 levels"],
    [
      `<xs:simpleType name="U0"><xs:restriction base="xs:int"/></xs:simpleType>${doubling.join("")}`,
      "limit of 1000",
    ],
    [`<xs:complexType name="A" final="#all"/>${derived("B", "extension", "A")}`, '"A" is final'],
    [
      `<xs:complexType name="A"/>${derived("B", "restriction", "A", `<xs:attribute name="x"/>`)}`,
      "cannot add",
    ],
    [root(`<xs:attribute name="x"/><xs:attribute name="x"/>`), "declared twice"],
    [root(element("a")), '"element" is not allowed in "complexType"'],
    [root(`<xs:openContent/>`), "XML Schema 1.1"],
    [root(sequence(element("a", `minOccurs="2"`))), "cannot be greater than maxOccurs"],
    [root("", constraint("key", "k", "a[1]", ["."])), "not a path that a selector may use"],
    [root("", constraint("keyref", "k", "a", ["."], `refer="gone"`)), 'No key or unique constraint "gone"'],
    [
      `<xs:simpleType name="S"><xs:restriction base="xs:int"><xs:length value="1"/></xs:restriction></xs:simpleType>`,
      "does not apply",
    ],
    [`<xs:include schemaLocation="gone.xsd"/>`, '"gone.xsd" could not be read'],
    [
      `<xs:import namespace="urn:o" schemaLocation="gone.xsd"/>${element("r", `xmlns:o="urn:o" type="o:T"`)}`,
      '"gone.xsd" could not be read',
    ],
    [`<xs:include schemaLocation="o.xsd"/>`, "expects no namespace"],
    [`<xs:redefine schemaLocation="main.xsd"><xs:attributeGroup name="g"/></xs:redefine>`, "to redefine"],
  ])("is one error with its place: %#", async (body, message) => {
    const error = await compile(schema(body), { "o.xsd": schema("", IN_O) }).catch((error) => error);
    expect(error).toBeInstanceOf(GrammarError);
    expect(error).toMatchObject({
      url: `${BASE}main.xsd`,
      line: 2,
      message: expect.stringContaining(message),
    });
  });

  it("is not one that overrides a definition of another", async () => {
    const type = (base) => `<xs:simpleType name="N"><xs:restriction base="xs:${base}"/></xs:simpleType>`;
    const grammar = await compile(
      schema(`<xs:override schemaLocation="base.xsd">${type("int")}</xs:override>`),
      {
        "base.xsd": schema(element("r", 'type="N"') + type("string")),
      },
    );
    expect(["<r>1</r>", "<r>a</r>"].map((xml) => validate(grammar, xml).length)).toEqual([0, 1]);
  });

  it("is blamed on the included file that is ill-formed", async () => {
    const loading = compile(schema(`<xs:include schemaLocation="part.xsd"/>`), {
      "part.xsd": schema("\n<a>"),
    });
    await expect(loading).rejects.toMatchObject({ name: "GrammarError", url: `${BASE}part.xsd`, line: 3 });
  });
});
