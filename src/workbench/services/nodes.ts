/** What panels and menus say about a node, and the places around it. */
import { textOf } from "../../assembly/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { type Cursor, holdsRawText, kindOf, toOffset } from "../../model/index.ts";
import type { Side } from "../ui/index.ts";

export function offsetBeside({ pos, end, contentEnd }: Cursor, side: Side): number {
  return toOffset({ before: pos, after: end, inside: contentEnd }[side]);
}

const PREVIEW_LENGTH = 80;

/** How many nodes a preview may look at, so that a large element with no text stays cheap. */
const PREVIEW_NODES = 60;

/** The start of the first line of text in a node, such as a section's title; else its attribute values. */
export function previewOf({ references }: TagwrightDocument, cursor: Cursor): string {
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
        if (child.kind === "element" && child.isEmpty && !child.isBlock) {
          const brought = references.resolutionOf(child);
          text += brought?.text ?? textOf(brought?.content ?? []);
        }
      }
      pos += node.nodeSize;
    }
    return true;
  };
  read(cursor);
  const preview = text.trim() || cursor.tag.attributes.map(({ value }) => value).join(" ");
  return preview.replace(/\s+/g, " ").slice(0, PREVIEW_LENGTH);
}

/** The last three steps of the path to a node. */
export function breadcrumbOf(node: Cursor): string {
  const names = [...node.ancestry()].filter(({ kind }) => kind === "element").map(({ tag }) => tag.name);
  return names.slice(0, 3).reverse().join(" › ");
}
