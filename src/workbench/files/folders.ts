/** What the file tree knows. A folder is listed when it is first opened. */
import { create } from "zustand";
import { folderOf, isWithin, movedPath } from "./file-kind.ts";
import { messageOf } from "./read-content.ts";
import { type FolderEntry, listFolder } from "./project.ts";

export const ROOT = "";

export type Listing = readonly FolderEntry[] | { readonly error: string };

interface Folders {
  readonly listings: ReadonlyMap<string, Listing>;
  readonly expanded: ReadonlySet<string>;
}

export const useFolders = create<Folders>(() => ({ listings: new Map(), expanded: new Set() }));

async function list(folder: string): Promise<void> {
  const listing = await listFolder(folder).catch((error) => {
    // A listing that is out of date is of more use than an error.
    return useFolders.getState().listings.get(folder) ?? { error: messageOf(error) };
  });
  useFolders.setState(({ listings }) => ({ listings: new Map(listings).set(folder, listing) }));
}

export function setExpanded(folders: Iterable<string>): void {
  const before = useFolders.getState().expanded;
  const expanded = new Set(folders);
  useFolders.setState({ expanded });
  for (const folder of expanded) if (!before.has(folder)) void list(folder);
}

export function toggleFolder(folder: string): void {
  const expanded = new Set(useFolders.getState().expanded);
  if (!expanded.delete(folder)) expanded.add(folder);
  setExpanded(expanded);
}

export function expandTo(path: string): void {
  const above = [];
  for (let folder = folderOf(path); folder !== ROOT; folder = folderOf(folder)) above.push(folder);
  setExpanded([...useFolders.getState().expanded, ...above]);
}

export function refreshFolders(): void {
  for (const folder of [ROOT, ...useFolders.getState().expanded]) void list(folder);
}

/** After a file or folder has come or gone. */
export function refreshAbove(path: string): void {
  for (const folder of useFolders.getState().listings.keys())
    if (folder === ROOT || isWithin(folderOf(path), folder)) void list(folder);
}

export function followMove(from: string, to: string): void {
  setExpanded([...useFolders.getState().expanded].map((folder) => movedPath(folder, from, to)));
  refreshAbove(from);
  refreshAbove(to);
}
