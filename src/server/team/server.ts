/** Puts the parts of a team's server together, starts it, and stops it. */
import { isIPv6 } from "node:net";
import { type FastifyBaseLogger, type FastifyInstance, type FastifyRequest, LogController } from "fastify";
import { sql } from "kysely";
import { causeOf, HttpError, type Project, recoverChanges } from "../../node/index.ts";
import { addProjectRoutes, addTrustRoute, createApp, describeProject, listen, type Server } from "../app.ts";
import type { PageHandler } from "../page.ts";
import { Chores } from "./chores.ts";
import { type Database, openDatabase, sharedValue } from "./database/database.ts";
import { FileChanges } from "./documents/file-changes.ts";
import { Rooms } from "./documents/rooms.ts";
import { addDocumentRoutes } from "./documents/routes.ts";
import { dropUnlistedVersions } from "./documents/versions.ts";
import { addGuard } from "./people/guard.ts";
import { People } from "./people/people.ts";
import { addProviderRoutes, type ProviderSettings } from "./people/provider.ts";
import { addPeopleRoutes } from "./people/routes.ts";
import { Trust } from "./people/trust.ts";
import { Access } from "./reach/access.ts";
import { plainPath, TeamStore } from "./reach/paths.ts";
import { Sockets } from "./sockets/sockets.ts";

export interface TeamOptions {
  readonly project: Project;
  readonly page: PageHandler;
  /** 0 takes any free port. Left out, the usual one is preferred. */
  readonly port?: number;
  /** By default loopback. */
  readonly host?: string;
  /** The address that people use, if a proxy stands in front. */
  readonly publicUrl?: URL;
  /** The address of a PostgreSQL database. */
  readonly database?: string;
  readonly provider?: ProviderSettings;
  /** Gets a line of JSON for each event. */
  readonly log: { write(line: string): void };
}

export interface TeamServer extends Server {
  /** Each as a method and the pattern of a path. */
  readonly routes: readonly string[];
}

/** These read the files on disk, and so need every edit there. */
const JOBS = /^\/api\/(publish|run|transform|index\/(stamp|text|references))/;

export async function startTeamServer(options: TeamOptions): Promise<TeamServer> {
  recoverChanges();
  const app = createApp({
    logger: {
      stream: options.log,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: loggedError },
    },
    logController: new LogController({ disableRequestLogging: true }),
    // The guard sets the forwarded host and protocol itself. The address of a proxy's client is the proxy's word.
    trustProxy: (_address, hop) => hop === 0,
  });
  const onError = errorLogger(app.log);
  const database = await openDatabase(options.project.root, options.database, onError);
  try {
    return await serve(app, database, options, onError);
  } catch (error) {
    await database.close();
    throw error;
  }
}

