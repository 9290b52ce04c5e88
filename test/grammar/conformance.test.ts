import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { GrammarError } from "../../src/grammar/index.ts";
import { readCompactSyntax } from "../../src/grammar/relax-ng/compact-syntax.ts";
import { readXmlSyntax } from "../../src/grammar/relax-ng/xml-syntax.ts";
import { attributeValue, decodeXml, escapeAttribute, escapeText, parseTree } from "../../src/xml/index.ts";
import { corpusMissing } from "../support/corpus.ts";
import { loadFile, xmlconfCases } from "../support/xmlconf.ts";
import { COMPACT_FAILURES, DTD_FAILURES, RELAX_NG_FAILURES } from "./known-failures.ts";
import { BASE, corpusUrl, dtdErrors, grammarOf, validate } from "./support.ts";

const read = (url) => decodeXml(readFileSync(new URL(url))).text;
const elementsOf = (parent) => parent.children.filter((child) => typeof child !== "string");
const named = (parent, name) => elementsOf(parent).filter(({ tag }) => tag.name === name);

function serialize(node) {
  if (typeof node === "string") return escapeText(node);
  const attributes = node.tag.attributes.map(({ name, value }) => ` ${name}="${escapeAttribute(value)}"`);
  return `<${node.tag.name}${attributes.join("")}>${node.children.map(serialize).join("")}</${node.tag.name}>`;
}

/** The element that a holder wraps, or else its text. */
const contentOf = (holder) => elementsOf(holder).map(serialize)[0] ?? holder.children.join("");

async function testCases(file) {
  const url = corpusUrl(`conformance/relaxng/${file}`);
  const casesIn = (node) => (node.tag.name === "testCase" ? [node] : elementsOf(node).flatMap(casesIn));
  return casesIn(await parseTree(read(url), { url, load: loadFile }));
}

function resourcesOf(parent, folder = "") {
  const pathOf = ({ tag }) => folder + attributeValue(tag, "name");
  return [
    ...named(parent, "resource").map((resource) => [pathOf(resource), contentOf(resource)]),
    ...named(parent, "dir").flatMap((dir) => resourcesOf(dir, `${pathOf(dir)}/`)),
  ];
}

const schemaOf = (holder) => named(holder, "correct")[0] ?? named(holder, "incorrect")[0];

async function orRefusal(attempt) {
  try {
    return await attempt();
  } catch (error) {
    if (error instanceof GrammarError) return error;
    throw error;
  }
}

/** A syntax tree as text, without what the two syntaxes need not share. */
function meaningOf({ root }) {
  return JSON.stringify(root, (key, value) => {
    if (["place", "base", "prefix", "scope"].includes(key)) return undefined;
    if (key === "href") return value.replace(/\.rn[cg]$/, "");
    return value?.kind
      ? Object.fromEntries(
          Object.keys(value)
            .sort()
            .map((name) => [name, value[name]]),
        )
      : value;
  });
}

/** `faultOf` says what went wrong in a case, if anything did. */
async function expectOnlyKnownFailures(cases, known, least, faultOf) {
  const faults = {};
  for (const [index, each] of cases.entries()) {
    const fault = await faultOf(each);
    if (fault) faults[each.id ?? index + 1] = fault;
  }
  expect(Object.entries(faults).filter(([id]) => !(id in known))).toEqual([]);
  expect(Object.keys(known).filter((id) => !(id in faults))).toEqual([]);
  expect(1 - Object.keys(faults).length / cases.length).toBeGreaterThanOrEqual(least);
}

describe.skipIf(corpusMissing)("conformance", { timeout: 60_000 }, () => {
  it("passes the RELAX NG suite", async () => {
    const cases = await testCases("spectest.xml");
    expect(cases).toHaveLength(385);
    await expectOnlyKnownFailures(cases, RELAX_NG_FAILURES, 0.99, async (testCase) => {
      const files = [["main.rng", contentOf(schemaOf(testCase))], ...resourcesOf(testCase)];
      const grammar = await orRefusal(() => grammarOf(Object.fromEntries(files)));
      const [incorrect] = named(testCase, "incorrect");
      if (grammar instanceof GrammarError) return incorrect ? undefined : grammar.message;
      if (incorrect) return `accepted ${contentOf(incorrect)}`;
      const isValid = (holder) =>
        validate(grammar, contentOf(holder)).every(({ source }) => source !== "grammar");
      const wrong =
        named(testCase, "valid").find((each) => !isValid(each)) ?? named(testCase, "invalid").find(isValid);
      return wrong && `wrong verdict on ${serialize(wrong)}`;
    });
  });

  /** Many schemas of this suite are no more than syntax, so it is the syntax trees that are compared. */
  it("reads the compact syntax as the XML syntax that it stands for", async () => {
    const cases = await testCases("compacttest.xml");
    expect(cases).toHaveLength(87);
    await expectOnlyKnownFailures(cases, COMPACT_FAILURES, 0.99, async (testCase) => {
      const [[compact], [xml]] = [named(testCase, "compact"), named(testCase, "xml")];
      const text = contentOf(schemaOf(compact));
      const file = await orRefusal(() => readCompactSyntax(text, BASE, "inherited"));
      if (file instanceof GrammarError) return xml && `${file.message} in ${text}`;
      if (!xml) {
        const grammar = await orRefusal(() => grammarOf({ "main.rnc": text }));
        return grammar instanceof GrammarError ? undefined : `accepted ${text}`;
      }
      const twin = readXmlSyntax(elementsOf(schemaOf(xml))[0], "inherited");
      return meaningOf(file) === meaningOf(twin) ? undefined : `${meaningOf(file)} is not ${meaningOf(twin)}`;
    });
  });

  it("gives the verdicts of the W3C XML suite", async () => {
    const cases = (await xmlconfCases()).filter(({ type }) => type !== "not-wf");
    expect(cases.length).toBeGreaterThan(900);
    await expectOnlyKnownFailures(cases, DTD_FAILURES, 0.98, async ({ type, url }) => {
      const [error] = await dtdErrors(read(url), url, loadFile).catch((thrown) => [thrown]);
      if (error instanceof Error || type === "valid") return error?.message;
      return error ? undefined : `accepted ${url}`;
    });
  });
});
