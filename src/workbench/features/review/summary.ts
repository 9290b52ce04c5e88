/** Says what a change did, in a few words. */
import type { TagwrightDocument } from "../../../edit/index.ts";
import type { ReviewMark } from "../../../features/review/index.ts";
import { commonParent, type Cursor, holdsRawText, placeAt, plainText, toPos } from "../../../model/index.ts";

export interface Words {
  readonly text: string;
  readonly tone?: "verb" | "old" | "new" | "name";
}

/** What an insertion or a deletion holds. */
interface Holding {
  readonly mark: ReviewMark;
  readonly text: string;
  /** The node that it starts with, if it does not start with text. */
  readonly name?: string;
  readonly display?: string;
}

/** In positions. No card has room for more. */
const EXCERPT = 400;
/** In characters. So much of a deletion's XML holds an excerpt, unless it is nearly all tags. */
const EXCERPT_SOURCE = 10_000;

const verb = (text: string): Words => ({ text, tone: "verb" });
const name = (text = ""): Words => ({ text, tone: "name" });

function excerpt(parent: Cursor, from: number, to: number, length = EXCERPT): string {
  const text = plainText(parent, from, Math.min(to, from + length)).replace(
    /(?<=\S)\s*[\t\n]\s*(?=\S)/g,
    " · ",
  );
  return to - from > length ? `${text}…` : text;
}

/** The text between two offsets, on one line. */
export function textBetween(
  { root }: TagwrightDocument,
  start: number,
  end: number,
  length?: number,
): string {
  const [from, to] = [toPos(start), toPos(end)];
  return excerpt(commonParent(root, from, to), from, to, length);
}

function holding(mark: ReviewMark, text: string, first: Cursor | undefined): Holding {
  // Plain text leaves out what comments and instructions say.
  if (first && holdsRawText(first.node)) text ||= first.node.textContent.slice(0, EXCERPT);
  return {
    mark,
    text,
    name: first && (first.kind === "element" ? first.tag.name : first.kind),
    display: first?.style.display,
  };
}

function insertedBy(doc: TagwrightDocument, mark: ReviewMark): Holding {
  const first = mark.start < mark.end ? placeAt(doc.root, toPos(mark.start)).after : undefined;
  return holding(
    mark,
    mark.heldBy ? mark.text.slice(0, EXCERPT) : textBetween(doc, mark.start, mark.end),
    first,
  );
}

function deletedBy(mark: ReviewMark): Holding {
  const holder = /[<&]/.test(mark.content!.slice(0, EXCERPT)) ? mark.deleted(EXCERPT_SOURCE) : undefined;
  if (!holder) return { mark, text: mark.content!.slice(0, EXCERPT) };
  const first = holder.firstChild?.index === 0 ? holder.firstChild : undefined;
  return holding(mark, excerpt(holder, holder.contentStart, holder.contentEnd), first);
}

function contentOf(holdings: readonly Holding[], tone: "old" | "new"): Words[] {
  const texts = holdings.map(({ text }) => text).filter((text) => text.trim());
  if (texts.length > 0) return [{ text: texts.join(" · "), tone }];
  const { name: element, text } = holdings[0]!;
  return [element ? name(element) : { text: text ? "space" : "nothing" }];
}

function attributeWords({ type, attribute, element, oldValue, text }: ReviewMark): Words[] {
  const subject = [name(attribute), { text: "of" }, name(element)];
  const value: Words = { text: text || "“”", tone: "new" };
  if (type === "removed") return [verb("Removed"), ...subject];
  if (type === "inserted" || oldValue === undefined) return [verb("Set"), ...subject, { text: "to" }, value];
  return [
    verb("Changed"),
    ...subject,
    { text: "from" },
    { text: oldValue || "“”", tone: "old" },
    { text: "to" },
    value,
  ];
}

/** The same text went and came back: the change is one of structure. */
function restructuring(old: Holding, added: Holding): Words[] {
  const text = { text: old.text };
  const isInPlace = old.mark.start === added.mark.start || old.mark.start === added.mark.end;
  if (!isInPlace) {
    const isJoin = old.mark.start === added.mark.end + 1 && old.name !== undefined && old.name !== added.name;
    return isJoin ? [verb("Joined"), name(old.name), { text: "with the one before" }] : [verb("Moved"), text];
  }
  if (old.name === added.name) return [verb("Changed"), name(old.name), text];
  const isRenamed = old.name && added.name && !old.mark.content!.includes(`<${added.name}`);
  if (isRenamed) return [verb("Renamed"), name(old.name), { text: "to" }, name(added.name)];
  return old.name
    ? [verb("Removed the tags"), name(old.name), { text: "from" }, text]
    : [verb("Changed"), text];
}

function tableWords(holdings: readonly Holding[], done: string, tone: "old" | "new"): Words[] | undefined {
  const [rows, cells] = ["table-row", "table-cell"].map((wanted) =>
    holdings.filter(({ display }) => display === wanted),
  ) as [Holding[], Holding[]];
  const parts = rows.length > 0 ? rows : cells;
  if (parts.length === 0) return undefined;
  const what = parts === rows ? "row" : parts.length > 1 ? "cells" : "cell";
  return [verb(`${done} table ${what}`), ...(parts.some(({ text }) => text) ? contentOf(parts, tone) : [])];
}

