import { createStore } from "zustand";
import { messageOf } from "../../ui/index.ts";
import { type FolderEntry, isMissing } from "../storage/storage.ts";
import { folderOf, isWithin, joinPath, movedPath, nameOf } from "./paths.ts";
import type { OpenProject } from "./project.ts";

export const ROOT = "";

export type Listing = readonly FolderEntry[] | { readonly error: string };

interface FoldersState {
  readonly listings: ReadonlyMap<string, Listing>;
  readonly expanded: ReadonlySet<string>;
  /** The row that the keyboard is on. */
  readonly current: string | undefined;
}

export const entriesOf = (listing: Listing | undefined): readonly FolderEntry[] =>
  !listing || "error" in listing ? [] : listing;

/** What the file tree knows. A folder is listed when it is first opened. */
export class Folders {
  readonly store = createStore<FoldersState>(() => ({
    listings: new Map(),
    expanded: new Set(),
    current: undefined,
  }));
  /** Answers can overtake each other, and only that to the last request counts. */
  private readonly lastRequests = new Map<string, unknown>();
  private readonly etags = new Map<string, string | null>();

  constructor(private readonly project: OpenProject) {}

  private get state(): FoldersState {
    return this.store.getState();
  }

  get shown(): string[] {
    return [ROOT, ...this.state.expanded];
  }

  /** As far as the tree has seen. */
  get known(): string[] {
    return [...this.state.listings].flatMap(([folder, listing]) =>
      entriesOf(listing).flatMap(({ name, kind }) => (kind === "folder" ? [joinPath(folder, name)] : [])),
    );
  }

  isFolder(path: string): boolean {
    const entries = entriesOf(this.state.listings.get(folderOf(path)));
    return path === ROOT || entries.some(({ name, kind }) => kind === "folder" && name === nameOf(path));
  }

  toggle(folder: string): void {
    const expanded = new Set(this.state.expanded);
    if (!expanded.delete(folder)) expanded.add(folder);
    this.setExpanded(expanded);
  }

  /** Opens the folders above a path, and makes its row the current one. */
  expandTo(path: string): void {
    const above = [];
    for (let folder = folderOf(path); folder !== ROOT; folder = folderOf(folder)) above.push(folder);
    this.setExpanded([...this.state.expanded, ...above]);
    this.store.setState({ current: path });
  }

  readonly refresh = (): void => this.shown.forEach((folder) => this.list(folder));

  /** After a file or folder has come or gone. */
  refreshAround(path: string): void {
    for (const folder of this.shown)
      if (folder === ROOT || isWithin(path, folder) || isWithin(folder, path)) void this.list(folder);
  }

  /** Lists a folder again if it had another ETag the last time. */
  followEtag(folder: string, etag: string | null): void {
    if (this.etags.get(folder) !== etag) void this.list(folder);
    this.etags.set(folder, etag);
  }

  followMove(from: string, to: string): void {
    this.setExpanded([...this.state.expanded].map((folder) => movedPath(folder, from, to)));
    this.expandTo(to);
    this.refreshAround(from);
    this.refreshAround(to);
  }

  private setExpanded(folders: Iterable<string>): void {
    const [before, expanded] = [this.state.expanded, new Set(folders)];
    this.store.setState({ expanded });
    for (const folder of expanded) if (!before.has(folder)) void this.list(folder);
  }

  private async list(folder: string): Promise<void> {
    const request = this.project.listFolder(folder).catch((error) => {
      if (isMissing(error)) return undefined;
      // A listing that is out of date is of more use than an error.
      return this.state.listings.get(folder) ?? { error: messageOf(error) };
    });
    this.lastRequests.set(folder, request);
    const listing = await request;
    if (this.lastRequests.get(folder) !== request) return;
    const listings = new Map(this.state.listings);
    if (listing) listings.set(folder, listing);
    else listings.delete(folder);
    this.store.setState({ listings });
  }
}
