import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { postgresFolder } from "../../scripts/tools.js";
import { eventually, freePort } from "./support.ts";

export const HAS_POSTGRES = postgresFolder() !== undefined;

const NOBODY = 65534;

/** A real PostgreSQL server of its own, on loopback. */
export async function startPostgres() {
  const [folder, port] = [mkdtempSync(join(tmpdir(), "tagwright-postgres-")), await freePort()];
  // It refuses to run as root.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) chownSync(folder, NOBODY, NOBODY);
  const options = { ...user, cwd: folder, stdio: "ignore" } as const;
  const flags = ["--no-sync", "--auth=trust", "--username=team", "--encoding=UTF8", "--locale=C"];
  execFileSync(join(postgresFolder(), "initdb"), [...flags, folder], options);

  const url = `postgres://team@127.0.0.1:${port}/postgres`;
  async function query(text) {
    const client = new pg.Client(url);
    await client.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  }
  let server, ended;
  async function start() {
    const flags = ["-D", folder, "-p", String(port), "-h", "127.0.0.1", "-k", ""];
    server = spawn(join(postgresFolder(), "postgres"), flags, options);
    ended = once(server, "close");
    await eventually(() => query("select").then(Boolean, () => false)).toBe(true);
  }
  /** With no checkpoint, so that the next start has to recover. */
  const crash = () => (server.kill("SIGQUIT"), ended);
  await start();
  return { url, query, start, crash, stop: () => crash().then(() => rmSync(folder, { recursive: true })) };
}
