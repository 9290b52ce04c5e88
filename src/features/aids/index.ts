/** The small helps of the context menu and the mouse: moving, joining, letter case, templates and counting words. */
import type { Work } from "../../base/index.ts";
import {
  type Action,
  type ActionArguments,
  type Direction,
  type Edit,
  type Feature,
  missingArgument,
  type Outcome,
  refuse,
  withName,
} from "../../edit/index.ts";
import { toPos } from "../../model/index.ts";
import { markupFor, paste, type Pasted, readClipboard } from "../paste/index.ts";
import { CASINGS, changeCase } from "./letter-case.ts";
import { joinElements, removeMarkup, removeText, toggleCommentAtSelection } from "./markup.ts";
import { dropSelection, moveUpOrDown, pasteAt, type PastePlace } from "./moving.ts";
import { growSelection, selectContent, selectElement, selectParent } from "./selected.ts";

export const aids: Feature = { commands: () => AID_ACTIONS };
export { wholeNodes } from "./selected.ts";
export { CARET, insertTemplate } from "./templates.ts";
export { countWords, type WordCount } from "./word-count.ts";

function editing(
  id: string,
  label: string,
  build: (edit: Edit, args: ActionArguments) => Work<void>,
  ...shortcuts: string[]
): Action {
  return {
    id,
    label,
    shortcuts,
    run: (doc, args = {}) => doc.pacedEdit(label, (edit) => build(edit, args)),
  };
}

function text(args: ActionArguments, name: string): string {
  const value = args[name];
  return typeof value === "string" ? value : refuse(missingArgument(name));
}

const moving = (id: string, label: string, direction: Direction, shortcut: string): Action => ({
  id,
  label,
  shortcuts: [shortcut],
  run: (doc) =>
    doc.pacedEdit(label, (edit) => moveUpOrDown(edit, direction, (trial) => !doc.editor.refusalOf(trial))),
});

const pasting = (where: PastePlace, label: string): Action => ({
  id: `paste.${where}`,
  label,
  run(doc, args = {}) {
    const insert = (content: Pasted): Outcome | Promise<Outcome> =>
      doc.pacedEdit(label, (edit) => pasteAt(edit, where, markupFor(edit, content)));
    const content = readClipboard(doc.editor.draft(), { ...args, html: undefined });
    return content instanceof Promise ? content.then(insert) : insert(content);
  },
});

const PREDEFINED_ENTITIES = ["amp", "lt", "gt", "quot", "apos"];

function insertEntity(edit: Edit, name: string): void {
  if (!PREDEFINED_ENTITIES.includes(name) && !edit.context.dtd.entities.has(name))
    refuse(`The entity \`${name}\` is not declared in this document.`);
  paste(edit, { xml: `&${name};` });
}

function drop(edit: Edit, { offset, copy }: ActionArguments): void {
  const pos = Number.isInteger(offset) ? toPos(offset as number) : -1;
  if (!edit.root.contains(pos)) refuse("This action needs an `offset` in the document.");
  dropSelection(edit, pos, copy === true);
}

/** What the context menu and the mouse do. */
export const AID_ACTIONS: readonly Action[] = [
  {
    id: "element.surround",
    label: "Surround with an element",
    run: withName((doc, name) => doc.pacing("Surround", () => doc.structure.surround(name))),
  },
  editing("element.join", "Join elements", joinElements),
  editing("element.removeMarkup", "Remove markup", removeMarkup),
  editing("element.removeText", "Remove text", removeText),
  editing("element.toggleComment", "Toggle comment", toggleCommentAtSelection, "Mod+/"),
  moving("element.moveUp", "Move up", -1, "Alt+ArrowUp"),
  moving("element.moveDown", "Move down", 1, "Alt+ArrowDown"),
  editing("select.element", "Select element", selectElement),
  editing("select.content", "Select content", selectContent),
  editing("select.parent", "Select parent", selectParent),
  editing("select.grow", "Grow the selection", growSelection, "Alt+Shift+ArrowUp"),
  editing("text.lowerCase", "To lower case", (edit) => changeCase(edit, CASINGS.lower)),
  editing("text.upperCase", "To upper case", (edit) => changeCase(edit, CASINGS.upper)),
  editing("text.capitalizeWords", "Capitalize words", (edit) => changeCase(edit, CASINGS.words)),
  editing("text.capitalizeSentences", "Capitalize sentences", (edit) => changeCase(edit, CASINGS.sentences)),
  pasting("before", "Paste before"),
  pasting("after", "Paste after"),
  pasting("child", "Paste as child"),
  editing("paste.xml", "Paste as XML", (edit, args) => paste(edit, { xml: text(args, "text") })),
  { ...editing("selection.drop", "Move the selection", drop), isOffered: () => false },
  editing("entity.insert", "Insert entity", (edit, args) => insertEntity(edit, text(args, "name"))),
];
