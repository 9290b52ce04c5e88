/** What the page of a team's server knows of it from the start, and how it asks that server. */
import type { Role } from "../../sync/index.ts";
import { noAnswer } from "./storage/responses.ts";

/** The server marks the page with the role of whoever has signed in. Undefined on any other host. */
export const currentRole = (): Role | undefined => document.documentElement.dataset.role as Role | undefined;

/** The role with which the page was opened. */
export const TEAM_ROLE = currentRole();

export function noteRole(role: Role): void {
  document.documentElement.dataset.role = role;
}

/** Over the project as a whole, where a limited link has none. Someone who writes alone may do everything. */
export const projectRole = (): Role | undefined =>
  "limited" in document.documentElement.dataset ? undefined : (currentRole() ?? "admin");

/** Rejects with the server's own words. */
export async function askTeam(method: string, url: string, body?: object): Promise<Response> {
  const content = body && { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(url, { method, ...content }).catch(noAnswer);
  if (response.ok) return response;
  const { message } = await response.json().catch(() => ({}));
  throw new Error(message ?? `The server answered with status ${response.status}.`);
}
