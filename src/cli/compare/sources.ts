import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { findRoot, openProject, type ProjectOptions, resolveLinks } from "../../node/index.ts";
import type { LoadResource } from "../../xml/index.ts";

/** What a version of a file is read with. The file itself need not exist: git hands over copies from elsewhere. */
export async function sourcesFor(
  path: string,
  options: ProjectOptions,
): Promise<{ url: string; load: LoadResource }> {
  const file = await resolveLinks(resolve(path));
  let root = findRoot(file);
  while (!existsSync(root)) root = dirname(root);
  const { load } = await openProject(existsSync(file) ? file : root, { ...options, author: "" });
  return { url: pathToFileURL(file).href, load };
}
