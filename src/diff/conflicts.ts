/** Writes the conflicts of a merge, finds them again, and decides them. `src/review/conflicts.ts` says what they are. */
import { type Marker, withAttribute } from "../model/index.ts";
import {
  acceptAttributeChanges,
  CONFLICT_PAIR,
  conflictsIn,
  markersIn,
  type NewPairs,
  pairsOf,
  rejectAttributeChanges,
  sourceOf,
} from "../review/index.ts";
import { codecNamed, escapeText } from "../xml/index.ts";
import { deletionOf, INSERT_END, insertStart, type Range, replaceMarkers } from "./markup.ts";
import { attributesOf } from "./tags.ts";
import { type Splice, spliced } from "./tracked.ts";

const FORMAT_VERSION = 1;

/** `words` are plain text, for a conflict that `isPlain`. */
export type Choice = "ours" | "theirs" | "both" | { readonly words: string };

/** Who the two sides are, and when they met. */
export interface Parties {
  readonly ours: string;
  readonly theirs: string;
  readonly timestamp: string;
}

export const conflictPairs = (id: string, author: string, timestamp: string): NewPairs => ({
  author,
  timestamp,
  tw_group: id,
  [CONFLICT_PAIR]: `${FORMAT_VERSION}:${id}`,
});

/**
 * Both marks are written even if they are empty, since they bound the conflict and name its sides. Insertions
 * cannot nest, so ours pauses for those in it. `prolog` is for a conflict above the place where marks can
 * stand: the text that is there now, and what theirs has in its place.
 */
export function writeConflict(
  id: string,
  [ours, theirs]: readonly [string, string],
  parties: Parties,
  prolog?: readonly [string, string],
): string {
  const start = insertStart(conflictPairs(id, parties.ours, parties.timestamp));
  const paused = replaceMarkers(ours, ({ kind, raw }) =>
    kind === "insertStart" ? INSERT_END + raw : kind === "insertEnd" ? raw + start : raw,
  );
  const pairs = conflictPairs(id, parties.theirs, parties.timestamp);
  return (
    start +
    (paused + INSERT_END).replaceAll(start + INSERT_END, "") +
    deletionOf(theirs, { ...pairs, tw_ourProlog: prolog?.[0], tw_theirProlog: prolog?.[1] })
  );
}

export interface ConflictPart extends Range {
  /** XML, or an attribute's value. Undefined where a side lacks the attribute. */
  readonly ours: string | undefined;
  readonly theirs: string | undefined;
  readonly attribute?: string;
  readonly isInProlog?: boolean;
}

/** The parts of one conflict are decided together, as the two places of something that both sides moved. */
export interface Conflict {
  /** The `tw_group` of its marks. */
  readonly id: string;
  readonly names: Readonly<Record<"ours" | "theirs", string>>;
  readonly parts: readonly ConflictPart[];
}

