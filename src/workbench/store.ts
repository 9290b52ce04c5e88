import { create } from "zustand";
import type { Selection } from "../edit/index.ts";
import type { ProjectPreferences } from "../framework/index.ts";
import type { DiskFile } from "./files/disk-file.ts";
import { loadPreferences, type Preferences, storePreferences } from "./preferences.ts";
import type { OpenDocument, Tab } from "./tab.ts";

export type Popup = "completion" | "rename" | "attributes";

/** Where the active document stood at the last frame. Each number grows, and never repeats across documents. */
/** A new object after each change of the content or the selection, and when another document comes to the front. */
export interface Revision {
  readonly selection: Selection | undefined;
}

/** What the shell and the panels share. The content itself stays in each tab's document. */
export interface WorkbenchState {
  readonly tabs: readonly Tab[];
  readonly activePath: string | undefined;
  readonly revision: Revision;
  readonly preferences: Preferences;
  /** Those of `preferences` that came from the project's settings. */
  readonly projectPreferences: ProjectPreferences;
  readonly popup: Popup | undefined;
  /** For the status bar. The id tells a repeated message from the one before. */
  readonly message: { readonly id: number; readonly text: string } | undefined;
}

export const useWorkbench = create<WorkbenchState>(() => ({
  tabs: [],
  activePath: undefined,
  revision: { selection: undefined },
  preferences: loadPreferences(),
  projectPreferences: {},
  popup: undefined,
  message: undefined,
}));

export function tabAt(path: string | undefined, state = useWorkbench.getState()): Tab | undefined {
  return state.tabs.find((tab) => tab.path === path);
}

export function activeTab(state = useWorkbench.getState()): Tab | undefined {
  return tabAt(state.activePath, state);
}

/** The front tab's document and view, if it shows a styled page. The object lasts as long as the document. */
export function activeDocument(state = useWorkbench.getState()): OpenDocument | undefined {
  const content = activeTab(state)?.content;
  return content?.kind === "document" ? content : undefined;
}

/** Undefined once the tab is closed, even if the same path was opened again. */
export function tabOf(file: DiskFile | undefined, state = useWorkbench.getState()): Tab | undefined {
  return state.tabs.find((tab) => tab.file === file);
}

export function updateTab(file: DiskFile, changes: Partial<Tab>): void {
  useWorkbench.setState(({ tabs }) => ({
    tabs: tabs.map((tab) => (tab.file === file ? { ...tab, ...changes } : tab)),
  }));
}

export function addNotice(file: DiskFile, notice: string): void {
  updateTab(file, { notices: [...(tabOf(file)?.notices ?? []), notice] });
}

/** A change to something that the project sets lasts until the page closes. */
export function setPreferences(changes: Partial<Preferences>): void {
  const { preferences, projectPreferences } = useWorkbench.getState();
  useWorkbench.setState({ preferences: { ...preferences, ...changes } });
  storePreferences(
    Object.fromEntries(Object.entries(changes).filter(([name]) => !(name in projectPreferences))),
  );
}

/** They win over the writer's own. */
export function setProjectPreferences(projectPreferences: ProjectPreferences = {}): void {
  useWorkbench.setState({ projectPreferences, preferences: { ...loadPreferences(), ...projectPreferences } });
}

let lastMessageId = 0;

/** Says something in the status bar, with `backticked` names as code. Takes an edit's outcome as it comes. */
export function notify(text: string | undefined | void): void {
  if (text) useWorkbench.setState({ message: { id: ++lastMessageId, text } });
}

export function openPopup(popup: Popup): void {
  if (activeDocument()) useWorkbench.setState({ popup });
}

export function closePopup(): void {
  useWorkbench.setState({ popup: undefined });
}
