import type { DocumentType, Framework } from "../../src/framework/index.ts";
import { CALS_GROUP } from "../common/tables/cals.ts";
import { ACTIONS } from "./actions.ts";
import { FORMULAS, IMAGES } from "./media.ts";
import { PASTE } from "./paste.ts";
import { TABLES } from "./tables.ts";

/** What the official DTDs declare besides elements and attributes. */
const DTD_DECLARATIONS: Pick<DocumentType, "namespaces" | "entities"> = {
  namespaces: {
    ditaarch: "http://dita.oasis-open.org/architecture/2005/",
    m: "http://www.w3.org/1998/Math/MathML",
    svg: "http://www.w3.org/2000/svg",
    xlink: "http://www.w3.org/1999/xlink",
  },
  entities: async () => (name) => (name === "nbsp" ? "\u00a0" : undefined),
};

interface Shell {
  readonly name: string;
  readonly grammar: string;
  /** What follows "DITA" and the version in its public ids. */
  readonly title: string;
  /** The names of its official DTD and schemas. */
  readonly files: string;
  readonly roots: readonly string[];
  readonly css?: string;
}

const TOPICS = ["topic", "concept", "task", "reference", "troubleshooting", "glossentry", "glossgroup"];

// prettier-ignore
const SHELLS: readonly Shell[] = [
  { name: "topic", grammar: "topic", title: "Topic", files: "topic", roots: ["topic"] },
  { name: "concept", grammar: "concept", title: "Concept", files: "concept", roots: ["concept"] },
  { name: "general task", grammar: "general-task", title: "General Task", files: "generalTask", roots: ["task"] },
  { name: "task", grammar: "task", title: "Task", files: "task", roots: ["task"] },
  { name: "reference", grammar: "reference", title: "Reference", files: "reference", roots: ["reference"] },
  { name: "troubleshooting", grammar: "troubleshooting", title: "Troubleshooting", files: "troubleshooting", roots: ["troubleshooting"] },
  { name: "glossary entry", grammar: "glossentry", title: "Glossary( Entry)?", files: "gloss(ary|entry)", roots: ["glossentry"] },
  { name: "glossary group", grammar: "glossgroup", title: "Glossary Group", files: "glossgroup", roots: ["glossgroup"] },
  { name: "composite", grammar: "composite", title: "Composite", files: "ditabase", roots: ["dita"] },
  { name: "base topic", grammar: "base-topic", title: "Base Topic", files: "basetopic", roots: [] },
  { name: "map", grammar: "map", title: "Map", files: "map", roots: ["map"], css: "map" },
  { name: "base map", grammar: "base-map", title: "Base Map", files: "basemap", roots: [], css: "map" },
  { name: "bookmap", grammar: "bookmap", title: "BookMap", files: "bookmap", roots: ["bookmap"], css: "map" },
  { name: "subject scheme", grammar: "subject-scheme", title: "Subject Scheme Map", files: "subjectScheme", roots: ["subjectScheme"], css: "map" },
  { name: "filter", grammar: "ditaval", title: "DITAVAL", files: "ditaval", roots: ["val"], css: "ditaval" },
];

const schemaNamed = (files: string): RegExp =>
  new RegExp(`(^|[/:])${files}\\.(dtd|rng|rnc|xsd)(:[\\d.x]+)?$`, "i");

function documentType(
  { name, grammar, files, css = "dita" }: Shell,
  rules: DocumentType["rules"],
): DocumentType {
  return {
    name: `DITA ${name}`,
    rules,
    stylesheets: [`css/${css}.css`],
    grammar: `grammar/${grammar}.rnc`,
    standsInFor: schemaNamed(files),
    ...DTD_DECLARATIONS,
  };
}

const byPublicId = SHELLS.map((shell) =>
  documentType(shell, [
    { publicId: new RegExp(`^-//OASIS//DTD (LIGHTWEIGHT )?DITA ([\\d.x]+ )?${shell.title}//`, "i") },
  ]),
);

const bySchemaName = SHELLS.map((shell) =>
  documentType(shell, [
    {
      publicId: /^$/,
      schema: schemaNamed(shell.files),
      roots:
        shell.grammar === "composite"
          ? ["dita", ...TOPICS]
          : shell.roots.length
            ? shell.roots
            : ["topic", "map"],
      namespace: "",
    },
  ]),
);

/** A specialisation shows by the `class` that its root has, as written or by default. */
const specialisations: DocumentType[] = [
  {
    name: "DITA topic",
    rules: [{ attribute: { name: "class", value: /^-\s+topic\/topic(\s|$)/ } }],
    stylesheets: ["css/dita.css"],
  },
  {
    name: "DITA map",
    rules: [{ attribute: { name: "class", value: /^-\s+map\/map(\s|$)/ } }],
    stylesheets: ["css/map.css"],
  },
].map((type) => ({ ...type, ...DTD_DECLARATIONS }));

const byRoot = SHELLS.map((shell) =>
  documentType(shell, [{ roots: shell.roots, namespace: "", isGuess: true }]),
);

const framework: Framework = {
  name: "DITA",
  documentTypes: [...byPublicId, ...bySchemaName, ...specialisations, ...byRoot],
  editingRules: {
    idAttributes: ["id"],
    // prettier-ignore
    naturalElements: [
      "p", "cmd", "li", "step", "substep", "choice", "sli", "dlentry", "dd", "dt", "plentry", "pt", "info", "context", "result",
      "body", "conbody", "taskbody", "refbody", "glossdef", "troublebody", "cause", "section",
      "ul", "sl", "dl", "steps", "substeps", "choices", "parml",
    ],
    names: ["varname", "var", "author", "personname", "organizationname", "foreign", "mathml", "coords"],
    asides: [
      "fn",
      "indexterm",
      "index-see",
      "index-see-also",
      "index-sort-as",
      "draft-comment",
      "data",
      "alt",
    ],
    headings: ["title", "dt", "pt", "dthd"],
    templates: {
      table: `<table><title/>${CALS_GROUP}</table>`,
      simpletable:
        "<simpletable><sthead><stentry/><stentry/></sthead><strow><stentry/><stentry/></strow></simpletable>",
      fig: '<fig><title/><image href="" placement="break"><alt/></image></fig>',
      section: "<section><title/><p/></section>",
      example: "<example><title/><p/></example>",
    },
    tables: TABLES,
    images: IMAGES,
    formulas: FORMULAS,
    paste: () => PASTE,
    sublists: {
      steps: { list: "substeps", item: "substep" },
      "steps-unordered": { list: "substeps", item: "substep" },
    },
  },
  actions: ACTIONS,
  references: async () => (await import("./references/vocabulary.ts")).vocabulary,
};

export default framework;