const START_TAG = /\s*(<[^\s!?/](?:[^>"']|"[^"]*"|'[^']*')*>)/y;

export function findConflicts(text: string): Conflict[] {
  const conflicts = new Map<
    string,
    { id: string; names: { ours: string; theirs: string }; parts: ConflictPart[] }
  >();
  /** The part of each conflict whose deletion has not come yet. */
  const open = new Map<string, { from: number; to: number; ours: string }>();
  let piece: { id: string; from: number } | undefined;
  for (const { marker, at } of text.includes(CONFLICT_PAIR) ? markersIn(text) : []) {
    const end = at + marker.raw.length;
    if (marker.kind === "insertEnd" && piece) {
      const part = open.get(piece.id)!;
      Object.assign(part, { to: end, ours: part.ours + text.slice(piece.from, at) });
      piece = undefined;
    }
    for (const { pairs, attribute } of conflictsIn(marker)) {
      const [version, id = ""] = pairs.get(CONFLICT_PAIR)!.split(":");
      if (Number(version) !== FORMAT_VERSION) continue;
      if (!conflicts.has(id)) conflicts.set(id, { id, names: { ours: "ours", theirs: "theirs" }, parts: [] });
      const { names, parts } = conflicts.get(id)!;
      names[marker.kind === "delete" ? "theirs" : "ours"] = pairs.get("author") ?? "";
      if (attribute !== undefined) {
        START_TAG.lastIndex = end;
        const [whole = "", tag = ""] = START_TAG.exec(text) ?? [];
        names.theirs = pairs.get("tw_theirs") ?? names.theirs;
        const ours = attributesOf(tag).get(attribute)?.value;
        parts.push({ from: at, to: end + whole.length, attribute, ours, theirs: pairs.get("oldValue") });
        continue;
      }
      const { from, to, ours } = open.get(id) ?? { from: at, to: at, ours: "" };
      const part = { from, to: end, ours: ours + text.slice(to, at) };
      if (marker.kind === "insertStart") {
        open.set(id, part);
        piece = { id, from: end };
      } else {
        open.delete(id);
        parts.push({ ...part, ...deletedSide(marker) });
      }
    }
  }
  for (const [id, part] of open) conflicts.get(id)!.parts.push({ ...part, theirs: "" });
  return [...conflicts.values()];
}

function deletedSide(deletion: Marker): Pick<ConflictPart, "theirs"> & Partial<ConflictPart> {
  const pairs = pairsOf(deletion);
  if (!pairs.has("tw_ourProlog")) return { theirs: sourceOf(deletion) };
  return { isInProlog: true, ours: pairs.get("tw_ourProlog"), theirs: pairs.get("tw_theirProlog") };
}

/** Whether "both" means anything: an attribute has one value, and with an empty side it is the same as the other. */
export const canTakeBoth = ({ parts }: Conflict): boolean =>
  parts.every(({ attribute, isInProlog }) => attribute === undefined && !isInProlog) &&
  (["ours", "theirs"] as const).every((side) => parts.some((part) => part[side]?.trim()));

/** Whether it is only about some words or an attribute's value, so that a line of text can settle it. */
export const isPlain = ({ parts: [part, ...rest] }: Conflict): boolean =>
  rest.length === 0 &&
  (part!.attribute !== undefined ||
    !/<|&(?!(lt|gt|amp|quot|apos|#\w+);)/.test(`${part!.ours}${part!.theirs}`));

/** The text with a conflict decided. One that it no longer has changes nothing. */
export function decideConflict(text: string, id: string, choice: Choice): string {
  const parts = findConflicts(text).find((conflict) => conflict.id === id)?.parts ?? [];
  const splices = parts.flatMap((part): Splice[] => {
    const { from, to, ours = "", theirs = "" } = part;
    if (part.attribute !== undefined)
      return [{ from, to, text: withValue(text.slice(from, to), part.attribute, choice) }];
    if (typeof choice === "object") {
      const [, before, after] = /^(\s*)[^]*?(\s*)$/.exec(ours || theirs)!;
      return [{ from, to, text: choice.words && before + escapeText(choice.words) + after }];
    }
    if (!part.isInProlog)
      return [
        {
          from,
          to,
          text: choice === "both" ? ours + separator(text, part) + theirs : choice === "ours" ? ours : theirs,
        },
      ];
    const at = text.slice(0, from).indexOf(ours);
    const inProlog = choice === "theirs" && at >= 0 ? [{ from: at, to: at + ours.length, text: theirs }] : [];
    return [...inProlog, { from, to, text: "" }];
  });
  return spliced(
    text,
    splices.sort((a, b) => a.from - b.from),
  );
}

/** What keeps two texts apart: the indentation that the first has, or a space. */
function separator(text: string, { from, ours = "", theirs = "" }: ConflictPart): string {
  if (!ours || !theirs || /\s$/.test(ours) || /^\s/.test(theirs)) return "";
  const indentation = /\r?\n[ \t]*$/.exec(text.slice(Math.max(0, from - 200), from))?.[0];
  return (ours.endsWith(">") && theirs.startsWith("<") && indentation) || " ";
}

/** `source` is the instruction with the start tag after it. */
function withValue(source: string, attribute: string, choice: Choice): string {
  const [{ marker }] = [...markersIn(source)] as [{ marker: Marker; at: number }];
  const tag = source.slice(marker.raw.length);
  const isIt = ({ name, pairs }: { name: string; pairs: ReadonlyMap<string, string> }): boolean =>
    name === attribute && pairs.has(CONFLICT_PAIR);
  const kept = typeof choice === "object" ? withAttribute(tag.trimStart(), attribute, choice.words) : tag;
  if (choice !== "theirs") return (acceptAttributeChanges(marker, isIt)?.raw ?? "") + kept;
  const rest = rejectAttributeChanges(marker, tag.trimStart(), isIt, codecNamed("UTF-8", false));
  return (rest.marker?.raw ?? "") + rest.tag;
}
