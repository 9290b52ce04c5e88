import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import Provider from "oidc-provider";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { providerSettings } from "../../src/server/team/index.ts";
import { eventually, freePort, joinedWire, requestAs, teamOf, topic, Wire } from "./support.ts";

const PUBLIC = "https://docs.example.invalid";

let team, local, issuer, provider;
/** The provider's accounts, by login. */
const accounts = {};

beforeAll(async () => {
  const port = await freePort();
  [local, issuer] = [`http://127.0.0.1:${port}`, `http://127.0.0.1:${await freePort()}`];
  provider = new Provider(issuer, {
    clients: [{ client_id: "docs", client_secret: "a secret", redirect_uris: [`${local}/sign-in/callback`] }],
    claims: { openid: ["sub"], profile: ["name", "access"], email: ["email"] },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...accounts[sub] }) }),
    cookies: { keys: ["a key"] },
    ttl: { AccessToken: 60, Grant: 60, IdToken: 60, Interaction: 60, Session: 60 },
  }).listen(new URL(issuer).port, "127.0.0.1");
  const settings = providerSettings({
    TAGWRIGHT_OIDC_ISSUER: issuer,
    TAGWRIGHT_OIDC_CLIENT_ID: "docs",
    TAGWRIGHT_OIDC_CLIENT_SECRET: "a secret",
    TAGWRIGHT_OIDC_ROLE_CLAIM: "access.groups",
    TAGWRIGHT_OIDC_ROLES: "writers=editor, experts=reviewer",
  });
  const files = { "a.dita": topic("a"), "long.dita": topic("long", `<p>${"word ".repeat(40_000)}</p>`) };
  const started = await teamOf(files, { port, provider: settings, publicUrl: new URL(PUBLIC) });
  const url = started.url.replace(PUBLIC, local);
  async function invite(invitation) {
    const made = await (await requestAs(url, "POST", "/api/invites", invitation)).json();
    expect(made.url).toMatch(/^https:\/\/docs\.example\.invalid\/\?token=[\da-f]{48}$/);
    return { ...made, url: made.url.replace(PUBLIC, local) };
  }
  team = { ...started, url, invite };
});
afterAll(async () => {
  provider.closeAllConnections();
  provider.close();
  await team.stop();
});

/** As much of a browser as signing in takes. */
class Browser {
  cookies = new Map();

  get cookie() {
    return [...this.cookies].map((pair) => pair.join("=")).join("; ");
  }

  async visit(url, init = {}) {
    const response = await fetch(url, {
      ...init,
      redirect: "manual",
      headers: { cookie: this.cookie, accept: "text/html", ...init.headers },
    });
    for (const header of response.headers.getSetCookie())
      this.cookies.set(...header.split(";")[0].split(/=(.*)/s, 2));
    const location = response.headers.get("location");
    return location
      ? this.visit(new URL(location, url).href)
      : { url, status: response.status, text: await response.text() };
  }

  /** Through the provider's own pages for login and consent. */
  async signIn(login, url = `${local}/?file=a.dita`) {
    let page = await this.visit(url);
    for (const prompt of ["login", "consent"])
      page = await this.visit(page.url, {
        method: "POST",
        body: new URLSearchParams({ prompt, login, password: "any" }),
      });
    return page;
  }

  async person() {
    const { status, text } = await this.visit(`${local}/api/project`);
    return status === 200 ? JSON.parse(text).team.person : status;
  }
}

/** `fetch` does not let a Host be named. */
async function viaProxy(path, headers) {
  const [response] = await once(request(local + path, { headers }).end(), "response");
  return response.resume();
}

