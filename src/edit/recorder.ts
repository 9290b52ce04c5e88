/** What the kernel asks of review markup. It tells a recorder of each primitive, and knows no more than that. */
import type { Fragment, Node } from "prosemirror-model";
import type { Cursor, Markers } from "../model/index.ts";
import type { StartTag } from "../xml/index.ts";

/** Who makes a tracked change, and when. */
export interface Stamp {
  readonly author: string;
  readonly timestamp: string;
}

/** One thing that the writer did, in one edit or several. Its changes are accepted or rejected together. */
export interface Operation {
  /** Undefined with tracking off. */
  stamp: Stamp | undefined;
  /** The ids in its markup follow from this, so that it gives the same bytes on every copy. */
  readonly seed: number;
}

/** Inserted content. If the same edit removes the nodes of its `original`, it has moved them. */
export interface Copy {
  readonly original: Fragment;
  readonly copy: Fragment;
  /** Where the copy starts now. */
  readonly pos: number;
}

/** Keeps the markers in step with an edit, and with tracking on records it. It is told with the nodes as they stood before. */
export interface Recorder {
  markers: Markers;
  readonly operation: Operation;
  readonly isTracking: boolean;
  /** Whether a change of this node's own bytes has to be recorded. */
  guards(node: Pick<Cursor, "pos" | "end">): boolean;
  /** Comes first, for replacements that are all told of before any is made. */
  prepare(parent: Cursor, from: number, to: number): void;
  replaced(parent: Cursor, from: number, to: number, content: Fragment, trailingLayout?: string): void;
  split(parent: Cursor, pos: number): void;
  /** Returns whether the seam's bytes are simply gone, so that the first node takes the layout of the second. */
  joined(first: Cursor, second: Cursor): boolean;
  wrapped(parent: Cursor, from: number, to: number, wrapper: Node): void;
  unwrapped(node: Cursor): void;
  retagged(element: Cursor, tag: StartTag, readsAlike: boolean): void;
  /** Ends an edit: the markers of moved content go along with it. */
  followMoves(doc: Node, copies: () => readonly Copy[]): void;
  /** Ends the operation. */
  settle(): void;
  /** Gives a function that takes back all that is recorded from now on. */
  checkpoint(): () => void;
}

/** Gives a recorder that goes on with an operation, or that begins one, with a random seed unless it is given one. */
export type StartRecording = (markers: Markers, operation?: Operation | number) => Recorder;
