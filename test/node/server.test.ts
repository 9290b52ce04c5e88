import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { request } from "node:http";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { openProject } from "../../src/node/index.ts";
import { builtPage, startServer } from "../../src/server/index.ts";
import { LIMITS } from "../../src/xml/index.ts";
import { catalogOf, folderWith } from "./support.ts";

const NEW = { "if-none-match": "*" };

/** Serves `root/` of a folder that also holds a page and a file outside the root. */
async function serve(files = {}, open = "root") {
  const at = folderWith({
    "app/index.html": "<p>page",
    "app/main.js": "",
    "outside.xml": "<outside/>",
    "root/a.xml": "<a/>",
    ...files,
  });
  vi.stubEnv("XDG_STATE_HOME", folderWith({})());
  const options = {
    project: await openProject(at(open), { root: at("root") }, true),
    page: await builtPage(at("app")),
  };
  const server = await startServer({ ...options, port: 0 });
  onTestFinished(() => server.close());
  const { origin, port, searchParams } = new URL(server.url);
  const token = searchParams.get("token");

  // Not `fetch`, which would tidy the path and the Host.
  const send = (method, path, headers = {}, body = undefined) =>
    new Promise((resolve, reject) => {
      request({ host: "127.0.0.1", port, method, path, headers, agent: false }, async (response) => {
        const bytes = Buffer.concat(await response.toArray());
        const isJson = response.headers["content-type"]?.startsWith("application/json");
        resolve({
          status: response.statusCode,
          headers: response.headers,
          bytes,
          body: isJson ? JSON.parse(bytes) : String(bytes),
        });
      })
        .on("error", reject)
        .end(body);
    });
  const authorization = `Bearer ${token}`;
  const get = (path, headers) => send("GET", path, { authorization, ...headers });
  const put = (path, body, headers) => send("PUT", path, { authorization, ...headers }, body);
  const save = async (path, body, headers) =>
    put(path, body, { "if-match": (await get(path)).headers.etag, ...headers });
  const resource = (query) => get(`/api/resource?${new URLSearchParams(query)}`);
  const post = (path, body) =>
    send("POST", path, { authorization, "content-type": "application/json" }, JSON.stringify(body));
  return { post, at, options, server, origin, port, token, send, get, put, save, resource };
}

