/** The writer's operations on whole elements. */
import { Fragment, type Node } from "prosemirror-model";
import { cached, LONG, mapPatiently } from "../../base/index.ts";
import {
  COMMENT_TAG,
  createNode,
  type Cursor,
  dropRepeatedNamespaces,
  isBetweenBlocks,
  isElement,
  mapChildren,
  schema,
  standaloneXml,
  tagOf,
  withLayout,
  writeContent,
} from "../../model/index.ts";
import { attributeValue, type XmlName } from "../../xml/index.ts";
import { conditionsLeft, type Setting } from "../conditions.ts";
import type { Edit } from "../edit.ts";
import { isolate, setAttribute } from "../elements.ts";
import { runHooks } from "../feature.ts";
import { idAttributesOf, UsedIds, withUnusedIds } from "../ids.ts";
import { isOpaque, nearestLine } from "../navigation.ts";
import type { Range } from "../primitives.ts";
import { nodesIn } from "../ranges.ts";
import { refuse } from "../refusal.ts";
import { isBlankElement, isPlaceholder, isTablePart } from "../rules.ts";
import { ElementMaker } from "../schema/new-elements.ts";
import { handDown } from "./identity.ts";

/** A new element for a position: from the framework's template, or the grammar, or else just empty. */
export function newElement(edit: Edit, pos: number, name: XmlName): Node {
  const place = edit.at(pos);
  const template = edit.context.rules.templates[name.name];
  if (template) return edit.parse(template, place.parent).firstChild!;
  return edit.guide?.create(place, name) ?? bareElement(edit, place.parent, name);
}

function bareElement(edit: Edit, parent: Cursor, name: XmlName): Node {
  return new ElementMaker(edit.root, edit.context).make({ name, attributes: [], children: [] }, parent.scope);
}

/** Inserts a new element and leaves the caret in its first place to type. An empty paragraph gives way to a block. */
export function insertElement(edit: Edit, pos: number, name: XmlName): void {
  const insertAt = (at: number): void => {
    const parent = edit.at(at).parent.pos;
    edit.insert(at, Fragment.from(newElement(edit, at, name)));
    edit.select(placeToType(edit, edit.nodeAt(at)) ?? edit.nodeAt(at).end);
    edit.complete(parent);
  };
  const { parent } = edit.at(pos);
  const givesWay = isPlaceholder(parent, edit.context.rules);
  const replaceParent = (): void => {
    edit.remove(parent.pos, parent.end);
    insertAt(parent.pos);
    if (!edit.nodeAt(parent.pos).isBlock) refuse("Only a block takes the place of a paragraph.");
  };
  edit.firstOf([...(givesWay ? [replaceParent] : []), () => insertAt(pos)]);
}

/** As `insertElement` away from the caret, but a blank paragraph or the like at the caret is not left behind. */
export function moveOnToElement(edit: Edit, pos: number, name: XmlName): void {
  const isLeftOver = (node: Cursor): boolean =>
    edit.context.rules.naturalElements.includes(node.tag.localName) &&
    node.tag.name !== name.name &&
    node.tag.attributes.length === 0 &&
    !node.contains(pos) &&
    isBlankElement(node);
  const dropping = (node: Cursor) => (): void => {
    edit.remove(node.pos, node.end);
    insertElement(edit, pos < node.end ? pos : pos - node.node.nodeSize, name);
  };
  const placeholders = [...edit.caret.parent.ancestry()].filter(isLeftOver).reverse();
  edit.firstOf([...placeholders.map(dropping), () => insertElement(edit, pos, name)]);
}

