import { Fragment, type Node, Slice } from "prosemirror-model";
import { AttrStep, DocAttrStep, ReplaceAroundStep, ReplaceStep } from "prosemirror-transform";
import {
  type BuiltContent,
  createNode,
  Cursor,
  declareNamespaces,
  holdsRawText,
  type Layout,
  layoutOf,
  mapChildren,
  markedText,
  type Markers,
  NO_LAYOUT,
  type Place,
  prologOf,
  readContent,
  readNodes,
  schema,
  spellingOf,
  withLayout,
  withNewIds,
  withPseudoClasses,
  writeContent,
} from "../model/index.ts";
import { Operation, Recorder } from "../review/index.ts";
import {
  parseInternalSubset,
  parseStartTag,
  type StartTag,
  withoutIllegalCharacters,
  XmlError,
} from "../xml/index.ts";
import { tagForSecondHalf } from "./ids.ts";
import { indentedAt, withoutOuterLayout } from "./indentation.ts";
import { refuse } from "./refusal.ts";
import { SplicesStep } from "./splices-step.ts";
import { type Range, Trial } from "./trial.ts";
import {
  checkBoundaries,
  checkEditable,
  checkEncodable,
  checkNotReused,
  checkReplacement,
} from "./well-formedness.ts";
import { firstLeafDepth, intoFirstLeaf, withPlainEndTags } from "./wrappers.ts";

export type { Range, Way } from "./trial.ts";

/** The range holds whole characters and nothing else. `parent` may be from before edits further on. */
export interface TextChange extends Range {
  readonly parent: Cursor;
  readonly text: string;
}

/**
 * A change in the making. Its few primitives are the only code that changes content, so they alone keep
 * the document well-formed, its layout tidy and its ids unique, and they alone tell the recorder,
 * which tracks them. All numbers are positions.
 */
export class Edit extends Trial {
  /** Each text that it was asked to insert, and what a document filter wants in its place. */
  readonly wordings = new Map<string, string>();

  /** An untracked trial from the present state, with the given review markup. Nothing comes of it. */
  fork(markers: Markers): Edit {
    const recorder = new Recorder(markers, new Operation(markers, undefined), this.context.codec);
    return new Edit(this.root.node, this.context, this.anchor, this.head, recorder);
  }

  /** Adds the required children that the node starting at a position lacks. */
  complete(pos: number): void {
    const node = pos < 0 ? undefined : this.nodeAt(pos);
    const missing = node?.kind === "element" ? (this.guide?.missingChildren(node) ?? []) : [];
    for (const insertion of missing.toReversed()) this.insert(insertion.pos, insertion.content, true);
  }

  /** The text to insert for some input: without the characters that XML forbids, and as a filter would have it. */
  textFor(input: string): string {
    const legal = (text: string): string => withoutIllegalCharacters(text).replace(/\r\n?/g, "\n");
    const text = legal(input);
    if (!this.wordings.has(text)) this.wordings.set(text, text);
    return legal(this.wordings.get(text)!);
  }

  /** Returns the position after the text. */
  insertText(pos: number, text: string): number {
    const legal = this.textFor(text);
    if (legal) this.replace(pos, pos, Fragment.from(schema.text(legal)));
    return pos + legal.length;
  }

  /** Replaces text in elements, at any number of places for the cost of one step. The last place comes first. */
  replaceTexts(changes: readonly TextChange[]): void {
    for (const { parent, from, to } of changes) this.recorder.prepare(parent, from, to);
    const splices = changes.map(({ parent, from, to, text }) => {
      const legal = this.textFor(text);
      const content = Fragment.from(legal ? schema.text(legal) : null);
      checkEditable(parent);
      this.recorder.replaced(parent, from, to, content);
      return {
        from,
        content,
        old: parent.contentBetween(from, to),
      };
    });
    if (splices.length > 0) this.step(new SplicesStep(splices.reverse()));
  }

