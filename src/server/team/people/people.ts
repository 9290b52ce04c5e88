/** Who may come in, and as what. Of a token or a session's id only the hash is kept. */
import { createHash, randomBytes, randomUUID } from "node:crypto";
import { type Selectable, sql } from "kysely";
import { HttpError } from "../../../node/index.ts";
import type { Role } from "../../../sync/index.ts";
import type { Database } from "../database/database.ts";
import type { Tables } from "../database/schema.ts";

export type Member = Selectable<Tables["people"]>;

/** Someone who has signed in, with what they did so, and when that stops serving. */
export interface Visitor extends Member {
  readonly credential: string;
  readonly endsAt: number;
}

export interface Invitation {
  readonly name: string;
  readonly role: Role;
  readonly email?: string;
  readonly path?: string;
  readonly days?: number;
}

export interface Account {
  readonly subject: string;
  readonly name: string;
  readonly email?: string;
  readonly role: Role;
}

export const DAY_MS = 24 * 60 * 60 * 1000;
const USUAL_DAYS = 30;
/** How long the link that the command prints outlasts its process. */
const PRINTED_LINK_MS = 7 * DAY_MS;
export const LONGEST_NAME = 80;

export const hashOf = (secret: string): string => createHash("sha256").update(secret).digest("hex");

/** A name goes into XML, into git's trailers and onto one line of the screen. */
export const tidyName = (name: string): string =>
  name
    .normalize()
    .replace(/[\s\p{Cc}\p{Cs}\p{Bidi_Control}<>\uFFFE\uFFFF]+/gu, " ")
    .trim();

export class People {
  private readonly db: Database["db"];
  /** Hears when someone may have lost a right, here or in another process. */
  onChange: () => Promise<void> = async () => {};

  constructor(private readonly database: Database) {
    this.db = database.db;
  }

  /** Those of the credentials that still serve. */
  async visitors(hashes: readonly string[], kind?: Tables["credentials"]["kind"]): Promise<Visitor[]> {
    const rows = await this.db
      .selectFrom("credentials")
      .innerJoin("people", "people.id", "credentials.person")
      .selectAll("people")
      .select(["hash", "kind", "credentials.expires_at as credential_expires_at"])
      .where("hash", "=", sql<string>`any(${hashes}::text[])`)
      .where("is_revoked", "=", false)
      .execute();
    return rows.flatMap(({ hash, kind: found, credential_expires_at, ...member }) => {
      const endsAt = Math.min(
        ...[credential_expires_at, member.expires_at].map((end) => end?.getTime() ?? Infinity),
      );
      return endsAt > Date.now() && found === (kind ?? found) ? { ...member, credential: hash, endsAt } : [];
    });
  }

  async holderOf(secret: string, kind: Tables["credentials"]["kind"]): Promise<Visitor | undefined> {
    return (await this.visitors([hashOf(secret)], kind))[0];
  }

  async addCredential(
    secret: string,
    kind: "link" | "session",
    person: string,
    expires_at: Date | null,
  ): Promise<void> {
    await this.db
      .insertInto("credentials")
      .values({ hash: hashOf(secret), kind, person, expires_at })
      .execute();
  }

  async removeCredential(secret: string): Promise<void> {
    await this.db.deleteFrom("credentials").where("hash", "=", hashOf(secret)).execute();
    await this.changed();
  }

  /** A new token for the administrator who runs the command. */
  async printedToken(name: string): Promise<string> {
    const [id, token] = ["administrator", newToken()];
    await this.db
      .insertInto("people")
      .values({ id, name: tidyName(name) || "Administrator", role: "admin", origin: "command" })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    await this.addCredential(token, "link", id, new Date(Date.now() + PRINTED_LINK_MS));
    return token;
  }

  /** Starts the week of a printed token afresh, unless it was revoked. */
  async renewPrinted(token: string): Promise<void> {
    const expires_at = new Date(Date.now() + PRINTED_LINK_MS);
    await this.db.updateTable("credentials").set({ expires_at }).where("hash", "=", hashOf(token)).execute();
  }

