import type { Dirent, Stats } from "node:fs";
import { lstat, mkdir, readdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { changeFiles, type FileChange, type Revision, WriteError } from "./disk/change-files.ts";
import { hashOf } from "./disk/journal.ts";
import { asResourceError, causeOf, codeOf, HttpError, readLimitedFile } from "./errors.ts";
import { asWritten, isInside, projectPath, resolveLinks, whyNotMade } from "./paths.ts";

export interface FolderEntry {
  readonly name: string;
  readonly kind: "file" | "folder";
}

export interface Saved {
  readonly created: boolean;
  readonly etag: string;
}

const FAILURE_STATUS: Readonly<Record<string, number>> = {
  changed: 412,
  name: 400,
  "read-only": 403,
  EISDIR: 409,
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
const CLOCK_TICK_MS = 2000;

/** Made when first needed, which takes some milliseconds. */
let collator: Intl.Collator | undefined;
const byName = (a: string, b: string): number =>
  (collator ??= new Intl.Collator(undefined, { numeric: true })).compare(a, b);

const quoted = (hash: string): string => `"${hash}"`;

export const etagOf = (bytes: Uint8Array): string => quoted(hashOf(bytes));

/** The files under one folder, by relative path. No path or link leads out of it. */
export class FileStore {
  readonly #root: string;
  #lastChange: Promise<unknown> = Promise.resolve();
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
      .sort((a, b) => Number(a.kind === "file") - Number(b.kind === "file") || byName(a.name, b.name));
  }

  /** The path of every file that `list` would show. A glob library would follow links out of the root, or none. */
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
    if (Date.now() - Number(stats.ctimeMs) > CLOCK_TICK_MS) this.#etags.set(target, { stamp, etag });
    return etag;
  }

  async makeFolder(path: string): Promise<void> {
    const target = await this.#locateEntry(path);
    if (await entryAt(target)) throw new HttpError(412, `${path} already exists.`);
    const cause = whyNotMade(target);
    if (cause) throw new HttpError(400, `Cannot make ${path}: ${cause}.`);
    await mkdir(target, { recursive: true }).catch((error) => {
      throw asHttpError(error, `make ${path}`);
    });
  }

  /** Never replaces anything. A link is moved, and not its target. */
  async move(from: string, to: string): Promise<void> {
    await this.change({ writes: [], move: { from, to } });
  }

  async save(path: string, revise: Revision): Promise<Saved> {
    return (await this.change({ writes: [{ path, revise }] }))[0]!;
  }

  /** All of it or none, by paths in the project. Changes take turns, so each revision sees what the last one wrote. */
  change(change: FileChange): Promise<Saved[]> {
    const turn = this.#lastChange.then(() => this.#make(change));
    this.#lastChange = turn.catch(() => undefined);
    return turn;
  }

  /** Resolves once the changes under way have ended, well or badly. */
  async settled(): Promise<void> {
    await this.#lastChange;
  }

  async #make({ writes, move }: FileChange): Promise<Saved[]> {
    const targets = await Promise.all(writes.map(({ path }) => this.locate(path)));
    // A file and a link to it are written once.
    const revisions = new Map(writes.map(({ revise }, index) => [targets[index]!, revise]));
    const located = {
      writes: [...revisions].map(([path, revise]) => ({ path, revise })),
      move: move && (await this.#locateMove(move.from, move.to)),
    };
    try {
      const written = new Map((await changeFiles(located)).map((each) => [each.path, each]));
      return targets
        .map((path) => written.get(path)!)
        .map(({ isNew, hash }) => ({ created: isNew, etag: quoted(hash) }));
    } catch (error) {
      if (error instanceof HttpError) throw error;
      if (!(error instanceof WriteError)) throw asHttpError(error, "change the files");
      const name = writes[targets.indexOf(error.path)]?.path ?? projectPath(this.#root, error.path);
      throw asHttpError(
        error,
        error.path === located.move?.to ? `move ${move!.from} to ${move!.to}` : `save ${name}`,
      );
    }
  }

  async #locateMove(from: string, to: string): Promise<FileChange["move"]> {
    const [source, target] = [await this.#locateEntry(from), await this.#locateEntry(to)];
    // On Windows a path is inside itself in any case of letters.
    const changesCase = source !== target && source.toLowerCase() === target.toLowerCase();
    if (!changesCase && isInside(source, target))
      throw new HttpError(409, `Cannot move ${from} into itself.`);
    if (!(await entryAt(source))) throw new HttpError(404, `Cannot move ${from}: it does not exist.`);
    if (!changesCase && (await entryAt(target))) throw new HttpError(412, `${to} already exists.`);
    return { from: source, to: target };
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
    const name = asWritten(entry.name);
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
function asHttpError(error: unknown, action: string): HttpError {
  const reason = error instanceof WriteError ? error.reason : codeOf(error);
  return new HttpError(FAILURE_STATUS[reason ?? ""] ?? 500, `Cannot ${action}: ${causeOf(error)}.`);
}
