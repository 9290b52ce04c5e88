/** Moving list items in and out by one level. */
import { Fragment, type Node } from "prosemirror-model";
import type { Work } from "../../base/index.ts";
import {
  conditionsLeft,
  type Direction,
  type Edit,
  handDown,
  identityOf,
  indentUnit,
  isListItem,
  itemAt,
  keepApart,
  lineOf,
  nameLike,
  nodesIn,
  ownConditions,
  refuse,
  shifted,
  spelled,
  tagForSecondHalf,
} from "../../edit/index.ts";
import {
  commonParent,
  createNode,
  type Cursor,
  isElement,
  layoutOf,
  NO_LAYOUT,
  offsetOfChild,
  renamed,
  tagOf,
  withAttrs,
  withLayout,
} from "../../model/index.ts";
import { parseStartTag } from "../../xml/index.ts";

/** The items of one list that the selection spans, or else the item in whose first line it starts. */
export function selectedItems(edit: Edit): Cursor[] {
  const { from, to } = edit.selection;
  const list = commonParent(edit.root, from, to);
  const takesFrom = (item: Cursor): boolean =>
    from < item.end && item.pos < to && (item.end <= to || edit.root.node.textBetween(item.pos, to) !== "");
  const spanned = from < to ? [...list.children()].filter((each) => isListItem(each) && takesFrom(each)) : [];
  const first = itemAt(edit, from);
  if (first?.contains(to)) return [first];
  return spanned.length > 0 || !first ? spanned : [first];
}

/** Nests or lifts neighbouring items of one list. */
export function changeLevel(edit: Edit, items: readonly Cursor[], direction: Direction): Work<void> {
  return direction > 0
    ? edit.asGesture("demote", "promote", () => nestItems(edit, items))
    : edit.asGesture("promote", "demote", () => liftItems(edit, items));
}

/** Makes neighbouring items the last of a list inside the item before them. */
function nestItems(edit: Edit, items: readonly Cursor[]): void {
  const [first, last] = [items[0]!, items.at(-1)!];
  let previous = first.previousSibling;
  while (previous && previous.kind !== "element") previous = previous.previousSibling;
  if (!previous || !isListItem(previous)) refuse("The first item of a list cannot be nested.");
  // A step's substeps come before its result.
  const places = [previous.contentEnd, ...[...previous.children()].reverse().map(({ pos }) => pos)];
  edit.firstOf(places.map((pos) => () => nestAt(edit, pos, first, last)));
  warnOfConditions(edit, previous);
}

function nestAt(edit: Edit, place: number, first: Cursor, last: Cursor): void {
  const names = sublistNames(edit, first);
  const { parent, before } = edit.at(place);
  const isOpen = before?.tag.name === names.list && !before.isReplaced && ownConditions(before).length === 0;
  const sublist = isOpen ? before : undefined;

  const unit = indentUnit(first.parent!);
  const listLine = lineOf(parent) && lineOf(parent) + unit;
  const itemLine = sublist?.lastChild ? lineOf(sublist.lastChild) : listLine && listLine + unit;
  const moved = movedTo(first.parent!, first.pos, last.end, names.item, itemLine);
  const reselect = selectionIn(edit, first.pos, last.end);
  edit.remove(first.pos, last.end);
  const pos = sublist?.contentEnd ?? place;
  const tag = parseStartTag(`<${names.list}>`, first.scope);
  const list = createNode("element", tag, moved, { ...NO_LAYOUT, beforeEnd: listLine });
  edit.insert(pos, sublist ? moved : Fragment.from(list));
  reselect(sublist ? pos : pos + 1);
}

