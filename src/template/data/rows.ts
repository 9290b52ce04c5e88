/**
 * Reads plain XML records into rows of numbers, and makes a node only for what is asked for as one. On an export of
 * 100,000 records that takes a fifth of the time of the general reader, most of which goes to making nodes and tags.
 *
 * Plain means elements that hold either elements or text, with attributes, and with no namespace, DOCTYPE, comment or
 * CDATA. At anything else, and at any fault, it gives up. The general reader then reads the file or names the fault.
 */
import { escapeRegExp } from "../../base/index.ts";
import { NO_NAME, NODE_TYPE, plainName, type XPathNode } from "../../query/index.ts";
import {
  expandCharacters,
  findIllegalCharacter,
  isNCName,
  isSpace,
  LIMITS,
  normalizeLineEnds,
  type StartTag,
} from "../../xml/index.ts";
import { DataNode, type DataTree } from "./tree.ts";

/** A row is an element or an attribute. An element's attributes follow it, and then its children. */
const NAME = 0;
/** The next row that is not inside it. */
const NEXT = 1;
/** Where its text is. One that holds elements has -1 for the start. */
const START = 2;
const END = 3;
const WIDTH = 4;

const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const MINUS = 0x2d;
const POINT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;
/** In a unit of the last place, by the number of places. */
const MILLIONTHS = [1e6, 1e5, 1e4, 1e3, 100, 10, 1];
const DECLARATION =
  /^\uFEFF?(?:<\?xml version=(["'])1\.0\1(?: encoding=(["'])[A-Za-z][\w.-]*\2)?(?: standalone=(["'])(?:yes|no)\3)? ?\?>)?/;
