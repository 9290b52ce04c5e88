import type { Cursor, PasteVocabulary, TextStyle } from "tagwright/framework";
import { element } from "../common/markup.ts";
import { NUMERATIONS, READING } from "./meanings.ts";
import { FORMULAS, IMAGES } from "./media.ts";
import { XLINK } from "./names.ts";
import { respelt } from "./versions.ts";

const STYLES: Readonly<Record<TextStyle, readonly [name: string, role?: string]>> = {
  quoted: ["quote"],
  bold: ["emphasis", "bold"],
  italic: ["emphasis"],
  underline: ["emphasis", "underline"],
  strike: ["emphasis", "strikethrough"],
  superscript: ["superscript"],
  subscript: ["subscript"],
  code: ["code"],
  control: ["guilabel"],
  key: ["keycap"],
  command: ["command"],
  file: ["filename"],
  input: ["userinput"],
  output: ["computeroutput"],
  term: ["firstterm"],
  cite: ["citetitle"],
  variable: ["replaceable"],
};

const INDEX_LEVELS = ["primary", "secondary", "tertiary"];

const CONDITIONS_OF_4 = {
  platform: "os",
  otherprops: "condition",
  rev: "revision",
  ...Object.fromEntries(
    ["arch", "conformance", "security", "vendor", "wordsize"].map((name) => [name, name]),
  ),
};
const CONDITIONS = {
  4: { audience: "userlevel", ...CONDITIONS_OF_4 },
  5: { audience: "audience", userlevel: "userlevel", deliveryTarget: "outputformat", ...CONDITIONS_OF_4 },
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

function sectionLevelsIn(parent: Cursor): number | undefined {
  return Array.from({ length: DEEPEST.sect + 1 }, (_, depth) => depth).find(
    (depth) => !sectionName(parent, depth),
  );
}

/** Without a picture, or with code, it is an example. A figure of version 4 has its text in the picture's caption. */
function figure(title: string, blocks: readonly string[], isVersion4: boolean): string {
  const titled = (name: string, parts: readonly string[]): string =>
    element(name, element("title", title) + parts.join(""));
  const pictures = blocks.filter((block) => block.startsWith("<mediaobject"));
  if (pictures.length === 0 || blocks.some((block) => block.startsWith("<programlisting")))
    return titled("example", blocks);
  const text = blocks.filter((block) => !pictures.includes(block)).join("");
  if (!isVersion4 || !text) return titled("figure", blocks);
  const captioned = pictures.pop()!.replace(/<\/mediaobject>$/, (end) => element("caption", text) + end);
  return titled("figure", [...pictures, captioned]);
}

export function pasteInto(parent: Cursor): PasteVocabulary {
  const root = parent.root.childElements().next().value ?? parent;
  const isVersion4 = root.tag.namespace === "";
  const hasDanger = !isVersion4 && !/^5\.[01]/.test(root.attribute("version") ?? "");
  const list = (name: string, items: readonly string[], startingnumber?: string): string =>
    element(name, items.join(""), { startingnumber });
  return {
    name: isVersion4 ? "docbook4" : "docbook5",
    reading: READING,
    addressesOf: ({ localName, attributes }) =>
      attributes.filter((each) =>
        each.namespace === XLINK
          ? each.localName === "href"
          : each.name === "fileref" || (each.name === "url" && localName === "ulink"),
      ),
    sharesIds: true,
    conditions: { attributes: CONDITIONS[isVersion4 ? 4 : 5], separator: ";", general: "condition" },
    idAttribute: isVersion4 ? "id" : "xml:id",
    allowsBareText: false,
    formulas: isVersion4 ? undefined : FORMULAS,
    respell: (xml, vocabulary) =>
      vocabulary === (isVersion4 ? "docbook5" : "docbook4") ? respelt(xml, isVersion4) : undefined,
    style: (style, content) => element(STYLES[style][0], content, { role: STYLES[style][1] }),
    phrase: (content) => element("phrase", content),
    link(href, content) {
      if (href.startsWith("#")) return element("link", content, { linkend: href.slice(1) });
      if (isVersion4) return element("ulink", content, { url: href });
      return element("link", content, {
        "xmlns:xlink": parent.scope.xlink !== XLINK && XLINK,
        "xlink:href": href,
      });
    },
    image: IMAGES.write,
    footnote: (content) => element("footnote", content),
    comment: (content) => element("remark", content),
    index(terms) {
      const levels = [...terms.slice(0, 2), terms.slice(2).join(", ")].filter(Boolean);
      return element("indexterm", levels.map((term, level) => element(INDEX_LEVELS[level]!, term)).join(""));
    },
    menu: (items) =>
      element(
        "menuchoice",
        element("guimenu", items[0]) +
          each("guisubmenu", items.slice(1, -1)) +
          element("guimenuitem", items.at(-1)),
      ),
    paragraph: (content) => element("para", content),
    code: (content) => element("programlisting", content),
    quote: (content) => element("blockquote", content),
    note: (type, content) =>
      type === "danger" && !hasDanger ? element("warning", content, { role: type }) : element(type, content),
    figure: (title, blocks) => figure(title, blocks, isVersion4),
    item: (content) => element("listitem", content),
    list: (isOrdered, items) => list(isOrdered ? "orderedlist" : "itemizedlist", items),
    listFrom: (start, items) =>
      isVersion4
        ? list("orderedlist", items.with(0, items[0]!.replace("<listitem", `<listitem override="${start}"`)))
        : list("orderedlist", items, String(start)),
    numbered: (numbering) => ["numeration", NUMERATIONS[numbering]],
    steps: {
      haveOwnPlace: false,
      levels: Infinity,
      levelOf: ({ tag }) =>
        tag.localName === "procedure" ? 0 : tag.localName === "substeps" ? 1 : undefined,
      list: (steps, level) => element(level ? "substeps" : "procedure", steps),
      step: ({ line, before, substeps, after }) =>
        element("step", (line || !before ? element("para", line) : "") + before + substeps + after),
      remark: (content) => content,
    },
    definitions: (entries) =>
      element(
        "variablelist",
        each(
          "varlistentry",
          entries.map(({ terms, content }) => each("term", terms) + element("listitem", content)),
        ),
      ),
    heading: (level, content) =>
      element("bridgehead", content, { renderas: `sect${Math.min(level, DEEPEST.sect)}` }),
    get sectionLevels() {
      return sectionLevelsIn(parent);
    },
    section: (title, content, subsections, depth) =>
      element(
        sectionName(parent, depth)!,
        element("title", title) + (content + subsections || element("para")),
      ),
  };
}
