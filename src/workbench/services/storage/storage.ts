/** Where a project's files are kept. The workbench reaches them through this interface and no other way. */
import { canonicalUrl } from "../../../base/index.ts";
import type { TransformJob, TransformNews } from "../../../features/transform/index.ts";
import type { ProjectPreferences } from "../../../framework/index.ts";
import type { Answered, Question } from "../../../project-index/index.ts";
import type { CommandJob, DeliverablesJob, FillJob, JobNews, PublishJob } from "../../../publish/index.ts";
import type { Person } from "../../../sync/index.ts";
import type { Resource, ResourceRequest } from "../../../xml/index.ts";
import { joinPath } from "../files/paths.ts";
import type { ByteSplice } from "./chunks.ts";

export interface Project {
  /** The same on each visit, and different for each project. Drafts and open tabs are kept under it. */
  readonly id: string;
  readonly name: string;
  readonly author: string;
  /** The file to open first. */
  readonly file?: string;
  readonly preferences?: ProjectPreferences;
  /** Where its settings lead outside the root, for as long as it is not trusted. */
  readonly withheld?: readonly string[];
  /** On a team's server: who has signed in, and the topic or map that their link is limited to. */
  readonly team?: { readonly person: Person; readonly path?: string };
}

export interface FolderEntry {
  readonly name: string;
  readonly kind: "file" | "folder";
}

export interface FileVersion {
  readonly bytes: Uint8Array;
  /** Changes whenever the content does. */
  readonly etag: string;
}

/** Without its ETag, it is read again whenever it might have changed. */
export interface Loaded extends Resource {
  readonly etag?: string;
}

export interface PathMove {
  readonly from: string;
  readonly to: string;
}

/** Each write replaces the version that has its ETag, or with none makes a new file. Its path is as before the move. */
export interface FilesChange {
  readonly writes: readonly { readonly path: string; readonly bytes: Uint8Array; readonly etag?: string }[];
  readonly move?: PathMove;
}

/** Paths run from the project's root, with forward slashes. Every method rejects with a `StorageError`. */
export interface ProjectStorage {
  readProject(): Promise<Project>;
  /** Folders first, each group by name, and without hidden files. The root is "". */
  listFolder(path: string): Promise<FolderEntry[]>;
  /** Every file's path. Left out, the folders are listed one by one. */
  listFiles?(): Promise<string[]>;
  readFile(path: string): Promise<FileVersion>;
  /** Each file's ETag, or null where there is none. A folder's may change with its entries. Asked often. */
  readEtags(paths: readonly string[]): Promise<(string | null)[]>;
  /**
   * Replaces the version that has this ETag ("*" for any), or with none makes a new file and its folders.
   * Anything else there is a conflict. Returns the new ETag. A failure leaves the file as it was.
   */
  writeFile(path: string, bytes: Uint8Array, etag: string | undefined): Promise<string>;
  /** As `writeFile`, given only how the new version differs from the one that has this ETag. */
  spliceFile?(path: string, splice: ByteSplice, etag: string): Promise<string>;
  makeFolder(path: string): Promise<void>;
  /**
   * Makes all of it or none, and returns the new ETags. A move, of a file or a folder, makes the folders above
   * `to` and never replaces anything.
   */
  changeFiles(change: FilesChange): Promise<string[]>;
  /** Reads what a document refers to. It gets and gives the project's files by their `fileUrl`. */
  readonly loadResource: (request: ResourceRequest) => Promise<Loaded>;
  /** As `loadResource` for many files at once. One that is long, or cannot be read, is undefined and must be asked for alone. */
  loadMany?(urls: readonly string[]): Promise<(Loaded | undefined)[]>;
  /** Asks the project's index about every file. Left out, whatever spans the project reads all the files. */
  askIndex?(question: Question): Promise<Answered>;
  /** An address that an `img` can show. Left out, images come through `loadResource`. */
  imageUrl?(href: string, base: string): string;
  /** Lets the settings lead to those places. Only a server has this. */
  trust?(withheld: readonly string[]): Promise<void>;
  /** A question or an action of `src/features/merge/protocol.ts`. Only a server has this. */
  git?(name: string, input: object): Promise<unknown>;
  /** Resolves when the job is done. Only a server has this. */
  runJob?(
    job: PublishJob | DeliverablesJob | CommandJob | FillJob,
    onNews: (news: JobNews) => void,
    signal: AbortSignal,
  ): Promise<void>;
  /** As `runJob`, for a script. It writes nothing. */
  transform?(job: TransformJob, onNews: (news: TransformNews) => void, signal?: AbortSignal): Promise<void>;
}

/** The paths of the files in a folder, at any depth. */
export async function filesUnder(storage: ProjectStorage, folder: string): Promise<string[]> {
  const found = (await storage.listFolder(folder)).map(({ name, kind }) =>
    kind === "file" ? [joinPath(folder, name)] : filesUnder(storage, joinPath(folder, name)).catch(() => []),
  );
  return (await Promise.all(found)).flat();
}

export class StorageError extends Error {
  override readonly name = "StorageError";

  /** `conflict`: something else has changed the file or made it. `unreachable`: try again later. */
  constructor(
    readonly kind: "conflict" | "missing" | "unreachable" | "failed",
    message: string,
  ) {
    super(message);
  }
}

const isOfKind = (kind: StorageError["kind"]) => {
  return (error: unknown): boolean => error instanceof StorageError && error.kind === kind;
};
export const isConflict = isOfKind("conflict");
export const isMissing = isOfKind("missing");
export const isUnreachable = isOfKind("unreachable");

const FILES_URL = `${location.origin}/files/`;

/** The URL by which documents know a project's file, whatever storage holds it. */
export const fileUrl = (path: string): string =>
  FILES_URL + (/^[\w./-]*$/.test(path) ? path : path.split("/").map(encodeURIComponent).join("/"));

/** The same, as the assembly spells it. */
export const canonicalFileUrl = (path: string): string => canonicalUrl(fileUrl(path));

/** Undefined for a URL outside the project. */
export function pathOfUrl(url: string): string | undefined {
  if (!url.startsWith(FILES_URL)) return undefined;
  const path = url.slice(FILES_URL.length).replace(/[?#].*/, "");
  return path.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** Long enough for the browser to have taken the download over. */
const DOWNLOAD_LIFETIME_MS = 60_000;

export function download(name: string, bytes: Uint8Array): void {
  // With no type, some browsers guess one and add its extension to the name.
  const blob = new Blob([bytes as Uint8Array<ArrayBuffer>], { type: "application/octet-stream" });
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME_MS);
}
