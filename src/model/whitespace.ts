/**
 * Decides which whitespace of a source tree is content, and so how large each node is.
 *
 * The children of a node fall into runs, separated by blocks. A run with nothing on its line (only
 * whitespace, comments and instructions) is all layout. In any other run each stretch of whitespace
 * becomes one space that remembers its spelling, except that a line break at an edge of the run is
 * layout. A plain space at an edge is content, so a space typed last is still there on reopening.
 */
import type { Progressing } from "../base/index.ts";
import type { Cascade, ComputedStyle } from "../style/index.ts";
import { isSpace } from "../xml/index.ts";
import { holdsMarkup, SourceNode, type SourceTree } from "./source-tree.ts";

/** By entry of the source tree. */
export interface Whitespace {
  /** How many characters at the start of a text are layout. */
  readonly heads: Uint32Array;
  /** The same at its end. Text that is all layout has only a tail. */
  readonly tails: Uint32Array;
  /** 1 for a node whose text keeps its whitespace. */
  readonly preserving: Uint8Array;
  /** How many positions it takes in the model. */
  readonly sizes: Uint32Array;
}

/** `neutral` entries are blocks among blocks and inline in a line. */
type Flow = "block" | "inline" | "neutral";

/** A node whose children are being visited. */
interface Level {
  readonly node: SourceNode;
  readonly style: ComputedStyle;
  readonly edgesBreakLines: boolean;
  readonly preserves: boolean;
  readonly outer: Level | undefined;
  /** The entry after the node's last. */
  readonly end: number;
  /** Of the node, with the children so far. */
  size: number;
  /** The first entry of the present run, and whether anything in that run is inline. */
  runStart: number;
  hasInline: boolean;
}

const ENTRIES_PER_SLICE = 2000;

/** `edgesBreakLines`: the root's content starts and ends a line, as a block's does. */
export function* measureWhitespace(
  root: SourceNode,
  cascade: Cascade,
  style: ComputedStyle,
  edgesBreakLines: boolean,
): Progressing<Whitespace> {
  const { count } = root.tree;
  const survey = new Survey(cascade, levelOf(root, style, edgesBreakLines, undefined));
  for (let entry = 1; entry < count; entry = survey.visit(entry, Math.min(entry + ENTRIES_PER_SLICE, count)))
    yield entry / count;
  return survey.finish();
}

function levelOf(
  node: SourceNode,
  style: ComputedStyle,
  edgesBreakLines: boolean,
  outer: Level | undefined,
): Level {
  const { kind, entry, tree } = node;
  const preserves = !holdsMarkup(kind) || (style.preservesSpace && kind !== "document");
  return {
    node,
    style,
    edgesBreakLines,
    preserves,
    outer,
    end: tree.endOf(entry),
    size: 2,
    runStart: entry + 1,
    hasInline: false,
  };
}

class Survey implements Whitespace {
  readonly heads: Uint32Array;
  readonly tails: Uint32Array;
  readonly preserving: Uint8Array;
  readonly sizes: Uint32Array;
  private readonly tree: SourceTree;

  constructor(
    private readonly cascade: Cascade,
    private level: Level,
  ) {
    this.tree = level.node.tree;
    const { count } = this.tree;
    this.heads = new Uint32Array(count);
    this.tails = new Uint32Array(count);
    this.preserving = new Uint8Array(count);
    this.sizes = new Uint32Array(count);
  }

  /** Returns the entry to go on from. */
  visit(from: number, to: number): number {
    const { tree } = this;
    let entry = from;
    while (entry < to) {
      while (entry >= this.level.end) this.leave();
      const kind = tree.kindOf(entry);
      if (kind === "text") this.text(entry);
      else if (kind === "character") this.character(entry);
      else if (kind !== "marker") this.enter(entry);
      entry = kind === "marker" ? tree.endOf(entry) : entry + 1;
    }
    return entry;
  }

  finish(): Whitespace {
    while (this.level.outer) this.leave();
    this.leave();
    const { heads, tails, preserving, sizes } = this;
    return { heads, tails, preserving, sizes };
  }

  private text(entry: number): void {
    const { tree, level } = this;
    const string = tree.stringOf(entry);
    const from = tree.startOf(entry);
    const to = from + tree.lengthOf(entry);
    const size = level.preserves ? preservedLength(tree.textOf(entry)) : collapsedLength(string, from, to);
    this.sizes[entry] = size;
    level.size += size;
    if (size > 1 || !isSpace(string.charCodeAt(from))) level.hasInline = true;
  }

  private character(entry: number): void {
    this.level.size += this.sizes[entry] = this.tree.characterOf(entry).value.length;
    this.level.hasInline = true;
  }

