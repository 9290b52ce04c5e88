/**
 * Finds the content that one operation took from one place and put, as it was, in another.
 *
 * The inserted elements are indexed by their source without indentation. The deleted content is walked from
 * the top: a node whose source is in the index is a passage, and one that is not is looked into, so the
 * largest pieces are found first. What an element held is also searched for among other text, since a
 * join puts it there.
 */
import { addTo } from "../base/index.ts";
import { Fragment, type Node } from "prosemirror-model";
import { isElement, markedText, prologOf, writeContent } from "../model/index.ts";

/** Whole siblings, between two positions. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** Its own positions count from the start of the deleted content. */
export interface Passage extends Stretch {
  /** Where its copy starts in the document. */
  readonly copy: number;
  /** Whether it is all that an element held. */
  readonly isInner: boolean;
}

/** Searching an insertion takes time for each passage, so in a longer one only whole elements are found. */
const LONGEST_SEARCHED = 50_000;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** The whitespace that a move may change. */
const BLANK_BETWEEN_TAGS = /(?<=^|>)[ \t\r\n]+(?=<|$)/g;

/** What an operation inserted. Each part of it is the copy of one passage at most. */
export class Copies {
  private readonly bySpelling = new Map<string, number[]>();
  private readonly texts = new Map<Stretch, string>();
  /** By position, counted from `start`. */
  private readonly taken: Uint8Array;
  private readonly start: number;

  /** `insertions` are in document order. */
  constructor(
    private readonly doc: Node,
    insertions: readonly Stretch[],
  ) {
    this.start = insertions[0]!.from;
    this.taken = new Uint8Array(insertions.at(-1)!.to - this.start);
    for (const insertion of insertions) {
      const { content } = doc.slice(insertion.from, insertion.to);
      this.index(content, insertion.from);
      if (content.size <= LONGEST_SEARCHED) this.texts.set(insertion, markedText(content));
    }
  }

  /** In order. Text that no deleted element held counts only if `movesText`, and only whole. */
  passagesOf(deleted: Fragment, movesText: boolean): Passage[] {
    const found: Passage[] = [];
    let endsInText = false;
    const note = (content: Fragment, from: number, isInner: boolean, maySearch: boolean): boolean => {
      const copy = this.take(content, maySearch);
      if (copy === undefined) return false;
      const last = found.at(-1);
      // The layout between text and a block may differ in the copy, and can be restored only at a passage's end.
      const isBetweenTags = !endsInText && !content.firstChild!.isText;
      const goesOn = isBetweenTags && last?.to === from && last.copy + from - last.from === copy;
      endsInText = content.lastChild!.isText;
      if (goesOn) found[found.length - 1] = { ...last, to: from + content.size };
      else found.push({ from, to: from + content.size, copy, isInner });
      return true;
    };
    const visit = (content: Fragment, start: number): void => {
      const isInner = start > 0;
      const mayGoWhole = isInner || movesText || content.content.some(({ isText }) => !isText);
      if (content.size === 0 || (mayGoWhole && note(content, start, isInner, isInner))) return;
      content.forEach((node, offset) => {
        if (node.isText && !(isInner && node.text!.trim())) return;
        if (!note(Fragment.from(node), start + offset, false, node.isText) && isElement(node))
          visit(node.content, start + offset + 1);
      });
    };
    visit(deleted, 0);
    return found;
  }

  private spelling(content: Fragment): string {
    const written = writeContent(content, { lineEnd: prologOf(this.doc).lineEnd });
    return `${content.size} ${written.replace(BLANK_BETWEEN_TAGS, "")}`;
  }

  private index(content: Fragment, start: number): void {
    const add = (part: Fragment, pos: number): void => addTo(this.bySpelling, this.spelling(part), pos);
    if (content.childCount > 1 || content.firstChild?.isText) add(content, start);
    content.forEach((node, offset) => {
      if (!node.isText) add(Fragment.from(node), start + offset);
      if (isElement(node)) this.index(node.content, start + offset + 1);
    });
  }

  private take(content: Fragment, maySearch: boolean): number | undefined {
    const key = this.spelling(content);
    const slots = (pos: number): Uint8Array =>
      this.taken.subarray(pos - this.start, pos - this.start + content.size);
    const isFree = (pos: number): boolean => !slots(pos).includes(1);
    const known = this.bySpelling.get(key) ?? [];
    while (known.length > 0 && !isFree(known[0]!)) known.shift();
    const pos = known[0] ?? (maySearch ? this.search(content, key).find(isFree) : undefined);
    if (pos !== undefined) slots(pos).fill(1);
    return pos;
  }

  /** Where the content stands among other siblings, and is not a part of a word. */
  private search(content: Fragment, key: string): number[] {
    const wanted = markedText(content);
    const found: number[] = [];
    for (const [{ from }, text] of this.texts) {
      const cutsWord = (at: number): boolean =>
        WORD_CHARACTER.test(text[at - 1] ?? "") && WORD_CHARACTER.test(text[at] ?? "");
      for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + 1)) {
        const [start, end] = [from + at, from + at + wanted.length];
        const $start = this.doc.resolve(start);
        const isInElements = [...Array($start.depth).keys()].every((depth) =>
          isElement($start.node(depth + 1)),
        );
        if (cutsWord(at) || cutsWord(at + wanted.length) || !isInElements) continue;
        if (
          $start.sameParent(this.doc.resolve(end)) &&
          this.spelling(this.doc.slice(start, end).content) === key
        )
          found.push(start);
      }
    }
    return found;
  }
}
