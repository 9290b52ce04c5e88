import { folderOf, joinPath, nameOf } from "../files/file-kind.ts";
import { BrowserStorage } from "./browser-storage.ts";
import type { FolderEntry } from "./storage.ts";

const isAbsent = ({ name }: Error): boolean => name === "NotFoundError" || name === "TypeMismatchError";

function orUndefined<Handle>(handle: Promise<Handle>): Promise<Handle | undefined> {
  return handle.catch((error) => (isAbsent(error) ? undefined : Promise.reject(error)));
}

/** A folder on the writer's disk, through the File System Access API. */
export class FolderStorage extends BrowserStorage {
  constructor(
    private readonly root: FileSystemDirectoryHandle,
    id: string,
  ) {
    super({ id, name: root.name });
  }

  protected async entriesIn(folder: string): Promise<FolderEntry[]> {
    const entries: FolderEntry[] = [];
    for await (const { name, kind } of (await this.folderAt(folder)).values())
      entries.push({ name, kind: kind === "file" ? "file" : "folder" });
    return entries;
  }

  protected async entryAt(path: string): Promise<File | "folder" | undefined> {
    if (path === "") return "folder";
    const parent = await orUndefined(this.folderAt(folderOf(path)));
    const file = parent && (await orUndefined(parent.getFileHandle(nameOf(path))));
    if (file) return file.getFile();
    return parent && (await orUndefined(parent.getDirectoryHandle(nameOf(path)))) && "folder";
  }

  /** The browser writes beside the file, and puts the result in its place on `close`. */
  protected async put(path: string, content: Uint8Array | File): Promise<void> {
    const isNew = !(await this.entryAt(path));
    const parent = await this.folderAt(folderOf(path), true);
    const file = await parent.getFileHandle(nameOf(path), { create: true });
    let stream: FileSystemWritableFileStream | undefined;
    try {
      stream = await file.createWritable();
      await stream.write(content as Uint8Array<ArrayBuffer> | File);
      await stream.close();
    } catch (error) {
      await stream?.abort().catch(() => undefined);
      if (isNew) await parent.removeEntry(nameOf(path)).catch(() => undefined);
      throw error;
    }
  }

  protected async putFolder(path: string): Promise<void> {
    await this.folderAt(path, true);
  }

  /** The API cannot move a folder. The original goes only when the whole copy is there. */
  protected async relocate(from: string, to: string): Promise<void> {
    await this.copy(from, to);
    await (await this.folderAt(folderOf(from))).removeEntry(nameOf(from), { recursive: true });
  }

  private async copy(from: string, to: string): Promise<void> {
    const entry = await this.entryAt(from);
    if (entry instanceof File) return this.put(to, entry);
    await this.putFolder(to);
    for (const { name } of await this.entriesIn(from))
      await this.copy(joinPath(from, name), joinPath(to, name));
  }

  private async folderAt(path: string, create = false): Promise<FileSystemDirectoryHandle> {
    let folder = this.root;
    for (const name of path.split("/").filter(Boolean))
      folder = await folder.getDirectoryHandle(name, { create });
    return folder;
  }
}
