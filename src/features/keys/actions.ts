import type { Action } from "../../edit/command.ts";
import type { TagwrightDocument } from "../../edit/document.ts";
import { type ActionInfo, editAction, withName } from "../../edit/edit-action.ts";
import {
  type Direction,
  lineAround,
  nearestLine,
  nextField,
  nextStop,
  nextWordStop,
} from "../../edit/navigation.ts";
import { refuse } from "../../edit/refusal.ts";
import { blockOf } from "../../edit/rules.ts";
import { keepsLineBreaks, typeTab } from "../../edit/transforms/typing.ts";
import { rootElement, toOffset } from "../../model/index.ts";
import { AID_ACTIONS } from "../aids/actions.ts";
import { changeLevel, selectedItems } from "../lists/levels.ts";
import { isToggledOn, type Toggle, toggleInline } from "../styles/toggle.ts";
import { goToNextCell } from "../tables/index.ts";
import { leaveLastLine, pressEnter, splitBlock } from "./enter.ts";

export function toggleAction(action: ActionInfo, toggle: Toggle): Action {
  return {
    ...editAction(action, (edit) => toggleInline(edit, toggle)),
    isActive: (doc) => isToggledOn(doc.editor.draft(), toggle),
  };
}

type Target = (doc: TagwrightDocument) => number;

/** A caret move, and its twin with Shift that extends the selection. */
function moves(
  id: string,
  label: string,
  keys: readonly string[],
  target: Target,
  collapsesTo?: Direction,
): Action[] {
  const shifted = keys.map((key) => key.replace(/\w+$/, "Shift+$&"));
  return [
    {
      id: `caret.${id}`,
      label: `Go ${label}`,
      shortcuts: keys,
      run(doc) {
        const { anchor, head } = doc.editor;
        const collapsed =
          collapsesTo && anchor !== head && (collapsesTo < 0 ? Math.min : Math.max)(anchor, head);
        doc.select(toOffset(typeof collapsed === "number" ? collapsed : target(doc)));
      },
    },
    {
      id: `select.${id}`,
      label: `Select ${label}`,
      shortcuts: shifted,
      run: (doc) => doc.select(doc.selection.anchor, toOffset(target(doc))),
    },
  ];
}

const step = (next: typeof nextStop, direction: Direction): Target => {
  return ({ editor }) => next(editor.root, editor.head, direction);
};

export const firstCaretPosition: Target = ({ editor: { root } }) =>
  nearestLine(root, rootElement(root).contentStart, 1);
const lastCaretPosition: Target = ({ editor: { root } }) =>
  nearestLine(root, rootElement(root).contentEnd, -1);

function deletion(
  id: string,
  label: string,
  shortcuts: string[],
  direction: Direction,
  wholeWord = false,
): Action {
  return {
    id,
    label,
    shortcuts,
    run(doc) {
      const [hidesInlineTags, showsBlockTags] = [doc.tagMode === "none", /full|block/.test(doc.tagMode)];
      return doc.input.delete({ direction, wholeWord, hidesInlineTags, showsBlockTags });
    },
  };
}

function tab(id: string, label: string, shortcut: string, direction: Direction): Action {
  return {
    id,
    label,
    shortcuts: [shortcut],
    run(doc) {
      const goOn = (): number | undefined => nextField(doc.editor.root, doc.editor.head, direction);
      const isPassingThrough = doc.lastAction === id;
      return doc.pacedEdit(label, (edit) => {
        const items = isPassingThrough ? [] : selectedItems(edit);
        const isInCode = keepsLineBreaks(edit.caret) && edit.caret.parent.contains(edit.anchor);
        if (direction > 0 && isInCode && !isPassingThrough) return typeTab(edit);
        return edit.firstOfInSteps([
          () => (items.length > 0 ? changeLevel(edit, items, direction) : refuse("This is not a list item.")),
          () => goToNextCell(edit, direction),
          () => edit.select(goOn() ?? edit.head),
        ]);
      });
    },
  };
}

const entering =
  (staysInItem: boolean): Action["run"] =>
  (doc) =>
    doc.edit((edit) => {
      if (edit.anchor === edit.head) edit.gesture = { name: "enter" };
      pressEnter(edit, staysInItem);
    });

/** The actions that every document has. */
export const COMMON_ACTIONS: readonly Action[] = [
  { id: "undo", label: "Undo", shortcuts: ["Mod+Z"], run: (doc) => void doc.undo() },
  { id: "redo", label: "Redo", shortcuts: ["Mod+Y", "Mod+Shift+Z"], run: (doc) => void doc.redo() },
  { id: "enter", label: "New paragraph or item", shortcuts: ["Enter"], run: entering(false) },
  {
    id: "enter.paragraph",
    label: "New paragraph in this item",
    shortcuts: ["Shift+Enter"],
    run: entering(true),
  },
  {
    id: "caret.leaveCode",
    label: "Go on below a code block that ends the document",
    shortcuts: ["ArrowDown"],
    run: (doc) => doc.edit(leaveLastLine),
    isOffered: () => false,
  },
  {
    id: "element.split",
    label: "Split element",
    run: (doc) => doc.edit((edit) => splitBlock(edit, blockOf(edit.caret.parent))),
  },
  {
    id: "element.unwrap",
    label: "Delete element tags",
    run: (doc) => doc.structure.unwrap(doc.structure.current()),
  },
  {
    id: "element.insert",
    label: "Insert element",
    run: withName(({ structure }, name) => structure.insert(name)),
  },
  {
    id: "element.rename",
    label: "Rename element",
    run: withName(({ structure }, name) => structure.rename(structure.current(), name)),
  },
  {
    id: "element.delete",
    label: "Delete element",
    run: (doc) => doc.structure.delete([doc.structure.current()]),
  },
  ...AID_ACTIONS,
  deletion("delete.backward", "Delete backward", ["Backspace", "Shift+Backspace"], -1),
  deletion("delete.forward", "Delete forward", ["Delete"], 1),
  deletion("delete.wordBackward", "Delete word backward", ["Mod+Backspace", "Alt+Backspace"], -1, true),
  deletion("delete.wordForward", "Delete word forward", ["Mod+Delete", "Alt+Delete"], 1, true),
  tab("tab", "Next place, or nest the item", "Tab", 1),
  tab("tab.back", "Previous place, or lift the item", "Shift+Tab", -1),
  ...moves("left", "left", ["ArrowLeft"], step(nextStop, -1), -1),
  ...moves("right", "right", ["ArrowRight"], step(nextStop, 1), 1),
  ...moves("wordLeft", "a word left", ["Mod+ArrowLeft", "Alt+ArrowLeft"], step(nextWordStop, -1)),
  ...moves("wordRight", "a word right", ["Mod+ArrowRight", "Alt+ArrowRight"], step(nextWordStop, 1)),
  ...moves(
    "lineStart",
    "to the line's start",
    ["Home"],
    ({ editor }) => lineAround(editor.root, editor.head).from,
  ),
  ...moves("lineEnd", "to the line's end", ["End"], ({ editor }) => lineAround(editor.root, editor.head).to),
  ...moves("start", "to the start", ["Mod+Home", "Mod+ArrowUp"], firstCaretPosition),
  ...moves("end", "to the end", ["Mod+End", "Mod+ArrowDown"], lastCaretPosition),
  {
    id: "select.all",
    label: "Select all",
    shortcuts: ["Mod+A"],
    run(doc) {
      const { contentStart, contentEnd } = rootElement(doc.editor.root);
      doc.select(toOffset(contentStart), toOffset(contentEnd));
    },
  },
];
