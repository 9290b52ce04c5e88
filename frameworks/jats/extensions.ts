import type { FrameworkExtensions } from "tagwright/framework";
import { element } from "../common/markup.ts";
import { HTML, htmlRows } from "../common/tables/html.ts";
import { ACTIONS, REFERENCE } from "./actions.ts";
import { captioned, FORMULAS, IMAGES } from "./media.ts";
import { PASTE } from "./paste.ts";

/** Each version of Publishing takes all that the ones before it did. */
const KNOWN_VERSION = /^1\.[0-3](d\d)?$/;
const OTHER_TAG_SETS = [
  [/archiv/i, "the Archiving tag set of JATS"],
  [/authoring/i, "the Authoring tag set of JATS"],
  [/oasis/i, "JATS with OASIS tables"],
] as const;

const extensions: FrameworkExtensions = {
  entities: async () => (await import("../common/named-characters.ts")).namedCharacter,
  unknownVersion({ publicId, schemas, root }) {
    const named = publicId || (schemas[0]?.replace(/.*\//, "") ?? "");
    const version =
      /\bv(\d\S*)/.exec(publicId)?.[1] ?? root.attributes.find(({ name }) => name === "dtd-version")?.value;
    if (version && !KNOWN_VERSION.test(version)) return `version ${version} of the tag sets for articles`;
    return OTHER_TAG_SETS.find(([sign]) => sign.test(named))?.[1];
  },
  editingRules: {
    idAttributes: ["id"],
    phrase: "styled-content",
    admonitions: ["boxed-text"],
    // prettier-ignore
    naturalElements: [
      "p", "list-item", "def-item", "def", "term", "verse-line", "mixed-citation", "ref", "kwd", "contrib", "list", "def-list",
    ],
    // prettier-ignore
    names: [
      "surname", "given-names", "string-name", "collab", "institution", "email", "uri", "source", "pub-id", "article-id",
      "journal-id", "contrib-id", "object-id", "tex-math",
    ],
    asides: ["fn", "index-term", "alt-text"],
    headings: ["title", "article-title", "subtitle", "label", "term", "speaker"],
    templates: {
      sec: "<sec><title/><p/></sec>",
      app: "<app><title/><p/></app>",
      abstract: "<abstract><p/></abstract>",
      ack: "<ack><p/></ack>",
      "ref-list": `<ref-list>${REFERENCE}</ref-list>`,
      fig: `<fig><label/>${captioned("")}<graphic xlink:href=""/></fig>`,
      "table-wrap": `<table-wrap><label/>${captioned("")}<table><thead><tr><th/><th/></tr></thead><tbody><tr><td/><td/></tr></tbody></table></table-wrap>`,
      "def-item": "<def-item><term/><def><p/></def></def-item>",
      contrib: '<contrib contrib-type="author"><name><surname/><given-names/></name></contrib>',
      name: "<name><surname/><given-names/></name>",
    },
    tables: {
      modelOf: ({ tag }) => (tag.name === "table" || tag.name === "array" ? HTML : undefined),
      kinds: {
        html: (sheet) =>
          element(
            "table-wrap",
            (sheet.title === undefined ? "" : captioned(sheet.title)) + element("table", htmlRows(sheet)),
          ),
      },
    },
    images: IMAGES,
    formulas: FORMULAS,
    paste: () => PASTE,
  },
  actions: ACTIONS,
  publishing: async () => (await import("./publishing.ts")).publishing,
  references: async () => (await import("./references.ts")).vocabulary,
  translation: async () => (await import("./translation.ts")).translation,
};

export default extensions;
