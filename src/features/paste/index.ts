/**
 * Copy and paste. A copy carries its XML and a description of what it means. Within a vocabulary the XML
 * is pasted; anything else is read into a tree of meanings, which the target's vocabulary writes.
 */
import type { Work } from "../../base/index.ts";
import {
  type ClipboardContent,
  type Edit,
  type Feature,
  type Outcome,
  runHooks,
  type TagwrightDocument,
} from "../../edit/index.ts";
import type { Cursor } from "../../model/index.ts";
import { type Pasted, readClipboard, type StoreImages } from "./read-clipboard.ts";
import { smartPaste } from "./smart-paste.ts";
import { type Copied, copySelection, selectedXml } from "./source.ts";
import type { PasteVocabulary } from "./vocabulary.ts";

export { rebased } from "./addresses.ts";
export { asXml, FIRST_TAG, type Within, type Wrapper } from "./line-writer.ts";
export { type Pasted, readClipboard } from "./read-clipboard.ts";
export { markupFor, pastesCells } from "./smart-paste.ts";
export { type Copied, copyRanges } from "./source.ts";
export {
  type Block,
  type Change,
  type Conditional,
  idsIn,
  type Image,
  type Inset,
  isPicture,
  isUnseen,
  type Item,
  type Link,
  type List,
  NOTE_TYPES,
  type NoteType,
  type Numbering,
  NUMBERINGS,
  paragraphOf,
  partsOf,
  ROLES,
  type Run,
  TEXT_STYLES,
  textOfBlocks,
  type TextStyle,
  type Tracked,
} from "./tree.ts";
export { paste, xmlFor } from "./verbatim.ts";
export { conditionAttributes, type PasteVocabulary, sharedConditions } from "./vocabulary.ts";
export { BlockWriter } from "./writer.ts";

declare module "../../edit/document.ts" {
  interface TagwrightDocument {
    /** The selection, in the flavours that `paste` takes. */
    copy(purpose?: number): ClipboardContent;
    /** `storeImages` may save the images of pasted HTML, and say where they are then. */
    paste(
      content: ClipboardContent & Pick<Copied, "isPlainText">,
      storeImages?: StoreImages,
    ): Promise<Outcome>;
  }
}

declare module "../../edit/rules.ts" {
  interface EditingRules {
    /** How to write pasted HTML that goes into a parent. Without it, only the text is pasted. */
    readonly paste?: (parent: Cursor) => PasteVocabulary;
  }
}

declare module "../../edit/feature.ts" {
  interface Hooks {
    copy: Hook<{ doc: TagwrightDocument; purpose: number }, ClipboardContent>;
    /** Comes before the clipboard is read, and `paste` after. */
    receive: Hook<{ doc: TagwrightDocument; content: ClipboardContent }, Outcome | Promise<Outcome>>;
    paste: Hook<{ doc: TagwrightDocument; content: Pasted }, Outcome | Promise<Outcome>>;
  }
}

export const clipboard: Feature = {
  setUp(doc) {
    const { context } = doc.editor;
    const insert = (content: Pasted): Outcome | Promise<Outcome> =>
      runHooks(context, "paste", { doc, content }, (event) =>
        doc.pacedEdit("Paste", (edit) => pasteOrRestore(doc, edit, event.content)),
      );
    return {
      copy: (purpose = 0) => runHooks(context, "copy", { doc, purpose }, () => copySelection(doc)),
      paste: async (content, storeImages) =>
        runHooks(context, "receive", { doc, content }, () => {
          const pasted = readClipboard(doc.editor.draft(), content, storeImages);
          return pasted instanceof Promise ? pasted.then(insert) : insert(pasted);
        }),
    };
  },
};

/** What was just cut from this very place comes back as it was. */
function pasteOrRestore({ editor }: TagwrightDocument, edit: Edit, content: Pasted): Work<void> {
  const cut = content.xml ? edit.lastGesture("cut") : undefined;
  if (!cut || selectedXml(editor.draftAt(cut.before)) !== content.xml) return smartPaste(edit, content);
  edit.takeBack(cut);
  if (!content.isCells) edit.select(edit.selection.to);
}
