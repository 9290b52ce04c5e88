/** What the elements of JATS mean to a reader, and how each meaning is written. */
import { isRemote, type PasteVocabulary, type TextStyle } from "tagwright/framework";
import { element } from "../common/markup.ts";
import { meaningsByName } from "../common/meanings.ts";
import { FORMULAS, IMAGES, XLINK } from "./media.ts";

// prettier-ignore
const STYLES: Readonly<Record<Exclude<TextStyle, "quoted">, string>> = {
  bold: "bold", control: "bold", key: "bold", italic: "italic", variable: "italic", term: "italic", cite: "italic",
  underline: "underline", strike: "strike", superscript: "sup", subscript: "sub", code: "monospace",
  command: "monospace", file: "monospace", input: "monospace", output: "monospace",
};

const NUMBERINGS = { a: "alpha-lower", A: "alpha-upper", i: "roman-lower", I: "roman-upper" };

const MEANINGS = meaningsByName({
  bold: "bold",
  italic: "italic",
  underline: "underline",
  strike: "strike",
  superscript: "sup",
  subscript: "sub",
  code: "monospace",
  cite: "source",
  plain: `p body back def-item table xref ext-link uri email named-content styled-content alternatives inline-formula
    disp-formula mixed-citation`,
  section: "sec app ack abstract",
  title: "title",
  header: "caption",
  figure: "fig table-wrap",
  item: "list-item",
  definitions: "def-list",
  definedTerm: "term",
  definition: "def",
  quotation: "disp-quote",
  listing: "code preformat",
  break: "break",
  "note:note": "boxed-text",
  footnote: "fn",
  consumed: "alt-text",
  metadata: "object-id index-term sec-meta",
});

export const PASTE: PasteVocabulary = {
  name: "jats",
  reading: {
    meaningOf(each) {
      if (each.tag.name !== "list") return MEANINGS.get(each.tag.name);
      return /^(order|alpha-|roman-)/.test(each.attribute("list-type") ?? "") ? "numbers" : "bullets";
    },
    hrefOf(each) {
      const [id] = (each.tag.name === "xref" && each.attribute("rid")?.match(/\S+/)) || [];
      return id
        ? `#${id}`
        : /^(ext-link|uri)$/.test(each.tag.name)
          ? each.attribute("xlink:href")
          : undefined;
    },
    numberingOf: (list) =>
      Object.entries(NUMBERINGS).find(([, type]) => type === list.attribute("list-type"))?.[0],
    understands: ({ name }) =>
      /^(xlink:\w+|rid|(ref|list|ext-link)-type|toggle|position|orientation|mime(-sub)?type)$/.test(name),
  },
  addressesOf: ({ localName, attributes }) =>
    /graphic$|media$|supplementary-material$/.test(localName)
      ? attributes.filter((each) => each.namespace === XLINK && each.localName === "href")
      : [],
  sharesIds: true,
  idAttribute: "id",
  allowsBareText: false,
  formulas: FORMULAS,
  style: (style, content) => (style === "quoted" ? `“${content}”` : element(STYLES[style], content)),
  phrase: (content) => element("styled-content", content),
  link: (href, content) =>
    href.startsWith("#")
      ? element("xref", content, { rid: href.slice(1) })
      : element("ext-link", content, { "ext-link-type": isRemote(href) && "uri", "xlink:href": href }),
  image: IMAGES.write,
  footnote: (content) => element("fn", content),
  index: (terms) =>
    terms.reduceRight((below, term) => element("index-term", element("term", term) + below), ""),
  paragraph: (content) => element("p", content),
  code: (content) => element("code", content),
  quote: (content) => element("disp-quote", content),
  note: (type, content) => element("boxed-text", content, { "content-type": type }),
  figure: (title, blocks) => IMAGES.figure(title, blocks.join("")),
  item: (content) => element("list-item", content),
  list: (isOrdered, items) =>
    element("list", items.join(""), { "list-type": isOrdered ? "order" : "bullet" }),
  numbered: (numbering) => ["list-type", NUMBERINGS[numbering]],
  definitions: (entries) =>
    element(
      "def-list",
      entries
        .map(({ terms, content }) =>
          element("def-item", element("term", terms.join(", ")) + element("def", content)),
        )
        .join(""),
    ),
  heading: (_level, content) => element("p", element("bold", content)),
  section: (title, content, subsections) => element("sec", element("title", title) + content + subsections),
};
