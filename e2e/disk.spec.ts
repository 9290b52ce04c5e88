/** The server's writes beside other programs, and when it is killed. No browser takes part. */
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test as base } from "@playwright/test";
import { type Files, startServer, type TestServer } from "./support/server.ts";

const TRIES = Number(process.env.RANDOM_RUNS ?? 10);

const test = base.extend<{ serve: (files: Files) => Promise<TestServer> }>({
  // eslint-disable-next-line no-empty-pattern
  async serve({}, use) {
    const servers: TestServer[] = [];
    await use(async (files) => (servers[servers.length] = await startServer(files)));
    for (const server of servers) await server.stop();
  },
});

function send({ url }: TestServer, method: string, path: string, body?: BodyInit, headers = {}) {
  const authorization = `Bearer ${new URL(url).searchParams.get("token")}`;
  return fetch(new URL(path, url), { method, body, headers: { authorization, ...headers } });
}
const post = (server: TestServer, path: string, body: object) =>
  send(server, "POST", path, JSON.stringify(body), { "content-type": "application/json" });
const etagsOf = async (server: TestServer, paths: string[]): Promise<string[]> =>
  (await post(server, "/api/etags", { paths })).json();

/** Everything in the folder, hidden files included. */
const contentsOf = (root: string) =>
  Object.fromEntries(
    readdirSync(root, { recursive: true, withFileTypes: true })
      .map((entry) => ({ entry, path: join(entry.parentPath, entry.name) }))
      .map(({ entry, path }) => [
        path.slice(root.length + 1),
        entry.isFile() ? readFileSync(path, "utf8") : "folder",
      ]),
  );

/** Lets requests go on between two looks. Gives up when the work has ended. */
async function until(isSo: () => boolean, work: Promise<unknown>) {
  let hasEnded = false;
  void work.finally(() => (hasEnded = true));
  while (!isSo() && !hasEnded) await new Promise(setImmediate);
}

const hasTemporary = (root: string) => readdirSync(root).some((name) => name.startsWith(".tagwright"));
const LONG = `<a>${"kite ".repeat(400_000)}</a>`;

test.describe("a change of many files", () => {
  const paths = Array.from({ length: 200 }, (_, index) => `topics/${index}.xml`);
  const files = { ...Object.fromEntries(paths.map((path) => [path, "<old/>"])), "map.xml": "<map/>" };
  const changeOf = async (server: TestServer) => ({
    writes: (await etagsOf(server, paths)).map((etag, index) => ({
      path: paths[index],
      etag,
      base64: btoa("<new/>"),
    })),
    move: { from: "topics", to: "guide/topics" },
  });

  test("is made whole, or not at all if one file has changed", async ({ serve }) => {
    const server = await serve(files);
    const change = await changeOf(server);
    writeFileSync(join(server.root, paths[150]!), "<theirs/>");
    const before = contentsOf(server.root);
    const refused = await post(server, "/api/change", change);
    expect([refused.status, (await refused.json()).message]).toEqual([
      412,
      expect.stringContaining(paths[150]!),
    ]);
    expect(contentsOf(server.root)).toEqual(before);

    const etags = await (await post(server, "/api/change", await changeOf(server))).json();
    const moved = paths.map((path) => `guide/${path}`);
    expect(etags).toEqual(await etagsOf(server, moved));
    expect(contentsOf(server.root)).toEqual({
      ...Object.fromEntries(moved.map((path) => [path, "<new/>"])),
      "map.xml": "<map/>",
      guide: "folder",
      "guide/topics": "folder",
    });
  });

  test("is taken back after the server is killed in the middle of it", async ({ serve }) => {
    // The last files may be swapped before the signal arrives, so this goes on until a kill has left a mixture.
    for (let isHalfDone = false; !isHalfDone;) {
      const server = await serve(files);
      const before = contentsOf(server.root);
      const changing = post(server, "/api/change", await changeOf(server)).catch(() => undefined);
      const holdsNew = (path: string) => {
        try {
          return readFileSync(join(server.root, path), "utf8") === "<new/>";
        } catch {
          return false;
        }
      };
      await until(() => holdsNew(paths[0]!), changing);
      await server.kill();
      isHalfDone = holdsNew(paths[0]!) && !holdsNew(paths.at(-1)!);
      await server.restart();
      if (isHalfDone) expect(contentsOf(server.root)).toEqual(before);
    }
  });
});

test("a killed save leaves no temporary file once the server runs again", async ({ serve }) => {
  const server = await serve({ "a.xml": "<a/>" });
  do {
    await server.restart();
    const saving = send(server, "PUT", "/files/a.xml", LONG, { "if-match": "*" }).catch(() => undefined);
    await until(() => hasTemporary(server.root), saving);
    await server.kill();
  } while (!hasTemporary(server.root));
  await server.restart();
  expect(readdirSync(server.root)).toEqual(["a.xml"]);
  expect(["<a/>", LONG].includes(readFileSync(join(server.root, "a.xml"), "utf8"))).toBe(true);
});

for (const [way, write] of Object.entries({
  "in place": writeFileSync,
  "by a rename": (path: string, text: string) => {
    writeFileSync(`${path}~`, text);
    renameSync(`${path}~`, path);
  },
})) {
  test(`what another program writes ${way} during a save is kept`, async ({ serve }) => {
    const server = await serve({ "a.xml": "<a/>" });
    const path = join(server.root, "a.xml");
    let lost = 0;
    for (let count = 0; count < TRIES; count++) {
      const [etag] = await etagsOf(server, ["a.xml"]);
      const saving = send(server, "PUT", "/files/a.xml", LONG, { "if-match": etag });
      await until(() => hasTemporary(server.root), saving);
      // A rename in the instant of the swap cannot be noticed, so the write is timed to fall in the long part of the save.
      server.paused(() => write(path, `<theirs n="${count}"/>`));
      await saving;
      if (readFileSync(path, "utf8") !== `<theirs n="${count}"/>`) lost++;
    }
    expect(lost).toBe(0);
    expect(readdirSync(server.root)).toEqual(["a.xml"]);
  });
}

test("of two servers that save one version at once, one is refused", async ({ serve }) => {
  const [one, other] = [await serve({ "a.xml": "<a/>" }), await serve({})];
  await other.restart(one.root);
  let lost = 0;
  for (let count = 0; count < TRIES; count++) {
    const [etag] = await etagsOf(one, ["a.xml"]);
    const texts = [`${LONG}<!--one ${count}-->`, `${LONG}<!--other ${count}-->`];
    const saves = [one, other].map((server, index) =>
      send(server, "PUT", "/files/a.xml", texts[index], { "if-match": etag }),
    );
    const statuses = (await Promise.all(saves)).map(({ status }) => status);
    expect(statuses).toContain(204);
    if (
      !statuses.includes(412) ||
      readFileSync(join(one.root, "a.xml"), "utf8") !== texts[statuses.indexOf(204)]
    )
      lost++;
  }
  expect(lost).toBe(0);
});