  async invite({
    name,
    role,
    email,
    path,
    days = USUAL_DAYS,
  }: Invitation): Promise<{ id: string; token: string }> {
    const [id, token] = [randomUUID(), newToken()];
    refuseLimitedAdmin(role, path);
    const expires_at = new Date(Date.now() + days * DAY_MS);
    await this.db
      .insertInto("people")
      .values({ id, name, role, email, path, expires_at, origin: "invitation" })
      .execute();
    await this.addCredential(token, "link", id, null);
    return { id, token };
  }

  /** The role is the provider's at each sign-in. The name is settled at the first, so nobody can take another's. */
  async admit({ subject, name, email, role }: Account): Promise<Member> {
    const known = await this.db
      .updateTable("people")
      .set({ role, email })
      .where("subject", "=", subject)
      .returningAll()
      .executeTakeFirst();
    if (known) return (await this.changed(), known);
    const taken = new Set((await this.list()).map((each) => each.name.toLowerCase()));
    let free = name;
    for (let count = 2; taken.has(free.toLowerCase()); count++) free = `${name} (${count})`;
    return this.db
      .insertInto("people")
      .values({ id: randomUUID(), name: free, email, role, subject, origin: "provider" })
      .returningAll()
      .executeTakeFirstOrThrow();
  }

  /** For an account that the provider no longer gives a role. */
  async dismiss(subject: string): Promise<void> {
    const person = this.db.selectFrom("people").select("id").where("subject", "=", subject);
    await this.db.deleteFrom("credentials").where("person", "in", person).execute();
    await this.changed();
  }

  list(): Promise<Member[]> {
    return this.db.selectFrom("people").selectAll().orderBy("created_at").execute();
  }

  /** `days` counts from now, and also brings back an account of the provider that was revoked. */
  async amend(id: string, { role, days }: Partial<Pick<Invitation, "role" | "days">>): Promise<void> {
    const member = await this.find(id);
    if (member.origin === "command")
      throw new HttpError(409, "Whoever runs the server is always an administrator.");
    const isProvided = member.origin === "provider";
    if (role && isProvided)
      throw new HttpError(409, `${member.name} has their role from the identity provider. Change it there.`);
    if (member.is_revoked && !isProvided) throw new HttpError(409, "That link was revoked. Make a new one.");
    refuseLimitedAdmin(role, member.path);
    const renewal = isProvided
      ? { is_revoked: false }
      : { expires_at: new Date(Date.now() + (days ?? 0) * DAY_MS) };
    await this.db
      .updateTable("people")
      .set({ role: role ?? member.role, ...(days !== undefined && renewal) })
      .where("id", "=", id)
      .execute();
    await this.changed();
  }

  /** Whoever runs the server loses the links that were printed so far, and gets a new one at the next start. */
  async revoke(id: string): Promise<void> {
    if ((await this.find(id)).origin !== "command")
      await this.db.updateTable("people").set({ is_revoked: true }).where("id", "=", id).execute();
    await this.db.deleteFrom("credentials").where("person", "=", id).execute();
    await this.changed();
  }

  async forgetExpired(): Promise<void> {
    await this.db.deleteFrom("credentials").where("expires_at", "<", new Date()).execute();
  }

  private async find(id: string): Promise<Member> {
    const member = await this.db.selectFrom("people").selectAll().where("id", "=", id).executeTakeFirst();
    if (!member) throw new HttpError(404, "There is no such invitation.");
    return member;
  }

  private changed(): Promise<void> {
    this.database.tellOthers({ type: "access" });
    return this.onChange();
  }
}

const newToken = (): string => randomBytes(24).toString("hex");

function refuseLimitedAdmin(role: Role | undefined, path: string | null | undefined): void {
  if (role === "admin" && path)
    throw new HttpError(400, "An administrator cannot be limited to one topic or map.");
}