  /** Inserts a copy of the content, indented like its neighbours. Returns the position after it. */
  insert(pos: number, content: Fragment, isFiller = false): number {
    const place = this.at(pos);
    const copy = declareNamespaces(
      withNewIds(withoutOuterLayout(content)),
      place.parent.scope,
      this.context.dtd,
    );
    const { nodes, parentEnd } = indentedAt(place, this.asReadIn(place.parent, copy));
    const endsInsertion =
      place.atStart && this.recorder.guards(place.parent) && !layoutOf(place.parent.node).beforeEnd;
    this.replace(pos, pos, nodes, endsInsertion ? parentEnd : undefined);
    const [locate, locateEnd] = [this.track(pos), this.track(pos + nodes.size, -1)];
    this.copies.push({ original: content, copy: nodes, locate, locateEnd, isFiller });
    if (parentEnd) this.tidyLayout(place.parent.pos, { beforeEnd: parentEnd });
    return pos + nodes.size;
  }

  /** Inserts new nodes that have their layout already. */
  insertLaidOut(pos: number, content: Fragment): void {
    this.replace(pos, pos, content);
  }

  /** Removes what lies between two positions in one parent. */
  remove(from: number, to: number): void {
    if (from < to) this.replace(from, to, Fragment.empty);
  }

  replaceRoot(old: Cursor, element: Node): void {
    const { before, after } = layoutOf(old.node);
    this.replace(old.pos, old.end, withNewIds(Fragment.from(withLayout(element, { before, after }))));
  }

  /**
   * Splits `outermost`, and the nodes in it down to the position. The second halves lose their id
   * attributes. Returns the position at the start of the innermost second half.
   */
  split(pos: number, outermost: Cursor): number {
    if (outermost.kind === "document" || outermost.isRootElement) refuse("The root element cannot be split.");
    const levels = this.at(pos).parent.depth - outermost.depth + 1;
    for (let level = 0; level < levels; level++) this.splitParent(this.at(pos + level));
    return pos + 2 * levels;
  }

  /** Joins the two nodes that meet at a position. The first one's attributes survive. */
  join(pos: number): void {
    const { before: first, after: second, parent } = this.at(pos);
    if (!first || !second || first.kind !== second.kind || first.kind === "reference")
      refuse("Nothing to join here.");
    if (this.heedsLocks) [first, second].forEach(checkNotReused);
    const { endTag, beforeEnd, after } = layoutOf(second.node);
    const joined = first.node.copy(first.node.content.append(second.node.content));
    if (first.kind === "element") checkEditable(parent);
    else checkReplacement(parent, first.pos, second.end, Fragment.from(joined), this.context.codec);
    this.declareFor(second, first);
    const undoesSplit = this.recorder.joined(this.nodeAt(first.pos), this.nodeAt(pos));
    this.step(new ReplaceStep(pos - 1, pos + 1, Slice.empty, true));
    const sameEnd = first.tag.name === second.tag.name && endTag ? { endTag } : {};
    if (undoesSplit) this.setLayout(first.pos, { beforeEnd, after, ...sameEnd });
    else if (!second.isEmpty) this.tidyLayout(first.pos, { beforeEnd, after, ...sameEnd });
    this.conformWhitespace(second, first, pos - 1);
  }

  /** Moves the children between two positions into the first leaf of `wrapper`; returns where they are. */
  wrap(from: number, to: number, wrapper: Node): Range {
    const { parent, after: first } = this.at(from);
    if (this.heedsLocks) checkNotReused(parent);
    const bare = Fragment.from(this.recorder.isTracking ? withPlainEndTags(wrapper) : wrapper);
    const empty = declareNamespaces(withNewIds(bare), parent.scope, this.context.dtd);
    const content = parent.contentBetween(from, to);
    checkReplacement(parent, from, to, intoFirstLeaf(empty, content), this.context.codec);
    const depth = firstLeafDepth(empty.firstChild!);
    this.recorder.wrapped(parent, from, to, empty.firstChild!);
    this.step(new ReplaceAroundStep(from, to, from, to, new Slice(empty, 0, 0), depth));
    const leaf = this.at(from + depth).parent;
    const line = first?.isBlock && this.nodeAt(from).isBlock ? layoutOf(first.node).before : "";
    if (line) {
      this.setLayout(from, { before: line });
      this.tidyLayout(from, { beforeEnd: this.nodeAt(from).style.preservesSpace ? "" : line });
    }
    this.replaceContent(leaf, declareNamespaces(leaf.node.content, leaf.scope, this.context.dtd));
    this.conformWhitespace(parent, leaf, leaf.contentStart, content.size);
    const { contentStart, contentEnd } = this.at(from + depth).parent;
    return { from: contentStart, to: contentEnd };
  }

