import type { PasteVocabulary, TextStyle } from "../../src/editing/index.ts";
import { element } from "../common/markup.ts";
import { IMAGES } from "./media.ts";

const STYLES: Readonly<Record<TextStyle, string>> = {
  bold: "b",
  italic: "i",
  underline: "u",
  strike: "line-through",
  superscript: "sup",
  subscript: "sub",
  code: "codeph",
};

const STEPS = new Map([
  ["steps", "step"],
  ["steps-unordered", "step"],
  ["substeps", "substep"],
]);

const each = (name: string, contents: readonly string[]): string =>
  contents.map((content) => element(name, content)).join("");

/** A title holds a link only inside a phrase. */
const inPhraseIf = (isInTitle: boolean, xml: string): string => (isInTitle ? element("ph", xml) : xml);

export const PASTE: PasteVocabulary = {
  allowsBareText: true,
  style: (style, content) => element(STYLES[style], content),
  link: (href, content, isInTitle) =>
    inPhraseIf(isInTitle, element("xref", content, { href, format: "html", scope: "external" })),
  image: IMAGES.write,
  footnote: (content) => element("fn", content),
  paragraph: (content) => element("p", content),
  code: (content) => element("codeblock", content),
  quote: (content) => element("lq", content),
  list: (isOrdered, items) => element(isOrdered ? "ol" : "ul", each("li", items)),
  item({ tag }, line, rest) {
    const name = STEPS.get(tag.localName);
    return name && element(name, element("cmd", line) + (rest && element("info", rest)));
  },
  definitions: (entries) =>
    element(
      "dl",
      each(
        "dlentry",
        entries.map(({ terms, content }) => each("dt", terms) + element("dd", content)),
      ),
    ),
  heading: (_level, content) => element("p", element("b", content)),
  // Sections do not nest, so those of lower headings follow.
  section: (title, content, subsections) =>
    element("section", element("title", title) + content) + subsections,
};
