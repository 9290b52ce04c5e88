import {
  blockAction,
  codeAction,
  type ImageVocabulary,
  listAction,
  type PasteVocabulary,
  type TableVocabulary,
} from "../../src/editing/index.ts";
import type { FrameworkExtensions } from "../../src/framework/index.ts";
import { BULLETS, inMenu, NUMBERS } from "../common/actions.ts";
import { element } from "../common/markup.ts";
import { HTML, htmlRows } from "../common/tables/html.ts";

const TABLES: TableVocabulary = {
  modelOf: ({ tag }) => (tag.localName === "table" ? HTML : undefined),
  kinds: {
    html: (sheet) =>
      element("table", (sheet.title === undefined ? "" : element("caption", sheet.title)) + htmlRows(sheet)),
  },
};

const IMAGES: ImageVocabulary = {
  partsOf: (image) =>
    image.tag.localName === "img"
      ? { element: image, names: { href: "src", width: "width", height: "height", alt: "alt" } }
      : undefined,
  write({ src, alt }, isBlock) {
    const image = element("img", "", { src, alt });
    return isBlock ? element("p", image) : image;
  },
  figure: (title, image) => element("div", image + element("p", title), { class: "figure" }),
};

const STYLES = {
  bold: "b",
  italic: "i",
  underline: "u",
  strike: "del",
  superscript: "sup",
  subscript: "sub",
  code: "code",
};

const heading: PasteVocabulary["heading"] = (level, content) => element(`h${Math.min(level, 6)}`, content);

const PASTE: PasteVocabulary = {
  allowsBareText: true,
  style: (style, content) => element(STYLES[style], content),
  link: (href, content) => element("a", content, { href }),
  image: IMAGES.write,
  footnote: (content) => element("small", content, { class: "footnote" }),
  paragraph: (content) => element("p", content),
  code: (content) => element("pre", content),
  quote: (content) => element("blockquote", content),
  list: (isOrdered, items) =>
    element(isOrdered ? "ol" : "ul", items.map((item) => element("li", item)).join("")),
  definitions(entries) {
    const parts = entries.flatMap(({ terms, content }) => [
      ...terms.map((term) => element("dt", term)),
      element("dd", content),
    ]);
    return element("dl", parts.join(""));
  },
  heading,
  section: (title, content, subsections, depth) => heading(depth + 2, title) + content + subsections,
};

const [UL, OL] = [
  { list: "ul", item: "li" },
  { list: "ol", item: "li" },
];

const extensions: FrameworkExtensions = {
  editingRules: { tables: TABLES, images: IMAGES, paste: () => PASTE },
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
  async entities() {
    const { characterEntities } = await import("character-entities");
    return (name) => (Object.hasOwn(characterEntities, name) ? characterEntities[name] : undefined);
  },
};

export default extensions;
