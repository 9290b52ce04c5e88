/** The toolbar's actions for topics and maps. */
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
  rootElement,
  toggleAction,
} from "tagwright/framework";
import { BULLETS, capitalised, inMenu, NUMBERS, offeredIf, textStyleActions } from "../common/actions.ts";
import { attributesOnRename, entryNamesIn } from "./divisions.ts";
import { isOfType } from "./specialisation.ts";

const steps = (list: string, item: string): ListKind => ({ list, item, line: "cmd", rest: "info" });
const LISTS = {
  ul: { list: "ul", item: "li" },
  ol: { list: "ol", item: "li" },
  sl: { list: "sl", item: "sli" },
  choices: { list: "choices", item: "choice" },
  steps: steps("steps", "step"),
  unorderedSteps: steps("steps-unordered", "step"),
  substeps: steps("substeps", "substep"),
};
const KNOWN = Object.values(LISTS);

// prettier-ignore
const PHRASES = [
  ["code", "Code", "codeph"], ["subscript", "Subscript", "sub"], ["superscript", "Superscript", "sup"],
  ["strikethrough", "Strikethrough", "line-through"], ["control", "Interface control", "uicontrol"],
  ["filePath", "File path", "filepath"], ["userInput", "User input", "userinput"], ["term", "Term", "term"], ["quote", "Quotation", "q"],
] as const;

const BODIES = { topic: "body", concept: "conbody", task: "taskbody", reference: "refbody" };
const FIRST_BLOCKS = {
  topic: "<p/>",
  concept: "<p/>",
  task: "<steps><step><cmd/></step></steps>",
  reference: "<section><p/></section>",
};

/** A topic of each type, that of the parent first. */
function newTopics(parent: Cursor): string[] {
  const id = `topic-${Math.random().toString(36).slice(2, 8)}`;
  return (Object.keys(BODIES) as (keyof typeof BODIES)[])
    .sort((a, b) => Number(b === parent.tag.localName) - Number(a === parent.tag.localName))
    .map(
      (name) =>
        `<${name} id="${id}"><title/><${BODIES[name]}>${FIRST_BLOCKS[name]}</${BODIES[name]}></${name}>`,
    );
}

const FOR_TOPICS: readonly Action[] = [
  ...PHRASES.map(([id, label, name]) => toggleAction(inMenu("text", id, label), { element: `<${name}/>` })),
  listAction(BULLETS, [LISTS.ul, LISTS.unorderedSteps, LISTS.choices], KNOWN),
  listAction(NUMBERS, [LISTS.ol, LISTS.steps, LISTS.substeps], KNOWN),
  insertAfterAction(inMenu("structure", "section.insert", "New section"), () => [
    "<section><title/><p/></section>",
  ]),
  insertAfterAction(inMenu("structure", "topic.insert", "New nested topic"), (parent) =>
    parent.isRootElement || isOfType(parent, "topic/topic") ? newTopics(parent) : [],
  ),
  insertAfterAction(inMenu("structure", "step.insert", "New step"), () => [
    "<step><cmd/></step>",
    "<substep><cmd/></substep>",
    "<steps><step><cmd/></step></steps>",
  ]),
  listAction(inMenu("structure", "list.steps", "Steps"), [LISTS.steps, LISTS.substeps], KNOWN),
  listAction(inMenu("structure", "list.simple", "Simple list"), [LISTS.sl], KNOWN),
  blockAction(inMenu("structure", "list.definitions", "Definition list"), [
    "<dl><dlentry><dt/><dd/></dlentry></dl>",
  ]),
  blockAction(inMenu("insert", "paragraph.insert", "Paragraph"), ["<p/>"]),
  ...["note", "tip", "important", "caution", "warning"].map((type) => {
    const note = type === "note" ? "<note/>" : `<note type="${type}"/>`;
    return blockAction(inMenu("insert/Note", `note.${type}`, capitalised(type)), [note], note);
  }),
  codeAction(inMenu("insert", "codeBlock.insert", "Code block"), "codeblock"),
  blockAction(inMenu("insert", "quotation.insert", "Block quotation"), ["<lq/>"], "<lq/>"),
  insertAfterAction(inMenu("insert", "example.insert", "Example"), () => ["<example><title/><p/></example>"]),
  inlineAction(inMenu("insert", "footnote.insert", "Footnote"), () => "<fn/>"),
  inlineAction(
    inMenu("insert", "indexTerm.insert", "Index term"),
    (text) => `<indexterm>${text}</indexterm>`,
  ),
];

const isReference = (element: Cursor): boolean => isOfType(element, "map/topicref");

const FOR_MAPS: readonly Action[] = [
  insertAfterAction(
    inMenu("structure", "heading.insert", "New heading"),
    () => ["<topichead><topicmeta><navtitle/></topicmeta></topichead>"],
    isReference,
  ),
  insertAfterAction(inMenu("structure", "group.insert", "New group"), () => ["<topicgroup/>"], isReference),
];

export const forTopics = (actions: readonly Action[]): Action[] =>
  offeredIf(
    ({ editor }) =>
      isOfType(rootElement(editor.root), "topic/topic") || rootElement(editor.root).tag.name === "dita",
    actions,
  );

export const ACTIONS: readonly Action[] = [
  ...textStyleActions({ element: "<b/>" }, { element: "<i/>" }, { element: "<u/>" }),
  ...forTopics(FOR_TOPICS),
  ...offeredIf(({ editor }) => isOfType(rootElement(editor.root), "map/map"), FOR_MAPS),
  ...levelActions({
    isSection: (element) => isOfType(element, "topic/topic") || isReference(element),
    namesIn: entryNamesIn,
    attributesOnRename,
  }),
];
