/** Makes lists of paragraphs, turns one kind of list into another, and makes paragraphs of items again. */
import { forEachInSlices, type Progressing } from "../../base/index.ts";
import {
  type Action,
  type ActionInfo,
  areAlike,
  blockOf,
  dissolve,
  type Edit,
  editAction,
  furtherOut,
  indentUnit,
  isHeading,
  isParagraph,
  isTablePart,
  lineAround,
  lineOf,
  moveNodes,
  nearestLine,
  nodesIn,
  ownConditions,
  parseNew,
  refuse,
  renameLocally,
  setAttribute,
  shiftedLayout,
  type Way,
} from "../../edit/index.ts";
import { commonParent, type Cursor } from "../../model/index.ts";
import { insertBlock, selectedBlocks } from "../structure/index.ts";
import { unlistItem } from "./levels.ts";

/** In local names. */
export interface ListKind {
  readonly list: string;
  readonly item: string;
  /** What holds an item's first line, where the item cannot hold text itself. */
  readonly line?: string;
  /** What holds the blocks after that line, where the item cannot. */
  readonly rest?: string;
  /** The attribute that tells it from other kinds with the same element. */
  readonly type?: readonly [name: string, value: string];
}

const nested = (...names: (string | undefined)[]): string =>
  names.reduceRight<string>(
    (inner, name) => (!name ? inner : inner ? `<${name}>${inner}</${name}>` : `<${name}/>`),
    "",
  );

function wrapIn(edit: Edit, from: number, to: number, ...names: (string | undefined)[]): void {
  const { parent } = edit.at(from);
  const inner = edit.wrap(from, to, parseNew(edit, nested(...names), parent).firstChild!);
  const line = lineOf(edit.nodeAt(from));
  const indent = (node: Cursor): void => {
    edit.tidyLayout(node.pos, shiftedLayout(node.node, line, line + indentUnit(parent)));
    if (!node.style.preservesSpace) for (const child of node.children()) indent(child);
  };
  if (line) nodesIn(edit.at(inner.from).parent, inner).forEach(indent);
}

const itemsOf = (list: Cursor, { item }: ListKind): Cursor[] =>
  [...list.children()].filter(({ tag }) => tag.localName === item);

const isOfKind = (list: Cursor, { type }: ListKind): boolean => !type || list.attribute(type[0]) === type[1];

/** The innermost list around the selection, short of a table cell. */
function listAround(edit: Edit, known: readonly ListKind[]): { list: Cursor; kind: ListKind } | undefined {
  const { from, to } = edit.selection;
  for (const list of commonParent(edit.root, from, to).ancestry()) {
    const kind = known.find((each) => each.list === list.tag.localName && isOfKind(list, each));
    if (kind) return { list, kind };
    if (isTablePart(list)) break;
  }
  return undefined;
}

/** Makes the first of `kinds` that the place allows. In such a list already, it makes paragraphs of the selected items. */
export function listAction(info: ActionInfo, kinds: readonly ListKind[], known: readonly ListKind[]): Action {
  return {
    ...editAction(info, (edit) => {
      const around = listAround(edit, known);
      if (around && kinds.includes(around.kind)) return unlist(edit, around.list, around.kind);
      return edit.firstOfInSlices(waysToList(edit, kinds, around));
    }),
    isActive: ({ editor }) => kinds.some((kind) => kind === listAround(editor.draft(), known)?.kind),
  };
}

function* waysToList(
  edit: Edit,
  kinds: readonly ListKind[],
  around: ReturnType<typeof listAround>,
): Generator<Way> {
  const blocks = selectedBlocks(edit);
  const block = blockOf(edit.caret.parent);
  const isText = blocks.length === 0 && !isHeading(block, edit.context.rules) && !block.style.preservesSpace;
  // Among the details of a step, a paragraph starts a list of its own.
  const isDetail = around?.kind.rest && block.closest(({ tag }) => tag.localName === around.kind.rest)?.pos;
  const converted = around && !(isDetail && isDetail > around.list.pos) ? around : undefined;
  function* make(kind: ListKind): Progressing<number> {
    if (converted) return yield* convert(edit, converted.list, converted.kind, kind);
    if (blocks.length > 0) return yield* listBlocks(edit, blocks, kind);
    const { from, to } = lineAround(edit.root, edit.head);
    if (!isText || from === to) refuse("There is no text here to make a list of.");
    wrapIn(edit, from, to, kind.list, kind.item, kind.line);
    return from;
  }
  for (const kind of kinds) {
    yield function* () {
      // A caret at the edge of text that gets wrapped stays with that text.
      const [isCaret, side] = [edit.anchor === edit.head, edit.caret.atEnd ? -1 : 1] as const;
      const pos = yield* make(kind);
      if (kind.type) setAttribute(edit, edit.nodeAt(pos), ...kind.type);
      const { before } = edit.at(pos);
      joinPrevious(edit, pos, !converted && !!before && isOfKind(before, kind));
      if (isCaret) edit.select(nearestLine(edit.root, edit.head, side));
    };
  }
  // Steps have a place of their own in a task, and a list or paragraphs that become steps move there.
  const end = converted?.list.end ?? blocks.at(-1)?.end;
  for (const kind of kinds.filter(({ rest }) => rest)) {
    for (const far of end === undefined ? [] : furtherOut(edit, end)) {
      yield function* () {
        const target = edit.track(far);
        moveNodes(edit, [edit.nodeAt(yield* make(kind))], target(), false);
        edit.select(nearestLine(edit.root, edit.head, -1));
      };
    }
  }
  yield () =>
    insertBlock(
      edit,
      kinds.map(({ list, item, line, type }) =>
        nested(list, item, line).replace(">", type ? ` ${type[0]}="${type[1]}">` : ">"),
      ),
    );
}

