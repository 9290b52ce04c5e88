/**
 * Turns the source tree into the model, and decides which whitespace is content.
 *
 * The children of a node fall into runs, separated by blocks. A run with nothing on its line (only
 * whitespace, comments and instructions) is all layout. In any other run each stretch of whitespace
 * becomes one space that remembers its spelling, except that a line break at an edge of the run is
 * layout. A plain space at an edge is content, so a space typed last is still there on reopening.
 */
import { Fragment, type Mark, type Node } from "prosemirror-model";
import type { Cascade, ComputedStyle } from "../style/index.ts";
import { isBlank, isSpace, type Progressing } from "../xml/index.ts";
import type { Placed } from "./markers.ts";
import { createNode, type Layout, newId, NO_LAYOUT, schema, spelling } from "./schema.ts";
import { type SourceItem, SourceMarker, SourceNode, SpelledCharacter } from "./source-tree.ts";

/** `neutral` nodes are blocks among blocks and inline in a line. */
type Flow = "block" | "inline" | "neutral";

type Draft = { -readonly [Key in keyof Layout]: Layout[Key] };

export interface BuiltContent {
  readonly content: Fragment;
  readonly afterStart: string;
  readonly beforeEnd: string;
}

/** The children of one node, as they are being built. */
interface Level {
  readonly items: readonly SourceItem[];
  readonly styles: readonly (ComputedStyle | undefined)[];
  readonly flows: readonly Flow[];
  readonly preserves: boolean;
  readonly trimmed: readonly (Trimmed | undefined)[];
  readonly nodes: Node[];
  /** The position after the first `counted` nodes. */
  pos: number;
  counted: number;
  afterStart: string;
  beforeEnd: string;
}

function endOf(level: Level): number {
  while (level.counted < level.nodes.length) level.pos += level.nodes[level.counted++]!.nodeSize;
  return level.pos;
}

/** The copy sheds the room that `push` keeps in reserve. */
const finished = ({ nodes, afterStart, beforeEnd }: Level): BuiltContent => ({
  content: Fragment.fromArray(nodes.slice()),
  afterStart,
  beforeEnd,
});

const NODES_PER_STEP = 500;
const COLLAPSIBLE = /[\t\r\n][ \t\r\n]*| [ \t\r\n]+/g;
/** Longer text is cut into pieces of about this length, at one of these characters. */
const PIECE_LENGTH = 8000;
const SEAM = /[ ,+]/g;
const LINE_END = /\r\n?|\n/g;

const breaksLine = (text: string): boolean => text.includes("\n") || text.includes("\r");

/** Text that is content as it stands, whatever its style. Most leaves hold nothing else. */
const isPlainLine = (text: string): boolean =>
  text.length < PIECE_LENGTH && !/ {2}|[\t\r\n]/.test(text) && text !== " " && text !== "";

export class ModelBuilder {
  private readonly spellings = new Map<string, readonly Mark[]>();
  private readonly spaces = new Map<string, Node>();
  private readonly indents = new Map<string, Map<string, Layout>>();
  private built = 0;
  /** The review markup met so far. */
  readonly markers: Placed[] = [];

  constructor(
    private readonly cascade: Cascade,
    private readonly lineEnd: string,
    private readonly aboveDoctype?: ReadonlySet<SourceItem>,
  ) {}

  /** `edgesBreakLines`: the content starts and ends a line, as a block's does. `start`: its position. */
  content(source: SourceNode, style: ComputedStyle, edgesBreakLines: boolean, start = 0): BuiltContent {
    const { items } = source;
    if (items.length === 1 && typeof items[0] === "string" && isPlainLine(items[0]))
      return { content: Fragment.from(schema.text(items[0])), afterStart: "", beforeEnd: "" };
    const level = this.begin(source, style, edgesBreakLines, start);
    for (let index = 0; index < items.length; index++) this.add(level, index);
    return finished(level);
  }

  /** As `content`. The progress is a share of `total`, which counts nodes other than text. */
  *contentInSteps(
    source: SourceNode,
    style: ComputedStyle,
    edgesBreakLines: boolean,
    start = 0,
    total = source.descendants,
  ): Progressing<BuiltContent> {
    const level = this.begin(source, style, edgesBreakLines, start);
    for (let index = 0, pausedAt = this.built; index < source.items.length; index++) {
      const item = source.items[index];
      if (item instanceof SourceNode && item.kind === "element" && item.descendants > NODES_PER_STEP) {
        const inner = level.styles[index]!;
        const breaksLines = level.flows[index] === "block" || isBoxed(inner);
        this.add(level, index, yield* this.contentInSteps(item, inner, breaksLines, endOf(level) + 1, total));
      } else this.add(level, index);
      if (this.built - pausedAt > NODES_PER_STEP) yield (pausedAt = this.built) / total;
    }
    return finished(level);
  }

