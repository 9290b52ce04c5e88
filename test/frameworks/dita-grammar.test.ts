import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Grammar, grammarFromDtd, loadGrammar } from "../../src/grammar/index.ts";
import { loadExternalDtd } from "../../src/xml/index.ts";
import { corpusUrl, loadOfficial, messages } from "../grammar/support.ts";
import { corpusMissing } from "../support/corpus.ts";
import { differences } from "../support/grammar-equivalence.ts";
import { loadFile } from "../support/xmlconf.ts";

const FOLDER = new URL("../../frameworks/dita/grammar/", import.meta.url);
const MATHML = "http://www.w3.org/1998/Math/MathML";
const SVG = "http://www.w3.org/2000/svg";

/** Each shell, the name in the public id of its official DTD, and the roots that it takes. */
const SHELLS = [
  ["base-topic", "Base Topic", "topic"],
  ["topic", "Topic", "topic"],
  ["concept", "Concept", "concept topic"],
  ["task", "Task", "task topic"],
  ["general-task", "General Task", "task topic"],
  ["reference", "Reference", "reference topic"],
  ["troubleshooting", "Troubleshooting", "troubleshooting task topic"],
  ["glossentry", "Glossary Entry", "glossentry concept topic"],
  ["glossgroup", "Glossary Group", "glossgroup glossentry concept topic"],
  ["composite", "Composite", "dita topic concept task reference troubleshooting glossentry glossgroup"],
  ["base-map", "Base Map", "map"],
  ["map", "Map", "map"],
  ["classification-map", "Classification Map", "map"],
  ["bookmap", "BookMap", "bookmap map"],
  ["subject-scheme", "Subject Scheme Map", "subjectScheme map"],
  ["ditaval", "DITAVAL", "val"],
].map(([shell, title, roots]) => ({ shell, title, roots: roots.split(" ") }));

const builtIn = (shell, load = loadFile) => loadGrammar({ href: `${shell}.rnc`, base: FOLDER.href }, load);

/** A `LoadResource` that changes one piece of one module as it is read. */
const editing = (module, from, to) => async (request) => {
  const resource = await loadFile(request);
  if (!resource.url.endsWith(`/${module}.rnc`)) return resource;
  const text = new TextDecoder().decode(resource.bytes);
  expect(text).toContain(from);
  return { ...resource, bytes: new TextEncoder().encode(text.replace(from, to)) };
};

const mapValues = (map, change) => new Map([...map].map(([key, value]) => [key, change(value)]));

/** `class` and `domains` are lists of tokens, which the DTDs pad with spaces to line up their source. */
function withoutPadding(attribute) {
  const tidy = attribute.defaultValue?.replace(/ +/g, " ");
  if (attribute.name === "class") return { ...attribute, defaultValue: tidy };
  if (attribute.name === "domains") return { ...attribute, defaultValue: tidy.trim() };
  return attribute;
}

/** A DTD leaves the root to the document, so it is given the roots of the shell. */
async function official({ title, roots }) {
  const request = { publicId: `-//OASIS//DTD DITA 1.3 ${title}//EN`, href: "shell.dtd", base: corpusUrl("") };
  const dtd = await loadExternalDtd(request, loadOfficial);
  expect(dtd.problems).toEqual([]);
  const attributes = mapValues(dtd.attributes, (list) => mapValues(list, withoutPadding));
  const { schema } = grammarFromDtd({ ...dtd, attributes });
  const start = schema.builder.choice(
    schema.otherElements.filter(({ names }) => roots.includes(names.localName)),
  );
  return new Grammar({ ...schema, start });
}

const compare = (ours, theirs) => differences(ours, theirs, { openNamespaces: [MATHML, SVG] });

const ditaNames = (grammar) =>
  grammar
    .elementNames()
    .filter(({ prefix }) => prefix === "")
    .map(({ localName }) => localName)
    .sort();

describe("the built-in DITA grammars", () => {
  it("are all listed here", () => {
    const files = readdirSync(FOLDER).filter((name) => name.endsWith(".rnc"));
    expect(files.sort()).toEqual(SHELLS.map(({ shell }) => `${shell}.rnc`).sort());
  });

  it.each(SHELLS)("describe every element of $shell in one line", async ({ shell }) => {
    const grammar = await builtIn(shell);
    const names = grammar.elementNames();
    expect(names.length).toBeGreaterThan(0);
    expect(names.filter((name) => !/^[A-Z].+\.$/.test(grammar.describe(name) ?? ""))).toEqual([]);
  });

  it("leave MathML and SVG open, but only in their containers", async () => {
    const grammar = await builtIn("topic");
    const check = (body) => messages(grammar, `<topic id="t"><title/><body>${body}</body></topic>`);
    const formula = `<math xmlns="${MATHML}" display="block"><mi>x</mi></math>`;
    const drawing = `<svg xmlns="${SVG}"><g id="1"><foreignObject><b xmlns="urn:other">x</b></foreignObject></g></svg>`;
    expect(check(`<mathml>${formula}</mathml><svg-container>${drawing}</svg-container>`)).toEqual([]);
    expect(check(`<p>${formula}</p>`)).not.toEqual([]);
    expect(check(`<mathml>${drawing}</mathml>`)).not.toEqual([]);
    expect(check(`<mathml><mi xmlns="${MATHML}">x</mi></mathml>`)).not.toEqual([]);
  });
});

describe.skipIf(corpusMissing)("beside the official DITA 1.3 DTDs", { timeout: 60_000 }, () => {
  it.each(SHELLS)("$shell has the same elements, content, attributes and defaults", async (entry) => {
    const [ours, theirs] = [await builtIn(entry.shell), await official(entry)];
    expect(ditaNames(ours)).toEqual(ditaNames(theirs));
    expect(compare(ours, theirs)).toEqual([]);
  });

  it.each([
    ["an attribute taken out", "inlines", "attribute callout { text }?, ", "", /fn: .* allows @callout/],
    ["a value taken out", "attributes", '"tip" | ', "", /note: .* allows @type to be "tip"/],
    ["a changed default", "blocks", '"- topic/li "', '"- topic/item "', /li: the default of @class/],
    ["a child made optional", "blocks", "dt+, dd+", "dt+, dd*", /dlentry .*only ours allows the end/],
  ])("%s is noticed", async (_, module, from, to, difference) => {
    const [baseTopic] = SHELLS;
    const ours = await builtIn(baseTopic.shell, editing(module, from, to));
    expect(compare(ours, await official(baseTopic))).toContainEqual(expect.stringMatching(difference));
  });
});
