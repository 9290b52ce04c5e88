import { once } from "node:events";
import { rmSync } from "node:fs";
import { createServer } from "node:net";
import { expect, vi } from "vitest";
import WebSocket from "ws";
import { folderOf } from "../../e2e/support/server.ts";
import { giveEmptyDatabase, inviteAs } from "../../e2e/support/team.ts";
import { openProject } from "../../src/node/index.ts";
import { startTeamServer } from "../../src/server/team/index.ts";

export { requestAs } from "../../e2e/support/team.ts";

export const topic = (id, body = "<p>Text.</p>") =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">\n<topic id="${id}">\n  <title>Title of ${id}</title>\n  <body>\n    ${body}\n  </body>\n</topic>\n`;

export const map = (content) =>
  `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd">\n<map>\n  <title>Guide</title>\n  ${content}\n</map>\n`;

/** Waits for a state, for far longer than any should take. Unlike `expect.poll`, it works in tests that run at once. */
export function eventually(read) {
  const until = (matcher) => (expected) =>
    vi.waitFor(async () => expect(await read())[matcher](expected), { timeout: 30_000, interval: 25 });
  return Object.fromEntries(["toBe", "toEqual", "toMatch", "toContain"].map((name) => [name, until(name)]));
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A team's server in this process. */
export async function teamOf(files, options = {}) {
  const root = await folderOf(files);
  giveEmptyDatabase(root);
  const lines = [];
  const project = await openProject(root, { author: "Owner" }, true);
  const log = { write: (line) => lines.push(line) };
  const server = await startTeamServer({ project, page: () => "The page", port: 0, log, ...options });
  return {
    ...server,
    root,
    lines,
    invite: (invitation) => inviteAs(server.url, invitation),
    async stop() {
      await server.close();
      rmSync(root, { recursive: true, force: true });
    },
  };
}

/** A bare socket, which can say what no page would. */
export class Wire {
  messages = [];
  serial = 0;

  static async open(link, headers = {}) {
    const { host, searchParams } = new URL(link);
    const wire = new Wire();
    const bearer = searchParams.has("token") && { Authorization: `Bearer ${searchParams.get("token")}` };
    wire.socket = new WebSocket(`ws://${host}/api/sync`, { headers: { ...bearer, ...headers } });
    wire.socket.on("message", (data) => wire.messages.push(JSON.parse(String(data))));
    wire.closed = new Promise((resolve) => wire.socket.on("close", resolve));
    await once(wire.socket, "open");
    return wire;
  }

  send(message) {
    this.socket.send(JSON.stringify(message));
  }

  /** The first message from now on that passes the test. */
  async next(test) {
    const from = this.messages.length;
    const found = () => this.messages.slice(from).find(test);
    while (!found()) {
      const code = await Promise.race([once(this.socket, "message"), this.closed]);
      if (typeof code === "number") throw new Error(`The socket closed with ${code}.`);
    }
    return found();
  }

  /** Resolves to `joined` or `closed`. */
  async join(path) {
    this.send({ type: "join", path, client: crypto.randomUUID() });
    this.joined = await this.next((each) => each.path === path && ["joined", "closed"].includes(each.type));
    return this.joined;
  }

  /** Sends a submission for the document that was joined last. Resolves to why it was refused, if it was. */
  async submit(submission) {
    const [{ path, writer }, serial] = [this.joined, ++this.serial];
    const commitIn = ({ commits }) =>
      commits?.find((each) => each.writer === writer && each.serial === serial);
    this.send({ path, serial, ...submission });
    const answer = await this.next((each) => each.type === "refused" || commitIn(each));
    return answer.reason ?? commitIn(answer).refused?.[0].reason;
  }

  /** Types at the start of the root's first child, which is a topic's title. */
  async type(text) {
    this.send({ type: "ping", path: this.joined.path, id: 0 });
    await this.next(({ type }) => type === "pong");
    const edit = { version: 1, seed: 1, growth: text.length, primitives: [{ op: "text", pos: 2, text }] };
    return this.submit({ type: "submit", version: this.version, edits: [edit] });
  }

  /** Replaces a piece of the text that was joined. */
  replace(old, text) {
    const base = this.joined.state.text;
    expect(base).toContain(old);
    return this.submit({ type: "merge", base, text: base.replace(old, text) });
  }

  get version() {
    const last = this.messages.findLast(({ path, commits }) => path === this.joined.path && commits?.length);
    return Math.max(this.joined.version, last?.commits.at(-1).version ?? 0);
  }

  close() {
    this.socket.close();
    return this.closed;
  }
}

export async function joinedWire(link, path) {
  const wire = await Wire.open(link);
  expect((await wire.join(path)).type).toBe("joined");
  return wire;
}
