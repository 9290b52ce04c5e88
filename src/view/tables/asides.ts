/**
 * A browser gives any box in a row a cell, and any box between rows a row, which would shift the grid. So a
 * comment or an instruction there is not laid out, and the cell beside it carries a mark that shows its text.
 */
import type { Cursor } from "../../model/index.ts";
import { tablePartOf } from "../window.ts";

const isAside = ({ kind }: Cursor): boolean => kind === "comment" || kind === "instruction";

/** The asides that touch a node on one side, and the node beyond them. */
function run(node: Cursor, side: "previousSibling" | "nextSibling"): { asides: Cursor[]; beyond?: Cursor } {
  const asides: Cursor[] = [];
  let beyond = node[side];
  for (; beyond && isAside(beyond); beyond = beyond[side]) asides.push(beyond);
  return { asides, beyond };
}

export function isShownByCell(node: Cursor): boolean {
  if (!isAside(node) || !node.parent) return false;
  const { beyond } = run(node, "nextSibling");
  return tablePartOf(node.parent) === "row" || (beyond !== undefined && tablePartOf(beyond) === "row");
}

/** Those before the cell; for the first of a row also those before the row, and for the last those after it. */
export function asidesOf(cell: Cursor): string {
  const row = cell.parent!;
  const holdsAsides = row.node.children.some(({ type }) => type !== cell.node.type);
  if (cell.index > 0 && !holdsAsides) return "";
  const [before, after] = [run(cell, "previousSibling"), run(cell, "nextSibling")];
  const above = before.beyond ? [] : run(row, "previousSibling").asides;
  return [...above.reverse(), ...before.asides.reverse(), ...(after.beyond ? [] : after.asides)]
    .map(({ kind, tag, node }) =>
      kind === "comment" ? `<!--${node.textContent}-->` : `<?${tag.name} ${node.textContent}?>`,
    )
    .join("\n");
}
