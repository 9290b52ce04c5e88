/** What DocBook's elements are to a reader, for content that is copied to another vocabulary. */
import { type Cursor, stringValue } from "tagwright/framework";
import { type Meaning, meaningsByName, noteOfType, type Reading, wordsOf } from "../common/meanings.ts";
import { XLINK } from "./names.ts";

const MEANINGS = meaningsByName({
  plain: `para simpara formalpara phrase link ulink xref varlistentry glossentry mediaobject inlinemediaobject imageobject
    caption tgroup informalfigure informalexample inlineequation informalequation abstract partintro anchor email
    citerefentry refentrytitle firstname surname`,
  section: `refentry book part article chapter appendix preface section simplesect sect1 sect2 sect3 sect4 sect5
    refsection refsect1 refsect2 refsect3 refsynopsisdiv`,
  header: "info bookinfo articleinfo chapterinfo sectioninfo sect1info sect2info blockinfo",
  title: "title",
  figure: "figure example table informaltable",
  bullets: "itemizedlist simplelist calloutlist stepalternatives",
  numbers: "orderedlist",
  steps: "procedure substeps",
  item: "listitem member callout",
  step: "step",
  definitions: "variablelist glosslist",
  definedTerm: "term",
  definition: "glossdef",
  quotation: "blockquote epigraph",
  listing: "programlisting screen synopsis",
  lines: "literallayout address",
  break: "sbr",
  footnote: "footnote",
  comment: "remark annotation",
  index: "indexterm",
  metadata: "titleabbrev keywordset subjectset itermset",
  menu: "menuchoice",
  "joined:+": "keycombo",
  "joined: ": "personname author editor othercredit copyright cmdsynopsis",
  signed: "trademark manvolnum arg group optional",
  quoted: "quote",
  italic: "foreignphrase wordasword",
  superscript: "superscript",
  subscript: "subscript",
  code: `code literal constant function classname methodname interfacename parameter option property type varname envar
    token symbol tag sgmltag markup systemitem uri structname structfield returnvalue errorcode errorname package`,
  control: "guibutton guiicon guilabel guimenu guimenuitem guisubmenu interface",
  key: "keycap keysym",
  command: "command",
  file: "filename",
  input: "userinput",
  output: "computeroutput prompt errortext",
  variable: "replaceable",
  term: "firstterm glossterm",
  cite: "citetitle",
});

export const NUMERATIONS = { a: "loweralpha", A: "upperalpha", i: "lowerroman", I: "upperroman" };

const EMPHASES = meaningsByName({ bold: "bold strong", underline: "underline", strike: "strikethrough" });

function meaningOf(element: Cursor): Meaning | undefined {
  const name = element.tag.localName;
  const [role, parent] = [element.attribute("role"), element.parent?.tag.localName ?? ""];
  if (name === "emphasis") return EMPHASES.get(role ?? "") ?? "italic";
  if (name === "listitem" && parent === "varlistentry") return "definition";
  if (name === "glossterm" && parent === "glossentry") return "definedTerm";
  if (name === "caption" && parent.endsWith("table") && !element.previousSibling) return "title";
  if (name === "bridgehead") return `heading:${Number(element.attribute("renderas")?.at(-1)) || 5}`;
  if (name === "warning" && role === "danger") return "note:danger";
  if (name === "simplelist" && element.attribute("type") === "inline") return "joined:, ";
  if (name === "member" && element.parent!.attribute("type") === "inline") return "plain";
  if (/^(textobject|alt)$/.test(name) && parent.endsWith("mediaobject")) return "consumed";
  return noteOfType(name) ?? MEANINGS.get(name);
}

export const READING: Reading = {
  meaningOf,
  hrefOf(element) {
    const { attributes, localName } = element.tag;
    const href = attributes.find((each) => each.namespace === XLINK && each.localName === "href")?.value;
    if (localName === "email") return `mailto:${stringValue(element.node).trim()}`;
    const linkend = element.attribute("linkend");
    return href ?? (localName === "ulink" ? element.attribute("url") : linkend && `#${linkend}`);
  },
  indexEntries(indexterm) {
    const levels = [...indexterm.childElements()].filter(({ tag }) =>
      /^(primary|secondary|tertiary)$/.test(tag.localName),
    );
    return levels.length > 0 ? [levels.map(({ node }) => wordsOf(stringValue(node)))] : [];
  },
  startOf: (list) =>
    list.attribute("startingnumber") ??
    [...list.childElements()].find(({ tag }) => tag.localName === "listitem")?.attribute("override"),
  numberingOf: (list) =>
    Object.entries(NUMERATIONS).find(([, name]) => name === list.attribute("numeration"))?.[0],
  understands: ({ name, value }) =>
    name === "role"
      ? EMPHASES.has(value) || value === "danger"
      : /^(version|linkend|url|\w+:href|fileref|format|renderas|startingnumber|override|numeration|cols|moreinfo)$/.test(
          name,
        ),
};
