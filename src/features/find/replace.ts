/** Replaces matches while touching as little as it can, so that tags, line breaks and references survive. */
import { atOnce, forEachInSlices, type Progressing } from "../../base/index.ts";
import type { Edit, Outcome, TagwrightDocument, TextChange } from "../../edit/index.ts";
import { type Cursor, holdsRawText, referToUnencodable } from "../../model/index.ts";
import { withoutIllegalCharacters } from "../../xml/index.ts";
import { OBJECT, type Run } from "./passages.ts";
import { endOf, type Pattern } from "./pattern.ts";
import type { AttributeMatch, Match, TextMatch } from "./search.ts";

/** Text to put in the place of `input.slice(start, end)`. */
interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Replaced {
  readonly count: number;
  /** How many were left because they come from an entity. */
  readonly skipped: number;
  /** Set if nothing was replaced, because the result would not be allowed. */
  readonly refusal: Outcome;
}

/** Few enough that the work can pause between two passes. */
const MOST_IN_A_PASS = 1000;

const isReferenced = (node: Cursor): boolean =>
  node.closest(({ kind }) => kind === "reference") !== undefined;

export const replaceMatches = (...args: Parameters<typeof replaceInSlices>): Replaced =>
  atOnce(replaceInSlices(...args));

/** One undo step. The matches are in document order, and were found in the document as it is now. */
export function* replaceInSlices(
  doc: TagwrightDocument,
  matches: readonly Match[],
  pattern: Pattern,
  template: string,
): Progressing<Replaced> {
  let count = 0;
  const refusal = yield* doc.editInSlices(function* (edit) {
    const replacer = new Replacer(edit);
    const expanded = (match: Match): Splice[] =>
      splicesFor(match.found, pattern.expand(template, match.found));
    count = 0;
    yield* forEachInSlices(
      matches.toReversed(),
      (match) => (count += Number(replacer.replace(match, expanded(match)))),
    );
    replacer.flush();
  });
  return refusal ? { count: 0, skipped: 0, refusal } : { count, skipped: matches.length - count, refusal };
}

/** Takes matches from the last to the first, so that none moves those still to come. It gathers what can be one pass. */
class Replacer {
  private texts: TextChange[] = [];
  private tag: { readonly pos: number; readonly raw: string } | undefined;

  constructor(private readonly edit: Edit) {}

  /** Returns false for a match that comes from an entity. */
  replace(match: Match, splices: Splice[]): boolean {
    return match.attribute ? this.inValue(match, splices) : this.inText(match, splices);
  }

  flush(): void {
    const { edit, tag } = this;
    edit.replaceTexts(this.texts);
    if (tag) edit.retag(edit.nodeAt(tag.pos), tag.raw);
    this.texts = [];
    this.tag = undefined;
  }

  private inValue(match: AttributeMatch, splices: Splice[]): boolean {
    if (this.tag?.pos !== match.from) this.flush();
    const element = this.edit.nodeAt(match.from);
    if (isReferenced(element)) return false;
    this.tag = {
      pos: match.from,
      raw: replaceValue(this.edit, this.tag?.raw ?? element.tag.raw, match, splices),
    };
    return true;
  }

  private inText(match: TextMatch, splices: Splice[]): boolean {
    const runs = splices.map((splice) => runsFor(match, splice));
    if (runs.flat().some(({ parent }) => isReferenced(parent))) return false;
    const isPlain = runs.every(([first, second]) => first?.parent.kind === "element" && !second);
    if (this.tag || !isPlain) this.flush();
    if (isPlain) {
      const changes = runs.map(([run], index) => ({
        ...run!,
        text: asTyped(splices[index]!.text, run!.parent),
      }));
      if (this.texts.push(...changes.reverse()) >= MOST_IN_A_PASS) this.flush();
    } else {
      replaceAcrossTags(this.edit, match, splices);
    }
    return true;
  }
}

/** The runs that a splice replaces. For an insertion, an empty run at the match's own text beside it. */
function runsFor({ passage, found }: TextMatch, { start, end }: Splice): Run[] {
  if (start < end) return passage.runsBetween(start, end);
  const isAfter = start > found.index;
  return passage.runsBetween(isAfter ? start - 1 : start, isAfter ? start : start + 1).map((run) => {
    const pos = isAfter ? run.to : run.from;
    return { ...run, from: pos, to: pos };
  });
}

const asTyped = (text: string, parent: Cursor): string =>
  parent.style.preservesSpace || holdsRawText(parent.node) ? text : text.replace(/[\n\t]/g, " ");

function replaceValue(edit: Edit, raw: string, { attribute }: AttributeMatch, splices: Splice[]): string {
  const encode = (text: string): string =>
    referToUnencodable(withoutIllegalCharacters(text), edit.context.codec);
  return splices.reduceRight(
    (tag, { start, end, text }) => attribute.splice(tag, start, end, text, encode),
    raw,
  );
}

function replaceAcrossTags(edit: Edit, { passage, found }: TextMatch, wholeWords: Splice[]): void {
  const runsOf = ({ start, end }: Splice): Run[] => passage.runsBetween(start, end);
  // In a word that tags cut through, the letters that stay keep their markup.
  const splices = wholeWords.map((splice) =>
    runsOf(splice).length > 1 ? trimmed(passage.text, splice, (text) => [...text]) : splice,
  );
  for (const splice of splices.toReversed()) {
    const [first, ...rest] = runsOf(splice);
    for (const { from, to, parent } of rest.reverse()) {
      edit.remove(from, to);
      if (parent.pos >= first!.to) removeIfEmptied(edit, from);
    }
    const pos = first?.from ?? passage.positionAt(splice.start, splice.start > found.index ? -1 : 1);
    const { parent } = edit.at(pos);
    if (first) edit.remove(first.from, first.to);
    edit.insertText(pos, asTyped(splice.text, parent));
  }
}

/** Markup whose text all went to the element in front of it has nothing left to say, unless it has attributes. */
function removeIfEmptied(edit: Edit, pos: number): void {
  const { parent } = edit.at(pos);
  if (parent.isEmpty && parent.tag.attributes.length === 0)
    edit.succeeds(() => edit.remove(parent.pos, parent.end));
}

const words = (text: string): string[] => text.match(/[\p{L}\p{N}\p{M}]+|./gsu) ?? [];

/** The words that differ. Where both sides have as many spaces, the spaces stay, and with them the file's line breaks. */
function splicesFor(found: RegExpExecArray, replacement: string): Splice[] {
  const { input } = found;
  const whole = trimmed(input, { start: found.index, end: endOf(found), text: replacement }, words);
  const [olds, news] = [input.slice(whole.start, whole.end), whole.text].map((text) =>
    text.split(/([ \uFFFC])/),
  );
  let start = whole.start;
  const paired = olds!.map((old, index) => ({ start, end: (start += old.length), text: news![index]! }));
  return (olds!.length === news!.length ? paired : [whole])
    .filter(({ start, end, text }) => text !== input.slice(start, end))
    .map((splice) => ({ ...splice, text: splice.text.replaceAll(OBJECT, "") }));
}

/** Without the pieces at either end that stay the same. */
function trimmed(input: string, { start, end, text }: Splice, split: (text: string) => string[]): Splice {
  const [olds, news] = [split(input.slice(start, end)), split(text)];
  let head = 0;
  while (head < olds.length && olds[head] === news[head]) start += olds[head++]!.length;
  while (head < olds.length && head < news.length && olds.at(-1) === news.at(-1)) {
    end -= olds.pop()!.length;
    news.pop();
  }
  return { start, end, text: news.slice(head).join("") };
}
