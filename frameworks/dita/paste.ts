import { isRemote, type PasteVocabulary } from "tagwright/framework";
import { element } from "../common/markup.ts";
import { READING, STYLES } from "./meanings.ts";
import { FORMULAS, IMAGES } from "./media.ts";
import { CONDITION_ATTRIBUTES, isOfType } from "./specialisation.ts";

const each = (name: string, contents: readonly string[]): string =>
  contents.map((content) => element(name, content)).join("");

/** A title holds a link or an index term only inside a phrase, and so does a footnote an index term. */
const inPhraseIf = (isInTitle: boolean, xml: string): string => (isInTitle ? element("ph", xml) : xml);

function pointingAt(href: string): Record<string, string> {
  if (href.startsWith("#")) return { href: `#./${href.slice(1)}` };
  const extension = /\.(\w+)(?:[?#]|$)/.exec(href)?.[1]?.toLowerCase();
  if (isRemote(href)) return { href, format: extension === "pdf" ? "pdf" : "html", scope: "external" };
  return extension === "dita"
    ? { href }
    : { href, format: extension?.replace(/^x?html?$/, "html") ?? "html", scope: "external" };
}

export const PASTE: PasteVocabulary = {
  name: "dita",
  reading: READING,
  addressesOf: ({ localName, attributes }) =>
    attributes.filter(
      ({ name, value }) =>
        (/^(href|conref|conrefend|mapref)$/.test(name) || (name === "data" && localName === "object")) &&
        !value.startsWith("-dita-"),
    ),
  scopeOf: (node) =>
    node.kind === "element" && isOfType(node, "topic/topic") ? node.attribute("id") : undefined,
  conditions: {
    attributes: Object.fromEntries([...CONDITION_ATTRIBUTES, "rev"].map((name) => [name, name])),
    separator: " ",
    general: "otherprops",
  },
  idAttribute: "id",
  allowsBareText: true,
  // What another version wrote is kept wherever it is valid here.
  respell: (xml, vocabulary) => (vocabulary.includes("dita") ? xml : undefined),
  formulas: FORMULAS,
  style: (style, content) => element(STYLES[style === "key" ? "control" : style].split(" ")[0]!, content),
  phrase: (content) => element("ph", content),
  link: (href, content, isInTitle) => inPhraseIf(isInTitle, element("xref", content, pointingAt(href))),
  image: IMAGES.write,
  footnote: (content) => element("fn", content),
  comment: (content) => element("draft-comment", content),
  index: (terms, isInTitle) =>
    inPhraseIf(
      isInTitle,
      terms.reduceRight((below, term) => element("indexterm", term + below), ""),
    ),
  menu: (items) => element("menucascade", each("uicontrol", items)),
  paragraph: (content) => element("p", content),
  code: (content) => element("codeblock", content),
  quote: (content) => element("lq", content),
  note: (type, content) => element("note", content, { type: type !== "note" && type }),
  figure: (title, blocks) => IMAGES.figure(title, blocks.join("")),
  item: (content) => element("li", content),
  list: (isOrdered, items) => element(isOrdered ? "ol" : "ul", items.join("")),
  steps: {
    haveOwnPlace: true,
    levels: 2,
    levelOf(list) {
      if (list.kind !== "element") return undefined;
      return isOfType(list, "task/substeps")
        ? 1
        : isOfType(list, "task/steps") || isOfType(list, "task/steps-unordered")
          ? 0
          : undefined;
    },
    list: (steps, level) => element(level ? "substeps" : "steps", steps),
    step: ({ line, before, substeps, after }, level) =>
      element(
        level ? "substep" : "step",
        element("cmd", line) +
          (before && element("info", before)) +
          substeps +
          (after && element("info", after)),
      ),
    remark: (content) => element("stepsection", content),
    outcome: (content) => element("result", content),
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
