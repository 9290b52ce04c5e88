/** Which of our grammar's files each of the standard's identifiers stands for. */

export type Version = "1.3" | "2.0";

export interface Wanted {
  readonly version: Version;
  /** A DTD has each module in two files, of which the entities are read before any elements. */
  readonly part: "entities" | "elements" | "relax-ng";
}

export interface Constraint {
  readonly kind: "constraint";
  readonly grammars: readonly string[];
  /** The names that it redefines, by the RELAX NG file of the module that has them. */
  readonly narrows: Readonly<Record<string, readonly string[]>>;
  /** The general entity by which a DTD's shell declares it in `domains`, and that entity's text. */
  readonly declaration: readonly [name: string, text: string];
}

export type Entry = {
  /** As in its public identifier. */
  readonly title: string;
  /** As in its URN, without `.rng`. */
  readonly file: string;
} & (
  | { readonly kind: "module" | "shell"; readonly grammars: readonly string[] }
  | { readonly kind: "attribute"; readonly attribute: string }
  | Constraint
);

type Row = readonly [title: string, file: string, ...grammars: string[]];

const rows = (kind: "module" | "shell", table: readonly Row[], folder = ""): Entry[] =>
  table.map(([title, file, ...grammars]) => ({
    kind,
    title,
    file,
    grammars: grammars.map((grammar) => folder + grammar),
  }));

/** Each version has files of its own for these. */
const CHANGED: readonly Row[] = [
  ["Common Elements", "commonElementsMod", "modules/core"],
  // Both are among the common elements here.
  ["Metadata", "metaDeclMod"],
  ["Exchange Table Model", "tblDeclMod"],
  ["Topic", "topicMod", "modules/core", "modules/topic"],
  ["Topic Definitions", "topicDefn", "modules/core", "modules/topic"],
  ["Map", "mapMod", "modules/core", "modules/map"],
  ["Concept", "conceptMod", "modules/concept"],
  ["Task", "taskMod", "modules/task"],
  ["Reference", "referenceMod", "modules/reference"],
  ["Troubleshooting", "troubleshootingMod", "modules/troubleshooting"],
  ["Glossary Entry", "glossentryMod", "modules/glossentry"],
  ["Glossary", "glossaryMod", "modules/glossentry"],
  ["BookMap", "bookmapMod", "modules/bookmap"],
  ["Subject Scheme Map", "subjectSchemeMod", "modules/subject-scheme"],
  ["Map Group Domain", "mapGroupMod", "domains/map-group"],
  ["Map Group Domain", "mapGroupDomain", "domains/map-group"],
  ["DITAVAL Ref Domain", "ditavalrefDomain", "domains/branch-filter"],
  ["Glossary Reference Domain", "glossrefDomain", "domains/glossary-reference"],
  ["Hazard Statement Domain", "hazardDomain", "domains/hazard"],
  ["Hazard Statement Domain", "hazardstatementDomain", "domains/hazard"],
  ["Utilities Domain", "utilitiesDomain", "domains/utilities"],
  ["Programming Domain", "programmingDomain", "domains/programming"],
  ["MathML Domain", "mathmlDomain", "domains/mathml"],
  ["SVG Domain", "svgDomain", "domains/svg"],
];

const UNCHANGED: readonly Row[] = [
  ["Glossary Group", "glossgroupMod", "modules/glossgroup"],
  ["Abbreviated Form Domain", "abbreviateDomain", "domains/abbreviation"],
  ["Equation Domain", "equationDomain", "domains/equation"],
  ["Highlight Domain", "highlightDomain", "domains/highlight"],
  ["Markup Domain", "markupDomain", "domains/markup"],
  ["Release Management Domain", "releaseManagementDomain", "domains/release-management"],
  ["Software Domain", "softwareDomain", "domains/software"],
  ["User Interface Domain", "uiDomain", "domains/user-interface"],
  ["XML Domain", "xmlDomain", "domains/xml"],
];

