/** Which elements are folded, and how to measure the document with their content left out. */
import type { Change, Editor, Range } from "../edit/index.ts";
import { type Cursor, idOf, placeAt } from "../model/index.ts";
import { tablePartOf } from "./window.ts";

/** A title is among the first few children, if it is anywhere. */
const HEAD_REACH = 4;
/** A folded element is about as tall as this much prose, so that much of it is measured as shown. */
const FOLD_SIZE = 240;

/** The last child that stays in sight when an element is folded. */
export function headOf(element: Cursor): Cursor | undefined {
  const { heads } = element.style.folding!;
  let child = element.firstChild;
  for (let count = 0; child && count < HEAD_REACH; count++, child = child.nextSibling)
    if (heads.includes(child.tag.localName.toLowerCase())) return child;
  return undefined;
}

/** What folding would hide; undefined if the node cannot fold. */
export function foldableRange(node: Cursor): Range | undefined {
  const { folding, isBlock } = node.style;
  if (!folding || !isBlock || node.kind !== "element" || node.isRootElement || tablePartOf(node))
    return undefined;
  const from = headOf(node)?.end ?? node.contentStart;
  return from < node.contentEnd ? { from, to: node.contentEnd } : undefined;
}

/** The caret is never hidden: when it goes into a fold, the fold opens. */
export class Folds {
  /** By node id. The ranges follow edits, and serve only for measuring. */
  private readonly closed = new Map<number, Range>();
  /** The nodes that a stylesheet folds at first, and that have had their turn. */
  private readonly started = new Set<number>();
  private outermost: readonly Range[] | undefined;

  constructor(private readonly editor: Editor) {}

  /** What is hidden of a node that is folded. */
  hiddenIn(node: Cursor): Range | undefined {
    const id = idOf(node.node);
    if (node.style.folding?.startsFolded && !this.started.has(id))
      this.set(node, !node.contains(this.editor.head));
    return this.closed.has(id) ? foldableRange(node) : undefined;
  }

  set(node: Cursor, isFolded: boolean): void {
    const id = idOf(node.node);
    const range = isFolded ? foldableRange(node) : undefined;
    if (node.style.folding?.startsFolded) this.started.add(id);
    if (range) this.closed.set(id, range);
    else this.closed.delete(id);
    this.outermost = undefined;
  }

  /** Returns whether a fold had to open. */
  follow({ docChanged, mapping }: Change): boolean {
    if (this.closed.size === 0) return false;
    if (docChanged) {
      const goneSizes = new Set<number>();
      for (const [id, { from, to }] of this.closed) {
        const end = mapping.mapResult(to, 1);
        this.closed.set(id, { from: mapping.map(from, -1), to: end.pos });
        if (end.deleted && this.closed.delete(id)) goneSizes.add(to - from);
      }
      if (goneSizes.size > 0) this.foldMoved(goneSizes);
      this.outermost = undefined;
    }
    const hiding = [this.editor.anchor, this.editor.head].flatMap((pos) => this.hiding(pos));
    for (const node of hiding) this.set(node, false);
    return hiding.length > 0;
  }

  /** The folded nodes that hide a position, innermost first. */
  hiding(pos: number): Cursor[] {
    return [...placeAt(this.editor.root, pos).parent.ancestry()].filter(
      (node) => this.closed.has(idOf(node.node)) && pos >= (foldableRange(node)?.from ?? Infinity),
    );
  }

  /** How many of the positions in a range are not hidden. */
  shownSize({ from, to }: Range): number {
    let size = to - from;
    for (const hidden of this.hidden)
      size -= Math.max(Math.min(hidden.to, to) - Math.max(hidden.from, from), 0);
    return size;
  }

  /** The position that lies some distance away, where hidden positions do not count. */
  advance(pos: number, distance: number): number {
    let reached = pos + distance;
    if (distance >= 0) {
      for (const { from, to } of this.hidden)
        if (to > pos && from < reached) reached += to - Math.max(from, pos);
    } else {
      for (const { from, to } of this.hidden.toReversed())
        if (from < pos && to > reached) reached -= Math.min(to, pos) - from;
    }
    return Math.round(reached);
  }

  /** A move makes its element anew, at the selection. It is known by the size of what was hidden. */
  private foldMoved(sizes: ReadonlySet<number>): void {
    const { root, anchor, head } = this.editor;
    const { after, parent } = placeAt(root, Math.min(anchor, head));
    for (const node of (after ?? parent).ancestry()) {
      const range = foldableRange(node);
      if (range && sizes.has(range.to - range.from)) this.set(node, true);
    }
  }

  private get hidden(): readonly Range[] {
    let end = -1;
    return (this.outermost ??= [...this.closed.values()]
      .sort((a, b) => a.from - b.from)
      .filter(({ from, to }) => from >= end && (end = to) > 0)
      .map(({ from, to }) => ({ from: Math.min(from + FOLD_SIZE, to), to })));
  }
}