export function placeToType(edit: Edit, element: Cursor): number | undefined {
  if (isOpaque(element)) return undefined;
  if (element.isEmpty) return edit.guide?.takesContent(element) === false ? undefined : element.contentStart;
  if (element.hasText) return element.contentEnd;
  for (const child of element.childElements()) {
    const found = placeToType(edit, child);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Wraps a range in a new element, and in whatever must come between the two. */
export function surroundWith(edit: Edit, range: Range, name: XmlName): void {
  const { from, to } = isolate(edit, range);
  const place = edit.at(from);
  const whole = edit.guide?.create(place, name) ?? bareElement(edit, place.parent, name);
  const inner = edit.wrap(from, to, whole.copy(Fragment.empty));
  const first = edit.nodeAt(from).node.firstChild!;
  const chains = edit.guide?.wrappers(edit.at(inner.from), first, true) ?? [];
  const finish = (depth: number, content: Range): void => {
    edit.select(content.from, content.to);
    for (let level = depth; level >= 0; level--) edit.complete(from + level);
    edit.guide?.check(place.parent.root, edit.root);
  };
  const through = (chain: readonly Node[]) => (): void => {
    const wrapper = chain.reduceRight((held, outer) => outer.copy(Fragment.from(held)));
    finish(chain.length, edit.wrap(inner.from, inner.to, wrapper));
  };
  edit.firstOf([() => finish(0, inner), ...Array.from(chains, through)]);
}

/** As `setAttribute`, but an id must be unused. */
export function changeAttribute(edit: Edit, element: Cursor, name: string, value: string | null): void {
  const isNew = value !== null && value !== attributeValue(element.tag, name);
  const used = new UsedIds(edit.root, edit.context);
  setAttribute(edit, element, name, value);
  const { tag } = edit.nodeAt(element.pos);
  const isId = idAttributesOf(tag, edit.context).some((attribute) => attribute.name === name);
  if (edit.guide && isNew && isId && used.all.has(value))
    refuse(`The id “${value}” is already used in this document.`);
}

/** The outermost of some nodes, in document order. */
export function outermost(nodes: readonly Cursor[]): Cursor[] {
  const sorted = nodes.toSorted((a, b) => a.pos - b.pos);
  let end = -1;
  return sorted.filter((node) => node.pos >= end && (end = node.end) > 0);
}

function checkMovable(node: Cursor): void {
  if (!node.parent || node.isRootElement) refuse("The root element must stay where it is.");
  if (node.style.display === "table-cell") refuse("A row must keep its cells.");
}

/** Moves or copies nodes to a position, and selects them there. */
export function moveNodes(edit: Edit, nodes: readonly Cursor[], pos: number, isCopy: boolean): void {
  const moved = outermost(nodes);
  const move = (): void => {
    if (isCopy || !passOver(edit, moved, pos)) carry(edit, moved, pos, isCopy);
  };
  const firsts = moved.filter(
    (node, index) =>
      node.parent?.pos !== moved[index - 1]?.parent?.pos || node.tag.name !== moved[index - 1]?.tag.name,
  );
  const places = [pos, ...firsts.filter(isTablePart).map((node) => node.pos)];
  if (places.length > 1) runHooks(edit.context, "changeRows", { edit, places }, move);
  else move();
}

/** Moves a long run of blocks among its siblings by moving the few that it passes instead. Says whether it could. */
function passOver(edit: Edit, moved: readonly Cursor[], pos: number): boolean {
  const [run, ...others] = stretchesOf(moved, pos);
  if (!run || others.length > 0 || run.to - run.from <= LONG) return false;
  const [{ parent }, size, isUp] = [edit.at(pos), run.to - run.from, pos < run.from];
  const passed = isUp ? { from: pos, to: run.from } : { from: run.to, to: pos };
  const distance = passed.to - passed.from;
  if (distance <= 0 || distance >= size || parent.pos !== moved[0]!.parent?.pos || parent.hasText)
    return false;
  const nodes = nodesIn(parent, passed);
  if (moved.some((node) => node.isRootElement) || !nodes.every(({ isBlock }) => isBlock)) return false;
  carry(edit, nodes, isUp ? run.to : run.from, false);
  edit.select(isUp ? pos : pos - size, isUp ? pos + size : pos);
  return true;
}

function carry(edit: Edit, moved: readonly Cursor[], pos: number, isCopy: boolean): void {
  const size = moved.reduce((sum, { node }) => sum + node.nodeSize, 0);
  const areParts = mapPatiently("movable", size, moved, (node) => (checkMovable(node), isTablePart(node)));
  if (!isCopy && moved.some((node) => node.contains(pos))) refuse("An element cannot be moved into itself.");
  const place = edit.at(pos);
  if (areParts.includes(true) && moved.some((node) => node.parent!.tag.name !== place.parent.tag.name)) {
    refuse("A part of a table can only move within its like.");
  }
  let content = mapChildren(Fragment.fromArray(moved.map(({ node }) => node)), (node) =>
    withLayout(node, { before: "", after: "" }),
  );
  const isReread = moved.some(
    (node) => node.parent!.style.preservesSpace !== place.parent.style.preservesSpace,
  );
  if (isReread) {
    content = edit.parse(standaloneXml(content, edit.context), place.parent);
    content = dropRepeatedNamespaces(content, place.parent.scope, edit.context.dtd);
  }
  if (isCopy) content = withUnusedIds(edit.root, edit.context, content, place.parent.scope);
  const start = edit.track(pos, -1);
  const { nodeSize } = edit.root.node;
  let end = edit.insert(pos, content);
  const leftBehind = new Map<number, Setting[]>();
  for (const { node, parent } of moved.toReversed()) {
    const inherited = cached(leftBehind, parent!.pos, () => conditionsLeft(parent!, place.parent));
    const from = isReread ? edit.at(end).before!.pos : end - node.nodeSize;
    if (inherited.length > 0) handDown(edit, { from, to: end }, { inherited });
    end = from;
  }
  const growth = edit.root.node.nodeSize - nodeSize;
  for (const { from, to } of isCopy ? [] : stretchesOf(moved, pos).reverse()) {
    const shift = from < pos ? 0 : growth;
    edit.remove(from + shift, to + shift);
  }
  edit.select(start(), start() + growth);
}

/** The ranges that nodes take up, with neighbours as one unless they meet at `seam`. */
function stretchesOf(nodes: readonly Cursor[], seam: number): Range[] {
  const stretches: Range[] = [];
  for (const { pos, end } of nodes) {
    const goesOn = stretches.at(-1)?.to === pos && pos !== seam;
    stretches.push({ from: goesOn ? stretches.pop()!.from : pos, to: end });
  }
  return stretches;
}

/** Turns a node into a comment that holds its XML, or such a comment back into what it holds. */
export function toggleComment(edit: Edit, node: Cursor): void {
  checkMovable(node);
  const parent = node.parent!;
  let content: Fragment;
  if (node.kind === "comment") {
    content = withUnusedIds(edit.root, edit.context, edit.parse(node.node.textContent, parent), parent.scope);
    if (!content.content.some(isElement) && !edit.guide) refuse("This comment holds no XML.");
  } else {
    const isInScope = tagOf(node.node).namespace === (parent.scope[tagOf(node.node).prefix] ?? "");
    const bare = Fragment.from(withLayout(node.node, { before: "", after: "" }));
    const xml = isInScope ? writeContent(bare) : standaloneXml(bare, edit.context);
    content = Fragment.from(createNode("comment", COMMENT_TAG, [schema.text(xml.replace(/\r\n?/g, "\n"))]));
  }
  edit.insert(node.end, content);
  edit.remove(node.pos, node.end);
  edit.select(node.pos, node.pos + content.size);
}

/** Puts the caret in a line after the selection's content has gone from under it. */
export function settleCaret(edit: Edit): void {
  if (isBetweenBlocks(edit.caret)) edit.select(nearestLine(edit.root, edit.head, 1));
}
