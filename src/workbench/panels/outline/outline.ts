import type { TagwrightDocument } from "../../../edit/index.ts";
import { type AuthorNode, type Cursor, idOf, relocate, rootElement, toOffset } from "../../../model/index.ts";
import { currentNodes } from "../current.ts";
import { parseFilter } from "./text.ts";
import { OutlineTree } from "./tree.ts";

/** A plain click, one with Ctrl, and one with Shift. */
export type PickMode = "only" | "toggle" | "range";

/**
 * One document's outline: what is open, filtered and selected. The selection is the document's,
 * except that rows picked here need not be neighbours.
 */
export class Outline {
  tree: OutlineTree;
  filter = "";
  /** The node that the keys act from. */
  focus!: Cursor;
  private selected = new Map<number, Cursor>();
  /** Where a range starts. */
  private pivot!: Cursor;
  /** The tree to return to when the filter is cleared. */
  private unfiltered: OutlineTree | undefined;
  private followed = { anchor: -1, head: -1 };

  constructor(private readonly doc: TagwrightDocument) {
    const { root } = doc.editor;
    this.tree = OutlineTree.of(root).withOpen(rootElement(root), true);
    this.follow();
  }

  get focusIndex(): number {
    return this.tree.indexOf(this.focus);
  }

  isSelected({ node }: Cursor): boolean {
    return this.selected.has(idOf(node));
  }

  /** The selected nodes that are not inside another of them, in document order. */
  selectedCursors(): Cursor[] {
    return [...this.selected.values()]
      .filter(({ parent }) => !parent!.closest((ancestor) => this.isSelected(ancestor)))
      .sort((a, b) => a.pos - b.pos);
  }

  selectedNodes(): AuthorNode[] {
    this.follow();
    return this.selectedCursors().map((cursor) => this.doc.editor.nodes.nodeFor(cursor));
  }

  /** Catches up with the document's content and selection. Does nothing if they are as they were. */
  follow(): void {
    const { root, anchor, head } = this.doc.editor;
    if (root === this.tree.root && anchor === this.followed.anchor && head === this.followed.head) return;
    const nodes = currentNodes(this.doc);
    this.followed = { anchor, head };
    this.select(nodes);
    this.focus = this.pivot = nodes[0]!;
    this.tree = this.tree.updated(root).revealing(this.focus);
  }

  setFilter(text: string): void {
    this.follow();
    if (text === this.filter) return;
    const { root } = this.tree;
    const filter = parseFilter(text);
    const unfiltered = this.unfiltered ?? this.tree;
    this.filter = text;
    this.unfiltered = filter && unfiltered;
    this.tree = filter ? OutlineTree.of(root, filter) : unfiltered.updated(root).revealing(this.focus);
  }

  setOpen(node: Cursor, isOpen: boolean, isDeep = false): void {
    const cursor = this.located(node);
    if (cursor) this.tree = this.tree.withOpen(cursor, isOpen, isDeep);
  }

  /** Moves the focus and leaves the selection. */
  moveFocus(node: Cursor): void {
    this.focus = this.located(node) ?? this.focus;
  }

  /** Selects here and in the document. Of rows that are not neighbours, the document shows the last picked. */
  pick(node: Cursor, mode: PickMode = "only"): void {
    const cursor = this.located(node);
    if (!cursor) return;
    if (mode === "range") this.select(this.rowsBetween(this.pivot, cursor));
    else if (mode === "only") this.select([cursor]);
    else if (!this.isSelected(cursor)) this.selected.set(idOf(cursor.node), cursor);
    else if (this.selected.size > 1) this.selected.delete(idOf(cursor.node));
    this.focus = cursor;
    if (mode !== "range") this.pivot = cursor;

    const nodes = this.selectedCursors();
    const isRun = nodes.every((each, index) => index === 0 || each.pos === nodes[index - 1]!.end);
    const shown = isRun ? nodes : [[...this.selected.values()].at(-1)!];
    // The caret goes to the start, so that is what scrolls into view.
    this.followed = { anchor: shown.at(-1)!.end, head: shown[0]!.pos };
    this.doc.select(toOffset(this.followed.anchor), toOffset(this.followed.head));
  }

  /** Selects the first row that answers the filter itself, and not just through a row under it. */
  pickFirstMatch(): void {
    const matches = parseFilter(this.filter);
    for (let index = 0; matches && index < this.tree.rowCount; index++) {
      const { cursor, isOpen } = this.tree.rowAt(index);
      if (!isOpen || matches(cursor.node)) return this.pick(cursor);
    }
  }

  private select(nodes: readonly Cursor[]): void {
    this.selected = new Map(nodes.map((cursor) => [idOf(cursor.node), cursor]));
  }

  private rowsBetween(one: Cursor, other: Cursor): Cursor[] {
    const ends = [Math.max(this.tree.indexOf(one), 0), this.tree.indexOf(other)];
    const [first, last] = [Math.min(...ends), Math.max(...ends)];
    return Array.from({ length: last - first + 1 }, (_, index) => this.tree.rowAt(first + index).cursor);
  }

  /** The rows on screen may be a frame behind the document. */
  private located(node: Cursor): Cursor | undefined {
    this.follow();
    return node.root === this.tree.root ? node : relocate(node, this.tree.root);
  }
}
