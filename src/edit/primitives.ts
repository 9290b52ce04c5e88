/**
 * The primitives that every edit is a list of. All numbers are positions, in the document as the
 * primitives before have left it.
 *
 * An *intended* primitive says what the writer did. Indentation, namespace declarations and review markup
 * are derived when it is applied, so it is still right after others have changed the text around it.
 * A *verbatim* primitive says what the bytes become, and derives nothing. The inverse of an edit is made
 * of those, and so is an edit of the source or of the review markup itself.
 */
import { type Fragment, type Node, Slice } from "prosemirror-model";
import {
  AttrStep,
  DocAttrStep,
  ReplaceAroundStep,
  ReplaceStep,
  type Step,
  StepMap,
} from "prosemirror-transform";
import type { Layout, Marker } from "../model/index.ts";
import type { StartTag } from "../xml/index.ts";

export interface Range {
  readonly from: number;
  readonly to: number;
}

/** How the parts are held that are not plain values. `edit-data.ts` has the form for JSON. */
export interface Form {
  readonly content: unknown;
  readonly tag: unknown;
  readonly marker: unknown;
}

export interface InMemory extends Form {
  readonly content: Fragment;
  readonly tag: StartTag;
  readonly marker: Marker;
}

/** The range holds whole characters and nothing else. */
export interface TextChange extends Range {
  readonly text: string;
}

export type Intended<Parts extends Form = InMemory> =
  | {
      readonly op: "text";
      readonly pos: number;
      readonly text: string;
      /** It goes on from the writer's last edit, so what others put in the same place does not come between. */
      readonly continues?: true;
    }
  | { readonly op: "texts"; readonly changes: readonly TextChange[] }
  | {
      readonly op: "insert";
      readonly pos: number;
      readonly content: Parts["content"];
      readonly isLaidOut?: true;
    }
  | ({ readonly op: "remove" } & Range)
  | { readonly op: "split" | "join" | "unwrap"; readonly pos: number }
  | ({ readonly op: "wrap"; readonly content: Parts["content"] } & Range)
  | { readonly op: "retag"; readonly pos: number; readonly raw: string }
  | { readonly op: "indent"; readonly pos: number; readonly layout: Partial<Layout> }
  | { readonly op: "root"; readonly content: Parts["content"] }
  | { readonly op: "doctype"; readonly text: string };

export interface Splice<Parts extends Form = InMemory> extends Range {
  readonly op: "splice";
  readonly content: Parts["content"];
  /** How many levels of the content are open at each end, as they are for a split. */
  readonly open?: readonly [start: number, end: number];
  /** A part of the range that stays, and the offset in the content at which it goes. */
  readonly gap?: readonly [from: number, to: number, offset: number];
  /** The content is the same, spelt another way. */
  readonly keepsPositions?: true;
}

export type Verbatim<Parts extends Form = InMemory> =
  | Splice<Parts>
  | { readonly op: "setTag"; readonly pos: number; readonly tag: Parts["tag"] }
  | { readonly op: "setLayout"; readonly pos: number; readonly layout: Layout }
  | { readonly op: "setDocument"; readonly attr: string; readonly value: unknown }
  | { readonly op: "markup"; readonly gaps: readonly { pos: number; markers: readonly Parts["marker"][] }[] };

export type Primitive<Parts extends Form = InMemory> = Intended<Parts> | Verbatim<Parts>;

export const isVerbatim = ({ op }: Pick<Primitive, "op">): boolean =>
  op === "splice" || op === "markup" || op.startsWith("set");

/** Puts in the same content, spelt another way. No position moves, so whatever is tied to one stays. */
export class Respelling extends ReplaceStep {
  override getMap(): StepMap {
    return StepMap.empty;
  }

  override invert(doc: Node): Respelling {
    return new Respelling(this.from, this.to, doc.slice(this.from, this.to));
  }
}

export function stepFor(primitive: Exclude<Verbatim, { op: "markup" }>): Step {
  if (primitive.op === "setTag") return new AttrStep(primitive.pos, "tag", primitive.tag);
  if (primitive.op === "setLayout") return new AttrStep(primitive.pos, "layout", primitive.layout);
  if (primitive.op === "setDocument") return new DocAttrStep(primitive.attr, primitive.value);
  const { from, to, content, open: [openStart, openEnd] = [0, 0], gap, keepsPositions } = primitive;
  const slice = new Slice(content, openStart, openEnd);
  if (gap) return new ReplaceAroundStep(from, to, gap[0], gap[1], slice, gap[2]);
  return new (keepsPositions ? Respelling : ReplaceStep)(from, to, slice);
}

export function primitiveFor(step: Step): Verbatim {
  if (step instanceof DocAttrStep) return { op: "setDocument", attr: step.attr, value: step.value };
  if (step instanceof AttrStep) {
    const { pos, attr, value } = step;
    return attr === "tag" ? { op: "setTag", pos, tag: value } : { op: "setLayout", pos, layout: value };
  }
  const { from, to, slice } = step as ReplaceStep | ReplaceAroundStep;
  return {
    op: "splice",
    from,
    to,
    content: slice.content,
    ...(slice.openStart + slice.openEnd > 0 && { open: [slice.openStart, slice.openEnd] }),
    ...(step instanceof ReplaceAroundStep && { gap: [step.gapFrom, step.gapTo, step.insert] }),
    ...(step instanceof Respelling && { keepsPositions: true }),
  };
}