  private enter(entry: number): void {
    const outer = this.level;
    const node = new SourceNode(this.tree, entry, outer.node);
    const style = this.cascade.styleOf(node, outer.style);
    const flow = outer.node.kind === "document" ? "block" : this.flowOf(node, style);
    if (flow === "block") {
      this.trimRun(entry, true);
      outer.runStart = this.tree.endOf(entry);
      outer.hasInline = false;
    } else if (flow === "inline") outer.hasInline = true;
    const edgesBreakLines = flow === "block" || (node.kind === "element" && isBoxed(style));
    this.level = levelOf(node, style, edgesBreakLines, outer);
  }

  private leave(): void {
    const { level } = this;
    const { node, outer } = level;
    this.trimRun(level.end, level.edgesBreakLines);
    this.sizes[node.entry] = level.size;
    if (level.preserves) this.preserving[node.entry] = 1;
    if (!outer) return;
    outer.size += level.size;
    this.level = outer;
  }

  private flowOf(node: SourceNode, style: ComputedStyle): Flow {
    if (style.isBlock) return "block";
    const { kind } = node;
    if (kind !== "reference")
      return kind === "comment" || kind === "instruction" || style.display === "none" ? "neutral" : "inline";
    const flows: Flow[] = [];
    for (let child = node.firstChild; child; child = child.nextSibling)
      flows.push(this.flowOf(child, this.cascade.styleOf(child, style)));
    return flows.includes("block")
      ? "block"
      : flows.includes("inline") || node.hasText
        ? "inline"
        : "neutral";
  }

  /** `end` is the block that ends the run, or the end of its parent. */
  private trimRun(end: number, endsLine: boolean): void {
    const { level, tree } = this;
    const { node, runStart: start, hasInline } = level;
    const startsLine = start > node.entry + 1 || level.edgesBreakLines;
    if (start === end || level.preserves || !(startsLine || endsLine)) return;
    if (node.kind === "document" || !(hasInline || this.hasSpaceBetween(start, end))) {
      for (let entry = start; entry < end; entry = tree.endOf(entry)) this.trimWhole(entry);
      return;
    }
    if (startsLine && tree.isTextIn(node.entry, start)) this.trimBreak(start, this.heads, 1);
    if (endsLine && tree.isTextIn(node.entry, end - 1)) this.trimBreak(end - 1, this.tails, -1);
  }

  /** Whitespace that has no line break and stands between two nodes puts them on a line. */
  private hasSpaceBetween(start: number, end: number): boolean {
    const { tree } = this;
    for (let entry = tree.endOf(start); entry < end - 1; entry = tree.endOf(entry)) {
      if (tree.kindOf(entry) === "text" && !/[\r\n]/.test(tree.textOf(entry))) return true;
    }
    return false;
  }

  private trimWhole(entry: number): void {
    if (this.tree.kindOf(entry) !== "text") return;
    this.tails[entry] = this.tree.lengthOf(entry);
    this.level.size -= this.sizes[entry]!;
    this.sizes[entry] = 0;
  }

  /** Makes layout of the whitespace at one edge of a text, if it holds a line break. -1 is the end. */
  private trimBreak(entry: number, trimmed: Uint32Array, step: 1 | -1): void {
    const { tree } = this;
    const string = tree.stringOf(entry);
    const length = tree.lengthOf(entry);
    const edge = tree.startOf(entry) + (step > 0 ? 0 : length - 1);
    let count = 0;
    let breaksLine = false;
    for (; count < length; count++) {
      const code = string.charCodeAt(edge + count * step);
      if (!isSpace(code)) break;
      breaksLine ||= code === 0x0a || code === 0x0d;
    }
    if (!breaksLine) return;
    trimmed[entry] = count;
    this.sizes[entry]!--;
    this.level.size--;
  }
}

/** An inline box that lays out lines of its own. */
const isBoxed = ({ display }: ComputedStyle): boolean =>
  display !== "inline" && display.startsWith("inline-");

/** With each stretch of whitespace as one space. */
function collapsedLength(string: string, from: number, to: number): number {
  let length = to - from;
  // Of two neighbouring spaces, one is at every second offset.
  for (let at = from + 1; at < to; at += 2) {
    const code = string.charCodeAt(at);
    if (code > 0x20 || !isSpace(code)) continue;
    if (isSpace(string.charCodeAt(at - 1))) length--;
    if (at + 1 < to && isSpace(string.charCodeAt(at + 1))) length--;
  }
  return length;
}

/** With each line end as one character. */
function preservedLength(text: string): number {
  let { length } = text;
  for (let at = text.indexOf("\r\n"); at >= 0; at = text.indexOf("\r\n", at + 2)) length--;
  return length;
}
