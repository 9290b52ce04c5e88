/**
 * The record of a change to files that is under way, from which the next process takes back what a killed one
 * left half done. It lies in the user's state folder: a project is not trusted to say which files should move.
 */
import { createHash, randomBytes } from "node:crypto";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir, hostname } from "node:os";
import { dirname, join, relative } from "node:path";
import { causeOf, codeOf, isMissing } from "../errors.ts";
import { isInside } from "../paths.ts";
import { whenFree } from "./busy.ts";

/** Paths are absolute, and as they are before the move. */
export interface Intent {
  readonly writes: readonly { readonly path: string; readonly hash: string; readonly isNew: boolean }[];
  /** `inode` tells what was moved from whatever else may come to stand at `to`. */
  readonly move?: { readonly from: string; readonly to: string; readonly inode: string };
  /** Those that the change has to make, the innermost first. */
  readonly newFolders: readonly string[];
}

/** `half`: the files may be half changed. `whole`: they are not, and only temporary files are left to remove. */
type State = "half" | "whole";

/** No change takes this long, so the process that now has its number is another. */
const LONGEST_CHANGE_MS = 10 * 60_000;

const journalFolder = (): string => stateFolder("changes-1");

export function hashOf(...chunks: Uint8Array[]): string {
  const hash = createHash("sha256");
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest("base64url");
}

export const inodeAt = (path: string): string | undefined =>
  lstatSync(path, { bigint: true, throwIfNoEntry: false })?.ino.toString();

const HOST = createHash("sha256").update(hostname()).digest("hex").slice(0, 8);

export class Journal {
  private constructor(
    readonly id: string,
    private readonly intent: Intent,
    private state: State,
  ) {}

  /** To be called before anything is written. */
  static begin(intent: Intent): Journal {
    const journal = new Journal(`${HOST}-${process.pid}-${randomBytes(6).toString("hex")}`, intent, "whole");
    try {
      mkdirSync(journalFolder(), { recursive: true, mode: 0o700 });
      writeFileSync(journal.file, JSON.stringify(intent));
    } catch (error) {
      // A single rename is whole or not at all by itself, so saving does not depend on the state folder.
      if (journal.hasSeveralParts)
        throw new Error(`no record of the change can be kept in ${journalFolder()}: ${causeOf(error)}`, {
          cause: error,
        });
    }
    return journal;
  }

  /** Takes over the journal in that file, if its process has gone. */
  static adopt(name: string): Journal | undefined {
    const [, id, state] = /^([\w-]+)\.(half|whole)$/.exec(name) ?? [];
    const file = join(journalFolder(), name);
    if (!id || !isAbandoned(id, statSync(file).mtimeMs)) return undefined;
    return new Journal(id, intentIn(readFileSync(file, "utf8")), state as State);
  }

  /** The folders in which files are replaced, in the order in which everyone locks them. */
  get folders(): string[] {
    return [...new Set(this.intent.writes.map(({ path }) => dirname(path)))].sort();
  }

  /** Where a write's new content waits, and where its old content is kept until the end. */
  temporary(index: number, version: "new" | "old"): string {
    return join(dirname(this.intent.writes[index]!.path), `.tagwright-${this.id}-${index}.${version}`);
  }

  /** Runs the swaps. If they throw, or the process is killed during them, they are taken back. */
  commit(swaps: () => void): void {
    this.mark("half");
    try {
      swaps();
    } catch (error) {
      this.takeBack();
      throw error;
    }
    this.mark("whole");
  }

  /** Removes all that is left of the change. One that could not be taken back is kept, to be tried again. */
  close({ isAbandoned = false } = {}): void {
    if (this.state === "half" && !isAbandoned) return;
    if (this.state === "half") this.takeBack();
    const { writes, move, newFolders } = this.intent;
    const placesOf = (path: string): string[] =>
      move && isInside(move.from, path) ? [path, join(move.to, relative(move.from, path))] : [path];
    const temporaries = writes.flatMap((_, index) => [
      this.temporary(index, "new"),
      this.temporary(index, "old"),
    ]);
    for (const path of temporaries.flatMap(placesOf)) if (existsSync(path)) whenFree(() => rmSync(path));
    for (const folder of this.folders.flatMap(placesOf)) unlock(folder, this.id, { isAbandoned });
    for (const folder of newFolders)
      if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
    if (existsSync(this.file)) rmSync(this.file);
  }

