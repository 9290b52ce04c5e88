import type { TagMode } from "../edit/index.ts";

/** Where an embedded editor's files are kept. Paths have forward slashes, and none at the start. */
export interface EditorStorage {
  /** Reads the document, and the DTDs, schemas, stylesheets, images and frameworks that it needs. Rejects if there is no such file. */
  readFile(path: string): Promise<{ readonly bytes: Uint8Array; readonly etag?: string }>;
  /** Gets the `etag` that the file was read or last written with, so that it can reject a conflict. Gives the new one. */
  writeFile?(path: string, bytes: Uint8Array, etag: string | undefined): Promise<string | void>;
}

export interface EditorOptions {
  /** The XML to edit. Without it, `path` is read from `storage`. */
  value?: string;
  /** What the document's relative references are resolved against, and where it is saved. */
  path?: string;
  storage?: EditorStorage;
  /** The paths, in `storage`, of the files that define further frameworks. Naming one trusts its code. */
  frameworks?: readonly string[];
  readOnly?: boolean;
  tagMode?: TagMode;
  /** The name on tracked changes and comments. */
  author?: string;
}
