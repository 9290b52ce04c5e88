/** Moving list items in and out by one level. */
import { Fragment, type Node } from "prosemirror-model";
import {
  createNode,
  type Cursor,
  isElement,
  mapChildren,
  renamed,
  tagOf,
  withAttrs,
  withLayout,
} from "../../model/index.ts";
import { parseStartTag } from "../../xml/index.ts";
import type { Edit } from "../edit.ts";
import { refuse } from "../refusal.ts";
import { blockOf, isListItem } from "../rules.ts";

/** The item whose first line the caret is in. */
export function itemAtCaret(edit: Edit): Cursor | undefined {
  const block = blockOf(edit.caret.parent);
  if (isListItem(block)) return block;
  return block.parent && isListItem(block.parent) && block.index === 0 ? block.parent : undefined;
}

/** Makes an item the last of a list inside the item before it. */
export function nestItem(edit: Edit, item: Cursor): void {
  let previous = item.previousSibling;
  while (previous && previous.kind !== "element") previous = previous.previousSibling;
  if (!previous || !isListItem(previous)) refuse("The first item of a list cannot be nested.");
  const names = sublistNames(edit, item);
  const moved = Fragment.from(withName(item.node, names.item, item));
  const sublist = previous.lastChild?.end === previous.contentEnd ? previous.lastChild : undefined;
  const joins = sublist?.tag.name === names.list;
  const offset = edit.head - item.pos;
  edit.remove(item.pos, item.end);
  const pos = joins ? sublist.contentEnd : previous.contentEnd;
  edit.insert(pos, joins ? moved : Fragment.from(holding(names.list, moved, item)));
  edit.select(pos + (joins ? 0 : 1) + offset);
}

/** Puts a nested item after the item that held it. The items that followed it become its own. */
export function liftItem(edit: Edit, item: Cursor): void {
  const list = item.parent!;
  const outer = list.parent;
  if (!outer || !isListItem(outer)) refuse("This item is not in a nested list.");
  const followers = list.node.content.cut(item.end - list.contentStart);
  const rest = outer.node.content.cut(list.end - outer.contentStart);
  const own = followers.size > 0 ? Fragment.from(holding(list.tag.name, followers, item)) : Fragment.empty;
  const lifted = withName(item.node.copy(item.node.content.append(own).append(rest)), outer.tag.name, outer);
  const offset = edit.head - item.pos;
  const after = edit.track(outer.end);
  edit.remove(list.end, outer.contentEnd);
  if (item.index === 0) edit.remove(list.pos, list.end);
  else edit.remove(item.pos, list.contentEnd);
  const pos = after();
  edit.insert(pos, Fragment.from(lifted));
  edit.select(pos + offset);
}

/** Makes ordinary text of a list's first item, in front of the list. */
export function unlistItem(edit: Edit, item: Cursor): void {
  const list = item.parent!;
  const [paragraph] = edit.context.rules.naturalElements;
  if (!paragraph || list.isRootElement) refuse("This item cannot leave its list.");
  const { content } = item.node;
  const holdsLine = item.hasText || [...item.children()].some((child) => !child.isBlock);
  const name = item.tag.prefix ? `${item.tag.prefix}:${paragraph}` : paragraph;
  const caret = list.pos + edit.head - item.contentStart + (holdsLine ? 1 : 0);
  const removed = list.node.childCount === 1 ? list : item;
  edit.remove(removed.pos, removed.end);
  edit.insert(list.pos, holdsLine ? Fragment.from(holding(name, content, item)) : content);
  edit.select(caret);
}

function sublistNames(edit: Edit, item: Cursor): { list: string; item: string } {
  const { prefix, localName } = item.parent!.tag;
  const names = edit.context.rules.sublists[localName] ?? { list: localName, item: item.tag.localName };
  const qualified = (name: string): string => (prefix ? `${prefix}:${name}` : name);
  return { list: qualified(names.list), item: qualified(names.item) };
}

function holding(name: string, items: Fragment, near: Cursor): Node {
  const unindented = mapChildren(items, (node) =>
    isElement(node) ? withLayout(node, { before: "" }) : node,
  );
  return createNode("element", parseStartTag(`<${name}>`, near.scope), unindented);
}

function withName(node: Node, name: string, near: Cursor): Node {
  if (tagOf(node).name === name) return node;
  const tag = parseStartTag(renamed(tagOf(node).raw, name), near.scope, near.context.dtd);
  return withLayout(withAttrs(node, { tag }), { endTag: "" });
}
