/** The document as source text: taking an edited text back in, completing in it, and Format and Indent. */
import { type Feature, type Outcome, outcomeOf } from "../../edit/index.ts";
import { FORMAT_ACTION } from "./format.ts";
import { replaceSource } from "./replace-source.ts";

export { completeSource, openableStart, type SourceCompletion } from "./completion.ts";
export { formatAndIndent } from "./format.ts";
export { positionAtOffset, sourceWithOffsets } from "./offsets.ts";
export { adoptSource, overwrite, readsAlike, readSource, replaceSource, setupOf } from "./replace-source.ts";
export { documentAfterUndo, inheritHistory } from "./succession.ts";

declare module "../../edit/document.ts" {
  interface TagwrightDocument {
    /**
     * Makes the document say what the text says, as one undo step, tracked while tracking is on. The text
     * must name the same DTD, schemas and encoding.
     */
    replaceSource(text: string): Outcome;
  }
}

export const source: Feature = {
  setUp: (doc) => ({ replaceSource: (text) => outcomeOf(() => replaceSource(doc, text)) }),
  commands: () => [FORMAT_ACTION],
};
