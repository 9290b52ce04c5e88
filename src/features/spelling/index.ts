/**
 * The words of a document that a dictionary should know, and the correction of one. The dictionaries are
 * the page's.
 */
import type { EditingRules, Outcome, Range, TagwrightDocument } from "../../edit/index.ts";
import { type Cursor, holdsRawText } from "../../model/index.ts";
import { type Passage, passagesIn, Pattern, replaceMatches } from "../find/index.ts";

export interface Word extends Range {
  readonly text: string;
  /** As the nearest `xml:lang` gives it, in lower case; "" where none does. */
  readonly language: string;
  /** Where tags cut through it, its pieces. They may be words of their own. */
  readonly pieces: readonly string[];
}

const CHUNK = /[^\s\uFFFC]+/g;
const WORD = /[\p{L}\p{M}\p{N}\u00AD]+(?:['’][\p{L}\p{M}]+)*/gu;
/** An address, a path, a file name, an option or an identifier. */
const TECHNICAL = /[@_\\=<>{}$#]|:\/\/|[\p{L}\p{N}][.:]\p{L}|\/.*\/|^\W*(?:-{1,2}|[./])\p{L}/u;
/** One letter, a digit, a capital inside as in `iPhone` and `XML`, or a script with no spaces between words. */
const UNCHECKED = /^.$|\p{N}|.\p{Lu}|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const MONOSPACE = /(?:^|;)\s*font(?:-family)?:[^;]*(?:mono|code|courier|consolas|menlo)/i;
/** No word is longer, so this much context tells where those at a range's edges end. */
const REACH = 100;

/** Code is what the stylesheet sets in a fixed-width font. Names are not prose either. */
function isProse(node: Cursor, rules: EditingRules): boolean {
  const { css, display } = node.style;
  const isExempt =
    node.kind === "reference" ||
    (holdsRawText(node.node) && node.kind !== "cdata") ||
    display === "none" ||
    MONOSPACE.test(css) ||
    rules.names?.includes(node.tag.localName);
  return !isExempt && (!node.parent || isProse(node.parent, rules));
}

function languageOf(node: Cursor): string {
  const language =
    node.kind === "element" ? (node.attribute("xml:lang") ?? node.attribute("lang")) : undefined;
  return language?.toLowerCase().replaceAll("_", "-") ?? (node.parent ? languageOf(node.parent) : "");
}

/** The words that touch a range. */
export function wordsIn(root: Cursor, rules: EditingRules, range: Range): Word[] {
  const languages = new Map<Cursor, string | undefined>();
  const proseLanguageOf = (node: Cursor): string | undefined => {
    if (!languages.has(node)) languages.set(node, isProse(node, rules) ? languageOf(node) : undefined);
    return languages.get(node);
  };
  const words: Word[] = [];
  for (const passage of passagesIn(root, rules, {
    from: Math.max(range.from - REACH, 0),
    to: range.to + REACH,
  })) {
    for (const [start, text] of candidatesIn(passage)) {
      const runs = passage.runsBetween(start, start + text.length);
      const [from, to] = [runs[0]!.from, runs.at(-1)!.to];
      const language = proseLanguageOf(runs[0]!.parent);
      if (to < range.from || from > range.to || language === undefined) continue;
      if (runs.some(({ parent }) => proseLanguageOf(parent) !== language)) continue;
      const pieces = runs.map((run) => passage.text.slice(run.index, run.index + run.to - run.from));
      words.push({ from, to, text, language, pieces });
    }
  }
  return words;
}

function* candidatesIn({ text }: Passage): Generator<[start: number, text: string]> {
  for (const { 0: chunk, index: chunkStart } of text.matchAll(CHUNK)) {
    if (chunk.length > REACH || TECHNICAL.test(chunk)) continue;
    for (const { 0: word, index } of chunk.matchAll(WORD))
      if (!UNCHECKED.test(word)) yield [chunkStart + index, word];
  }
}

/** Replaces a word as Replace would, so that the tags in it survive. */
export function correctWord(doc: TagwrightDocument, { from, to, text }: Word, correction: string): Outcome {
  const [passage] = passagesIn(doc.editor.root, doc.editor.context.rules, { from, to });
  const pattern = new Pattern(text);
  const found = pattern.next(passage!.text)!;
  return replaceMatches(doc, [{ from, to, found, passage: passage! }], pattern, correction).refusal;
}
