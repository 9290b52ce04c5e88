import { escapeText, type FormulaVocabulary, type ImageVocabulary } from "tagwright/framework";
import { element } from "../common/markup.ts";

export const XLINK = "http://www.w3.org/1999/xlink";

export const captioned = (title: string): string => element("caption", element("title", title));

export const IMAGES: ImageVocabulary = {
  partsOf(image) {
    if (!/^(inline-)?graphic$/.test(image.tag.name)) return undefined;
    const alt = [...image.childElements()].find(({ tag }) => tag.name === "alt-text");
    return {
      element: image,
      // JATS leaves the size to the layout, so the grammar refuses these two.
      names: { href: "xlink:href", width: "width", height: "height" },
      alt: alt && { text: alt, whole: alt },
      newAlt: { pos: image.contentStart, write: (text) => element("alt-text", text) },
    };
  },
  write: ({ src, alt }, isBlock) =>
    element(isBlock ? "graphic" : "inline-graphic", alt && element("alt-text", escapeText(alt)), {
      "xlink:href": src,
    }),
  figure: (title, image) => element("fig", captioned(title) + image),
};

export const FORMULAS: FormulaVocabulary = {
  prefix: "mml",
  write: (math, isBlock) => element(isBlock ? "disp-formula" : "inline-formula", math),
};
