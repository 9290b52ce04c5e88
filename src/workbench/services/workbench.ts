import { createStore, type StoreApi } from "zustand";
import type { Ask, Outcome, Selection } from "../../edit/index.ts";
import type { ProjectPreferences } from "../../framework/index.ts";
import { type Attempted, type Host, messageOf } from "../ui/index.ts";
import type { WorkbenchCommand } from "./commands.ts";
import type { WorkbenchFeature } from "./feature.ts";
import type { DiskFile } from "./files/disk-file.ts";
import { Folders } from "./files/folders.ts";
import { OpenProject } from "./files/project.ts";
import { loadPreferences, type Preferences, storePreferences } from "./preferences.ts";
import { ReferenceCache } from "./references/cache.ts";
import type { OpenDocument } from "./tabs/open-document.ts";
import { editableOf, type Tab } from "./tabs/tab.ts";

/** A new object after each change of the content or the selection, and when another document comes to the front. */
export interface Revision {
  readonly selection: Selection | undefined;
}

/** What the shell and the panels share. The content itself stays in each tab's document. */
export interface WorkbenchState {
  readonly tabs: readonly Tab[];
  readonly activePath: string | undefined;
  readonly revision: Revision;
  /** Counts the closed tabs, each once it has left the screen. */
  readonly closings: number;
  readonly preferences: Preferences;
  /** Those of `preferences` that came from the project's settings. */
  readonly projectPreferences: ProjectPreferences;
  /** The name of the popup that is open at the caret. */
  readonly popup: string | undefined;
  /** For the status bar. The id tells a repeated message from the one before. */
  readonly message: { readonly id: number; readonly text: string } | undefined;
}

/** What the services need of the shell, whose code may come after the first file has been shown. */
export interface Shell {
  readonly ask: Ask;
  /** Changes the state, and draws the result before it returns. */
  drawNow(change: () => void): void;
}

/** One editor with its project. Nothing of it is kept anywhere else, so several can share a page. */
export class Workbench implements Host {
  readonly store = createStore<WorkbenchState>(() => ({
    tabs: [],
    activePath: undefined,
    revision: { selection: undefined },
    closings: 0,
    preferences: loadPreferences(),
    projectPreferences: {},
    popup: undefined,
    message: undefined,
  }));
  readonly project = new OpenProject();
  readonly folders = new Folders(this.project);
  readonly referenceCache = new ReferenceCache(this.project);
  /** The one set of references that all documents and panels share. */
  readonly references = this.referenceCache.references;
  readonly commands = new Map<string, WorkbenchCommand>();
  /** Each enters what a field holds into the document, before any command runs. A refusal stops the command. */
  readonly pendingValues = new Set<() => Outcome>();
  /** Empty, as `shell` is undefined, until their code has come. */
  features: readonly WorkbenchFeature[] = [];
  shell: Shell | undefined;
  /** Resolves once something cannot go on without the shell. */
  readonly shellNeeded: Promise<void>;
  readonly drawn: Promise<void>;
  markDrawn!: () => void;
  /** Of several on a page, the one that the writer used last has the keys. */
  hasKeys = false;
  private lastMessageId = 0;
  private markShellNeeded!: () => void;

  constructor(readonly dom: HTMLElement) {
    this.shellNeeded = new Promise((resolve) => (this.markShellNeeded = resolve));
    this.drawn = new Promise((resolve) => (this.markDrawn = resolve));
  }

  /** Resolves once the shell is drawn and the features have started, and has that done without delay. */
  async needShell(): Promise<Shell> {
    this.markShellNeeded();
    await this.drawn;
    return this.shell!;
  }

  /** Changes the state, and draws the result before it returns. */
  drawNow(change: () => void): void {
    if (this.shell) this.shell.drawNow(change);
    else change();
  }

  get state(): WorkbenchState {
    return this.store.getState();
  }

  get activeTab(): Tab | undefined {
    return activeTab(this.state);
  }

  get activeDocument(): OpenDocument | undefined {
    return activeDocument(this.state);
  }

  tabAt(path: string | undefined): Tab | undefined {
    return this.state.tabs.find((tab) => tab.path === path);
  }

