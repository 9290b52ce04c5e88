/**
 * Finds the content that one operation took from one place and put, as it was, in another.
 *
 * The inserted elements are indexed by their size, and by their source without indentation once that size is
 * asked for. The deleted content is walked from
 * the top: a node whose source is in the index is a passage, and one that is not is looked into, so the
 * largest pieces are found first. What an element held is also searched for among other text, since a
 * join puts it there.
 */
import { addTo, atOnce, type Progressing } from "../base/index.ts";
import { Fragment, type Node } from "prosemirror-model";
import { isElement, markedText, prologOf, writeContentInSlices } from "../model/index.ts";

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
  /** Those that have not been spelt yet. */
  private readonly bySize = new Map<number, { readonly part: Node | Fragment; readonly pos: number }[]>();
  private readonly bySpelling = new Map<string, number[]>();
  private readonly texts = new Map<Stretch, string>();
  private longestText = 0;
  /** By position, counted from `start`. */
  private taken = new Uint8Array();
  private start = 0;

  constructor(private readonly doc: Node) {}

  /** Takes the insertions, in document order. */
  *add(insertions: readonly Stretch[]): Progressing<void> {
    this.start = insertions[0]!.from;
    this.taken = new Uint8Array(insertions.at(-1)!.to - this.start);
    for (const insertion of insertions) {
      const { content } = this.doc.slice(insertion.from, insertion.to);
      yield* this.index(content, insertion.from);
      if (content.size > LONGEST_SEARCHED) continue;
      this.texts.set(insertion, markedText(content));
      this.longestText = Math.max(this.longestText, content.size);
    }
  }

  /** In order. Text that no deleted element held counts only if `movesText`, and only whole. */
  *passagesOf(deleted: Fragment, movesText: boolean): Progressing<Passage[]> {
    const found: Passage[] = [];
    let endsInText = false;
    const take = this.take.bind(this);
    function* note(
      content: Fragment,
      from: number,
      isInner: boolean,
      maySearch: boolean,
    ): Progressing<boolean> {
      const copy = yield* take(content, maySearch);
      if (copy === undefined) return false;
      const last = found.at(-1);
      // The layout between text and a block may differ in the copy, and can be restored only at a passage's end.
      const isBetweenTags = !endsInText && !content.firstChild!.isText;
      const goesOn = isBetweenTags && last?.to === from && last.copy + from - last.from === copy;
      endsInText = content.lastChild!.isText;
      if (goesOn) found[found.length - 1] = { ...last, to: from + content.size };
      else found.push({ from, to: from + content.size, copy, isInner });
      return true;
    }
    function* visit(content: Fragment, start: number): Progressing<void> {
      const isInner = start > 0;
      const mayGoWhole = isInner || movesText || content.content.some(({ isText }) => !isText);
      if (content.size === 0 || (mayGoWhole && (yield* note(content, start, isInner, isInner)))) return;
      let end = start;
      for (const node of content.content) {
        const pos = end;
        end += node.nodeSize;
        if (node.isText && !(isInner && node.text!.trim())) continue;
        if (!(yield* note(Fragment.from(node), pos, false, node.isText)) && isElement(node))
          yield* visit(node.content, pos + 1);
        yield end / deleted.size;
      }
    }
    yield* visit(deleted, 0);
    return found;
  }

  private *spelling(content: Fragment): Progressing<string> {
    const written = yield* writeContentInSlices(content, { lineEnd: prologOf(this.doc).lineEnd });
    return `${content.size} ${written.replace(BLANK_BETWEEN_TAGS, "")}`;
  }

  private *index(content: Fragment, start: number): Progressing<void> {
    if (content.childCount > 1 || content.firstChild?.isText)
      addTo(this.bySize, content.size, { part: content, pos: start });
    let pos = start;
    for (const node of content.content) {
      if (!node.isText) addTo(this.bySize, node.nodeSize, { part: node, pos });
      if (isElement(node)) yield* this.index(node.content, pos + 1);
      pos += node.nodeSize;
    }
    yield (pos - this.start) / this.taken.length;
  }

  private *take(content: Fragment, maySearch: boolean): Progressing<number | undefined> {
    const { size } = content;
    if (!this.bySize.has(size) && !(maySearch && size <= this.longestText)) return undefined;
    for (const { part, pos } of this.bySize.get(size)?.splice(0) ?? []) {
      addTo(this.bySpelling, yield* this.spelling(Fragment.from(part)), pos);
      yield 0;
    }
    const key = yield* this.spelling(content);
    const slots = (pos: number): Uint8Array => this.taken.subarray(pos - this.start, pos - this.start + size);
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
          atOnce(this.spelling(this.doc.slice(start, end).content)) === key
        )
          found.push(start);
      }
    }
    return found;
  }
}
