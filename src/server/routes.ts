/** What every group of routes is given, and how it answers with a file. */

import type { FastifyReply, FastifyRequest, RouteShorthandOptions } from "fastify";
import { lookup } from "mrmime";
import {
  etagOf,
  type FileStore,
  folderUrlOf,
  type Project,
  type Revision,
  type Saved,
} from "../node/index.ts";

/** The project as whoever sent a request may have it. */
export interface Served {
  readonly project: Project;
  /** The only way to a path that a request names. */
  readonly files: ServedFiles;
  /** Runs a task that changes files by other means: after the saves under way, and one such task at a time. */
  alone<Result>(task: () => Promise<Result>): Promise<Result>;
  /** Whether the project's programs with this digest may run. `isAgreed`: the request says so. */
  mayRun(digest: string, isAgreed: boolean): Promise<boolean>;
  /** In a team, that of whoever asks. */
  readonly role?: string;
  /** Whether their link reaches only one publication. */
  readonly isLimited?: boolean;
  /** Left out, a commit is by git's own user. */
  readonly credits?: Credits;
}

export interface ServedFiles extends Pick<
  FileStore,
  "read" | "list" | "listFiles" | "etagAt" | "makeFolder" | "save"
> {
  /** The absolute path. Rejects if the file may not be read, or written if that is the purpose. */
  locate(path: string, purpose?: "write"): Promise<string>;
  change(change: ServedChange): Promise<Saved[]>;
}

export interface ServedChange {
  /** `etag` is that of the version which `revise` expects. */
  readonly writes: readonly { readonly path: string; readonly etag?: string; readonly revise: Revision }[];
  readonly move?: { readonly from: string; readonly to: string };
}

export interface GitIdentity {
  readonly name: string;
  readonly email: string;
}

export interface Credits {
  readonly committer: GitIdentity;
  /** Who has written in a file since then, in milliseconds since 1970. */
  authorsOf(path: string, since: number): Promise<GitIdentity[]>;
  committed(paths: readonly string[]): Promise<void>;
}

declare module "fastify" {
  interface FastifyRequest {
    /** Set by the guard. */
    served: Served;
  }
}

/** The address by which the page knows the project's root. */
export const filesUrlOf = ({ protocol, host }: FastifyRequest): string => `${protocol}://${host}/files/`;

export const rootUrlOf = ({ root }: Project): string => folderUrlOf(root);

/** For a route whose body is an object with all of `required`, and any of `optional`. */
export const bodyOf = (
  required: Record<string, object>,
  optional: Record<string, object> = {},
): RouteShorthandOptions => ({
  schema: {
    body: { type: "object", properties: { ...required, ...optional }, required: Object.keys(required) },
  },
});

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
