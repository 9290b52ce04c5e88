import type { Cursor, PasteVocabulary, TextStyle } from "tagwright/framework";
import { element } from "../common/markup.ts";
import { type Meaning, meaningsByName, noteOfType } from "../common/meanings.ts";
import { IMAGES } from "./media.ts";

const MEANINGS = meaningsByName({
  plain: "p div span a html body main article section header footer table ins",
  title: "caption figcaption",
  figure: "figure",
  bullets: "ul menu",
  numbers: "ol",
  item: "li",
  definitions: "dl",
  definedTerm: "dt",
  definition: "dd",
  quotation: "blockquote",
  listing: "pre",
  break: "br",
  metadata: "head script style template",
  quoted: "q",
  bold: "b strong",
  italic: "i em",
  underline: "u",
  strike: "del s strike",
  superscript: "sup",
  subscript: "sub",
  code: "code tt",
  input: "kbd",
  output: "samp",
  variable: "var",
  term: "dfn",
  cite: "cite",
});

/** What HTML has no element for is the nearest one, with the style as its class. */
const BY_CLASS: Partial<Record<TextStyle, string>> = {
  control: "b",
  key: "kbd",
  command: "code",
  file: "code",
};

function meaningOf(node: Cursor): Meaning | undefined {
  const name = node.tag.localName;
  const classes = node.attribute("class")?.split(/\s+/) ?? [];
  if (/^h[1-6]$/.test(name)) return `heading:${Number(name[1])}`;
  if (name === "small" && classes.includes("footnote")) return "footnote";
  if (name === "div" && classes.includes("figure")) return "figure";
  if (name === "p" && classes.includes("title")) return "title";
  const notes = /^(div|aside|p)$/.test(name) ? classes.flatMap((each) => noteOfType(each) ?? []) : [];
  const style = (classes as TextStyle[]).find((each) => BY_CLASS[each] === name);
  return notes.find((each) => each !== "note:note") ?? notes[0] ?? style ?? MEANINGS.get(name);
}

const heading: PasteVocabulary["heading"] = (level, content) => element(`h${Math.min(level, 6)}`, content);

export const PASTE: PasteVocabulary = {
  name: "xhtml",
  reading: {
    meaningOf,
    hrefOf: (node) => (node.tag.localName === "a" ? node.attribute("href") : undefined),
    startOf: (list) => list.attribute("start"),
    numberingOf: (list) => list.attribute("type"),
    understands: ({ name }, node) =>
      /^(href|src|alt|start)$/.test(name) ||
      (name === "type" && node.tag.localName === "ol") ||
      (name === "class" && meaningOf(node) !== MEANINGS.get(node.tag.localName)),
  },
  addressesOf: ({ attributes }) =>
    attributes.filter(({ name }) => /^(href|src|cite|poster|data|longdesc)$/.test(name)),
  idAttribute: "id",
  allowsBareText: true,
  hasInlineFootnotes: true,
  formulas: { prefix: "", write: (math, isBlock) => (isBlock ? element("p", math) : math) },
  style(style, content) {
    const name = BY_CLASS[style] ?? [...MEANINGS].find(([, meaning]) => meaning === style)![0];
    return element(name, content, { class: style in BY_CLASS && style });
  },
  phrase: (content) => element("span", content),
  link: (href, content) => element("a", content, { href }),
  image: IMAGES.write,
  footnote: (content) => ` ${element("small", content, { class: "footnote" })}`,
  paragraph: (content) => element("p", content),
  code: (content) => element("pre", content),
  quote: (content) => element("blockquote", content),
  note: (type, content) => element("div", content, { class: type === "note" ? type : `note ${type}` }),
  figure: (title, blocks) =>
    element("div", element("p", title, { class: "title" }) + blocks.join(""), { class: "figure" }),
  item: (content) => element("li", content),
  list: (isOrdered, items) => element(isOrdered ? "ol" : "ul", items.join("")),
  listFrom: (start, items) => element("ol", items.join(""), { start: String(start) }),
  numbered: (numbering) => ["type", numbering],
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
