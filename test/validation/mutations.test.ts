import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { FileValidator } from "../../src/cli/validation/file-validator.ts";
import { folderWith } from "../node/support.ts";
import { corpusDocuments, corpusMissing, corpusPath } from "../support/corpus.ts";
import fc from "fast-check";

vi.stubEnv("XML_CATALOG_FILES", "");

const SEED = Number(process.env.SEED ?? 1);
const COUNT = Number(process.env.MUTATIONS ?? 120);
const MARKUP =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(\/?)([^\s/>]+)(?:[^>"']|"[^"]*"|'[^']*')*?(\/?)>/g;

/** Every element but the root, with the offsets of its start, its content and its end. */
function elementsOf(xml) {
  const [open, closed] = [[], []];
  for (const { 0: tag, 1: closes, 2: name, 3: isEmpty, index } of xml.matchAll(MARKUP)) {
    if (name && !closes) open.push({ name, start: index, content: index + tag.length });
    if (closes || isEmpty) closed.push({ ...open.pop(), end: index + tag.length });
  }
  return closed.slice(0, -1);
}

/** Each gives what stands in an element's place. */
const MUTATIONS = [
  () => "",
  (element) => element + element,
  (element, name, other) => `<${other}${element.slice(name.length + 1)}`.replace(/<\/[^<]+$/, `</${other}>`),
  (element) => `${element}stray`,
];

function mutants(documents) {
  const picks = fc.sample(fc.noBias(fc.tuple(fc.nat(), fc.nat(), fc.nat())), { seed: SEED, numRuns: COUNT });
  return picks.map(([document, target, namesake], index) => {
    const xml = documents[document % documents.length];
    const elements = elementsOf(xml);
    const { name, start, end } = elements[target % elements.length];
    const mutate = MUTATIONS[index % MUTATIONS.length];
    return (
      xml.slice(0, start) +
      mutate(xml.slice(start, end), name, elements[namesake % elements.length].name) +
      xml.slice(end)
    );
  });
}

/** Small documents that stand alone once their DOCTYPE is gone. */
function documentsIn(folder, kind) {
  return corpusDocuments([folder])
    .filter((path) => statSync(path).size < 12_000)
    .map((path) => readFileSync(path, "utf8"))
    .filter(
      (xml) =>
        kind.test(xml) && !/<!DOCTYPE[^>]*\[|&(?!lt;|gt;|amp;|quot;|apos;|#)|<\w+:|<svg|<math/.test(xml),
    )
    .map((xml) => xml.replace(/<!DOCTYPE[^>]*>/, ""))
    .filter((xml) => elementsOf(xml).length > 0);
}

const complaints = (command, args) => {
  const { stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (error) throw error;
  return (stdout + stderr).split("\n");
};

/** Ids are left out on both sides: the tools differ in which of their faults they look for. */
const JUDGES = {
  jing: (schema, files) => complaints("jing", [schema.endsWith(".rnc") ? "-ic" : "-i", schema, ...files]),
  xmllint: (schema, files) =>
    complaints("xmllint", [
      "--huge",
      "--nonet",
      "--noout",
      schema.endsWith(".dtd") ? "--dtdvalid" : "--schema",
      schema,
      ...files,
    ]).filter((line) => !/ID \S+ already defined|unknown ID|atomic type 'xs:ID'/.test(line)),
};

const isMissing = (tool) => !process.env.CI && spawnSync(tool, ["--version"]).error !== undefined;

describe.skipIf(corpusMissing)(`seeded mutations (SEED=${SEED})`, () => {
  it.for([
    ["xmllint", "docbook-4.5/docbookx.dtd", "docbook4", /<refentry/],
    ["jing", "docbook-5.2/docbookxi.rnc", "docbook5", /docbook\.org\/ns/],
    ["jing", "dita-1.3/rng/technicalContent/rng/task.rng", "dita", /<!DOCTYPE task /],
    ["xmllint", "dita-1.3/schema-url/technicalContent/xsd/concept.xsd", "dita", /<!DOCTYPE concept /],
  ])("get the verdict of %s under %s", async ([judge, grammar, folder, kind], { skip }) => {
    skip(isMissing(judge), `${judge} is not installed`);
    const schema = corpusPath("grammars", grammar);
    const texts = mutants(documentsIn(folder, kind));
    const at = folderWith(Object.fromEntries(texts.map((xml, index) => [`${index}.xml`, xml])));
    const files = texts.map((_, index) => at(`${index}.xml`));
    const said = JUDGES[judge](schema, files).filter((line) => /^\S+:\d+:.*error/.test(line));
    const theirs = files.filter((file) => said.some((line) => line.startsWith(`${file}:`)));

    const validator = await FileValidator.open(at(), {}, schema);
    const disagreements = [];
    for (const file of files) {
      const problems = await validator.validate({ file, named: at() });
      const error = problems.find(
        ({ severity, source }) => severity === "error" && /xml|grammar/.test(source),
      );
      if (theirs.includes(file) !== (error !== undefined))
        disagreements.push(error?.message ?? said.find((line) => line.startsWith(`${file}:`)));
    }
    expect(disagreements).toEqual([]);
    expect(Math.min(theirs.length, COUNT - theirs.length)).toBeGreaterThan(COUNT / 10);
  });
});
