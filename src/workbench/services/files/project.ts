/** The files of the project that a workbench has open, in whatever storage holds them. */

import { documentNames, parseSettings, type Settings, SETTINGS_FILE } from "../../../framework/index.ts";
import type { Answer, Question } from "../../../project-index/index.ts";
import { imagesThrough } from "../../../view/index.ts";
import { type Chunks, joined, lengthOf, spliceBetween } from "../storage/chunks.ts";
import {
  type FilesChange,
  filesUnder,
  fileUrl,
  type FileVersion,
  type FolderEntry,
  isMissing,
  pathOfUrl,
  type Project,
  type ProjectStorage,
} from "../storage/storage.ts";

/** From this length on, a save sends only the part that has changed. */
const LONG_FILE_BYTES = 2 ** 21;

/** Whatever is asked before there is a storage waits for one. */
export class OpenProject {
  private choose!: (storage: ProjectStorage) => void;
  readonly storage = new Promise<ProjectStorage>((resolve) => (this.choose = resolve));
  private description: Promise<Project> | undefined;
  private addressOfImage: ProjectStorage["imageUrl"];
  private readonly changeListeners: ((path: string) => void)[] = [];

  /** To be called once. */
  setStorage(storage: ProjectStorage): void {
    this.addressOfImage = storage.imageUrl?.bind(storage) ?? imagesThrough(storage.loadResource);
    this.choose(storage);
  }

  describe(): Promise<Project> {
    return (this.description ??= this.storage
      .then((storage) => storage.readProject())
      .catch((error) => {
        this.description = undefined;
        throw error;
      }));
  }

  /** As they are on disk now. */
  async settings(): Promise<Settings> {
    return parseSettings((await this.readIfPresent(SETTINGS_FILE))?.bytes ?? new Uint8Array());
  }

  async listFolder(path: string): Promise<FolderEntry[]> {
    return (await this.storage).listFolder(path);
  }

  /** The path of every file in the project, hidden ones aside. */
  async listFiles(): Promise<string[]> {
    const storage = await this.storage;
    return storage.listFiles?.() ?? filesUnder(storage, "");
  }

  /** What the index says of every file as it is saved, by path. Null where it cannot tell. */
  async askIndex<Asked extends Question>(question: Asked): Promise<Map<string, Answer<Asked>>> {
    const answered = await (await this.storage).askIndex?.(question);
    const paths = answered?.paths ?? (await this.listFiles());
    return new Map(paths.map((path, index) => [path, (answered?.answers[index] ?? null) as Answer<Asked>]));
  }

  /** The URLs of the files that have such a name: by default, of all the documents. */
  async urls(name?: RegExp): Promise<string[]> {
    const [paths, wanted] = await Promise.all([this.listFiles(), name ?? documentNames(this.load)]);
    return paths.filter((path) => wanted.test(path)).map(fileUrl);
  }

  async readEtags(paths: readonly string[]): Promise<(string | null)[]> {
    return paths.length > 0 ? (await this.storage).readEtags(paths) : [];
  }

  /** What is on disk. An open tab may hold unsaved edits to it. */
  async readFile(path: string): Promise<FileVersion> {
    return (await this.storage).readFile(path);
  }

  readIfPresent(path: string): Promise<FileVersion | undefined> {
    return this.readFile(path).catch((error) => (isMissing(error) ? undefined : Promise.reject(error)));
  }

  /** Replaces the version that has this ETag, and returns the new one. `createFile` is for a new file. */
  async writeFile(path: string, bytes: Uint8Array, etag: string | undefined): Promise<string> {
    return this.announced([path], (await this.storage).writeFile(path, bytes, etag));
  }

  /** As `writeFile`, for a caller that has the content of the version that it replaces. */
  async rewriteFile(path: string, old: Chunks, current: Chunks, etag: string): Promise<string> {
    const storage = await this.storage;
    return storage.spliceFile && lengthOf(old) >= LONG_FILE_BYTES
      ? this.announced([path], storage.spliceFile(path, spliceBetween(old, current), etag))
      : this.writeFile(path, joined(current), etag);
  }

  /** All or nothing, and no more than that. `changeProject` also keeps the tabs in step. */
  async changeFiles({ writes, move }: FilesChange): Promise<string[]> {
    const paths = [...writes.map(({ path }) => path), ...(move ? [move.from, move.to] : [])];
    return this.announced(paths, (await this.storage).changeFiles({ writes, move }));
  }

  /** Hears of each file or folder that this workbench has written, or has moved from or to. */
  onChange(listener: (path: string) => void): void {
    this.changeListeners.push(listener);
  }

  /** Reads what a document refers to. */
  readonly load: ProjectStorage["loadResource"] = async (request) =>
    (await this.storage).loadResource(request);

  readonly imageUrl = (href: string, base: string): string =>
    /^data:image\//i.test(href) ? href : (this.addressOfImage?.(href, base) ?? "");

  /** For an `img` that shows a file of the project. `fileUrl` can be fetched only where there is a server. */
  imageUrlOfFile(path: string): string {
    return this.imageUrl(fileUrl(path), fileUrl(""));
  }

  private async announced<Result>(paths: readonly string[], writing: Promise<Result>): Promise<Result> {
    const result = await writing;
    for (const listener of this.changeListeners) for (const path of paths) listener(path);
    return result;
  }
}

/** A project's file by its path, and any other by its URL. */
export const displayUrl = (url: string): string => pathOfUrl(url) ?? url;

/** The `href` that `imageUrl` made this URL from. */
export function imageHref(url: string): string | undefined {
  return (URL.canParse(url) && new URL(url).searchParams.get("href")) || undefined;
}
