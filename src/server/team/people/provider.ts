/** Signing in with OpenID Connect: the code flow with PKCE, and a role from a claim. */
import type { FastifyInstance } from "fastify";
import * as client from "openid-client";
import { cachedLoad } from "../../../base/index.ts";
import { causeOf, HttpError, SetupError } from "../../../node/index.ts";
import { type Role, ROLES } from "../../../sync/index.ts";
import { LONGEST_NAME, type People, tidyName } from "./people.ts";
import { startSession } from "./sessions.ts";

export interface ProviderSettings {
  readonly issuer: URL;
  readonly clientId: string;
  readonly clientSecret: string | undefined;
  readonly scope: string;
  /** Its name, or a path of names with dots between. */
  readonly roleClaim: string;
  /** By the claim's value. */
  readonly roles: ReadonlyMap<string, Role>;
}

const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1])$/.test(hostname);

/** They come from the environment, because one is a secret. Undefined if it names no provider. */
export function providerSettings(environment: NodeJS.ProcessEnv): ProviderSettings | undefined {
  const setting = (name: string): string | undefined =>
    environment[`TAGWRIGHT_OIDC_${name}`]?.trim() || undefined;
  const [named, clientId] = [setting("ISSUER"), setting("CLIENT_ID")];
  if (named === undefined && clientId === undefined) return undefined;
  const issuer = URL.parse(named ?? "");
  if (!issuer || !(issuer.protocol === "https:" || (issuer.protocol === "http:" && isLoopback(issuer))))
    throw new SetupError("TAGWRIGHT_OIDC_ISSUER must be the provider's address, starting with https://.");
  if (!clientId)
    throw new SetupError("TAGWRIGHT_OIDC_ISSUER is set, so TAGWRIGHT_OIDC_CLIENT_ID is needed too.");
  const pairs = setting("ROLES")?.split(",") ?? ROLES.map((role) => `${role}=${role}`);
  const roles = pairs.map((pair): [string, Role] => {
    const [, value, name] = /^\s*(.+?)\s*=\s*(\w+)\s*$/.exec(pair) ?? [];
    const role = ROLES.find((each) => each === name);
    if (role) return [value!, role];
    throw new SetupError(
      `TAGWRIGHT_OIDC_ROLES has "${pair}". Write VALUE=ROLE, with one of ${ROLES.join(", ")}.`,
    );
  });
  return {
    issuer,
    clientId,
    clientSecret: setting("CLIENT_SECRET"),
    scope: setting("SCOPE") ?? "openid profile email",
    roleClaim: setting("ROLE_CLAIM") ?? "roles",
    roles: new Map(roles),
  };
}

/** The highest that any of the claim's values gives. */
function roleIn(claims: Record<string, unknown>, { roleClaim, roles }: ProviderSettings): Role | undefined {
  const claim =
    claims[roleClaim] ?? roleClaim.split(".").reduce<unknown>((outer, name) => Object(outer)[name], claims);
  const given = [claim ?? [], "*"].flat().map((value) => roles.get(String(value)));
  return ROLES.find((role) => given.includes(role));
}

/** The provider is asked again after this long, so that a role which was taken away there ends here. */
const SESSION_MS = 12 * 60 * 60 * 1000;
const ATTEMPT_COOKIE = "tagwright-sign-in";
const ATTEMPT_SECONDS = 600;

export function addProviderRoutes(
  app: FastifyInstance,
  people: People,
  settings: ProviderSettings | undefined,
): void {
  const discovered = new Map<"provider", Promise<client.Configuration>>();
  async function provider(): Promise<client.Configuration> {
    if (!settings) throw new HttpError(404, "This server has no identity provider. Ask for a link.");
    const { issuer, clientId, clientSecret } = settings;
    const authentication = clientSecret ? client.ClientSecretBasic(clientSecret) : client.None();
    const execute = isLoopback(issuer) ? [client.allowInsecureRequests] : [];
    return cachedLoad(discovered, "provider", () =>
      client.discovery(issuer, clientId, undefined, authentication, { execute }),
    ).catch((error) => {
      throw new HttpError(502, `The identity provider cannot be reached: ${causeOf(error)}.`);
    });
  }

  app.get<{ Querystring: { file?: string } }>("/sign-in", async ({ protocol, host, query }, reply) => {
    const configuration = await provider();
    const [verifier, state, nonce] = [
      client.randomPKCECodeVerifier(),
      client.randomState(),
      client.randomNonce(),
    ];
    const address = client.buildAuthorizationUrl(configuration, {
      redirect_uri: `${protocol}://${host}/sign-in/callback`,
      scope: settings!.scope,
      code_challenge: await client.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
      state,
      nonce,
    });
    // In a cookie, so that any process can take the answer and a stranger's visit stores nothing.
    reply.setCookie(ATTEMPT_COOKIE, JSON.stringify({ verifier, state, nonce, file: query.file }), {
      signed: true,
      httpOnly: true,
      sameSite: "lax",
      secure: protocol === "https",
      path: "/sign-in",
      maxAge: ATTEMPT_SECONDS,
    });
    return reply.redirect(address.href);
  });

  app.get("/sign-in/callback", async (request, reply) => {
    const configuration = await provider();
    const attempt = request.unsignCookie(request.cookies[ATTEMPT_COOKIE] ?? "").value;
    if (!attempt)
      throw new HttpError(400, "This sign-in has run out, or was begun in another browser. Start again.");
    const { verifier, state, nonce, file } = JSON.parse(attempt);
    reply.clearCookie(ATTEMPT_COOKIE, { path: "/sign-in" });

    const answer = new URL(request.url, `${request.protocol}://${request.host}`);
    const checks = { pkceCodeVerifier: verifier, expectedState: state, expectedNonce: nonce };
    const claims = await claimsOf(configuration, answer, checks).catch((error) => {
      throw new HttpError(
        401,
        `The identity provider did not sign you in: ${error.error ?? causeOf(error)}.`,
      );
    });
    const [subject, role] = [`${claims.iss} ${claims.sub}`, roleIn(claims, settings!)];
    if (!role) {
      await people.dismiss(subject);
      throw new HttpError(403, "Your account has no role in this project. Ask its administrator for one.");
    }
    const names = [claims.name, claims.preferred_username, claims.email, claims.sub];
    const name =
      names.map((each) => tidyName(String(each ?? "").slice(0, LONGEST_NAME))).find(Boolean) ?? "Someone";
    const email = /^[^\s<>]+@[^\s<>]+$/.exec(String(claims.email))?.[0];
    const member = await people.admit({ subject, name, email, role });
    if (member.is_revoked)
      throw new HttpError(403, "An administrator has revoked your access to this project.");
    await startSession(request, member, SESSION_MS);
    return reply.redirect(typeof file === "string" ? `/?${new URLSearchParams({ file })}` : "/", 303);
  });
}

/** Some providers put a claim in the ID token, and others give it only when they are asked. */
async function claimsOf(
  configuration: client.Configuration,
  answer: URL,
  checks: client.AuthorizationCodeGrantChecks,
): Promise<Record<string, unknown>> {
  const tokens = await client.authorizationCodeGrant(configuration, answer, checks);
  const signed = tokens.claims()!;
  const hasMore = configuration.serverMetadata().userinfo_endpoint !== undefined;
  return {
    ...(hasMore && (await client.fetchUserInfo(configuration, tokens.access_token, signed.sub))),
    ...signed,
  };
}
