/** What the file tree knows. A folder is listed when it is first opened. */
import { create } from "zustand";
import { isMissing } from "../storage/storage.ts";
import { folderOf, isWithin, joinPath, movedPath, nameOf } from "./file-kind.ts";
import { type FolderEntry, listFolder } from "./project.ts";
import { messageOf } from "./read-content.ts";

export const ROOT = "";

export type Listing = readonly FolderEntry[] | { readonly error: string };

interface Folders {
  readonly listings: ReadonlyMap<string, Listing>;
  readonly expanded: ReadonlySet<string>;
  /** The row that the keyboard is on. */
  readonly current: string | undefined;
}

export const useFolders = create<Folders>(() => ({
  listings: new Map(),
  expanded: new Set(),
  current: undefined,
}));

export const entriesOf = (listing: Listing | undefined): readonly FolderEntry[] =>
  !listing || "error" in listing ? [] : listing;

/** As far as the tree has seen. */
export function isFolder(path: string): boolean {
  const entries = entriesOf(useFolders.getState().listings.get(folderOf(path)));
  return path === ROOT || entries.some(({ name, kind }) => kind === "folder" && name === nameOf(path));
}

export function knownFolders(): string[] {
  return [...useFolders.getState().listings].flatMap(([folder, listing]) =>
    entriesOf(listing).flatMap(({ name, kind }) => (kind === "folder" ? [joinPath(folder, name)] : [])),
  );
}

/** Answers can overtake each other, and only that to the last request counts. */
const lastRequests = new Map<string, unknown>();

export async function refreshFolder(folder: string): Promise<void> {
  const request = listFolder(folder).catch((error) => {
    if (isMissing(error)) return undefined;
    // A listing that is out of date is of more use than an error.
    return useFolders.getState().listings.get(folder) ?? { error: messageOf(error) };
  });
  lastRequests.set(folder, request);
  const listing = await request;
  if (lastRequests.get(folder) !== request) return;
  const listings = new Map(useFolders.getState().listings);
  if (listing) listings.set(folder, listing);
  else listings.delete(folder);
  useFolders.setState({ listings });
}

function setExpanded(folders: Iterable<string>): void {
  const before = useFolders.getState().expanded;
  const expanded = new Set(folders);
  useFolders.setState({ expanded });
  for (const folder of expanded) if (!before.has(folder)) void refreshFolder(folder);
}

export function toggleFolder(folder: string): void {
  const expanded = new Set(useFolders.getState().expanded);
  if (!expanded.delete(folder)) expanded.add(folder);
  setExpanded(expanded);
}

/** Opens the folders above a path, and makes its row the current one. */
export function expandTo(path: string): void {
  const above = [];
  for (let folder = folderOf(path); folder !== ROOT; folder = folderOf(folder)) above.push(folder);
  setExpanded([...useFolders.getState().expanded, ...above]);
  useFolders.setState({ current: path });
}

export const shownFolders = (): string[] => [ROOT, ...useFolders.getState().expanded];

export function refreshFolders(): void {
  for (const folder of shownFolders()) void refreshFolder(folder);
}

/** After a file or folder has come or gone. */
export function refreshAround(path: string): void {
  for (const folder of shownFolders())
    if (folder === ROOT || isWithin(path, folder) || isWithin(folder, path)) void refreshFolder(folder);
}

export function followMove(from: string, to: string): void {
  setExpanded([...useFolders.getState().expanded].map((folder) => movedPath(folder, from, to)));
  expandTo(to);
  refreshAround(from);
  refreshAround(to);
}
