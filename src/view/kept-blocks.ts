/** A screen may hold hundreds of boxes. While the writer only types, the other blocks and rows are not drawn again. */
import type { Node } from "prosemirror-model";
import type { Transaction } from "prosemirror-state";
import { ReplaceStep } from "prosemirror-transform";
import { MarkerStep } from "../model/index.ts";
import type { ComputedStyle } from "../style/index.ts";
import type { Look, Ornament } from "./look.ts";

export interface KeptBlock {
  readonly drawn: Node;
  readonly style: ComputedStyle;
  /** How often its styles asked about the rest of the document, which typing may have changed since. */
  readonly lookups: number;
  /** For a row, the grid's spans after it. */
  readonly spans: readonly number[] | undefined;
}

/** By the model's node. */
export type KeptBlocks = Map<Node, KeptBlock>;

/** Typing may also change the review markup, which is then the markup of that text. */
export function changesOnlyText({ steps, docs }: Transaction): boolean {
  return steps.every((step, index) =>
    step instanceof ReplaceStep
      ? [step.slice, docs[index]!.slice(step.from, step.to)].every(({ content }) =>
          content.content.every(({ isText }) => isText),
        )
      : step instanceof MarkerStep && steps.length > 1,
  );
}

const isStill = ({ parts }: Ornament): boolean =>
  !parts.some((part) => "embedding" in part || "draw" in part);

/** Whether a drawn node is plain data: no gap, embedded page or reused content, which have state. */
export function isStateless(drawn: Node): boolean {
  if (drawn.isText) return true;
  const look: Look | undefined = drawn.attrs.look;
  return (
    !!look && look.leading.every(isStill) && look.trailing.every(isStill) && drawn.children.every(isStateless)
  );
}
