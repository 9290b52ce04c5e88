import { download } from "../files/download.ts";
import { folderOf, isWithin, movedPath, nameOf } from "../files/file-kind.ts";
import { BrowserStorage } from "./browser-storage.ts";
import type { FolderEntry } from "./storage.ts";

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

  private set(path: string, entry: File | "folder"): void {
    if (!this.entries.has(folderOf(path))) this.set(folderOf(path), "folder");
    this.entries.set(path, entry);
  }
}
