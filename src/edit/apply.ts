/**
 * Carries out primitives. This is the only code that changes content on a writer's behalf, so it alone keeps
 * the document well-formed and its layout tidy, and it alone tells the recorder. What it does depends on
 * nothing but the primitive and the document, so it gives the same bytes on every copy.
 */
import { Fragment, type Node, Slice } from "prosemirror-model";
import { AttrStep, DocAttrStep, ReplaceAroundStep, ReplaceStep } from "prosemirror-transform";
import {
  type BuiltContent,
  changeInRuns,
  createNode,
  type Cursor,
  declareNamespaces,
  holdsRawText,
  type Layout,
  layoutOf,
  mapChildren,
  markedText,
  type Markers,
  NO_LAYOUT,
  placeAt,
  prologOf,
  readContent,
  readNodes,
  rootElement,
  schema,
  spellingOf,
  spliceTexts,
  withLayout,
  withNewIds,
  withPseudoClasses,
  writeContent,
} from "../model/index.ts";
import { BASE_SCOPE, parseInternalSubset, parseStartTag, withoutIllegalCharacters } from "../xml/index.ts";
import { tagForSecondHalf } from "./ids.ts";
import { indentedAt, indentUnit, lineOf, withoutOuterLayout } from "./indentation.ts";
import { type Primitive, type Range, stepFor, type TextChange } from "./primitives.ts";
import { firstLeafDepth, intoFirstLeaf, withPlainEndTags } from "./ranges.ts";
import { refuse, refusingBadXml } from "./refusal.ts";
import type { Trial } from "./trial.ts";
import {
  checkBoundaries,
  checkEditable,
  checkEncodable,
  checkNotReused,
  checkReplacement,
  checkUnlocked,
} from "./well-formedness.ts";

export function applyPrimitive(trial: Trial, primitive: Primitive): void {
  switch (primitive.op) {
    case "text":
      return replace(trial, primitive.pos, primitive.pos, textContent(primitive.text));
    case "texts":
      return replaceTexts(trial, primitive.changes);
    case "insert":
      return primitive.isLaidOut
        ? insertLaidOut(trial, primitive.pos, primitive.content)
        : insert(trial, primitive.pos, primitive.content);
    case "remove":
      return replace(trial, primitive.from, primitive.to, Fragment.empty);
    case "split":
      return split(trial, primitive.pos);
    case "join":
      return join(trial, primitive.pos);
    case "wrap":
      return wrap(trial, primitive, primitive.content.firstChild!);
    case "unwrap":
      return unwrap(trial, nodeAt(trial, primitive.pos));
    case "retag":
      return retag(trial, nodeAt(trial, primitive.pos), primitive.raw);
    case "indent":
      return tidyLayout(trial, primitive.pos, primitive.layout);
    case "root":
      return replaceRoot(trial, primitive.content.firstChild!);
    case "doctype":
      return setDoctype(trial, primitive.text);
    case "markup":
      trial.recorder.markers = trial.recorder.markers.withGaps(primitive.gaps);
      return;
    case "splice":
    case "setTag":
    case "setLayout":
    case "setDocument": {
      const step = stepFor(primitive);
      trial.step(step);
      trial.recorder.markers = trial.recorder.markers.mapped(step.getMap());
      return;
    }
    default:
      refuse(DOES_NOT_FIT);
  }
}

const DOES_NOT_FIT = "The edit does not fit this document.";

/** A primitive from elsewhere may name a position that this document lacks. From our own code that would be a fault. */
export function refusingMisfits<Result>(apply: () => Result): Result {
  try {
    return apply();
  } catch (error) {
    if (error instanceof RangeError) refuse(DOES_NOT_FIT);
    throw error;
  }
}

const nodeAt = (trial: Trial, pos: number): Cursor => trial.at(pos).after ?? refuse(DOES_NOT_FIT);

function parentOf(trial: Trial, from: number, to: number): Cursor {
  const { parent } = trial.at(from);
  return from === to || (from < to && trial.at(to).parent.pos === parent.pos) ? parent : refuse(DOES_NOT_FIT);
}

function textContent(text: string): Fragment {
  const legal = withoutIllegalCharacters(text);
  return Fragment.from(legal ? schema.text(legal) : null);
}

function replace(trial: Trial, from: number, to: number, content: Fragment, trailingLayout?: string): void {
  const parent = parentOf(trial, from, to);
  checkReplacement(parent, from, to, content, trial.context.codec);
  if (trial.heedsLocks && content.size > 0) checkNotReused(parent);
  trial.recorder.replaced(parent, from, to, content, trailingLayout);
  trial.step(new ReplaceStep(from, to, new Slice(content, 0, 0)));
}

