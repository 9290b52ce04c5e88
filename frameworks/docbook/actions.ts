/** The toolbar's actions for DocBook 4 and 5. */
import {
  type Action,
  blockAction,
  codeAction,
  type Cursor,
  inlineAction,
  insertAfterAction,
  levelActions,
  listAction,
  type ListKind,
  toggleAction,
} from "tagwright/framework";
import { BULLETS, capitalised, inMenu, NUMBERS, textStyleActions } from "../common/actions.ts";

const kind = (list: string, item: string): ListKind => ({ list, item, line: "para" });
const LISTS = {
  bullets: kind("itemizedlist", "listitem"),
  numbers: kind("orderedlist", "listitem"),
  procedure: kind("procedure", "step"),
  substeps: kind("substeps", "step"),
};
const KNOWN = Object.values(LISTS);

// prettier-ignore
const PHRASES = [
  ["code", "Code", "code"], ["subscript", "Subscript", "subscript"], ["superscript", "Superscript", "superscript"],
  ["control", "Interface control", "guilabel"], ["filePath", "File path", "filename"], ["command", "Command", "command"],
  ["userInput", "User input", "userinput"], ["term", "Term", "glossterm"], ["uri", "Address (URI)", "uri"], ["quote", "Quotation", "quote"],
] as const;

const DEEPEST: Readonly<Record<string, number>> = { sect: 5, refsect: 3 };

/** The names of the sections that an element holds. */
function sectionsIn(parent: string): string[] {
  const [, stem, level] = /^(sect|refsect)(\d)$/.exec(parent) ?? [];
  if (stem) return Number(level) < DEEPEST[stem]! ? [`${stem}${Number(level) + 1}`] : [];
  if (/^(ref)?section$/.test(parent)) return [parent];
  if (parent === "refentry") return ["refsection", "refsect1"];
  if (/^(book|part)$/.test(parent)) return ["chapter"];
  return /^(chapter|article|appendix|preface|partintro|topic)$/.test(parent) ? ["section", "sect1"] : [];
}

const isSection = ({ tag }: Cursor): boolean => /^(chapter|(ref)?sect(ion|\d))$/.test(tag.localName);
const isNumbered = (name: string): boolean => /\d$/.test(name);
const newSections = ({ tag }: Cursor): string[] =>
  sectionsIn(tag.localName).map((name) => `<${name}><title/><para/></${name}>`);

export const ACTIONS: readonly Action[] = [
  ...textStyleActions(
    { element: '<emphasis role="bold"/>', attributes: { role: ["bold", "strong"] } },
    { element: "<emphasis/>", attributes: { role: ["", "italic"] } },
    { element: '<emphasis role="underline"/>', attributes: { role: ["underline"] } },
  ),
  ...PHRASES.map(([id, label, name]) => toggleAction(inMenu("text", id, label), { element: `<${name}/>` })),
  toggleAction(inMenu("text", "strikethrough", "Strikethrough"), {
    element: '<emphasis role="strikethrough"/>',
    attributes: { role: ["strikethrough"] },
  }),
  listAction(BULLETS, [LISTS.bullets], KNOWN),
  listAction(NUMBERS, [LISTS.numbers], KNOWN),
  insertAfterAction(
    inMenu("structure", "section.insert", "New section"),
    newSections,
    (node) => isSection(node) && node.tag.localName !== "chapter",
  ),
  insertAfterAction(inMenu("structure", "subsection.insert", "New subsection"), newSections),
  insertAfterAction(inMenu("structure", "step.insert", "New step"), () => ["<step><para/></step>"]),
  listAction(inMenu("structure", "list.steps", "Procedure"), [LISTS.procedure, LISTS.substeps], KNOWN),
  blockAction(inMenu("structure", "list.definitions", "Variable list"), [
    "<variablelist><varlistentry><term/><listitem><para/></listitem></varlistentry></variablelist>",
  ]),
  blockAction(inMenu("insert", "paragraph.insert", "Paragraph"), ["<para/>"]),
  ...["note", "tip", "important", "caution", "warning"].map((name) =>
    blockAction(
      inMenu("insert/Note", `note.${name}`, capitalised(name)),
      [`<${name}><para/></${name}>`],
      `<${name}/>`,
    ),
  ),
  codeAction(inMenu("insert", "codeBlock.insert", "Code block"), "programlisting"),
  blockAction(
    inMenu("insert", "quotation.insert", "Block quotation"),
    ["<blockquote><para/></blockquote>"],
    "<blockquote/>",
  ),
  blockAction(inMenu("insert", "example.insert", "Example"), ["<example><title/><para/></example>"]),
  inlineAction(inMenu("insert", "footnote.insert", "Footnote"), () => "<footnote><para/></footnote>"),
  inlineAction(
    inMenu("insert", "indexTerm.insert", "Index term"),
    (text) => `<indexterm><primary>${text}</primary></indexterm>`,
  ),
  ...levelActions({
    isSection,
    // A section stays in its family, numbered or not, where the place allows both.
    namesIn: (parent, section) =>
      sectionsIn(parent).sort(
        (a, b) =>
          Number(isNumbered(b) === isNumbered(section)) - Number(isNumbered(a) === isNumbered(section)),
      ),
  }),
];
