/** Keeps a table's grid when cells or rows are pasted. */
import { Fragment, type Node } from "prosemirror-model";
import { conditionsLeft, type Edit, isTablePart, spelled } from "../../edit/index.ts";
import { type Cursor, schema } from "../../model/index.ts";

const isRow = (node: Cursor): boolean => node.style.display === "table-row";
const isCell = (node: Cursor): boolean => node.style.display === "table-cell";
const holdsCells = (node: Cursor): boolean => /^table-(row|header|footer)/.test(node.style.display);
const widthOf = (row: Cursor): number => [...row.childElements()].filter(isCell).length;

/** The row at the caret, if the content is rows just like it. They belong beside it. */
export function rowLike(edit: Edit, content: Fragment): Cursor | undefined {
  const { parent, before, after } = edit.caret;
  const row = [before, after].find((node) => node && isRow(node)) ?? parent.closest(isRow);
  const incoming = row ? [...row.parent!.holding(content).childElements()] : [];
  const isLike = (node: Cursor): boolean =>
    node.tag.name === row!.tag.name && widthOf(node) === widthOf(row!);
  return incoming.length > 0 && incoming.every(isLike) ? row : undefined;
}

/** The content with what its loose cells hold in place of those cells. Inside a table, its rows are loose too. */
export function withoutLooseCells(edit: Edit, content: Fragment): Fragment {
  const { parent } = edit.caret;
  const isInTable = parent.closest(isTablePart) !== undefined;
  const isLoose = (node: Cursor): boolean => isCell(node) || (isInTable && holdsCells(node));
  const opened = (holder: Cursor): Node[] => {
    const parts = new Map([...holder.childElements()].filter(isLoose).map((part) => [part.node, part]));
    return holder.node.children.flatMap((node, index) => {
      const part = parts.get(node);
      if (!part) return [node];
      const left = conditionsLeft(part, parent);
      if (left.length > 0)
        edit.notices.push(
          `A pasted \`${part.tag.name}\` was limited to ${spelled(left)}. Its text no longer is.`,
        );
      const inner = opened(part);
      const needsSpace = index > 0 && (inner[0]?.isText || part.firstChild?.isBlock === false);
      return needsSpace ? [schema.text(" "), ...inner] : inner;
    });
  };
  return Fragment.fromArray(opened(parent.holding(content)));
}
