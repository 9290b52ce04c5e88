/**
 * The document that ProseMirror's view is given: a picture of the part of the model that is near the
 * screen, with each node's look worked out. It has the model's structure, so positions differ only
 * where something is left out or added.
 */
import { type Node, Schema } from "prosemirror-model";
import type { Range } from "../edit/index.ts";
import { cssWidths, type TableLayout } from "../features/tables/index.ts";
import type { Cursor } from "../model/index.ts";
import { foldableRange, type Folds } from "./folds.ts";
import { isStateless, type KeptBlocks } from "./kept-blocks.ts";
import {
  asMark,
  hasMark,
  type Look,
  type LookOptions,
  type Ornament,
  showsBlockTags,
  withFoldHandles,
} from "./look.ts";
import type { Markup } from "./review/markup.ts";
import { asidesOf, isShownByCell } from "./tables/asides.ts";
import { type Cut, drawnPart, endOf, Grid, isDrawnWhole, startOf, tablePartOf } from "./window.ts";

const leaf = { group: "inline", inline: true, atom: true, selectable: false };

const viewSchema = new Schema({
  nodes: {
    doc: { content: "box*" },
    box: { group: "inline", inline: true, content: "inline*", attrs: { look: {} } },
    gap: { ...leaf, attrs: { height: {}, isRow: {} } },
    emptyCell: leaf,
    composer: leaf,
    sketch: { ...leaf, attrs: { sketch: {} } },
    text: { group: "inline" },
  },
  marks: {
    flag: {
      attrs: { className: {}, title: {} },
      toDOM: ({ attrs }) => ["span", { class: attrs.className, title: attrs.title }],
    },
    review: { attrs: { dress: {} }, toDOM: ({ attrs }) => ["span", attrs.dress] },
  },
});

/** Something to show on a node or on text, such as a problem. */
export interface Flag extends Range {
  readonly className: string;
  readonly title: string;
}

export interface DrawOptions extends LookOptions {
  /** The root to take the styles from, if the pointer and the selection count. */
  readonly rootWithStates?: Cursor;
  readonly window: Range;
  readonly pixelsPerPosition: number;
  /** Undefined for content that cannot be folded. */
  readonly folds: Folds | undefined;
  readonly selection: Range;
  /** Where the selection means cells: the positions of their table and of themselves. */
  readonly rectangle: { readonly table: number; readonly cells: ReadonlySet<number> } | undefined;
  /** The last drawing's, if only text has changed since. */
  readonly keptBlocks?: KeptBlocks;
  readonly flags: readonly Flag[];
  /** Undefined where no review mark is near. */
  readonly markup: Markup | undefined;
  tableLayout(table: Cursor): TableLayout | undefined;
  /** The look of a node, with what is known of its references. */
  lookOf(node: Cursor, options: DrawOptions): Look;
}

/** A leaf of the drawing, and the range of the model that it stands for. */
interface StandIn extends Range {
  readonly viewPos: number;
}

const NO_MARKS: readonly unknown[] = [];

const isSameList = (one: readonly unknown[], other: readonly unknown[]): boolean =>
  one.length === other.length && one.every((each, index) => each === other[index]);

export class Drawing {
  readonly doc: Node;
  /** For the next drawing. */
  readonly blocks: KeptBlocks = new Map();
  /** In document order. */
  readonly standIns: StandIn[] = [];
  /** The positions of the model that stand before this point, less those of the drawing. */
  private shift = -1;
  private keptLookups = 0;

  constructor(
    readonly root: Cursor,
    readonly options: DrawOptions,
  ) {
    this.doc = viewSchema.node("doc", null, this.box(options.rootWithStates ?? root, false, undefined));
  }

  /** Whether a kept block shows something that was looked up in an earlier version of the document. */
  get isProvisional(): boolean {
    return this.keptLookups > 0;
  }

  get gaps(): StandIn[] {
    return this.standIns.filter(({ from, to }) => from < to);
  }

  /** The edges of a gap count as hidden, since what is on their far side is not drawn. */
  isDrawn(pos: number): boolean {
    return !this.gaps.some(({ from, to }) => from <= pos && pos <= to);
  }

  /** A position in a gap maps to the gap's edge. One at an added leaf maps to after it, or with -1 before. */
  toView(pos: number, side: -1 | 1 = 1): number {
    const last = this.standIns.findLast(({ from }) => (side < 0 ? from < pos : from <= pos));
    if (!last) return pos + 1;
    return pos < last.to ? last.viewPos : last.viewPos + 1 + pos - last.to;
  }

  toModel(viewPos: number): number {
    const last = this.standIns.findLast((standIn) => standIn.viewPos < viewPos);
    const pos = last ? last.to + viewPos - last.viewPos - 1 : viewPos - 1;
    return Math.min(Math.max(pos, 0), this.root.contentEnd);
  }

