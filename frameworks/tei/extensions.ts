import {
  blockAction,
  type ImageVocabulary,
  levelActions,
  type PasteVocabulary,
} from "../../src/editing/index.ts";
import type { FrameworkExtensions } from "../../src/framework/index.ts";
import { escapeText } from "../../src/xml/index.ts";
import { BULLETS, inMenu, NUMBERS } from "../common/actions.ts";
import { element } from "../common/markup.ts";
import { TABLES } from "./tables.ts";

const IMAGES: ImageVocabulary = {
  partsOf(image) {
    if (image.tag.localName !== "graphic") return undefined;
    const alt = [...image.childElements()].find(({ tag }) => tag.localName === "desc");
    return {
      element: image,
      names: { href: "url", width: "width", height: "height" },
      alt: alt && { text: alt, whole: alt },
      newAlt: { pos: image.contentStart, write: (text) => element("desc", text) },
    };
  },
  write({ src, alt }, isBlock) {
    const graphic = element("graphic", alt && element("desc", escapeText(alt)), { url: src });
    return isBlock ? element("figure", graphic) : graphic;
  },
  figure: (title, image) => image.replace("<figure>", () => `<figure>${element("head", title)}`),
};

const RENDITIONS = {
  bold: "bold",
  italic: "italic",
  underline: "ul",
  strike: "strikethrough",
  superscript: "sup",
  subscript: "sub",
  code: "code",
};

const list = (isOrdered: boolean, items: readonly string[]): string =>
  element("list", items.map((item) => element("item", item)).join(""), {
    rend: isOrdered ? "numbered" : "bulleted",
  });

const PASTE: PasteVocabulary = {
  allowsBareText: true,
  style: (style, content) => element("hi", content, { rend: RENDITIONS[style] }),
  link: (target, content) => element("ref", content, { target }),
  image: IMAGES.write,
  footnote: (content) => element("note", content, { place: "foot" }),
  paragraph: (content) => element("p", content),
  code: (content) => element("ab", content, { rend: "code", "xml:space": "preserve" }),
  quote: (content) => element("quote", content),
  list,
  definitions(entries) {
    const parts = entries.map(
      ({ terms, content }) => element("label", terms.join(", ")) + element("item", content),
    );
    return element("list", parts.join(""), { type: "gloss" });
  },
  heading: (_level, content) => element("p", element("hi", content, { rend: "bold" })),
  section: (title, content, subsections) => element("div", element("head", title) + content + subsections),
};

const extensions: FrameworkExtensions = {
  editingRules: { tables: TABLES, images: IMAGES, paste: () => PASTE },
  actions: [
    blockAction(BULLETS, [list(false, [""])]),
    blockAction(NUMBERS, [list(true, [""])]),
    blockAction(inMenu("insert", "paragraph.insert", "Paragraph"), ["<p/>"]),
    blockAction(inMenu("insert", "verse.insert", "Verse"), ["<lg><l/></lg>"]),
    ...levelActions({ isSection: ({ tag }) => tag.localName === "div" }),
  ],
};

export default extensions;
