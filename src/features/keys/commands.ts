import {
  type Action,
  type Direction,
  keepsLineBreaks,
  lineAround,
  nextField,
  nextStop,
  nextWordStop,
  outermostLine,
  runHooks,
  type TagwrightDocument,
  typeTab,
} from "../../edit/index.ts";
import { rootElement, toOffset } from "../../model/index.ts";
import { pressDelete } from "./delete-keys.ts";
import { enterInSlices, leaveLastLine, returnToLastLine } from "./enter.ts";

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
      return doc.pacing("Delete", () =>
        pressDelete(doc, { direction, wholeWord, hidesInlineTags, showsBlockTags }),
      );
    },
  };
}

function tab(id: string, label: string, shortcut: string, direction: Direction): Action {
  return {
    id,
    label,
    shortcuts: [shortcut],
    run(doc) {
      const isPassingThrough = doc.lastAction === id;
      return doc.pacedEdit(label, (edit) => {
        const isInCode = keepsLineBreaks(edit.caret) && edit.caret.parent.contains(edit.anchor);
        if (direction > 0 && isInCode && !isPassingThrough) return typeTab(edit);
        const goOn = (): void => edit.select(nextField(edit.root, edit.head, direction) ?? edit.head);
        return edit.firstOfInSlices(
          runHooks(edit.context, "tab", { edit, direction, isPassingThrough }, () => [goOn]),
        );
      });
    },
  };
}

const entering =
  (staysInItem: boolean): Action["run"] =>
  (doc) =>
    doc.pacedEdit("New paragraph", function* (edit) {
      if (edit.anchor === edit.head) edit.gesture = "enter";
      yield* enterInSlices(edit, staysInItem);
    });

/** Nobody looks for these by name. */
const PLAIN_KEYS: readonly Action[] = [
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
  },
  {
    id: "caret.returnToCode",
    label: "Go back into the code block that ends the document",
    shortcuts: ["ArrowUp"],
    run: (doc) => doc.edit(returnToLastLine),
  },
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
  ...moves("start", "to the start", ["Mod+Home", "Mod+ArrowUp"], ({ editor }) =>
    outermostLine(editor.root, -1),
  ),
  ...moves("end", "to the end", ["Mod+End", "Mod+ArrowDown"], ({ editor }) => outermostLine(editor.root, 1)),
];

export const KEY_COMMANDS: readonly Action[] = [
  { id: "undo", label: "Undo", shortcuts: ["Mod+Z"], run: (doc) => void doc.undo() },
  { id: "redo", label: "Redo", shortcuts: ["Mod+Y", "Mod+Shift+Z"], run: (doc) => void doc.redo() },
  ...PLAIN_KEYS.map((action) => ({ ...action, isOffered: () => false })),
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
