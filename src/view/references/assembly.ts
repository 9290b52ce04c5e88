import { Fragment, type Node } from "prosemirror-model";
import { Cursor, idOf } from "../../model/index.ts";

/** Only a short document, as the main file of a book is, can be put together for each drawing. */
export const canAssemble = ({ root }: Cursor): boolean => root.node.nodeSize < 30_000;

/**
 * A reference's parent in a copy of the document that has each reference's blocks in its place, so
 * that the third included chapter is numbered 3.
 */
export function assembledParent(reference: Cursor, blocksOf: (node: Node) => Fragment | undefined): Cursor {
  const assemble = (node: Node): readonly Node[] =>
    node.isText
      ? [node]
      : (blocksOf(node)?.content ?? [node.copy(Fragment.from(node.children.flatMap(assemble)))]);
  const [, ...ancestors] = [...reference.parent!.ancestry()].reverse();
  return ancestors.reduce(
    (parent, { node }) => [...parent.children()].find((child) => idOf(child.node) === idOf(node))!,
    Cursor.root(assemble(reference.root.node)[0]!, reference.context),
  );
}
