import { realpath } from "node:fs/promises";
import type { FastifyReply, FastifyRequest } from "fastify";
import { lookup } from "mrmime";
import { causeOf, FileStore, SetupError } from "../node/index.ts";
import { sendBytes } from "./routes.ts";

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
