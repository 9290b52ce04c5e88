import { folderOf, isWithin, joinPath, movedPath, nameOf } from "../files/paths.ts";
import { BrowserStorage } from "./browser-storage.ts";
import type { IndexedSource } from "./index.worker.ts";
import { download, type FolderEntry } from "./storage.ts";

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

  protected get forWorker(): IndexedSource {
    return this.root;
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
    await this.remove(from);
  }

  protected async remove(path: string): Promise<void> {
    await (await this.folderAt(folderOf(path))).removeEntry(nameOf(path), { recursive: true });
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

/** Files that the writer has handed to the page. They last until it closes, so each write is a download. */
export class UploadStorage extends BrowserStorage {
  private entries = new Map<string, File | "folder">([["", "folder"]]);

  constructor(files: readonly File[]) {
    const name = files[0]?.webkitRelativePath.split("/")[0] || "Uploaded files";
    super({ id: `upload:${name}`, name });
    this.add(files);
  }

  /** Returns their paths. The files of an uploaded folder keep their places in it. */
  add(files: readonly File[]): string[] {
    return files.map((file) => {
      const path = file.webkitRelativePath.replace(/^[^/]*\//, "") || file.name;
      this.set(path, file);
      return path;
    });
  }

  protected get forWorker(): IndexedSource {
    return this.entries;
  }

  protected async entriesIn(folder: string): Promise<FolderEntry[]> {
    if (this.entries.get(folder) !== "folder") throw new DOMException(folder, "NotFoundError");
    return [...this.entries]
      .filter(([path]) => path !== "" && folderOf(path) === folder)
      .map(([path, entry]) => ({ name: nameOf(path), kind: entry === "folder" ? "folder" : "file" }));
  }

  protected async entryAt(path: string): Promise<File | "folder" | undefined> {
    return this.entries.get(path);
  }

  protected async put(path: string, bytes: Uint8Array): Promise<void> {
    this.set(path, new File([bytes as Uint8Array<ArrayBuffer>], nameOf(path)));
    if (!path.startsWith(".")) download(nameOf(path), bytes);
  }

  protected async putFolder(path: string): Promise<void> {
    this.set(path, "folder");
  }

  protected async relocate(from: string, to: string): Promise<void> {
    for (const [path, entry] of [...this.entries].filter(([each]) => isWithin(each, from))) {
      this.entries.delete(path);
      this.set(movedPath(path, from, to), entry);
    }
  }

  protected async remove(path: string): Promise<void> {
    this.entries.delete(path);
  }

  private set(path: string, entry: File | "folder"): void {
    if (!this.entries.has(folderOf(path))) this.set(folderOf(path), "folder");
    this.entries.set(path, entry);
  }
}
