import { attributeValue, type FrameworkExtensions, rootElement } from "tagwright/framework";
import { CALS_GROUP } from "../common/tables/cals.ts";
import { ACTIONS } from "./actions.ts";
import { MARKDOWN_FILE } from "./markdown/names.ts";
import { FORMULAS, IMAGES } from "./media.ts";
import { PASTE } from "./paste.ts";
import { CONDITION_ATTRIBUTES, declarationOf, propsDeclaredIn } from "./specialisation.ts";
import { TABLES } from "./tables.ts";
import { knowingOnly } from "./versions.ts";

const STANDARD_MODULE = /^-\/\/OASIS\/\/\w+ DITA |^urn:.*:dita:|\borg\.oasis-open\.dita\./;

const extensions: FrameworkExtensions = {
  entities: async () => (name) => (name === "nbsp" ? "\u00a0" : undefined),
  editingRules: {
    idAttributes: ["id"],
    phrase: "ph",
    admonitions: ["note", "hazardstatement"],
    conditions(document) {
      const specialised = propsDeclaredIn(declarationOf(rootElement(document)) ?? "").keys();
      return [...new Set([...CONDITION_ATTRIBUTES, "print", ...specialised])];
    },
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
  importing: { dita: async () => (await import("./importing.ts")).importing },
  otherSyntax: {
    names: MARKDOWN_FILE,
    formats: /^hdita$/,
    convert: async (...source) => (await import("./markdown/topics.ts")).topicOf(...source),
  },
  publishing: async () => (await import("./publishing.ts")).publishing,
  references: async () => (await import("./references/vocabulary.ts")).vocabulary,
  translation: async () => (await import("./translation.ts")).translation,
  unknownVersion: knowingOnly(/^1\.[0-3x]$/),
  schemaModule: async (request, read) =>
    STANDARD_MODULE.test(request.publicId ?? "") || STANDARD_MODULE.test(request.href)
      ? (await import("./standard-modules/index.ts")).standardModule(request, read)
      : undefined,
  // Those of DITA-OT.
  plugIns: {
    descriptor: "plugin.xml",
    catalogsOf: ({ children }) =>
      children.flatMap((child) =>
        typeof child !== "string" &&
        attributeValue(child.tag, "extension") === "dita.specialization.catalog.relative"
          ? (attributeValue(child.tag, "file") ?? attributeValue(child.tag, "value") ?? "")
              .split(",")
              .map((path) => path.trim())
          : [],
      ),
  },
};

export default extensions;