/** Puts neighbouring nested items after the item that held them. The items that followed become the last one's own. */
export function liftItems(edit: Edit, items: readonly Cursor[]): void {
  const [first, last] = [items[0]!, items.at(-1)!];
  const list = first.parent!;
  const outer = list.parent;
  if (!outer || !isListItem(outer)) refuse("This item is not in a nested list.");
  const holdsElements = (from: number, to: number): boolean =>
    list.contentBetween(from, to).content.some(isElement);
  const emptiesList = !holdsElements(list.contentStart, first.pos);
  const hasFollowers = holdsElements(last.end, list.contentEnd);
  const [from, to] = [emptiesList ? list.contentStart : first.pos, hasFollowers ? last.end : list.contentEnd];

  const tag = emptiesList ? list.tag : tagForSecondHalf(list, edit.context);
  const followers = withAttrs(list.node, { tag }, list.contentBetween(to, list.contentEnd));
  // What follows a step's substeps is that step's result. In a plain list it is text that reads on.
  const restEnd = edit.context.rules.sublists[outer.parent!.tag.localName] ? list.end : outer.contentEnd;
  const adopted = Fragment.from(hasFollowers ? followers : null).append(
    outer.contentBetween(list.end, restEnd),
  );
  const lifted = movedTo(list, from, to, outer.tag.name, lineOf(outer));
  const index = lifted.content.findLastIndex(isElement);
  const heir = lifted.child(index);
  const layout = adopted.size > 0 ? { beforeEnd: layoutOf(outer.node).beforeEnd } : {};
  const content = lifted.replaceChild(index, withLayout(heir, layout, heir.content.append(adopted)));

  const reselect = selectionIn(edit, from, to);
  const after = edit.track(outer.end);
  edit.remove(list.end, restEnd);
  if (emptiesList) edit.remove(list.pos, list.end);
  else edit.remove(from, list.contentEnd);
  pullUpEndTag(edit, edit.nodeAt(outer.pos));
  const pos = after();
  const end = edit.track(edit.insert(pos, content), -1);
  if (restEnd > list.end && !hasFollowers)
    keepApart(edit, pos + offsetOfChild(lifted, index) + heir.nodeSize - 1);
  reselect(pos);
  const ids = emptiesList && !hasFollowers ? identityOf(edit, list).ids : [];
  handDown(edit, { from: pos, to: end() }, { ids, inherited: conditionsLeft(list, outer.parent!) });
  if (adopted.size > 0) warnOfConditions(edit, last);
}

/** Makes ordinary text of a list's first item, in front of the list. */
export function unlistItem(edit: Edit, item: Cursor): void {
  const list = item.parent!;
  const [paragraph] = edit.context.rules.naturalElements;
  if (!paragraph || list.isRootElement || item.isReplaced) refuse("This item cannot leave its list.");
  const holdsLine = item.hasText || [...item.children()].some((child) => !child.isBlock);
  const name = nameLike(item, paragraph);
  const inner = shifted(item, lineOf(item), lineOf(list));
  const content = holdsLine ? Fragment.from(withName(inner, name, list)) : inner.content;
  const removed = list.node.childCount === 1 ? list : item;
  const [own, ofList] = [identityOf(edit, item), identityOf(edit, list)];
  const reselect = selectionIn(edit, item.contentStart, item.contentEnd);
  edit.remove(removed.pos, removed.end);
  const end = edit.insert(list.pos, content);
  reselect(holdsLine ? list.pos + 1 : list.pos);
  handDown(
    edit,
    { from: list.pos, to: end },
    {
      ids: [...(holdsLine ? [] : own.ids), ...(removed === list ? ofList.ids : [])],
      inherited: [...(holdsLine ? [] : own.inherited), ...ofList.inherited],
    },
  );
}

/** Gives a function that puts the selection back on the content of a range, once that starts at another position. */
function selectionIn(edit: Edit, from: number, to: number): (start: number) => void {
  const [anchor, head] = [edit.anchor, edit.head].map((pos) => Math.min(Math.max(pos, from), to) - from);
  return (start) => edit.select(start + anchor!, start + head!);
}

/** Some children of a list, as items of another name at another level of indentation. */
function movedTo(list: Cursor, from: number, to: number, name: string, line: string): Fragment {
  const nodes = nodesIn(list, { from, to }).map((node) => {
    const moved = line ? shifted(node, lineOf(node), line) : withLayout(node.node, { before: "" });
    return node.kind === "element" ? withName(moved, name, list) : moved;
  });
  return Fragment.fromArray(nodes);
}

/** An item that is one line of text again has its end tag on that line. */
function pullUpEndTag(edit: Edit, item: Cursor): void {
  const { afterStart } = layoutOf(item.node);
  const startsOwnLine =
    afterStart !== "" || [...item.children()].some((child) => child.isBlock && lineOf(child));
  if (!startsOwnLine) edit.tidyLayout(item.pos, { beforeEnd: "" });
}

function warnOfConditions(edit: Edit, holder: Cursor): void {
  const conditions = ownConditions(holder);
  if (conditions.length > 0)
    edit.notices.push(`What is nested in this item is limited to ${spelled(conditions)} too.`);
}

function sublistNames(edit: Edit, item: Cursor): { list: string; item: string } {
  const list = item.parent!;
  const { localName } = list.tag;
  const names = edit.context.rules.sublists[localName] ?? { list: localName, item: item.tag.localName };
  return { list: nameLike(list, names.list), item: nameLike(list, names.item) };
}

function withName(node: Node, name: string, parent: Cursor): Node {
  if (tagOf(node).name === name) return node;
  const tag = parseStartTag(renamed(tagOf(node).raw, name), parent.scope, parent.context.dtd);
  return withLayout(withAttrs(node, { tag }), { endTag: "" });
}
