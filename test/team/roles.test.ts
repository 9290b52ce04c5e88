import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CLIENT_MESSAGE_TYPES } from "../../src/sync/index.ts";
import { joinedWire, requestAs, teamOf, topic, Wire } from "./support.ts";

/** Each may do what those after it may, but for `limited`, which is an editor whose link is limited to a.dita. */
const WHO = ["admin", "editor", "reviewer", "reader", "limited", "stranger"];
const ADMINS = ["admin"];
const EDITORS = ["admin", "editor"];
const MEMBERS = [...EDITORS, "reviewer", "reader"];
const LINKED = [...MEMBERS, "limited"];

const path = "a.dita";
const script = { url: "file:///none.xq", text: "1" };

/** For each route: who may use it, the status that they then get, and a request. */
const ROUTES = {
  "GET /health": [WHO, 200],
  "GET /sign-in": [WHO, 404],
  "GET /sign-in/callback": [WHO, 404],
  "GET /signed-out": [WHO, 200],
  "GET /*": [LINKED, 200, "/"],
  "GET /api/sync": [LINKED, 404],
  "GET /api/project": [LINKED, 200],
  "GET /files/*": [LINKED, 200, "/files/a.dita"],
  "GET /api/tree": [LINKED, 200],
  "GET /api/files": [LINKED, 200],
  "POST /api/etags": [LINKED, 200, "", { paths: [path] }],
  "GET /api/resource": [LINKED, 200, "?href=a.dita"],
  "POST /api/resources": [LINKED, 200, "", { urls: [] }],
  "POST /api/index/stamp": [LINKED, 200, "", {}],
  "POST /api/index/title": [LINKED, 200, "", {}],
  "POST /api/index/targets": [LINKED, 200, "", {}],
  "POST /api/index/text": [LINKED, 200, "", { ways: [["text"]] }],
  "POST /api/index/references": [LINKED, 200, "", { name: path }],
  "POST /api/trusted/ask": [LINKED, 200, "", { key: "k" }],
  "GET /api/seen": [LINKED, 200],
  "POST /api/seen": [LINKED, 204, "", { remarks: ["r"] }],
  "POST /api/sign-out": [LINKED, 204],
  "GET /api/history": [MEMBERS, 200, "?path=a.dita"],
  "GET /api/history/version": [MEMBERS, 404, "?path=a.dita&number=999"],
  "POST /api/git/status": [MEMBERS, 200, "", {}],
  "POST /api/git/branches": [MEMBERS, 200, "", {}],
  "POST /api/git/history": [MEMBERS, 200, "", { path }],
  "POST /api/git/version": [MEMBERS, 200, "", { path, revision: "HEAD" }],
  "PUT /files/*": [EDITORS, 428, "/files/a.dita", "text"],
  "POST /api/change": [EDITORS, 200, "", { writes: [] }],
  "POST /api/folder": [EDITORS, 412, "", { path }],
  "POST /api/move": [EDITORS, 404, "", { from: "none", to: "other" }],
  "POST /api/history/restore": [EDITORS, 404, "", { path, number: 999 }],
  "POST /api/publish": [EDITORS, 200, "", { path: "none.dita", to: "html", output: "out.html" }],
  "POST /api/fill": [EDITORS, 200, "", { path, text: "<p/>", to: "html", params: {} }],
  "POST /api/run": [EDITORS, 412, "", { path, name: "none", command: [] }],
  "POST /api/transform": [EDITORS, 200, "", { language: "xquery", mode: "output", script, sources: [] }],
  "POST /api/git/commit": [EDITORS, 200, "", { paths: [], message: "m" }],
  "POST /api/git/discard": [EDITORS, 200, "", { path }],
  "POST /api/git/pull": [EDITORS, 200, "", {}],
  "POST /api/git/push": [EDITORS, 200, "", {}],
  "POST /api/git/abort": [EDITORS, 200, "", {}],
  "POST /api/git/switch": [ADMINS, 200, "", { branch: "none" }],
  "POST /api/git/branch": [ADMINS, 200, "", { branch: "new" }],
  "POST /api/git/merge": [ADMINS, 200, "", { branch: "none" }],
  "POST /api/trust": [ADMINS, 204, "", { withheld: [] }],
  "POST /api/trusted": [ADMINS, 204, "", { key: "k" }],
  "GET /api/invites": [ADMINS, 200],
  "POST /api/invites": [ADMINS, 200, "", { name: "New", role: "admin" }],
  "PATCH /api/invites/:id": [ADMINS, 404, "/api/invites/none", { role: "admin" }],
  "DELETE /api/invites/:id": [ADMINS, 404, "/api/invites/none"],
  "GET /api/backup": [ADMINS, 200],
};

