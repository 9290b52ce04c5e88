import { TAG_MODES, type TagMode } from "../editing/index.ts";
import { activeDocument, setPreferences } from "./store.ts";

export const TAG_MODE_LABELS: Record<TagMode, string> = {
  "full-attributes": "Full Tags with Attributes",
  full: "Full Tags",
  block: "Block Tags",
  inline: "Inline Tags",
  partial: "Partial Tags",
  none: "No Tags",
};

/** For the front document, and for those that are opened from now on. */
export function setTagMode(tagMode: TagMode): void {
  if (!TAG_MODES.includes(tagMode))
    throw new RangeError(`\`${tagMode}\` is not a tag mode. Use one of: ${TAG_MODES.join(", ")}.`);
  activeDocument()?.view.setTagMode(tagMode);
  setPreferences({ tagMode });
}
