/** The folders that were opened before. A handle does not tell its path, so each is given an id here. */
import { type IDBPDatabase, openDB } from "idb";

declare global {
  interface Window {
    showDirectoryPicker?(options: { mode: "readwrite" }): Promise<FileSystemDirectoryHandle>;
  }
  interface FileSystemHandle {
    requestPermission?(options: { mode: "readwrite" }): Promise<PermissionState>;
  }
}

export interface KnownFolder {
  readonly id: string;
  readonly handle: FileSystemDirectoryHandle;
  /** When it was last opened, in milliseconds since 1970. */
  readonly time: number;
}

function database(): Promise<IDBPDatabase> {
  return openDB("tagwright-folders", 1, {
    upgrade: (created) => created.createObjectStore("folders", { keyPath: "id" }),
  });
}

/** The last one opened comes first. */
export async function knownFolders(): Promise<KnownFolder[]> {
  const folders: KnownFolder[] = await database()
    .then((opened) => opened.getAll("folders"))
    .catch(() => []);
  return folders.sort((a, b) => b.time - a.time);
}

/** Returns the folder's id, which is the same each time that it is opened. */
export async function rememberFolder(handle: FileSystemDirectoryHandle): Promise<string> {
  let id = `folder:${crypto.randomUUID()}`;
  for (const known of await knownFolders()) if (await known.handle.isSameEntry(handle)) id = known.id;
  // Where the browser stores nothing, the folder can still be edited.
  await database()
    .then((opened) => opened.put("folders", { id, handle, time: Date.now() }))
    .catch(() => undefined);
  return id;
}
