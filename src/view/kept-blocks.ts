/** A screen may hold hundreds of boxes. While the writer only types, the other blocks and rows are not drawn again. */
import type { Node } from "prosemirror-model";
import { ReplaceStep } from "prosemirror-transform";
import type { Change } from "../edit/index.ts";
import type { ComputedStyle } from "../style/index.ts";
import type { Look, Ornament } from "./look.ts";

interface KeptBlock {
  readonly drawn: Node;
  readonly style: ComputedStyle;
  /** How often its styles asked about the rest of the document, which typing may have changed since. */
  readonly lookups: number;
  /** For a row, the grid's spans after it. */
  readonly spans: readonly number[] | undefined;
  /** What it shows of the review marks, as `Markup.stateIn` gives it. */
  readonly marks: readonly unknown[];
  /** Where it has deleted content and signs, counted from its start. */
  readonly sketches: readonly number[];
}

/** By the model's node. */
export type KeptBlocks = Map<Node, KeptBlock>;

/** Typing may also change the review markup, which is then the markup of that text. */
export function changesOnlyText(change: Change): boolean {
  if (change.isLong || (change.docChanged && change.steps.length === 0)) return false;
  return [...change.replay()].every(
    ({ step, before }) =>
      step instanceof ReplaceStep &&
      [step.slice, before.slice(step.from, step.to)].every(({ content }) =>
        content.content.every(({ isText }) => isText),
      ),
  );
}

const isStill = ({ parts }: Ornament): boolean =>
  !parts.some((part) => "embedding" in part || "draw" in part);

/** Whether a drawn node is plain data: no gap, embedded page or reused content, which have state. */
export function isStateless(drawn: Node): boolean {
  if (drawn.isText || drawn.type.name === "sketch") return true;
  const look: Look | undefined = drawn.attrs.look;
  return (
    !!look && look.leading.every(isStill) && look.trailing.every(isStill) && drawn.children.every(isStateless)
  );
}
