import { escapeText, type ImageVocabulary } from "tagwright/framework";
import { element } from "../common/markup.ts";

export const IMAGES: ImageVocabulary = {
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
