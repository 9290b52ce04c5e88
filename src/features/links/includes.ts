import { Fragment } from "prosemirror-model";
import type { NewElement, SourceElement } from "../../assembly/index.ts";
import {
  deleteSelection,
  isBlankElement,
  isParagraph,
  type Outcome,
  refuse,
  type TagwrightDocument,
} from "../../edit/index.ts";
import { build } from "./insertion.ts";

/** Goes where the element that it brings may stand: for an empty paragraph, at the caret, or after an element around that. */
export function insertInclude(doc: TagwrightDocument, include: NewElement, { tag }: SourceElement): Outcome {
  return doc.edit((edit) => {
    deleteSelection(edit);
    const { parent, pos } = edit.caret;
    const isVacant =
      isParagraph(parent, edit.context.rules) && isBlankElement(parent) && parent.tag.attributes.length === 0;
    const around = [...parent.ancestry()].filter((each) => each.kind === "element" && !each.isRootElement);
    const takesIt = (at: number): boolean =>
      !edit.context.grammar ||
      doc.editor.proposals
        .elementsAt(edit.at(at))
        .some(({ localName, namespace }) => localName === tag.localName && namespace === tag.namespace);
    const at =
      [...(isVacant ? [parent.end] : []), pos, ...around.map(({ end }) => end)].find(takesIt) ??
      refuse(`\`${tag.name}\` cannot stand here, nor after an element around this place.`);
    edit.select(edit.insert(at, Fragment.from(build(edit, edit.at(at).parent, include))));
    if (isVacant && at === parent.end) edit.remove(parent.pos, parent.end);
  });
}
