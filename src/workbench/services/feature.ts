import type { ComponentType } from "react";
import type { TagwrightDocument } from "../../edit/index.ts";
import type { CompletionSource } from "../../features/completion/index.ts";
import type { ParseOptions } from "../../framework/index.ts";
import type { ViewOptions } from "../../view/index.ts";
import type { ChoiceQuestion, MenuEntry } from "../ui/index.ts";
import type { WorkbenchCommand } from "./commands.ts";
import type { PanelDefinition } from "./panels.ts";
import type { PathMove } from "./storage/storage.ts";
import type { OpenDocument } from "./tabs/open-document.ts";
import type { Tab } from "./tabs/tab.ts";
import type { Workbench } from "./workbench.ts";

/** All that a feature adds to the workbench. Where several add to one place, they come in the order of their list. */
export interface WorkbenchFeature {
  /** As the start of a sentence, for when something that it draws fails. */
  readonly name: string;
  /** With their keys. The palette and the sheet of shortcuts list them. */
  readonly commands?: readonly WorkbenchCommand[];
  readonly panels?: readonly PanelDefinition[];
  /** Each is asked when its menu opens. */
  readonly menus?: {
    readonly [Id in MenuId]?: (wb: Workbench, target: MenuTargets[Id]) => Awaitable<readonly MenuEntry[]>;
  };
  readonly slots?: { readonly [Name in SlotName]?: ComponentType };
  /** Drawn above the front tab's content. */
  readonly banners?: ComponentType<{ readonly tab: Tab }>;
  /** Drawn after a file's or a folder's name, in the file tree and in the map. */
  readonly fileMark?: ComponentType<{ readonly path: string }>;

  /** Called once, while no tab is open. The first file then comes to the front, perhaps with edits in it. */
  start?(wb: Workbench): void;
  /** Files that should have a tab from the start. */
  pathsToOpen?(wb: Workbench): Promise<readonly string[]>;
  /** Awaited before any document is read, on a team's server or once the shell is there. */
  beforeReading?(wb: Workbench): Promise<unknown>;
  /** Adds to how every document is read. `addedParseOptions` stands in for it while the first file is read. */
  parseOptions?(wb: Workbench): Partial<ParseOptions>;
  /** Adds to what every page can do. */
  viewOptions?(wb: Workbench, doc: TagwrightDocument): Partial<ViewOptions>;
  /** Adds to the entries of content completion, or takes some away. */
  completions?(wb: Workbench, doc: TagwrightDocument, source: CompletionSource): CompletionSource;
  /** What the writer has entered for a tab that is not in its content. Closing the tab asks this first. */
  unsentWork?(tab: Tab, wb: Workbench): ChoiceQuestion<"discard"> | undefined;
  /** Whether the writer is in the middle of something that would not outlast a change of the tab's content. */
  isInDialogue?(wb: Workbench, tab: Tab): boolean;
  /** Is offered files from the desktop that are dropped on the tree. Unless `receive` gives true, they are added as they are. */
  readonly dropped?: {
    takes(name: string): boolean;
    receive(wb: Workbench, folder: string, files: readonly File[]): Promise<boolean>;
  };
  /** Awaited when a file or folder has moved on disk, before its tabs follow. */
  fileMoved?(wb: Workbench, move: PathMove): Promise<unknown>;
}

type Awaitable<Value> = Value | Promise<Value>;

/** The places in the shell. Those of the toolbar and the status bar are listed from left to right. */
export type SlotName =
  | `toolbar.${"file" | "format" | "objects" | "menus" | "insert" | "review" | "view" | "search" | "settings"}`
  | `status.${"start" | "end"}`
  /** Under the tabs, and also there while no file is open. */
  | "editorBar"
  /** Directly above the front tab's content. */
  | "pageBar"
  /** Beside the front tab's content, in the same box. */
  | "stage"
  /** To the right of the front tab's content. */
  | "besidePage"
  /** For what places itself, such as a popup. */
  | "overlay";

/** The groups of the menus, each with what it is opened for. */
export interface MenuTargets {
  /** The page's context menu, from the top. The caret is already where the click was. */
  "page.corrections": OpenDocument;
  /** For the thing that was clicked, such as a link, an image or a tracked change. */
  "page.target": OpenDocument;
  "page.clipboard": OpenDocument;
  "page.element": OpenDocument;
  "page.submenus": OpenDocument;
  /** The end of the toolbar's Insert menu. */
  insert: OpenDocument;
  /** The File menu, from the top. */
  "file.new": undefined;
  "file.publication": undefined;
  "file.tools": undefined;
  /** The end of a tab's menu. */
  tab: Tab;
  /** In the file tree's menu, for a path. */
  fileTree: string;
}

export type MenuId = keyof MenuTargets;
