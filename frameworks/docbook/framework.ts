import type { Framework } from "../../src/framework/index.ts";
import { CALS_GROUP } from "../common/tables/cals.ts";
import { ACTIONS } from "./actions.ts";
import { FORMULAS, IMAGES } from "./media.ts";
import { pasteInto } from "./paste.ts";
import { TABLES } from "./tables.ts";

// prettier-ignore
const ROOTS = [
  "set", "book", "part", "reference", "article", "chapter", "appendix", "preface", "glossary", "bibliography", "refentry",
  "section", "sect1", "sect2", "sect3", "refsect1", "refsection", "varlistentry", "variablelist", "para",
];

const OFFICIAL_SCHEMA = /(^|[/:])docbook(x|xi)?\.(rng|rnc|xsd|dtd)$/i;

const IMAGE = '<imageobject><imagedata fileref=""/></imageobject>';

const framework: Framework = {
  name: "DocBook",
  documentTypes: [
    {
      name: "DocBook 5",
      rules: [{ namespace: "http://docbook.org/ns/docbook" }],
      stylesheets: ["css/docbook.css"],
      grammar: "grammar/5.2/docbook.rnc",
      standsInFor: OFFICIAL_SCHEMA,
      entities: namedCharacters,
    },
    {
      name: "DocBook 4",
      rules: [
        { publicId: /\/\/DTD .*DocBook/i },
        { schema: /docbookx\.dtd$/i },
        { roots: ROOTS, namespace: "", isGuess: true },
      ],
      stylesheets: ["css/docbook.css"],
      grammar: "grammar/4.5/docbook.rnc",
      standsInFor: OFFICIAL_SCHEMA,
      attributeHooks: /^local\..+\.attrib$/,
      entities: namedCharacters,
    },
  ],
  editingRules: {
    idAttributes: ["id", "xml:id"],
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
  references: async () => (await import("./references/vocabulary.ts")).vocabulary,
};

async function namedCharacters(): Promise<(name: string) => string | undefined> {
  return (await import("./named-characters.ts")).namedCharacter;
}

export default framework;
