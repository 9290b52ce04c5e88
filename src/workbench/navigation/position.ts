/** Says in words where the caret is, for where the page alone cannot show it. */
import type { TagwrightDocument } from "../../edit/index.ts";
import { type Cursor, isBetweenBlocks, type Place, placeAt } from "../../model/index.ts";

function nameOf({ kind, tag }: Cursor): string {
  if (kind === "element") return `\`${tag.name}\``;
  if (kind === "reference") return `\`&${tag.name};\``;
  return {
    document: "the document",
    comment: "a comment",
    instruction: "an instruction",
    cdata: "a CDATA section",
  }[kind];
}

export const caretOf = ({ editor }: TagwrightDocument): Place => placeAt(editor.root, editor.head);

export function describePlace({ parent, before, after, atStart, atEnd }: Place): string {
  const within = nameOf(parent);
  if (before && after) return `Between ${nameOf(before)} and ${nameOf(after)}, in ${within}`;
  if (before) return `After ${nameOf(before)}, in ${within}`;
  if (after) return `Before ${nameOf(after)}, in ${within}`;
  if (atStart !== atEnd) return `At the ${atStart ? "start" : "end"} of ${within}`;
  return `In ${within}`;
}

/** Whether another place for the caret looks just the same while tags have no names. */
export function isAmbiguous(place: Place): boolean {
  const { parent, before, after, atStart, atEnd } = place;
  const touchesInline = [before, after].some((node) => node && !node.isBlock);
  return isBetweenBlocks(place) || touchesInline || (!parent.isBlock && (atStart || atEnd));
}
