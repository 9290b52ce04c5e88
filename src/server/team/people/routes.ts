/** Invitations, trust, signing out, and what each person has seen. */
import type { FastifyInstance } from "fastify";
import { HttpError } from "../../../node/index.ts";
import { ROLES } from "../../../sync/index.ts";
import { bodyOf } from "../../routes.ts";
import type { Sql } from "../database/database.ts";
import { plainPath } from "../reach/paths.ts";
import { type Invitation, LONGEST_NAME, type People, tidyName } from "./people.ts";
import type { Trust } from "./trust.ts";

const text = { type: "string" };
const role = { enum: ROLES };
const days = { type: "number", exclusiveMinimum: 0, maximum: 3650 };
const email = { type: "string", pattern: "^[^\\s<>\\0]+@[^\\s<>\\0]+$", maxLength: 254 };
const remarks = {
  type: "array",
  maxItems: 5000,
  items: { type: "string", maxLength: 200, pattern: "^[^\\0]+$" },
};

export interface PeopleRouteOptions {
  readonly db: Sql;
  readonly people: People;
  readonly trust: Trust;
  /** Undefined if links are to have the address by which the administrator came. */
  readonly publicUrl: URL | undefined;
  /** Rejects if nothing can be shared from that path. */
  checkShareable(path: string): Promise<void>;
}

export function addPeopleRoutes(app: FastifyInstance, options: PeopleRouteOptions): void {
  const { db, people, trust, publicUrl } = options;

  app.get("/api/invites", async () =>
    (await people.list()).map(({ id, name, role, path, origin, expires_at, is_revoked }) => ({
      id,
      name,
      role,
      origin,
      path: path ?? undefined,
      expires: expires_at ?? undefined,
      isRevoked: is_revoked,
    })),
  );

  app.post<{ Body: Invitation }>(
    "/api/invites",
    bodyOf({ name: { ...text, maxLength: LONGEST_NAME }, role }, { path: text, days, email }),
    async ({ body, protocol, host, visitor, log }) => {
      const name = tidyName(body.name);
      if (!name)
        throw new HttpError(400, "An invitation needs the name that will sign the person's changes.");
      // An empty path must not come to mean the whole project.
      const path = body.path === undefined ? undefined : plainPath(body.path);
      if (path !== undefined) await options.checkShareable(path);
      const { id, token } = await people.invite({ ...body, name, path });
      log.info({ by: visitor.id, person: id, role: body.role, path }, "invited");
      return { id, url: `${publicUrl?.origin ?? `${protocol}://${host}`}/?token=${token}` };
    },
  );

  app.patch<{ Params: { id: string }; Body: Partial<Pick<Invitation, "role" | "days">> }>(
    "/api/invites/:id",
    bodyOf({}, { role, days }),
    async ({ params, body, visitor, log }, reply) => {
      await people.amend(params.id, body);
      log.info(
        { by: visitor.id, person: params.id, role: body.role, days: body.days },
        "changed an invitation",
      );
      return reply.code(204).send();
    },
  );

  app.delete<{ Params: { id: string } }>("/api/invites/:id", async ({ params, visitor, log }, reply) => {
    await people.revoke(params.id);
    log.info({ by: visitor.id, person: params.id }, "revoked");
    return reply.code(204).send();
  });

  app.post("/api/sign-out", async ({ session }, reply) => {
    if (session.member) await session.destroy();
    return reply.code(204).send();
  });

  app.post<{ Body: { key: string } }>("/api/trusted/ask", bodyOf({ key: text }), async ({ body }) => ({
    isTrusted: await trust.has(body.key),
  }));

  app.post<{ Body: { key: string } }>("/api/trusted", bodyOf({ key: text }), async ({ body }, reply) => {
    await trust.add(body.key);
    return reply.code(204).send();
  });

  app.get("/api/seen", async ({ visitor: { name } }) =>
    (await db.selectFrom("seen").select("remark").where("name", "=", name).execute()).map(
      ({ remark }) => remark,
    ),
  );

  app.post<{ Body: { remarks: string[] } }>(
    "/api/seen",
    bodyOf({ remarks }),
    async ({ body, visitor }, reply) => {
      const rows = body.remarks.map((remark) => ({ name: visitor.name, remark }));
      if (rows.length > 0)
        await db
          .insertInto("seen")
          .values(rows)
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      return reply.code(204).send();
    },
  );
}
