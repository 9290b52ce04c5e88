/** What a card shows of a thread, as plain data. */
import type { TagwrightDocument } from "../../../edit/index.ts";
import type { ReviewMark } from "../../../features/review/index.ts";
import { fullTime } from "../../../view/index.ts";
import { summaryOf, textBetween, type Words } from "./summary.ts";
import { marksOf, type Thread } from "./threads.ts";

export interface Remark {
  readonly key: string;
  readonly author: string;
  readonly time: string;
  readonly fullTime: string;
  /** A comment's text, or the note on a change. */
  readonly text: string | undefined;
}

export interface CardContent {
  readonly first: Remark;
  readonly replies: readonly Remark[];
  /** What a change did, or the text that a comment or a highlight covers. */
  readonly summary: readonly Words[];
  readonly colour: string | undefined;
  readonly problems: readonly string[];
}

const formats = new Map<string, Intl.DateTimeFormat>();
const STYLES = {
  today: { timeStyle: "short" },
  thisYear: { month: "short", day: "numeric" },
  earlier: { year: "numeric", month: "short", day: "numeric" },
} as const;

function shortTime(time: Date): string {
  const now = new Date();
  const isThisYear = time.getFullYear() === now.getFullYear();
  const style = time.toDateString() === now.toDateString() ? "today" : isThisYear ? "thisYear" : "earlier";
  if (!formats.has(style)) formats.set(style, new Intl.DateTimeFormat(undefined, STYLES[style]));
  return formats.get(style)!.format(time);
}

function remarkOf(mark: ReviewMark): Remark {
  const { key, author, time, comment } = mark;
  return { key, author, time: time ? shortTime(time) : "", fullTime: fullTime(mark), text: comment };
}

const known = new WeakMap<Thread, { readonly source: readonly unknown[]; readonly content: CardContent }>();

/** The same object for as long as the thread and the text that it tells of stay the same. */
export function cardContentOf(doc: TagwrightDocument, thread: Thread): CardContent {
  const parts = marksOf(doc, thread.parts);
  // Nodes are immutable, so an edit in or beside a mark gives it another parent.
  const source = parts.map(({ start, end }) => {
    const $start = doc.version.resolve(start - 1);
    return $start.node($start.sharedDepth(end - 1));
  });
  const last = known.get(thread);
  if (last?.source.every((node, index) => node === source[index])) return last.content;

  const replies = marksOf(doc, thread.replies);
  const { start, end, color } = parts[0]!;
  const content: CardContent = {
    first: remarkOf(parts.find(({ comment }) => comment) ?? parts[0]!),
    replies: replies.map(remarkOf),
    summary: thread.kind === "change" ? summaryOf(doc, parts) : [{ text: textBetween(doc, start, end) }],
    colour: color,
    problems: [...new Set([...parts, ...replies].flatMap(({ problem }) => problem ?? []))],
  };
  known.set(thread, { source, content });
  return content;
}

/** All that a search should find in a thread, in lower case. */
export function searchedText(doc: TagwrightDocument, thread: Thread): string {
  const { first, replies, summary } = cardContentOf(doc, thread);
  const isCut = summary.some(({ text }) => text.length > 150);
  const whole = isCut ? marksOf(doc, thread.parts).map(({ text }) => text) : [];
  const remarks = [first, ...replies].flatMap(({ author, text = "" }) => [author, text]);
  return [...summary.map(({ text }) => text), ...remarks, ...whole].join(" ").toLowerCase();
}
