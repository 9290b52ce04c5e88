/** Reads converted markup for its place in the document. */
import type { Fragment } from "prosemirror-model";
import { type Cursor, dropRepeatedNamespaces } from "../../model/index.ts";
import type { Edit } from "../edit.ts";
import { parseNew } from "../handlers/blocks.ts";
import { withUnusedIds } from "../ids.ts";
import { refuse } from "../refusal.ts";

export function readNew(edit: Edit, xml: string, parent: Cursor): Fragment {
  if (!xml) refuse("This kind of document has no counterpart of what was copied.");
  const content = dropRepeatedNamespaces(parseNew(edit, xml, parent), parent.scope, edit.context.dtd);
  return withUnusedIds(edit.root, edit.context, content, parent.scope);
}
