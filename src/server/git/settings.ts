/**
 * A project is untrusted, and its repository comes with it. Git runs what a repository's own settings and hooks
 * name, some of it for a mere `git status`. So what only looks runs with all of that switched off, and what
 * acts waits until the user has seen the list and agreed.
 */
import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { isAbsolute, join, resolve } from "node:path";
import type { Programs } from "../../features/merge/index.ts";
import { askGit, driverSettings, isInside } from "../../node/index.ts";

export interface Setting {
  readonly scope: string;
  readonly key: string;
  readonly value: string;
}

/** Git gains settings, so those that are known to name no program are listed, and not those that do. */
const HARMLESS = new RegExp(
  `^(${[
    String.raw`core\.(repositoryformatversion|filemode|bare|logallrefupdates|ignorecase|precomposeunicode|symlinks|autocrlf|safecrlf|eol|longpaths|quotepath)`,
    String.raw`user\.(name|email)`,
    String.raw`branch\..+\.(merge|rebase|description|vscode-merge-base)`,
    String.raw`remote\..+\.(fetch|prune|tagopt)`,
    String.raw`(pull\.(rebase|ff)|push\.(default|autosetupremote)|merge\.conflictstyle|init\.defaultbranch|gc\.auto)`,
    String.raw`(extensions\.objectformat|lfs\.repositoryformatversion)`,
  ].join("|")})$`,
);

const NAMES_REMOTE = /^(remote\..+\.(url|pushurl)|branch\..+\.remote)$/;

/** Variables that override settings. Unlike `-c`, they can name any key, and they reach the gits that git starts. */
export function overriding(settings: readonly (readonly [string, string])[]): Record<string, string> {
  const first = Number(process.env.GIT_CONFIG_COUNT ?? 0);
  const pairs = settings.flatMap(([key, value], index) => [
    [`GIT_CONFIG_KEY_${first + index}`, key],
    [`GIT_CONFIG_VALUE_${first + index}`, value],
  ]);
  return { ...Object.fromEntries(pairs), GIT_CONFIG_COUNT: String(first + settings.length) };
}

/** Rejects if git is too old to take overrides, which it does from 2.31. */
export async function readSettings(root: string): Promise<Setting[]> {
  const env = overriding([["tagwright.probe", "true"]]);
  const listing = await askGit(root, ["config", "--list", "--show-scope", "-z"], { env });
  const settings = Array.from(
    listing.matchAll(/([^\0]*)\0([^\0\n]*)\n?([^\0]*)\0/g),
    ([, scope, key, value]) => ({
      scope: scope!,
      key: key!,
      value: value!,
    }),
  );
  if (!settings.some(({ scope, key }) => scope === "command" && key === "tagwright.probe"))
    throw new Error("Tagwright needs git 2.31 or later.");
  return settings;
}

/** The repository's own settings that may lead to a program. */
function suspects(settings: readonly Setting[], top: string): Setting[] {
  const drivers = driverSettings();
  const own = settings.filter(({ scope }) => scope === "local" || scope === "worktree");
  // A remote that lies in the project came with it, and so did its hooks.
  const isElsewhere = (remote: string): boolean =>
    /^(https?|ssh|git):\/\/|^[\w.@-]{2,}:(?!:|\/\/)/.test(remote) ||
    own.some(({ key }) => key === `remote.${remote}.url`) ||
    (isAbsolute(remote) && !/^\/(proc|dev)\//.test(resolve(remote)) && !isInside(top, resolve(remote)));
  return own.filter(
    ({ key, value }) =>
      !HARMLESS.test(key) && drivers[key] !== value && !(NAMES_REMOTE.test(key) && isElsewhere(value)),
  );
}

/** The environment for a git that only looks. */
export function lookingEnvironment(settings: readonly Setting[], top: string): Record<string, string> {
  // The user's own filters, such as Git LFS, take orders from the repository's settings too.
  const filters =
    suspects(settings, top).length > 0 ? settings.filter(({ key }) => key.startsWith("filter.")) : [];
  return {
    ...overriding([
      ["core.fsmonitor", ""],
      ["core.hooksPath", "/dev/null"],
      ["log.showSignature", "false"],
      ...filters.map(({ key }) => [key, key.endsWith(".required") ? "false" : ""] as const),
    ]),
    GIT_OPTIONAL_LOCKS: "0",
    // A partial clone would fetch what it lacks, by whatever means its settings name.
    GIT_ALLOW_PROTOCOL: "none",
  };
}

/** Undefined if there are none. Hooks outside the repository are the user's own. */
export async function programsOf(
  root: string,
  top: string,
  settings: readonly Setting[],
): Promise<Programs | undefined> {
  const names = suspects(settings, top).map(({ key, value }) => `${key} = ${value}`);
  const digest = createHash("sha256").update(JSON.stringify([top, names]));
  const paths = await askGit(root, [
    "rev-parse",
    "--path-format=absolute",
    "--git-path",
    "hooks",
    "--git-common-dir",
  ]);
  const [hooks, gitFolder] = paths.split("\n") as [string, string];
  const isUsers = settings.some(
    ({ key, value }) => key === "core.hookspath" && (isAbsolute(value) || value.startsWith("~")),
  );
  const isOwn = !isUsers || isInside(top, hooks) || isInside(gitFolder, hooks);
  for (const hook of isOwn ? await readdir(hooks, { withFileTypes: true }).catch(() => []) : []) {
    if (hook.name.includes(".") || hook.isDirectory()) continue;
    names.push(`the hook ${hook.name}`);
    digest.update(`\0${hook.name}\0`).update(hook.isFile() ? await readFile(join(hooks, hook.name)) : "");
  }
  const entries = await askGit(root, ["ls-files", "--stage", "--", ":/"], {
    env: lookingEnvironment(settings, top),
  });
  if (/^160000/m.test(entries)) names.push("whatever the settings of its submodules name");
  return names.length > 0 ? { names, digest: digest.update(String(names.length)).digest("hex") } : undefined;
}
