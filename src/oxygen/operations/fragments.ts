/** Puts a framework's XML into the document whole, and completes it where the grammar wants more. */
import { Fragment } from "prosemirror-model";
import {
  type Edit,
  firstLeafDepth,
  fit,
  intoFirstLeaf,
  isolate,
  nodesIn,
  placeToType,
  type Range,
  refuse,
  setAttribute,
  type Way,
  withUnusedIds,
} from "../../edit/index.ts";
import { CARET } from "../../features/aids/index.ts";
import {
  type Cursor,
  dropRepeatedNamespaces,
  isElement,
  kindOf,
  markedText,
  tagOf,
} from "../../model/index.ts";
import { attributeValue } from "../../xml/index.ts";

export interface Markup {
  readonly content: Fragment;
  /** Counted from the content's start. */
  readonly caret?: number;
}

const CARET_TARGET = "tagwright-caret";

export function readMarkup(edit: Edit, xml: string, parent: Cursor): Markup {
  // Markup with no words in it has line breaks only to be readable.
  const isSkeleton =
    xml
      .replace(/<[^>]*>/g, "")
      .replaceAll(CARET, "")
      .trim() === "";
  const tidy = isSkeleton ? xml.replace(/(?<=[>\uffff])\s*\n\s*(?=[<\uffff])/g, "") : xml;
  const marked = tidy
    .replace(/<!--[^]*?-->|<!\[CDATA\[[^]*?]]>|<[^>]*>/g, (tag) => tag.replaceAll(CARET, ""))
    .replaceAll(CARET, `<?${CARET_TARGET}?>`);
  let caret: number | undefined;
  const withoutCaret = (nodes: Fragment, start: number): Fragment => {
    let kept = Fragment.empty;
    for (const node of nodes.content) {
      const pos = start + kept.size;
      if (kindOf(node) === "instruction" && tagOf(node).name === CARET_TARGET) caret ??= pos;
      else kept = kept.addToEnd(isElement(node) ? node.copy(withoutCaret(node.content, pos + 1)) : node);
    }
    return Fragment.fromArray(kept.content);
  };
  const parsed = edit.parse(marked, parent);
  const content = marked === tidy ? parsed : withoutCaret(parsed, 0);
  return { content: dropRepeatedNamespaces(content, parent.scope, edit.context.dtd), caret };
}

/** The markup without the ids that the document has already. */
export function withFreshIds(edit: Edit, markup: Markup, parent: Cursor): Markup {
  return { ...markup, content: withUnusedIds(edit.root, edit.context, markup.content, parent.scope) };
}

/** `exact`: there or nowhere. `near`: at the nearest valid place. `smart`: also as a paste would split blocks. */
export type Fitting = "exact" | "near" | "smart";

/** Returns where the markup is. The caret goes to its mark, or else to the first place to type. */
export function insertMarkup(edit: Edit, pos: number, markup: Markup, fitting: Fitting): Range {
  const { content } = markup;
  let range = { from: pos, to: pos };
  const exactly = (): void => {
    range = settle(edit, { from: pos, to: edit.insert(pos, content) }, markup.caret);
  };
  const nearby = (): void => {
    fit(edit, pos, content);
    const from = startOfFitted(edit, content) ?? refuse("This markup is not allowed here.");
    range = settle(edit, { from, to: from + content.size }, markup.caret);
  };
  if (content.size === 0) return range;
  if (fitting === "exact") exactly();
  // With no grammar nothing fails, and a paragraph would land inside another.
  else edit.firstOf(fitting === "smart" && !edit.guide ? [nearby, exactly] : [exactly, nearby]);
  return range;
}

/** How many markers of required elements may have been put between fitted content and the caret. */
const MAX_FILLING = 24;

/** Undefined if the content had to give up some of its tags. */
function startOfFitted(edit: Edit, content: Fragment): number | undefined {
  const first = content.firstChild!;
  const last = edit.head - content.size;
  for (let start = last; start >= Math.max(last - MAX_FILLING, 0); start--) {
    const isNamesake = first.isText || edit.at(start).after?.tag.name === tagOf(first).name;
    if (isNamesake && markedText(edit.root.node.content, start, start + content.size) === markedText(content))
      return start;
  }
  return undefined;
}

