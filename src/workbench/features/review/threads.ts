/** The marks as a reviewer meets them: the parts of one change together, and replies under what they answer. */
import type { TagwrightDocument } from "../../../edit/index.ts";
import type { ReviewMark } from "../../../features/review/index.ts";
import { type Marker, markersOf } from "../../../model/index.ts";
import { pairsOf, serialOf } from "../../../review/index.ts";

export type ThreadKind = "change" | "comment" | "highlight";

/** It names its marks by key and holds no position, so typing does not outdate it. */
export interface Thread {
  /** That of its first part. */
  readonly key: string;
  readonly kind: ThreadKind;
  readonly author: string;
  readonly isDone: boolean;
  /** In document order. */
  readonly parts: readonly string[];
  /** Oldest first. */
  readonly replies: readonly string[];
}

interface Threads {
  /** In document order. */
  readonly all: readonly Thread[];
  /** By the key of any part or reply. */
  readonly byMark: ReadonlyMap<string, Thread>;
}

const known = new WeakMap<TagwrightDocument, { items: readonly Marker[]; threads: Threads }>();

export function threadsOf(doc: TagwrightDocument): Threads {
  const { items } = markersOf(doc.version);
  const last = known.get(doc);
  const threads = last && areAlike(last.items, items) ? last.threads : gather(doc.review.list());
  known.set(doc, { items, threads });
  return threads;
}

/** Each press of Backspace rewrites one deletion, which leaves the threads as they were. */
function areAlike(old: readonly Marker[], items: readonly Marker[]): boolean {
  const isPlainDeletion = (marker: Marker): boolean =>
    marker.kind === "delete" &&
    !pairsOf(marker).get("content")?.includes("<") &&
    !/ (id|tw_group)="|;\?oxy_/.test(marker.raw);
  const isAlike = (one: Marker, other: Marker): boolean =>
    one === other || (isPlainDeletion(one) && isPlainDeletion(other) && serialOf(one) === serialOf(other));
  return (
    old === items ||
    (old.length === items.length && old.every((marker, index) => isAlike(marker, items[index]!)))
  );
}

export const marksOf = ({ review }: TagwrightDocument, keys: readonly string[]): ReviewMark[] =>
  keys.flatMap((key) => review.find(key) ?? []);

export function authorsOf(doc: TagwrightDocument, kind?: ThreadKind): string[] {
  const threads = threadsOf(doc).all.filter((each) =>
    kind ? each.kind === kind : each.kind !== "highlight",
  );
  return [...new Set(threads.map(({ author }) => author))].sort((a, b) => a.localeCompare(b));
}

interface Gathering extends Thread {
  readonly parts: string[];
  readonly replies: string[];
}

function gather(marks: readonly ReviewMark[]): Threads {
  const rootOf = rootFinder(marks);
  const all: Gathering[] = [];
  const byMark = new Map<string, Gathering>();
  const byGroup = new Map<string | undefined, Gathering>();
  const replies: ReviewMark[] = [];
  let last: ReviewMark | undefined;
  for (const mark of marks) {
    const { key, author, done } = mark;
    const kind = mark.kind === "comment" || mark.kind === "highlight" ? mark.kind : "change";
    if (rootOf(mark) !== mark) {
      replies.push(mark);
      continue;
    }
    const group = kind === "change" ? mark.group : undefined;
    let thread =
      last && continues(last, mark, byMark.get(last.key)!) ? byMark.get(last.key) : byGroup.get(group);
    if (!thread) all.push((thread = { key, kind, author, isDone: done, parts: [], replies: [] }));
    if (group) byGroup.set(group, thread);
    thread.parts.push(key);
    byMark.set(key, thread);
    if (kind === "change" && !mark.heldBy) last = mark;
  }
  const timeOf = (mark: ReviewMark): number => mark.time?.getTime() ?? 0;
  for (const reply of replies.sort((a, b) => timeOf(a) - timeOf(b))) {
    const thread = byMark.get(rootOf(reply).key)!;
    thread.replies.push(reply.key);
    byMark.set(reply.key, thread);
  }
  return { all, byMark };
}

/** A reply whose parent is missing, or is in the end itself, starts a thread of its own. */
function rootFinder(marks: readonly ReviewMark[]): (mark: ReviewMark) => ReviewMark {
  const byId = new Map(marks.filter(({ id }) => id !== undefined).map((mark) => [mark.id, mark]));
  return (mark) => {
    if (mark.kind !== "comment" || mark.parentId === undefined) return mark;
    const line = new Set([mark]);
    let root = mark;
    for (let parent; root.kind === "comment" && (parent = byId.get(root.parentId)); root = parent) {
      if (line.has(parent)) return mark;
      line.add(parent);
    }
    return root;
  };
}

/**
 * What an author wrote in one go reads as one change, though the file does not link its parts: text
 * and the text that it replaced, or a split and the text that was typed on either side of it.
 */
function continues(last: ReviewMark, next: ReviewMark, { parts }: Thread): boolean {
  const isLoose = ({ kind, type, group, content, heldBy }: ReviewMark): boolean =>
    group === undefined &&
    !heldBy &&
    (kind === "insert" ? type !== "surround" : content?.includes("<") === false);
  if (last.end !== next.start || last.author !== next.author || !isLoose(last) || !isLoose(next))
    return false;
  if (last.kind === next.kind) return last.type === "split" || next.type === "split";
  return parts.length === 1 && (last.type ?? next.type) === "plain";
}