  /** Removes a node's tags and keeps its content. */
  unwrap(node: Cursor): void {
    const parent = node.parent!;
    checkReplacement(parent, node.pos, node.end, node.node.content, this.context.codec);
    if (holdsRawText(node.node) && node.node.children.some(spellingOf))
      this.replaceContent(node, unspelled(node.node.content));
    this.declareFor(node, parent);
    this.recorder.unwrapped(this.nodeAt(node.pos));
    this.step(
      new ReplaceAroundStep(node.pos, node.end, node.contentStart, node.contentEnd, Slice.empty, 0, true),
    );
    if (!holdsRawText(node.node)) this.conformWhitespace(node, parent, node.pos);
    else if (!parent.style.preservesSpace) this.reread(node.pos, node.pos + node.node.content.size);
  }

  /** Gives an element another start tag, as source text. */
  retag(element: Cursor, raw: string): void {
    if (element.kind !== "element") refuse("Only an element has a name and attributes to change.");
    if (raw === element.tag.raw) return;
    checkEditable(element);
    checkEncodable(raw, "A name", this.context.codec);
    const tag = withPseudoClasses(this.parseTag(raw, element.parent!), element.tag.pseudoClasses);
    const old = this.nodeAt(element.pos);
    this.step(new AttrStep(element.pos, "tag", tag));
    const changed = this.nodeAt(element.pos);
    const readsAlike =
      changed.style.preservesSpace === element.style.preservesSpace &&
      changed.isBlock === element.isBlock &&
      declareNamespaces(changed.node.content, changed.scope) === changed.node.content;
    this.recorder.retagged(old, tag, readsAlike);
    if (tag.name !== element.tag.name) this.setLayout(element.pos, { endTag: "" });
    if (element.isBlock && !changed.isBlock) this.setLayout(element.pos, { before: "", after: "" });
    if (!readsAlike) this.rereadContent(changed);
  }

  /** Changes layout only where that needs no record, since it is not worth a tracked change. */
  tidyLayout(pos: number, change: Partial<Layout>): void {
    if (!this.recorder.guards(this.nodeAt(pos))) this.setLayout(pos, change);
  }

  /** Replaces the DOCTYPE by this text, with the whitespace before it. */
  setDoctype(doctype: string): void {
    if (this.recorder.isTracking)
      refuse("A change of the DOCTYPE cannot be tracked. Turn tracking off to make it.");
    checkEncodable(doctype, "The DOCTYPE", this.context.codec);
    refusingBadXml(() => parseInternalSubset(doctype, this.context.url));
    this.step(new DocAttrStep("prolog", { ...prologOf(this.root.node), doctype }));
  }

  /** Reads XML as content for `parent`. Its lines end as this file's do, wherever it comes from. */
  parse(xml: string, parent: Cursor): Fragment {
    const { lineEnd } = prologOf(this.root.node);
    return refusingBadXml(() => readNodes(xml.replace(/\r\n?|\n/g, lineEnd), parent));
  }

  private parseTag(raw: string, parent: Cursor): StartTag {
    return refusingBadXml(() => parseStartTag(raw, parent.scope, this.context.dtd));
  }

  private splitParent({ pos, parent, before, after }: Place): void {
    checkEditable(parent);
    checkBoundaries(parent, pos);
    if (this.heedsLocks) checkNotReused(parent);
    const layout = layoutOf(parent.node);
    // A line that is split at its end is not touched, and so keeps the bytes there.
    const keepsEnd = pos === parent.contentEnd && !before?.isBlock && !this.recorder.guards(parent);
    const end = { beforeEnd: layout.beforeEnd, endTag: layout.endTag };
    const tag = parent.kind === "element" ? tagForSecondHalf(parent, this.context) : parent.tag;
    const second = createNode(parent.kind, tag, Fragment.empty, {
      ...layout,
      ...(keepsEnd && { beforeEnd: "", endTag: "" }),
      before: parent.isBlock ? layout.before : "",
      afterStart: parent.kind === "instruction" ? layout.afterStart : "",
    });
    const first = parent.node.copy(Fragment.empty);
    this.recorder.split(parent, pos);
    this.step(new ReplaceStep(pos, pos, new Slice(Fragment.from([first, second]), 1, 1), true));
    const beforeEnd = before?.isBlock ? layout.beforeEnd : "";
    this.setLayout(parent.pos, {
      ...NO_LAYOUT,
      before: layout.before,
      afterStart: layout.afterStart,
      beforeEnd,
      ...(keepsEnd && end),
    });
    if (after && !after.isBlock) this.tidyLayout(pos + 2, { before: "" });
  }

