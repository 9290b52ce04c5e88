import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { COMMAND, type Files, folderOf } from "./server.ts";

/** Making an empty PGlite database takes seconds, so one is made for all tests and copied. */
export function giveEmptyDatabase(root: string) {
  const library = createRequire(import.meta.url).resolve("@electric-sql/pglite");
  const { version } = JSON.parse(readFileSync(join(dirname(library), "../package.json"), "utf8"));
  const model = join(tmpdir(), `tagwright-empty-pglite-${version}`);
  if (!existsSync(model)) {
    const draft = mkdtempSync(`${model}-`);
    const script = "require(process.argv[1]).PGlite.create(process.argv[2]).then((made) => made.close())";
    execFileSync(process.execPath, ["--liftoff-only", "-e", script, library, draft]);
    if (existsSync(model)) rmSync(draft, { recursive: true });
    else renameSync(draft, model);
  }
  cpSync(model, join(root, ".tagwright-team/database"), { recursive: true });
}

/** Sends a request as the holder of a link. A body goes as JSON, unless it is a string. */
export function requestAs(link: string, method: string, path: string, body?: unknown, headers = {}) {
  const isJson = body !== undefined && typeof body !== "string";
  return fetch(new URL(path, link), {
    method,
    redirect: "manual",
    headers: {
      Authorization: `Bearer ${new URL(link).searchParams.get("token")}`,
      ...(isJson && { "Content-Type": "application/json" }),
      ...headers,
    },
    body: isJson ? JSON.stringify(body) : (body as string),
  });
}

export async function inviteAs(link: string, invitation: object): Promise<{ id: string; url: string }> {
  const response = await requestAs(link, "POST", "/api/invites", invitation);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

interface TeamOptions {
  args?: string[];
  env?: Record<string, string>;
  port?: number;
}

/** One process of the built `tagwright team`. */
export class TeamProcess {
  /** The administrator's link. */
  url = "";
  /** What it has written to standard error. */
  log = "";
  pid = 0;
  private closed!: Promise<unknown[]>;
  private child!: ReturnType<typeof spawn>;

  constructor(
    readonly root: string,
    private readonly options: TeamOptions = {},
  ) {}

  /** On the port that it had before, if it has run. */
  async start() {
    const { args = [], env, port = 0 } = this.options;
    const flags = ["--port", (this.url && new URL(this.url).port) || String(port), ...args];
    this.child = spawn(process.execPath, [COMMAND, "team", this.root, ...flags], {
      env: { ...process.env, XML_CATALOG_FILES: "", XDG_STATE_HOME: join(this.root, ".state"), ...env },
    });
    this.pid = this.child.pid!;
    this.closed = once(this.child, "close");
    this.child.stderr!.on("data", (chunk) => (this.log += chunk));
    for await (this.url of createInterface(this.child.stdout!)) return this;
    await this.closed;
    throw new Error(`The server did not start:\n${this.log}`);
  }

  invite(invitation: { name: string; role: string; path?: string; days?: number; email?: string }) {
    return inviteAs(this.url, invitation);
  }

  read(path: string) {
    return readFileSync(join(this.root, path), "utf8");
  }

  /** By default as a crash would. Resolves to its exit status. */
  async kill(signal: NodeJS.Signals = "SIGKILL") {
    this.child.kill(signal);
    return (await this.closed)[0];
  }

  async restart() {
    await this.kill();
    await this.start();
  }

  /** Ends it and removes `root`. */
  async stop() {
    await this.kill();
    rmSync(this.root, { recursive: true, force: true });
  }
}

/** Runs the built command on a free port, on a temporary copy of `files`. */
export async function startTeam(files: Files, options: TeamOptions = {}) {
  const root = await folderOf(files);
  if (!options.args?.includes("--database")) giveEmptyDatabase(root);
  return new TeamProcess(root, options).start();
}
