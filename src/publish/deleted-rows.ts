/**
 * Deleted text is shown where its mark stands, but no text can stand among a table's rows. So the rows in a deletion
 * are made parts again, and each of their cells holds a mark of its own, which deletes what the cell had.
 */
import { type Composed, SourceElement } from "../assembly/index.ts";
import { cached } from "../base/index.ts";
import type { CellLayout } from "../features/tables/index.ts";
import { holdsCells } from "./flags.ts";
import type { Part } from "./part.ts";
import { type Judge, readDeleted } from "./review-marks.ts";

interface Deleted extends Composed {
  children: Composed[];
  /** The markup between its tags. */
  content: string;
}

const isRow = ({ style }: Part): boolean => style.display === "table-row";

/** The elements of a deletion without their text, and without those that the filter excludes. */
function elementsIn(mark: Part, judge: Judge): Deleted[] {
  const { file, parent, origin, at: markAt } = mark.composed.source!;
  const top: Deleted[] = [];
  const open: { element: Deleted; start: number }[] = [];
  const isRead = readDeleted(mark, (text) => ({
    startElement(written, _scope, at) {
      const tag = written.prefix ? written : { ...written, namespace: mark.parent!.tag.namespace };
      const element: Deleted = {
        source: new SourceElement(file, parent, tag, origin, markAt),
        attributes: new Map(tag.attributes.map(({ name, value }) => [name, value])),
        children: [],
        content: "",
      };
      if (open.length > 0 && !judge(mark, tag).isExcluded)
        (open.length === 1 ? top : open.at(-1)!.element.children).push(element);
      open.push({ element, start: at + tag.raw.length });
    },
    endElement(_raw, at) {
      const { element, start } = open.pop()!;
      element.content = text.slice(start, at);
    },
  }));
  return isRead ? top : [];
}

function rowsIn(mark: Part, judge: Judge): Part[] {
  const elements = elementsIn(mark, judge);
  const whole = elements.map((each) => mark.standIn(each));
  if (!whole.every(({ style }) => /^table-(row|.*-group)$/.test(style.display))) return [];
  let comment = mark.attribute("comment") ?? "";
  const emptied = (part: Part): Composed => {
    if (holdsCells(part))
      return { ...part.composed, children: Array.from(part.childElements(), (each) => emptied(each)) };
    const { content } = part.composed as Deleted;
    const attributes = new Map([...mark.composed.attributes, ["content", content], ["comment", comment]]);
    comment = "";
    return { ...part.composed, children: [{ ...mark.composed, attributes }] };
  };
  return whole.map((part) => mark.standIn(emptied(part)));
}

const NONE: readonly Part[] = [];
const known = new WeakMap<Part, readonly Part[]>();

/** The rows, or the groups of rows, to publish in place of a review mark. None unless it deletes just those. */
export function deletedRows(mark: Part, judge: Judge): readonly Part[] {
  const isAmongRows = holdsCells(mark.parent!) && !isRow(mark.parent!);
  return isAmongRows && mark.tag.localName === "delete"
    ? cached(known, mark, () => rowsIn(mark, judge))
    : NONE;
}

/** A cell reaches over the deleted rows among those that it spans. A deleted one keeps to its own row. */
export function overDeletedRows(layout: CellLayout, cell: Part, judge: Judge): CellLayout {
  let { rowspan } = layout;
  if (rowspan === 1) return layout;
  if (!cell.isInTree) return { ...layout, rowspan: 1 };
  const { parent, index } = cell.parent!;
  for (let at = index + 1, left = rowspan - 1; left > 0 && at < parent!.children.length; at++) {
    const next = parent!.children[at]!;
    if (typeof next === "string") continue;
    if (next.isReviewMark) rowspan += deletedRows(next, judge).length;
    else if (isRow(next)) left--;
  }
  return { ...layout, rowspan };
}
