import { referToUnencodable } from "../../model/index.ts";
import type { FileUpdate } from "../../references/index.ts";
import type { TagwrightDocument } from "../document.ts";
import { type Outcome, refuse } from "../refusal.ts";
import { ElementFinder } from "./places.ts";

/** Makes a rename's edits in an open document, as one undo step. */
export function applyUpdateTo(doc: TagwrightDocument, { edits }: FileUpdate): Outcome {
  const finder = new ElementFinder(doc.editor);
  return doc.edit((edit) => {
    for (const { from, to, before, after } of edits.toReversed()) {
      if (finder.text.slice(from, to) !== before) refuse("It has changed since the preview.");
      const found = finder.atOffset(from);
      if (!found || to > found.offset + found.element.tag.raw.length)
        refuse("The reference is in its DOCTYPE or in an instruction.");
      const element = edit.nodeAt(found.element.pos);
      const { raw } = element.tag;
      const spelt = referToUnencodable(after, edit.context.codec);
      edit.retag(element, raw.slice(0, from - found.offset) + spelt + raw.slice(to - found.offset));
    }
  });
}
