/** Reading the server's answers. */
import { type FileVersion, StorageError } from "./storage.ts";

/** Keeping a copy of a large file in the browser's cache takes longer than reading it again. */
export const UNCACHED: RequestInit = { cache: "no-store" };

export function noAnswer(): never {
  throw new StorageError(
    "unreachable",
    "The server does not answer. Check that `tagwright` is still running.",
  );
}

export async function bytesOf(response: Response): Promise<Uint8Array> {
  // Chromium gathers a blob off the main thread, which `response.arrayBuffer()` would keep busy.
  const reading = response.blob().then((blob) => blob.arrayBuffer());
  return new Uint8Array(await reading.catch(noAnswer));
}

export async function versionOf(response: Response): Promise<FileVersion> {
  return { bytes: await bytesOf(response), etag: response.headers.get("ETag")! };
}
