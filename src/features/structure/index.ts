/** Whole elements: inserting, renaming, splitting and moving them within the grammar. */
import {
  type Action,
  blockOf,
  type Feature,
  type Outcome,
  type TagwrightDocument,
  withName,
} from "../../edit/index.ts";
import type { AuthorNode, Cursor } from "../../model/index.ts";
import { splitBlock } from "../keys/index.ts";
import { Structure } from "./structure.ts";

declare module "../../edit/document.ts" {
  interface TagwrightDocument {
    /** Inserts, renames and moves elements within the grammar, and says what is possible. */
    readonly structure: Structure;
  }
}

declare module "../../edit/feature.ts" {
  interface Hooks {
    deleteNodes: Hook<{ doc: TagwrightDocument; nodes: readonly AuthorNode[] }, Outcome>;
    deleteTags: Hook<{ doc: TagwrightDocument; element: AuthorNode }, Outcome>;
    /** Refuses a value that the writer gives an attribute, where the grammar cannot tell that it is wrong. */
    checkAttribute: Hook<{ doc: TagwrightDocument; element: Cursor; name: string; value: string }, void>;
  }
}

const COMMANDS: readonly Action[] = [
  {
    id: "element.split",
    label: "Split element",
    run: (doc) => doc.pacedEdit("Split", (edit) => splitBlock(edit, blockOf(edit.caret.parent))),
  },
  {
    id: "element.unwrap",
    label: "Delete element tags",
    run: (doc) => doc.pacing("Delete tags", () => doc.structure.unwrap(doc.structure.current())),
  },
  {
    id: "element.insert",
    label: "Insert element",
    run: withName(({ structure }, name) => structure.insert(name)),
  },
  {
    id: "element.rename",
    label: "Rename element",
    run: withName((doc, name) =>
      doc.pacing("Rename", () => doc.structure.rename(doc.structure.current(), name)),
    ),
  },
  {
    id: "element.delete",
    label: "Delete element",
    run: (doc) => doc.pacing("Delete", () => doc.structure.delete([doc.structure.current()])),
  },
];

export const structure: Feature = {
  setUp: (doc) => ({ structure: new Structure(doc) }),
  commands: () => COMMANDS,
};
export { controlChoices, controlValue, setControlValue } from "./control-values.ts";
export {
  blockAction,
  codeAction,
  inlineAction,
  insertAfterAction,
  insertBlock,
  selectedBlocks,
} from "./insertions.ts";
export type { AttributeChoice, ElementChoice } from "./structure.ts";
