import { TAG_MODES, type TagMode } from "../edit/index.ts";
import { activeDocument, setPreferences } from "./store.ts";

export { TAG_MODE_LABELS } from "../view/index.ts";

/** For the front document, and for those that are opened from now on. */
export function setTagMode(tagMode: TagMode): void {
  if (!TAG_MODES.includes(tagMode))
    throw new RangeError(`\`${tagMode}\` is not a tag mode. Use one of: ${TAG_MODES.join(", ")}.`);
  activeDocument()?.view.setTagMode(tagMode);
  setPreferences({ tagMode });
}
