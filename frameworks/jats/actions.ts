/** The toolbar's actions for an article. */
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
import { BULLETS, inMenu, NUMBERS, textStyleActions } from "../common/actions.ts";

export const REFERENCE = '<ref><mixed-citation publication-type="journal"/></ref>';

const ANY_LIST: ListKind = { list: "list", item: "list-item", line: "p" };
const BULLETED: ListKind = { ...ANY_LIST, type: ["list-type", "bullet"] };
const NUMBERED: ListKind = { ...ANY_LIST, type: ["list-type", "order"] };
const KNOWN = [BULLETED, NUMBERED, ANY_LIST];

// prettier-ignore
const PHRASES = [
  ["code", "Code", "monospace"], ["subscript", "Subscript", "sub"], ["superscript", "Superscript", "sup"],
  ["strikethrough", "Strikethrough", "strike"], ["smallCapitals", "Small capitals", "sc"],
] as const;

const isSection = ({ tag }: Cursor): boolean => tag.name === "sec";
const newSection = (): string[] => ["<sec><title/><p/></sec>"];

export const ACTIONS: readonly Action[] = [
  ...textStyleActions({ element: "<bold/>" }, { element: "<italic/>" }, { element: "<underline/>" }),
  ...PHRASES.map(([id, label, name]) => toggleAction(inMenu("text", id, label), { element: `<${name}/>` })),
  listAction(BULLETS, [BULLETED], KNOWN),
  listAction(NUMBERS, [NUMBERED], KNOWN),
  insertAfterAction(inMenu("structure", "section.insert", "New section"), newSection, isSection),
  insertAfterAction(inMenu("structure", "subsection.insert", "New subsection"), newSection),
  insertAfterAction(
    inMenu("structure", "reference.insert", "New reference"),
    () => [REFERENCE, `<back><ref-list>${REFERENCE}</ref-list></back>`],
    ({ tag }) => tag.name === "ref",
  ),
  blockAction(inMenu("structure", "list.definitions", "Definition list"), [
    "<def-list><def-item><term/><def><p/></def></def-item></def-list>",
  ]),
  blockAction(inMenu("insert", "paragraph.insert", "Paragraph"), ["<p/>"]),
  blockAction(inMenu("insert", "box.insert", "Box"), ["<boxed-text><p/></boxed-text>"], "<boxed-text/>"),
  codeAction(inMenu("insert", "codeBlock.insert", "Code block"), "code"),
  blockAction(
    inMenu("insert", "quotation.insert", "Block quotation"),
    ["<disp-quote><p/></disp-quote>"],
    "<disp-quote/>",
  ),
  inlineAction(inMenu("insert", "footnote.insert", "Footnote"), () => "<fn><p/></fn>"),
  inlineAction(
    inMenu("insert", "indexTerm.insert", "Index term"),
    (text) => `<index-term><term>${text}</term></index-term>`,
  ),
  ...levelActions({ isSection }),
];
