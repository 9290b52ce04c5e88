import { createHash, timingSafeEqual } from "node:crypto";
import { statSync } from "node:fs";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parse, serialize } from "cookie";
import type { FastifyReply, FastifyRequest } from "fastify";
import { HttpError, stateFolder } from "../node/index.ts";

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

/** Counted from the last time that the server ran with the page. */
const LIFETIME_MS = 7 * 24 * 60 * 60 * 1000;

const hashOf = (text: string): string => createHash("sha256").update(text).digest("hex");

/**
 * Each run has a new token, but a page with unsaved edits must be able to save after a restart. So the
 * user's state folder keeps a hash of each token that a browser took, named after the project that it opens.
 */
export class Sessions {
  /** Tells this project from any other that may later be served at the same address. */
  readonly projectId: string;
  readonly #folder: string;
  #isRemembered = false;

  constructor(
    root: string,
    readonly token: string,
  ) {
    this.#folder = stateFolder("sessions-1");
    this.projectId = hashOf(root).slice(0, 16);
  }

  /** Whether an earlier run on this project gave a browser that token. */
  wasIssued(token: string): boolean {
    return isFresh(this.#fileOf(token));
  }

  /** To be called when a browser takes the token. */
  async remember(): Promise<void> {
    this.#isRemembered = true;
    try {
      await mkdir(this.#folder, { recursive: true, mode: 0o700 });
      await writeFile(this.#fileOf(this.token), "");
      const files = (await readdir(this.#folder)).map((name) => join(this.#folder, name));
      for (const file of files) if (!isFresh(file)) await rm(file, { force: true });
    } catch {
      // With no state folder, a page needs the new address after a restart, and its message says so.
    }
  }

  /** Starts the token's lifetime afresh, if a browser has it. */
  async renew(): Promise<void> {
    if (this.#isRemembered) await this.remember();
  }

  #fileOf(token: string): string {
    return join(this.#folder, `${this.projectId}-${hashOf(token)}`);
  }
}

function isFresh(file: string): boolean {
  try {
    return Date.now() - statSync(file).mtimeMs < LIFETIME_MS;
  } catch {
    return false;
  }
}