async function serve(
  app: FastifyInstance,
  database: Database,
  { project, page, port, host = "127.0.0.1", publicUrl, provider }: TeamOptions,
  onError: (error: unknown) => void,
): Promise<TeamServer> {
  const { db } = database;
  const store = new TeamStore(project.root);
  const around = { database, project, store, onError };
  const [people, trust, rooms] = [new People(database), new Trust(database, project), new Rooms(around)];
  const changes = new FileChanges(around, rooms);
  const access = new Access({ db, project, store, rooms, changes, trust });
  const sockets = new Sockets(database, people, rooms, access);
  const [projectId, cookieSecret] = [
    await sharedValue(db, "project-id"),
    await sharedValue(db, "cookie-secret"),
  ];
  await trust.readSettings();

  people.onChange = () => sockets.checkAccess().catch(onError);
  changes.onMove = (move) => sockets.tellOfMove(move);
  database.listen((news) => {
    if (news.type === "access") void people.onChange();
    if (news.type === "presence") sockets.hearOfPresence();
    if (news.type === "settings") trust.readSettings().catch(onError);
    if (news.type === "moved") sockets.tellOfMove(news);
    rooms.hear(news);
  });

  const routes: string[] = [];
  app.addHook(
    "onRoute",
    ({ method, url }) => void routes.push(...[method].flat().map((each) => `${each} ${url}`)),
  );
  await Sockets.prepare(app);
  await addGuard(app, {
    people,
    projectId,
    cookieSecret,
    host,
    publicUrl,
    hasProvider: provider !== undefined,
  });
  app.addHook("preHandler", async (request) => {
    const { visitor, method, params, routeOptions } = request;
    if (!visitor) return;
    request.served = access.servedTo(visitor);
    if (JOBS.test(routeOptions.url ?? "")) await rooms.alone(async () => {});
    if (method === "GET" && routeOptions.url === "/files/*") await rooms.save(plainPath(Object(params)["*"]));
  });
  app.addHook("onResponse", async (request, reply) =>
    logRequest(request, reply.statusCode, reply.elapsedTime),
  );
  // The usual one would log the address with its query.
  app.setNotFoundHandler(() => Promise.reject(new HttpError(404, "There is no such route.")));

  addProjectRoutes(app, page);
  addTrustRoute(app, (withheld) => trust.addPlaces(withheld));
  addProviderRoutes(app, people, provider);
  addPeopleRoutes(app, {
    db,
    people,
    trust,
    publicUrl,
    checkShareable: (path) => access.checkShareable(path),
  });
  addDocumentRoutes(app, db, rooms);
  sockets.addRoute(app);
  app.get("/api/project", ({ served, visitor: { id, name, role, path } }) => ({
    ...describeProject(served.project, projectId),
    team: { person: { id, name, role }, path: path ?? undefined },
  }));
  app.get("/health", async () => {
    await sql`select`
      .execute(db)
      .catch(() => Promise.reject(new HttpError(503, "The database cannot be reached.")));
    return { status: "ok" };
  });

  const token = await people.printedToken(project.author);
  const taken = await listen(app, host, port);
  const chores = new Chores(onError);
  chores.every(100, () => rooms.round());
  chores.every(250, () => sockets.tellWhoIsWhere());
  chores.every(500, () => rooms.catchUp());
  chores.every(500, () => sockets.checkExpiry());
  chores.every(1000, () => sockets.checkReach());
  chores.every(5000, () => sockets.checkAccess());
  chores.every(15_000, () => dropUnlistedVersions(db));
  chores.every(30_000, () => sockets.checkPulses());
  chores.every(3_600_000, () => people.renewPrinted(token).then(() => people.forgetExpired()));

  async function close(): Promise<void> {
    await chores.stop();
    await sockets.close().catch(onError);
    await app.close();
    await rooms.close();
    await database.close();
    app.log.info("stopped");
  }
  const name = ["0.0.0.0", "::"].includes(host) ? "127.0.0.1" : isIPv6(host) ? `[${host}]` : host;
  return { url: `${publicUrl?.origin ?? `http://${name}:${taken}`}/?token=${token}`, routes, close };
}

/** Only these parts are logged, since a library's error may carry a request or a connection with its secrets. */
const loggedError = (error: Error): { type: string; message: string; stack: string } => ({
  type: error.name,
  message: error.message,
  stack: error.stack ?? "",
});

const REPEAT_AFTER_MS = 60_000;

/** While the database is away, each chore fails in the same words many times a second. */
function errorLogger(log: FastifyBaseLogger): (error: unknown) => void {
  const recent = new Set<string>();
  return (error) => {
    const message = causeOf(error);
    if (recent.has(message)) return;
    recent.add(message);
    setTimeout(() => recent.delete(message), REPEAT_AFTER_MS).unref();
    log.error(error);
  };
}

/** The query is left out, since a link has its token there. So is what an open page asks every few seconds. */
function logRequest({ log, method, url, visitor, ip }: FastifyRequest, status: number, ms: number): void {
  const path = url.replace(/[?#].*/s, "").replace(/[\da-f]{48}/g, "…");
  if (status < 400 && /^\/(health|api\/etags|api\/git\/status|assets\/.*)$/.test(path)) return;
  log.info({ method, path, status, ms: Math.round(ms), person: visitor?.id, ip }, "request");
}
