/** Actions that put a framework's template at or near the caret. Of several templates, the first that fits is used. */
import {
  type Action,
  type ActionInfo,
  blockOf,
  type Edit,
  editAction,
  fitAtCaret,
  insertBlocks,
  isParagraph,
  parseNew,
  placeNew,
  placeToType,
  refuse,
  type Way,
} from "../../edit/index.ts";
import { commonParent, type Cursor, plainText, stringValue } from "../../model/index.ts";
import { escapeText } from "../../xml/index.ts";

const enter = (edit: Edit, element: Cursor): void => edit.select(placeToType(edit, element) ?? element.end);

/** Leaves the caret in its first place to type. */
export function insertBlock(edit: Edit, templates: readonly string[]): void {
  edit.select(edit.selection.to);
  const ways = [insertBlocks, fitAtCaret].flatMap((insert) =>
    templates.map(
      (xml): Way =>
        () =>
          enter(edit, placeNew(edit, xml, insert)),
    ),
  );
  edit.firstOf(ways);
}

/** The neighbouring blocks that the selection touches; none where it touches text that is in no block of its own. */
export function selectedBlocks(edit: Edit): Cursor[] {
  const { from, to } = edit.selection;
  const holder = blockOf(commonParent(edit.root, from, to));
  if (isParagraph(holder, edit.context.rules)) return [holder];
  const touched: Cursor[] = [];
  const start = edit.at(from).parent.closest(({ depth }) => depth === holder.depth + 1);
  for (let node = start ?? edit.at(from).after; node && node.pos < to; node = node.nextSibling)
    touched.push(node);
  // A selection that only reaches the start of a block takes nothing from it.
  if (touched.length > 1 && touched.at(-1)!.contentStart === to) touched.pop();
  const isUnbroken = touched.every(
    (node, index) => node.isBlock && node.pos === (touched[index - 1]?.end ?? node.pos),
  );
  return isUnbroken && (touched.at(-1)?.end ?? 0) >= to - 1 ? touched : [];
}

/** With a selection, `wrapper` goes around its blocks. */
export function blockAction(info: ActionInfo, templates: readonly string[], wrapper?: string): Action {
  return editAction(info, (edit) => {
    if (!wrapper || edit.anchor === edit.head) return insertBlock(edit, templates);
    const blocks = selectedBlocks(edit);
    const { from, to } =
      blocks.length > 0 ? { from: blocks[0]!.pos, to: blocks.at(-1)!.end } : edit.selection;
    const { parent } = edit.at(from);
    if (parent.pos !== edit.at(to).parent.pos) refuse("Select whole paragraphs, or text within one.");
    edit.wrap(from, to, parseNew(edit, wrapper, parent).firstChild!);
  });
}

const hasAttributes = (node: Cursor): boolean =>
  node.kind !== "element" || node.tag.attributes.length > 0 || [...node.children()].some(hasAttributes);

/** Selected paragraphs become its lines. */
export function codeAction(info: ActionInfo, name: string): Action {
  return editAction(info, (edit) => {
    const blocks = edit.anchor === edit.head ? [] : selectedBlocks(edit);
    if (blocks.length === 0) return insertBlock(edit, [`<${name}/>`]);
    if (blocks.some((block) => !isParagraph(block, edit.context.rules) || hasAttributes(block)))
      refuse("Only paragraphs of plain text can become code: their links, images and ids would be lost.");
    const [from, to] = [blocks[0]!.pos, blocks.at(-1)!.end];
    const text = blocks.map((block) => plainText(block, block.contentStart, block.contentEnd)).join("\n");
    edit.select(
      edit.insert(to, parseNew(edit, `<${name}>${escapeText(text)}</${name}>`, blocks[0]!.parent!)) - 1,
    );
    edit.remove(from, to);
  });
}

/** Goes after the selection. `template` gets the selected text, as XML. */
export function inlineAction(info: ActionInfo, template: (text: string) => string): Action {
  return editAction(info, (edit) => {
    const { from, to } = edit.selection;
    const text = stringValue(edit.root.node.cut(from, to)).replace(/\s+/g, " ").trim();
    edit.select(to);
    const element = placeNew(edit, template(escapeText(text)), fitAtCaret);
    if (text && stringValue(element.node)) edit.select(element.end);
    else enter(edit, element);
  });
}

/**
 * For a section, a step or a topic, which never splits what the caret is in. It goes in the innermost
 * element that takes it, after the part with the caret. `from` may name an element to start the search after.
 */
export function insertAfterAction(
  info: ActionInfo,
  templatesIn: (parent: Cursor) => readonly string[],
  from?: (node: Cursor) => boolean,
): Action {
  return editAction(info, (edit) => {
    const { parent } = edit.caret;
    const start =
      from && parent.closest((node) => node.kind === "element" && !node.isRootElement && from(node));
    const nearby: Way = () => insertBlock(edit, templatesIn(parent));
    edit.firstOf([...placesAfter(edit, start?.end ?? edit.head, templatesIn), nearby]);
  });
}

function* placesAfter(
  edit: Edit,
  start: number,
  templatesIn: (parent: Cursor) => readonly string[],
): Generator<Way> {
  for (let { pos, parent } = edit.at(start); parent.parent; [pos, parent] = [parent.end, parent.parent]) {
    for (const xml of templatesIn(parent)) {
      const content = parseNew(edit, xml, parent);
      const { name } = parent.holding(content).firstChild!.tag;
      let namesake = parent.childAfter(pos);
      while (namesake && namesake.tag.name !== name) namesake = namesake.nextSibling;
      for (const place of new Set([pos, namesake?.pos ?? pos, parent.contentEnd])) {
        yield () => {
          edit.insert(place, content);
          enter(edit, edit.nodeAt(place));
        };
      }
    }
  }
}
