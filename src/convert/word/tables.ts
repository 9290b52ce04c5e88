import { childOf, childrenOf, type TreeElement } from "../../xml/index.ts";
import { checkTableSize } from "../errors.ts";
import { isTrue, valueOf } from "../office/package.ts";
import type { WordBlock, WordStyle, WordTable } from "./model.ts";
import { isOn, numberIn } from "./styles.ts";

/** Word's own limit. */
const MOST_COLUMNS = 63;
const FIRST_ROW = 0x20;

/** Rows and cells may stand inside content controls and the like. */
const partsNamed = (parent: TreeElement, name: string): TreeElement[] =>
  childrenOf(parent).flatMap((child) =>
    child.tag.localName === name
      ? child
      : /Pr(Ex)?$/.test(child.tag.localName)
        ? []
        : partsNamed(child, name),
  );

const countIn = (element: TreeElement | undefined, least: number): number =>
  Math.min(Math.max(Math.floor(numberIn(element) ?? least), least), MOST_COLUMNS);

/** Rows that repeat on each page, or else a first row that the table's style sets apart. */
function headerRowsOf(
  table: TreeElement,
  rows: readonly TreeElement[],
  style: WordStyle | undefined,
): number {
  const repeated = rows.findIndex((row) => !isOn(childOf(childOf(row, "trPr"), "tblHeader")));
  const look = childOf(childOf(table, "tblPr"), "tblLook");
  const isAsked = isTrue(valueOf(look, "firstRow")) || (parseInt(valueOf(look) ?? "", 16) & FIRST_ROW) > 0;
  const isStyled = style?.definitions.some((each) =>
    childrenOf(each, "tblStylePr").some((part) => valueOf(part, "type") === "firstRow"),
  );
  return repeated > 0 ? repeated : Number(isAsked && !!isStyled);
}

/** Word has a cell in each row that a joined cell reaches into. Whatever those hold goes to the first. */
export function readTable(
  table: TreeElement,
  style: WordStyle | undefined,
  blocksIn: (cell: TreeElement, row: TreeElement) => WordBlock[],
): WordTable {
  type Cell = { column: number; colspan: number; rowspan: number; content: WordBlock[] };
  const written = partsNamed(table, "tr");
  let above = new Map<number, Cell>();
  const rows = written.map((row) => {
    const [cells, reaching] = [[] as Cell[], new Map<number, Cell>()];
    let column = countIn(childOf(childOf(row, "trPr"), "gridBefore"), 0);
    for (const cell of partsNamed(row, "tc")) {
      const properties = childOf(cell, "tcPr");
      const goesOn = (name: string): boolean =>
        !!childOf(properties, name) && valueOf(childOf(properties, name)) !== "restart";
      const [colspan, content] = [countIn(childOf(properties, "gridSpan"), 1), blocksIn(cell, row)];
      const over = goesOn("vMerge") && above.get(column)?.colspan === colspan ? above.get(column) : undefined;
      const before = goesOn("hMerge") && reaching.size === cells.length ? cells.at(-1) : undefined;
      if (over) over.rowspan++;
      else if (before) before.colspan += colspan;
      else cells.push({ column, colspan, rowspan: 1, content: [] });
      const holder = over ?? cells.at(-1)!;
      for (const block of content) holder.content.push(block);
      reaching.set(holder.column, holder);
      column += colspan;
    }
    checkTableSize(written.length, column);
    above = reaching;
    return cells;
  });
  const widths = childrenOf(childOf(table, "tblGrid"), "gridCol").map((each) => numberIn(each, "w") ?? 0);
  return { kind: "table", widths, headerRows: headerRowsOf(table, written, style), rows };
}