  /** It can itself be interrupted and run again. A file that something else has written since is left so. */
  private takeBack(): void {
    const { writes, move } = this.intent;
    // Where names ignore case, both spellings of a name lead to the file.
    if (move && inodeAt(move.to) === move.inode && (inodeAt(move.from) ?? move.inode) === move.inode)
      whenFree(() => renameSync(move.to, move.from));
    for (const [index, { path, hash, isNew }] of writes.entries()) {
      const [fresh, old] = [this.temporary(index, "new"), this.temporary(index, "old")];
      const wasWritten = isNew
        ? inodeAt(path) === inodeAt(fresh) || !existsSync(fresh)
        : !existsSync(fresh) && existsSync(old);
      if (!wasWritten || !existsSync(path) || hashOf(readFileSync(path)) !== hash) continue;
      whenFree(() => (isNew ? rmSync(path) : renameSync(old, path)));
    }
    this.mark("whole");
  }

  private mark(state: State): void {
    if (!this.hasSeveralParts) return;
    whenFree(() => renameSync(this.file, join(journalFolder(), `${this.id}.${state}`)));
    this.state = state;
  }

  private get hasSeveralParts(): boolean {
    return this.intent.writes.length + (this.intent.move ? 1 : 0) > 1;
  }

  private get file(): string {
    return join(journalFolder(), `${this.id}.${this.state}`);
  }
}

/** A journal that was cut short while it was being written has had nothing done under it. */
function intentIn(json: string): Intent {
  try {
    return JSON.parse(json);
  } catch {
    return { writes: [], newFolders: [] };
  }
}

function isAbandoned(id: string, begun: number): boolean {
  const [host, pid] = id.split("-");
  const age = Date.now() - begun;
  if (age > LONGEST_CHANGE_MS) return true;
  if (host !== HOST) return false;
  // In a container each run has the same number.
  if (Number(pid) === process.pid) return age > process.uptime() * 1000;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

/** Takes back the changes that killed processes left half done, and removes their temporary files. */
export function recoverChanges(): void {
  for (const name of existsSync(journalFolder()) ? readdirSync(journalFolder()) : []) {
    try {
      Journal.adopt(name)?.close({ isAbandoned: true });
    } catch (error) {
      // Unless another process has just done the same.
      if (existsSync(join(journalFolder(), name)))
        console.error(`An interrupted save could not be cleared up: ${(error as Error).message}`);
    }
  }
}

/** A lock is held only while files are renamed, so one of this age was left by a process that has gone. */
const STALE_MS = 10_000;

const lockOf = (folder: string): string => join(folder, ".tagwright-lock");

/** Keeps two processes from replacing files of one folder at the same moment. Says whether the lock was free. */
export function tryLock(folder: string, owner: string): boolean {
  const lock = lockOf(folder);
  try {
    writeFileSync(lock, owner, { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
    const made = lstatSync(lock, { throwIfNoEntry: false })?.mtimeMs;
    if (made !== undefined && Math.abs(Date.now() - made) > STALE_MS) rmSync(lock, { force: true });
    return false;
  }
}

/** Leaves another's lock alone. An empty one belongs to a process that was killed as it made it. */
function unlock(folder: string, owner: string, { isAbandoned = false } = {}): void {
  try {
    const holder = readFileSync(lockOf(folder), "utf8");
    if (holder === owner || (isAbandoned && holder === "")) whenFree(() => rmSync(lockOf(folder)));
  } catch (error) {
    if (!isMissing(error)) throw error;
  }
}

/** A folder for what must outlast a run and is no part of any project. It may not exist yet. */
export function stateFolder(name: string): string {
  const state = process.env.XDG_STATE_HOME || process.env.LOCALAPPDATA || join(homedir(), ".local/state");
  return join(state, "tagwright", name);
}
