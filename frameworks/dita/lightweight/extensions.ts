/** Lightweight DITA has few elements, and wants its text in paragraphs wherever blocks can stand. */
import {
  blockAction,
  codeAction,
  type FrameworkExtensions,
  listAction,
  type ListKind,
  type PasteVocabulary,
  type TextStyle,
  toggleAction,
} from "tagwright/framework";
import { BULLETS, capitalised, inMenu, NUMBERS } from "../../common/actions.ts";
import { element } from "../../common/markup.ts";
import { forTopics } from "../actions.ts";
import { IMAGES as FULL_IMAGES } from "../media.ts";
import { PASTE } from "../paste.ts";
import { simpleTable, TABLES } from "../version-2/tables.ts";

const [BULLETED, NUMBERED] = ["ul", "ol"].map((list) => ({ list, item: "li", line: "p" })) as [
  ListKind,
  ListKind,
];
const NOTES = ["note", "notice", "caution", "warning", "danger"];

/** The nearest that it has to each style. Any other is a plain phrase. */
// prettier-ignore
const STYLES: Partial<Record<TextStyle, string>> = {
  bold: "b", control: "b", key: "b", italic: "i", variable: "i", term: "i", cite: "i", underline: "u",
  superscript: "sup", subscript: "sub", code: "tt", command: "tt", file: "tt", input: "tt", output: "tt",
};

const STARTS_WITH_BLOCK = /^\s*<(p|ul|ol|dl|pre|note|example|fig|simpletable|audio|video)[\s/>]/;
const asBlocks = (content: string): string =>
  STARTS_WITH_BLOCK.test(content) ? content : element("p", content);

/** An image has no placement, so one on a line of its own is a paragraph. */
const IMAGES: typeof FULL_IMAGES = {
  ...FULL_IMAGES,
  write(image, isBlock) {
    const inline = FULL_IMAGES.write(image, false);
    return isBlock ? element("p", inline) : inline;
  },
};

const paste: PasteVocabulary = {
  ...PASTE,
  name: "lightweight-dita",
  conditions: { attributes: { props: "props" }, separator: " ", general: "props" },
  allowsBareText: false,
  hasInlineFootnotes: true,
  formulas: undefined,
  comment: undefined,
  index: undefined,
  menu: undefined,
  steps: undefined,
  style: (style, content) => (style === "quoted" ? `“${content}”` : element(STYLES[style] ?? "ph", content)),
  image: IMAGES.write,
  // Footnotes stand apart at the end of the body, which a paste does not reach.
  footnote: (content) => ` (${content})`,
  code: (content) => element("pre", content),
  quote: (content) => content,
  note: (type, content) =>
    element("note", content, {
      type: type === "important" ? "notice" : type !== "note" && NOTES.includes(type) && type,
    }),
  definitions: (entries) =>
    PASTE.definitions(entries.map((entry) => ({ ...entry, terms: [entry.terms.join(", ")] }))),
};

const extensions: FrameworkExtensions = {
  editingRules: {
    templates: {
      simpletable:
        "<simpletable><sthead><stentry><p/></stentry><stentry><p/></stentry></sthead><strow><stentry><p/></stentry><stentry><p/></stentry></strow></simpletable>",
      fig: '<fig><title/><image href=""><alt/></image></fig>',
      note: "<note><p/></note>",
      li: "<li><p/></li>",
      dd: "<dd><p/></dd>",
    },
    tables: {
      ...TABLES,
      kinds: { simple: (sheet) => simpleTable({ ...sheet, widths: undefined }, asBlocks) },
    },
    images: IMAGES,
    formulas: undefined,
    paste: () => paste,
  },
  actions: forTopics([
    toggleAction(inMenu("text", "code", "Code"), { element: "<tt/>" }),
    listAction(BULLETS, [BULLETED], [BULLETED, NUMBERED]),
    listAction(NUMBERS, [NUMBERED], [BULLETED, NUMBERED]),
    blockAction(inMenu("structure", "list.definitions", "Definition list"), [
      "<dl><dlentry><dt/><dd><p/></dd></dlentry></dl>",
    ]),
    ...NOTES.map((type) => {
      const attributes = { type: type !== "note" && type };
      const info = inMenu("insert/Note", `note.${type}`, capitalised(type));
      return blockAction(info, [element("note", "<p/>", attributes)], element("note", "", attributes));
    }),
    codeAction(inMenu("insert", "codeBlock.insert", "Code block"), "pre"),
  ]),
};

export default extensions;
