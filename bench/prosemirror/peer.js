import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SaxesParser } from "saxes";
import { build, preview } from "vite";
import { repeating } from "../contest.js";
import { shared } from "../lab.js";
import { onPage, TimedPage, withPage } from "../timed-page.js";

const LABEL = "stock ProseMirror";

const site = shared(
  async () => {
    const outDir = await mkdtemp(join(tmpdir(), "tagwright-peer-"));
    const root = fileURLToPath(new URL(".", import.meta.url));
    const config = { root, configFile: false, logLevel: "error", build: { outDir } };
    await build(config);
    return { outDir, server: await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } }) };
  },
  async ({ outDir, server }) => {
    await server.close();
    await rm(outDir, { recursive: true });
  },
);

/** Whatever the shape, paragraphs of about 200 characters: one for each cell or line would slow the peer. */
function paragraphsOf(xml) {
  const parts = [];
  const parser = new SaxesParser();
  for (const event of ["text", "cdata"]) parser.on(event, (text) => parts.push(text));
  parser.write(xml).close();
  const text = parts.join(" ").replace(/\s+/g, " ").trim();
  return text.replace(/(.{200}\S*) /g, "$1\n");
}

const written = new Set();

class StockProseMirror extends TimedPage {
  async open(document) {
    const { outDir, server } = await site();
    const name = `${document.name}.txt`;
    if (!written.has(name))
      await writeFile(join(outDir, name), paragraphsOf(await readFile(await document.path(), "utf8")));
    written.add(name);
    return this.timeOpening(`${server.resolvedUrls.local[0]}?file=${name}`, () => "goToMiddle" in window);
  }
}

export const stockOpening = (document) =>
  repeating(LABEL, () => withPage(StockProseMirror, (peer) => peer.open(document)));

export function stockTyping(document, count) {
  const start = async () => {
    const peer = await StockProseMirror.create();
    await peer.open(document);
    await peer.timeScript(() => window.goToMiddle());
    return peer;
  };
  return onPage(LABEL, start, (peer) => peer.timeKey("x"), count);
}
