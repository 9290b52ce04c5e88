/**
 * Reads copied or converted markup for its place in the document. An empty title, command or term takes
 * the first pasted line as its own text.
 */
import { Fragment } from "prosemirror-model";
import {
  type ClipboardContent,
  type Edit,
  handDown,
  identityOf,
  isListItem,
  isParagraph,
  keepConditions,
  outcomeOf,
  parseNew,
  parsePasted,
  refuse,
  withUnusedIds,
} from "../../edit/index.ts";
import { type Cursor, isBetweenBlocks, withAttribute, writtenAttributes } from "../../model/index.ts";
import { FIRST_TAG } from "./line-writer.ts";
import { xmlFor } from "./verbatim.ts";
import type { PasteVocabulary } from "./vocabulary.ts";

/** Reads copied XML, with the values of its entities if the document does not declare them. */
export const readCopied = (edit: Edit, copied: ClipboardContent, parent: Cursor): Fragment =>
  parsePasted(edit, xmlFor(edit, copied) ?? "", parent);

export function readNew(edit: Edit, xml: string, parent: Cursor): Fragment {
  if (!xml) refuse("This kind of document has no counterpart of what was copied.");
  return withUnusedIds(edit.root, edit.context, parseNew(edit, xml, parent), parent.scope);
}

/** Gives the first element of some XML those attributes of another that it lacks. */
export function withAttributesOf({ tag }: Cursor, xml: string, isWanted?: (name: string) => boolean): string {
  return xml.replace(FIRST_TAG, (raw) => {
    const own = writtenAttributes(raw).map(({ name }) => name);
    return tag.attributes
      .filter(({ name }) => !own.includes(name) && isWanted?.(name) !== false)
      .reduce((written, { name, value }) => withAttribute(written, name, value), raw);
  });
}

/** Whether the caret is in an empty block that holds a line, and neither is a paragraph nor takes one. */
export function wantsLine(edit: Edit, vocabulary: PasteVocabulary): boolean {
  const { parent } = edit.caret;
  if (parent.kind !== "element" || !parent.isBlock || !parent.isEmpty || isBetweenBlocks(edit.caret))
    return false;
  if (isParagraph(parent, edit.context.rules) || isListItem(parent)) return false;
  const addParagraph = (): void =>
    void edit.insert(edit.head, parseNew(edit, vocabulary.paragraph(""), parent));
  return outcomeOf(() => edit.rehearse(addParagraph)) !== undefined;
}

/** Puts the words of the content's first paragraph at the caret, with its id and conditions. Returns the other content. */
export function fillLine(edit: Edit, content: Fragment, copied: ClipboardContent = {}): Fragment {
  const first = edit.caret.parent.holding(content).firstChild;
  const isLine =
    first?.node === content.firstChild &&
    first.kind === "element" &&
    isParagraph(first, edit.context.rules) &&
    !first.isReplaced &&
    !first.isEmpty;
  if (!isLine) refuse("What was copied does not start with a line.");
  const from = edit.head;
  const to = handDown(edit, { from, to: edit.insert(from, first.node.content) }, identityOf(edit, first));
  edit.select(keepConditions(edit, { from, to }, copied));
  return Fragment.from(content.content.slice(1));
}
