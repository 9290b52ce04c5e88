import { escapeText, type FormulaVocabulary, type ImageVocabulary } from "tagwright/framework";
import { element } from "../common/markup.ts";
import { isOfType } from "./specialisation.ts";

export const IMAGES: ImageVocabulary = {
  partsOf(image) {
    if (!isOfType(image, "topic/image")) return undefined;
    const alt = [...image.childElements()].find((child) => isOfType(child, "topic/alt"));
    return {
      element: image,
      names: {
        href: "href",
        width: "width",
        height: "height",
        alt: image.attribute("alt") === undefined ? undefined : "alt",
      },
      alt: alt && { text: alt, whole: alt },
      newAlt: { pos: image.contentStart, write: (text) => element("alt", text) },
    };
  },
  write: ({ src, alt, width }, isBlock) =>
    element("image", alt && element("alt", escapeText(alt)), {
      href: src,
      scope: /^(https?|data):/i.test(src) && "external",
      width: !!width && `${width}px`,
      placement: isBlock && "break",
    }),
  figure: (title, image) => element("fig", element("title", title) + image),
};

export const FORMULAS: FormulaVocabulary = {
  prefix: "m",
  write: (math, isBlock) => element(isBlock ? "equation-block" : "equation-inline", element("mathml", math)),
};
