/** The files of the project that the page has open, in whatever storage holds them. */
import { parseSettings, type Settings, SETTINGS_FILE } from "../../framework/index.ts";
import { imagesThrough } from "../../view/index.ts";
import { type Chunks, joined, lengthOf, spliceBetween } from "../storage/chunks.ts";
import {
  fileUrl,
  type FilesChange,
  type FileVersion,
  type FolderEntry,
  isMissing,
  pathOfUrl,
  type Project,
  type ProjectStorage,
} from "../storage/storage.ts";
import type { LoadResource } from "../../xml/index.ts";
import { joinPath } from "./file-kind.ts";

export { fileUrl, type FileVersion, type FolderEntry, pathOfUrl, type Project };

let choose: (storage: ProjectStorage) => void;
const chosen = new Promise<ProjectStorage>((resolve) => (choose = resolve));
let project: Promise<Project> | undefined;
let addressOfImage: ProjectStorage["imageUrl"];

/** To be called once. */
export function setStorage(storage: ProjectStorage): void {
  addressOfImage = storage.imageUrl?.bind(storage) ?? imagesThrough(storage.loadResource);
  choose(storage);
}

/** Waits until there is one. */
export const projectStorage = (): Promise<ProjectStorage> => chosen;

export function readProject(): Promise<Project> {
  project ??= chosen
    .then((storage) => storage.readProject())
    .catch((error) => {
      project = undefined;
      throw error;
    });
  return project;
}

/** A project's file by its path, and any other by its URL. */
export const displayUrl = (url: string): string => pathOfUrl(url) ?? url;

export const listFolder = async (path: string): Promise<FolderEntry[]> => (await chosen).listFolder(path);

/** The path of every file in the project, hidden ones aside. */
export const listFiles = async (): Promise<string[]> => (await chosen).listFiles?.() ?? filesUnder("");

async function filesUnder(folder: string): Promise<string[]> {
  const found = (await listFolder(folder)).map(({ name, kind }) =>
    kind === "file" ? [joinPath(folder, name)] : filesUnder(joinPath(folder, name)).catch(() => []),
  );
  return (await Promise.all(found)).flat();
}

export const readEtags: ProjectStorage["readEtags"] = async (paths) => (await chosen).readEtags(paths);

/** What is on disk. An open tab may hold unsaved edits to it. */
export const readFile = async (path: string): Promise<FileVersion> => (await chosen).readFile(path);

/** As they are on disk now. */
export async function projectSettings(): Promise<Settings> {
  const file = await readFile(SETTINGS_FILE).catch((error) => {
    if (!isMissing(error)) throw error;
  });
  return parseSettings(file?.bytes ?? new Uint8Array());
}

/** Replaces the version that has this ETag, and returns the new one. `createFile` is for a new file. */
export const writeFile: ProjectStorage["writeFile"] = async (path, bytes, etag) =>
  announced(path, (await chosen).writeFile(path, bytes, etag));

/** From this length on, a save sends only the part that has changed. */
const LONG_FILE_BYTES = 2 ** 21;

/** As `writeFile`, for a caller that has the content of the version that it replaces. */
export async function rewriteFile(path: string, old: Chunks, current: Chunks, etag: string): Promise<string> {
  const storage = await chosen;
  return storage.spliceFile && lengthOf(old) >= LONG_FILE_BYTES
    ? announced(path, storage.spliceFile(path, spliceBetween(old, current), etag))
    : writeFile(path, joined(current), etag);
}

async function announced(path: string, writing: Promise<string>): Promise<string> {
  const etag = await writing;
  for (const listener of changeListeners) listener(path);
  return etag;
}

/** All or nothing, and no more than that. `changeProject` also keeps the tabs in step. */
export async function changeFiles(change: FilesChange): Promise<string[]> {
  const { writes, move } = change;
  const etags = await (await chosen).changeFiles(change);
  const paths = [...writes.map(({ path }) => path), ...(move ? [move.from, move.to] : [])];
  for (const listener of changeListeners) paths.forEach((path) => listener(path));
  return etags;
}

const changeListeners: ((path: string) => void)[] = [];

/** Hears of each file or folder that the page has written, or has moved from or to. */
export function onFileChange(listener: (path: string) => void): void {
  changeListeners.push(listener);
}

export const loadResource: LoadResource = async (request) => (await chosen).loadResource(request);

export function imageUrl(href: string, base: string): string {
  return /^data:image\//i.test(href) ? href : (addressOfImage?.(href, base) ?? "");
}

/** For an `img` that shows a file of the project. `fileUrl` can be fetched only where there is a server. */
export const imageUrlOfFile = (path: string): string => imageUrl(fileUrl(path), fileUrl(""));

/** The `href` that `imageUrl` made this URL from. */
export function imageHref(url: string): string | undefined {
  return (URL.canParse(url) && new URL(url).searchParams.get("href")) || undefined;
}
