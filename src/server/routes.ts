/** What every group of routes is given, and how it answers with a file. */

import type { FastifyReply, FastifyRequest } from "fastify";
import { lookup } from "mrmime";
import { etagOf, type FileStore, type Project } from "../node/index.ts";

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
