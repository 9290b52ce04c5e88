/**
 * Keeps the markers in step with an edit, and with tracking on records the edit in them.
 *
 * It hears of each primitive, with the nodes as they stood before it. Four forms exist: inserted and
 * deleted content, a split, and a surround. Whatever else a primitive does to content that is not the
 * author's own is recorded as its deletion and a new insertion, which are linked once another change
 * lies in that content (see `linking.ts`).
 */
import type { Fragment, Node } from "prosemirror-model";
import { LONG } from "../base/index.ts";
import type { Copy } from "../edit/index.ts";
import {
  Cursor,
  holdsRawText,
  layoutOf,
  markedText,
  type Marker,
  moved,
  type Placed,
} from "../model/index.ts";
import type { StartTag } from "../xml/index.ts";
import { recordAttributeChanges } from "./attribute-changes.ts";
import { hasPendingColumns, withPendingColumns } from "./columns.ts";
import { linkMoves } from "./linking.ts";
import { MarkupWriter } from "./markup-writer.ts";
import {
  edgeOf,
  groupOf,
  insertionAfter,
  insertionAt,
  isLinked,
  isMoved,
  markersAt,
  placedAt,
} from "./markup.ts";
import { carryIntoCopies } from "./moves.ts";
import { type NewPairs, type Pairs, withPairs } from "./pairs.ts";
import { edgesWithin, slotAfterEnds, slotAtEnd, slotFor } from "./slots.ts";
import { settle } from "./tidy.ts";

export class Recorder extends MarkupWriter {
  /** The document that the last primitive began with. */
  private root: Cursor | undefined;
  /** Whether it inserted something among rows that have pending changes of their columns. */
  private mayHaveNewRows = false;

  /** Whether a change of this node's own bytes has to be recorded. In the author's own insertion it has not. */
  guards(node: Pick<Cursor, "pos" | "end">): boolean {
    return this.operation.stamp !== undefined && this.ownTypeOf(node.pos, node.end) !== "plain";
  }

  /** Records deletions as pieces of an earlier one with these pairs. The first piece takes over its discussion. */
  recordingAs(earlier: Pairs, removals: () => void): void {
    const { operation } = this;
    const { stamp } = operation;
    operation.stamp = { author: earlier.get("author") ?? "", timestamp: earlier.get("timestamp") ?? "" };
    try {
      removals();
    } finally {
      operation.stamp = stamp;
    }
    let discussion: NewPairs = { id: earlier.get("id"), comment: earlier.get("comment") };
    this.markers.items.forEach((marker, index) => {
      if (marker.kind !== "delete" || groupOf(marker) !== operation.group) return;
      const pairs = { ...discussion, tw_group: earlier.get("tw_group") };
      this.markers = this.markers.with(index, withPairs(marker, pairs, this.codec));
      discussion = {};
    });
  }

  /** Gives a function that takes back all that is recorded from now on. */
  checkpoint(): () => void {
    const { markers, stranded, deleted, root, mayHaveNewRows } = this;
    const [{ length }, forgetIds] = [deleted, this.operation.checkpoint()];
    return () => {
      forgetIds();
      deleted.length = length;
      Object.assign(this, { markers, stranded, deleted, root, mayHaveNewRows });
    };
  }

  /** Takes the markers of removed content into the copies of it that `doc` has, and a table's pending columns into its new rows. */
  followMoves(doc: Node, copies: () => readonly Copy[]): void {
    if (!this.root || this.markers.length === 0) return;
    const { group } = this.operation;
    const root = Cursor.root(doc, this.root.context);
    if (this.stranded.length > 0) this.markers = carryIntoCopies(this.markers, root, this.stranded, copies());
    const isEarlier = ({ marker }: Placed): boolean =>
      marker.kind === "attributes" ||
      (/^(insertStart|delete)$/.test(marker.kind) && groupOf(marker) !== group);
    const hasInserted = (): boolean =>
      this.operation.base
        .spliceTo(this.markers)
        ?.placed.some(({ marker }) => marker.kind === "insertStart" && groupOf(marker) === group) ?? false;
    if (this.deleted.some(([, { markers }]) => markers.some(isEarlier)) && hasInserted())
      this.markers = linkMoves(this.markers, root, group, this.operation, this.codec, new Map(this.deleted));
    if (this.mayHaveNewRows) this.markers = withPendingColumns(this.markers, root, copies(), this.codec);
  }