function joinPrevious(edit: Edit, pos: number, isNew: boolean): void {
  const { before, after } = edit.at(pos);
  // The new items would come under the conditions of the list before them.
  if (isNew && areAlike(before, after) && ownConditions(before!).length === 0) edit.join(pos);
}

/** Returns where the list starts. */
function* listBlocks(edit: Edit, blocks: readonly Cursor[], kind: ListKind): Progressing<number> {
  const start = blocks[0]!.pos;
  const end = edit.track(blocks.at(-1)!.end);
  const { rules } = edit.context;
  let itemEnd = blocks.at(-1)!.end;
  // A block that is no paragraph belongs to the item of the paragraph before it.
  yield* forEachInSlices(blocks.toReversed(), (block) => {
    const isLine = isParagraph(block, rules);
    if (!isLine && block.pos > start) return;
    if (isLine && !kind.line && itemEnd === block.end && !block.isReplaced)
      renameLocally(edit, block, kind.item);
    else {
      wrapIn(edit, block.pos, itemEnd, kind.item);
      if (kind.rest) wrapItemParts(edit, edit.nodeAt(block.pos), kind);
    }
    itemEnd = block.pos;
  });
  wrapIn(edit, start, end(), kind.list);
  return start;
}

/** Returns where the list starts. */
function* convert(edit: Edit, list: Cursor, from: ListKind, to: ListKind): Progressing<number> {
  yield* forEachInSlices(itemsOf(list, from).reverse(), ({ pos }) => {
    if (from.line !== to.line && from.line) unwrapItemParts(edit, edit.nodeAt(pos), from);
    if (from.line !== to.line && to.line) wrapItemParts(edit, edit.nodeAt(pos), to);
    renameLocally(edit, edit.nodeAt(pos), to.item);
  });
  renameLocally(edit, edit.nodeAt(list.pos), to.list);
  return list.pos;
}

/** Puts an item's first line, and what follows it, in the elements that the kind has for them. */
function wrapItemParts(edit: Edit, item: Cursor, { line, rest }: ListKind): void {
  const first = edit.at(item.contentStart).after;
  const isWrapped = first !== undefined && isParagraph(first, edit.context.rules) && !first.isReplaced;
  const lineEnd = isWrapped
    ? first.end
    : ([...item.children()].find(({ isBlock }) => isBlock)?.pos ?? item.contentEnd);
  if (rest && lineEnd < item.contentEnd) wrapIn(edit, lineEnd, item.contentEnd, rest);
  if (isWrapped) renameLocally(edit, edit.nodeAt(first.pos), line!);
  else wrapIn(edit, item.contentStart, lineEnd, line);
}

function unwrapItemParts(edit: Edit, item: Cursor, { line, rest }: ListKind): void {
  const parts = [...item.children()].filter(({ tag }) => tag.localName === line || tag.localName === rest);
  for (const { pos } of parts.reverse()) {
    const part = edit.nodeAt(pos);
    if (item.node.childCount === 1 || part.firstChild?.isBlock) dissolve(edit, part);
    else renameLocally(edit, part, edit.context.rules.naturalElements[0]!);
  }
}

function* unlist(edit: Edit, list: Cursor, kind: ListKind): Progressing<void> {
  if (kind.rest) refuse(`A \`${kind.item}\` cannot become a paragraph.`);
  const { from, to } = edit.selection;
  const all = itemsOf(list, kind);
  const items = all.filter(({ pos, end }) => pos < to && from < end);
  if (items.length === 0) refuse("Put the caret in an item first.");
  let next = edit.track(items[0] === all[0] ? items[0]!.pos : edit.split(items[0]!.pos, list));
  yield* forEachInSlices(items, () => {
    let item = edit.nodeAt(next());
    while (item.kind !== "element") item = item.nextSibling!;
    if (!item.contains(edit.head)) edit.select(item.contentEnd);
    next = edit.track(item.end);
    unlistItem(edit, item);
  });
  edit.select(nearestLine(edit.root, edit.head, -1));
}
