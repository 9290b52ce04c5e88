/**
 * How a feature joins the kernel, which knows none by name. A feature is one value, as a CodeMirror
 * extension is. What it adds to the document, to the options or to the hooks, it declares by merging
 * into their interfaces, so the types too go away with its folder.
 */
import type { Work } from "../base/index.ts";
import type { Range } from "./primitives.ts";
import type { Mappable } from "prosemirror-transform";
import type { Cursor } from "../model/index.ts";
import type { Action } from "./command.ts";
import type { DocumentOptions, TagwrightDocument } from "./document.ts";
import type { Edit } from "./edit.ts";
import type { LocatedProblem, Sliced } from "./problems.ts";
import type { Outcome } from "./refusal.ts";
import type { EditContext } from "./rules.ts";

export interface Feature {
  /** Makes the members that it adds to a document. Features are set up in their order, and may use the earlier ones. */
  setUp?(doc: TagwrightDocument, options: DocumentOptions): Partial<TagwrightDocument>;
  /** With their keys. Of two with one id or one key, the later counts. */
  commands?(doc: TagwrightDocument): readonly Action[];
  readonly hooks?: Partial<Hooks>;
  /** Makes a check that runs in the pauses of the writing. It may remember what it found in unchanged nodes. */
  check?(context: EditContext): (root: Cursor) => Sliced<LocatedProblem[]>;
}

/** Handles an event, or hands it on with `next`: to the features before this one, and last to the default. */
export type Hook<Event, Result> = (event: Event, next: (event?: Event) => Result) => Result;

export interface Hooks {
  /** The writer types. */
  type: Hook<{ doc: TagwrightDocument; text: string }, Outcome>;
  /** An edit deletes the selected content, which may be more than one range. Gives where what followed it starts. */
  clearSelection: Hook<Edit, Work<number>>;
  /** Whole rows are taken from or put into the table parts at some positions, by the default. `areNew` if they come from elsewhere. */
  changeRows: Hook<{ edit: Edit; places: readonly number[]; areNew?: boolean }, void>;
  /** Two edits were made to one version at the same time. Refuses the later if they cannot both be meant. */
  checkConcurrent: Hook<ConcurrentEdits, void>;
}

/** The roots of one version, and of what each edit alone made of it. */
export interface ConcurrentEdits {
  readonly base: Cursor;
  readonly earlier: Cursor;
  readonly later: Cursor;
  /** From `base` to `earlier`, and to `later`. */
  readonly mappings: Readonly<Record<"earlier" | "later", Mappable>>;
  /** What the later one touches in `base`. */
  readonly extent: Range;
}

type EventOf<Name extends keyof Hooks> = Parameters<Hooks[Name]>[0];
type ResultOf<Name extends keyof Hooks> = ReturnType<Hooks[Name]>;

/** Offers an event to the features' hooks, from the last to the first, and then to the default. */
export function runHooks<Name extends keyof Hooks>(
  { features }: Pick<EditContext, "features">,
  name: Name,
  event: EventOf<Name>,
  byDefault: (event: EventOf<Name>) => ResultOf<Name>,
): ResultOf<Name> {
  const handle = features.reduce((next, { hooks }) => {
    const hook = hooks?.[name] as Hook<EventOf<Name>, ResultOf<Name>> | undefined;
    return hook ? (current) => hook(current, (passed = current) => next(passed)) : next;
  }, byDefault);
  return handle(event);
}
