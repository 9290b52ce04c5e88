/** What the parts of the merge have in common. */
import type { Alignment, Hunk } from "../align/alignment.ts";
import { Kind, NONE, type Span, type Version } from "../version.ts";

/** The base is the old version of both. */
export interface Sides {
  readonly ours: Alignment;
  readonly theirs: Alignment;
  /** There is no base, and ours stands in for it. Whatever differs is then a conflict. */
  readonly lacksBase: boolean;
}

/**
 * A stretch of the base, in half steps, with both ends included. `2n` is the gap before token n, and `2n + 1`
 * the token. So an insertion meets a deletion only if it lies inside it.
 */
export interface Extent {
  readonly low: number;
  readonly high: number;
}

export interface Edit extends Hunk, Extent {
  readonly side: Alignment;
}

export const extentOf = ({ from, to }: Span): Extent =>
  from === to ? { low: 2 * from, high: 2 * from } : { low: 2 * from + 1, high: 2 * to - 1 };

export const spanOfExtent = ({ low, high }: Extent): Span => ({ from: low >> 1, to: (high + 1) >> 1 });

export const hull = (extents: readonly Extent[]): Extent => ({
  low: extents.reduce((least, { low }) => Math.min(least, low), Infinity),
  high: extents.reduce((most, { high }) => Math.max(most, high), -Infinity),
});

/** Tokens that one side has and the base lacks. `twin` is where theirs has the same as ours. */
export interface Added {
  readonly kind: "added";
  readonly side: Alignment;
  readonly span: Span;
  readonly twin?: number;
}

export interface Contested {
  readonly kind: "conflict";
  readonly ours: Span;
  readonly theirs: Span;
  /** Conflicts that share any of these are decided together. */
  readonly links: readonly object[];
}

/** The merged text is a row of these. */
export type Piece = { readonly kind: "kept"; readonly span: Span } | Added | Contested;

/** Tokens of the base, or of a side. */
export interface Part {
  readonly side?: Alignment;
  readonly span: Span;
}

/** Asks for a conflict over all that lies between its parts, whatever the edits there are. */
export interface Dispute {
  readonly parts: readonly Part[];
  readonly link?: object;
}

/** One conflict in several places. */
export function linked(parts: readonly Part[]): Dispute[] {
  const link = {};
  return parts.map((part) => ({ parts: [part], link }));
}

/** Fewer words than this may come twice by chance. */
export const TELLING_WORDS = 4;

/** Each side, with the other. */
export const bothWays = ({ ours, theirs }: Sides): (readonly [Alignment, Alignment])[] => [
  [ours, theirs],
  [theirs, ours],
];

/** What only one side did, in the order of the base. */
export function ownEdits({ ours, theirs }: Sides): Edit[] {
  const edits = [ours, theirs]
    .flatMap((side) => side.allHunks().map((hunk): Edit => ({ ...hunk, ...extentOf(hunk.old), side })))
    .sort((a, b) => a.low - b.low);
  const resultOf = ({ side, current }: Edit): string =>
    String(side.current.keys.subarray(current.from, current.to));
  const isSame = (one: Edit, other: Edit | undefined): boolean =>
    one.low === other?.low && one.high === other.high && resultOf(one) === resultOf(other);
  return edits.filter((edit, index) => !isSame(edit, edits[index - 1]) && !isSame(edit, edits[index + 1]));
}

export const partOf = ({ side, old, current }: Edit): Part =>
  old.from < old.to ? { span: old } : { side, span: current };

/** Equal for two tokens that mean the same. */
export function meaningOf(version: Version, token: number): number | string {
  const mate = version.mates[token]!;
  if (version.kinds[token] === Kind.marker)
    return version.raw(token) + (mate !== NONE && mate < token ? version.raw(mate) : "");
  return version.isEnd(token) ? -version.keys[mate]! : version.keys[token]!;
}

export const isInsertionStart = (version: Version, token: number): boolean =>
  version.kinds[token] === Kind.marker &&
  version.text.startsWith("<?oxy_insert_start", version.starts[token]);
