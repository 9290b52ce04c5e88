import { randomBytes } from "node:crypto";
import type { AddressInfo } from "node:net";
import {
  causeOf,
  codeOf,
  FILE_LIMIT_MESSAGE,
  FileStore,
  isInside,
  type Project,
  recoverChanges,
  SetupError,
} from "../node/index.ts";
import { LIMITS, ResourceError } from "../xml/index.ts";
import { addApiRoutes } from "./api-routes.ts";
import { addFileRoutes } from "./file-routes.ts";
import { addGitRoutes } from "./git/routes.ts";
import { guard, Sessions } from "./guard.ts";
import { addJobRoutes } from "./job-routes.ts";
import type { PageHandler, Served } from "./routes.ts";
import { addTransformRoutes } from "./transform-routes.ts";
import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from "fastify";

/** Every route runs behind the guard. One that fails throws an `HttpError` or a `ResourceError`. */
const ROUTES: readonly ((app: FastifyInstance, served: Served) => void)[] = [
  // One group to a line.
  addFileRoutes,
  addApiRoutes,
  addJobRoutes,
  addGitRoutes,
  addTransformRoutes,
];

export interface ServerOptions {
  readonly project: Project;
  readonly page: PageHandler;
  /** 0 takes any free port. Left out, the usual one is preferred. */
  readonly port?: number;
}

export interface Server {
  /** The address to open, token included. */
  readonly url: string;
  /** Lets saves under way finish. */
  close(): Promise<void>;
}

/** Browsers keep preferences per origin, so the same port from run to run keeps the user's layout. */
const USUAL_PORT = 4780;

/** Only the page replaces this policy, so a user's HTML or SVG opened in a tab can do nothing. */
const HEADERS = {
  "Content-Security-Policy": "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:",
  "Cache-Control": "private, no-cache",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

export async function startServer({ project, page, port }: ServerOptions): Promise<Server> {
  if (project.file && !isInside(project.root, project.file)) {
    throw new SetupError(`${project.file} is outside the project root, ${project.root}.`);
  }
  recoverChanges();
  const token = randomBytes(24).toString("hex");
  const sessions = new Sessions(project.root, token);
  const files = new FileStore(project.root);
  const app = Fastify({ bodyLimit: LIMITS.fileBytes, forceCloseConnections: true });

  app.addHook("onRequest", async (request, reply) => guard(request, reply.headers(HEADERS), sessions));
  // Waiting for connections instead would hang on the spare ones that a browser keeps open.
  app.addHook("onClose", () => files.settled());
  app.addHook("onClose", () => sessions.renew());
  app.setErrorHandler((error: FastifyError, _request, reply) => sendError(error, reply));
  for (const addRoutes of ROUTES) addRoutes(app, { project, files, projectId: sessions.projectId });
  app.get("/*", page);

  async function listen(candidate: number): Promise<unknown> {
    return app.listen({ host: "127.0.0.1", port: candidate });
  }
  try {
    await (port === undefined ? listen(USUAL_PORT).catch(() => listen(0)) : listen(port));
  } catch (error) {
    const cause = codeOf(error) === "EADDRINUSE" ? "another program is using it" : causeOf(error);
    throw new SetupError(`Cannot listen on port ${port}: ${cause}. Choose another with --port.`);
  }
  const address = app.server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${address.port}/?token=${token}`, close: () => app.close() };
}

function sendError(error: FastifyError, reply: FastifyReply): FastifyReply {
  if (error instanceof ResourceError) {
    return reply
      .code(error.kind === "missing" ? 404 : 403)
      .send({ kind: error.kind, message: error.message });
  }
  const tooLarge = error.code === "FST_ERR_CTP_BODY_TOO_LARGE";
  const message = tooLarge ? `Cannot save the file: ${FILE_LIMIT_MESSAGE}.` : error.message;
  return reply.code(error.statusCode ?? 500).send({ message });
}
