/** The server's addresses, and reading its answers. */
import type { ResourceRequest } from "../../../xml/index.ts";
import { StorageError } from "./storage.ts";

export const PROJECT_URL = "/api/project";

export function resourceUrl({ href, base, publicId }: ResourceRequest): string {
  return `/api/resource?${new URLSearchParams({ href, base, ...(publicId && { publicId }) })}`;
}

/** There, a resource that cannot be read is explained in a successful answer. */
export const probeUrl = (resource: ResourceRequest): string => `${resourceUrl(resource)}&probe=true`;

/** Keeping a copy of a large file in the browser's cache takes longer than reading it again. */
export const UNCACHED: RequestInit = { cache: "no-store" };

export function noAnswer(): never {
  throw new StorageError(
    "unreachable",
    "The server does not answer. Check that `tagwright` is still running.",
  );
}

/** A response that has arrived whole. */
export interface Answer {
  readonly headers: Headers;
  readonly bytes: Uint8Array;
}

const SHORT_ANSWER_BYTES = 500_000;

export async function answerOf(response: Response): Promise<Answer> {
  // Chromium gathers a blob off the main thread, which `response.arrayBuffer()` would keep busy. But it takes two more turns.
  const isShort = Number(response.headers.get("Content-Length") ?? Infinity) < SHORT_ANSWER_BYTES;
  const reading = isShort ? response.arrayBuffer() : response.blob().then((blob) => blob.arrayBuffer());
  return { headers: response.headers, bytes: new Uint8Array(await reading.catch(noAnswer)) };
}

export const jsonOf = <Value>({ bytes }: Answer): Value => JSON.parse(new TextDecoder().decode(bytes));
