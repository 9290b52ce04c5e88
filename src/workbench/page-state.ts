/** Keeps what lies outside React in step with the store. */
import { nameOf } from "./files/file-kind.ts";
import { activeTab, type WorkbenchState } from "./store.ts";

export function applyPreferences({ preferences, tabs }: WorkbenchState, previous?: WorkbenchState): void {
  document.documentElement.dataset.theme = preferences.theme;
  document.documentElement.style.setProperty("--tw-zoom", String(preferences.zoom / 100));
  // A script may have set one document's switch, and a change of tag mode must not undo that.
  if (preferences.schemaAware === previous?.preferences.schemaAware) return;
  for (const { content } of tabs) {
    if (content.kind === "document") content.doc.schemaAware = preferences.schemaAware;
  }
}

export function syncPage(state: WorkbenchState, previous: WorkbenchState): void {
  if (state.preferences !== previous.preferences) applyPreferences(state, previous);
  if (state.activePath !== previous.activePath) showInAddress(state.activePath);
  const tab = activeTab(state);
  if (tab !== activeTab(previous))
    document.title = tab ? `${tab.isUnsaved ? "• " : ""}${nameOf(tab.path)} – Tagwright` : "Tagwright";
}

/** So that reloading the page comes back to the same file. */
function showInAddress(path: string | undefined): void {
  const url = new URL(location.href);
  if (url.searchParams.get("file") === (path ?? null)) return;
  if (path === undefined) url.searchParams.delete("file");
  else url.searchParams.set("file", path);
  history.replaceState(null, "", url);
}
