/** The keys that every writer knows: Enter, Backspace, Delete, Tab, the arrows, undo and redo. */
import type { Direction, Edit, Feature, Outcome, TagwrightDocument, Way } from "../../edit/index.ts";
import type { Cursor } from "../../model/index.ts";
import { KEY_COMMANDS } from "./commands.ts";
import { type DeleteOptions, deleteSelected, type DeletionCause } from "./delete-keys.ts";

declare module "../../edit/document.ts" {
  interface TagwrightDocument {
    /** What Cut does after `copy`. */
    deleteSelection(): Outcome;
  }
}

declare module "../../edit/feature.ts" {
  interface Hooks {
    deleteAtCaret: Hook<{ doc: TagwrightDocument } & DeleteOptions, Outcome>;
    deleteSelection: Hook<{ doc: TagwrightDocument; cause: DeletionCause }, Outcome>;
    /** Gives the ways for Tab, best first. It `isPassingThrough` if the last Tab only moved the caret here. */
    tab: Hook<{ edit: Edit; direction: Direction; isPassingThrough: boolean }, Way[]>;
    /** Gives the ways for Enter in a blank item, or for Backspace at the start of a list. */
    leaveList: Hook<{ edit: Edit; item: Cursor; isBlank: boolean }, Way[]>;
  }
}

export const keys: Feature = {
  setUp: (doc) => ({ deleteSelection: () => deleteSelected(doc, "cut") }),
  commands: () => KEY_COMMANDS,
};
export { deleteSelected, type DeletionCause, nodesToJoin } from "./delete-keys.ts";
export { pressEnter, splitBlock } from "./enter.ts";
