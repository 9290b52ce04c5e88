import {
  blockAction,
  codeAction,
  type FrameworkExtensions,
  listAction,
  type TableVocabulary,
} from "tagwright/framework";
import { BULLETS, inMenu, NUMBERS } from "../common/actions.ts";
import { element } from "../common/markup.ts";
import { HTML, htmlRows } from "../common/tables/html.ts";
import { IMAGES } from "./media.ts";
import { PASTE } from "./paste.ts";

const TABLES: TableVocabulary = {
  modelOf: ({ tag }) => (tag.localName === "table" ? HTML : undefined),
  kinds: {
    html: (sheet) =>
      element("table", (sheet.title === undefined ? "" : element("caption", sheet.title)) + htmlRows(sheet)),
  },
};

const [UL, OL] = [
  { list: "ul", item: "li" },
  { list: "ol", item: "li" },
];

const extensions: FrameworkExtensions = {
  editingRules: { tables: TABLES, images: IMAGES, paste: () => PASTE, phrase: "span" },
  actions: [
    listAction(BULLETS, [UL], [UL, OL]),
    listAction(NUMBERS, [OL], [UL, OL]),
    blockAction(inMenu("structure", "list.definitions", "Definition list"), ["<dl><dt/><dd/></dl>"]),
    blockAction(inMenu("insert", "paragraph.insert", "Paragraph"), ["<p/>"]),
    codeAction(inMenu("insert", "codeBlock.insert", "Code block"), "pre"),
    blockAction(
      inMenu("insert", "quotation.insert", "Block quotation"),
      ["<blockquote><p/></blockquote>"],
      "<blockquote/>",
    ),
  ],
  publishing: async () => (await import("./publishing.ts")).publishing,
  async entities() {
    const { characterEntities } = await import("character-entities");
    return (name) => (Object.hasOwn(characterEntities, name) ? characterEntities[name] : undefined);
  },
  translation: async () => (await import("./translation.ts")).translation,
};

export default extensions;
