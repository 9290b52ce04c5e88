/** The text that Word makes by itself, and that publishing makes anew: tables of contents, and the numbers of captions. */
import { excerptOf, type Report } from "../errors.ts";
import { isInField } from "./lines.ts";
import {
  type Inline,
  paragraphsIn,
  textOfInlines,
  type WordBlock,
  type WordParagraph,
  wordsOfField,
} from "./model.ts";

const lettersOf = (text: string): string => text.toLowerCase().replace(/\P{L}/gu, "");

const isEntry = (block: WordBlock): block is WordParagraph =>
  block.kind === "paragraph" &&
  block.inlines.some((inline) => inline.kind === "text" && isInField(inline, "TOC"));

/** An entry goes only if the text has its words too, so one that was typed in, or is out of date, stays. */
export function withoutContents(body: readonly WordBlock[], report: Report): readonly WordBlock[] {
  if (!body.some(isEntry)) return body;
  const others = [...paragraphsIn(body.filter((block) => !isEntry(block)))];
  const known = new Set(others.map(({ inlines }) => lettersOf(textOfInlines(inlines))));
  const isMade = (block: WordBlock | undefined): boolean => {
    if (!block || !isEntry(block)) return false;
    // The heading's number and the page's stand apart by tabs.
    return textOfInlines(block.inlines)
      .split("\t")
      .some((part) => lettersOf(part) && known.has(lettersOf(part)));
  };
  return body.filter((block, index) => {
    const isTitle =
      block.kind === "paragraph" &&
      /^(toc|contents) heading$/i.test(block.style?.names[0] ?? "") &&
      isMade(body[index + 1]);
    if (!isTitle && !isMade(block)) return true;
    report.add(
      "the table of contents, which publishing makes anew",
      isTitle ? excerptOf(textOfInlines(block.inlines)) : "",
    );
    return false;
  });
}

/** Parts "Figure 3: " from the words after it. The label is empty if Word did not number the caption, or it has no words. */
export function withoutLabel(inlines: readonly Inline[]): { label: string; inlines: readonly Inline[] } {
  const end = inlines.findLastIndex((inline) => inline.kind === "text" && isInField(inline, "SEQ")) + 1;
  const label = textOfInlines(inlines.slice(0, end)).trim();
  let isAtStart = true;
  const rest = inlines.flatMap((inline, index): Inline | [] => {
    if (inline.kind !== "text") return inline;
    if (index < end) return [];
    const text = isAtStart ? inline.text.replace(/^[\s:.–—-]+/, "") : inline.text;
    isAtStart &&= text === "";
    return { ...inline, text };
  });
  return label.split(/\s+/).length === 2 && !isAtStart ? { label, inlines: rest } : { label: "", inlines };
}

/** Whether it is a cross-reference to a page, to a paragraph's number, or to the number in one of `captions`. */
export function citesNumber({ kind, fields = [] }: Inline, captions: ReadonlySet<string>): boolean {
  if (kind !== "text") return false;
  return fields
    .map(wordsOfField)
    .some(
      ([type, name = "", ...switches]) =>
        type === "PAGEREF" ||
        (type === "REF" &&
          (captions.has(name.toLowerCase()) || switches.some((each) => /^\\[rnw]$/.test(each)))),
    );
}
