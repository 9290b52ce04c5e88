/** What the outline reads from a node: its preview, and whether it answers the filter. */
import type { Node } from "prosemirror-model";
import { holdsRawText, tagOf } from "../../../model/index.ts";
import type { NodeFilter } from "./tree.ts";

const PREVIEW_LENGTH = 80;
/** How many nodes a preview may look at, so that a large element with no text stays cheap. */
const PREVIEW_NODES = 60;

/** The start of the first line of text in a node, such as a section's title; else its attribute values. */
export function previewOf(node: Node): string {
  let text = "";
  let budget = PREVIEW_NODES;
  const read = (parent: Node, isInLine: boolean): void => {
    const isLine = isInLine || parent.children.slice(0, PREVIEW_NODES).some((child) => child.isText);
    for (const child of parent.children) {
      if (budget-- <= 0 || text.length >= PREVIEW_LENGTH || (text && !isLine)) return;
      if (child.isText) text += child.text!.slice(0, PREVIEW_LENGTH);
      else if (!holdsRawText(child) || tagOf(child).name === "#cdata") read(child, isLine);
    }
  };
  read(node, false);
  const preview =
    text.trim() ||
    tagOf(node)
      .attributes.map(({ value }) => value)
      .join(" ");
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
