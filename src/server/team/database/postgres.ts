/** A PostgreSQL server, which any number of processes share. It may go away and come back at any time. */
import { randomUUID } from "node:crypto";
import type { PostgresPool } from "kysely";
import pg from "pg";
import { causeOf, codeOf, HttpError, SetupError } from "../../../node/index.ts";
import type { Engine, News } from "./engine.ts";

const CHANNEL = "tagwright";
const RECONNECT_MS = 500;

/** The first key of each kind of advisory lock. */
const LOCKS = { allFiles: 7401, file: 7402, folder: 7403 } as const;

/** `folderId` tells the project's folder from any other. */
export async function openPostgres(
  url: string,
  folderId: number,
  onError: (error: unknown) => void,
): Promise<Engine> {
  if (!/^postgres(ql)?:\/\//.test(url))
    throw new SetupError("The database's address is written like postgres://USER:PASSWORD@HOST/NAME.");
  const settings = { connectionString: url, connectionTimeoutMillis: 5000, keepAlive: true };
  const own = randomUUID();
  const listeners: ((news: News) => void)[] = [];
  let listening: pg.Client | undefined;
  let isClosed = false;

  /** This connection also holds the lock that shows which folder the process serves. */
  async function connectListener(): Promise<pg.Client> {
    const client = (listening = new pg.Client(settings).on("error", onError));
    client.on("notification", ({ payload = "" }) => {
      if (payload.startsWith(own)) return;
      for (const listener of listeners) listener(JSON.parse(payload.slice(own.length)));
    });
    try {
      await client.connect();
      await client.query(`listen ${CHANNEL}; select pg_advisory_lock_shared(${LOCKS.folder}, ${folderId})`);
    } catch (error) {
      await client.end();
      throw error;
    }
    return client.once("end", reconnectLater);
  }
  function reconnectLater(): void {
    if (!isClosed) setTimeout(() => isClosed || connectListener().catch(reconnectLater), RECONNECT_MS);
  }

  const first = await connectListener().catch((error) => {
    throw new SetupError(`Cannot connect to the database: ${causeOf(error) || codeOf(error)}.`);
  });
  // A connection that breaks says so to its query as well.
  const connections = new pg.Pool(settings).on("error", () => {});
  connections.on("connect", (client) => client.on("error", () => {}));
  const connect = (): Promise<pg.PoolClient> =>
    connections.connect().catch(() => {
      throw new HttpError(503, "The server cannot reach its database. Try again in a moment.");
    });
  async function end(): Promise<void> {
    isClosed = true;
    await Promise.all([listening?.end(), connections.end()]);
  }

  const strangers = await first.query(
    `select from pg_locks where locktype = 'advisory' and classid = $1 and objid <> $2
       and database = (select oid from pg_database where datname = current_database())`,
    [LOCKS.folder, folderId],
  );
  if (strangers.rowCount) {
    await end();
    throw new SetupError(
      "A process that serves another folder is using this database. All must share one folder, and not copies of it.",
    );
  }

  /** The locks end with the transaction, and so with a process that dies. */
  async function locked<Result>(task: (client: pg.PoolClient) => Promise<Result>): Promise<Result> {
    const client = await connect();
    try {
      await client.query("begin");
      return await task(client);
    } finally {
      await client.query("rollback").then(
        () => client.release(),
        (error) => client.release(error),
      );
    }
  }

  return {
    pool: { connect, end } as PostgresPool,
    isShared: true,
    tellOthers(news) {
      if (isClosed) return;
      connections.query("select pg_notify($1, $2)", [CHANNEL, own + JSON.stringify(news)]).catch(() => {});
    },
    listen: (listener) => void listeners.push(listener),
    withFiles: (documents, task) =>
      locked(async (client) => {
        await client.query("select pg_advisory_xact_lock_shared($1, 0)", [LOCKS.allFiles]);
        const { rows } = await client.query<{ id: number }>(
          "select id from unnest($2::int[]) id where pg_try_advisory_xact_lock($1, id)",
          [LOCKS.file, documents],
        );
        return task(rows.map(({ id }) => id));
      }),
    withAllFiles: (task) =>
      locked((client) => client.query("select pg_advisory_xact_lock($1, 0)", [LOCKS.allFiles]).then(task)),
  };
}
