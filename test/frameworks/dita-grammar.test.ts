import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadGrammar } from "../../src/grammar/index.ts";
import { messages } from "../grammar/support.ts";
import { corpusMissing } from "../support/corpus.ts";
import { compare, MATHML, official, SHELLS, SVG } from "../support/dita-shells.ts";
import { loadFile } from "../support/xmlconf.ts";

const FOLDER = new URL("../../frameworks/dita/grammar/", import.meta.url);

const builtIn = (shell, load = loadFile) => loadGrammar({ href: `${shell}.rnc`, base: FOLDER.href }, load);

/** A `LoadResource` that changes one piece of one module as it is read. */
const editing = (module, from, to) => async (request) => {
  const resource = await loadFile(request);
  if (!resource.url.endsWith(`/${module}.rnc`)) return resource;
  const text = new TextDecoder().decode(resource.bytes);
  expect(text).toContain(from);
  return { ...resource, bytes: new TextEncoder().encode(text.replace(from, to)) };
};

const ditaNames = (grammar) =>
  grammar
    .elementNames()
    .filter(({ prefix }) => prefix === "")
    .map(({ localName }) => localName)
    .sort();

describe("the built-in DITA grammars", () => {
  it("are all listed here", () => {
    const files = readdirSync(FOLDER, { recursive: true }).filter((name) =>
      /^(2\.0\/|lightweight\/)?[^/]+\.rnc$/.test(name),
    );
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

describe.skipIf(corpusMissing)("beside the official DTDs", { timeout: 60_000 }, () => {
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
