/** The model read as characters. */
import type { Fragment, Node } from "prosemirror-model";
import { childAtOffset } from "./chunks.ts";
import type { Cursor } from "./cursor.ts";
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

/** The text between two positions for other programs: a line for each block, and tabs between cells. */
export function plainText(
  parent: Cursor,
  from: number,
  to: number,
  omits?: (node: Cursor) => boolean,
): string {
  let text = "";
  let separator = "";
  const visit = (cursor: Cursor): void => {
    let pos = cursor.contentStart;
    cursor.node.children.forEach((node, index) => {
      const start = pos;
      pos += node.nodeSize;
      if (pos <= from || start >= to) return;
      if (node.isText) {
        text += (text && separator) + node.text!.slice(Math.max(from - start, 0), to - start);
        separator = "";
        return;
      }
      const child = cursor.child(index, start);
      if (child.kind === "comment" || child.kind === "instruction" || omits?.(child)) return;
      const isCell = child.style.display === "table-cell";
      if (child.isBlock && !isCell) separator ||= "\n";
      visit(child);
      if (child.isBlock) separator = isCell ? "\t" : "\n";
    });
  };
  visit(parent);
  return text;
}
