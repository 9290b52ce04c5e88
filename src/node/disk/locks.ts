/** Keeps two Tagwright processes from replacing files of one folder at the same moment. */
import { lstatSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { codeOf, isMissing } from "../errors.ts";

/** A lock is held only while files are renamed, so one of this age was left by a process that has gone. */
const STALE_MS = 10_000;

const lockOf = (folder: string): string => join(folder, ".tagwright-lock");

/** Says whether the lock was free. */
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
export function unlock(folder: string, owner: string, { isAbandoned = false } = {}): void {
  try {
    const holder = readFileSync(lockOf(folder), "utf8");
    if (holder === owner || (isAbandoned && holder === "")) rmSync(lockOf(folder));
  } catch (error) {
    if (!isMissing(error)) throw error;
  }
}