describe("the guard", () => {
  it.each(["/", "/main.js", "/files/a.xml", "/api/project", "/api/tree", "/api/resource?href=a.xml"])(
    "refuses %s without the token",
    async (path) => {
      const { send, get, token } = await serve();
      expect((await send("GET", path)).status).toBe(401);
      expect((await get(path, { authorization: `Bearer ${"0".repeat(token.length)}` })).status).toBe(401);
      expect((await get(path)).status).toBe(200);
    },
  );

  it("trades the printed address for a cookie named after the port", async () => {
    const { server, send, port, token } = await serve();
    expect(server.url).toBe(`http://127.0.0.1:${port}/?token=${token}`);
    const page = await send("GET", `/?token=${token}&file=a.xml`);
    expect(page.body).toBe("<p>page");
    expect(page.headers["set-cookie"]).toEqual([
      `tagwright-${port}=${token}; Path=/; HttpOnly; SameSite=Strict`,
    ]);
    const cookie = `tagwright-1=other; tagwright-${port}=${token}`;
    expect((await send("GET", "/files/a.xml", { cookie })).body).toBe("<a/>");
    expect((await send("GET", `/files/a.xml?token=${token}`)).status).toBe(401);
    expect((await send("GET", "/?token=wrong")).status).toBe(401);
  });

  it("exchanges the cookie of an earlier run, for the same project and a week only", async () => {
    const { at, options, server, send, port, token } = await serve({ "two/a.xml": "" });
    await send("GET", `/?token=${token}`);
    await server.close();
    const cookie = `tagwright-${port}=${token}`;
    async function afterRestart(project, headers) {
      const restarted = await startServer({ ...options, project, port: Number(port) });
      const answer = await send("GET", "/files/a.xml", headers);
      await restarted.close();
      return { ...answer, token: new URL(restarted.url).searchParams.get("token") };
    }
    const resumed = await afterRestart(options.project, { cookie });
    expect([resumed.body, resumed.headers["set-cookie"][0]]).toEqual([
      "<a/>",
      expect.stringContaining(resumed.token),
    ]);
    expect((await afterRestart(options.project, { authorization: `Bearer ${token}` })).status).toBe(401);
    expect((await afterRestart(await openProject(at("two")), { cookie })).status).toBe(401);
    vi.spyOn(Date, "now").mockReturnValue(Date.now() + 8 * 24 * 60 * 60 * 1000);
    onTestFinished(() => vi.restoreAllMocks());
    expect((await afterRestart(options.project, { cookie })).status).toBe(401);
  });

  it("refuses a foreign Host or Origin even with the token", async () => {
    const { at, get, save, origin, port } = await serve();
    for (const headers of [
      { host: `example.test:${port}` },
      { host: "127.0.0.1:1" },
      { origin: "http://127.0.0.1:1" },
      { origin: "null" },
    ]) {
      expect((await get("/files/a.xml", headers)).status).toBe(403);
      expect((await save("/files/a.xml", "<b/>", headers)).status).toBe(403);
    }
    expect(readFileSync(at("root/a.xml"), "utf8")).toBe("<a/>");
    expect((await get("/files/a.xml", { origin })).status).toBe(200);
    expect((await get("/files/a.xml", { host: `localhost:${port}` })).status).toBe(200);
  });

  it.each([
    "../outside.xml",
    "%2e%2e/outside.xml",
    "..%2foutside.xml",
    "link.xml",
    "up/outside.xml",
    "up/new/b.xml",
    "dangling.xml",
    "../root-two/b.xml",
  ])("keeps %s from leaving the root", async (path) => {
    const { at, get, put } = await serve({
      "root/link.xml": { linkTo: "../outside.xml" },
      "root/up": { linkTo: ".." },
      "root/dangling.xml": { linkTo: "../made.xml" },
    });
    expect((await get(`/files/${path}`)).status).toBe(403);
    expect((await put(`/files/${path}`, "x", NEW)).status).toBe(403);
    expect((await put(`/files/${path}`, "x", { "if-match": "*" })).status).toBe(403);
    expect(readdirSync(at()).sort()).toEqual(["app", "outside.xml", "root"]);
    expect(readFileSync(at("outside.xml"), "utf8")).toBe("<outside/>");
  });

  it("answers links that loop, and paths that cannot be", async () => {
    const { get, put } = await serve({
      "root/loop": { linkTo: "loop" },
      "root/detour": { linkTo: "gone/../detour" },
    });
    for (const path of ["/files/loop", "/files/detour"]) {
      expect((await put(path, "x", NEW)).body.message).toMatch(/links form a loop/);
    }
    expect((await get("/files/a%00")).status).toBe(400);
    expect((await get("/../outside.xml")).status).toBe(403);
  });

  it("lets the page run only its own scripts, and a user's file none", async () => {
    const { get, resource } = await serve({ "root/a.svg": "<svg/>", "root/a.js": "1" });
    const { "content-security-policy": policy, "x-frame-options": framing } = (await get("/")).headers;
    expect(framing).toBe("DENY");
    expect(policy).toMatch(/^default-src 'none'; script-src 'self' blob: 'sha256-[\w+/=]+';/);
    expect(policy).toContain("img-src 'self' blob: data:;");
    expect((await get("/main.js")).headers["content-type"]).toMatch(/^text\/javascript/);
    for (const { headers } of [await get("/files/a.svg"), await resource({ href: "a.svg" })]) {
      expect(headers["content-security-policy"]).toMatch(/^sandbox; default-src 'none'/);
      expect(headers).toMatchObject({ "x-content-type-options": "nosniff", "content-type": "image/svg+xml" });
    }
    expect((await get("/files/a.js")).headers["content-type"]).toMatch(/^text\/plain/);
  });
});

