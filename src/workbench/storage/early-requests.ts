/**
 * The file that the page's address names. This module is the first to run and imports next to nothing,
 * so that the file travels while the rest of the page starts.
 */
import { UNCACHED, versionOf } from "./responses.ts";
import { fileUrl, type FileVersion } from "./storage.ts";

/** The server marks the page that it serves. Anywhere else, the writer has to choose a storage first. */
export const HAS_SERVER = import.meta.env.DEV || "server" in document.documentElement.dataset;

export const NAMED_FILE = HAS_SERVER ? new URLSearchParams(location.search).get("file") : null;

let early = NAMED_FILE ? read(NAMED_FILE).catch(() => undefined) : undefined;

/** A failure is left for a plain request to explain. */
async function read(path: string): Promise<FileVersion | undefined> {
  const response = await fetch(fileUrl(path), UNCACHED);
  return response.ok ? versionOf(response) : undefined;
}

export const readEarly = (path: string): typeof early => (path === NAMED_FILE ? early : undefined);

/** For when the file has been opened: a later read must see what is on disk then. */
export function forgetEarlyRead(): void {
  early = undefined;
}
