import { expect, onTestFinished, test, vi } from "vitest";
import { openProject } from "../../src/node/index.ts";
import { builtPage, startServer } from "../../src/server/index.ts";
import { folderWith } from "./support.ts";

test("many files come in one answer, but none that a document could not read, and no long one", async () => {
  const at = folderWith({
    "app/index.html": "",
    "outside.xml": "<outside/>",
    "root/é a.xml": "<a>é</a>",
    "root/.hidden/b.xml": "<b/>",
    "root/long.xml": " ".repeat(300_000),
  });
  vi.stubEnv("XDG_STATE_HOME", folderWith({})());
  const project = await openProject(at("root"), { root: at("root") }, true);
  const server = await startServer({ project, page: await builtPage(at("app")), port: 0 });
  onTestFinished(() => server.close());
  const { origin, searchParams } = new URL(server.url);
  const names = ["%C3%A9%20a.xml", "gone.xml", "../outside.xml", ".hidden/b.xml", "long.xml"];
  const headers = {
    authorization: `Bearer ${searchParams.get("token")}`,
    "content-type": "application/json",
  };
  const response = await fetch(`${origin}/api/resources`, {
    method: "POST",
    headers,
    body: JSON.stringify({ urls: names.map((name) => `${origin}/files/${name}`) }),
  });
  const alone = await fetch(`${origin}/files/${names[0]}`, { headers });
  const first = { base64: Buffer.from("<a>é</a>").toString("base64"), etag: alone.headers.get("ETag") };
  expect(await response.json()).toEqual([first, null, null, null, null]);
});
