/** A screen of a long table has hundreds of cells. While the writer only types, the other rows are not drawn again. */
import type { Node } from "prosemirror-model";
import type { Transaction } from "prosemirror-state";
import { ReplaceStep } from "prosemirror-transform";
import type { Look } from "../look.ts";

export interface KeptRow {
  readonly drawn: Node;
  /** The grid's spans after the row. */
  readonly spans: readonly number[];
}

/** By the model's node. */
export type KeptRows = Map<Node, KeptRow>;

export function changesOnlyText({ steps, docs }: Transaction): boolean {
  return steps.every(
    (step, index) =>
      step instanceof ReplaceStep &&
      [step.slice, docs[index]!.slice(step.from, step.to)].every(({ content }) =>
        content.content.every(({ isText }) => isText),
      ),
  );
}

/** Whether a drawn node shows nothing that text elsewhere could change, as generated content might. */
export function standsAlone(drawn: Node): boolean {
  if (drawn.isText) return true;
  const look: Look | undefined = drawn.attrs.look;
  const isFixed =
    look && [...look.leading, ...look.trailing].every(({ role }) => role === "tag" || role === "placeholder");
  return isFixed === true && drawn.children.every(standsAlone);
}
