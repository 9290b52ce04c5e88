/** A filled document as the outputs that are no pages read it: blocks and rows, with what is known of their values. */
import { attributeOf, childrenOf, readTree, type TreeElement } from "../../xml/index.ts";
import { type Note, NOTE } from "../language/run.ts";
import type { Filled } from "../template.ts";

const INLINE =
  /^(a|abbr|b|bdi|bdo|br|cite|code|del|dfn|em|emphasis|i|ins|kbd|keyword|label|mark|ph|phrase|q|s|samp|small|span|strong|sub|sup|time|tt|u|var|xref)$/;
const UNSHOWN = /^(head|script|style|template|colgroup|colspec|prolog)$/;
const ROW = /^(tr|row|strow|sthead)$/;

export type Content = TreeElement | string;

export interface Cell {
  /** Undefined for loose text between blocks. */
  readonly element?: TreeElement;
  readonly content: readonly Content[];
}

export interface PlacedCell extends Cell {
  readonly columnSpan: number;
  readonly rowSpan: number;
}

/** A row of a table, or a block's text as a row of one cell. */
export interface Line {
  readonly cells: readonly Cell[];
  readonly isRow: boolean;
  /** From the root down to its own element. */
  readonly path: readonly TreeElement[];
}

/** What a page would not show must not turn up in a file for the same reader. */
const isHidden = (element: TreeElement): boolean =>
  UNSHOWN.test(element.tag.localName) ||
  attributeOf(element, "hidden") !== undefined ||
  /(^|;)\s*display\s*:\s*none/i.test(attributeOf(element, "style") ?? "");

/** Lays out one row after another. Each has its cells in their columns, and a gap where a joined cell reaches. */
export function gridLayout(): (line: Line) => (PlacedCell | undefined)[] {
  /** For each column, how many more rows a cell from above takes. */
  let reach: number[] = [];
  return ({ cells }) => {
    const row: (PlacedCell | undefined)[] = [];
    const skipTaken = (): void => {
      while (reach[row.length]) row.push(undefined);
    };
    for (const cell of cells) {
      skipTaken();
      const [columnSpan, rowSpan] = [spanOf(cell, "colspan", 1000), spanOf(cell, "rowspan", 65_534)];
      for (let across = 0; across < columnSpan; across++)
        reach[row.push(across === 0 ? { ...cell, columnSpan, rowSpan } : undefined) - 1] = rowSpan;
    }
    skipTaken();
    reach = reach.map((rows) => Math.max(rows - 1, 0));
    return row;
  };
}

/** `most` is HTML's own limit. */
const spanOf = ({ element }: Cell, name: string, most: number): number =>
  Math.min(Math.max(Math.trunc(Number(attributeOf(element, name))) || 1, 1), most);

export const isInline = (content: Content): boolean =>
  typeof content === "string" || INLINE.test(content.tag.localName);

export class FilledTree {
  readonly root: TreeElement;

  constructor(private readonly filled: Filled) {
    this.root = readTree(filled.text);
  }

  noteOf(element: Content | undefined): Note | undefined {
    return typeof element === "object" ? this.filled.notes[Number(attributeOf(element, NOTE))] : undefined;
  }

  *lines(element = this.root, above: readonly TreeElement[] = []): Generator<Line> {
    const path = [...above, element];
    const { localName } = element.tag;
    if (isHidden(element)) return;
    if (ROW.test(localName)) {
      const cellsIn = (parent: TreeElement): Cell[] =>
        childrenOf(parent).flatMap((cell) =>
          isHidden(cell)
            ? []
            : cell.tag.localName === "div"
              ? cellsIn(cell)
              : { element: cell, content: cell.children },
        );
      return yield { cells: cellsIn(element), isRow: true, path };
    }
    if (element.children.every(isInline) && (/^p(re)?$/.test(localName) || this.noteOf(element)?.value))
      return yield { cells: [{ element, content: element.children }], isRow: false, path };
    let loose: Content[] = [];
    for (const child of [...element.children, undefined]) {
      if (child !== undefined && isInline(child)) {
        loose.push(child);
        continue;
      }
      if (loose.some((each) => typeof each !== "string" || each.trim()))
        yield { cells: [{ content: loose }], isRow: false, path };
      loose = [];
      if (child) yield* this.lines(child as TreeElement, path);
    }
  }

  /** The nearest setting on the way down to a line. */
  setting(path: readonly TreeElement[], name: "delimiter" | "quote" | "sheet"): Note | undefined {
    return this.noteOf(path.findLast((each) => this.noteOf(each)?.directives[name] !== undefined));
  }

  /** As a browser shows it, but a value keeps its own spaces. `dress` can change the text of an element that has a note. */
  textOf({ element, content }: Cell, dress: (text: string, note: Note) => string = (text) => text): string {
    const note = this.noteOf(element);
    const isKept = element?.tag.localName === "pre";
    const parts = (items: readonly Content[]): { text: string; isKept: boolean }[] =>
      items.flatMap((item) => {
        if (typeof item === "string")
          return { text: isKept ? item : item.replace(/[ \t\r\n]+/g, " "), isKept };
        if (isHidden(item)) return [];
        if (item.tag.localName === "br") return { text: "\n", isKept: true };
        if (this.noteOf(item))
          return { text: this.textOf({ element: item, content: item.children }, dress), isKept: true };
        return isInline(item) ? parts(item.children) : [SPACE, ...parts(item.children), SPACE];
      });
    if (note?.value) return dress(content.join(""), note);
    let text = "";
    let isSpaceDue = false;
    for (const part of parts(content)) {
      const bare = part.isKept ? part.text : part.text.replace(/^ | $/g, "");
      isSpaceDue ||= !part.isKept && part.text.startsWith(" ");
      if (!bare) continue;
      text += (isSpaceDue && text ? " " : "") + bare;
      isSpaceDue = !part.isKept && part.text.endsWith(" ");
    }
    return note ? dress(text, note) : text;
  }

  /** Those of a cell and of all that is in it. */
  notesIn({ element, content }: Cell): Note[] {
    const inner = content.flatMap((each) =>
      typeof each === "string" ? [] : this.notesIn({ element: each, content: each.children }),
    );
    return [this.noteOf(element) ?? [], inner].flat();
  }

  /** The note of the one field that is all of a cell. */
  fieldOf({ element, content }: Cell): Note | undefined {
    const own = this.noteOf(element);
    if (element && isHidden(element)) return undefined;
    if (own?.value) return own;
    const [only, other] = content.filter((each) => typeof each !== "string" || each.trim());
    return typeof only === "object" && !other
      ? this.fieldOf({ element: only, content: only.children })
      : undefined;
  }
}

const SPACE = { text: " ", isKept: false };
