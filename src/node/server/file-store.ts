import { createHash } from "node:crypto";
import { constants, type Dirent, type Stats } from "node:fs";
import { access, lstat, mkdir, readdir, rename, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { causeOf, codeOf, isMissing } from "../errors.ts";
import { isInside, resolveLinks } from "../paths.ts";
import { asResourceError, readLimitedFile } from "../read-file.ts";
import { writeAtomically } from "./atomic-write.ts";
import { HttpError } from "./http-error.ts";

export interface FolderEntry {
  readonly name: string;
  readonly kind: "file" | "folder";
}

/** Gets the file's bytes, or none if it does not exist. Gives the bytes to save, in chunks, or throws if it must stay. */
export type Revision = (old: Buffer | undefined) => Uint8Array[];

export interface Saved {
  readonly created: boolean;
  readonly etag: string;
}

const FAILURE_STATUS: Readonly<Record<string, number>> = {
  EACCES: 403,
  EPERM: 403,
  EROFS: 403,
  EEXIST: 409,
  ENOTDIR: 409,
  ENOENT: 404,
  ENAMETOOLONG: 400,
  EDQUOT: 507,
  EFBIG: 507,
  ENOSPC: 507,
};

/** On the coarsest file systems, two writes this close together can get the same time. */
const CLOCK_STEP_MS = 2000;

const byName = new Intl.Collator(undefined, { numeric: true });

export function etagOf(...chunks: Uint8Array[]): string {
  const hash = createHash("sha256");
  for (const chunk of chunks) hash.update(chunk);
  return `"${hash.digest("base64url")}"`;
}

/** The files under one folder, by relative path. No path or link leads out of it. */
export class FileStore {
  readonly #root: string;
  readonly #lastSaves = new Map<string, Promise<unknown>>();
  /** By the file's place. `stamp` is what `stat` said of it when it was hashed. */
  readonly #etags = new Map<string, { stamp: string; etag: string }>();

  /** `root` has its links resolved. */
  constructor(root: string) {
    this.#root = root;
  }

  async read(path: string): Promise<Buffer> {
    return readLimitedFile(await this.locate(path), path);
  }

  /** Folders first; without hidden files, dependencies and links that lead nowhere or outside. */
  async list(path: string): Promise<FolderEntry[]> {
    const folder = await this.locate(path);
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

  /** The path of every file that `list` would show. */
  async listFiles(path = "", above: readonly string[] = []): Promise<string[]> {
    const folder = await this.locate(path);
    // A link may lead back to a folder above it.
    if (above.includes(folder)) return [];
    const found = (await this.list(path)).map(({ name, kind }) => {
      const child = path ? `${path}/${name}` : name;
      return kind === "file" ? [child] : this.listFiles(child, [...above, folder]).catch(() => []);
    });
    return (await Promise.all(found)).flat();
  }

  /** Null where there is nothing. A file is read again only if it may have changed. */
  async etagAt(path: string): Promise<string | null> {
    const target = await this.locate(path).catch(() => undefined);
    const stats = target && (await stat(target, { bigint: true }).catch(() => undefined));
    if (!stats) return null;
    const stamp = `"${stats.ino}-${stats.size}-${stats.mtimeNs}-${stats.ctimeNs}"`;
    if (!stats.isFile()) return stamp;
    const known = this.#etags.get(target);
    if (known?.stamp === stamp) return known.etag;
    const etag = await readLimitedFile(target, path).then(etagOf, () => stamp);
    if (Date.now() - Number(stats.ctimeMs) > CLOCK_STEP_MS) this.#etags.set(target, { stamp, etag });
    return etag;
  }

  async makeFolder(path: string): Promise<void> {
    const target = await this.#locateEntry(path);
    if (await entryAt(target)) throw new HttpError(412, `${path} already exists.`);
    await mkdir(target, { recursive: true }).catch((error) => {
      throw asHttpError(error, `make ${path}`);
    });
  }

  /** Never replaces anything. A link is moved, and not its target. */
  async move(from: string, to: string): Promise<void> {
    const [source, target] = [await this.#locateEntry(from), await this.#locateEntry(to)];
    if (isInside(source, target)) throw new HttpError(409, `Cannot move ${from} into itself.`);
    await this.settled();
    const [moved, occupant] = [await entryAt(source), await entryAt(target)];
    if (!moved) throw new HttpError(404, `Cannot move ${from}: it does not exist.`);
    // Where names ignore case, a file stands in its own way when only its case is to change.
    const isItself = occupant?.ino === moved.ino && source.toLowerCase() === target.toLowerCase();
    if (occupant && !isItself) throw new HttpError(412, `${to} already exists.`);
    try {
      await mkdir(dirname(target), { recursive: true });
      await rename(source, target);
    } catch (error) {
      throw asHttpError(error, `move ${from} to ${to}`);
    }
  }

  /** Saves of one file take turns, so each revision sees what the save before it wrote. */
  async save(path: string, revise: Revision): Promise<Saved> {
    const target = await this.locate(path);
    const run = (): Promise<Saved> => replace(target, path, revise);
    const turn = this.#lastSaves.get(target)?.then(run, run) ?? run();
    this.#lastSaves.set(target, turn);
    try {
      return await turn;
    } catch (error) {
      throw asHttpError(error, `save ${path}`);
    } finally {
      if (this.#lastSaves.get(target) === turn) this.#lastSaves.delete(target);
    }
  }

  /** Resolves once the saves under way have ended, well or badly. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.#lastSaves.values());
  }

  /** The absolute path, which need not exist. Rejects if it lies outside the root. */
  async locate(path: string): Promise<string> {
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

  /** As `locate`, but a link at the end of the path stands for itself. */
  async #locateEntry(path: string): Promise<string> {
    const name = basename(path);
    if (["", ".", ".."].includes(name) || name.includes("\0")) {
      throw new HttpError(400, `"${path}" does not name a file or folder in the project.`);
    }
    return join(await this.locate(dirname(path)), name);
  }

  async #describe(folder: string, entry: Dirent): Promise<FolderEntry | undefined> {
    const { name } = entry;
    const target = entry.isSymbolicLink()
      ? await this.locate(join(folder, name))
          .then((path) => stat(path))
          .catch(() => undefined)
      : entry;
    if (target?.isDirectory()) return { name, kind: "folder" };
    return target?.isFile() ? { name, kind: "file" } : undefined;
  }
}

const entryAt = (path: string): Promise<Stats | undefined> => lstat(path).catch(() => undefined);

/** `action` follows "Cannot". */
function asHttpError(error: unknown, action: string): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  return new HttpError(FAILURE_STATUS[code] ?? 500, `Cannot ${action}: ${causeOf(error)}.`);
}

async function replace(target: string, name: string, revise: Revision): Promise<Saved> {
  const previous = await stat(target).catch((error) => {
    if (!isMissing(error)) throw error;
    return undefined;
  });
  if (previous && !previous.isFile()) throw new HttpError(409, `Cannot save ${name}: it is not a file.`);
  const chunks = revise(previous && (await readLimitedFile(target, name)));
  if (previous && !(await isWritable(target, previous))) {
    throw new HttpError(403, `Cannot save ${name}: it is read-only.`);
  }
  if (!previous) await mkdir(dirname(target), { recursive: true });
  await writeAtomically(target, chunks, previous);
  return { created: !previous, etag: etagOf(...chunks) };
}

/** A rename would replace even a read-only file, and the superuser passes `access`, so ask the mode too. */
async function isWritable(path: string, { mode }: Stats): Promise<boolean> {
  if ((mode & 0o222) === 0) return false;
  return access(path, constants.W_OK).then(
    () => true,
    () => false,
  );
}