  private begin(source: SourceNode, style: ComputedStyle, edgesBreakLines: boolean, pos: number): Level {
    const { items } = source;
    const isTop = source.kind === "document";
    const styles = new Array<ComputedStyle | undefined>(items.length);
    const flows = new Array<Flow>(items.length);
    for (let index = 0; index < items.length; index++) {
      const item = items[index]!;
      if (item instanceof SourceNode) styles[index] = this.cascade.styleOf(item, style);
      flows[index] = isTop ? "block" : this.flow(item, styles[index]);
    }
    const preserves = style.preservesSpace && !isTop;
    const trimmed = preserves ? [] : layoutWhitespace(items, flows, edgesBreakLines);
    return {
      items,
      styles,
      flows,
      preserves,
      trimmed,
      nodes: [],
      pos,
      counted: 0,
      afterStart: "",
      beforeEnd: "",
    };
  }

  /** `built` is an element's content, if the caller has it already. */
  private add(level: Level, index: number, built?: BuiltContent): void {
    const { items, trimmed, nodes } = level;
    const item = items[index]!;
    const before = index > 0 ? (trimmed[index - 1]?.tail ?? "") : "";
    if (item instanceof SourceNode) {
      const after = trimmed[index + 1]?.head ?? "";
      const isBlock = level.flows[index] === "block";
      nodes.push(this.node(item, level.styles[index]!, isBlock, before, after, endOf(level), built));
    } else if (item instanceof SourceMarker) {
      const pos = endOf(level);
      if (before) this.markers.push({ pos, marker: { kind: "layout", raw: before } });
      this.markers.push({ pos, marker: item.marker });
    } else if (item instanceof SpelledCharacter) {
      nodes.push(this.character(item));
    } else if (level.preserves) {
      this.preserved(item, nodes);
    } else {
      const { head, tail } = trimmed[index] ?? UNTRIMMED;
      if (index === 0) level.afterStart = head;
      if (index === items.length - 1) level.beforeEnd = tail;
      if (tail.length < item.length)
        this.collapsed(item.slice(head.length, item.length - tail.length), nodes);
    }
  }

  private flow(item: SourceItem, style: ComputedStyle | undefined): Flow {
    if (item instanceof SourceMarker) return "neutral";
    if (!(item instanceof SourceNode))
      return typeof item === "string" && isBlank(item) ? "neutral" : "inline";
    if (style!.isBlock) return "block";
    if (item.kind === "reference") {
      const flows = item.items.map((child) =>
        this.flow(child, child instanceof SourceNode ? this.cascade.styleOf(child, style) : undefined),
      );
      return flows.includes("block") ? "block" : flows.includes("inline") ? "inline" : "neutral";
    }
    const isSilent = item.kind === "comment" || item.kind === "instruction" || style!.display === "none";
    return isSilent ? "neutral" : "inline";
  }

  private node(
    source: SourceNode,
    style: ComputedStyle,
    isBlock: boolean,
    before: string,
    after: string,
    pos: number,
    built: BuiltContent | undefined,
  ): Node {
    this.built++;
    const { kind, tag, detail } = source;
    if (kind === "element") {
      const { content, afterStart, beforeEnd } =
        built ?? this.content(source, style, isBlock || isBoxed(style), pos + 1);
      return createNode(
        kind,
        tag,
        content,
        this.layout({ before, afterStart, beforeEnd, after, endTag: detail }),
      );
    }
    const layout: Draft = { ...NO_LAYOUT, before, after };
    if (this.aboveDoctype?.has(source)) layout.aboveDoctype = true;
    if (kind === "reference") {
      const { content } = this.content(source, style, isBlock);
      return schema.nodes.reference.create(
        { id: newId(), tag, layout: this.layout(layout), problem: detail || null },
        content,
      );
    }
    const nodes: Node[] = [];
    for (const item of source.items) {
      if (item instanceof SpelledCharacter) nodes.push(schema.text(item.value, this.spelling(item.raw)));
      else this.preserved(item as string, nodes);
    }
    layout.afterStart = detail;
    return createNode(kind, tag, nodes, this.layout(layout));
  }

  /** Shares the commonest layouts, which differ only in indentation. */
  private layout(layout: Layout): Layout {
    if (layout.afterStart || layout.after || layout.endTag || layout.aboveDoctype) return layout;
    let byEnd = this.indents.get(layout.before);
    if (!byEnd) this.indents.set(layout.before, (byEnd = new Map()));
    const shared = byEnd.get(layout.beforeEnd);
    if (!shared) byEnd.set(layout.beforeEnd, layout);
    return shared ?? layout;
  }

  private character({ value, raw }: SpelledCharacter): Node {
    return raw === "&lt;" || raw === "&amp;" ? schema.text(value) : schema.text(value, this.spelling(raw));
  }

