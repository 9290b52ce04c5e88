/** Seeded table operations. Each step is plain data, chosen from the document's present state. */
import { expect } from "vitest";
import { readGrid } from "../../src/features/tables/index.ts";
import { toOffset } from "../../src/model/index.ts";

/** The grids of a document that have cells, in document order. */
export function gridsOf(doc, parent = doc.editor.root) {
  return [...parent.childElements()].flatMap((element) => {
    const model = doc.editor.context.rules.tables?.modelOf(element);
    const grid = model && readGrid(element, model);
    return [...(grid?.cells.length ? [grid] : []), ...gridsOf(doc, element)];
  });
}

// prettier-ignore
const ACTIONS = [
  "insertRow", "insertRowAbove", "insertColumn", "insertColumnBefore", "deleteRow", "deleteColumn",
  "moveRowUp", "moveRowDown", "moveColumnLeft", "moveColumnRight", "joinCells", "joinCells", "joinCellBelow",
  "joinCellBelow", "splitCell", "toggleHeader", "sort", "clearCells", "setColumnWidths",
];

/** `random` is a `seededRandom`. Undefined if the document has no table left. */
export function randomTableStep(doc, random) {
  const grid = random.pick(gridsOf(doc));
  if (!grid) return undefined;
  const inCell = () => toOffset(random.pick(grid.cells).element.contentStart);
  const anchor = inCell();
  const select = [anchor, random.chance(0.25) ? inCell() : anchor];
  const [first, last] = [0, 1].map(() => random.pick(grid.cells).element).sort((a, b) => a.pos - b.pos);
  if (first !== last && random.chance(0.1))
    return { copy: [first.contentStart, last.contentEnd].map(toOffset), select };
  return { select, run: `table.${random.pick(ACTIONS)}` };
}

/** Returns the refusal, if there is one. */
export async function performTableStep(doc, { copy, select, run }) {
  if (copy) doc.select(...copy);
  const cells = copy && doc.copy();
  doc.select(...select);
  return copy ? doc.paste(cells) : doc.run(run);
}

/** No grid is broken. If `isFull`, each slot of each grid also has exactly one cell. */
export function expectSoundGrids(doc, isFull, label) {
  for (const grid of gridsOf(doc)) {
    expect(
      grid.faults.map(({ message }) => message),
      label,
    ).toEqual([]);
    if (isFull) expect(isFullGrid(grid), label).toBe(true);
  }
}

export const isFullGrid = ({ cells, width, height }) =>
  cells.reduce((slots, { rowspan, colspan }) => slots + rowspan * colspan, 0) === width * height;