const REFERENCE = /&(?:(?:lt|gt|amp|quot|apos);|#(\d{1,7}|x[\da-fA-F]{1,6});)?/g;

/** The markup of a record, around its values. Most records have that of the one before, which one match can tell. */
interface Mould {
  readonly depth: number;
  /** Sticky. */
  readonly markup: RegExp;
  /** The record's rows, with `NEXT` counted from the first. */
  readonly cells: Int32Array;
  /** In the order of the text. `gap` is the length of the markup before one, and `stop` the character after it. */
  readonly values: readonly { readonly row: number; readonly gap: number; readonly stop: number }[];
}

/** In characters. */
const LARGEST_MOULD = 10_000;
/** Making a mould costs as much as reading some hundreds of rows, so records that all differ seldom get one. */
const BETWEEN_MOULDS = 5000 * WIDTH;

export class Rows implements DataTree {
  readonly url = "";
  readonly isData = true;
  readonly isXml = true;
  /** By name. That of an attribute starts with `@`. */
  readonly ids = new Map<string, number>();
  private readonly names: string[] = [];
  private readonly tags: StartTag[] = [];
  private cells: Int32Array;
  private count = WIDTH;
  private readonly isVerbatim: boolean;
  private readonly hasReturns: boolean;
  /** It keeps the compiler from dropping the reads of `prefetch`. */
  fetched = 0;
  private mould: Mould | undefined;
  private nextMouldAt = 0;

  private constructor(private readonly text: string) {
    this.cells = new Int32Array(WIDTH * (64 + (text.length >> 4)));
    this.isVerbatim = !text.includes("&");
    this.hasReturns = text.includes("\r");
  }

  /** The document node, or undefined if the text is not plain. */
  static read(text: string): DataNode | undefined {
    const isSound = (reference: RegExpExecArray): boolean => {
      const code = reference[1] === undefined ? 32 : Number(`0${reference[1]}`);
      return (
        reference[0].length > 1 &&
        code <= 0x10ffff &&
        findIllegalCharacter(String.fromCodePoint(code), "1.0") < 0
      );
    };
    const rows = new Rows(text);
    if (
      !rows.scan(DECLARATION.exec(text)![0].length) ||
      findIllegalCharacter(text, "1.0") >= 0 ||
      text.includes("]]>")
    )
      return undefined;
    if (!rows.isVerbatim)
      for (const reference of text.matchAll(REFERENCE)) if (!isSound(reference)) return undefined;
    return new RowNode(NODE_TYPE.document, NO_NAME, null, rows, 0);
  }

  /** The one child or attribute of a row that has this name, if it holds only text. Otherwise 0. */
  onlyField(row: number, id: number): number {
    const { cells } = this;
    let found = 0;
    for (let child = row + WIDTH, end = cells[row + NEXT]!; child < end; child = cells[child + NEXT]!) {
      if (cells[child + NAME] !== id) continue;
      if (found) return 0;
      found = child;
    }
    return cells[found + START]! >= 0 ? found : 0;
  }

  /** The value of a row that has up to nine digits before the point and six after, which a double holds exactly. Otherwise NaN. */
  millionthsOf(row: number): number {
    const { text, cells } = this;
    const end = cells[row + END]!;
    const sign = text.charCodeAt(cells[row + START]!) === MINUS ? -1 : 1;
    const start = cells[row + START]! + (sign < 0 ? 1 : 0);
    let [digits, point] = [0, end];
    for (let at = start; at < end; at++) {
      const digit = text.charCodeAt(at) - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (digit === POINT - ZERO && point === end && at < end - 1) point = at;
      else return NaN;
    }
    const places = Math.max(end - point - 1, 0);
    return point > start && point - start <= 9 && places <= 6 ? sign * digits * MILLIONTHS[places]! : NaN;
  }

  /** Has the processor fetch the rows and text of `records`, which it overwrites. In loops this short, the waits overlap. */
  prefetch(records: Int32Array): void {
    const { text, cells } = this;
    let sum = 0;
    for (let index = 0; index < records.length; index++) records[index] = cells[records[index]! + NEXT]!;
    for (let index = 0; index < records.length; index++)
      records[index] = cells[records[index]! - WIDTH + END]!;
    for (let back = 0; back <= 128; back += 64)
      for (let index = 0; index < records.length; index++)
        sum += text.charCodeAt(Math.max(records[index]! - back, 0));
    this.fetched = sum;
  }

  /** The children of a record, or the attributes of any element. With an `id`, only those that have that name. */
  nodesIn(parent: RowNode, wantsAttributes: boolean, id?: number): XPathNode[] {
    const { cells } = this;
    const found: XPathNode[] = [];
    for (let row = parent.at + WIDTH, index = 0; row < cells[parent.at + NEXT]!; row = cells[row + NEXT]!) {
      if (this.isAttribute(row) !== wantsAttributes) {
        if (wantsAttributes) break;
        continue;
      }
      if (id === undefined || id === cells[row + NAME]) {
        const made = (parent.made ??= []);
        found.push((made[wantsAttributes ? 2 * index + 1 : 2 * index] ??= this.nodeAt(row, parent, index)));
      }
      index++;
    }
    return found;
  }

  /** The children of a list. They are only ever asked for all at once. */
  itemsOf(list: RowNode): XPathNode[] {
    const { cells } = this;
    const end = cells[list.at + NEXT]!;
    let [first, length] = [list.at + WIDTH, 0];
    while (this.isAttribute(first)) first += WIDTH;
    for (let row = first; row < end; row = cells[row + NEXT]!) length++;
    const items = new Array<XPathNode>(length);
    for (let row = first, index = 0; row < end; row = cells[row + NEXT]!, index++)
      items[index] = this.nodeAt(row, list, index);
    return items;
  }

  private isAttribute(row: number): boolean {
    return this.names[this.cells[row + NAME]!]![0] === "@";
  }

  private nodeAt(row: number, parent: RowNode, index: number): RowNode {
    const node = new RowNode(
      this.isAttribute(row) ? NODE_TYPE.attribute : NODE_TYPE.element,
      this.tags[this.cells[row + NAME]!]!,
      parent,
      this,
      row,
      this.holdsElements(row) ? "" : this.textOf(row),
    );
    node.index = index;
    return node;
  }

  holdsElements(row: number): boolean {
    return this.cells[row + START]! < 0;
  }

  /** It is short enough to be searched for each field. Otherwise it is a list. */
  isRecord(row: number): boolean {
    return this.cells[row + NEXT]! - row < 256 * WIDTH;
  }

  textOf(row: number): string {
    const slice = this.text.slice(this.cells[row + START], this.cells[row + END]);
    const raw = this.hasReturns ? normalizeLineEnds(slice) : slice;
    return this.isVerbatim || !raw.includes("&") ? raw : expandCharacters(raw);
  }

  /** Gives the first of so many new cells. */
  private reserve(length: number): number {
    const first = this.count;
    if ((this.count += length) > this.cells.length) {
      const larger = new Int32Array(2 * this.count);
      larger.set(this.cells);
      this.cells = larger;
    }
    return first;
  }

  private add(name: number, start: number, end: number): number {
    const row = this.reserve(WIDTH);
    const { cells } = this;
    cells[row + NAME] = name;
    cells[row + NEXT] = this.count;
    cells[row + START] = start;
    cells[row + END] = end;
    return row;
  }

  /** -1 for a name that is not plain. */
  private idAt(start: number, mark: string): number {
    const name = /^[^\s/>=]*/.exec(this.text.slice(start, start + 200))![0];
    if (this.ids.has(mark + name)) return this.ids.get(mark + name)!;
    if (!isNCName(name) || name === "xmlns") return -1;
    this.tags.push({ ...plainName(name), attributes: [], raw: "" });
    this.ids.set(mark + name, this.names.length);
    return this.names.push(mark + name) - 1;
  }

  private scan(start: number): boolean {
    const { text, tags } = this;
    const open: number[] = [];
    /** By depth, where the space before the open element starts. */
    const starts: number[] = [];
    /** Records repeat their names in order, so the one that last followed a name is tried first. */
    const successors: number[] = [];
    const ofAttributes: number[] = [];
    let [at, last, row] = [start, 0, 0];
    this.cells[START] = -1;
    for (;;) {
      const from = at;
      while (isSpace(text.charCodeAt(at))) at++;
      const isLeaf = row !== 0 && this.cells[row + START] === from;
      if (text.charCodeAt(at) !== LESS) {
        if (!isLeaf) break;
        at = text.indexOf("<", at);
        if (at < 0 || text.charCodeAt(at + 1) !== SLASH) return false;
      }
      if (text.charCodeAt(at + 1) === SLASH) {
        if (row === 0 || !(isLeaf || isLayout(text, from, at))) return false;
        const { name } = tags[this.cells[row + NAME]!]!;
        this.cells[row + END] = at;
        if (!isAt(text, at + 2, name) || text.charCodeAt((at += 2 + name.length)) !== GREATER) return false;
      } else {
        if ((row === 0 ? this.count > WIDTH : !isLayout(text, from, at)) || open.push(row) > LIMITS.nesting)
          return false;
        starts[open.length] = from;
        this.cells[row + START] = -1;
        let id = successors[last] ?? -1;
        if (id < 0 || !isNameAt(text, at + 1, tags[id]!.name)) id = successors[last] = this.idAt(at + 1, "");
        if (id < 0) return false;
        row = this.add((last = id), 0, 0);
        at += 1 + tags[id]!.name.length;
        while (isSpace(text.charCodeAt(at))) {
          while (isSpace(text.charCodeAt(at))) at++;
          if (text.charCodeAt(at) === GREATER || text.charCodeAt(at) === SLASH) break;
          const before = id;
          id = ofAttributes[before] ?? -1;
          if (id < 0 || !isNameAt(text, at, tags[id]!.name)) id = ofAttributes[before] = this.idAt(at, "@");
          if (id < 0 || (at = this.addAttribute(row, id, at + tags[id]!.name.length)) < 0) return false;
        }
        if (text.charCodeAt(at) === GREATER) {
          this.cells[row + START] = ++at;
          continue;
        }
        if (text.charCodeAt(at) !== SLASH || text.charCodeAt(++at) !== GREATER) return false;
      }
      at++;
      this.cells[row + NEXT] = this.count;
      if (this.count >= this.nextMouldAt) this.makeMould(row, open.length, starts[open.length]!, at);
      if (this.mould?.depth === open.length) at = this.addMoulded(this.mould, at);
      row = open.pop()!;
    }
    this.cells[NEXT] = this.count;
    return row === 0 && this.count > WIDTH && at === text.length;
  }

  /** Of the element that has just been read, if it is a record. */
  private makeMould(record: number, depth: number, start: number, end: number): void {
    if (depth === 1 || this.count === record + WIDTH || end - start > LARGEST_MOULD) return;
    const { text } = this;
    const cells = this.cells.slice(record, this.count);
    const rows = Array.from({ length: cells.length / WIDTH }, (_, index) => index * WIDTH);
    for (const row of rows) cells[row + NEXT]! -= record;
    let [markup, at] = ["", start];
    const values = rows
      .filter((row) => cells[row + START]! > 0)
      .sort((a, b) => cells[a + START]! - cells[b + START]!)
      .map((row) => {
        const before = text.slice(at, cells[row + START]);
        const stop = text.charCodeAt((at = cells[row + END]!));
        markup += escapeRegExp(before) + (stop === LESS ? "[^<]*" : String.raw`[^${text[at]}<\0-\x1f]*`);
        return { row, gap: before.length, stop };
      });
    this.mould = {
      depth,
      markup: new RegExp(markup + escapeRegExp(text.slice(at, end)), "y"),
      cells,
      values,
    };
    this.nextMouldAt = this.count + BETWEEN_MOULDS;
  }

  /** Adds records for as long as they fit. Gives the offset after them. */
  private addMoulded({ markup, cells: own, values }: Mould, start: number): number {
    const { text } = this;
    for (markup.lastIndex = start; markup.test(text); start = markup.lastIndex) {
      const record = this.reserve(own.length);
      const { cells } = this;
      for (let row = 0; row < own.length; row += WIDTH) {
        cells[record + row + NAME] = own[row + NAME]!;
        cells[record + row + NEXT] = record + own[row + NEXT]!;
        cells[record + row + START] = own[row + START]!;
      }
      for (let index = 0, at = start; index < values.length; index++) {
        const { row, gap, stop } = values[index]!;
        cells[record + row + START] = at += gap;
        while (text.charCodeAt(at) !== stop) at++;
        cells[record + row + END] = at;
      }
    }
    return start;
  }

  /** From its `=` on. Gives the offset after it, or -1. */
  private addAttribute(element: number, id: number, at: number): number {
    const { text, cells } = this;
    const quote = text.charCodeAt(at + 1);
    if (text.charCodeAt(at) !== EQUALS || (quote !== QUOTE && quote !== APOSTROPHE)) return -1;
    for (let row = element + WIDTH; row < this.count; row += WIDTH) if (cells[row + NAME] === id) return -1;
    let end = at + 2;
    for (let code; (code = text.charCodeAt(end)) !== quote; end++)
      if (!(code >= 32) || code === LESS) return -1;
    this.add(id, at + 2, end);
    return end + 1;
  }
}

function isAt(text: string, at: number, name: string): boolean {
  for (let index = 0; index < name.length; index++)
    if (text.charCodeAt(at + index) !== name.charCodeAt(index)) return false;
  return true;
}

function isNameAt(text: string, at: number, name: string): boolean {
  const after = text.charCodeAt(at + name.length);
  return (after === GREATER || after === EQUALS || after === SLASH || isSpace(after)) && isAt(text, at, name);
}

/** Space between elements counts as text, unless it has a line end. */
const isLayout = (text: string, from: number, to: number): boolean =>
  from === to || text.charCodeAt(from) === 10 || /[\r\n]/.test(text.slice(from, to));

/** Its `at` is its row. */
export class RowNode extends DataNode {
  declare readonly tree: Rows;
  /** Its children and attributes that have been asked for, by turns. */
  made: RowNode[] | undefined;

  override get fields(): readonly XPathNode[] {
    const { tree, at } = this;
    if (!tree.holdsElements(at)) return super.fields;
    return (this.knownChildren ??= tree.isRecord(at) ? tree.nodesIn(this, false) : tree.itemsOf(this));
  }

  override get children(): readonly XPathNode[] {
    return this.tree.holdsElements(this.at) ? this.fields : super.children;
  }

  override get data(): string {
    return this.tree.holdsElements(this.at) ? this.fields.map(({ data }) => data).join("") : this.text;
  }

  protected override readAttributes(): readonly XPathNode[] {
    return this.tree.nodesIn(this, true);
  }
}
