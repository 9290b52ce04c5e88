import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, readdir, readFile, realpath, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../../bin/tagwright.js", import.meta.url));

export const SAMPLE = fileURLToPath(new URL("../../public/sample", import.meta.url));

/** By path in the project: a file's content, or a file or folder to copy there. */
export type Files = Record<string, string | Uint8Array | { copy: string }>;

export interface TestServer {
  /** With the token; append `&file=PATH` to open a file. */
  url: string;
  root: string;
  /** Ends the server and removes `root`. */
  stop(): Promise<void>;
}

/** Runs the built command on a free port, on a temporary copy of `files`, with no system catalog. */
export async function startServer(files: Files, args: string[] = []): Promise<TestServer> {
  const root = await realpath(await mkdtemp(join(tmpdir(), "tagwright-")));
  for (const [path, content] of Object.entries(files)) {
    const target = join(root, path);
    await mkdir(dirname(target), { recursive: true });
    if (typeof content === "string" || content instanceof Uint8Array) await writeFile(target, content);
    else await copyWritable(content.copy, target);
  }

  const server = spawn(process.execPath, [COMMAND, root, "--port", "0", "--no-open", ...args], {
    env: { ...process.env, XML_CATALOG_FILES: "" },
  });
  const closed = once(server, "close");
  let errors = "";
  server.stderr.on("data", (chunk) => (errors += chunk));

  async function stop() {
    server.kill("SIGKILL");
    await closed;
    await rm(root, { recursive: true, force: true });
  }

  for await (const url of createInterface(server.stdout)) return { url, root, stop };
  await stop();
  throw new Error(`The server did not start:\n${errors}`);
}

/** A copy of a read-only original would be read-only too, and the server would not save it. */
async function copyWritable(source: string, target: string) {
  if (!(await stat(source)).isDirectory()) return writeFile(target, await readFile(source));
  await mkdir(target, { recursive: true });
  for (const name of await readdir(source)) await copyWritable(join(source, name), join(target, name));
}