  private box(
    node: Cursor,
    isWhole: boolean,
    outerGrid: Grid | undefined,
    extra: Record<string, string> = {},
  ): Node {
    const { selection, rectangle, composingAt, flags, markup } = this.options;
    let look = this.options.lookOf(node, this.options);
    const hidden = this.options.folds?.hiddenIn(node);
    if (this.options.folds && !node.isReplaced && foldableRange(node))
      look = withFoldHandles(look, node, hidden !== undefined);
    const isTouched = node.contains(selection.from) || node.contains(selection.to);
    if (hasMark(node) && !isTouched && !this.needsAttention(node)) look = asMark(look, node);
    if (markup) look = markup.lookOf(node, look);
    const part = tablePartOf(node);
    const drawsWhole = isWhole || isDrawnWhole(node);
    let grid = part || node.kind === "reference" ? outerGrid : undefined;
    if (part === "table") {
      let layout = this.options.tableLayout(node);
      if (layout && markup) layout = markup.layoutOf(node, layout);
      grid = layout && new Grid(layout);
      look = this.withColumns(look, layout, drawsWhole);
    } else if (part === "group") grid?.startGroup();
    else if (part === "row") grid?.startRow();

    const classNames = [look.className];
    const isSelected = (each: Cursor): boolean => selection.from <= each.pos && each.end <= selection.to;
    if (rectangle?.table === node.pos) classNames.push("tw-holds-rectangle");
    else if (rectangle?.cells.has(node.pos)) classNames.push("tw-in-rectangle");
    else if (!rectangle && node.parent && isSelected(node) && !isSelected(node.parent))
      classNames.push("tw-selected");
    if (!isTouched && isShownByCell(node)) classNames.push("tw-hidden");
    const own = flags.filter(({ from, to }) => from === node.pos && to === node.end);
    classNames.push(...own.map(({ className }) => className));
    if (own.length > 0 && node.firstChild?.isBlock) classNames.push("tw-holds-blocks");
    const title: Record<string, string> =
      own.length > 0 ? { title: own.map((flag) => flag.title).join("\n") } : {};

    const content = hidden ? this.head(node, hidden) : this.content(node, drawsWhole, grid);
    const isComposing =
      composingAt !== undefined && content.some(({ type }) => type === viewSchema.nodes.composer);
    const attributes = { ...look.attributes, ...extra, ...title };
    if (extra.style && look.attributes.style) attributes.style = `${extra.style};${look.attributes.style}`;
    look = {
      ...look,
      className: classNames.join(" "),
      attributes,
      isComposing,
    };
    return viewSchema.nodes.box.create({ look }, content);
  }

  /** Whether the writer has asked to see all tags, or the node holds a problem, a change or a comment. */
  private needsAttention({ contentStart, contentEnd }: Cursor): boolean {
    const { tagMode, flags, markup } = this.options;
    return (
      showsBlockTags(tagMode) ||
      flags.some(({ from }) => contentStart <= from && from < contentEnd) ||
      !!markup?.touches(contentStart, contentEnd)
    );
  }

  private withColumns(look: Look, layout: TableLayout | undefined, isWhole: boolean): Look {
    const widths = cssWidths(layout?.widths ?? []).map((width) => width ?? "");
    const className = `${look.className} tw-table${isWhole ? "" : " tw-long-table"}`;
    if (widths.length === 0) return { ...look, className };
    const forTags = showsBlockTags(this.options.tagMode) ? ["var(--tw-row-tag-width)"] : [];
    const parts = [...forTags, ...widths, ...forTags].map((columnWidth) => ({ columnWidth }));
    const columns: Ornament = { role: "columns", className: "", parts };
    return { ...look, className, leading: [columns, ...look.leading] };
  }

  private content(parent: Cursor, isWhole: boolean, grid: Grid | undefined): Node[] {
    const part = isWhole ? [startOf(parent), endOf(parent)] : drawnPart(parent, this.options.window);
    const start = grid && !isWhole ? grid.aboveSpans(parent, part[0]!) : part[0]!;
    const end = part[1]!.pos;
    const nodes: Node[] = [];
    this.gap(nodes, parent, parent.contentStart, start.pos);
    this.children(nodes, parent, start, end, isWhole, grid);
    if (end === parent.contentEnd) this.additions(nodes, parent, end, grid);
    this.gap(nodes, parent, end, parent.contentEnd);
    return nodes;
  }

  private children(
    nodes: Node[],
    parent: Cursor,
    start: Cut,
    end: number,
    isWhole: boolean,
    grid: Grid | undefined,
  ): void {
    for (let { index, childPos: pos } = start; pos < end; pos += parent.node.child(index++).nodeSize) {
      const { text, nodeSize } = parent.node.child(index);
      if (text !== undefined) {
        const range = { from: Math.max(pos, start.pos), to: Math.min(pos + nodeSize, end) };
        this.text(nodes, parent, text, pos, range);
        continue;
      }
      this.additions(nodes, parent, pos, grid);
      const child = parent.child(index, pos);
      const isCell = grid && child.style.display === "table-cell";
      const isBlock = grid ? tablePartOf(child) === "row" : child.isBlock;
      if (isBlock) nodes.push(this.block(child, isWhole, grid));
      else nodes.push(this.box(child, isWhole, grid, isCell ? this.cell(nodes, child, grid) : {}));
    }
  }