describe("a link", () => {
  test("leaves the address bar for a cookie, which signing out ends", async () => {
    const [browser, { url }] = [
      new Browser(),
      await team.invite({ name: " Rita\n<Reviewer> ", role: "reviewer" }),
    ];
    expect(await browser.visit(`${url}&file=a.dita`)).toMatchObject({
      url: `${local}/?file=a.dita`,
      status: 200,
    });
    expect(await browser.person()).toMatchObject({ name: "Rita Reviewer", role: "reviewer" });
    const { cookie } = browser;
    const wire = await Wire.open(local, { cookie, origin: local });
    await browser.visit(`${local}/api/sign-out`, { method: "POST" });
    expect(await wire.closed).toBe(4401);
    expect((await fetch(`${local}/api/project`, { headers: { cookie } })).status).toBe(401);
  });

  test("never takes over the session that a browser had", async () => {
    const browser = new Browser();
    await browser.visit((await team.invite({ name: "First", role: "reader" })).url);
    const { cookie } = browser;
    await browser.visit(team.url);
    expect(await browser.person()).toMatchObject({ name: "Owner", role: "admin" });
    // A request that was still on its way must not take the new cookie away.
    const late = await fetch(`${local}/api/project`, { headers: { cookie } });
    expect([late.status, late.headers.getSetCookie()]).toEqual([401, []]);
  });

  test("that is revoked ends its sockets and its sessions, and says so on a page", async () => {
    const [browser, { id, url }] = [new Browser(), await team.invite({ name: "Gone", role: "editor" })];
    await browser.visit(url);
    const wires = [await joinedWire(url, "a.dita"), await Wire.open(local, { cookie: browser.cookie })];
    expect((await requestAs(team.url, "DELETE", `/api/invites/${id}`)).status).toBe(204);
    expect(await Promise.all(wires.map(({ closed }) => closed))).toEqual([4401, 4401]);
    expect(await browser.person()).toBe(401);
    expect(await browser.visit(url)).toMatchObject({
      status: 401,
      text: expect.stringMatching(/^<!doctype html>.*revoked/s),
    });
  });

  test("expires under an open socket, and can be given more days", async () => {
    const { id, url } = await team.invite({ name: "Brief", role: "reader" });
    const wire = await joinedWire(url, "a.dita");
    await requestAs(team.url, "PATCH", `/api/invites/${id}`, { days: 0.3 / 86_400 });
    expect(await wire.closed).toBe(4401);
    expect((await requestAs(url, "GET", "/files/a.dita")).status).toBe(401);
    await requestAs(team.url, "PATCH", `/api/invites/${id}`, { days: 1 });
    expect((await requestAs(url, "GET", "/files/a.dita")).status).toBe(200);
  });

  test("whose role changes has it at once", async () => {
    const { id, url } = await team.invite({ name: "Demoted", role: "editor" });
    const wire = await joinedWire(url, "a.dita");
    await requestAs(team.url, "PATCH", `/api/invites/${id}`, { role: "reader" });
    expect(await wire.closed).toBe(1012);
    expect(await (await joinedWire(url, "a.dita")).type("x")).toMatch(/may read/);
  });

  test.each([
    [{ name: " ", role: "editor" }, /needs the name/],
    [{ name: "A", role: "owner" }, /role/],
    [{ name: "A", role: "reader", days: 0 }, /days/],
    [{ name: "A", role: "reader", path: "" }, /not a topic or a map/],
    [{ name: "A", role: "reader", path: null }, /not a topic or a map/],
    [{ name: "A", role: "reader", path: "../a.dita" }, /not a topic or a map/],
    [{ name: "A", role: "admin", path: "a.dita" }, /cannot be limited/],
  ])("is not made of %j", async (invitation, message) => {
    const response = await requestAs(team.url, "POST", "/api/invites", invitation);
    expect([response.status, (await response.json()).message]).toEqual([400, expect.stringMatching(message)]);
  });

  test("is in no log, table or backup, and neither is its session", async () => {
    const [browser, { url }] = [new Browser(), await team.invite({ name: "Secret", role: "reader" })];
    await browser.visit(url);
    const token = new URL(url).searchParams.get("token");
    for (const path of [`/api/none?token=${token}`, `/%zz?token=${token}`, `/${token}`])
      await requestAs(url, "DELETE", path);
    const secrets = [
      token,
      new URL(team.url).searchParams.get("token"),
      [...browser.cookies.values()][0].split(".")[0],
    ];
    const backup = gunzipSync(await (await requestAs(team.url, "GET", "/api/backup")).arrayBuffer());
    const wal = join(team.root, ".tagwright-team/database/pg_wal");
    const written = readdirSync(wal)
      .filter((name) => /^0/.test(name))
      .map((name) => readFileSync(join(wal, name)));
    for (const place of [Buffer.concat(written), backup]) expect(place.includes("Secret")).toBe(true);
    expect(team.lines.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({ path: "/", status: 303 }),
    );
    for (const place of [team.lines.join(), backup, ...written])
      expect(secrets.filter((secret) => place.includes(secret))).toEqual([]);
  });
});

