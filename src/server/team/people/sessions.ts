/** Browsers' sessions. They are in the database, so any process knows them. */
import { callbackify, promisify } from "node:util";
import cookies from "@fastify/cookie";
import sessions, { type SessionStore } from "@fastify/session";
import type { FastifyInstance, FastifyRequest, Session } from "fastify";
import { hashOf, type Member, type People, type Visitor } from "./people.ts";

declare module "fastify" {
  interface Session {
    /** Read afresh for each request. Only their id is stored. */
    member?: Member | Visitor;
  }
}

export async function addSessions(app: FastifyInstance, people: People, secret: string): Promise<void> {
  async function get(id: string): Promise<Session | undefined> {
    const member = await people.holderOf(id, "session");
    return member && ({ member } as Session);
  }
  const set = (id: string, { member, cookie }: Session): Promise<void> =>
    people.addCredential(id, "session", member!.id, cookie.expires ?? null);
  const store: SessionStore = {
    get: callbackify(get),
    set: callbackify(set),
    destroy: callbackify((id: string) => people.removeCredential(id)),
    compareAndSet: (_id, _generation, _session, done) =>
      done(new Error("A session is replaced, and never changed.")),
  };
  await app.register(cookies, { secret });
  // The plug-in answers a cookie that has ended by deleting it. To a request that was on its way while the browser
  // signed in anew, that would delete the new one.
  app.addHook("onSend", async (request) => {
    if (!request.session?.member) Object.assign(request, { session: null });
  });
  await app.register(sessions, {
    secret,
    store,
    // Browsers share cookies between ports, so each team names its own.
    cookieName: `tagwright-team-${hashOf(secret).slice(0, 8)}`,
    saveUninitialized: false,
    rolling: false,
    // With "strict", a link that is clicked in a mail would arrive without it.
    cookie: { httpOnly: true, sameSite: "lax", secure: "auto" },
  });
}

/** The session has a new id, whatever the browser had. */
export async function startSession(
  request: FastifyRequest,
  member: Member,
  lifetimeMs: number,
): Promise<void> {
  if (request.session.member) await request.session.destroy();
  await promisify((done: (error?: unknown) => void) => request.server.decryptSession("", request, done))();
  request.session.options({ maxAge: lifetimeMs });
  request.session.member = member;
}