  /** `grid` is a row's. */
  private block(node: Cursor, isWhole: boolean, grid: Grid | undefined): Node {
    const { selection, flags, markup, keptBlocks } = this.options;
    const { pos, end } = node;
    const isPlain =
      isDrawnWhole(node) &&
      (selection.to < pos || end < selection.from) &&
      !flags.some(({ from }) => pos <= from && from < end);
    const marks = (isPlain && markup?.stateIn(pos, end)) || NO_MARKS;
    const kept = isPlain ? keptBlocks?.get(node.node) : undefined;
    if (kept?.style === node.style && isSameList(kept.marks, marks)) {
      for (const offset of kept.sketches) this.noteStandIn(pos + offset, pos + offset);
      if (kept.spans) grid?.passRow(kept.spans);
      this.keptLookups += kept.lookups;
      this.blocks.set(node.node, kept);
      return kept.drawn;
    }
    const { cascade } = node.context;
    const lookupsBefore = cascade.lookups + this.keptLookups;
    const standInsBefore = this.standIns.length;
    const drawn = this.box(node, isWhole, grid);
    const lookups = cascade.lookups + this.keptLookups - lookupsBefore;
    if (isPlain && isStateless(drawn)) {
      const sketches = this.standIns.slice(standInsBefore).map(({ from }) => from - pos);
      this.blocks.set(node.node, { drawn, style: node.style, lookups, spans: grid?.spans, marks, sketches });
    }
    return drawn;
  }

  /** What stays in sight of a folded element, and a gap with no height for the rest. */
  private head(parent: Cursor, { from, to }: Range): Node[] {
    const nodes: Node[] = [];
    this.children(nodes, parent, startOf(parent), from, true, undefined);
    this.standIn(nodes, viewSchema.nodes.gap.create({ height: 0, isRow: false }), from, to);
    return nodes;
  }

  private cell(nodes: Node[], cell: Cursor, grid: Grid): Record<string, string> {
    const { skipped, column, colspan, rowspan } = grid.place(grid.layout.cell(cell));
    for (let count = 0; count < skipped; count++)
      this.standIn(nodes, viewSchema.nodes.emptyCell.create(), cell.pos, cell.pos);
    const asides = asidesOf(cell);
    const style = grid.layout.styleOf?.(cell, { column, colspan });
    return {
      ...(style && { style }),
      ...(asides && { "data-asides": "", title: asides }),
      "data-column": String(column),
      colspan: String(colspan),
      rowspan: String(rowspan === Infinity ? 0 : rowspan),
    };
  }

  private text(nodes: Node[], parent: Cursor, text: string, textPos: number, { from, to }: Range): void {
    const { composingAt = -1, flags, markup } = this.options;
    const flag = flags.find((each) => each.from >= textPos && each.from < textPos + text.length);
    const marks = flag
      ? [viewSchema.marks.flag.create({ className: flag.className, title: flag.title })]
      : [];
    for (let start = from, end; start < to; start = end) {
      this.additions(nodes, parent, start, undefined);
      const run = markup?.textAt(start);
      const review = run?.dress ? [viewSchema.marks.review.create({ dress: run.dress })] : [];
      end = Math.min(to, run?.to ?? to, composingAt > start ? composingAt : to);
      nodes.push(viewSchema.text(text.slice(start - textPos, end - textPos), [...marks, ...review]));
    }
  }

  /** What is drawn at a position without being in the model. */
  private additions(nodes: Node[], parent: Cursor, pos: number, grid: Grid | undefined): void {
    for (const sketch of this.options.markup?.sketchesAt(parent, pos, this.options, grid) ?? [])
      this.standIn(nodes, viewSchema.nodes.sketch.create({ sketch }), pos, pos);
    if (pos === this.options.composingAt) this.standIn(nodes, viewSchema.nodes.composer.create(), pos, pos);
  }

  private gap(nodes: Node[], parent: Cursor, from: number, to: number): void {
    if (from >= to) return;
    const size = this.options.folds?.shownSize({ from, to }) ?? to - from;
    const height = Math.round(size * this.options.pixelsPerPosition);
    this.standIn(
      nodes,
      viewSchema.nodes.gap.create({ height, isRow: tablePartOf(parent) !== undefined }),
      from,
      to,
    );
  }

  private standIn(nodes: Node[], node: Node, from: number, to: number): void {
    nodes.push(node);
    this.noteStandIn(from, to);
  }

  private noteStandIn(from: number, to: number): void {
    this.standIns.push({ viewPos: from - this.shift, from, to });
    this.shift += to - from - 1;
  }
}
