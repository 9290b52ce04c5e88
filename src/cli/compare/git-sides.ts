/** Git does not tell a merge driver whose versions it is given, so this reads that from what git is in the middle of. */
import { readFile } from "node:fs/promises";
import { runGit } from "../../node/index.ts";

const ask = async (...args: string[]): Promise<string> => String((await runGit(".", args)).output).trim();

const branchAt = async (commit: string): Promise<string> =>
  (await ask("name-rev", "--name-only", "--always", commit)).replace(/^remotes\//, "");

async function rebaseState(name: string): Promise<string> {
  const path = await ask("rev-parse", "--git-path", `rebase-merge/${name}`);
  return (await readFile(path, "utf8").catch(() => "")).trim();
}

/** In a rebase, ours is the branch that the writer's commits are put onto, and theirs is the writer's own. */
export async function namesOfSides(): Promise<Record<"ours" | "theirs", string>> {
  const onto = await rebaseState("onto");
  if (onto)
    return {
      ours: await branchAt(onto),
      theirs: (await rebaseState("head-name")).replace("refs/heads/", ""),
    };
  const ours = (await ask("symbolic-ref", "--short", "--quiet", "HEAD")) || "ours";
  // `git merge` names what it merges in a variable. `git pull` gives only a hash there.
  const [variable, name] = Object.entries(process.env).find(([each]) => each.startsWith("GITHEAD_")) ?? [];
  return { ours, theirs: !name ? "theirs" : variable!.endsWith(name) ? await branchAt(name) : name };
}
