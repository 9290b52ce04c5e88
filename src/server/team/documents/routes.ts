/** A file's history, and the backup. */
import { createReadStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { causeOf, HttpError } from "../../../node/index.ts";
import { decodeXml } from "../../../xml/index.ts";
import { bodyOf, inertContentType, sendBytes } from "../../routes.ts";
import { writeBackup } from "../database/backup.ts";
import type { Sql } from "../database/database.ts";
import { plainPath } from "../reach/paths.ts";
import type { Rooms } from "./rooms.ts";
import { versionsAt } from "./versions.ts";

const MOST_LISTED = 1000;

const file = { path: { type: "string" } };
const version = { ...file, number: { type: "integer", minimum: 1, maximum: 2 ** 31 - 1 } };
const queryOf = (properties: object): object => ({
  schema: { querystring: { type: "object", properties, required: Object.keys(properties) } },
});

interface Named {
  path: string;
  number: number;
}

export function addDocumentRoutes(app: FastifyInstance, db: Sql, rooms: Rooms): void {
  async function contentOf({ served }: FastifyRequest, { path, number }: Named): Promise<Buffer> {
    await served.files.locate(path);
    const bytes = await (await versionsAt(db, plainPath(path)))?.content("number", number);
    if (!bytes) throw new HttpError(404, `${path} has no such version. Open its history again.`);
    return bytes;
  }

  app.get<{ Querystring: { path: string } }>("/api/history", queryOf(file), async ({ query, served }) => {
    await served.files.locate(query.path);
    const path = plainPath(query.path);
    await rooms.save(path);
    const versions = (await (await versionsAt(db, path))?.list(MOST_LISTED)) ?? [];
    return versions.map(({ number, kind, authors, time }) => ({
      number,
      kind,
      authors,
      time: time.getTime(),
    }));
  });

  app.get<{ Querystring: Named }>("/api/history/version", queryOf(version), async (request, reply) => {
    const bytes = await contentOf(request, request.query);
    return sendBytes(request, reply, bytes, inertContentType(request.query.path, bytes));
  });

  app.post<{ Body: Named }>("/api/history/restore", bodyOf(version), async (request, reply) => {
    const { body, served, visitor } = request;
    await served.files.locate(body.path, "write");
    const [path, bytes] = [plainPath(body.path), await contentOf(request, body)];
    const { authority } = await rooms.enter(path);
    // What is replaced must stay in the history.
    await rooms.alone(() => versionsAt(db, path).then((versions) => versions?.endStretch()));
    try {
      await authority.restore(decodeXml(bytes).text, visitor);
    } catch (error) {
      throw new HttpError(409, `That version cannot be restored. ${causeOf(error)}`);
    }
    await rooms.save(path);
    return reply.code(204).send();
  });

  app.get("/api/backup", async ({ served }, reply) => {
    const folder = await mkdtemp(join(tmpdir(), "tagwright-backup-"));
    reply.raw.once("close", () => void rm(folder, { recursive: true, force: true }));
    // It is written whole first, so that a slow download holds nobody up.
    await rooms.alone(() => writeBackup(db, served.project.root, join(folder, "backup")));
    const name = `tagwright-${new Date().toISOString().slice(0, 10)}.backup.gz`;
    reply.header("Content-Disposition", `attachment; filename="${name}"`).header("Cache-Control", "no-store");
    return reply.type("application/gzip").send(createReadStream(join(folder, "backup")));
  });
}