describe("reading and saving", () => {
  it.each(["a b.xml", "風箏/é.XML", "100%25 #1?;+.xml", "..a.xml", `${"n".repeat(250)}.xml`])(
    "handles the name %s",
    async (name) => {
      const { at, put, get } = await serve();
      const path = `/files/${name.split("/").map(encodeURIComponent).join("/")}`;
      expect((await put(path, "<n/>", NEW)).status).toBe(201);
      expect(readFileSync(at(`root/${name}`), "utf8")).toBe("<n/>");
      expect((await get(path)).body).toBe("<n/>");
    },
  );

  it.each([undefined, "application/json", "text/plain; charset=utf-8", "application/xml", "nonsense"])(
    "saves the exact bytes of a body of type %s",
    async (type) => {
      const { get, save } = await serve();
      for (const bytes of [Buffer.from([0xff, 0xfe, 0x3c, 0, 0x0d, 0x80]), Buffer.alloc(0)]) {
        const saved = await save("/files/a.xml", bytes, type && { "content-type": type });
        const read = await get("/files/a.xml");
        expect([saved.status, read.bytes, read.headers.etag]).toEqual([204, bytes, saved.headers.etag]);
      }
    },
  );

  it("takes the ETag from the content", async () => {
    const { at, get } = await serve();
    const { etag } = (await get("/files/a.xml")).headers;
    writeFileSync(at("root/a.xml"), "<b/>");
    expect((await get("/files/a.xml", { "if-none-match": etag })).status).toBe(200);
    writeFileSync(at("root/a.xml"), "<a/>");
    expect((await get("/files/a.xml", { "if-none-match": etag })).status).toBe(304);
  });

  it("overwrites nothing that the client has not seen", async () => {
    const { at, get, put } = await serve();
    const stale = { "if-match": (await get("/files/a.xml")).headers.etag };
    writeFileSync(at("root/a.xml"), "<b/>");
    expect((await put("/files/a.xml", "x")).status).toBe(428);
    expect((await put("/files/a.xml", "x", NEW)).status).toBe(412);
    expect(await put("/files/a.xml", "x", stale)).toMatchObject({
      status: 412,
      body: { message: "a.xml was changed on disk after it was opened." },
    });
    expect(readFileSync(at("root/a.xml"), "utf8")).toBe("<b/>");
    rmSync(at("root/a.xml"));
    expect((await put("/files/a.xml", "x", stale)).body.message).toMatch(/was deleted/);
    expect((await get("/files/a.xml")).status).toBe(404);
  });

  it("splices a part into the version that the client has seen, and into no other", async () => {
    const { at, get, put } = await serve({ "root/long.xml": "<a>one</a>" });
    const { etag } = (await get("/files/long.xml")).headers;
    const splice = (header, path = "long.xml") =>
      put(`/files/${path}`, "two, three", { "x-tagwright-splice": header });
    for (const header of ["", "* 3-6", `${etag} 6-3`, `${etag} 3-11`, `${etag} -1-3`])
      expect((await splice(header)).status, header).toBe(400);
    expect((await splice(`${etag} 0-0`, "missing.xml")).status).toBe(412);
    const saved = await splice(`${etag} 3-6`);
    expect(saved.headers.etag).toBe((await get("/files/long.xml")).headers.etag);
    expect((await splice(`${etag} 3-6`)).status).toBe(412);
    expect(readFileSync(at("root/long.xml"), "utf8")).toBe("<a>two, three</a>");
  });

  it("lets one of many simultaneous saves win, by whichever name", async () => {
    const { at, get, put } = await serve({ "root/alias.xml": { linkTo: "a.xml" } });
    const headers = { "if-match": (await get("/files/a.xml")).headers.etag };
    const answers = await Promise.all(
      Array.from({ length: 10 }, (_, n) => put(n % 2 ? "/files/a.xml" : "/files/alias.xml", `${n}`, headers)),
    );
    const statuses = answers.map(({ status }) => status);
    expect(statuses.toSorted()).toEqual([204, ...Array(9).fill(412)]);
    expect(readFileSync(at("root/a.xml"), "utf8")).toBe(`${statuses.indexOf(204)}`);
  });

  it("replaces the file in one step, keeping its mode and links to it", async () => {
    const { at, save } = await serve({ "root/alias.xml": { linkTo: "a.xml" } });
    chmodSync(at("root/a.xml"), 0o762);
    const before = statSync(at("root/a.xml"));
    await save("/files/alias.xml", "<b/>");
    expect(lstatSync(at("root/alias.xml")).isSymbolicLink()).toBe(true);
    expect(readFileSync(at("root/a.xml"), "utf8")).toBe("<b/>");
    expect(statSync(at("root/a.xml")).mode).toBe(before.mode);
    expect(statSync(at("root/a.xml")).ino).not.toBe(before.ino);
    expect(readdirSync(at("root")).sort()).toEqual(["a.xml", "alias.xml"]);
  });

  it("says why it cannot save", async () => {
    const { at, save, put } = await serve({ "root/folder/b.xml": "" });
    chmodSync(at("root/a.xml"), 0o444);
    expect(await save("/files/a.xml", "x")).toMatchObject({
      status: 403,
      body: { message: "Cannot save a.xml: it is read-only." },
    });
    expect((await put("/files/folder", "x", NEW)).body.message).toMatch(/not a file/);
    expect((await put("/files/a.xml/b.xml", "x", NEW)).body.message).toMatch(/a folder is needed/);
    expect(readFileSync(at("root/a.xml"), "utf8")).toBe("<a/>");
  });

  it("takes a file at the size limit, and names the limit past it", async () => {
    const { at, get, put } = await serve();
    expect((await put("/files/big.xml", Buffer.alloc(LIMITS.fileBytes), NEW)).status).toBe(201);
    truncateSync(at("root/big.xml"), LIMITS.fileBytes + 1);
    expect((await get("/files/big.xml")).body.message).toMatch(/limit of 100 MB/);
    const refused = await put("/files/bigger.xml", undefined, {
      ...NEW,
      "content-length": LIMITS.fileBytes + 1,
    });
    expect([refused.status, refused.body.message]).toEqual([413, expect.stringMatching(/limit of 100 MB/)]);
    expect(existsSync(at("root/bigger.xml"))).toBe(false);
  });
});

