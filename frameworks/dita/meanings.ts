/** What DITA's elements are to a reader, for content that is copied to another vocabulary. */
import { type Cursor, isElement, stringValue, tagOf } from "tagwright/framework";
import { type Meaning, meaningsByName, noteOfType, type Reading, wordsOf } from "../common/meanings.ts";

/** The first element of each is the one that a paste writes. */
export const STYLES = {
  quoted: "q",
  bold: "b strong",
  italic: "i em",
  underline: "u",
  strike: "line-through",
  superscript: "sup",
  subscript: "sub",
  code: "codeph tt synph apiname option parmname markupname",
  control: "uicontrol wintitle",
  command: "cmdname",
  file: "filepath",
  input: "userinput",
  output: "systemoutput msgph",
  variable: "varname var",
  term: "term",
  cite: "cite",
};

const MEANINGS = meaningsByName({
  ...STYLES,
  plain: `p ph text keyword body bodydiv sectiondiv div shortdesc abstract desc dlentry dlhead figgroup itemgroup xref
    link linktext linkpool linklist related-links tgroup simpletable mathml equation-inline equation-block stepsection
    info stepresult stepxmp`,
  section: "topic section example",
  title: "title",
  figure: "fig table",
  bullets: "ul sl choices steps-unordered",
  numbers: "ol",
  steps: "steps substeps",
  item: "li sli choice",
  step: "step substep",
  definitions: "dl",
  definedTerm: "dt dthd",
  definition: "dd ddhd",
  quotation: "lq",
  listing: "pre",
  lines: "lines",
  "note:note": "note",
  footnote: "fn",
  comment: "draft-comment required-cleanup",
  index: "indexterm",
  metadata: "prolog titlealts titlealt data data-about indextermref",
  menu: "menucascade",
  signed: "tm",
});

const NEAREST_NOTES: Readonly<Record<string, string>> = {
  attention: "caution",
  fastpath: "tip",
  notice: "important",
  remember: "important",
  restriction: "important",
};

function meaningOf(element: Cursor): Meaning | undefined {
  // A specialisation means what its nearest known ancestor does.
  const types = element
    .attribute("class")
    ?.match(/(?<=\/)\S+/g)
    ?.reverse() ?? [element.tag.localName];
  const meaning = types.map((type) => MEANINGS.get(type)).find(Boolean);
  const type = element.attribute("type") ?? "";
  if (meaning === "note:note") return noteOfType(type) ?? noteOfType(NEAREST_NOTES[type]) ?? meaning;
  return meaning;
}

function indexEntries(element: Cursor): string[][] {
  const isOwnText = (node: Cursor["node"]): boolean =>
    !isElement(node) || !tagOf(node).localName.startsWith("index");
  const term = wordsOf(element.node.children.filter(isOwnText).map(stringValue).join(""));
  const below = [...element.childElements()]
    .filter((child) => meaningOf(child) === "index")
    .flatMap(indexEntries);
  if (!term) return below;
  return below.length > 0 ? below.map((terms) => [term, ...terms]) : [[term]];
}

export const READING: Reading = {
  meaningOf,
  hrefOf: (element) => element.attribute("href"),
  indexEntries,
  understands: ({ name, value }, element) =>
    name === "type" && meaningOf(element)?.startsWith("note:")
      ? noteOfType(value) !== undefined
      : /^(class|domains|href|format|scope|type|keyref|placement|alt|tmtype|cols|ditaarch:.*)$/.test(name),
};
