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
  const response = await fetch(`${origin}/api/resources`, {
    method: "POST",
    headers: { authorization: `Bearer ${searchParams.get("token")}`, "content-type": "application/json" },
    body: JSON.stringify({ urls: names.map((name) => `${origin}/files/${name}`) }),
  });
  expect(await response.json()).toEqual([Buffer.from("<a>é</a>").toString("base64"), null, null, null, null]);
});
