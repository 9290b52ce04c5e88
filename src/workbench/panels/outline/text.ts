/** What the outline reads from a node: its preview, and whether it answers the filter. */
import { type Cursor, holdsRawText, kindOf, tagOf } from "../../../model/index.ts";
import type { NodeFilter } from "./tree.ts";

const PREVIEW_LENGTH = 80;
/** How many nodes a preview may look at, so that a large element with no text stays cheap. */
const PREVIEW_NODES = 60;

/** The start of the first line of text in a node, such as a section's title; else its attribute values. */
export function previewOf(cursor: Cursor): string {
  let text = "";
  let budget = PREVIEW_NODES;
  /** Returns whether the line may go on after the node. */
  const read = (parent: Cursor): boolean => {
    let pos = parent.contentStart;
    for (const [index, node] of parent.node.children.entries()) {
      if (budget-- <= 0 || text.length >= PREVIEW_LENGTH) return false;
      if (node.isText) text += node.text!.slice(0, PREVIEW_LENGTH);
      else if (!holdsRawText(node) || kindOf(node) === "cdata") {
        const child = parent.child(index, pos);
        const endsLine = (): boolean => text.trim() !== "" && child.isBlock;
        if (endsLine() || !read(child) || endsLine()) return false;
      }
      pos += node.nodeSize;
    }
    return true;
  };
  read(cursor);
  const preview = text.trim() || cursor.tag.attributes.map(({ value }) => value).join(" ");
  return preview.replace(/\s+/g, " ").slice(0, PREVIEW_LENGTH);
}

/** Patterns are separated by commas and may hold `*` and `?`. They match in names, attribute values and text. */
export function parseFilter(text: string): NodeFilter | undefined {
  const patterns = text
    .split(",")
    .map((pattern) => pattern.trim())
    .filter(Boolean)
    .map((pattern) => pattern.split("*").map(pieceOf));
  if (patterns.length === 0) return undefined;
  const test = (value: string): boolean => patterns.some((pieces) => holdsInOrder(value, pieces));
  return (node) => {
    if (node.isText) return test(node.text!);
    const { name, attributes } = tagOf(node);
    return test(name) || attributes.some(({ value }) => test(value));
  };
}

const pieceOf = (piece: string): RegExp =>
  new RegExp(piece.replace(/[.+^${}()|[\]\\]/g, "\\$&").replaceAll("?", "."), "gi");

/** One search for each piece between stars. A single expression could backtrack for minutes. */
function holdsInOrder(value: string, pieces: readonly RegExp[]): boolean {
  let from = 0;
  return pieces.every((piece) => {
    piece.lastIndex = from;
    const isFound = piece.test(value);
    from = piece.lastIndex;
    return isFound;
  });
}
