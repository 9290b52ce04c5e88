/** Finds broken grids in the model as it changes. */
import type { Node } from "prosemirror-model";
import { atOnce, cached, waitFor } from "../../base/index.ts";
import {
  type ConcurrentEdits,
  type EditContext,
  type Fault,
  type Hooks,
  locate,
  type LocatedProblem,
  type Placed,
  refuse,
  type Sliced,
  TreeSearch,
} from "../../edit/index.ts";
import {
  commonEnds,
  type Cursor,
  idOf,
  isElement,
  offsetOfChild,
  placeAt,
  sliceChildren,
  tagOf,
} from "../../model/index.ts";
import { asFault, readGridInSlices } from "./grid.ts";
import type { TableModel, TableVocabulary } from "./model.ts";

/** `path` leads from the table to the element at fault, by child indexes. */
type Found = Fault & { readonly path: readonly number[] };

/** A table that is too long to read in one step. It is only noted in the search, and read afterwards. */
interface LongTable {
  readonly model: TableModel;
}

const LONG_TABLE = 50_000;

/** Searches only the nodes that it has not seen, and reads a grid again only if more than its cells' content changed. */
export class TableProblems {
  private readonly search = new TreeSearch<Fault | LongTable>((node) => this.findAt(node));
  /** By the table's id: the version that was last seen. */
  private readonly grids = new Map<number, { table: Node; found: readonly Found[] }>();

  constructor(private readonly vocabulary: TableVocabulary | undefined) {}

  *of(root: Cursor): Sliced<LocatedProblem[]> {
    if (!this.vocabulary) return [];
    const faults: Placed<Fault>[] = [];
    for (const found of yield* this.search.in(root)) {
      if (!("model" in found)) faults.push(found);
      else
        for (const fault of yield* this.faultsOf(placeAt(root, found.pos).after!, found.model))
          faults.push(fault);
    }
    return faults.map((fault) => locate(root.node, fault.pos, fault));
  }

  private findAt(node: Cursor): Placed<Fault | LongTable>[] {
    const model = node.kind === "element" && this.vocabulary!.modelOf(node);
    if (!model) return [];
    return node.node.nodeSize > LONG_TABLE ? [{ model, pos: node.pos }] : atOnce(this.faultsOf(node, model));
  }

  private *faultsOf(table: Cursor, model: TableModel): Sliced<Placed<Fault>[]> {
    const last = this.grids.get(idOf(table.node));
    const pathTo = (element: Cursor): number[] =>
      element.depth > table.depth ? [...pathTo(element.parent!), element.index] : [];
    const found =
      last && hasSameGrid(last.table, table, model)
        ? last.found
        : (yield* readGridInSlices(table, model)).faults.map((fault) => ({
            ...asFault(fault),
            path: pathTo(fault.element),
          }));
    this.grids.set(idOf(table.node), { table: table.node, found });
    return found.map((fault) => ({ ...fault, pos: positionOf(table, fault.path) }));
  }
}

function hasSameGrid(old: Node, part: Cursor, model: TableModel): boolean {
  if (tagOf(old) !== part.tag || old.childCount !== part.node.childCount) return false;
  const { head, tail } = commonEnds(old.content, part.node.content);
  return sliceChildren(part.node.content, head, old.childCount - tail).every((node, offset) => {
    const index = head + offset;
    const before = old.child(index);
    if (node === before) return true;
    if (node.isText || before.isText) return node.isText && before.isText;
    // Positions play no part in comparing.
    const child = part.child(index, 0);
    const isCell = isElement(node) && model.roleOf(child) === "cell";
    return isCell ? tagOf(before) === child.tag : hasSameGrid(before, child, model);
  });
}

function positionOf(table: Cursor, path: readonly number[]): number {
  let { node, pos } = table;
  for (const index of path) {
    pos += 1 + offsetOfChild(node.content, index);
    node = node.child(index);
  }
  return pos;
}

/** A row that one writer adds would lack the column that another adds, and the grammar would not mind. */
export function checkOneReshaping({ base, extent, mappings, ...versions }: ConcurrentEdits): void {
  const { tables } = (base.context as EditContext).rules;
  const visit = (node: Cursor): void => {
    const model = node.kind === "element" && tables?.modelOf(node);
    const isReshapedBy = (edit: "earlier" | "later"): boolean => {
      const table = placeAt(versions[edit], mappings[edit].map(node.pos)).after;
      return (
        table !== undefined &&
        idOf(table.node) === idOf(node.node) &&
        !hasSameGrid(node.node, table, model as TableModel)
      );
    };
    if (model && isReshapedBy("later") && isReshapedBy("earlier"))
      refuse("Someone else has changed the rows or columns of this table in the meantime.");
    const inside = node.childAfter(extent.from);
    const first = (inside ? inside.previousSibling : node.lastChild) ?? inside;
    for (let child = first; child && child.pos <= extent.to; child = child.nextSibling)
      if (child.end >= extent.from) visit(child);
  };
  if (tables) visit(base);
}

interface Spans {
  readonly hasRowSpans: boolean;
  /** Every slot has its one cell. */
  readonly isWhole: boolean;
}

/** Dragging a row asks about the same table for each place that it passes. */
const knownSpans = new WeakMap<Node, Spans>();

function spansOf(table: Cursor, model: TableModel): Spans {
  return cached(knownSpans, table.node, () => {
    const { cells, faults, width, height } = waitFor(`spans at ${table.pos}`, table.node.nodeSize, () =>
      readGridInSlices(table, model),
    );
    const covered = cells.reduce((sum, { rowspan, colspan }) => sum + rowspan * colspan, 0);
    const isWhole = faults.length === 0 && covered === width * height;
    return { hasRowSpans: cells.some(({ rowspan }) => rowspan > 1), isWhole };
  });
}

/** A row that leaves a span, or comes into one, would push the cells of others into the wrong columns. */
export const keepingSpans: Hooks["changeRows"] = ({ edit, places, areNew }, next) => {
  const modelOf = (node: Cursor): TableModel | undefined =>
    node.kind === "element" ? edit.context.rules.tables?.modelOf(node) : undefined;
  const tables = (edit.guide ? places : [])
    .flatMap((pos) => edit.at(pos).parent.closest((node) => modelOf(node) !== undefined) ?? [])
    .map((table) => ({ ...spansOf(table, modelOf(table)!), locate: edit.track(table.pos) }));
  next();
  if (!areNew && !tables.some(({ hasRowSpans }) => hasRowSpans)) return;
  for (const { hasRowSpans, locate } of tables.filter(({ isWhole }) => isWhole)) {
    const table = edit.nodeAt(locate());
    const now = spansOf(table, modelOf(table)!);
    if (!now.isWhole && (hasRowSpans || now.hasRowSpans))
      refuse("That would tear a joined cell apart. Split that cell first, or use the table commands.");
  }
};
