/**
 * A backup is the project's files and the database's rows at one moment, as gzipped lines of JSON. Rows are written
 * and read by PostgreSQL's own JSON functions, so a backup of one engine is restored on the other.
 */
import { createReadStream, createWriteStream, existsSync } from "node:fs";
import { appendFile, mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { createInterface } from "node:readline";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { sql } from "kysely";
import { causeOf, SetupError } from "../../../node/index.ts";
import { isSecretPath, TeamStore } from "../reach/paths.ts";
import type { Sql } from "./database.ts";
import type { Tables } from "./schema.ts";

const FORMAT = "tagwright-team-backup";
const VERSION = 1;

/** Each after those that it refers to. */
const TABLES: readonly (keyof Tables)[] = [
  "people",
  "credentials",
  "trusted",
  "seen",
  "documents",
  "snapshots",
  "commits",
  "versions",
  "credits",
];

/** A row may hold a whole book. */
const ROWS_AT_ONCE = 20;

const PIECE_BYTES = 2 ** 20;

/** An empty one ends its file. */
interface Piece {
  readonly file: string;
  readonly offset: number;
  readonly base64: string;
}

type Line =
  | { readonly format: string; readonly version: number }
  | { readonly table: keyof Tables; readonly rows: readonly unknown[] }
  | Piece
  | { readonly isEnd: true };

/** No file may be written meanwhile. */
export async function writeBackup(db: Sql, root: string, target: string): Promise<void> {
  async function* rows(snapshot: Sql): AsyncGenerator<Line> {
    for (const table of TABLES) {
      await sql`declare dump cursor for select to_json(t) as row from ${sql.table(table)} t`.execute(
        snapshot,
      );
      for (;;) {
        const some = await sql<{ row: unknown }>`fetch ${sql.lit(ROWS_AT_ONCE)} from dump`.execute(snapshot);
        if (some.rows.length === 0) break;
        yield { table, rows: some.rows.map(({ row }) => row) };
      }
      await sql`close dump`.execute(snapshot);
    }
  }
  async function* files(): AsyncGenerator<Line> {
    const store = new TeamStore(root);
    for (const file of await store.listFiles()) {
      let offset = 0;
      for await (const piece of createReadStream(await store.locate(file), { highWaterMark: PIECE_BYTES })) {
        yield { file, offset, base64: piece.toString("base64") };
        offset += piece.length;
      }
      yield { file, offset, base64: "" };
    }
    yield { isEnd: true };
  }
  /** Gzip's members may follow one another. */
  const write = (lines: AsyncIterable<Line> | Line[], flags = "a"): Promise<void> =>
    pipeline(
      async function* () {
        for await (const line of lines) yield `${JSON.stringify(line)}\n`;
      },
      createGzip({ level: 1 }),
      createWriteStream(target, { flags, mode: 0o600 }),
    );

  await write([{ format: FORMAT, version: VERSION }], "w");
  // On PGlite nothing is confirmed during a transaction, so the files are not read in it.
  await db
    .transaction()
    .setIsolationLevel("repeatable read")
    .execute((snapshot) => write(rows(snapshot)));
  await write(files());
}

/** The database must be new. A file that the folder has already is kept. Resolves to the paths of those that differ. */
export async function restoreBackup(db: Sql, root: string, source: string): Promise<string[]> {
  const used =
    await sql`select from documents union all select from people where origin <> 'command'`.execute(db);
  if (used.rows.length > 0)
    throw new SetupError("The database is in use already. Restore into a new folder, or a new database.");
  // It is read through once before anything is written.
  let last: Line | undefined;
  for await (last of linesOf(source));
  if (!last || !("isEnd" in last)) throw new SetupError(`Cannot restore ${source}: it is cut short.`);

  const store = new TeamStore(root);
  const kept = new Set<string>();
  let isThere = false;
  await db.transaction().execute(async (change) => {
    await sql`truncate people, trusted, seen, credits cascade`.execute(change);
    for await (const line of linesOf(source)) {
      if ("table" in line && TABLES.includes(line.table)) {
        const table = sql.table(line.table);
        await sql`insert into ${table}
          select * from json_populate_recordset(null::${table}, ${JSON.stringify(line.rows)}::text::json)`.execute(
          change,
        );
      } else if ("file" in line && !isSecretPath(line.file)) {
        const path = await store.locate(line.file);
        if (line.offset === 0) isThere = existsSync(path);
        if (!isThere) await append(path, line);
        else if (!(await holds(path, line))) kept.add(line.file);
      }
    }
    await sql`select setval('documents_id_seq', max(id)) from documents`.execute(change);
    // A page may hold later versions than the log now has, so each log gets a new epoch.
    for (const { document } of await change.selectFrom("snapshots").select("document").execute()) {
      const row = change.selectFrom("snapshots").select("data").where("document", "=", document);
      const data = JSON.stringify({
        ...JSON.parse((await row.executeTakeFirstOrThrow()).data),
        epoch: crypto.randomUUID(),
      });
      await change.updateTable("snapshots").set({ data }).where("document", "=", document).execute();
    }
  });
  return [...kept];
}

async function append(path: string, { base64 }: Piece): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await appendFile(path, Buffer.from(base64, "base64"), { flush: base64 === "" });
}

async function holds(path: string, { offset, base64 }: Piece): Promise<boolean> {
  const piece = Buffer.from(base64, "base64");
  return piece.equals(
    await buffer(createReadStream(path, { start: offset, end: offset + Math.max(piece.length - 1, 0) })),
  );
}

async function* linesOf(source: string): AsyncGenerator<Line> {
  const input = createGunzip();
  createReadStream(source)
    .on("error", (error) => input.destroy(error))
    .pipe(input);
  let isFirst = true;
  try {
    for await (const text of createInterface({ input })) {
      const line = JSON.parse(text);
      if (isFirst && line.format !== FORMAT) throw new Error("it is not a backup of a team");
      if (isFirst && line.version > VERSION) throw new Error("a later release made it");
      isFirst = false;
      yield line;
    }
  } catch (error) {
    throw new SetupError(`Cannot restore ${source}: ${causeOf(error)}.`);
  }
}
