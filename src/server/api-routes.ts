import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { FastifyInstance, RouteShorthandOptions } from "fastify";
import { HttpError, projectPath } from "../node/index.ts";
import { ResourceError } from "../xml/index.ts";
import { inertContentType, sendBytes, type Served } from "./routes.ts";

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

const body = (properties: Record<string, object>): RouteShorthandOptions => ({
  schema: { body: { type: "object", properties, required: Object.keys(properties) } },
});

export function addApiRoutes(app: FastifyInstance, { project, files, projectId }: Served): void {
  const { root, file, author, preferences } = project;
  const rootUrl = pathToFileURL(join(root, "/")).href;

  app.get("/api/project", () => ({
    id: projectId,
    name: basename(root) || root,
    author,
    preferences,
    file: file && projectPath(root, file),
    withheld: project.withheld.length > 0 ? project.withheld : undefined,
  }));

  app.post<{ Body: { withheld: string[] } }>(
    "/api/trust",
    body({ withheld: { type: "array", items: text } }),
    async (request, reply) => {
      const { withheld } = await project.reopened();
      if (!withheld.every((path) => request.body.withheld.includes(path)))
        throw new HttpError(
          412,
          "The project's settings have changed, so it was not trusted. Start Tagwright again.",
        );
      Object.assign(project, await project.reopened({ trust: true }));
      return reply.code(204).send();
    },
  );

  app.get<{ Querystring: { path?: string } }>(
    "/api/tree",
    { schema: { querystring: treeQuery } },
    (request) => files.list(request.query.path ?? ""),
  );

  app.get("/api/files", () => files.listFiles());

  app.post<{ Body: { paths: string[] } }>(
    "/api/etags",
    body({ paths: { type: "array", items: text } }),
    (request) => Promise.all(request.body.paths.map((path) => files.etagAt(path))),
  );

  app.post<{ Body: { path: string } }>("/api/folder", body({ path: text }), async (request, reply) => {
    await files.makeFolder(request.body.path);
    return reply.code(201).send();
  });

  app.post<{ Body: { from: string; to: string } }>(
    "/api/move",
    body({ from: text, to: text }),
    async (request, reply) => {
      await files.move(request.body.from, request.body.to);
      return reply.code(204).send();
    },
  );

  app.post<{ Body: { urls: string[] } }>(
    "/api/resources",
    body({ urls: { type: "array", items: text, maxItems: MOST_AT_ONCE } }),
    async (request) => {
      const filesUrl = `http://${request.host}/files/`;
      async function read(address: string): Promise<string | null> {
        const href = replacePrefix(address, filesUrl, rootUrl);
        const { url, bytes } = await project.load({ href, base: rootUrl });
        return url === href && bytes.length <= LONGEST_AMONG_MANY
          ? Buffer.from(bytes).toString("base64")
          : null;
      }
      const { urls } = request.body;
      const texts: (string | null)[] = [];
      // Whatever is wrong with a file is told when it is asked for alone.
      while (texts.length < urls.length) {
        const some = urls.slice(texts.length, texts.length + READS_AT_ONCE);
        texts.push(...(await Promise.all(some.map((url) => read(url).catch(() => null)))));
      }
      return texts;
    },
  );

  app.get<{ Querystring: { href: string; base?: string; publicId?: string; probe?: boolean } }>(
    "/api/resource",
    { schema: { querystring: resourceQuery } },
    async (request, reply) => {
      // The page knows the root as /files/, and what catalogs supply from outside it by `file:` URLs.
      const filesUrl = `http://${request.host}/files/`;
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
