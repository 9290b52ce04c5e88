import type { FastifyInstance, FastifyRequest } from "fastify";
import { etagOf, type FileStore, type Precondition } from "./file-store.ts";
import { HttpError } from "./http-error.ts";
import { inertContentType, listsEtag, sendBytes } from "./send.ts";

interface FileRoute {
  Params: { "*": string };
  Body: Buffer | undefined;
}

export function addFileRoutes(app: FastifyInstance, files: FileStore): void {
  app.get<FileRoute>("/files/*", async (request, reply) => {
    const path = request.params["*"];
    const bytes = await files.read(path);
    return sendBytes(request, reply, bytes, inertContentType(path, bytes));
  });

  app.put<FileRoute>("/files/*", { onRequest: treatBodyAsBytes }, async (request, reply) => {
    const path = request.params["*"];
    const bytes = request.body ?? Buffer.alloc(0);
    const { created } = await files.save(path, bytes, preconditionOf(request, path));
    return reply
      .code(created ? 201 : 204)
      .header("ETag", etagOf(bytes))
      .send();
  });

  app.addContentTypeParser("application/octet-stream", { parseAs: "buffer" }, (_request, body, done) =>
    done(null, body),
  );
}

/** Whatever type the client names, even a malformed one, the body is saved as it came. */
async function treatBodyAsBytes(request: FastifyRequest): Promise<void> {
  request.raw.headers["content-type"] = "application/octet-stream";
}

function preconditionOf({ headers }: FastifyRequest, path: string): Precondition {
  const expected = headers["if-match"];
  const mustBeNew = headers["if-none-match"]?.trim() === "*";
  return (etag) => {
    if (expected === undefined && !mustBeNew) {
      throw new HttpError(
        428,
        "A save needs If-Match with the file's ETag, or If-None-Match: * for a new file.",
      );
    }
    if (mustBeNew && etag !== undefined) throw new HttpError(412, `${path} already exists.`);
    if (expected !== undefined && !listsEtag(expected, etag)) {
      const event = etag === undefined ? "deleted" : "changed";
      throw new HttpError(412, `${path} was ${event} on disk after it was opened.`);
    }
  };
}