describe("the API", () => {
  it("describes the project", async () => {
    const { get } = await serve(
      { "root/tagwright.json": '{"author":"writer1"}', "root/b/c.xml": "" },
      "root/b/c.xml",
    );
    expect((await get("/api/project")).body).toEqual({
      id: expect.any(String),
      name: "root",
      author: expect.not.stringContaining("writer1"),
      file: "b/c.xml",
      preferences: {},
    });
  });

  it("lists one folder, folders first, without what is hidden or outside", async () => {
    const { get } = await serve({
      "root/z/part10.xml": "",
      "root/z/Part2.xml": "",
      "root/.git/HEAD": "",
      "root/node_modules/x": "",
      "root/inner": { linkTo: "z" },
      "root/outer": { linkTo: ".." },
      "root/broken": { linkTo: "gone" },
    });
    expect((await get("/api/tree")).body).toEqual([
      { name: "inner", kind: "folder" },
      { name: "z", kind: "folder" },
      { name: "a.xml", kind: "file" },
    ]);
    expect((await get("/api/tree?path=z")).body.map(({ name }) => name)).toEqual(["Part2.xml", "part10.xml"]);
    expect((await get("/api/tree?path=outer")).status).toBe(403);
    expect((await get("/api/tree?path=gone")).status).toBe(404);
  });

  it("loads resources by the page's URLs", async () => {
    const { resource, origin } = await serve({ "root/img/é 1.png": "png", "root/b.topic": "\ufeff<b/>" });
    const base = `${origin}/files/topics/t.xml`;
    const url = `${origin}/files/img/%C3%A9%201.png`;
    for (const href of ["../img/é 1.png", url]) {
      expect(await resource({ href, base })).toMatchObject({
        body: "png",
        headers: { "content-type": "image/png", "x-resource-url": url },
      });
    }
    expect((await resource({ href: "../b.topic", base: url })).headers["content-type"]).toMatch(
      /^application\/xml/,
    );
    expect(await resource({ href: "no.png", base })).toMatchObject({
      status: 404,
      body: { kind: "missing" },
    });
    expect(await resource({ href: "../../outside.xml", base })).toMatchObject({
      status: 403,
      body: { kind: "refused" },
    });
  });

  it("answers a failed probe without an error status", async () => {
    const { resource } = await serve({ "root/a.dtd": "<!---->" });
    expect((await resource({ href: "a.dtd", probe: true })).headers).toHaveProperty("x-resource-url");
    const missing = await resource({ href: "no.dtd", probe: true });
    expect(missing).toMatchObject({ status: 200, body: { kind: "missing" } });
    expect(missing.headers).not.toHaveProperty("x-resource-url");
  });

  it("follows a catalogued DTD to its modules", async () => {
    const { resource, origin, get, post } = await serve({
      "root/tagwright.json": '{"catalogs":["../dtd/catalog.xml"]}',
      "dtd/catalog.xml": catalogOf('<public publicId="-//Kite//EN" uri="kite.dtd"/>'),
      "dtd/kite.dtd": '<!ENTITY % m SYSTEM "kite.mod">',
      "dtd/kite.mod": "module",
    });
    await post("/api/trust", { withheld: (await get("/api/project")).body.withheld });
    const dtd = await resource({ href: "kite.dtd", base: `${origin}/files/a.xml`, publicId: "-//Kite//EN" });
    expect((await resource({ href: "kite.mod", base: dtd.headers["x-resource-url"] })).body).toBe("module");
  });
});

