import { isConflict } from "../storage/storage.ts";
import { readFile, writeFile } from "./project.ts";

/** A file of the project, and the version of it that the page last read or wrote. */
export class DiskFile {
  private lastTurn: Promise<unknown> = Promise.resolve();
  /** Undefined until the file has been read. */
  etag: string | undefined;

  /** The path changes when the file is moved. */
  constructor(public path: string) {}

  /** Runs after the tasks that came before, so that each starts from the version that the last one left. */
  inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const turn = this.lastTurn.then(task, task);
    this.lastTurn = turn;
    return turn;
  }

  /** The version counts as seen only if `take` succeeds; otherwise a save would replace it unasked. */
  async read<Result>(take: (bytes: Uint8Array) => Promise<Result>): Promise<Result> {
    const { bytes, etag } = await readFile(this.path);
    const result = await take(bytes);
    this.etag = etag;
    return result;
  }

  /** Rejects with a conflict if someone else has changed the file. */
  async write(bytes: Uint8Array): Promise<void> {
    try {
      this.etag = await writeFile(this.path, bytes, this.etag);
    } catch (error) {
      // An earlier save may have been made although its answer was lost.
      const found = isConflict(error) ? await readFile(this.path).catch(() => undefined) : undefined;
      if (found?.bytes.length !== bytes.length || found.bytes.some((byte, index) => byte !== bytes[index]))
        throw error;
      this.etag = found.etag;
    }
  }

  /** Writes whatever has become of the file, even if it was deleted. */
  async overwrite(bytes: Uint8Array): Promise<void> {
    this.etag = await writeFile(this.path, bytes, "*").catch((error) => {
      if (!isConflict(error)) throw error;
      return writeFile(this.path, bytes, undefined);
    });
  }
}
