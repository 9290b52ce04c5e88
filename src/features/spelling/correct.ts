import type { Outcome, TagwrightDocument } from "../../edit/index.ts";
import { passagesIn, Pattern, replaceMatches } from "../find/index.ts";
import type { Word } from "./words.ts";

/** Replaces a word as Replace would, so that the tags in it survive. */
export function correctWord(doc: TagwrightDocument, { from, to, text }: Word, correction: string): Outcome {
  const [passage] = passagesIn(doc.editor.root, doc.editor.context.rules, { from, to });
  const pattern = new Pattern(text);
  const found = pattern.next(passage!.text)!;
  return replaceMatches(doc, [{ from, to, found, passage: passage! }], pattern, correction).refusal;
}
