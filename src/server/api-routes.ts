import type { FastifyInstance } from "fastify";
import { etagOf } from "../node/index.ts";
import { ResourceError } from "../xml/index.ts";
import { bodyOf, filesUrlOf, inertContentType, rootUrlOf, sendBytes } from "./routes.ts";

const MOST_AT_ONCE = 500;
const READS_AT_ONCE = 16;
/** Past this many bytes, a request of its own costs less than Base64 does. */
const LONGEST_AMONG_MANY = 200_000;

const text = { type: "string" };
const treeQuery = { type: "object", properties: { path: text } };
const resourceQuery = {
  type: "object",
  properties: { href: text, base: text, publicId: text, probe: { type: "boolean" } },
  required: ["href"],
};

export function addApiRoutes(app: FastifyInstance): void {
  app.get<{ Querystring: { path?: string } }>(
    "/api/tree",
    { schema: { querystring: treeQuery } },
    (request) => request.served.files.list(request.query.path ?? ""),
  );

  app.get("/api/files", ({ served }) => served.files.listFiles());

  app.post<{ Body: { paths: string[] } }>(
    "/api/etags",
    bodyOf({ paths: { type: "array", items: text } }),
    (request) => Promise.all(request.body.paths.map((path) => request.served.files.etagAt(path))),
  );

  app.post<{ Body: { path: string } }>("/api/folder", bodyOf({ path: text }), async (request, reply) => {
    await request.served.files.makeFolder(request.body.path);
    return reply.code(201).send();
  });

  app.post<{ Body: { from: string; to: string } }>(
    "/api/move",
    bodyOf({ from: text, to: text }),
    async (request, reply) => {
      const { from, to } = request.body;
      await request.served.files.change({ writes: [], move: { from, to } });
      return reply.code(204).send();
    },
  );

  app.post<{ Body: { urls: string[] } }>(
    "/api/resources",
    bodyOf({ urls: { type: "array", items: text, maxItems: MOST_AT_ONCE } }),
    async (request) => {
      const { project } = request.served;
      const [filesUrl, rootUrl] = [filesUrlOf(request), rootUrlOf(project)];
      async function read(address: string): Promise<object | null> {
        const href = replacePrefix(address, filesUrl, rootUrl);
        const { url, bytes } = await project.load({ href, base: rootUrl });
        return url === href && bytes.length <= LONGEST_AMONG_MANY
          ? { base64: Buffer.from(bytes).toString("base64"), etag: etagOf(bytes) }
          : null;
      }
      const { urls } = request.body;
      const found: (object | null)[] = [];
      // Whatever is wrong with a file is told when it is asked for alone.
      while (found.length < urls.length) {
        const some = urls.slice(found.length, found.length + READS_AT_ONCE);
        found.push(...(await Promise.all(some.map((url) => read(url).catch(() => null)))));
      }
      return found;
    },
  );

  app.get<{ Querystring: { href: string; base?: string; publicId?: string; probe?: boolean } }>(
    "/api/resource",
    { schema: { querystring: resourceQuery } },
    async (request, reply) => {
      // The page knows the root as /files/, and what catalogs supply from outside it by `file:` URLs.
      const { project } = request.served;
      const [filesUrl, rootUrl] = [filesUrlOf(request), rootUrlOf(project)];
      const { href, base, publicId, probe } = request.query;
      try {
        const { url, bytes } = await project.load({
          href: replacePrefix(href, filesUrl, rootUrl),
          base: replacePrefix(base || filesUrl, filesUrl, rootUrl),
          publicId: publicId || undefined,
        });
        reply.header("X-Resource-Url", replacePrefix(url, rootUrl, filesUrl));
        return sendBytes(request, reply, bytes, inertContentType(url, bytes));
      } catch (error) {
        // A missing DTD is normal, and a browser logs every error status in its console.
        if (probe && error instanceof ResourceError) return { kind: error.kind, message: error.message };
        throw error;
      }
    },
  );
}

function replacePrefix(url: string, from: string, to: string): string {
  return url.startsWith(from) ? to + url.slice(from.length) : url;
}