const ONLY_IN_1_3: readonly Row[] = [
  ["Delayed Resolution Domain", "delayResolutionDomain", "domains/delayed-resolution"],
  ["Indexing Domain", "indexingDomain", "domains/indexing"],
  ["Subject Classification Domain", "classifyDomain", "domains/classification"],
  ["Map Subject Classification Domain", "classifyDomain", "domains/classification"],
  ["Task Requirements Domain", "taskreqDomain", "domains/task-requirements"],
  ["XNAL Domain", "xnalDomain", "domains/addresses"],
  ["Learning Base", "learningBaseMod", "modules/learning-base"],
  ["Learning Assessment", "learningAssessmentMod", "modules/learning-assessment"],
  ["Learning Content", "learningContentMod", "modules/learning-content"],
  ["Learning Overview", "learningOverviewMod", "modules/learning-overview"],
  ["Learning Plan", "learningPlanMod", "modules/learning-plan"],
  ["Learning Summary", "learningSummaryMod", "modules/learning-summary"],
  ["Learning Group Map", "learningGroupMapMod", "modules/learning-group-map"],
  ["Learning Object Map", "learningObjectMapMod", "modules/learning-object-map"],
  ["Learning Domain", "learningDomain", "domains/interactions"],
  ["Learning 2 Domain", "learning2Domain", "domains/interactions-2"],
  ["Learning Interaction Base Domain", "learningInteractionBaseDomain", "domains/interaction-base"],
  ["Learning Interaction Base 2 Domain", "learningInteractionBase2Domain", "domains/interaction-base-2"],
  ["Learning Map Domain", "learningMapDomain", "domains/learning-entries"],
  ["Learning Metadata Domain", "learningMetadataDomain", "domains/learning-metadata"],
];

const ONLY_IN_2_0: readonly Row[] = [
  ["Alternative Titles Domain", "alternativeTitlesDomain", "domains/alternative-titles"],
  ["Emphasis Domain", "emphasisDomain", "domains/emphasis"],
  ["Hardware Domain", "hwDomain", "domains/hardware"],
  ["Syntax Diagram Domain", "syntaxdiagramDomain", "domains/syntax-diagram"],
];

/** A team's shell may be a standard one with something added. */
const SHELLS: readonly Row[] = [
  ["Base Topic", "basetopic", "base-topic"],
  ["Topic", "topic", "topic"],
  ["Concept", "concept", "concept"],
  ["Task", "task", "task"],
  ["General Task", "generalTask", "general-task"],
  ["Reference", "reference", "reference"],
  ["Troubleshooting", "troubleshooting", "troubleshooting"],
  ["Glossary Entry", "glossentry", "glossentry"],
  ["Glossary", "glossary", "glossentry"],
  ["Glossary Group", "glossgroup", "glossgroup"],
  ["Composite", "ditabase", "composite"],
  ["Base Map", "basemap", "base-map"],
  ["Map", "map", "map"],
  ["BookMap", "bookmap", "bookmap"],
  ["Subject Scheme Map", "subjectScheme", "subject-scheme"],
];

const SHELLS_OF_1_3: readonly Row[] = [
  ["Classification Map", "classifyMap", "classification-map"],
  ["Machinery Task", "machinerytask", "machinery-task"],
  ["Learning Assessment", "learningAssessment", "learning-assessment"],
  ["Learning Content", "learningContent", "learning-content"],
  ["Learning Overview", "learningOverview", "learning-overview"],
  ["Learning Plan", "learningPlan", "learning-plan"],
  ["Learning Summary", "learningSummary", "learning-summary"],
  ["Learning Map", "learningMap", "learning-map"],
  ["Learning BookMap", "learningBookmap", "learning-bookmap"],
  ["Learning Group Map", "learningGroupMap", "learning-group-map"],
  ["Learning Object Map", "learningObjectMap", "learning-object-map"],
];

const attributeDomain = (attribute: string): Entry => ({
  kind: "attribute",
  title: `${attribute} Attribute Domain`,
  file: `${attribute}AttDomain`,
  attribute,
});

const taskConstraint = (title: string, name: string, grammar: string, base = "task"): Entry => ({
  kind: "constraint",
  title,
  file: `${name}TaskbodyConstraintMod`,
  grammars: [grammar],
  narrows: { taskMod: ["taskbody.content"] },
  declaration: ["taskbody-constraints", `(topic ${base} ${name}Taskbody-c)`],
});

const interactionConstraint = (without: number, grammar: string): Entry => ({
  kind: "constraint",
  title: `Learning No Learning ${without} Constraint`,
  file: `learningNoLearning${without}ConstraintMod`,
  grammars: [grammar],
  narrows: { learningBaseMod: ["lcInteraction.content"] },
  declaration: [
    `lcInteractionNoLearning${without}-constraint-constraints`,
    `(topic lcInteraction learningNoLearning${without}-c)`,
  ],
});

