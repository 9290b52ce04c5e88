import { codeOf } from "../errors.ts";

/** What Windows answers while a virus scanner, an indexer or a syncing program has the file open. */
const BUSY = new Set(["EPERM", "EBUSY", "EACCES"]);
/** In milliseconds, about a second in all. */
const WAITS = [5, 10, 20, 40, 80, 160, 320, 400];

/** Tries a rename or a removal again while its file is busy. It blocks, because nothing may come between two swaps. */
export function whenFree(work: () => void): void {
  for (const wait of WAITS) {
    try {
      return work();
    } catch (error) {
      if (!BUSY.has(codeOf(error) ?? "")) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
  }
  work();
}