describe("the identity provider", () => {
  test("gives the highest role of a claim, and leads back to the file", async () => {
    accounts.ada = { name: "Ada", access: { groups: ["staff", "experts", "writers"] } };
    const browser = new Browser();
    expect(await browser.signIn("ada")).toMatchObject({ url: `${local}/?file=a.dita`, status: 200 });
    const { id, ...person } = await browser.person();
    expect(person).toEqual({ name: "Ada", role: "editor" });

    accounts.ada = { name: "Owner", access: { groups: "experts" } };
    await new Browser().signIn("ada");
    expect(await browser.person()).toEqual({ id, name: "Ada", role: "reviewer" });

    accounts.ada = { name: "Ada", access: { groups: ["staff"] } };
    expect(await new Browser().signIn("ada")).toMatchObject({
      status: 403,
      text: expect.stringMatching(/no role/),
    });
    expect(await browser.person()).toBe(401);
  });

  test("cannot give one person the name of another, nor let in someone who was revoked", async () => {
    accounts.other = { name: "owner", access: { groups: ["writers"] } };
    const browser = new Browser();
    await browser.signIn("other");
    const { id, name } = await browser.person();
    expect(name).toBe("owner (2)");
    await requestAs(team.url, "DELETE", `/api/invites/${id}`);
    expect(await browser.person()).toBe(401);
    expect((await new Browser().signIn("other")).status).toBe(403);
  });

  test("is believed only about a sign-in that this browser began", async () => {
    const [browser, callback] = [new Browser(), `${local}/sign-in/callback?code=c&state=s&iss=${issuer}`];
    expect((await browser.visit(callback)).status).toBe(400);
    await browser.visit(`${local}/sign-in`);
    expect((await browser.visit(callback)).status).toBe(401);
  });

  test.each([
    [{ TAGWRIGHT_OIDC_ISSUER: "http://id.example.invalid", TAGWRIGHT_OIDC_CLIENT_ID: "a" }, /https/],
    [{ TAGWRIGHT_OIDC_ISSUER: "https://id.example.invalid" }, /CLIENT_ID/],
    [
      {
        TAGWRIGHT_OIDC_ISSUER: "https://id.example.invalid",
        TAGWRIGHT_OIDC_CLIENT_ID: "a",
        TAGWRIGHT_OIDC_ROLES: "a=boss",
      },
      /a=boss/,
    ],
  ])("is not set up with %j", (environment, message) => {
    expect(() => providerSettings(environment)).toThrow(message);
  });
});

describe("on a network", () => {
  test("behind TLS the cookie is secure, and files have the public address", async () => {
    const { search, searchParams } = new URL(team.url);
    const host = "docs.example.invalid";
    expect((await viaProxy(`/${search}`, { host })).headers["set-cookie"][0]).toMatch(
      /HttpOnly.*Secure.*SameSite=Lax/,
    );
    const authorization = `Bearer ${searchParams.get("token")}`;
    const { headers } = await viaProxy("/api/resource?href=a.dita", { host, authorization, origin: PUBLIC });
    expect(headers["x-resource-url"]).toBe(`${PUBLIC}/files/a.dita`);
    expect((await viaProxy("/api/project", { host: "other.invalid", authorization })).statusCode).toBe(403);
    expect((await viaProxy("/health", { host: "other.invalid" })).statusCode).toBe(200);
  });

  test.each(["http://other.invalid", "null", "http://127.0.0.1:1"])(
    "a page of %s gets no socket and no answer",
    async (origin) => {
      await expect(Wire.open(team.url, { origin })).rejects.toThrow("403");
      expect((await requestAs(team.url, "POST", "/api/etags", { paths: [] }, { origin })).status).toBe(403);
    },
  );

  test("a socket that sends nonsense, too much or too often is closed", async () => {
    const senders = [
      [1007, (wire) => wire.socket.send("{")],
      [1007, (wire) => wire.send({ type: "join", path: 1 })],
      [1009, (wire) => wire.socket.send(Buffer.alloc(33 * 2 ** 20), { mask: true })],
      [1008, (wire) => Array.from({ length: 5001 }, () => wire.send({ type: "leave", path: "a.dita" }))],
    ];
    for (const [code, send] of senders) {
      const wire = await Wire.open(team.url);
      send(wire);
      expect(await wire.closed).toBe(code);
    }
  });

  test("a question cannot be as long as a file", async () => {
    const asking = request(`${local}/api/etags`, { method: "POST" });
    asking.setHeader("Authorization", `Bearer ${new URL(team.url).searchParams.get("token")}`);
    asking
      .setHeader("Content-Type", "application/json")
      .setHeader("Content-Length", 5 * 2 ** 20)
      .flushHeaders();
    expect((await once(asking, "response"))[0].statusCode).toBe(413);
    asking.destroy();
  });

  test("a slow reader is dropped, and the others go on", async () => {
    const [slow, writer] = [await joinedWire(team.url, "long.dita"), await joinedWire(team.url, "long.dita")];
    slow.socket.pause();
    // Each answer is the whole document.
    for (let count = 0; count < 80; count++) slow.send({ type: "join", path: "long.dita", client: "slow" });
    await eventually(() => team.lines.join()).toContain("it reads too slowly");
    expect(await writer.type("x")).toBeUndefined();
    slow.socket.resume();
    expect(await slow.closed).toBe(1006);
  });

  test("guessing tokens is slowed, and those who have one are not", async () => {
    const guess = async () => (await requestAs(`${local}/?token=guess`, "HEAD", "/api/project")).status;
    let guesses = 0;
    while (guesses <= 300 && (await guess()) === 401) guesses++;
    expect(await guess()).toBe(429);
    expect((await requestAs(team.url, "GET", "/api/project")).status).toBe(200);
  });
});