const ENTRIES: Readonly<Record<Version, readonly Entry[]>> = {
  "1.3": [
    ...rows("module", [...CHANGED, ...UNCHANGED, ...ONLY_IN_1_3]),
    ...rows("shell", [...SHELLS, ...SHELLS_OF_1_3]),
    attributeDomain("deliveryTarget"),
    taskConstraint("Strict Taskbody Constraint", "strict", "constraints/strict-task"),
    ...["Machinery Taskbody Constraint", "Taskbody Constraint"].map((title) =>
      taskConstraint(title, "machinery", "constraints/machinery-task", "task+taskreq-d"),
    ),
    interactionConstraint(1, "constraints/no-older-interactions"),
    interactionConstraint(2, "constraints/no-newer-interactions"),
    {
      kind: "constraint",
      title: "Learning Aggregations Topicref Constraint",
      file: "learningAggregationsTopicrefConstraintMod",
      grammars: ["constraints/learning-aggregations"],
      narrows: { mapMod: ["topicref"], mapGroupMod: ["mapgroup-d-topicref"] },
      declaration: ["learningAggregationsTopicref-constraints", "(map learningAggregationsTopicref-c)"],
    },
  ],
  "2.0": [
    ...rows("module", [...CHANGED, ...ONLY_IN_2_0], "2.0/"),
    ...rows("module", UNCHANGED),
    ...rows("shell", SHELLS, "2.0/"),
    ...["audience", "deliveryTarget", "otherprops", "platform", "product"].map(attributeDomain),
    taskConstraint("Strict Taskbody Constraint", "strict", "2.0/constraints/strict-task"),
  ],
};

const PUBLIC_ID = /^-\/\/OASIS\/\/(DTD|ELEMENTS|ENTITIES) DITA (?:(\d\S*) )?(.+)\/\/EN$/;
const URN = /^urn:(pubid:)?oasis:\w+:tc:dita:(?:.*:)?(\w+)\.rng(?::(.+))?$/;
/** A path or a `plugin:` address into one of DITA-OT's plug-ins for the standard. Any other could be a team's own file. */
const IN_PLUG_IN = /\borg\.oasis-open\.dita\.(?:\w+\.)?v(\d)_(\d)[:/](?:.*\/)?(\w+)\.(dtd|ent|mod|rng)$/;

/** Each 1.x takes all that the one before it did, and the standard has its modules serve for those. */
const versionOf = (written: string): Version | undefined =>
  /^1\.[0-3x]$/.test(written) ? "1.3" : /^2\.[0x]$/.test(written) ? "2.0" : undefined;

const squeezed = (name: string): string => name.replace(/\s+/g, "").toLowerCase();

/** Undefined for a module or a version that we do not have. */
export const entryFor = (request: { href: string; publicId?: string }): [Wanted, Entry] | undefined =>
  PUBLIC_ID.test(request.publicId ?? "") || URN.test(request.href)
    ? entryNamed(request)
    : entryAt(request.href);

function entryNamed(request: { href: string; publicId?: string }): [Wanted, Entry] | undefined {
  const [, type, idVersion = "1.3", title] = PUBLIC_ID.exec(request.publicId ?? "") ?? [];
  const [, isOfVersion2, file = "", urnVersion = isOfVersion2 ? "2.0" : "1.3"] = URN.exec(request.href) ?? [];
  const version = versionOf(title ? idVersion : urnVersion);
  if (!version) return undefined;
  const entry = ENTRIES[version].find((each) =>
    title
      ? squeezed(each.title) === squeezed(title) && (each.kind === "shell") === (type === "DTD")
      : squeezed(each.file) === squeezed(file),
  );
  const part = !title ? "relax-ng" : type === "ENTITIES" ? "entities" : "elements";
  return entry && [{ version, part }, entry];
}

/** A DTD's module has the name of its file in RELAX NG, but for the `Mod` that tells that from a shell. */
function entryAt(path: string): [Wanted, Entry] | undefined {
  const [, major, minor, name = "", extension] = IN_PLUG_IN.exec(path) ?? [];
  const version = versionOf(`${major}.${minor}`);
  if (!version) return undefined;
  const isModule = extension === "mod" || extension === "ent";
  const entry = ENTRIES[version].find(({ kind, file }) =>
    isModule
      ? kind !== "shell" && squeezed(file.replace(/Mod$/, "")) === squeezed(name)
      : squeezed(file) === squeezed(name),
  );
  const part = extension === "rng" ? "relax-ng" : extension === "ent" ? "entities" : "elements";
  return entry && [{ version, part }, entry];
}
