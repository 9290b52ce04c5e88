/** What every request passes: where it is addressed and comes from, who sends it, how often, and whether they may. */
import { isIP } from "node:net";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { RateLimiterMemory } from "rate-limiter-flexible";
import { HttpError } from "../../../node/index.ts";
import { escapeText } from "../../../xml/index.ts";
import { DAY_MS, type People, type Visitor } from "./people.ts";
import { audienceOf, refusalOf } from "./permissions.ts";
import { addSessions, startSession } from "./sessions.ts";

declare module "fastify" {
  interface FastifyRequest {
    /** On a team's server, for every route that needs a sign-in. */
    visitor: Visitor;
  }
}

export interface GuardOptions {
  readonly people: People;
  readonly projectId: string;
  readonly cookieSecret: string;
  /** The name that the server listens on. */
  readonly host: string;
  readonly publicUrl: URL | undefined;
  readonly hasProvider: boolean;
}

const SESSION_MS = 30 * DAY_MS;

/** Opening a large map asks for each of its files. */
const REQUESTS = { points: 5000, duration: 10 };
/** By address, for those who have not signed in. */
const ATTEMPTS = { points: 300, duration: 60 };

/** Only the routes of editors take files. */
const LONGEST_QUESTION_BYTES = 4 * 2 ** 20;

const NOT_SIGNED_IN = "You are not signed in, or your link has expired or was revoked. Ask for a new link.";

export async function addGuard(app: FastifyInstance, options: GuardOptions): Promise<void> {
  const { people, projectId, hasProvider } = options;
  const [requests, attempts] = [new RateLimiterMemory(REQUESTS), new RateLimiterMemory(ATTEMPTS)];
  const isHealthCheck = ({ routeOptions }: FastifyRequest): boolean => routeOptions.url === "/health";

  app.decorateRequest("visitor");
  app.addHook("onRoute", (route) => {
    if (audienceOf(`${route.method} ${route.url}`) !== "editor") route.bodyLimit = LONGEST_QUESTION_BYTES;
  });
  app.addHook(
    "onRequest",
    async (request) => void (isHealthCheck(request) || checkAddress(request, options)),
  );
  await addSessions(app, people, options.cookieSecret);
  app.addHook("onRequest", async (request, reply) => {
    if (isHealthCheck(request)) return;
    const audience = audienceOf(`${request.method} ${request.routeOptions.url}`);
    if (audience === "anyone") return count(attempts, `sign-in ${request.ip}`, reply);
    // A page outlives its server, and must not save its files into the next project at this address.
    if ((request.headers["x-tagwright-project"] ?? projectId) !== projectId)
      throw new HttpError(421, "Another project is now served at this address.");

    const { pathname, searchParams } = new URL(request.url, "http://localhost");
    const isPage = request.method === "GET" && pathname === "/";
    const linked = isPage ? searchParams.get("token") : null;
    const token = linked ?? /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1];
    const visitor =
      token === undefined ? (request.session.member as Visitor) : await people.holderOf(token, "link");
    if (!visitor) {
      await count(attempts, request.ip, reply);
      if (isPage && hasProvider && token === undefined) return reply.redirect(`/sign-in?${searchParams}`);
      reply.header("WWW-Authenticate", "Bearer");
      throw new HttpError(401, NOT_SIGNED_IN);
    }
    await count(requests, visitor.id, reply);
    request.visitor = visitor;
    if (linked !== null) {
      await startSession(request, visitor, SESSION_MS);
      searchParams.delete("token");
      return reply.redirect(searchParams.size > 0 ? `/?${searchParams}` : "/", 303);
    }
    const refusal = request.is404 ? undefined : refusalOf(audience, visitor);
    if (refusal) throw new HttpError(403, refusal);
  });
  app.addHook("onSend", async (request, reply, payload) => {
    const isVisit =
      /^\/(sign-in[^?]*)?(\?|$)/.test(request.url) && request.headers.accept?.includes("text/html");
    if (!isVisit || reply.statusCode < 400) return payload;
    reply.type("text/html; charset=utf-8");
    return plainPage("This page cannot be opened", JSON.parse(String(payload)).message);
  });
  app.get("/signed-out", (_request, reply) =>
    reply
      .type("text/html; charset=utf-8")
      .send(plainPage("You are signed out", "To come back, open your link again.")),
  );
}

async function count(limiter: RateLimiterMemory, key: string, reply: FastifyReply): Promise<void> {
  await limiter.consume(key).catch(({ msBeforeNext }) => {
    reply.header("Retry-After", Math.ceil(msBeforeNext / 1000));
    throw new HttpError(429, "There have been too many requests. Wait a moment.");
  });
}

/**
 * Refuses a name that is not the server's, by which a foreign page could pass for ours, and a page of another origin.
 * It then makes the request's `protocol` and `host` those that the browser sees, whatever the client has claimed.
 */
function checkAddress({ headers }: FastifyRequest, { host: listened, publicUrl }: GuardOptions): void {
  const direct = URL.parse(`http://${headers.host}`);
  const isPublic =
    publicUrl !== undefined &&
    [headers.host, headers["x-forwarded-host"]].some(
      (host) => host && URL.parse(`${publicUrl.protocol}//${host}`)?.host === publicUrl.host,
    );
  const own = isPublic ? publicUrl : direct;
  if (
    !own ||
    !(isPublic || isIP(own.hostname.replace(/^\[|]$/g, "")) || ["localhost", listened].includes(own.hostname))
  )
    throw new HttpError(403, "The Host is not this server. To reach it by a name, start it with --url.");
  if (headers.origin !== undefined && headers.origin !== own.origin)
    throw new HttpError(403, "Requests from another origin are refused.");
  headers["x-forwarded-proto"] = own.protocol.slice(0, -1);
  headers["x-forwarded-host"] = own.host;
}

const plainPage = (title: string, message: string): string => `<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Tagwright</title>
<main style="font: 17px/1.5 system-ui, sans-serif; max-width: 30em; margin: 20vh auto; padding: 0 24px">
<h1 style="font-size: 22px">${title}</h1>
<p>${escapeText(message)}</p>
</main>
</html>`;
