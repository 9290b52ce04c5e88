import { timingSafeEqual } from "node:crypto";
import { parse, serialize } from "cookie";
import type { FastifyReply, FastifyRequest } from "fastify";
import { HttpError } from "./http-error.ts";

/** Throws unless the request is addressed to this server, comes from its own page and has the token. */
export function guard(request: FastifyRequest, reply: FastifyReply, token: string): void {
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
  if (url.pathname === "/" && matches(url.searchParams.get("token"), token)) {
    reply.raw.setHeader(
      "Set-Cookie",
      serialize(cookieName, token, { httpOnly: true, sameSite: "strict", path: "/" }),
    );
    return;
  }
  const bearer = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
  if (!matches(bearer, token) && !matches(parse(cookie)[cookieName], token)) {
    reply.header("WWW-Authenticate", "Bearer");
    throw new HttpError(401, "The token is missing or out of date. Open the address that tagwright printed.");
  }
}

function matches(offered: string | null | undefined, token: string): boolean {
  const [a, b] = [Buffer.from(offered ?? ""), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}
