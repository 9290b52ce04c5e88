import { type Cursor, type PasteVocabulary, stringValue, type TextStyle } from "tagwright/framework";
import { element } from "../common/markup.ts";
import { type Meaning, meaningsByName, noteOfType, wordsOf } from "../common/meanings.ts";
import { IMAGES } from "./media.ts";

const MEANINGS = meaningsByName({
  plain: "p ab seg hi ref ptr text body front back formula choice corr reg expan",
  section: "div div1 div2 div3 div4 div5 div6 div7",
  title: "head",
  figure: "figure table",
  item: "item",
  listing: "eg",
  break: "lb",
  index: "index",
  metadata: "teiHeader fw pb cb milestone anchor",
  quoted: "q said soCalled",
  italic: "emph foreign mentioned",
  strike: "del",
  code: "code ident gi att tag val",
  term: "term",
  cite: "title",
});

const RENDITIONS = meaningsByName({
  bold: "bold b",
  italic: "italic italics it i",
  underline: "ul underline",
  strike: "strikethrough",
  superscript: "sup superscript",
  subscript: "sub subscript",
  code: "code",
});

const SEGMENTS = /^(control|key|command|file|input|output|variable)$/;
const OWN_ELEMENTS: Partial<Record<TextStyle, string>> = { quoted: "q", term: "term", cite: "title" };

function meaningOf(node: Cursor): Meaning | undefined {
  const name = node.tag.localName;
  const [type = "", rend = ""] = [node.attribute("type"), node.attribute("rend")];
  const isInGlossary = node.parent?.tag.localName === "list" && meaningOf(node.parent) === "definitions";
  if (/^[lpc]b$/.test(name) && node.attribute("break") === "no") return "wordBreak";
  if (name === "hi")
    return (
      rend
        .split(/\s+/)
        .map((each) => RENDITIONS.get(each))
        .find(Boolean) ?? "italic"
    );
  if (name === "seg" && SEGMENTS.test(type)) return type as TextStyle;
  if (name === "ab" && rend === "code") return "listing";
  if (name === "quote") return node.isBlock ? "quotation" : "quoted";
  if (name === "note") return /^(draft|comment)$/.test(type) ? "comment" : (noteOfType(type) ?? "footnote");
  if (isInGlossary && /^(label|item)$/.test(name)) return name === "label" ? "definedTerm" : "definition";
  if (name === "list")
    return type === "gloss"
      ? "definitions"
      : /\b(numbered|ordered)/.test(`${type} ${rend}`)
        ? "numbers"
        : "bullets";
  if (node.parent?.tag.localName === "choice" && /^(sic|orig|abbr)$/.test(name)) return "metadata";
  return MEANINGS.get(name);
}

const childrenNamed = (parent: Cursor, name: string): Cursor[] =>
  [...parent.childElements()].filter(({ tag }) => tag.localName === name);

function indexEntries(index: Cursor): string[][] {
  const below = childrenNamed(index, "index").flatMap(indexEntries);
  const terms = childrenNamed(index, "term").map(({ node }) => wordsOf(stringValue(node)));
  return terms.flatMap((term) => (below.length > 0 ? below.map((rest) => [term, ...rest]) : [[term]]));
}

const isFigure = (xml: string): boolean => xml.startsWith("<figure");

export const list = (isOrdered: boolean, items: readonly string[]): string =>
  element("list", items.join(""), { rend: isOrdered ? "numbered" : "bulleted" });

export const PASTE: PasteVocabulary = {
  name: "tei",
  reading: {
    meaningOf,
    hrefOf: (node) =>
      /^(ref|ptr)$/.test(node.tag.localName) ? node.attribute("target")?.trim().split(/\s+/)[0] : undefined,
    indexEntries,
    startOf: (node) => childrenNamed(node, "item")[0]?.attribute("n"),
    isHeadRow: (row) => row.attribute("role") === "label",
    understands: ({ name }, { tag }) =>
      /^(rend|type|target|url|place|rows|cols|notation)$/.test(name) ||
      (name === "n" && tag.localName === "item"),
  },
  addressesOf: ({ attributes }) =>
    attributes.filter(
      ({ name, value }) => /^(target|url|facs|corresp|ref|who|source|resp)$/.test(name) && !/\s/.test(value),
    ),
  idAttribute: "xml:id",
  allowsBareText: true,
  formulas: {
    prefix: "m",
    write(math, isBlock) {
      const formula = element("formula", math, { notation: "mathml" });
      return isBlock ? element("p", formula) : formula;
    },
  },
  style(style, content) {
    if (SEGMENTS.test(style)) return element("seg", content, { type: style });
    const rend = [...RENDITIONS].find(([, meaning]) => meaning === style)?.[0];
    return element(OWN_ELEMENTS[style] ?? "hi", content, { rend });
  },
  phrase: (content) => element("seg", content),
  link: (target, content) => element("ref", content, { target }),
  image: IMAGES.write,
  footnote: (content) => element("note", content, { place: "foot" }),
  index: (terms) => terms.reduceRight((below, term) => element("index", element("term", term) + below), ""),
  paragraph: (content) => element("p", content),
  code: (content) => element("ab", content, { rend: "code", "xml:space": "preserve" }),
  quote: (content) => element("quote", content),
  note: (type, content) => element("note", content, { type }),
  figure: (title, blocks) =>
    element(
      "figure",
      element("head", title) +
        blocks
          .map((block) =>
            blocks.filter(isFigure).length === 1 ? block.replace(/^<figure>(.*)<\/figure>$/s, "$1") : block,
          )
          .join(""),
    ),
  item: (content) => element("item", content),
  list,
  listFrom: (start, items) =>
    list(
      true,
      items.map((item, index) => item.replace("<item", `<item n="${start + index}"`)),
    ),
  definitions(entries) {
    const parts = entries.map(
      ({ terms, content }) => element("label", terms.join(", ")) + element("item", content),
    );
    return element("list", parts.join(""), { type: "gloss" });
  },
  heading: (_level, content) => element("p", element("hi", content, { rend: "bold" })),
  section: (title, content, subsections) => element("div", element("head", title) + content + subsections),
};