/** Adds the required attributes and children that new content lacks, and places the caret in it. */
function settle(edit: Edit, { from, to }: Range, caret: number | undefined): Range {
  const [start, end] = [edit.track(from, -1), edit.track(to, -1)];
  const mark = caret === undefined ? undefined : edit.track(Math.min(from + caret, to), -1);
  const starts: number[] = [];
  edit.root.node.nodesBetween(
    from,
    to,
    (node, pos) => void (pos >= from && isElement(node) && starts.push(pos)),
  );
  for (const pos of starts) addRequiredAttributes(edit, pos);
  for (const pos of starts.reverse()) edit.complete(pos);

  const range = { from: start(), to: end() };
  if (mark) edit.select(mark());
  else edit.select(firstPlaceToType(edit, range) ?? range.to);
  return range;
}

function addRequiredAttributes(edit: Edit, pos: number): void {
  const { tag } = edit.nodeAt(pos);
  const least = edit.guide?.create(edit.at(pos), tag);
  for (const { name, value } of least ? tagOf(least).attributes : []) {
    const isLacking = attributeValue(tag, name) === undefined && name !== "xmlns";
    if (isLacking) setAttribute(edit, edit.nodeAt(pos), name, value);
  }
}

/** An empty element is meant to be filled in. With none, writing goes on after the new content. */
function firstPlaceToType(edit: Edit, range: Range): number | undefined {
  for (const node of nodesIn(edit.at(range.from).parent, range)) {
    const content = { from: node.contentStart, to: node.contentEnd };
    if (node.kind !== "element") continue;
    const found = node.isEmpty ? placeToType(edit, node) : firstPlaceToType(edit, content);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Moves a range into the markup's first leaf. If it `adapts`, the range may grow, or leave its parent. */
export function surroundWithMarkup(edit: Edit, selected: Range, markup: Markup, adapts: boolean): void {
  const wrapper = markup.content.firstChild;
  if (!wrapper || !isElement(wrapper)) refuse("The fragment to surround with must start with an element.");
  const range = isolate(edit, selected);
  edit.firstOf([() => wrap(edit, range, markup), ...(adapts ? otherWraps(edit, range, markup) : [])]);
}

function wrap(edit: Edit, { from, to }: Range, { content, caret }: Markup): void {
  const wrapper = content.firstChild!;
  const inner = edit.wrap(from, to, wrapper);
  const { end } = edit.nodeAt(from);
  const last = content.childCount > 1 ? edit.insert(end, content.cut(wrapper.nodeSize)) : end;
  const [innerStart, innerEnd] = [edit.track(inner.from, 1), edit.track(inner.to, -1)];
  const grown = end - from - wrapper.nodeSize;
  const mark = caret === undefined || caret < firstLeafDepth(wrapper) ? caret : caret + grown;
  settle(edit, { from, to: last }, mark);
  if (caret === undefined) edit.select(innerStart(), innerEnd());
}

/** With natural elements in between; around the elements that the range fills; and at the nearest valid place. */
function* otherWraps(edit: Edit, range: Range, markup: Markup): Generator<Way> {
  const { parent } = edit.at(range.from);
  const selected = edit.root.node.slice(range.from, range.to).content;
  const wrapper = markup.content.firstChild!;
  const depth = firstLeafDepth(wrapper);
  yield () => {
    const inner = edit.wrap(range.from, range.to, wrapper);
    const chains = edit.guide?.wrappers(edit.at(inner.from), selected.firstChild!, true) ?? [];
    const [chain = refuse("Nothing can stand between the two.")] = chains;
    let held = inner;
    for (const link of chain) held = edit.wrap(held.from, held.to, link);
    settle(edit, { from: range.from, to: edit.nodeAt(range.from).end }, held.to - range.from);
  };
  let whole = range;
  for (const node of parent.ancestry()) {
    if (node.isRootElement || whole.from !== node.contentStart || whole.to !== node.contentEnd) break;
    whole = { from: node.pos, to: node.end };
    yield () => wrap(edit, { from: node.pos, to: node.end }, markup);
  }
  yield () => {
    edit.remove(range.from, range.to);
    const content = intoFirstLeaf(markup.content, selected);
    const old = edit.track(range.from, -1);
    const { from } = insertMarkup(edit, range.from, { content, caret: depth + selected.size }, "near");
    if (edit.root.node.textBetween(Math.min(old(), from), Math.max(old(), from)))
      refuse("The selection would have to move past other text.");
  };
}
