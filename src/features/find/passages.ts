/** The document as a search reads it: passages of text that run across inline tags, and attribute values. */
import { firstIndex } from "../../base/index.ts";
import type { EditingRules, Range } from "../../edit/index.ts";
import { childAtOffset, type Cursor, holdsRawText, writtenAttributes } from "../../model/index.ts";
import { escapeAttribute, type StartTag } from "../../xml/index.ts";

/** Stands in a passage for an empty element, and at both edges of a footnote or the like. It parts words. */
export const OBJECT = "\uFFFC";

/** Characters that lie side by side in one node. */
export interface Run extends Range {
  readonly parent: Cursor;
  /** Where it starts in the passage's text. */
  readonly index: number;
}

/** The text between two block edges. */
export class Passage {
  text = "";
  readonly runs: Run[] = [];

  add(text: string, from: number, parent: Cursor): void {
    const last = this.runs.at(-1) as { to: number } | undefined;
    if (last?.to === from) last.to += text.length;
    else this.runs.push({ parent, from, to: from + text.length, index: this.text.length });
    this.text += text;
  }

  /** The parts of the runs that hold `text.slice(start, end)`. */
  runsBetween(start: number, end: number): Run[] {
    const found: Run[] = [];
    for (let each = this.runAt(start); each < this.runs.length && this.runs[each]!.index < end; each++) {
      const { parent, from, to, index } = this.runs[each]!;
      const [first, last] = [Math.max(start - index, 0), Math.min(end - index, to - from)];
      if (first < last) found.push({ parent, from: from + first, to: from + last, index: index + first });
    }
    return found;
  }

  /** The position in front of a character or, with -1, behind the one before it. */
  positionAt(index: number, side: -1 | 1): number {
    const run = this.runs[this.runAt(side < 0 ? index - 1 : index)]!;
    return Math.min(run.from + Math.max(index - run.index, 0), run.to);
  }

  private runAt(index: number): number {
    return Math.max(firstIndex(this.runs, (run) => run.index > index) - 1, 0);
  }
}

interface Frame {
  readonly node: Cursor;
  readonly flow: Flow;
  index: number;
  pos: number;
}

type Flow = "block" | "object" | "inline";

function flowOf(node: Cursor, { asides }: EditingRules): Flow {
  const { kind, style } = node;
  if (style.isBlock) return "block";
  if (kind === "cdata") return "inline";
  const isApart = node.isEmpty || holdsRawText(node.node) || style.display !== "inline";
  return isApart || asides?.includes(node.tag.localName) ? "object" : "inline";
}

export interface Walk {
  /** Hears of each element as the walk enters it. */
  readonly onElement?: (element: Cursor) => void;
  /** A block that it passes is not entered, and ends a passage that may be empty. */
  readonly skips?: (block: Cursor) => boolean;
}

/** The passages in a range, cut at its ends. */
export function* passagesIn(
  root: Cursor,
  rules: EditingRules,
  { from, to }: Range = { from: 0, to: root.contentEnd },
  { onElement, skips }: Walk = {},
): Generator<Passage> {
  let passage = new Passage();
  const frameOf = (node: Cursor, flow: Flow): Frame => {
    const { index, start } = childAtOffset(node.node.content, Math.max(from - node.contentStart, 0));
    return { node, flow, index, pos: node.contentStart + start };
  };
  const stack = [frameOf(root, "block")];
  for (let frame = stack[0]; frame; frame = stack.at(-1)) {
    const { node, index, pos } = frame;
    const child = pos < to ? node.node.maybeChild(index) : null;
    let edge: Flow = "inline";
    if (!child) {
      edge = stack.pop()!.flow;
    } else {
      frame.index++;
      frame.pos += child.nodeSize;
      if (child.isText) {
        const start = Math.max(from, pos);
        passage.add(child.text!.slice(start - pos, to - pos), start, node);
      } else {
        const inner = node.child(index, pos);
        edge = flowOf(inner, rules);
        if (edge === "block" && skips?.(inner)) {
          yield passage;
          if (passage.runs.length > 0) passage = new Passage();
          continue;
        }
        stack.push(frameOf(inner, edge));
        if (inner.kind === "element") onElement?.(inner);
      }
    }
    if (passage.runs.length === 0) continue;
    if (edge === "object") passage.text += OBJECT;
    if (edge !== "block") continue;
    yield passage;
    passage = new Passage();
  }
}

const PREDEFINED: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** An attribute's value, with the place of each character in the tag's source. An entity reads as `OBJECT`. */
export class WrittenValue {
  readonly text: string = "";
  /** One for each character of `text`, and one for its end. */
  private readonly offsets: number[] = [];

  private constructor(
    readonly name: string,
    private readonly quoted: string,
    start: number,
  ) {
    for (const { 0: written, index } of quoted.slice(1, -1).matchAll(/&[^;]+;|\r\n|./gs)) {
      this.text += read(written);
      while (this.offsets.length < this.text.length) this.offsets.push(start + 1 + index);
    }
    this.offsets.push(start + quoted.length - 1);
  }

  /** Namespace declarations are left out. */
  static allOf({ raw }: StartTag): WrittenValue[] {
    return writtenAttributes(raw)
      .filter(({ name }) => !/^xmlns(:|$)/.test(name))
      .map(
        ({ name, valueStart, end }) => new WrittenValue(name, raw.slice(valueStart - 1, end), valueStart - 1),
      );
  }

  /** The tag's source with a part of the value replaced. `raw` may differ from the original only after that part. */
  splice(raw: string, start: number, end: number, text: string, encode: (text: string) => string): string {
    const written = encode(escapeAttribute(text, this.quoted[0] as '"' | "'"));
    return raw.slice(0, this.offsets[start]) + written + raw.slice(this.offsets[end]);
  }
}

function read(written: string): string {
  if (written[0] !== "&") return /[\t\r\n]/.test(written) ? " " : written;
  const name = written.slice(1, -1);
  if (name[0] === "#") return String.fromCodePoint(Number(`0${name.slice(1)}`));
  return Object.hasOwn(PREDEFINED, name) ? PREDEFINED[name]! : OBJECT;
}
