import type { TagwrightDocument } from "../../../edit/index.ts";
import { currentNodes } from "../../../features/completion/index.ts";
import {
  type AuthorNode,
  type Cursor,
  idOf,
  relocate,
  rootElement,
  tagOf,
  toOffset,
} from "../../../model/index.ts";
import { type NodeFilter, OutlineTree } from "./tree.ts";

/** A plain click, one with Ctrl, and one with Shift. */
type PickMode = "only" | "toggle" | "range";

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
    return this.selectedCursors().map((cursor) => this.doc.nodeFor(cursor));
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

interface TreeKey {
  readonly key: string;
  readonly shiftKey: boolean;
  /** Ctrl or Cmd, which moves the focus without selecting. */
  readonly modKey: boolean;
}

/** The keys of a tree view that move, select, open and close. Returns whether the key is one of them. */
export function navigate(outline: Outline, { key, shiftKey, modKey }: TreeKey, rowsPerPage: number): boolean {
  const { tree } = outline;
  if (tree.rowCount === 0) return false;
  const from = outline.focusIndex;
  const { cursor, isOpen, isExpandable, level } = tree.rowAt(Math.max(from, 0));
  const goTo = (index: number): void => {
    const target = tree.rowAt(Math.min(Math.max(index, 0), tree.rowCount - 1)).cursor;
    if (modKey && !shiftKey) outline.moveFocus(target);
    else outline.pick(target, shiftKey ? "range" : "only");
  };
  const actions: Record<string, () => void> = {
    ArrowDown: () => goTo(from + 1),
    ArrowUp: () => goTo(from - 1),
    PageDown: () => goTo(from + rowsPerPage),
    PageUp: () => goTo(from - rowsPerPage),
    Home: () => goTo(0),
    End: () => goTo(tree.rowCount - 1),
    ArrowRight() {
      if (isOpen) goTo(from + 1);
      else if (isExpandable) outline.setOpen(cursor, true);
    },
    ArrowLeft() {
      if (isOpen) outline.setOpen(cursor, false);
      else if (level > 1) goTo(tree.indexOf(cursor.parent!));
    },
    "*": () => outline.setOpen(cursor, true, true),
    " ": () => outline.pick(cursor, modKey ? "toggle" : shiftKey ? "range" : "only"),
  };
  actions[key]?.();
  return key in actions;
}

/** Patterns are separated by commas and may hold `*` and `?`. They match in names, attribute values and text. */
function parseFilter(text: string): NodeFilter | undefined {
  const patterns = text
    .split(",")
    .map((pattern) => pattern.trim())
    .filter(Boolean)
    .map((pattern) => pattern.split("*").map(pieceOf));
  if (patterns.length === 0) return undefined;
  const test = (value: string): boolean => patterns.some((pieces) => holdsInOrder(value, pieces));
  return (node) => {
    if (node.isText) return test(node.text!);
    const { name, attributes } = tagOf(node);
    return test(name) || attributes.some(({ value }) => test(value));
  };
}

const pieceOf = (piece: string): RegExp =>
  new RegExp(piece.replace(/[.+^${}()|[\]\\]/g, "\\$&").replaceAll("?", "."), "gi");

/** One search for each piece between stars. A single expression could backtrack for minutes. */
function holdsInOrder(value: string, pieces: readonly RegExp[]): boolean {
  let from = 0;
  return pieces.every((piece) => {
    piece.lastIndex = from;
    const isFound = piece.test(value);
    from = piece.lastIndex;
    return isFound;
  });
}
