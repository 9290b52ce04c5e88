import { isConflict, isUnreachable } from "../storage/storage.ts";
import { type FileVersion, readFile, writeFile } from "./project.ts";

export const isSameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, index) => byte === b[index]);

/** A file of the project, and the version of it that the page last read or wrote. */
export class DiskFile {
  /** Undefined until the file has been read. */
  etag: string | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();
  /** What was sent in the first save that got no answer, and may have been written all the same. */
  private unanswered: Uint8Array | undefined;

  /** The version last read or written here. Others may set `etag` to one whose content is not known. */
  private held: FileVersion | undefined;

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
    this.hold({ bytes, etag });
    return result;
  }

  /** Whether a version is one that this page read or wrote. If so, it is the one that a save replaces. */
  recognises({ bytes, etag }: FileVersion): boolean {
    if (this.unanswered && isSameBytes(bytes, this.unanswered))
      [this.etag, this.unanswered] = [etag, undefined];
    return etag === this.etag;
  }

  /** Rejects with a conflict if someone else has changed the file. */
  async write(bytes: Uint8Array): Promise<void> {
    try {
      await this.replace(bytes, this.etag);
    } catch (error) {
      const found = isConflict(error) ? await readFile(this.path).catch(() => undefined) : undefined;
      if (found && isSameBytes(found.bytes, bytes)) this.etag = found.etag;
      else if (found && this.recognises(found)) await this.replace(bytes, found.etag);
      else throw error;
    }
  }

  /** Writes whatever has become of the file, even if it was deleted. */
  async overwrite(bytes: Uint8Array): Promise<void> {
    await this.replace(bytes, "*").catch((error) => {
      if (!isConflict(error)) throw error;
      return this.replace(bytes, undefined);
    });
  }

  private hold(version: FileVersion): void {
    [this.held, this.etag, this.unanswered] = [version, version.etag, undefined];
  }

  private async replace(bytes: Uint8Array, etag: string | undefined): Promise<void> {
    try {
      const old = this.held?.etag === etag ? this.held?.bytes : undefined;
      this.hold({ bytes, etag: await writeFile(this.path, bytes, etag, old) });
    } catch (error) {
      if (isUnreachable(error)) this.unanswered ??= bytes;
      throw error;
    }
  }
}
