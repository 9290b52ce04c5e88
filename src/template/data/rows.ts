/**
 * Reads plain XML records into rows of numbers, and makes a node only for what is asked for as one. On an export of
 * 100,000 records that takes a fifth of the time of the general reader, most of which goes to making nodes and tags.
 *
 * Plain means elements that hold either elements or text, with attributes, and with no namespace, DOCTYPE, comment or
 * CDATA. At anything else, and at any fault, it gives up. The general reader then reads the file or names the fault.
 */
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
const SLASH = 0x2f;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;
const DECLARATION =
  /^\uFEFF?(?:<\?xml version=(["'])1\.0\1(?: encoding=(["'])[A-Za-z][\w.-]*\2)?(?: standalone=(["'])(?:yes|no)\3)? ?\?>)?/;
const REFERENCE = /&(?:(?:lt|gt|amp|quot|apos);|#(\d{1,7}|x[\da-fA-F]{1,6});)?/g;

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

  private constructor(private readonly text: string) {
    this.cells = new Int32Array(WIDTH * (64 + (text.length >> 4)));
    this.isVerbatim = !text.includes("&");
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

  /** The text of the one child or attribute of a row that has this name, unless there is more to it than that. */
  onlyText(row: number, id: number): string | undefined {
    const { cells } = this;
    let found = 0;
    for (let child = row + WIDTH, end = cells[row + NEXT]!; child < end; child = cells[child + NEXT]!) {
      if (cells[child + NAME] !== id) continue;
      if (found) return undefined;
      found = child;
    }
    return found && cells[found + START]! >= 0 ? this.textOf(found) : undefined;
  }

  /** The children of a node, or its attributes. With an `id`, only those that have that name. */
  nodesIn(parent: RowNode, wantsAttributes: boolean, id?: number): XPathNode[] {
    const { cells, names } = this;
    const found: XPathNode[] = [];
    for (let row = parent.at + WIDTH, index = 0; row < cells[parent.at + NEXT]!; row = cells[row + NEXT]!) {
      const name = cells[row + NAME]!;
      if ((names[name]![0] === "@") !== wantsAttributes) {
        if (wantsAttributes) break;
        continue;
      }
      if (id === undefined || id === name) {
        const made = (parent.made ??= []);
        found.push((made[wantsAttributes ? 2 * index + 1 : 2 * index] ??= this.nodeAt(row, parent, index)));
      }
      index++;
    }
    return found;
  }

  private nodeAt(row: number, parent: RowNode, index: number): RowNode {
    const name = this.cells[row + NAME]!;
    const type = this.names[name]![0] === "@" ? NODE_TYPE.attribute : NODE_TYPE.element;
    const node = new RowNode(
      type,
      this.tags[name]!,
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

  /** How many numbers its rows take, which says whether it is a list or a record. */
  extentOf(row: number): number {
    return this.cells[row + NEXT]! - row;
  }

  private textOf(row: number): string {
    const raw = normalizeLineEnds(this.text.slice(this.cells[row + START], this.cells[row + END]));
    return this.isVerbatim || !raw.includes("&") ? raw : expandCharacters(raw);
  }

  private add(name: number, start: number, end: number): number {
    const row = this.count;
    if (row === this.cells.length) {
      const larger = new Int32Array(2 * row);
      larger.set(this.cells);
      this.cells = larger;
    }
    const { cells } = this;
    cells[row + NAME] = name;
    cells[row + NEXT] = this.count += WIDTH;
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
      row = open.pop()!;
    }
    this.cells[NEXT] = this.count;
    return row === 0 && this.count > WIDTH && at === text.length;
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
    return this.tree.holdsElements(this.at)
      ? (this.knownChildren ??= this.tree.nodesIn(this, false))
      : super.fields;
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
