import type { FrameworkExtensions } from "tagwright/framework";
import { CALS_GROUP } from "../common/tables/cals.ts";
import { ACTIONS } from "./actions.ts";
import { FORMULAS, IMAGES } from "./media.ts";
import { CONDITION_ATTRIBUTES } from "./names.ts";
import { pasteInto } from "./paste.ts";
import { TABLES } from "./tables.ts";

const IMAGE = '<imageobject><imagedata fileref=""/></imageobject>';

const extensions: FrameworkExtensions = {
  entities: async () => (await import("../common/named-characters.ts")).namedCharacter,
  editingRules: {
    idAttributes: ["id", "xml:id"],
    phrase: "phrase",
    admonitions: ["note", "tip", "important", "caution", "warning", "danger"],
    conditions: () => CONDITION_ATTRIBUTES,
    // prettier-ignore
    naturalElements: [
      "para", "listitem", "step", "member", "varlistentry", "term", "simpara", "glossentry", "glossterm", "glossdef",
      "itemizedlist", "procedure", "variablelist", "simplelist",
    ],
    // prettier-ignore
    names: [
      "replaceable", "firstname", "surname", "othername", "personname", "orgname", "refentrytitle", "refname",
      "foreignphrase",
    ],
    asides: ["indexterm", "primary", "secondary", "tertiary", "see", "seealso", "remark", "alt"],
    headings: ["title", "subtitle", "titleabbrev", "bridgehead", "term", "glossterm"],
    templates: {
      table: `<table><title/>${CALS_GROUP}</table>`,
      informaltable: `<informaltable>${CALS_GROUP}</informaltable>`,
      figure: `<figure><title/><mediaobject>${IMAGE}</mediaobject></figure>`,
      informalfigure: `<informalfigure><mediaobject>${IMAGE}</mediaobject></informalfigure>`,
      mediaobject: `<mediaobject>${IMAGE}</mediaobject>`,
      inlinemediaobject: `<inlinemediaobject>${IMAGE}</inlinemediaobject>`,
      imageobject: IMAGE,
      glossentry: "<glossentry><glossterm/><glossdef><para/></glossdef></glossentry>",
      part: "<part><title/><chapter><title/><para/></chapter></part>",
      refentry:
        "<refentry><refnamediv><refname/><refpurpose/></refnamediv><refsection><title/><para/></refsection></refentry>",
    },
    tables: TABLES,
    images: IMAGES,
    formulas: FORMULAS,
    paste: pasteInto,
    sublists: { procedure: { list: "substeps", item: "step" } },
  },
  actions: ACTIONS,
  importing: { docbook: async () => (await import("./importing.ts")).importing },
  publishing: async () => (await import("./publishing.ts")).publishing,
  references: async () => (await import("./references/vocabulary.ts")).vocabulary,
  translation: async () => (await import("./translation.ts")).translation,
};

export default extensions;