/** `parts` are those of one change. */
export function summaryOf(doc: TagwrightDocument, all: readonly ReviewMark[]): Words[] {
  const parts = all.filter(({ heldBy }) => !heldBy);
  if (parts.length === 0)
    return [...all.slice(0, 2).flatMap(heldWords), { text: "in content deleted since" }];
  return (
    moveWords(doc, parts) ??
    contentWords(
      doc,
      all.filter(({ heldBy, type }) => !heldBy || type === "plain"),
    )
  );
}

function heldWords(mark: ReviewMark): Words[] {
  const { kind, type, element, text } = mark;
  if (kind === "attribute") return attributeWords(mark);
  if (kind === "delete") return [verb("Deleted"), ...contentOf([deletedBy(mark)], "old")];
  if (type === "plain") return [verb("Inserted"), { text: text.slice(0, EXCERPT), tone: "new" }];
  return [verb(type === "split" ? "Split" : "Tagged as"), name(element)];
}

/** For a move with other changes in it, whose copy no longer reads as its deletion does. */
function moveWords(doc: TagwrightDocument, parts: readonly ReviewMark[]): Words[] | undefined {
  const deletion = parts.find(({ kind, isMoved }) => kind === "delete" && isMoved);
  if (!deletion) return undefined;
  const old = deletedBy(deletion);
  const pieces = parts.filter(({ type }) => type === "plain");
  const copy = pieces[0] && insertedBy(doc, pieces[0]);
  const line = placeAt(doc.root, toPos(deletion.start)).before;
  const runsOn = copy?.display === undefined || copy.display === "inline";
  if (line?.isBlock && runsOn && pieces.every(({ start }) => line.contains(toPos(start))))
    return [verb("Joined"), name(old.name), { text: "with the one before" }];
  const isInPlace = pieces.some(({ start, end }) => start === deletion.start || end === deletion.start);
  return copy && isInPlace
    ? restructuring(old, { ...copy, mark: deletion })
    : [verb("Moved"), { text: old.text }];
}

function contentWords(doc: TagwrightDocument, parts: readonly ReviewMark[]): Words[] {
  const old = parts.filter(({ kind }) => kind === "delete").map(deletedBy);
  const added = parts.filter(({ type }) => type === "plain").map((mark) => insertedBy(doc, mark));
  const surround = parts.find(({ type }) => type === "surround");
  const split = parts.findLast(({ type }) => type === "split");
  const textOf = (holdings: readonly Holding[]): string => holdings.map(({ text }) => text).join("");

  if (parts[0]!.isConflict && old.length > 0 && added.length > 0)
    return [verb("Conflict:"), ...contentOf(added, "new"), { text: "or" }, ...contentOf(old, "old")];

  const growsSpan = parts.some(({ kind, element }) => kind === "attribute" && element === old[0]?.name);
  const movesCellText = textOf(old).replace(/[ ·]/g, "") === textOf(added).replace(/[ ·]/g, "");
  if (old.length > 0 && old.every(({ display }) => display === "table-cell") && growsSpan && movesCellText)
    return [verb("Joined table cells")];
  if (old.length > 0 && added.length > 0) {
    const [before, after] = [textOf(old).slice(0, EXCERPT / 2), textOf(added).slice(0, EXCERPT / 2)];
    if (before === after && (before || old[0]!.name !== added[0]!.name))
      return restructuring(old[0]!, added[0]!);
    // A deletion across blocks takes the last block whole, and inserts what was left of it.
    const kept = textOf(added);
    const isJoin =
      added.length === 1 && old.at(-1)!.mark.start > added[0]!.mark.end && old.at(-1)!.text.endsWith(kept);
    if (isJoin && kept) {
      const last = { ...old.at(-1)!, text: old.at(-1)!.text.slice(0, -kept.length) };
      return [verb("Deleted"), ...contentOf([...old.slice(0, -1), last], "old")];
    }
    const lost = kept ? undefined : tableWords(old, "Deleted", "old");
    return lost ?? [verb("Replaced"), ...contentOf(old, "old"), { text: "with" }, ...contentOf(added, "new")];
  }
  if (old.length > 0) return tableWords(old, "Deleted", "old") ?? [verb("Deleted"), ...contentOf(old, "old")];
  if (surround && !textOf(added)) {
    const end = (placeAt(doc.root, toPos(surround.start)).after?.end ?? toPos(surround.end)) + 1;
    return [verb("Tagged as"), name(surround.element), { text: textBetween(doc, surround.start, end) }];
  }
  if (split && !textOf(added)) return [verb("Split"), name(split.element)];
  if (added.length > 0)
    return tableWords(added, "Inserted", "new") ?? [verb("Inserted"), ...contentOf(added, "new")];
  return parts.flatMap((mark, index) => [...(index > 0 ? [{ text: "·" }] : []), ...attributeWords(mark)]);
}