  /** Declares on the children of `from` the namespaces that they would lose by moving into `into`. */
  private declareFor(from: Cursor, into: Cursor): void {
    if (from.scope === into.scope) return;
    this.replaceContent(from, declareNamespaces(from.node.content, into.scope, this.context.dtd));
  }

  /** Content as its new parent would read it, so that no whitespace that counts there is hidden in spelling or layout. */
  private asReadIn(parent: Cursor, content: Fragment): Fragment {
    if (holdsRawText(parent.node)) return unspelled(content);
    const isPlain = content.content.every((node) => node.isText && !spellingOf(node));
    // Around what was a block where it was read and is none here, the line breaks part words.
    const hasStrayLayout = (): boolean =>
      content.content.some((node) => node.isText) &&
      [...parent.holding(content).children()].some(
        ({ isBlock, node }) => !isBlock && layoutOf(node).before + layoutOf(node).after !== "",
      );
    const readsOtherwise = !isPlain && (parent.style.preservesSpace || hasStrayLayout());
    return readsOtherwise ? this.parse(this.write(content), parent) : content;
  }

  /** After content moved between a node that preserves space and one that does not. */
  private conformWhitespace(from: Cursor, into: Cursor, pos: number, size = from.node.content.size): void {
    if (from.style.preservesSpace !== into.style.preservesSpace && into.kind === "element")
      this.reread(pos, pos + size);
  }

  /** Makes the model say what reading its own bytes would. */
  private reread(from: number, to: number): void {
    const { parent } = this.at(from);
    const content = parent.contentBetween(from, to);
    const xml = this.write(content, this.recorder.markers.within(from, to));
    const reread = refusingBadXml(() => readContent(xml, parent, false));
    if (markedText(reread.content) !== markedText(content)) this.respell(from, to, reread);
  }

  private rereadContent(element: Cursor): void {
    const { afterStart, beforeEnd } = layoutOf(element.node);
    const { contentStart, contentEnd } = element;
    const written = this.write(element.node.content, this.recorder.markers.within(contentStart, contentEnd));
    const reread = refusingBadXml(() => readContent(afterStart + written + beforeEnd, element));
    this.respell(contentStart, contentEnd, reread);
    this.setLayout(element.pos, { afterStart: reread.afterStart, beforeEnd: reread.beforeEnd });
  }

  /** Puts another reading of the same bytes in place of the content between two positions. */
  private respell(from: number, to: number, { content, markers }: BuiltContent): void {
    this.overwrite(
      [{ from, to, content }],
      this.recorder.markers.replaceWithin(from, to, content.size, markers),
    );
  }

  private write(content: Fragment, markers?: Markers): string {
    return writeContent(content, { lineEnd: prologOf(this.root.node).lineEnd, markers });
  }

  private replaceContent(parent: Cursor, content: Fragment): void {
    if (content !== parent.node.content) this.replace(parent.contentStart, parent.contentEnd, content);
  }

  private setLayout(pos: number, change: Partial<Layout>): void {
    const layout = layoutOf(this.nodeAt(pos).node);
    const isChange = Object.entries(change).some(([key, value]) => layout[key as keyof Layout] !== value);
    if (isChange) this.step(new AttrStep(pos, "layout", { ...layout, ...change }));
  }

  private replace(from: number, to: number, content: Fragment, trailingLayout?: string): void {
    const { parent } = this.at(from);
    checkReplacement(parent, from, to, content, this.context.codec);
    if (this.heedsLocks && content.size > 0) checkNotReused(parent);
    this.recorder.replaced(parent, from, to, content, trailingLayout);
    this.step(new ReplaceStep(from, to, new Slice(content, 0, 0)));
  }
}

/** A spelling holds only on its own side of a comment's or a CDATA section's delimiters. */
const unspelled = (content: Fragment): Fragment => mapChildren(content, (node) => node.mark([]));

function refusingBadXml<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof XmlError) refuse(`That is not well-formed XML. ${error.message}`);
    throw error;
  }
}
