import { timingSafeEqual } from "node:crypto";
import { parse, serialize } from "cookie";
import type { FastifyReply, FastifyRequest } from "fastify";
import { HttpError } from "../node/index.ts";
import type { Sessions } from "./sessions.ts";

/** Throws unless the request is addressed to this server, comes from its own page and has the token. */
export async function guard(request: FastifyRequest, reply: FastifyReply, sessions: Sessions): Promise<void> {
  const { token, projectId } = sessions;
  const port = request.socket.localPort;
  const { host = "", origin, authorization = "", cookie = "" } = request.headers;

  // Another name that resolves to loopback would let a foreign page pass for ours.
  const ownHosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  if (!ownHosts.includes(host.toLowerCase())) throw new HttpError(403, "The Host is not this server.");
  if (origin !== undefined && origin !== `http://${host.toLowerCase()}`) {
    throw new HttpError(403, "Requests from another origin are refused.");
  }

  // Browsers share cookies between ports, so each server names its own.
  const cookieName = `tagwright-${port}`;
  const url = new URL(request.url, `http://${host}`);
  const offered = parse(cookie)[cookieName];
  const bearer = /^Bearer +(\S+)$/i.exec(authorization)?.[1];

  // A page outlives its server, and must not save its files into the next project on this port.
  if ((request.headers["x-tagwright-project"] ?? projectId) !== projectId) {
    throw new HttpError(421, "Another project is now served at this address. Start `tagwright` on this one.");
  }
  const bringsToken = url.pathname === "/" && matches(url.searchParams.get("token"), token);
  if (!bringsToken && (matches(bearer, token) || matches(offered, token))) return;
  if (!bringsToken && !(offered && sessions.wasIssued(offered))) {
    reply.header("WWW-Authenticate", "Bearer");
    throw new HttpError(401, "The token is missing or out of date. Open the address that tagwright printed.");
  }
  await sessions.remember();
  reply.raw.setHeader(
    "Set-Cookie",
    serialize(cookieName, token, { httpOnly: true, sameSite: "strict", path: "/" }),
  );
}

function matches(offered: string | null | undefined, token: string): boolean {
  const [a, b] = [Buffer.from(offered ?? ""), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}
