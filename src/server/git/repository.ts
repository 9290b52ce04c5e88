/** The git repository that a project lies in, as it is for the length of one request. */
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Branch, Commit, FileState, GitStatus, Programs } from "../../features/merge/index.ts";
import { askGit, type GitOptions, isInside, projectPath, resolveLinks, runGit } from "../../node/index.ts";
import type { GitIdentity } from "../routes.ts";
import { lookingEnvironment, programsOf, readSettings, type Setting } from "./settings.ts";

const MOST_COMMITS = 500;
/** Long enough for a slow hook or a large push. Git cannot ask for a password here, but ssh can hang. */
const ACTION_TIMEOUT_MS = 5 * 60_000;
const LOOK_TIMEOUT_MS = 60_000;

/** What git keeps in its folder while each of these waits. */
const UNFINISHED = [
  ["rebase-merge", "rebase"],
  ["rebase-apply", "rebase"],
  ["MERGE_HEAD", "merge"],
  ["CHERRY_PICK_HEAD", "cherry-pick"],
  ["REVERT_HEAD", "revert"],
] as const;

/** So that `*.dita` is the file of that name. */
export const literal = (path: string): string => `:(literal)${path}`;

export class Repository {
  /** From the repository's top to the project's root, with a slash at its end unless it is empty. */
  private readonly prefix: string;

  private constructor(
    private readonly root: string,
    private readonly top: string,
    private readonly gitFolder: string,
    private readonly settings: readonly Setting[],
    private readonly user: GitIdentity | undefined,
  ) {
    this.prefix = root === top ? "" : `${projectPath(top, root)}/`;
  }

  /** Undefined where there is no git, or no repository that git will work in. `user` takes the place of git's own. */
  static async around(root: string, user?: GitIdentity): Promise<Repository | undefined> {
    try {
      const answer = await askGit(root, ["rev-parse", "--show-toplevel", "--absolute-git-dir"]);
      // On Windows git writes forward slashes, and may name a share by its drive.
      const [top, gitFolder] = await Promise.all(answer.split("\n").map((path) => resolveLinks(path)));
      return isInside(top!, root)
        ? new Repository(root, top!, gitFolder!, await readSettings(root), user)
        : undefined;
    } catch {
      return undefined;
    }
  }

  get unfinished(): GitStatus["unfinished"] {
    const has = (name: string): boolean => existsSync(join(this.gitFolder, name));
    return UNFINISHED.find(([sign]) => has(sign))?.[1];
  }

  hasSetting(key: RegExp): boolean {
    return this.settings.some((setting) => key.test(setting.key));
  }

  programs(): Promise<Programs | undefined> {
    return programsOf(this.root, this.top, this.settings);
  }

  /** Runs a git that changes nothing, and runs nothing of the repository's. */
  look(...args: string[]): Promise<string> {
    return askGit(this.root, args, {
      env: lookingEnvironment(this.settings, this.top),
      timeoutMs: LOOK_TIMEOUT_MS,
    });
  }

  /** Runs git as the user would, with their credentials and hooks. Resolves to git's words if it fails. */
  async act(
    args: readonly string[],
    { input, env: more }: Pick<GitOptions, "input" | "env"> = {},
  ): Promise<string | undefined> {
    const { user } = this;
    const env = {
      ...more,
      GIT_TERMINAL_PROMPT: "0",
      GIT_EDITOR: ":",
      ...(user && { GIT_AUTHOR_NAME: user.name, GIT_AUTHOR_EMAIL: user.email }),
      ...(user && { GIT_COMMITTER_NAME: user.name, GIT_COMMITTER_EMAIL: user.email }),
    };
    const { status, output, complaint } = await runGit(this.root, args, {
      env,
      input,
      timeoutMs: ACTION_TIMEOUT_MS,
    });
    return status === 0
      ? undefined
      : [String(output).trim(), complaint].filter(Boolean).join("\n") || `git ${args[0]} failed.`;
  }

