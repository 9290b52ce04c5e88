/**
 * Who may use each route. One that has no line here is refused to everyone. Which files a route then reaches is
 * for `reach/` to say, and what a message on a socket may do is for the document's authority.
 */
import { type Role, SYNC_ROUTE } from "../../../sync/index.ts";
import type { Member } from "./people.ts";

/**
 * `anyone` has not signed in. `linked` has, perhaps by a limited link. The others are the least role that will do,
 * on a link that is not limited.
 */
type Audience = "anyone" | "linked" | Exclude<Role, "reviewer">;

const ROUTES: Readonly<Record<Audience, readonly string[]>> = {
  anyone: ["GET /health", "GET /sign-in", "GET /sign-in/callback", "GET /signed-out"],
  linked: [
    "GET /*",
    `GET /${SYNC_ROUTE}`,
    "GET /api/project",
    "GET /files/*",
    "GET /api/tree",
    "GET /api/files",
    "POST /api/etags",
    "GET /api/resource",
    "POST /api/resources",
    "POST /api/index/stamp",
    "POST /api/index/title",
    "POST /api/index/targets",
    "POST /api/index/text",
    "POST /api/index/references",
    "POST /api/trusted/ask",
    "GET /api/seen",
    "POST /api/seen",
    "POST /api/sign-out",
  ],
  // What was once in a file is no part of the publication, so a limited link has no history.
  reader: [
    "GET /api/history",
    "GET /api/history/version",
    "POST /api/git/status",
    "POST /api/git/branches",
    "POST /api/git/history",
    "POST /api/git/version",
  ],
  editor: [
    "PUT /files/*",
    "POST /api/change",
    "POST /api/folder",
    "POST /api/move",
    "POST /api/history/restore",
    "POST /api/publish",
    "POST /api/fill",
    "POST /api/run",
    "POST /api/transform",
    "POST /api/git/commit",
    "POST /api/git/discard",
    "POST /api/git/pull",
    "POST /api/git/push",
    "POST /api/git/abort",
  ],
  admin: [
    "POST /api/trust",
    "POST /api/trusted",
    "GET /api/invites",
    "POST /api/invites",
    "PATCH /api/invites/:id",
    "DELETE /api/invites/:id",
    "GET /api/backup",
    // These change the branch under everyone, and may bring other settings.
    "POST /api/git/switch",
    "POST /api/git/branch",
    "POST /api/git/merge",
  ],
};

const AUDIENCES = new Map(
  Object.entries(ROUTES).flatMap(([audience, routes]) =>
    routes.map((route) => [route, audience as Audience] as const),
  ),
);

/** `route` is a method and the pattern of a path. */
export const audienceOf = (route: string): Audience | undefined =>
  AUDIENCES.get(route.replace(/^HEAD /, "GET "));

/** Why someone may not use a route. */
export function refusalOf(audience: Audience | undefined, { role, path }: Member): string | undefined {
  if (audience === undefined) return "A team's server does not offer this.";
  if (audience === "anyone" || audience === "linked" || role === "admin") return undefined;
  if (audience === "admin") return "Only an administrator can do this.";
  if (audience === "editor" && role !== "editor") return `Only an editor can do this, and you are a ${role}.`;
  return path === null ? undefined : `Your link is limited to ${path}, and cannot do this.`;
}