/** The last place comes first. As steps of their own, each would copy the children of every node above it. */
function replaceTexts(trial: Trial, changes: readonly TextChange[]): void {
  let parent = trial.root;
  const splices = changes.map(({ from, to, text }) => {
    parent = placeAt(parent.closest((node) => node.contains(from)) ?? refuse(DOES_NOT_FIT), from).parent;
    checkEditable(parent);
    if (trial.heedsLocks) checkUnlocked(parent);
    trial.recorder.prepare(parent, from, to);
    return { parent, from, to, content: textContent(text) };
  });
  for (const { parent, from, to, content } of splices) trial.recorder.replaced(parent, from, to, content);
  trial.stepAll(
    splices.map(({ from, to, content }) => new ReplaceStep(from, to, new Slice(content, 0, 0))),
    spliceTexts(trial.root.node, splices),
  );
}

const copyOf = (content: Fragment): Fragment => changeInRuns("copy", content, BASE_SCOPE, withNewIds);

function insert(trial: Trial, pos: number, content: Fragment): void {
  const place = trial.at(pos);
  const { parent } = place;
  const copy = declareNamespaces(copyOf(withoutOuterLayout(content)), parent.scope, trial.context.dtd);
  const { nodes, parentEnd } = indentedAt(place, asReadIn(parent, copy));
  const endsInsertion = place.atStart && trial.recorder.guards(parent) && !layoutOf(parent.node).beforeEnd;
  replace(trial, pos, pos, nodes, endsInsertion ? parentEnd : undefined);
  trial.copies.push({ original: content, copy: nodes, locate: trial.track(pos) });
  if (parentEnd) tidyLayout(trial, parent.pos, { beforeEnd: parentEnd });
}

function insertLaidOut(trial: Trial, pos: number, content: Fragment): void {
  const copy = copyOf(content);
  replace(trial, pos, pos, copy);
  trial.copies.push({ original: content, copy, locate: trial.track(pos) });
}

function replaceRoot(trial: Trial, element: Node): void {
  const { pos, end, node } = rootElement(trial.root);
  const { before, after } = layoutOf(node);
  replace(trial, pos, end, copyOf(Fragment.from(withLayout(element, { before, after }))));
}

function split(trial: Trial, at: number): void {
  const { pos, parent, before, after } = trial.at(at);
  if (parent.kind === "document" || parent.isRootElement) refuse("The root element cannot be split.");
  checkEditable(parent);
  checkBoundaries(parent, pos);
  if (trial.heedsLocks) checkNotReused(parent);
  const layout = layoutOf(parent.node);
  // A line that is split at its end is not touched, and so keeps the bytes there.
  const keepsEnd = pos === parent.contentEnd && !before?.isBlock && !trial.recorder.guards(parent);
  const end = { beforeEnd: layout.beforeEnd, endTag: layout.endTag };
  const tag = parent.kind === "element" ? tagForSecondHalf(parent, trial.context) : parent.tag;
  const second = createNode(parent.kind, tag, Fragment.empty, {
    ...layout,
    ...(keepsEnd && { beforeEnd: "", endTag: "" }),
    before: parent.isBlock ? layout.before : "",
    afterStart: parent.kind === "instruction" ? layout.afterStart : "",
  });
  const first = parent.node.copy(Fragment.empty);
  trial.recorder.split(parent, pos);
  trial.step(new ReplaceStep(pos, pos, new Slice(Fragment.from([first, second]), 1, 1), true));
  const beforeEnd = before?.isBlock ? layout.beforeEnd : "";
  setLayout(trial, parent.pos, {
    ...NO_LAYOUT,
    before: layout.before,
    afterStart: layout.afterStart,
    beforeEnd,
    ...(keepsEnd && end),
  });
  if (after && !after.isBlock) tidyLayout(trial, pos + 2, { before: "" });
}

function join(trial: Trial, pos: number): void {
  const { before: first, after: second, parent } = trial.at(pos);
  if (!first || !second || first.kind !== second.kind || first.kind === "reference")
    refuse("Nothing to join here.");
  if (trial.heedsLocks) [first, second].forEach(checkNotReused);
  const { endTag, beforeEnd, after } = layoutOf(second.node);
  const joined = first.node.copy(first.node.content.append(second.node.content));
  if (first.kind === "element") checkEditable(parent);
  else checkReplacement(parent, first.pos, second.end, Fragment.from(joined), trial.context.codec);
  declareFor(trial, second, first);
  const undoesSplit = trial.recorder.joined(trial.nodeAt(first.pos), trial.nodeAt(pos));
  trial.step(new ReplaceStep(pos - 1, pos + 1, Slice.empty, true));
  const sameEnd = first.tag.name === second.tag.name && endTag ? { endTag } : {};
  if (undoesSplit) setLayout(trial, first.pos, { beforeEnd, after, ...sameEnd });
  else if (!second.isEmpty) tidyLayout(trial, first.pos, { beforeEnd, after, ...sameEnd });
  conformWhitespace(trial, second, first, pos - 1);
}