  async status(): Promise<GitStatus> {
    const flags = [
      "--porcelain=v2",
      "-z",
      "--branch",
      "--no-renames",
      "--untracked-files=all",
      "--ignore-submodules=all",
    ];
    const records = (await this.look("status", ...flags, "--", ".")).split("\0");
    const header = (name: string): string | undefined =>
      records.find((record) => record.startsWith(`# branch.${name} `))?.slice(`# branch.${name} `.length);
    const [ahead = 0, behind = 0] =
      header("ab")
        ?.split(" ")
        .map((count) => Math.abs(Number(count))) ?? [];
    const files = new Map<string, FileState>();
    for (const record of records) {
      // The path follows a fixed number of fields.
      const [, fields, path] = /^(\? |1 (?:\S+ ){7}|u (?:\S+ ){9})([^]+)$/.exec(record) ?? [];
      if (!fields || files.has(path!.slice(this.prefix.length))) continue;
      const changes = fields.slice(2, 4);
      const state =
        fields[0] === "u"
          ? "conflicted"
          : changes.includes("D")
            ? "deleted"
            : fields[0] === "?" || changes.includes("A")
              ? "added"
              : "modified";
      files.set(path!.slice(this.prefix.length), state);
    }
    return {
      branch: header("head") === "(detached)" ? undefined : header("head"),
      head: header("oid") === "(initial)" ? undefined : header("oid"),
      hasRemote: this.hasSetting(/^(remote\..+\.url|branch\..+\.remote)$/),
      ahead,
      behind,
      unfinished: this.unfinished,
      message: this.unfinished && (await this.preparedMessage()),
      files: Array.from(files, ([path, state]) => ({ path, state })),
    };
  }

  /** Without git's comments. */
  private async preparedMessage(): Promise<string> {
    const text = await readFile(join(this.gitFolder, "MERGE_MSG"), "utf8").catch(() => "");
    return text.replace(/^#.*\n?/gm, "").trim();
  }

  async branches(): Promise<Branch[]> {
    const refs = await this.look(
      "for-each-ref",
      "--sort=-committerdate",
      "--format=%(refname)",
      "refs/heads",
      "refs/remotes",
    );
    return Array.from(refs.matchAll(/^refs\/(heads|remotes)\/(.+)(?<!\/HEAD)$/gm), ([, kind, name]) => ({
      name: name!,
      isRemote: kind === "remotes",
    }));
  }

  /** In milliseconds since 1970, which is 0 for a file that was never committed. */
  async lastCommitTime(path: string): Promise<number> {
    return 1000 * Number(await this.look("log", "-1", "--format=%ct", "--", literal(path)).catch(() => 0));
  }

  /** It follows renames, for as long as the file was in the project. */
  async history(path: string): Promise<Commit[]> {
    if (!(await this.commitOf("HEAD"))) return [];
    const flags = [
      "--follow",
      "--name-only",
      "--diff-merges=combined",
      "--no-relative",
      "--no-ext-diff",
      "--no-textconv",
      "-z",
    ];
    const log = await this.look(
      "log",
      `-${MOST_COMMITS}`,
      ...flags,
      "--format=%x01%H%x00%an%x00%at%x00%s",
      "--",
      literal(path),
    );
    const commits: Commit[] = [];
    for (const record of log.split("\x01").slice(1)) {
      const [hash = "", author = "", seconds, subject = "", ...rest] = record.split("\0");
      const named = rest.map((each) => each.replace(/^\n/, "")).find(Boolean);
      if (named !== undefined && !named.startsWith(this.prefix)) break;
      if (named)
        commits.push({
          hash,
          author,
          time: 1000 * Number(seconds),
          subject,
          path: named.slice(this.prefix.length),
        });
    }
    return commits;
  }

  /** As it is stored, with no filter applied. Undefined if the revision lacks the file. */
  async version(path: string, revision: string): Promise<Buffer | undefined> {
    const tree = revision === ":1" ? revision : await this.commitOf(revision);
    if (!tree) return undefined;
    const env = lookingEnvironment(this.settings, this.top);
    const { status, output } = await runGit(this.root, ["cat-file", "blob", `${tree}:./${path}`], {
      env,
      timeoutMs: LOOK_TIMEOUT_MS,
    });
    return status === 0 ? output : undefined;
  }

  private commitOf(revision: string): Promise<string | undefined> {
    return this.look("rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`).catch(
      () => undefined,
    );
  }
}