let team;
const links = {};
const fileOf = (who) => (who === "limited" ? path : `${who}.dita`);

beforeAll(async () => {
  team = await teamOf(Object.fromEntries(LINKED.map((who) => [fileOf(who), topic(who)])));
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=A", "-c", "user.email=a@b.invalid", ...args], { cwd: team.root });
  git("init", "-q", "--template=");
  git("add", ".");
  git("commit", "-qm", "First");
  for (const role of MEMBERS) links[role] = (await team.invite({ name: role, role })).url;
  links.limited = (await team.invite({ name: "limited", role: "editor", path })).url;
  links.stranger = new URL("/?token=unknown", team.url).href;
});
afterAll(() => team.stop());

describe("routes", () => {
  test("each has a row", () => {
    expect(team.routes.filter((route) => !route.startsWith("HEAD ")).sort()).toEqual(
      Object.keys(ROUTES).sort(),
    );
  });

  test.each(Object.entries(ROUTES))("%s", async (route, [allowed, status, address = "", body]) => {
    const [method, pattern] = route.split(" ");
    const url = address.startsWith("/") ? address : pattern + address;
    const expected = WHO.map((who) => [who, allowed.includes(who) ? status : who === "stranger" ? 401 : 403]);
    for (const verb of method === "GET" ? ["GET", "HEAD"] : [method]) {
      const found = [];
      for (const who of WHO) {
        const response = await requestAs(links[who], verb, url, body);
        await response.arrayBuffer();
        found.push([who, response.status]);
      }
      expect(found).toEqual(expected);
    }
  });
});

/** What a submission did to the file: nothing, an edit, or a change that is tracked under the sender's name. */
async function effectOf(who, submit, word) {
  const wire = await joinedWire(links[who], fileOf(who));
  const refusal = await submit(wire);
  await wire.close();
  await requestAs(team.url, "GET", `/files/${fileOf(who)}`);
  const text = readFileSync(join(team.root, fileOf(who)), "utf8");
  if (!text.includes(word)) return refusal && "refused";
  return new RegExp(`<\\?oxy_insert_start author="${who}"[^>]*>[^<]*${word}`).test(text) ? "tracked" : "made";
}

/** Whether another member of the document hears of something that `who` does. */
async function isHeard(who, act, test) {
  const [wire, other] = [await joinedWire(links[who], fileOf(who)), await joinedWire(team.url, fileOf(who))];
  const heard = other.next(test);
  await act(wire, other);
  await heard;
  await Promise.all([wire.close(), other.close()]);
  return "heard";
}

const caretOf = ({ joined: { path, version } }) => ({
  type: "caret",
  path,
  version,
  selected: { anchor: 2, head: 2 },
});

/** For each message: what it comes to for an admin, an editor, a reviewer, a reader and a limited editor. */
const MESSAGES = {
  async join(who) {
    const wire = await Wire.open(links[who]);
    const { type, person } = await wire.join("admin.dita").finally(() => wire.close());
    return [person?.role ?? type, [...MEMBERS, "closed"]];
  },
  submit: async (who) => [
    await effectOf(who, (wire) => wire.type("typed"), "typed"),
    ["made", "made", "tracked", "refused", "made"],
  ],
  merge: async (who) => [
    await effectOf(who, (wire) => wire.replace("Text.", "Text. merged"), "merged"),
    ["made", "made", "refused", "refused", "made"],
  ],
  caret: async (who) => [
    await isHeard(
      who,
      (wire) => wire.send({ ...caretOf(wire), name: "Forged" }),
      ({ carets }) => carets?.[0]?.name === who,
    ),
    LINKED.map(() => "heard"),
  ],
  leave: async (who) => [
    await isHeard(
      who,
      (wire) => wire.send({ type: "leave", path: fileOf(who) }),
      ({ carets }) => carets?.some(({ name, selected }) => name === who && !selected),
    ),
    LINKED.map(() => "heard"),
  ],
  async ping(who) {
    const wire = await joinedWire(links[who], fileOf(who));
    wire.send({ type: "ping", path: fileOf(who), id: 7 });
    const { id } = await wire.next(({ type }) => type === "pong").finally(() => wire.close());
    return [id, LINKED.map(() => 7)];
  },
};

describe("messages", () => {
  test("each has a row", () => {
    expect(Object.keys(MESSAGES).sort()).toEqual([...CLIENT_MESSAGE_TYPES].sort());
  });

  test.each(Object.keys(MESSAGES))("%s", async (type) => {
    for (const [index, who] of LINKED.entries()) {
      const [found, expected] = await MESSAGES[type](who);
      expect([who, found]).toEqual([who, expected[index]]);
    }
  });

  test("a stranger gets no socket", async () => {
    await expect(Wire.open(links.stranger)).rejects.toThrow("401");
  });
});