  private collapsed(raw: string, nodes: Node[]): void {
    let done = 0;
    COLLAPSIBLE.lastIndex = 0;
    for (let match = COLLAPSIBLE.exec(raw); match; match = COLLAPSIBLE.exec(raw)) {
      if (match.index > done) this.plain(raw.slice(done, match.index), nodes);
      nodes.push(this.space(match[0]));
      done = COLLAPSIBLE.lastIndex;
    }
    if (done < raw.length) this.plain(raw.slice(done), nodes);
  }

  /** Every line end becomes "\n"; those unlike the file's usual one remember their spelling. */
  private preserved(raw: string, nodes: Node[]): void {
    let done = 0;
    const plain = (end: number): void => {
      if (end > done) this.plain(raw.slice(done, end).replaceAll(this.lineEnd, "\n"), nodes);
    };
    if (this.lineEnd !== "\n" || raw.includes("\r")) {
      for (const { 0: lineEnd, index } of raw.matchAll(LINE_END)) {
        if (lineEnd === this.lineEnd) continue;
        plain(index);
        nodes.push(schema.text("\n", this.spelling(lineEnd)));
        done = index + lineEnd.length;
      }
    }
    plain(raw.length);
  }

  /**
   * An edit copies the text node that it is in, so none may be long. A character that is spelled
   * as itself changes no byte, and keeps ProseMirror from joining the pieces on its two sides.
   */
  private plain(text: string, nodes: Node[]): void {
    let done = 0;
    while (text.length - done > 2 * PIECE_LENGTH) {
      SEAM.lastIndex = done + PIECE_LENGTH;
      const seam = SEAM.exec(text);
      if (!seam) break;
      nodes.push(schema.text(text.slice(done, seam.index)), schema.text(seam[0], this.spelling(seam[0])));
      done = seam.index + 1;
    }
    if (done < text.length) nodes.push(schema.text(text.slice(done)));
  }

  private space(raw: string): Node {
    let space = this.spaces.get(raw);
    if (!space) this.spaces.set(raw, (space = schema.text(" ", this.spelling(raw))));
    return space;
  }

  private spelling(raw: string): readonly Mark[] {
    let marks = this.spellings.get(raw);
    if (!marks) this.spellings.set(raw, (marks = spelling(raw)));
    return marks;
  }
}

/** An inline box that lays out lines of its own. */
const isBoxed = (style: ComputedStyle): boolean => style.display.startsWith("inline-");

/** The layout at the two ends of a text item. Text that is all layout has only a tail. */
interface Trimmed {
  head: string;
  tail: string;
}

const UNTRIMMED: Trimmed = { head: "", tail: "" };

function layoutWhitespace(
  items: readonly SourceItem[],
  flows: readonly Flow[],
  edgesBreakLines: boolean,
): (Trimmed | undefined)[] {
  const trimmed = new Array<Trimmed | undefined>(items.length + 1);
  const isSeparator = (index: number): boolean =>
    flows[index] === "block" && items[index] instanceof SourceNode;
  for (let start = 0, end = 0; start < items.length; start = ++end) {
    while (end < items.length && !isSeparator(end)) end++;
    if (start === end) continue;
    const startsLine = start > 0 || edgesBreakLines;
    const endsLine = end < items.length || edgesBreakLines;
    if ((startsLine || endsLine) && !hasLine(items, flows, start, end)) {
      for (let index = start; index < end; index++) {
        const item = items[index];
        if (typeof item === "string") trimmed[index] = { head: "", tail: item };
      }
      continue;
    }
    const first = items[start];
    const last = items[end - 1];
    const head = startsLine && typeof first === "string" ? leadingBreak(first) : "";
    if (head) trimmed[start] = { head, tail: "" };
    const tail = endsLine && typeof last === "string" ? trailingBreak(last) : "";
    if (tail) (trimmed[end - 1] ??= { head: "", tail: "" }).tail = tail;
  }
  return trimmed;
}

function hasLine(items: readonly SourceItem[], flows: readonly Flow[], start: number, end: number): boolean {
  for (let index = start; index < end; index++) {
    const item = items[index];
    if (flows[index] === "inline") return true;
    const isBetweenNodes = typeof item === "string" && index > start && index < end - 1;
    if (isBetweenNodes && flows[index] === "neutral" && !breaksLine(item)) return true;
  }
  return false;
}

function leadingBreak(text: string): string {
  let end = 0;
  while (isSpace(text.charCodeAt(end))) end++;
  const space = text.slice(0, end);
  return breaksLine(space) ? space : "";
}

function trailingBreak(text: string): string {
  let start = text.length;
  while (isSpace(text.charCodeAt(start - 1))) start--;
  const space = text.slice(start);
  return breaksLine(space) ? space : "";
}
