/**
 * The one routine that replaces a user's files.
 *
 * The slow part comes first and changes nothing: each new version is written beside its file and flushed. The
 * files are then swapped in one run that never yields, under a journal. No system call replaces a file only if it
 * is unchanged, so each is looked at just before its swap, and its old version is kept by a hard link and compared
 * just after. If another program wrote in between, that version is put back.
 *
 * `write-file-atomic` does only the first part, for one file. It would overwrite what another program wrote.
 */
import {
  type BigIntStats,
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  readFileSync,
  renameSync,
} from "node:fs";
import { access, mkdir, open, readFile, stat, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { causeOf, codeOf, isMissing, SetupError } from "../errors.ts";
import { resolveLinks, whyNotMade } from "../paths.ts";
import { whenFree } from "./busy.ts";
import { hashOf, inodeAt, Journal, recoverChanges, tryLock } from "./journal.ts";

/** Gets the file's bytes, or none if it does not exist. Gives the bytes to save, in chunks, or throws if it must stay. */
export type Revision = (old: Buffer | undefined) => Uint8Array[];

/** Paths are absolute, with their links resolved, and as they are before the move. */
export interface FileChange {
  readonly writes: readonly { readonly path: string; readonly revise: Revision }[];
  /** Of a file, a folder or a link. It never replaces anything. */
  readonly move?: { readonly from: string; readonly to: string };
  /** Hears how many of the new versions are ready. It may throw, which leaves every file as it was. */
  readonly onStaged?: (count: number) => void;
}

export interface Written {
  readonly path: string;
  readonly hash: string;
  readonly isNew: boolean;
}

/** Why a file was not written or moved. The message is a clause to follow "Cannot save x: ". */
export class WriteError extends Error {
  override readonly name = "WriteError";

  /** `reason` is a system error's code, `changed`, `name` or `read-only`. */
  constructor(
    readonly path: string,
    readonly reason: string,
    message: string,
  ) {
    super(message);
  }
}

interface Write extends Written {
  readonly chunks: Uint8Array[];
  readonly old: { readonly bytes: Buffer; readonly stats: BigIntStats } | undefined;
}

const LOCK_RETRY_MS = 5;
/** A disk flushes several files in about the time of one. */
const STAGED_AT_ONCE = 16;

/** Makes all of the change or none of it. Rejects with a `WriteError`, or with what a revision throws. */
export async function changeFiles({ writes: wanted, move, onStaged }: FileChange): Promise<Written[]> {
  recoverChanges();
  const writes: Write[] = [];
  for (const { path, revise } of wanted) writes.push(await prepare(path, revise).catch(blame(path)));
  const written = writes.map(({ path, hash, isNew }) => ({ path, hash, isNew }));
  const arrivals = [
    ...writes.filter(({ isNew }) => isNew).map(({ path }) => path),
    ...(move ? [move.to] : []),
  ];
  for (const path of arrivals) {
    const cause = whyNotMade(path);
    if (cause) throw new WriteError(path, "name", cause);
  }
  const journal = Journal.begin({
    writes: written,
    move: move && { ...move, inode: inodeAt(move.from) ?? "" },
    newFolders: arrivals.flatMap(missingFoldersAbove),
  });
  try {
    for (const [folder, path] of new Map(arrivals.toReversed().map((each) => [dirname(each), each])))
      await mkdir(folder, { recursive: true }).catch(blame(path));
    for (let done = 0; done < writes.length; onStaged?.(done)) {
      const staging = writes
        .slice(done, done + STAGED_AT_ONCE)
        .map((write) => stage(write, journal.temporary(done++, "new")).catch(blame(write.path)));
      // None may still be writing when the journal tidies up.
      for (const result of await Promise.allSettled(staging))
        if (result.status === "rejected") throw result.reason;
    }
    for (const folder of journal.folders) await lock(folder, journal.id).catch(blame(folder));
    journal.commit(() => {
      for (const [index, write] of writes.entries())
        blaming(write.path, () =>
          swap(write, journal.temporary(index, "new"), journal.temporary(index, "old")),
        );
      if (move) blaming(move.to, () => whenFree(() => moveToFreePlace(move.from, move.to)));
    });
  } finally {
    journal.close();
  }
  return written;
}

async function prepare(path: string, revise: Revision): Promise<Write> {
  const stats = await stat(path, { bigint: true }).catch((error) => {
    if (!isMissing(error)) throw error;
    return undefined;
  });
  if (stats && !stats.isFile()) throw new WriteError(path, "EISDIR", "it is not a file");
  const old = stats && { stats, bytes: await readFile(path) };
  const chunks = revise(old?.bytes);
  if (stats && !(await isWritable(path, stats))) throw new WriteError(path, "read-only", "it is read-only");
  return { path, chunks, old, hash: hashOf(...chunks), isNew: !old };
}

/** A rename would replace even a read-only file, and the superuser passes `access`, so ask the mode too. */
async function isWritable(path: string, { mode }: BigIntStats): Promise<boolean> {
  if ((mode & 0o222n) === 0n) return false;
  return access(path, constants.W_OK).then(
    () => true,
    () => false,
  );
}

function missingFoldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path || existsSync(folder) ? [] : [folder, ...missingFoldersAbove(folder)];
}

