/** The model read as characters. */
import type { Fragment, Node } from "prosemirror-model";
import { type Progressing, waitFor } from "../base/index.ts";
import { childAtOffset } from "./chunks.ts";
import type { Cursor } from "./cursor.ts";
import { RUN_SIZE } from "./runs.ts";
import { kindOf } from "./schema.ts";

export const MARKER = "\0";

/** The content with a `MARKER` at the start and end of each node, between two positions in it. */
export function markedText(content: Fragment, from = 0, to = content.size): string {
  let text = "";
  let pos = 0;
  for (const child of content.content) {
    if (pos >= to) break;
    const end = pos + child.nodeSize;
    if (end > from && child.isText) {
      text += child.text!.slice(Math.max(from - pos, 0), to - pos);
    } else if (end > from) {
      if (pos >= from) text += MARKER;
      text += markedText(child.content, from - pos - 1, to - pos - 1);
      if (end <= to) text += MARKER;
    }
    pos = end;
  }
  return text;
}

/** Whether a position lies between the two halves of a surrogate pair. */
export function splitsCharacter(node: Node, pos: number): boolean {
  const { index, start } = childAtOffset(node.content, pos);
  const child = node.maybeChild(index);
  if (!child || start === pos) return false;
  if (!child.isText) return splitsCharacter(child, pos - start - 1);
  const code = child.text!.charCodeAt(pos - start);
  return code >= 0xdc00 && code <= 0xdfff;
}

/** The text that a reader of the published document would get: none from comments or instructions. */
export function stringValue(node: Node): string {
  if (node.isText) return node.text!;
  let text = "";
  for (const child of node.children) {
    const kind = kindOf(child);
    if (kind !== "comment" && kind !== "instruction") text += stringValue(child);
  }
  return text;
}

type Omits = (node: Cursor) => boolean;

/** The text between two positions for other programs: a line for each block, and tabs between cells. */
export const plainText = (parent: Cursor, from: number, to: number, omits?: Omits): string =>
  waitFor("text", to - from, () => plainTextInSlices(parent, from, to, omits));

function* plainTextInSlices(top: Cursor, from: number, to: number, omits?: Omits): Progressing<string> {
  const pieces: string[] = [];
  let separator = "";
  /** The first of its children that the range touches, and where that starts. */
  const firstIn = ({ node, contentStart }: Cursor): [index: number, pos: number] => {
    const { index, start } = childAtOffset(node.content, Math.max(from - contentStart, 0));
    return [index, contentStart + start];
  };
  const isCell = (node: Cursor): boolean => node.style.display === "table-cell";
  let [parent, pausedAt] = [top, from];
  let [index, pos] = firstIn(top);
  for (;;) {
    const node = pos < to ? parent.node.maybeChild(index) : null;
    if (!node) {
      if (parent === top) return pieces.join("");
      if (parent.isBlock) separator = isCell(parent) ? "\t" : "\n";
      [index, pos, parent] = [parent.index + 1, parent.end, parent.parent!];
      continue;
    }
    if (pos - pausedAt > RUN_SIZE) yield ((pausedAt = pos) - from) / (to - from);
    const child = node.isText ? undefined : parent.child(index, pos);
    if (child && child.kind !== "comment" && child.kind !== "instruction" && !omits?.(child)) {
      if (child.isBlock && !isCell(child)) separator ||= "\n";
      parent = child;
      [index, pos] = firstIn(child);
      continue;
    }
    if (!child) {
      pieces.push((pieces.length > 0 ? separator : "") + node.text!.slice(Math.max(from - pos, 0), to - pos));
      separator = "";
    }
    [index, pos] = [index + 1, pos + node.nodeSize];
  }
}
