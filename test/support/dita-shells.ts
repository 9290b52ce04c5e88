/** The built-in DITA shells, and the official DTD of each. */
import { readFile } from "node:fs/promises";
import { Grammar, grammarFromDtd } from "../../src/grammar/index.ts";
import { loadCatalogs, loadExternalDtd } from "../../src/xml/index.ts";
import { corpusUrl } from "../grammar/support.ts";
import { differences } from "./grammar-equivalence.ts";
import { loadFile } from "./xmlconf.ts";

export const MATHML = "http://www.w3.org/1998/Math/MathML";
export const SVG = "http://www.w3.org/2000/svg";

/** Each shell, the name in the public id of its official DTD, and the roots that it takes. */
const IN_BOTH = [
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
  ["bookmap", "BookMap", "bookmap map"],
  ["subject-scheme", "Subject Scheme Map", "subjectScheme map"],
  ["ditaval", "DITAVAL", "val"],
];
const ONLY_IN_1_3 = [
  ["classification-map", "Classification Map", "map"],
  ["machinery-task", "Machinery Task", "task topic"],
  ["learning-overview", "Learning Overview", "learningOverview learningBase topic"],
  ["learning-plan", "Learning Plan", "learningPlan learningBase topic"],
  ["learning-summary", "Learning Summary", "learningSummary learningBase topic"],
  ["learning-assessment", "Learning Assessment", "learningAssessment learningBase topic"],
  [
    "learning-content",
    "Learning Content",
    "learningContent learningSummary learningAssessment learningBase topic concept task reference",
  ],
  ["learning-map", "Learning Map", "map"],
  ["learning-bookmap", "Learning BookMap", "bookmap map"],
  ["learning-group-map", "Learning Group Map", "learningGroupMap map"],
  ["learning-object-map", "Learning Object Map", "learningObjectMap map"],
];

const ofVersion = (version, folder, shells) =>
  shells.map(([shell, title, roots]) => ({
    shell: folder + shell,
    publicId: `-//OASIS//DTD DITA ${version} ${title}//EN`,
    href: "shell.dtd",
    roots: roots.split(" "),
  }));

export const SHELLS = [
  ...ofVersion("1.3", "", [...IN_BOTH, ...ONLY_IN_1_3]),
  ...ofVersion("2.0", "2.0/", IN_BOTH),
  ...["topic", "map"].map((root) => ({
    shell: `lightweight/${root}`,
    href: `lwdita/dtd/lw-${root}.dtd`,
    roots: [root],
  })),
];

const CATALOGS = [
  "",
  "dita-2.0/base/dtd/",
  "dita-2.0/techcomm/dtd/",
  "dita-2.0/base/rng/",
  "dita-2.0/techcomm/rng/",
];
let catalog;

/** A `LoadResource` that goes through the catalogs of every version. */
export async function loadAnyVersion(request) {
  catalog ??= loadCatalogs(
    CATALOGS.map((folder) => corpusUrl(`grammars/${folder}catalog.xml`)),
    (url) => readFile(new URL(url)),
  );
  return loadFile({ ...request, href: (await catalog).resolve(request) ?? request.href });
}

const mapValues = (map, change) => new Map([...map].map(([key, value]) => [key, change(value)]));

/** These are lists of tokens, which the DTDs pad with spaces to line up their source. */
function withoutPadding(attribute) {
  const tidy = attribute.defaultValue?.replace(/ +/g, " ");
  if (attribute.name === "class") return { ...attribute, defaultValue: tidy };
  return /^(domains|specializations)$/.test(attribute.name)
    ? { ...attribute, defaultValue: tidy.trim() }
    : attribute;
}

/** A DTD leaves the root to the document, so it is given the roots of the shell. */
export async function official({ publicId, href, roots }, load = loadAnyVersion) {
  const dtd = await loadExternalDtd({ publicId, href, base: corpusUrl("grammars/") }, load);
  if (dtd.problems.length > 0) throw new Error(dtd.problems[0].message);
  const attributes = mapValues(dtd.attributes, (list) => mapValues(list, withoutPadding));
  const { schema } = grammarFromDtd({ ...dtd, attributes });
  const start = schema.builder.choice(
    schema.otherElements.filter(({ names }) => roots.includes(names.localName)),
  );
  return new Grammar({ ...schema, start });
}

export const compare = (ours, theirs, options = {}) =>
  differences(ours, theirs, { openNamespaces: [MATHML, SVG], ...options });
