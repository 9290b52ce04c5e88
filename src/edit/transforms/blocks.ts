/** Puts new blocks among the blocks at the caret. */
import type { Fragment } from "prosemirror-model";
import { type Cursor, isBetweenBlocks, rootElement, tagOf } from "../../model/index.ts";
import type { Edit } from "../edit.ts";
import { rename } from "../elements.ts";
import { refuse } from "../refusal.ts";
import { blockOf, isBlankElement, isHeading, isParagraph, nameLike } from "../rules.ts";
import type { Way } from "../trial.ts";
import { fit, openUp } from "./fitting.ts";

/** Reads a framework's markup, which has no prefixes, in a document that may give the vocabulary one. */
export function parseNew(edit: Edit, xml: string, parent: Cursor): Fragment {
  const { prefix, namespace } = rootElement(edit.root).tag;
  const needsPrefix = prefix && parent.scope[""] !== namespace;
  return edit.parse(needsPrefix ? xml.replace(/<\/?(?=[\w.-]+[\s/>])/g, `$&${prefix}:`) : xml, parent);
}

export function renameLocally(edit: Edit, element: Cursor, localName: string): void {
  rename(edit, element, nameLike(element, localName));
}

/** Takes the caret out of its heading, or out of its paragraph, which splits there. A paragraph that only held the place goes. */
export function leaveParagraph(edit: Edit): void {
  const block = blockOf(edit.caret.parent);
  if (isHeading(block, edit.context.rules)) return edit.select(block.end);
  if (!isParagraph(block, edit.context.rules) || block.isRootElement) return;
  if (isBlankElement(block) && block.tag.attributes.length === 0) {
    edit.remove(block.pos, block.end);
    edit.select(block.pos);
  } else {
    edit.select(openUp(edit, edit.head, block));
  }
}

/** Beside the caret's paragraph, even if that could hold them. Leaves the caret after them. */
export function insertBlocks(edit: Edit, blocks: Fragment): void {
  leaveParagraph(edit);
  edit.select(edit.insert(edit.head, blocks));
}

export const fitAtCaret = (edit: Edit, content: Fragment): void => fit(edit, edit.head, content);

/** Inserts one element and returns it. It is refused if it would lose its tags on the way in. */
export function placeNew(edit: Edit, xml: string, insert: (edit: Edit, content: Fragment) => void): Cursor {
  const content = parseNew(edit, xml, edit.caret.parent);
  const { name } = tagOf(content.firstChild!);
  const { root } = edit;
  insert(edit, content);
  const { before } = edit.caret;
  return before?.tag.name === name && edit.root !== root ? before : refuse(`A \`${name}\` cannot go here.`);
}

/** For what has a form for a line of text and one for a line of its own. The place chooses, unless `prefersInline`. */
export function placeInOrAmongLines(
  edit: Edit,
  { block, inline }: { block: string; inline?: string },
  prefersInline = false,
): Cursor {
  edit.select(edit.selection.to);
  const isInText =
    prefersInline || (!isBetweenBlocks(edit.caret) && !isBlankElement(blockOf(edit.caret.parent)));
  let placed!: Cursor;
  const way = (xml: string | undefined, insert: typeof fitAtCaret): Way[] =>
    xml ? [() => void (placed = placeNew(edit, xml, insert))] : [];
  const inLine = way(inline, (_, content) => edit.select(edit.insert(edit.head, content)));
  const alone = way(block, insertBlocks);
  edit.firstOf([
    ...(isInText ? [...inLine, ...alone] : [...alone, ...inLine]),
    ...way(block, fitAtCaret),
    ...way(inline, fitAtCaret),
  ]);
  return placed;
}
