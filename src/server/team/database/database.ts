/** Opens the team's database, and brings its tables up to date. The same SQL runs on both engines. */
import { randomBytes, randomInt } from "node:crypto";
import { link, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { Kysely, Migrator, PostgresDialect } from "kysely";
import { causeOf, codeOf, SetupError } from "../../../node/index.ts";
import type { Engine } from "./engine.ts";
import { MIGRATIONS, type Tables } from "./schema.ts";

export type Sql = Kysely<Tables>;

export interface Database extends Omit<Engine, "pool"> {
  readonly db: Sql;
  close(): Promise<void>;
}

/** With no `url`, it is the one in the project's hidden folder. Rejects with a `SetupError`. */
export async function openDatabase(
  root: string,
  url: string | undefined,
  onError: (error: unknown) => void = () => {},
): Promise<Database> {
  const folder = join(root, ".tagwright-team");
  const folderId = await prepare(folder).catch((error) => {
    throw new SetupError(`Cannot write to ${folder}: ${causeOf(error)}.`);
  });
  const { pool, ...engine } =
    url === undefined
      ? await (await import("./embedded.ts")).openEmbedded(folder, onError)
      : await (await import("./postgres.ts")).openPostgres(url, folderId, onError);
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
  const migrator = new Migrator({ db, provider: { getMigrations: async () => MIGRATIONS } });
  const { error } = await migrator.migrateToLatest();
  if (error) {
    await db.destroy();
    const isNewer = /previously executed migration/.test(causeOf(error));
    throw new SetupError(
      `Cannot use the database: ${isNewer ? "a later release has changed it" : causeOf(error)}.`,
    );
  }
  return { ...engine, db, close: () => db.destroy() };
}

/** Makes the hidden folder, which git ignores, and gives its id. Several processes may do so at once. */
async function prepare(folder: string): Promise<number> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeFile(join(folder, ".gitignore"), "*\n");
  const id = String(randomInt(1, 2 ** 31));
  const [draft, file] = [join(folder, `id-${id}`), join(folder, "id")];
  await writeFile(draft, id);
  await link(draft, file)
    // Some file systems have no hard links.
    .catch((error) => (codeOf(error) === "EEXIST" ? undefined : writeFile(file, id, { flag: "wx" })))
    .catch((error) => codeOf(error) === "EEXIST" || Promise.reject(error));
  await rm(draft);
  return Number.parseInt(await readFile(file, "utf8")) || 0;
}

/** A random value that all processes share. The first to ask makes it. */
export async function sharedValue(db: Sql, name: "project-id" | "cookie-secret"): Promise<string> {
  const { value } = await db
    .insertInto("settings")
    .values({ name, value: randomBytes(24).toString("hex") })
    .onConflict((conflict) => conflict.column("name").doUpdateSet({ name }))
    .returning("value")
    .executeTakeFirstOrThrow();
  return value;
}
