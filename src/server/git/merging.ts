/** Has the merges that start from the page go by words and elements, in a clone where `git-setup` has not been run too. */
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { documentExtensions } from "../../framework/index.ts";
import { driverSettings, type Project } from "../../node/index.ts";
import type { Repository } from "./repository.ts";
import { overriding } from "./settings.ts";

/**
 * As `Repository.act`. Nothing is written into the repository: the patterns go before the user's own attributes, in a
 * file that stands in for those. So whatever the user or the repository says of a file still wins.
 */
export async function actMerging(
  git: Repository,
  args: readonly string[],
  { load }: Project,
): Promise<string | undefined> {
  const usual = join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git/attributes");
  const path = await git.look("config", "--global", "--type=path", "core.attributesFile").catch(() => usual);
  const own = await readFile(path, "utf8").catch(() => "");
  const patterns = (await documentExtensions(load)).map((extension) => `*.${extension} merge=tagwright\n`);
  const folder = await mkdtemp(join(tmpdir(), "tagwright-merge-"));
  try {
    const attributes = join(folder, "attributes");
    await writeFile(attributes, patterns.join("") + own);
    const settings = overriding(Object.entries({ ...driverSettings(), "core.attributesFile": attributes }));
    // Under `npm start`, the driver would go to the folder that this names, away from the files that git hands it.
    return await git.act(args, { env: { ...settings, INIT_CWD: "." } });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
