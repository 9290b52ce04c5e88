import type { ImageVocabulary } from "tagwright/framework";
import { element } from "../common/markup.ts";

export const IMAGES: ImageVocabulary = {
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
