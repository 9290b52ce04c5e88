/** Paths in the project as clients name them, and those that no client may. */
import { posix } from "node:path";
import { FileStore, type FolderEntry, projectPath } from "../../../node/index.ts";

/** From the root, with forward slashes and no detours. The root is "". One that leads outside starts with "..". */
export const plainPath = (path: string): string =>
  posix.normalize(`./${path.replaceAll("\\", "/")}`).replace(/^\.\/?$|\/$/, "");

/** Hidden files and folders hold keys, git's own files and the team's database. */
export const isSecretPath = (path: string): boolean => /(^|\/)\./.test(plainPath(path));

export const isWithin = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(`${folder}/`);

/** Where the page puts what is deleted. Files move in and out of it, and nothing is read there. */
export const TRASH = ".tagwright-trash";

/** Lists no link that leads to something hidden. */
export class TeamStore extends FileStore {
  constructor(private readonly root: string) {
    super(root);
  }

  override async list(folder: string): Promise<FolderEntry[]> {
    const entries = await super.list(folder);
    const targets = await Promise.all(entries.map(({ name }) => this.locate(posix.join(folder, name))));
    return entries.filter((_, index) => !isSecretPath(projectPath(this.root, targets[index]!)));
  }
}
