/** What the server of one person and that of a team have in common: the routes, the headers, and listening. */
import type { AddressInfo } from "node:net";
import { basename } from "node:path";
import Fastify, {
  type FastifyError,
  type FastifyInstance,
  type FastifyReply,
  type FastifyServerOptions,
} from "fastify";
import {
  causeOf,
  codeOf,
  FILE_LIMIT_MESSAGE,
  HttpError,
  type Project,
  projectPath,
  SetupError,
} from "../node/index.ts";
import { LIMITS, ResourceError } from "../xml/index.ts";
import { addApiRoutes } from "./api-routes.ts";
import { addFileRoutes } from "./file-routes.ts";
import { addGitRoutes } from "./git/routes.ts";
import { addIndexRoutes } from "./index-routes.ts";
import { addJobRoutes } from "./job-routes.ts";
import type { PageHandler } from "./page.ts";
import { bodyOf } from "./routes.ts";
import { addTransformRoutes } from "./transform-routes.ts";

/** Every route runs behind a guard. One that fails throws an `HttpError` or a `ResourceError`. */
const ROUTES: readonly ((app: FastifyInstance) => void)[] = [
  // One group to a line.
  addFileRoutes,
  addApiRoutes,
  addIndexRoutes,
  addJobRoutes,
  addGitRoutes,
  addTransformRoutes,
];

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

export function createApp(options: FastifyServerOptions = {}): FastifyInstance {
  // Waiting for connections at the end would hang on the spare ones that a browser keeps open.
  const app = Fastify({ bodyLimit: LIMITS.fileBytes, forceCloseConnections: true, ...options });
  app.decorateRequest("served");
  app.addHook("onRequest", async (_request, reply) => void reply.headers(HEADERS));
  app.setErrorHandler((error: FastifyError, _request, reply) => sendError(error, reply));
  return app;
}

export function addProjectRoutes(app: FastifyInstance, page: PageHandler): void {
  for (const addRoutes of ROUTES) addRoutes(app);
  app.get("/*", page);
}

/** The answer to `GET /api/project`. */
export function describeProject({ root, file, author, preferences, withheld }: Project, id: string): object {
  return {
    id,
    name: basename(root) || root,
    author,
    preferences,
    file: file && projectPath(root, file),
    withheld: withheld.length > 0 ? withheld : undefined,
  };
}

/** `trust` is called if the places that the user agreed to are still those that the settings lead to. */
export function addTrustRoute(
  app: FastifyInstance,
  trust: (withheld: readonly string[]) => Promise<unknown>,
): void {
  app.post<{ Body: { withheld: string[] } }>(
    "/api/trust",
    bodyOf({ withheld: { type: "array", items: { type: "string" } } }),
    async ({ body, served }, reply) => {
      const { withheld } = await served.project.reopened();
      if (!withheld.every((path) => body.withheld.includes(path)))
        throw new HttpError(
          412,
          "The project's settings have changed, so it was not trusted. Start Tagwright again.",
        );
      await trust(withheld);
      return reply.code(204).send();
    },
  );
}

/** Resolves to the port. With none given, the usual one is preferred. */
export async function listen(app: FastifyInstance, host: string, port: number | undefined): Promise<number> {
  const on = async (candidate: number): Promise<unknown> => app.listen({ host, port: candidate });
  try {
    await (port === undefined ? on(USUAL_PORT).catch(() => on(0)) : on(port));
  } catch (error) {
    if (["EADDRNOTAVAIL", "ENOTFOUND", "EAI_AGAIN"].includes(codeOf(error) ?? ""))
      throw new SetupError(`Cannot listen on ${host}: it is not an address of this computer.`);
    const cause = codeOf(error) === "EADDRINUSE" ? "another program is using it" : causeOf(error);
    throw new SetupError(`Cannot listen on port ${port}: ${cause}. Choose another with --port.`);
  }
  return (app.server.address() as AddressInfo).port;
}

function sendError(error: FastifyError, reply: FastifyReply): FastifyReply {
  if (error instanceof ResourceError) {
    return reply
      .code(error.kind === "missing" ? 404 : 403)
      .send({ kind: error.kind, message: error.message });
  }
  if (error.statusCode === undefined) reply.log.error(error);
  const takesFiles = reply.request.routeOptions.bodyLimit >= LIMITS.fileBytes;
  const tooLarge = takesFiles && error.code === "FST_ERR_CTP_BODY_TOO_LARGE";
  const message = tooLarge ? `Cannot save the file: ${FILE_LIMIT_MESSAGE}.` : error.message;
  return reply.code(error.statusCode ?? 500).send({ message });
}
