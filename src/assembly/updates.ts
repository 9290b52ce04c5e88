/** The smallest edits that keep references true when a file, id or key gets a new name. */
import { addTo, LineIndex, percentDecoded, relativeUrl, resolveUrl } from "../base/index.ts";
import { referToUnencodable } from "../model/index.ts";
import { type Codec, decodeXml, escapeAttribute } from "../xml/index.ts";
import type { Origin } from "./source.ts";
import type { PathUsage, Usage } from "./usages.ts";

/** Offsets count characters of the file's text, after any byte-order mark. */
export interface TextEdit {
  readonly from: number;
  readonly to: number;
  readonly line: number;
  readonly column: number;
  readonly before: string;
  readonly after: string;
}

export interface FileUpdate {
  /** Before any move. */
  readonly url: string;
  /** In order, and never overlapping. */
  readonly edits: readonly TextEdit[];
}

/** A file that may hold references too, but cannot be read. */
export interface Leftover {
  readonly url: string;
  readonly reason: string;
}

export interface UpdatePlan {
  readonly files: readonly FileUpdate[];
  /** References that an entity spells, and those in pending changes while the rename is tracked. The writer has to change these. */
  readonly unchanged: readonly Usage[];
  /** For each file with unsaved edits, what its saved version needs. */
  readonly saved?: readonly FileUpdate[];
  readonly unread?: readonly Leftover[];
}

export function planUpdates(changes: readonly (readonly [usage: Usage, text: string])[]): UpdatePlan {
  const byUrl = new Map<string, TextEdit[]>();
  const unchanged: Usage[] = [];
  for (const [usage, text] of changes) {
    if (usage.range) addTo(byUrl, usage.url, editOf(usage.origin, usage.range, text));
    else unchanged.push(usage);
  }
  const files = [...byUrl].map(([url, edits]) => ({ url, edits: edits.sort((a, b) => a.from - b.from) }));
  return { files: files.sort((a, b) => (a.url < b.url ? -1 : 1)), unchanged };
}

function editOf(
  { text, lines }: Origin,
  { from, to, quotes }: NonNullable<Usage["range"]>,
  after: string,
): TextEdit {
  return {
    from,
    to,
    ...lines.locate(from),
    before: text.slice(from, to),
    after: quotes.reduce((text, quote) => escapeAttribute(text, quote), after),
  };
}

/** The URLs of two files, or of two folders ending in a slash. */
export interface Move {
  readonly from: string;
  readonly to: string;
}

export const movedUrl = (url: string, { from, to }: Move): string =>
  url === from || (from.endsWith("/") && url.startsWith(from)) ? to + url.slice(from.length) : url;

export function planMove(usages: readonly PathUsage[], move: Move): UpdatePlan {
  return planUpdates(
    usages.flatMap((usage) => {
      const [base, target] = [movedUrl(usage.base, move), movedUrl(usage.target, move)];
      if (resolveUrl(usage.text, base) === target) return [];
      return [[usage, speltLike(usage.text, relativeUrl(target, base))] as const];
    }),
  );
}

/** Keeps the writer's habits: a leading `./`, and spaces and letters that are not percent-encoded. */
function speltLike(old: string, path: string): string {
  const readable = old.includes("%") ? path : path.replace(/(%[89a-f][\da-f])+/gi, percentDecoded);
  const spaced = old.includes(" ") ? readable.replaceAll("%20", " ") : readable;
  return old.startsWith("./") && !spaced.startsWith(".") ? `./${spaced}` : spaced;
}

export const fitsText = (text: string, edits: readonly TextEdit[]): boolean =>
  edits.every(({ from, to, before }) => text.slice(from, to) === before);

function withEdits(text: string, edits: readonly TextEdit[], codec: Codec): string {
  const pieces = edits.map(
    ({ from, after }, index) =>
      text.slice(edits[index - 1]?.to ?? 0, from) + referToUnencodable(after, codec),
  );
  return pieces.join("") + text.slice(edits.at(-1)?.to ?? 0);
}

/** The file with its edits made, in its own encoding; undefined if it has changed since they were planned. */
export function applyUpdate(bytes: Uint8Array, { url, edits }: FileUpdate): Uint8Array | undefined {
  const { text, codec } = decodeXml(bytes, { url });
  return fitsText(text, edits) ? codec.encode(withEdits(text, edits, codec)) : undefined;
}

/** Gives the edits for a file's present text, or nothing if they no longer fit it. */
export type EditsFor = (text: string) => readonly TextEdit[] | undefined;

/**
 * What takes edits back, even after the file has changed elsewhere. Each new name is found again, with the
 * character on either side of it, by counting its like.
 */
export function reversalOf(text: string, edits: readonly TextEdit[], codec: Codec): EditsFor {
  const result = withEdits(text, edits, codec);
  let growth = 0;
  const marks = edits.map(({ from, to, before, after }) => {
    const start = from + growth - 1;
    const { length } = referToUnencodable(after, codec);
    growth += length - (to - from);
    return { start, needle: result.slice(start, start + length + 2), original: before };
  });
  const needles = new Set(marks.map(({ needle }) => needle));
  const placesIn = (within: string): Map<string, number[]> =>
    new Map([...needles].map((needle) => [needle, occurrences(needle, within)]));
  const then = placesIn(result);
  return (present) => {
    const now = placesIn(present);
    if ([...needles].some((needle) => now.get(needle)!.length !== then.get(needle)!.length)) return undefined;
    const lines = new LineIndex(present);
    const reversed = marks.map(({ start, needle, original }) => {
      const from = now.get(needle)![then.get(needle)!.indexOf(start)]! + 1;
      const before = needle.slice(1, -1);
      return { from, to: from + before.length, ...lines.locate(from), before, after: original };
    });
    return reversed.sort((a, b) => a.from - b.from);
  };
}

function occurrences(needle: string, text: string): number[] {
  const found = [];
  for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, at + 1)) found.push(at);
  return found;
}
