/** Which files a project may read: the rule that keeps a document from copying others into its output. */
import { isHiddenPath } from "../xml/index.ts";
import { isInside, projectPath, resolveLinks } from "./paths.ts";

/** Why `path` is beyond `folders`, as a clause; undefined if it may be read. A link counts as its target. */
export async function whyBeyond(folders: readonly string[], path: string): Promise<string | undefined> {
  const target = await resolveLinks(path);
  const around = folders.filter((folder) => isInside(folder, target));
  if (around.some((folder) => !isHiddenPath(projectPath(folder, target)))) return undefined;
  return around.length > 0 ? "it is hidden, or in a hidden folder" : "it is outside the project root";
}
