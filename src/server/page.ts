/** Serves the editor's own page and its files. */
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import type { FastifyReply, FastifyRequest } from "fastify";
import { lookup } from "mrmime";
import { causeOf, FileStore, SetupError } from "../node/index.ts";
import { sendBytes, type Served } from "./routes.ts";

/** Answers every GET that is not for a project's file or the API. It runs behind the guard. */
export type PageHandler = (request: FastifyRequest, reply: FastifyReply) => unknown;

const pagePolicy = (scriptDigest: string): string =>
  [
    "default-src 'none'",
    // A framework's module runs from a blob of the text that was trusted.
    `script-src 'self' blob: 'sha256-${scriptDigest}'`,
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
  ].join("; ");

/** Serves the editor that Vite built into `folder`. */
export async function builtPage(folder: string): Promise<PageHandler> {
  const assets = new FileStore(
    await realpath(folder).catch((error) => {
      throw new SetupError(`Cannot read the editor at ${folder}: ${causeOf(error)}. Run "npm run build".`);
    }),
  );
  const earlyScript = String(await assets.read("early.js").catch(() => ""));
  const policy = pagePolicy(createHash("sha256").update(earlyScript).digest("base64"));
  return async (request, reply) => {
    const path = (request.params as { "*": string })["*"] || "index.html";
    const built = await assets.read(path);
    const type = lookup(path) ?? "application/octet-stream";
    reply.header("Content-Security-Policy", policy);
    // Not `frame-ancestors`, which WebKit would also hold against the preview's frame, and leave that blank.
    reply.header("X-Frame-Options", "DENY");
    // These have a digest of their content in their names, so a browser need never ask again.
    if (path.startsWith("assets/"))
      return reply.header("Cache-Control", "private, max-age=31536000, immutable").type(type).send(built);
    if (path !== "index.html") return sendBytes(request, reply, built, type);
    return sendBytes(request, reply, await asServed(built, request, earlyScript), type);
  };
}

/**
 * The same page on a static host, which lacks the marks, asks for a folder instead. The early script goes after the
 * hints that it reads, and before the stylesheet, which it would wait for.
 */
async function asServed(
  page: Buffer,
  { served, query }: FastifyRequest,
  earlyScript: string,
): Promise<Buffer> {
  const { role, isLimited } = served;
  const glimpse = await glimpseOf(served, (query as { file?: unknown }).file);
  const marks = ["data-server", role && `data-role="${role}"`, isLimited && "data-limited", glimpse];
  const marked = String(page).replace("<html", `<html ${marks.filter(Boolean).join(" ")}`);
  return Buffer.from(marked.replace("<script", () => `<script>${earlyScript}</script><script`));
}

const GLIMPSE_BYTES = 1024;

/** The named file's length and first bytes, by which the page asks for its vocabulary long before the file has come. */
async function glimpseOf({ files }: Served, path: unknown): Promise<string | undefined> {
  if (typeof path !== "string") return undefined;
  try {
    const place = await files.locate(path);
    const stats = await stat(place);
    // A pipe would block the read for ever.
    if (!stats.isFile()) return undefined;
    const start = await buffer(createReadStream(place, { end: GLIMPSE_BYTES - 1 }));
    return `data-file-length="${stats.size}" data-file-start="${start.toString("base64")}"`;
  } catch {
    // The page says why, when it asks for the file.
    return undefined;
  }
}
