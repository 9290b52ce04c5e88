/** `git-setup`, and the two hidden commands that it tells git to run. */
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Command } from "commander";
import { askGit, driverSettings, openProject, replaceFiles } from "../../node/index.ts";
import { EXIT, projectOptions } from "../common.ts";

export function addGitSetupCommand(program: Command): void {
  program
    .command("git-setup")
    .description("have git merge and compare this repository's XML files with Tagwright")
    .action((_flags, command: Command) => setUp(command));
  program.command("git-merge <base> <ours> <theirs> <path>", { hidden: true }).action(mergeForGit);
  program.command("git-diff <path> [details...]", { hidden: true }).action(diffForGit);
}

/** Git takes no driver from a committed file, so both halves go where only this clone sees them. */
async function setUp(command: Command): Promise<void> {
  const top = await askGit(".", ["rev-parse", "--show-toplevel"]);
  const { load } = await openProject(top, { ...projectOptions(command), author: "" }, true);
  const { documentExtensions } = await import("../../framework/installed.ts");
  const patterns = (await documentExtensions(load)).map((extension) => `*.${extension}`);
  const path = resolve(top, await askGit(top, ["rev-parse", "--git-path", "info/attributes"]));
  const old = await readFile(path, "utf8").catch(() => "");
  const lines = patterns.map((pattern) => `${pattern} merge=tagwright diff=tagwright`);
  const missing = lines.filter((line) => !old.split(/\r?\n/).includes(line));
  for (const [key, value] of Object.entries(driverSettings()))
    await askGit(top, ["config", "--local", key, value]);
  // They go first, since a later line wins and the user's own must.
  if (missing.length > 0) await replaceFiles([{ path, bytes: Buffer.from(`${missing.join("\n")}\n${old}`) }]);
  console.log(`Git now merges and compares ${patterns.join(", ")} with Tagwright in ${top}.`);
}

async function mergeForGit(
  base: string,
  ours: string,
  theirs: string,
  path: string,
  _flags: object,
  command: Command,
): Promise<void> {
  const { mergeFiles } = await import("../compare/merge-files.ts");
  const names = await (await import("../compare/git-sides.ts")).namesOfSides();
  const request = { files: [base, ours, theirs], path, names, shownAs: path, mustEnd: true } as const;
  const { bytes, isClean } = await mergeFiles(request, projectOptions(command));
  await replaceFiles([{ path: ours, bytes }]);
  if (!isClean) process.exitCode = EXIT.errorsFound;
}

/** Git gives the old file, its hash and its mode, then the same of the new. Any status but 0 would stop it. */
async function diffForGit(path: string, details: string[], _flags: object, command: Command): Promise<void> {
  const [old, , oldMode, current, , mode, newPath = path] = details;
  if (old === undefined || current === undefined) return console.log(`${path}: not merged yet`);
  if (newPath !== path) console.log(`${newPath}: renamed from ${path}`);
  if (oldMode !== mode && oldMode !== "." && mode !== ".") console.log(`${newPath}: its mode is now ${mode}`);
  const { describeForGit } = await import("../compare/git-diff.ts");
  process.stdout.write(await describeForGit([old, current], newPath, projectOptions(command)));
}
