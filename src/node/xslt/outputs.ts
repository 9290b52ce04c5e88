import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Output } from "../../patch/index.ts";
import { SETTINGS_FILE } from "../../framework/index.ts";
import { SetupError } from "../errors.ts";
import { pathNear, pathOfUrl } from "../file-urls.ts";
import { isInside, projectPath, resolveLinks } from "../paths.ts";

export interface OutputFolder {
  readonly path: string;
  /** Whether a file that is there already may be replaced. It gets the path with its links resolved. */
  mayReplace(path: string): boolean;
}

/** The path at which an `xsl:result-document` may be written. Rejects with a `SetupError` if it may not. */
export async function placeOutput({ url }: Output, folder: OutputFolder): Promise<string> {
  const refuse = (cause: string): never => {
    throw new SetupError(
      `Nothing was written, because the stylesheet would write ${pathOfUrl(url) ?? url}, ${cause}.`,
    );
  };
  const named = pathNear(folder.path, url) ?? refuse("which is no local file");
  const [root, path] = [await resolveLinks(folder.path), await resolveLinks(named)];
  if (!isInside(root, path)) refuse(`which is outside the output folder, ${root}`);
  if (/(^|\/)\./.test(projectPath(root, path))) refuse("which is hidden");
  if (basename(path).toLowerCase() === SETTINGS_FILE) refuse("which holds a project's settings");
  if (existsSync(path) && !folder.mayReplace(path)) refuse("which exists already");
  return path;
}
