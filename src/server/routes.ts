/** What every group of routes is given, and how it answers with a file. */

import { realpath } from "node:fs/promises";
import type { FastifyReply, FastifyRequest } from "fastify";
import { lookup } from "mrmime";
import { causeOf, etagOf, FileStore, type Project, SetupError } from "../node/index.ts";

export interface Served {
  readonly project: Project;
  /** The only way to a path that a request names. */
  readonly files: FileStore;
  readonly projectId: string;
}

/** The type for a user's file. Never a script's, or the page's `script-src 'self'` would admit it. */
export function inertContentType(name: string, bytes: Uint8Array): string {
  const type = lookup(name);
  if (type) return /script/.test(type) ? "text/plain" : type;
  const looksLikeXml = /^\s*</.test(new TextDecoder().decode(bytes.subarray(0, 256)));
  return looksLikeXml ? "application/xml" : "application/octet-stream";
}

/** Whether an `If-Match` or `If-None-Match` header covers this ETag. */
export function listsEtag(header: string, etag: string | undefined): boolean {
  return etag !== undefined && header.split(",").some((item) => ["*", etag].includes(item.trim()));
}

export function sendBytes(
  request: FastifyRequest,
  reply: FastifyReply,
  bytes: Uint8Array,
  type: string,
): FastifyReply {
  const etag = etagOf(bytes);
  reply.header("ETag", etag);
  if (listsEtag(request.headers["if-none-match"] ?? "", etag)) return reply.code(304).send();
  return reply.type(type).send(bytes);
}

/** Answers every GET that is not for a project's file or the API. It runs behind the guard. */
export type PageHandler = (request: FastifyRequest, reply: FastifyReply) => unknown;

const PAGE_POLICY = [
  "default-src 'none'",
  // A framework's module runs from a blob of the text that was trusted.
  "script-src 'self' blob:",
  "worker-src 'self'",
  "connect-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' blob: data:",
  "media-src blob:",
  "font-src 'self' data:",
  // The preview of a publication.
  "frame-src blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** Serves the editor that Vite built into `folder`. */
export async function builtPage(folder: string): Promise<PageHandler> {
  const assets = new FileStore(
    await realpath(folder).catch((error) => {
      throw new SetupError(`Cannot read the editor at ${folder}: ${causeOf(error)}. Run "npm run build".`);
    }),
  );
  return async (request, reply) => {
    const path = (request.params as { "*": string })["*"] || "index.html";
    const built = await assets.read(path);
    const bytes = path === "index.html" ? markedAsServed(built) : built;
    reply.header("Content-Security-Policy", PAGE_POLICY);
    return sendBytes(request, reply, bytes, lookup(path) ?? "application/octet-stream");
  };
}

/** The same page on a static host, which lacks the mark, asks for a folder instead. */
const markedAsServed = (page: Buffer): Buffer =>
  Buffer.from(String(page).replace("<html", "<html data-server"));