/** The new version takes the mode of the old, and its owner where the system allows. */
async function stage({ chunks, old }: Write, temporary: string): Promise<void> {
  const mode = old && Number(old.stats.mode);
  const file = await open(temporary, "wx", mode);
  try {
    // A nearly full disk takes part of a write and reports no error; `writeFile` goes on until it does.
    await writeFile(file, chunks);
    if (old) {
      const [owner, group] = [Number(old.stats.uid), Number(old.stats.gid)];
      await file
        .chown(owner, group)
        .catch(() => file.chown(-1, group))
        .catch(() => undefined);
      if ((await file.stat()).mode !== mode) await file.chmod(mode!);
    }
    await file.sync();
  } finally {
    await file.close();
  }
}

async function lock(folder: string, owner: string): Promise<void> {
  while (!tryLock(folder, owner)) {
    await pause(LOCK_RETRY_MS);
    recoverChanges();
  }
}

function swap({ path, old }: Write, fresh: string, kept: string): void {
  const changed = new WriteError(path, "changed", "another program wrote to it meanwhile");
  if (!old) {
    if (tryLink(fresh, path)) return;
    return whenFree(() => {
      if (inodeAt(path)) throw changed;
      renameSync(fresh, path);
    });
  }
  if (!tryLink(path, kept) && existsSync(path)) copyFileSync(path, kept);
  whenFree(() => {
    const now = lstatSync(path, { bigint: true, throwIfNoEntry: false });
    if (now?.ino !== old.stats.ino || now.mtimeNs !== old.stats.mtimeNs || now.size !== old.stats.size)
      throw changed;
    renameSync(fresh, path);
  });
  if (!readFileSync(kept).equals(old.bytes)) throw changed;
}

/** Fails if the name is taken, and on a file system that has no hard links. */
function tryLink(existing: string, name: string): boolean {
  try {
    linkSync(existing, name);
    return true;
  } catch {
    return false;
  }
}

function moveToFreePlace(from: string, to: string): void {
  const occupant = inodeAt(to);
  // Where names ignore case, a file stands in its own way when only its case is to change.
  const isItself = occupant === inodeAt(from) && from.toLowerCase() === to.toLowerCase();
  if (occupant && !isItself) throw new WriteError(to, "changed", "something is there already");
  renameSync(from, to);
}

/** Ties a system error to the user's file, where its own path may be a temporary one. */
function blame(path: string): (error: unknown) => never {
  return (error) => {
    const code = codeOf(error);
    throw code === undefined ? error : new WriteError(path, code, causeOf(error));
  };
}

function blaming(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    blame(path)(error);
  }
}

export interface Replacement {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** What the file must still hold. */
  readonly expected?: Uint8Array;
  /** It must replace nothing. */
  readonly isNew?: boolean;
}

/**
 * For a command: writes all of them or none, and makes their folders. A link stays a link, and a read-only file is
 * refused. Rejects with a `SetupError`.
 */
export async function replaceFiles(
  files: readonly Replacement[],
  onStaged?: FileChange["onStaged"],
): Promise<void> {
  const byTarget = new Map<string, Replacement>();
  for (const file of files)
    byTarget.set(await resolveLinks(resolve(file.path)).catch((error) => refuse(file.path, error)), file);
  const writes = [...byTarget].map(([path, { bytes, expected, isNew }]) => {
    const revise: Revision = (old) => {
      if (isNew && old) throw new WriteError(path, "changed", "it exists already");
      if (expected && !old?.equals(expected))
        throw new WriteError(path, "changed", "it was changed on disk after it was read");
      return [bytes];
    };
    return { path, revise };
  });
  await changeFiles({ writes, onStaged }).catch((error) =>
    refuse(error instanceof WriteError ? (byTarget.get(error.path) ?? error).path : "the files", error),
  );
}

export const replaceFile = (path: string, bytes: Uint8Array, expected?: Uint8Array): Promise<void> =>
  replaceFiles([{ path, bytes, expected }]);

function refuse(name: string, error: unknown): never {
  throw new SetupError(`Cannot write ${name}: ${causeOf(error)}.`);
}