  /** Links the earlier moves whose copies an edit between two positions is about to touch. */
  prepare({ root }: Cursor, from: number, to: number): void {
    this.root = root;
    const { markers } = this;
    const [first, last] = [markers.slotBefore(from), markers.slotAfter(to)];
    const touched = markers.items.slice(insertionAt(markers, first)?.start ?? first, last);
    const tried = new Set([undefined, this.operation.group]);
    for (const start of touched) {
      if (start.kind !== "insertStart" || isMoved(start)) continue;
      if (tried.size === tried.add(groupOf(start)).size) continue;
      this.markers = linkMoves(this.markers, root, groupOf(start)!, this.operation, this.codec);
    }
  }

  /** A comment or a highlight that lies wholly in moved content is to go back with it. */
  prepareToAnnotate(root: Cursor, from: number, to: number): void {
    const span = insertionAt(this.markers, this.markers.slotAfter(from));
    if (span && to <= this.markers.positions[span.end]!) this.prepare(root, from, to);
  }

  /** Ends the operation. */
  settle(): void {
    const { base, group, links } = this.operation;
    if (this.markers !== base) this.markers = settle(base, this.markers, group, links, this.codec);
  }

  /** What is recorded from now on is decided apart from what was. */
  beginOperation(): void {
    this.operation.restart(this.markers);
    this.stranded = [];
    this.deleted = [];
  }

  /** `trailing` is new layout to follow the content. */
  replaced(parent: Cursor, from: number, to: number, content: Fragment, trailing = ""): void {
    if (this.isIdle) return;
    this.prepare(parent, from, to);
    const growth = content.size - (to - from);
    if (holdsRawText(parent.node)) return this.resized(parent, parent.end, growth);
    if (from === to) {
      this.mayHaveNewRows ||= hasPendingColumns(this.markers, parent);
      const inner = placedAt(from + content.size, trailing ? { kind: "layout", raw: trailing } : undefined);
      const endsLine = from === parent.contentEnd && !parent.holding(content).lastChild?.isBlock;
      const isOwn = (start: number, end: number): boolean => this.ownTypeOf(start, end) === "plain";
      const slot = slotFor(this.markers, from, isOwn, endsLine);
      this.insert(parent.root.node, from, content.size, slot, "plain", inner);
    } else if (growth === 0 && markedText(content) === markedText(parent.root.node.content, from, to)) {
      if (this.guards({ pos: from, end: to })) this.rewrite(parent, from, to, content.size, (pos) => pos);
    } else {
      this.rewrite(parent, from, to, content.size);
    }
    this.tidy(from, from + content.size);
  }

  split(parent: Cursor, pos: number): void {
    if (this.isIdle) return;
    this.prepare(parent, pos, pos);
    if (holdsRawText(parent.node)) return this.resized(parent, parent.end, 2);
    this.insertTags(parent.root.node, pos, 2, slotFor(this.markers, pos), "split", this.startIfOwn(parent));
    this.tidy(pos, pos + 2);
  }

  /** Returns whether the seam's bytes are simply gone, so that the first node takes the layout of the second. */
  joined(first: Cursor, second: Cursor): boolean {
    const [from, to] = [first.contentEnd, second.contentStart];
    if (this.isIdle) return false;
    this.prepare(first, from, second.end);
    if (holdsRawText(first.node)) {
      this.resized(first, second.end, -2);
      return false;
    }
    const type = this.ownTypeOf(from, to);
    if (!this.operation.stamp || type === "plain" || type === "split") {
      this.removeTags(from, to);
      return type !== undefined;
    }
    const { size } = second.node.content;
    // What was deleted between the two goes with the second, unless it belongs to a move. Nor is a book
    // that this same operation took written a second time, since the two are decided together anyway.
    const isOwnAndLong = (marker: Marker): boolean =>
      marker.raw.length > LONG && groupOf(marker) === this.operation.group;
    const stays = (marker: Marker): boolean =>
      marker.kind === "delete" && (isOwnAndLong(marker) || edgeOf(marker) !== undefined || isLinked(marker));
    const slot =
      this.markers.slotBefore(second.pos) + markersAt(this.markers, second.pos).findLastIndex(stays) + 1;
    const { annotations } = this.remove(first.parent!, second.pos, second.end, slot);
    const inner = moved(annotations, (pos) => Math.max(pos - 2, from));
    this.insert(first.root.node, from, size, slotAtEnd(this.markers, from), "plain", inner);
    this.tidy(from, from + size + 1);
    return false;
  }

