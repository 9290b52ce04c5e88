import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, readdir, readFile, realpath, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const COMMAND = fileURLToPath(new URL("../../bin/tagwright.js", import.meta.url));

export const SAMPLE = fileURLToPath(new URL("../../public/sample", import.meta.url));

/** By path in the project: a file's content, or a file or folder to copy there. */
export type Files = Record<string, string | Uint8Array | { copy: string }>;

export interface TestServer {
  /** With the token; append `&file=PATH` to open a file. */
  url: string;
  root: string;
  /** The user's state folder. */
  state: string;
  /** Ends the server as a crash would, and leaves the files. */
  kill(): Promise<void>;
  /** Holds the server still while something else happens. */
  paused<Result>(work: () => Result): Result;
  /** Runs it again on the same port, by default for the same folder. `url` changes with the token. */
  restart(folder?: string): Promise<void>;
  /** Ends the server and removes `root`. */
  stop(): Promise<void>;
}

/** Runs the built command on a free port, on a temporary copy of `files`, with no system catalog. */
export async function startServer(files: Files, args: string[] = []): Promise<TestServer> {
  const [root, state] = [await folderOf(files), await temporaryFolder()];

  async function run(folder: string, port: string) {
    const child = spawn(process.execPath, [COMMAND, folder, "--port", port, "--no-open", ...args], {
      env: { ...process.env, XML_CATALOG_FILES: "", XDG_STATE_HOME: state },
    });
    const closed = once(child, "close");
    let errors = "";
    child.stderr.on("data", (chunk) => (errors += chunk));
    server.paused = (work) => {
      child.kill("SIGSTOP");
      try {
        return work();
      } finally {
        child.kill("SIGCONT");
      }
    };
    server.kill = async () => {
      child.kill("SIGKILL");
      await closed;
    };
    for await (const url of createInterface(child.stdout)) return void (server.url = url);
    await server.stop();
    throw new Error(`The server did not start:\n${errors}`);
  }

  const server = {
    root,
    state,
    async restart(folder = root) {
      await server.kill();
      await run(folder, new URL(server.url).port);
    },
    async stop() {
      await server.kill();
      for (const folder of [root, state]) await rm(folder, { recursive: true, force: true });
    },
  } as TestServer;
  await run(root, "0");
  return server;
}

export async function folderOf(files: Files) {
  const root = await temporaryFolder();
  for (const [path, content] of Object.entries(files)) {
    const target = join(root, path);
    await mkdir(dirname(target), { recursive: true });
    if (typeof content === "string" || content instanceof Uint8Array) await writeFile(target, content);
    else await copyWritable(content.copy, target);
  }
  return root;
}

const temporaryFolder = async () => realpath(await mkdtemp(join(tmpdir(), "tagwright-")));

/** A copy of a read-only original would be read-only too, and the server would not save it. */
async function copyWritable(source: string, target: string) {
  if (!(await stat(source)).isDirectory()) return writeFile(target, await readFile(source));
  await mkdir(target, { recursive: true });
  for (const name of await readdir(source)) await copyWritable(join(source, name), join(target, name));
}
