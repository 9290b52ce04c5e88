import type { StartTag } from "../xml/index.ts";

export type SubjectKind = "document" | "element" | "comment" | "instruction" | "cdata" | "reference";

export const NODE_STATES = [
  "hover",
  "focus",
  "focus-within",
  "-oxy-selected",
  "-oxy-selection-inside",
] as const;
export type NodeState = (typeof NODE_STATES)[number];

/**
 * A node other than text, with its place in the tree: what selectors are matched against.
 * Subjects are cheap and short-lived, and two of them may stand for one node.
 *
 * An entity reference is the parent of its content here, but selectors and counters look through it.
 */
export interface Subject {
  readonly kind: SubjectKind;
  /** Holds the target of an instruction and the name of an entity as `name`. */
  readonly tag: StartTag;
  /** The pseudo-classes that the pointer and the selection give it, while it is being drawn. */
  readonly states?: readonly NodeState[];
  /** The same object for as long as the node and everything in it is unchanged. */
  readonly identity: object;
  /** The same object through edits of what the node holds. */
  readonly lineage: object;
  /** With text counted. Left out where it is not quick to know. */
  readonly childCount?: number;
  /** Its place among its parent's children. Where those never change, any number that rises along siblings. */
  readonly index: number;
  readonly parent: Subject | undefined;
  readonly previousSibling: Subject | undefined;
  readonly nextSibling: Subject | undefined;
  readonly firstChild: Subject | undefined;
  readonly lastChild: Subject | undefined;
  /** Whether any of its own children is text. */
  readonly hasText: boolean;
  /** Where nodes are edited: how many of its first children are those of the version that had this `identity`. */
  childrenKeptFrom?(identity: object): number;
}