  /** The content went into the first leaf of `wrapper`, whose own children follow it at each level. */
  wrapped(parent: Cursor, from: number, to: number, wrapper: Node): void {
    if (this.isIdle) return;
    this.prepare(parent, from, to);
    const doc = parent.root.node;
    const ownFrom = this.startIfOwn({ pos: from, end: to });
    const levels = [wrapper];
    for (let child = wrapper.firstChild; child && !child.isText; child = child.firstChild) levels.push(child);
    const [opening, closing] = from < to ? edgesWithin(this.markers, from, to) : [0, 0];
    let slot = Math.max(slotAfterEnds(this.markers, to), closing);
    for (const [depth, node] of levels.entries()) {
      const rest = node.content.size - (levels[depth + 1]?.nodeSize ?? 0);
      slot = this.insertTags(doc, to, 1, slot, undefined, ownFrom);
      slot = this.insertTags(doc, to, rest, slot, "plain", ownFrom);
    }
    slot = Math.max(slotFor(this.markers, from), opening);
    for (let count = levels.length; count > 0; count--)
      slot = this.insertTags(doc, from, 1, slot, "surround", ownFrom);
    this.tidy(from, to + wrapper.nodeSize);
  }

  unwrapped(node: Cursor): void {
    if (this.isIdle) return;
    const { pos, end, contentStart, contentEnd } = node;
    this.prepare(node, pos, end);
    const { beforeEnd, after } = layoutOf(node.node);
    const isOwnSurround =
      this.ownTypeOf(pos, contentStart) === "surround" &&
      !insertionAfter(this.markers, contentEnd) &&
      beforeEnd + after === "";
    if (this.guards(node) && !isOwnSurround) {
      this.rewrite(node.parent!, pos, end, end - pos - 2, (old) => old - 1);
      return this.tidy(pos, end - 2);
    }
    this.removeTags(contentEnd, end);
    this.removeTags(pos, contentStart);
  }

  /** `readsAlike`: the content means what it did. */
  retagged(element: Cursor, tag: StartTag, readsAlike: boolean): void {
    if (this.isIdle) return;
    const { pos, end, contentStart } = element;
    this.prepare(element, pos, end);
    if (!this.guards(element)) return;
    if (readsAlike && tag.name === element.tag.name) {
      if (this.ownTypeOf(pos, contentStart) || this.recordAttributes(element, tag)) return;
    }
    this.rewrite(element.parent!, pos, end, end - pos, (old) => old);
    this.tidy(pos, end);
  }

  private recordAttributes({ pos, tag: before }: Cursor, after: StartTag): boolean {
    const { markers } = this;
    const [first, last] = [markers.slotBefore(pos), markers.slotAfter(pos)];
    const found = markersAt(markers, pos).findLastIndex(({ kind }) => kind === "attributes");
    const existing = found < 0 ? undefined : markers.items[first + found];
    const result = recordAttributeChanges(existing, [before, after], this.pairs, this.codec);
    const slot = existing ? first + found : last;
    if (result) this.markers = markers.splice(slot, existing ? slot + 1 : slot, placedAt(pos, result.marker));
    return result !== undefined;
  }

  private get isIdle(): boolean {
    return this.markers.length === 0 && !this.operation.stamp;
  }

  private startIfOwn({ pos, end }: Pick<Cursor, "pos" | "end">): number | undefined {
    return this.ownTypeOf(pos, end) === "plain" ? pos : undefined;
  }

  /** A comment, instruction or CDATA section can hold no marker, so it is replaced whole. */
  private resized(node: Cursor, end: number, growth: number): void {
    if (this.guards({ pos: node.pos, end })) {
      this.rewrite(node.parent!, node.pos, end, end - node.pos + growth);
      return this.tidy(node.pos, end + growth);
    }
    const { markers } = this;
    const [first, last] = [markers.slotAfter(node.pos), markers.slotBefore(end)];
    this.markers = markers.splice(
      first,
      last,
      moved(markers.slice(first, last), () => end + growth),
      growth,
    );
  }
}
