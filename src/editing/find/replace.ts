/** Replaces matches while touching as little as it can, so that tags, line breaks and references survive. */
import { type Cursor, holdsRawText, referToUnencodable } from "../../model/index.ts";
import { withoutIllegalCharacters } from "../../xml/index.ts";
import type { TagwrightDocument } from "../document.ts";
import type { Edit } from "../edit.ts";
import type { Outcome } from "../refusal.ts";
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

const isReferenced = (node: Cursor): boolean =>
  node.closest(({ kind }) => kind === "reference") !== undefined;

/** One undo step. The matches are in document order, and were found in the document as it is now. */
export function replaceMatches(
  doc: TagwrightDocument,
  matches: readonly Match[],
  pattern: Pattern,
  template: string,
): Replaced {
  let count = 0;
  const refusal = doc.edit((edit) => {
    const tags = new Map<number, string>();
    for (const [index, match] of [...matches.entries()].reverse()) {
      const splices = splicesFor(match.found, pattern.expand(template, match.found));
      if (!match.attribute) {
        count += Number(replaceText(edit, match, splices));
        continue;
      }
      const element = edit.nodeAt(match.from);
      if (isReferenced(element)) continue;
      count++;
      tags.set(match.from, replaceValue(edit, tags.get(match.from) ?? element.tag.raw, match, splices));
      if (matches[index - 1]?.from !== match.from) edit.retag(element, tags.get(match.from)!);
    }
  });
  return refusal ? { count: 0, skipped: 0, refusal } : { count, skipped: matches.length - count, refusal };
}

function replaceValue(edit: Edit, raw: string, { attribute }: AttributeMatch, splices: Splice[]): string {
  const encode = (text: string): string =>
    referToUnencodable(withoutIllegalCharacters(text), edit.context.codec);
  return splices.reduceRight(
    (tag, { start, end, text }) => attribute.splice(tag, start, end, text, encode),
    raw,
  );
}

function replaceText(edit: Edit, { passage, found }: TextMatch, wholeWords: Splice[]): boolean {
  const runsOf = ({ start, end }: Splice): Run[] => passage.runsBetween(start, end);
  // In a word that tags cut through, the letters that stay keep their markup.
  const splices = wholeWords.map((splice) =>
    runsOf(splice).length > 1 ? trimmed(passage.text, splice, (text) => [...text]) : splice,
  );
  if (splices.some((splice) => runsOf(splice).some(({ parent }) => isReferenced(parent)))) return false;
  for (const splice of splices.toReversed()) {
    const [first, ...rest] = runsOf(splice);
    for (const { from, to, parent } of rest.reverse()) {
      edit.remove(from, to);
      if (parent.pos >= first!.to) removeIfEmptied(edit, from);
    }
    const pos = outsideReferences(
      edit,
      first?.to ?? passage.positionAt(splice.start, splice.start > found.index ? -1 : 1),
    );
    const { parent } = edit.at(pos);
    const keepsBreaks = parent.style.preservesSpace || holdsRawText(parent.node);
    if (first) edit.remove(first.from, first.to);
    edit.insertText(first?.from ?? pos, keepsBreaks ? splice.text : splice.text.replace(/[\n\t]/g, " "));
  }
  return true;
}

function outsideReferences(edit: Edit, pos: number): number {
  const reference = [...edit.at(pos).parent.ancestry()].findLast(({ kind }) => kind === "reference");
  return reference ? (pos === reference.contentStart ? reference.pos : reference.end) : pos;
}

/** Markup whose text all went to the element in front of it has nothing left to say, unless it has attributes. */
function removeIfEmptied(edit: Edit, pos: number): void {
  const { parent } = edit.at(pos);
  if (parent.isEmpty && parent.tag.attributes.length === 0)
    edit.firstOf([() => edit.remove(parent.pos, parent.end), () => {}]);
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
