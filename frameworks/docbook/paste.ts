import type { PasteVocabulary, TextStyle } from "../../src/editing/index.ts";
import type { Cursor } from "../../src/model/index.ts";
import { element } from "../common/markup.ts";
import { IMAGES } from "./media.ts";

const XLINK = "http://www.w3.org/1999/xlink";

const STYLES: Readonly<Record<TextStyle, readonly [name: string, role?: string]>> = {
  bold: ["emphasis", "bold"],
  italic: ["emphasis"],
  underline: ["emphasis", "underline"],
  strike: ["emphasis", "strikethrough"],
  superscript: ["superscript"],
  subscript: ["subscript"],
  code: ["code"],
};

const DEEPEST = { sect: 5, refsect: 3 };

/** Sections are of the family that the parent is of, or already holds. Undefined where that family goes no deeper. */
function sectionName(parent: Cursor, depth: number): string | undefined {
  const names = [parent, ...parent.childElements()].map(({ tag }) => tag.localName);
  for (const [index, name] of names.entries()) {
    if (name === "section" || name === "refsection") return name;
    const [, stem, number] = /^(sect|refsect)(\d)$/.exec(name) ?? [];
    const level = Number(number) + Number(index === 0) + depth;
    if (stem) return level <= DEEPEST[stem as keyof typeof DEEPEST] ? `${stem}${level}` : undefined;
  }
  return names[0] === "refentry" ? "refsection" : "section";
}

const each = (name: string, contents: readonly string[]): string =>
  contents.map((content) => element(name, content)).join("");

export function pasteInto(parent: Cursor): PasteVocabulary {
  const isVersion4 = parent.tag.namespace === "";
  const heading: PasteVocabulary["heading"] = (level, content) =>
    element("bridgehead", content, { renderas: `sect${Math.min(level, DEEPEST.sect)}` });
  return {
    allowsBareText: false,
    style: (style, content) => element(STYLES[style][0], content, { role: STYLES[style][1] }),
    link: (href, content) =>
      isVersion4
        ? element("ulink", content, { url: href })
        : element("link", content, {
            "xmlns:xlink": parent.scope.xlink !== XLINK && XLINK,
            "xlink:href": href,
          }),
    image: IMAGES.write,
    footnote: (content) => element("footnote", content),
    paragraph: (content) => element("para", content),
    code: (content) => element("programlisting", content),
    quote: (content) => element("blockquote", content),
    list: (isOrdered, items) => element(isOrdered ? "orderedlist" : "itemizedlist", each("listitem", items)),
    item: ({ tag }, line, rest) =>
      /^(procedure|substeps)$/.test(tag.localName)
        ? element("step", element("para", line) + rest)
        : undefined,
    definitions: (entries) =>
      element(
        "variablelist",
        each(
          "varlistentry",
          entries.map(({ terms, content }) => each("term", terms) + element("listitem", content)),
        ),
      ),
    heading,
    section(title, content, subsections, depth) {
      const name = sectionName(parent, depth);
      if (!name) return heading(DEEPEST.sect, title) + content + subsections;
      return element(name, element("title", title) + (content + subsections || element("para")));
    },
  };
}
