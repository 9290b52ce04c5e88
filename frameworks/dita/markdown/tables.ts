import { type MarkupElement } from "tagwright/framework";
import { elementAt, isElement, made } from "./tree.ts";

const MOST_SPANNED = 100;

const childrenNamed = ({ children }: MarkupElement, names: RegExp): MarkupElement[] =>
  children.filter(isElement).filter(({ name }) => names.test(name));

const spanOf = ({ attributes }: MarkupElement, name: string): number =>
  Math.min(Math.max(parseInt(attributes.get(name) ?? "") || 1, 1), MOST_SPANNED);

/**
 * A CALS table, or in MDITA a simple one if nothing is lost by that. A CALS table that is written out stays as it is.
 * `convert` gives the DITA for a cell or a caption.
 */
export function tableOf(
  source: MarkupElement,
  prefersSimple: boolean,
  convert: (part: MarkupElement) => MarkupElement,
): MarkupElement {
  const { at } = source;
  if (childrenNamed(source, /^tr$|^t(head|body|foot)$/).length === 0)
    return made("table", source, source.children.filter(isElement).map(convert));
  // A group's attributes are handed to its rows, since groups are not kept as they were.
  const rowsIn = (names: RegExp): MarkupElement[] =>
    childrenNamed(source, names).flatMap((group) =>
      group.name === "tr"
        ? group
        : childrenNamed(group, /^tr$/).map((row) => ({
            ...row,
            attributes: new Map([...group.attributes, ...row.attributes]),
          })),
    );
  const cellsOf = (row: MarkupElement): MarkupElement[] => childrenNamed(row, /^t[dh]$/);
  const [head, body] = [rowsIn(/^thead$/), rowsIn(/^(tr|tbody|tfoot)$/)];
  const startsWithHead =
    body[0] && cellsOf(body[0]).every((cell) => cell.name === "th" && spanOf(cell, "rowspan") === 1);
  if (head.length === 0 && startsWithHead) head.push(body.shift()!);
  if (body.length === 0) body.push(...head.splice(0));
  const title = childrenNamed(source, /^caption$/).map(convert);
  const isJoined = (cell: MarkupElement): boolean => spanOf(cell, "colspan") * spanOf(cell, "rowspan") > 1;
  const isSimple =
    prefersSimple &&
    title.length === 0 &&
    head.length < 2 &&
    ![...head, ...body].flatMap(cellsOf).some(isJoined);

  let width = 1;
  /** The rows, each with how many columns it fills. */
  function placed(rows: readonly MarkupElement[], name: string): [MarkupElement, number][] {
    /** For each column, the first row in which it is free. */
    const freeFrom: number[] = [];
    return rows.map((row, index) => {
      let column = 0;
      const pass = (): void => {
        while ((freeFrom[column] ?? 0) > index) column++;
      };
      const entries = cellsOf(row).map((cell) => {
        pass();
        const entry = convert({ ...cell, name: isSimple ? "stentry" : "entry" });
        const [colspan, rowspan] = [
          spanOf(cell, "colspan"),
          Math.min(spanOf(cell, "rowspan"), rows.length - index),
        ];
        entry.attributes.delete("scope");
        if (colspan > 1)
          entry.attributes.set("namest", `col${column + 1}`).set("nameend", `col${column + colspan}`);
        if (rowspan > 1) entry.attributes.set("morerows", String(rowspan - 1));
        for (const end = column + colspan; column < end; column++) freeFrom[column] = index + rowspan;
        return entry;
      });
      width = Math.max(width, freeFrom.length);
      return [made(name, row, entries), freeFrom.filter((free) => free > index).length];
    });
  }
  const groups = [placed(head, isSimple ? "sthead" : "row"), placed(body, isSimple ? "strow" : "row")];
  const [headRows = [], bodyRows = []] = groups.map((rows) =>
    rows.map(([row, filled]) => {
      for (let column = filled; column < width; column++)
        row.children.push(elementAt(isSimple ? "stentry" : "entry", row.at));
      return row;
    }),
  );
  if (isSimple) return made("simpletable", source, [...headRows, ...bodyRows]);
  const parts = [
    ...Array.from({ length: width }, (_, column) =>
      elementAt("colspec", at, [], { colname: `col${column + 1}` }),
    ),
    ...(headRows.length > 0 ? [elementAt("thead", at, headRows)] : []),
    elementAt("tbody", at, bodyRows),
  ];
  return made("table", source, [...title, elementAt("tgroup", at, parts, { cols: String(width) })]);
}
