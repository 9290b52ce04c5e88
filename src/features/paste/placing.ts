/** Reads copied or converted markup for its place in the document. */
import type { Fragment } from "prosemirror-model";
import {
  type ClipboardContent,
  type Edit,
  parseNew,
  parsePasted,
  refuse,
  withUnusedIds,
} from "../../edit/index.ts";
import { type Cursor, withAttribute, writtenAttributes } from "../../model/index.ts";
import { FIRST_TAG } from "./line-writer.ts";
import { xmlFor } from "./verbatim.ts";

/** Reads copied XML, with the values of its entities if the document does not declare them. */
export const readCopied = (edit: Edit, copied: ClipboardContent, parent: Cursor): Fragment =>
  parsePasted(edit, xmlFor(edit, copied) ?? "", parent);

export function readNew(edit: Edit, xml: string, parent: Cursor): Fragment {
  if (!xml) refuse("This kind of document has no counterpart of what was copied.");
  return withUnusedIds(edit.root, edit.context, parseNew(edit, xml, parent), parent.scope);
}

/** Gives the first element of some XML those attributes of another that it lacks. */
export function withAttributesOf({ tag }: Cursor, xml: string, isWanted?: (name: string) => boolean): string {
  return xml.replace(FIRST_TAG, (raw) => {
    const own = writtenAttributes(raw).map(({ name }) => name);
    return tag.attributes
      .filter(({ name }) => !own.includes(name) && isWanted?.(name) !== false)
      .reduce((written, { name, value }) => withAttribute(written, name, value), raw);
  });
}