it("names a busy port", async () => {
  const { options, port } = await serve();
  await expect(startServer({ ...options, port: Number(port) })).rejects.toThrow(
    `Cannot listen on port ${port}: another program is using it.`,
  );
});

it("does not start for a file outside the root", async () => {
  await expect(serve({}, "outside.xml")).rejects.toThrow(/outside\.xml is outside the project root/);
});

describe("managing files", () => {
  it("moves files, folders and links, and replaces nothing", async () => {
    const { at, post, get } = await serve({ "root/d/b.xml": "<b/>", "root/link.xml": { linkTo: "a.xml" } });
    const move = async (from, to) => (await post("/api/move", { from, to })).status;
    expect(await move("d", "new/place")).toBe(204);
    expect(await move("link.xml", "other.xml")).toBe(204);
    expect(lstatSync(at("root/other.xml")).isSymbolicLink()).toBe(true);
    expect(await move("a.xml", "new/place/b.xml")).toBe(412);
    expect(await move("new", "new/place/inner")).toBe(409);
    expect(await move("gone.xml", "c.xml")).toBe(404);
    expect((await post("/api/folder", { path: "new" })).status).toBe(412);
    expect((await get("/api/files")).body).toEqual(["new/place/b.xml", "a.xml", "other.xml"]);
  });

  it("keeps within the root", async () => {
    const { at, post, get } = await serve({ "root/up": { linkTo: ".." }, "root/d/loop": { linkTo: ".." } });
    for (const path of ["../outside.xml", "up/outside.xml", "..", ".", "", "d/.."]) {
      const answers = [
        await post("/api/move", { from: path, to: "taken.xml" }),
        await post("/api/move", { from: "a.xml", to: path }),
        await post("/api/folder", { path }),
      ];
      for (const { status } of answers) expect([400, 403], path).toContain(status);
    }
    expect((await post("/api/etags", { paths: ["../outside.xml", "up/outside.xml"] })).body).toEqual([
      null,
      null,
    ]);
    expect((await get("/api/files")).body).toEqual(["a.xml"]);
    expect(readdirSync(at()).sort()).toEqual(["app", "outside.xml", "root"]);
  });

  it("tells of each change to a file, even one that keeps its size", async () => {
    const { at, post, get } = await serve();
    for (const text of ["<b/>", "<c/>"]) {
      writeFileSync(at("root/a.xml"), text);
      const { etag } = (await get("/files/a.xml")).headers;
      expect((await post("/api/etags", { paths: ["a.xml", "gone.xml"] })).body).toEqual([etag, null]);
    }
  });
});
