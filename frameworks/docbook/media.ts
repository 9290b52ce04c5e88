import { type Cursor, escapeText, type FormulaVocabulary, type ImageVocabulary } from "tagwright/framework";
import { element } from "../common/markup.ts";

const childNamed = (parent: Cursor | undefined, name: string): Cursor | undefined =>
  [...(parent?.childElements() ?? [])].find(({ tag }) => tag.localName === name);

const isMediaObject = ({ tag }: Cursor): boolean => /^(inline)?mediaobject$/.test(tag.localName);

const writeAlt = (text: string): string => element("textobject", element("phrase", text));

/** DocBook 5 has `alt`; both versions have a `textobject` with a phrase. */
function altIn(media: Cursor): { text: Cursor; whole: Cursor } | undefined {
  const alt = childNamed(media, "alt");
  const whole =
    alt ??
    [...media.childElements()].find(
      (child) => child.tag.localName === "textobject" && childNamed(child, "phrase"),
    );
  return whole && { whole, text: alt ?? childNamed(whole, "phrase")! };
}

export const IMAGES: ImageVocabulary = {
  partsOf(node) {
    const image = isMediaObject(node) ? childNamed(childNamed(node, "imageobject"), "imagedata") : node;
    if (!image || !/^(imagedata|(inline)?graphic)$/.test(image.tag.localName)) return undefined;
    const media = image.tag.localName === "imagedata" ? image.closest(isMediaObject) : undefined;
    // `width` and `depth` give the image its size too, unless the content has one of its own.
    const has = (name: string): boolean => image.attribute(name) !== undefined;
    const isViewport = (has("width") || has("depth")) && !has("contentwidth") && !has("contentdepth");
    const stem = isViewport ? "" : "content";
    return {
      element: image,
      names: { href: "fileref", width: `${stem}width`, height: `${stem}depth` },
      alt: media && altIn(media),
      newAlt: media && { pos: childNamed(media, "caption")?.pos ?? media.contentEnd, write: writeAlt },
    };
  },
  write: ({ src, alt, width }, isBlock) =>
    element(
      isBlock ? "mediaobject" : "inlinemediaobject",
      element(
        "imageobject",
        element("imagedata", "", { fileref: src, contentwidth: !!width && `${width}px` }),
      ) + (alt && writeAlt(escapeText(alt))),
    ),
  figure: (title, image) => element("figure", element("title", title) + image),
};

export const FORMULAS: FormulaVocabulary = {
  prefix: "mml",
  write: (math, isBlock) => element(isBlock ? "informalequation" : "inlineequation", math),
};