function wrap(trial: Trial, { from, to }: Range, wrapper: Node): void {
  const [parent, first] = [parentOf(trial, from, to), trial.at(from).after];
  if (trial.heedsLocks) checkNotReused(parent);
  const bare = Fragment.from(trial.recorder.isTracking ? withPlainEndTags(wrapper) : wrapper);
  const empty = declareNamespaces(withNewIds(bare), parent.scope, trial.context.dtd);
  const content = parent.contentBetween(from, to);
  checkReplacement(parent, from, to, intoFirstLeaf(empty, content), trial.context.codec);
  const depth = firstLeafDepth(empty.firstChild!);
  trial.recorder.wrapped(parent, from, to, empty.firstChild!);
  trial.step(new ReplaceAroundStep(from, to, from, to, new Slice(empty, 0, 0), depth));
  const leaf = trial.at(from + depth).parent;
  const line = first?.isBlock && trial.nodeAt(from).isBlock ? layoutOf(first.node).before : "";
  if (line) {
    setLayout(trial, from, { before: line });
    tidyLayout(trial, from, { beforeEnd: trial.nodeAt(from).style.preservesSpace ? "" : line });
  }
  if (!first?.isBlock) indentOnlyBlock(trial, trial.at(from).parent);
  if (leaf.scope !== parent.scope)
    replaceContent(trial, leaf, declareNamespaces(leaf.node.content, leaf.scope, trial.context.dtd));
  conformWhitespace(trial, parent, leaf, leaf.contentStart, content.size);
}

/** A line of text that has become one block gives that block a line of its own, and so the blocks that follow it. */
function indentOnlyBlock(trial: Trial, parent: Cursor): void {
  const { firstChild: block, node } = parent;
  const { afterStart, beforeEnd } = layoutOf(node);
  const line = lineOf(parent);
  if (!line || node.childCount > 1 || !block?.isBlock || afterStart || beforeEnd) return;
  if (parent.style.preservesSpace || trial.recorder.guards(parent)) return;
  setLayout(trial, block.pos, { before: line + indentUnit(parent) });
  setLayout(trial, parent.pos, { beforeEnd: line });
}

function unwrap(trial: Trial, node: Cursor): void {
  const parent = node.parent!;
  checkReplacement(parent, node.pos, node.end, node.node.content, trial.context.codec);
  if (holdsRawText(node.node) && node.node.children.some(spellingOf))
    replaceContent(trial, node, unspelled(node.node.content));
  declareFor(trial, node, parent);
  trial.recorder.unwrapped(trial.nodeAt(node.pos));
  trial.step(
    new ReplaceAroundStep(node.pos, node.end, node.contentStart, node.contentEnd, Slice.empty, 0, true),
  );
  if (!holdsRawText(node.node)) conformWhitespace(trial, node, parent, node.pos);
  else if (!parent.style.preservesSpace) reread(trial, node.pos, node.pos + node.node.content.size);
}

function retag(trial: Trial, element: Cursor, raw: string): void {
  if (element.kind !== "element") refuse("Only an element has a name and attributes to change.");
  if (raw === element.tag.raw) return;
  const { codec, dtd } = trial.context;
  checkEditable(element);
  checkEncodable(raw, "A name", codec);
  const parsed = refusingBadXml(() => parseStartTag(raw, element.parent!.scope, dtd));
  const tag = withPseudoClasses(parsed, element.tag.pseudoClasses);
  trial.step(new AttrStep(element.pos, "tag", tag));
  const changed = trial.nodeAt(element.pos);
  const readsAlike =
    changed.style.preservesSpace === element.style.preservesSpace &&
    changed.isBlock === element.isBlock &&
    (changed.scope === element.scope ||
      declareNamespaces(changed.node.content, changed.scope) === changed.node.content);
  trial.recorder.retagged(element, tag, readsAlike);
  if (tag.name !== element.tag.name) setLayout(trial, element.pos, { endTag: "" });
  if (element.isBlock && !changed.isBlock) setLayout(trial, element.pos, { before: "", after: "" });
  if (!readsAlike) rereadContent(trial, changed);
}

