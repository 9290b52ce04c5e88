import { createHash } from "node:crypto";
import { constants, type Dirent, type Stats } from "node:fs";
import { access, mkdir, readdir, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { causeOf, codeOf, isMissing } from "../errors.ts";
import { isInside, resolveLinks } from "../paths.ts";
import { asResourceError, readLimitedFile } from "../read-file.ts";
import { writeAtomically } from "./atomic-write.ts";
import { HttpError } from "./http-error.ts";

export interface FolderEntry {
  readonly name: string;
  readonly kind: "file" | "folder";
}

/** Throws if the save may not replace the file that has this ETag, or none when it does not exist. */
export type Precondition = (etag: string | undefined) => void;

const SAVE_STATUS: Readonly<Record<string, number>> = {
  EACCES: 403,
  EPERM: 403,
  EROFS: 403,
  EEXIST: 409,
  ENOTDIR: 409,
  ENAMETOOLONG: 400,
  EDQUOT: 507,
  EFBIG: 507,
  ENOSPC: 507,
};

const byName = new Intl.Collator(undefined, { numeric: true });

export function etagOf(bytes: Uint8Array): string {
  return `"${createHash("sha256").update(bytes).digest("base64url")}"`;
}

/** The files under one folder, by relative path. No path or link leads out of it. */
export class FileStore {
  readonly #root: string;
  readonly #lastSaves = new Map<string, Promise<unknown>>();

  /** `root` has its links resolved. */
  constructor(root: string) {
    this.#root = root;
  }

  async read(path: string): Promise<Buffer> {
    return readLimitedFile(await this.#locate(path), path);
  }

  /** Folders first; without hidden files, dependencies and links that lead nowhere or outside. */
  async list(path: string): Promise<FolderEntry[]> {
    const folder = await this.#locate(path);
    const found = await readdir(folder, { withFileTypes: true }).catch((error) => {
      throw asResourceError(error, path);
    });
    const shown = found.filter(({ name }) => !name.startsWith(".") && name !== "node_modules");
    const entries = await Promise.all(shown.map((entry) => this.#describe(path, entry)));
    return entries
      .filter((entry) => entry !== undefined)
      .sort(
        (a, b) => Number(a.kind === "file") - Number(b.kind === "file") || byName.compare(a.name, b.name),
      );
  }

  /** Saves of one file take turns, so each precondition sees what the save before it wrote. */
  async save(path: string, bytes: Uint8Array, precondition: Precondition): Promise<{ created: boolean }> {
    const target = await this.#locate(path);
    const run = (): Promise<{ created: boolean }> => replace(target, path, bytes, precondition);
    const turn = this.#lastSaves.get(target)?.then(run, run) ?? run();
    this.#lastSaves.set(target, turn);
    try {
      return await turn;
    } catch (error) {
      const code = codeOf(error);
      if (code === undefined) throw error;
      throw new HttpError(SAVE_STATUS[code] ?? 500, `Cannot save ${path}: ${causeOf(error)}.`);
    } finally {
      if (this.#lastSaves.get(target) === turn) this.#lastSaves.delete(target);
    }
  }

  /** Resolves once the saves under way have ended, well or badly. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.#lastSaves.values());
  }

  async #locate(path: string): Promise<string> {
    if (path.includes("\0")) throw new HttpError(400, "A path cannot hold a null character.");
    const named = join(this.#root, path);
    if (isInside(this.#root, named)) {
      const target = await resolveLinks(named).catch((error) => {
        throw asResourceError(error, path);
      });
      if (isInside(this.#root, target)) return target;
    }
    throw new HttpError(403, `${path} is outside the project root.`);
  }

  async #describe(folder: string, entry: Dirent): Promise<FolderEntry | undefined> {
    const { name } = entry;
    const target = entry.isSymbolicLink()
      ? await this.#locate(join(folder, name))
          .then((path) => stat(path))
          .catch(() => undefined)
      : entry;
    if (target?.isDirectory()) return { name, kind: "folder" };
    return target?.isFile() ? { name, kind: "file" } : undefined;
  }
}

async function replace(
  target: string,
  name: string,
  bytes: Uint8Array,
  precondition: Precondition,
): Promise<{ created: boolean }> {
  const previous = await stat(target).catch((error) => {
    if (!isMissing(error)) throw error;
    return undefined;
  });
  if (previous && !previous.isFile()) throw new HttpError(409, `Cannot save ${name}: it is not a file.`);
  precondition(previous && etagOf(await readLimitedFile(target, name)));
  if (previous && !(await isWritable(target, previous))) {
    throw new HttpError(403, `Cannot save ${name}: it is read-only.`);
  }
  if (!previous) await mkdir(dirname(target), { recursive: true });
  await writeAtomically(target, bytes, previous);
  return { created: !previous };
}

/** A rename would replace even a read-only file, and the superuser passes `access`, so ask the mode too. */
async function isWritable(path: string, { mode }: Stats): Promise<boolean> {
  if ((mode & 0o222) === 0) return false;
  return access(path, constants.W_OK).then(
    () => true,
    () => false,
  );
}
