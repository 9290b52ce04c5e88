/** What every group of routes is given, and how it answers with a file. */

import { realpath } from "node:fs/promises";
import type { FastifyReply, FastifyRequest, RouteShorthandOptions } from "fastify";
import { lookup } from "mrmime";
import {
  causeOf,
  etagOf,
  FileStore,
  folderUrlOf,
  type Project,
  type Revision,
  type Saved,
  SetupError,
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
    const type = lookup(path) ?? "application/octet-stream";
    reply.header("Content-Security-Policy", PAGE_POLICY);
    // These have a digest of their content in their names, so a browser need never ask again.
    if (path.startsWith("assets/"))
      return reply.header("Cache-Control", "private, max-age=31536000, immutable").type(type).send(built);
    return sendBytes(request, reply, path === "index.html" ? markedAsServed(built, request.served) : built, type);
  };
}

/** The same page on a static host, which lacks the mark, asks for a folder instead. */
function markedAsServed(page: Buffer, { role, isLimited }: Served): Buffer {
  const marks = ["data-server", role && `data-role="${role}"`, isLimited && "data-limited"];
  return Buffer.from(String(page).replace("<html", `<html ${marks.filter(Boolean).join(" ")}`));
}
