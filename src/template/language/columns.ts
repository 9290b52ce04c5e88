/** Hiding a column: the condition stands on one of its cells, and every row loses its cell there. */
import { attributeOf, childrenOf, type TreeElement } from "../../xml/index.ts";
import { placed } from "../errors.ts";
import { Site } from "./expression.ts";
import type { Run, Step } from "./run.ts";
import { directivesOf, isOurs } from "./syntax.ts";

export interface Span {
  readonly start: number;
  readonly end: number;
}

const TABLE = /^(table|informaltable|simpletable)$/;
const ROW = /^(tr|colgroup|row|sthead|strow)$/;

const rowsOf = (parent: TreeElement): TreeElement[] =>
  childrenOf(parent).flatMap((child) => (ROW.test(child.tag.localName) ? child : rowsOf(child)));

const cellsOf = (row: TreeElement): TreeElement[] =>
  childrenOf(row).flatMap((child) => (isOurs(child) ? cellsOf(child) : child));

const spanOf = (cell: TreeElement, name: string): number => Number(attributeOf(cell, name)) || 1;

/** The columns of each cell, as the template has them. The branches of a choice share theirs. */
function spansIn(table: TreeElement): Map<TreeElement, Span> {
  const spans = new Map<TreeElement, Span>();
  /** For each column, the first row that no cell from above reaches. */
  const freeFrom: number[] = [];
  rowsOf(table).forEach((row, index) => {
    let last: Span = { start: 0, end: 0 };
    for (const cell of cellsOf(row)) {
      const directives = directivesOf(cell);
      let start = last.end;
      while ((freeFrom[start] ?? 0) > index) start++;
      if ((directives.else ?? directives["else-if"]) !== undefined) start = last.start;
      spans.set(cell, (last = { start, end: start + Math.min(spanOf(cell, "colspan"), 1000) }));
      for (let column = start; column < last.end; column++)
        freeFrom[column] = index + spanOf(cell, "rowspan");
    }
  });
  return spans;
}

export interface OptionalColumns {
  readonly spans: ReadonlyMap<TreeElement, Span>;
  /** Decides them, in the context of the table. */
  around(inner: Step): Step;
}

/** Undefined unless the element is a table that has some. */
export function optionalColumns({ element, scope }: Site): OptionalColumns | undefined {
  if (!TABLE.test(element.tag.localName)) return undefined;
  const spans = spansIn(element);
  const conditions = [...spans].flatMap(([cell, span]) => {
    const source = directivesOf(cell)["column-if"];
    try {
      return source === undefined ? [] : { span, condition: new Site(cell, scope).compile(source) };
    } catch (error) {
      throw placed(error, cell);
    }
  });
  if (conditions.length === 0) return undefined;
  const around =
    (inner: Step): Step =>
    (run) => {
      const outer = run.hiddenColumns;
      const hidden: boolean[] = [];
      for (const { span, condition } of conditions)
        if (!condition.holds(run))
          for (let column = span.start; column < span.end; column++) hidden[column] = true;
      run.hiddenColumns = hidden;
      inner(run);
      run.hiddenColumns = outer;
    };
  return { spans, around };
}

export const shownColumns = ({ start, end }: Span, { hiddenColumns }: Run): number =>
  end - start - hiddenColumns.slice(start, end).filter(Boolean).length;
