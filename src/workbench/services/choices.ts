/** The writer's choices that hold from a document's first frame and first key, whether or not the shell is there. */
import { TAG_MODES, type TagMode, type TagwrightDocument } from "../../edit/index.ts";
import type { StyleChoice } from "../../framework/index.ts";
import { Stored, stringsIn } from "./stored.ts";
import { perWorkbench, type Workbench, type WorkbenchState } from "./workbench.ts";

/** Keeps what lies outside React in step with the preferences. */
export function followPreferences(wb: Workbench): void {
  function apply({ preferences, tabs }: WorkbenchState, previous?: WorkbenchState): void {
    if (preferences === previous?.preferences) return;
    document.documentElement.dataset.theme = preferences.theme;
    // The page has it too, for the excerpts in dialogs.
    for (const { style } of [wb.dom, document.documentElement])
      style.setProperty("--tw-zoom", String(preferences.zoom / 100));
    // A script may have set one document's switch, and a change of tag mode must not undo that.
    if (preferences.schemaAware === previous?.preferences.schemaAware) return;
    for (const { content } of tabs)
      if (content.kind === "document") content.doc.schemaAware = preferences.schemaAware;
  }
  apply(wb.state);
  wb.store.subscribe(apply);
  wb.store.subscribe(applyAuthor);
}

/** The name that each document came with, which it gets back when the writer clears their own. */
const usualNames = new WeakMap<TagwrightDocument, string>();

function applyAuthor({ tabs, preferences: { author } }: WorkbenchState, previous: WorkbenchState): void {
  const isChanged = author !== previous.preferences.author;
  if (!isChanged && tabs === previous.tabs) return;
  for (const { content } of tabs) {
    if (content.kind !== "document" || (usualNames.has(content.doc) && !isChanged)) continue;
    const { doc } = content;
    if (!usualNames.has(doc)) usualNames.set(doc, doc.author);
    doc.author = author.trim() || usualNames.get(doc)!;
  }
}

/** For the front document, and for those that are opened from now on. */
export function setTagMode(wb: Workbench, tagMode: TagMode): void {
  if (!TAG_MODES.includes(tagMode))
    throw new RangeError(`\`${tagMode}\` is not a tag mode. Use one of: ${TAG_MODES.join(", ")}.`);
  wb.activeDocument?.view.setTagMode(tagMode);
  wb.setPreferences({ tagMode });
}

const stored = new Stored("tagwright.styles", 1);

/** The titles of the styles that the writer has chosen, whichever framework they are from. */
export const chosenStyles = perWorkbench(() => ({ titles: stringsIn(stored.read().titles) }));

/** Switches a layer, or makes a main style the one among `offered`. */
export function chooseStyle(wb: Workbench, style: StyleChoice, offered: readonly StyleChoice[]): void {
  const dropped = style.isLayer ? [style] : offered.filter(({ isLayer }) => !isLayer);
  const chosen = chosenStyles(wb);
  const kept = chosen.titles.filter((title) => !dropped.some((each) => each.title === title));
  chosen.titles = style.isLayer && style.isOn ? kept : [...kept, style.title];
  stored.update(chosen);
}
