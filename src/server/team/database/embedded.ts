/** PGlite: PostgreSQL inside this process, with its files in the team's hidden folder. */
import { execFile } from "node:child_process";
import { existsSync, renameSync } from "node:fs";
import { mkdtemp, readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { hostname } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { PGlite } from "@electric-sql/pglite";
import type { PostgresPool, PostgresPoolClient } from "kysely";
import { Queue } from "../../../base/index.ts";
import { causeOf, codeOf, SetupError, whenFree } from "../../../node/index.ts";
import type { Engine } from "./engine.ts";
import { FLUSHING_PARAMS, FlushingFiles } from "./flushing.ts";
import { PreparedStatements } from "./prepared.ts";

/** The rows are few and small. A short log of writes also keeps the start after a crash short. */
const SIZES = ["shared_buffers=16MB", "min_wal_size=32MB", "max_wal_size=64MB"];
/** Left to itself, PostgreSQL plans a prepared statement again for each array that it is given. */
const SETTINGS = [...SIZES, "plan_cache_mode=force_generic_plan"];

/** PGlite has no background workers to do it. */
const VACUUM_EVERY_MS = 10 * 60_000;

const PLAN_AFRESH_EVERY_MS = 30_000;

/** A power cut can take the commits of so long. */
const FLUSH_EVERY_MS = 1000;

export async function openEmbedded(folder: string, onError: (error: unknown) => void): Promise<Engine> {
  const release = await claim(join(folder, "lock"));
  const data = join(folder, "database");
  let lite: PGlite, files: FlushingFiles;
  try {
    if (!existsSync(data)) await initialise(data);
    const startParams = [...FLUSHING_PARAMS, ...SETTINGS.flatMap((each) => ["-c", each])];
    files = new FlushingFiles(data);
    lite = await PGlite.create({ fs: files, startParams });
  } catch (error) {
    await release();
    throw new SetupError(
      `Cannot open the database in ${data}: ${causeOf(error)}. If it is damaged, move it away and restore a backup.`,
    );
  }

  // There is one connection, so a transaction must have it to itself.
  const turns = new Queue();
  const statements = new PreparedStatements(lite);
  const query = statements.query.bind(statements);
  const flushLog = async (): Promise<void> => files.flushLog();
  const timers = [
    setInterval(() => turns.run(() => lite.exec("vacuum")).catch(() => {}), VACUUM_EVERY_MS),
    setInterval(() => turns.run(() => statements.forget()).catch(onError), PLAN_AFRESH_EVERY_MS),
    setInterval(() => flushLog().catch(onError), FLUSH_EVERY_MS),
  ];
  const pool: PostgresPool = {
    connect: () =>
      new Promise((connected) => {
        void turns.run(
          () => new Promise((release) => connected({ query, release } as unknown as PostgresPoolClient)),
        );
      }),
    async end() {
      for (const timer of timers) clearInterval(timer);
      await turns.run(() => lite.close());
      await release();
    },
  };
  return {
    pool,
    isShared: false,
    tellOthers() {},
    listen() {},
    withFiles: (documents, task) => task(documents),
    withAllFiles: (task) => task(),
  };
}

/**
 * Making a database takes half a gigabyte that is never given back, so another process does it. The folder gets its
 * name only once it is whole.
 */
async function initialise(data: string): Promise<void> {
  // That of a start that was killed may still be at work on a draft of its own.
  const draft = await mkdtemp(`${data}-`);
  const library = createRequire(import.meta.url).resolve("@electric-sql/pglite");
  const script = "require(process.argv[1]).PGlite.create(process.argv[2]).then((made) => made.close())";
  // The optimising compiler would take longer than all that is run.
  await promisify(execFile)(process.execPath, ["--liftoff-only", "-e", script, library, draft]);
  whenFree(() => renameSync(draft, data));
}

const TOUCH_EVERY_MS = 2000;
const STALE_AFTER_MS = 10_000;

/** Two processes on one PGlite folder would ruin it. Resolves to what gives the claim up. */
async function claim(file: string): Promise<() => Promise<void>> {
  try {
    await writeFile(file, `${process.pid} ${hostname()}`, { flag: "wx" });
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
    if (await isHeld(file))
      throw new SetupError(
        `Another tagwright team is using this folder. Stop it, or give both a PostgreSQL database with --database. If none is running, try again in ten seconds.`,
      );
    await rm(file, { force: true });
    return claim(file);
  }
  const touching = setInterval(() => utimes(file, new Date(), new Date()).catch(() => {}), TOUCH_EVERY_MS);
  return () => (clearInterval(touching), rm(file, { force: true }));
}

/** Of a process on another computer, or in another container, only its touching of the file can be seen. */
async function isHeld(file: string): Promise<boolean> {
  const [pid, host] = (await readFile(file, "utf8")).split(" ");
  const age = Date.now() - (await stat(file)).mtimeMs;
  if (host !== hostname()) return age < STALE_AFTER_MS;
  try {
    // In a container each run has the same number, and after a restart of the computer another program may have it.
    return Number(pid) !== process.pid && age < 6 * STALE_AFTER_MS && process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
