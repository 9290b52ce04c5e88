import type { FastifyInstance, FastifyRequest } from "fastify";
import { etagOf, FILE_LIMIT_MESSAGE, HttpError, type Revision } from "../node/index.ts";
import { LIMITS } from "../xml/index.ts";
import { inertContentType, listsEtag, sendBytes } from "./routes.ts";

interface FileRoute {
  Params: { "*": string };
  Body: Buffer | undefined;
}

interface ChangeRoute {
  Body: {
    writes: { path: string; etag?: string; base64: string }[];
    move?: { from: string; to: string };
  };
}

const objectOfTexts = (...names: string[]): object => ({
  type: "object",
  properties: Object.fromEntries(names.map((name) => [name, { type: "string" }])),
  required: names,
});

const CHANGE_OPTIONS = {
  // Room for a file at the size limit in base 64, and for others beside it.
  bodyLimit: 2 * LIMITS.fileBytes,
  schema: {
    body: {
      type: "object",
      properties: {
        writes: {
          type: "array",
          items: { ...objectOfTexts("path", "etag", "base64"), required: ["path", "base64"] },
        },
        move: objectOfTexts("from", "to"),
      },
      required: ["writes"],
    },
  },
};

export function addFileRoutes(app: FastifyInstance): void {
  app.get<FileRoute>("/files/*", async (request, reply) => {
    const path = request.params["*"];
    const bytes = await request.served.files.read(path);
    return sendBytes(request, reply, bytes, inertContentType(path, bytes));
  });

  app.put<FileRoute>("/files/*", { onRequest: treatBodyAsBytes }, async (request, reply) => {
    const path = request.params["*"];
    const { created, etag } = await request.served.files.save(path, revisionOf(request, path));
    return reply
      .code(created ? 201 : 204)
      .header("ETag", etag)
      .send();
  });

  app.post<ChangeRoute>("/api/change", CHANGE_OPTIONS, async ({ body, served }) => {
    const writes = body.writes.map(({ path, etag, base64 }) => {
      const revise: Revision = (old) => {
        if (etag !== undefined) checkVersion(old, etag, path);
        else if (old) throw new HttpError(412, `${path} already exists.`);
        const bytes = Buffer.from(base64, "base64");
        if (bytes.length > LIMITS.fileBytes)
          throw new HttpError(413, `Cannot save ${path}: ${FILE_LIMIT_MESSAGE}.`);
        return [bytes];
      };
      return { path, etag, revise };
    });
    return (await served.files.change({ writes, move: body.move })).map(({ etag }) => etag);
  });

  app.addContentTypeParser("application/octet-stream", { parseAs: "buffer" }, (_request, body, done) =>
    done(null, body),
  );
}

/** Whatever type the client names, even a malformed one, the body is saved as it came. */
async function treatBodyAsBytes(request: FastifyRequest): Promise<void> {
  request.raw.headers["content-type"] = "application/octet-stream";
}

function revisionOf({ headers, body = Buffer.alloc(0) }: FastifyRequest<FileRoute>, path: string): Revision {
  const splice = headers["x-tagwright-splice"];
  if (splice !== undefined) return splicing(String(splice), body, path);
  const expected = headers["if-match"];
  const mustBeNew = headers["if-none-match"]?.trim() === "*";
  return (old) => {
    if (expected === undefined && !mustBeNew) {
      throw new HttpError(
        428,
        "A save needs If-Match with the file's ETag, or If-None-Match: * for a new file.",
      );
    }
    if (mustBeNew && old) throw new HttpError(412, `${path} already exists.`);
    if (expected !== undefined) checkVersion(old, expected, path);
    return [body];
  };
}

/** The ETag is not in `If-Match`, so that a server that knows no splices saves nothing, and not the piece alone. */
function splicing(header: string, body: Buffer, path: string): Revision {
  const [, etag, from, to] = /^("[^",]*") (\d+)-(\d+)$/.exec(header) ?? [];
  const [start, end] = [Number(from), Number(to)];
  if (!etag || start > end) throw new HttpError(400, 'X-Tagwright-Splice is written like "ETAG" 10-25.');
  return (old) => {
    checkVersion(old, etag, path);
    if (end > old.length)
      throw new HttpError(400, `The splice ends at ${end}, but ${path} has ${old.length} bytes.`);
    if (old.length - (end - start) + body.length > LIMITS.fileBytes)
      throw new HttpError(413, `Cannot save ${path}: ${FILE_LIMIT_MESSAGE}.`);
    return [old.subarray(0, start), body, old.subarray(end)];
  };
}

function checkVersion(old: Buffer | undefined, expected: string, path: string): asserts old {
  if (!listsEtag(expected, old && etagOf(old)))
    throw new HttpError(412, `${path} was ${old ? "changed" : "deleted"} on disk after it was opened.`);
}
