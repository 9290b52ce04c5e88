/** Operations on whole elements, shared by the controller and the writer's actions. */
import type { Fragment } from "prosemirror-model";
import { type Cursor, isElement, renamed, withAttribute, withoutAttribute } from "../model/index.ts";
import { isQName, withoutIllegalCharacters } from "../xml/index.ts";
import type { Edit } from "./edit.ts";
import type { Range } from "./primitives.ts";
import { firstLeafDepth } from "./ranges.ts";
import { refuse } from "./refusal.ts";

function checkName(name: string): void {
  if (!isQName(name)) refuse(`\`${name}\` is not a valid XML name.`);
}

/** A null value removes the attribute. */
export function setAttribute(edit: Edit, element: Cursor, name: string, value: string | null): void {
  checkName(name);
  const { raw } = element.tag;
  if (value === null) return edit.retag(element, withoutAttribute(raw, name));
  if (element.tag.attributes.some((each) => each.name === name && each.value === value)) return;
  edit.retag(element, withAttribute(raw, name, withoutIllegalCharacters(value), edit.context.codec));
}

export function rename(edit: Edit, element: Cursor, name: string): void {
  checkName(name);
  edit.retag(element, renamed(element.tag.raw, name));
}

/** Splits the nodes that hold only one end of a range, so that it lies in one parent. */
export function isolate(edit: Edit, range: Range): Range {
  let { from, to } = range;
  const shared = edit.root.node.resolve(from).sharedDepth(to);
  for (let place = edit.at(to); place.parent.depth > shared; place = edit.at(to)) {
    to = place.atEnd ? to + 1 : place.atStart ? to - 1 : edit.split(to, place.parent) - 1;
  }
  for (let place = edit.at(from); place.parent.depth > shared; place = edit.at(from)) {
    if (!place.atStart && !place.atEnd) to += 2;
    from = place.atStart ? from - 1 : place.atEnd ? from + 1 : edit.split(from, place.parent) - 1;
  }
  return { from, to };
}

/** Moves a range into the first leaf of the content's first element. Returns where the range is then. */
export function surround(edit: Edit, range: Range, content: Fragment): Range {
  const wrapper = content.firstChild;
  if (!wrapper || !isElement(wrapper)) refuse("The fragment to surround with must start with an element.");
  const { from, to } = isolate(edit, range);
  const inner = edit.wrap(from, to, wrapper);
  if (content.childCount > 1)
    edit.insert(edit.nodeAt(inner.from - firstLeafDepth(wrapper)).end, content.cut(wrapper.nodeSize));
  return inner;
}

/** Where the caret goes after content is inserted at a position: in its first leaf, or after its text. */
export function firstLeafPosition(pos: number, content: Fragment): number {
  const first = content.firstChild;
  return first && isElement(first) ? pos + firstLeafDepth(first) : pos + content.size;
}