  /** Undefined once the tab is closed, even if the same path was opened again. */
  tabOf(file: DiskFile | undefined): Tab | undefined {
    return this.state.tabs.find((tab) => tab.file === file);
  }

  updateTab(file: DiskFile, changes: Partial<Tab>): void {
    this.store.setState({
      tabs: this.state.tabs.map((tab) => (tab.file === file ? { ...tab, ...changes } : tab)),
    });
  }

  addNotice(file: DiskFile, notice: string): void {
    this.updateTab(file, { notices: [...(this.tabOf(file)?.notices ?? []), notice] });
  }

  /** Hears when another page comes to the front, or none. */
  onActiveDocument(
    listener: (open: OpenDocument | undefined, previous: OpenDocument | undefined) => void,
  ): void {
    this.store.subscribe((state, previous) => {
      const [open, before] = [activeDocument(state), activeDocument(previous)];
      if (open !== before) listener(open, before);
    });
  }

  /** A change to something that the project sets lasts until the page closes. */
  setPreferences(changes: Partial<Preferences>): void {
    const { preferences, projectPreferences } = this.state;
    this.store.setState({ preferences: { ...preferences, ...changes } });
    storePreferences(
      Object.fromEntries(Object.entries(changes).filter(([name]) => !(name in projectPreferences))),
    );
  }

  /** They win over the writer's own. */
  setProjectPreferences(projectPreferences: ProjectPreferences = {}): void {
    this.store.setState({ projectPreferences, preferences: { ...loadPreferences(), ...projectPreferences } });
  }

  /** Says something in the status bar, with `backticked` names as code. Takes an edit's outcome as it comes. */
  readonly notify = (text: Outcome | void): void => {
    if (text) this.store.setState({ message: { id: ++this.lastMessageId, text } });
  };

  readonly focusEditor = (): void => editableOf(this.activeTab)?.focus();

  openPopup(popup: string): void {
    if (this.activeDocument) this.store.setState({ popup });
  }

  readonly closePopup = (): void => this.store.setState({ popup: undefined });

  /** One with the id of an earlier one takes its place. */
  addCommands(commands: readonly WorkbenchCommand[]): void {
    for (const command of commands) this.commands.set(command.id, command);
  }

  command(id: string): WorkbenchCommand {
    const command = this.commands.get(id);
    if (!command) throw new RangeError(`There is no command \`${id}\`.`);
    return command;
  }

  run(id: string): Promise<void> {
    const command = this.command(id);
    return this.attempt(() => command.run(this));
  }

  async attempt(run: Attempted): Promise<void> {
    try {
      this.notify(this.commitPendingValues() ?? (await run()));
    } catch (error) {
      this.notify(messageOf(error));
      // These are faults of the program, and not of a file or of the disk.
      if (error instanceof TypeError || error instanceof RangeError) throw error;
    }
  }

  private commitPendingValues(): Outcome {
    // A stylesheet's form control takes its value on this event.
    const field = document.activeElement;
    if (field?.matches(".tw-control :is(input:not([type]), textarea)"))
      field.dispatchEvent(new Event("change"));
    return [...this.pendingValues].map((commit) => commit()).find(Boolean);
  }
}

export const activeTab = ({ tabs, activePath }: WorkbenchState): Tab | undefined =>
  tabs.find(({ path }) => path === activePath);

/** The front tab's document and view, if it shows a styled page. The object lasts as long as the document. */
export function activeDocument(state: WorkbenchState): OpenDocument | undefined {
  const content = activeTab(state)?.content;
  return content?.kind === "document" ? content : undefined;
}

/** State that one module keeps for itself. Each workbench gets its own when it first asks. */
export function perWorkbench<Value extends object>(
  create: (wb: Workbench) => Value,
): (wb: Workbench) => Value {
  const values = new WeakMap<Workbench, Value>();
  return (wb) => values.get(wb) ?? values.set(wb, create(wb)).get(wb)!;
}

/** As `perWorkbench`, for state that components follow with `useStore`. */
export const defineStore = <State>(initial: () => State): ((wb: Workbench) => StoreApi<State>) =>
  perWorkbench(() => createStore(initial));