function setDoctype(trial: Trial, doctype: string): void {
  if (trial.recorder.isTracking)
    refuse("A change of the DOCTYPE cannot be tracked. Turn tracking off to make it.");
  checkEncodable(doctype, "The DOCTYPE", trial.context.codec);
  refusingBadXml(() => parseInternalSubset(doctype, trial.context.url));
  trial.step(new DocAttrStep("prolog", { ...prologOf(trial.root.node), doctype }));
}

/** Changes layout only where that needs no record, since it is not worth a tracked change. */
function tidyLayout(trial: Trial, pos: number, change: Partial<Layout>): void {
  if (!trial.recorder.guards(nodeAt(trial, pos))) setLayout(trial, pos, change);
}

function setLayout(trial: Trial, pos: number, change: Partial<Layout>): void {
  const layout = layoutOf(trial.nodeAt(pos).node);
  const isChange = Object.entries(change).some(([key, value]) => layout[key as keyof Layout] !== value);
  if (isChange) trial.step(new AttrStep(pos, "layout", { ...layout, ...change }));
}

function replaceContent(trial: Trial, parent: Cursor, content: Fragment): void {
  if (content !== parent.node.content) replace(trial, parent.contentStart, parent.contentEnd, content);
}

/** Declares on the children of `from` the namespaces that they would lose by moving into `into`. */
function declareFor(trial: Trial, from: Cursor, into: Cursor): void {
  if (from.scope !== into.scope)
    replaceContent(trial, from, declareNamespaces(from.node.content, into.scope, trial.context.dtd));
}

/** Reads XML as content for `parent`. Its lines end as that file's do, wherever it comes from. */
export function parseIn(parent: Cursor, xml: string, { lineEnd } = prologOf(parent.root.node)): Fragment {
  return refusingBadXml(() => readNodes(xml.replace(/\r\n?|\n/g, lineEnd), parent));
}

const writeIn = ({ root }: Cursor, content: Fragment, markers?: Markers): string =>
  writeContent(content, { lineEnd: prologOf(root.node).lineEnd, markers });

/** A spelling holds only on its own side of a comment's or a CDATA section's delimiters. */
const unspelled = (content: Fragment): Fragment => mapChildren(content, (node) => node.mark([]));

/** Content as its new parent would read it, so that no whitespace that counts there is hidden in spelling or layout. */
function asReadIn(parent: Cursor, content: Fragment): Fragment {
  if (holdsRawText(parent.node)) return unspelled(content);
  const isPlain = content.content.every((node) => node.isText && !spellingOf(node));
  // Around what was a block where it was read and is none here, the line breaks part words.
  const hasStrayLayout = (): boolean =>
    content.content.some((node) => node.isText) &&
    [...parent.holding(content).children()].some(
      ({ isBlock, node }) => !isBlock && layoutOf(node).before + layoutOf(node).after !== "",
    );
  const readsOtherwise = !isPlain && (parent.style.preservesSpace || hasStrayLayout());
  return readsOtherwise ? parseIn(parent, writeIn(parent, content)) : content;
}

/** After content moved between a node that preserves space and one that does not. */
function conformWhitespace(
  trial: Trial,
  from: Cursor,
  into: Cursor,
  pos: number,
  size = from.node.content.size,
): void {
  if (from.style.preservesSpace !== into.style.preservesSpace && into.kind === "element")
    reread(trial, pos, pos + size);
}

/** Makes the model say what reading its own bytes would. */
function reread(trial: Trial, from: number, to: number): void {
  const { parent } = trial.at(from);
  const content = parent.contentBetween(from, to);
  const xml = writeIn(parent, content, trial.recorder.markers.within(from, to));
  const reading = refusingBadXml(() => readContent(xml, parent, false));
  if (markedText(reading.content) !== markedText(content)) takeReading(trial, from, to, reading);
}

function rereadContent(trial: Trial, element: Cursor): void {
  const { afterStart, beforeEnd } = layoutOf(element.node);
  const { contentStart, contentEnd } = element;
  const xml = writeIn(element, element.node.content, trial.recorder.markers.within(contentStart, contentEnd));
  const reading = refusingBadXml(() => readContent(afterStart + xml + beforeEnd, element));
  takeReading(trial, contentStart, contentEnd, reading);
  setLayout(trial, element.pos, { afterStart: reading.afterStart, beforeEnd: reading.beforeEnd });
}

/** Puts another reading of the same bytes in place of the content between two positions. */
function takeReading(trial: Trial, from: number, to: number, { content, markers }: BuiltContent): void {
  trial.step(new ReplaceStep(from, to, new Slice(content, 0, 0)));
  trial.recorder.markers = trial.recorder.markers.replaceWithin(from, to, content.size, markers);
}
