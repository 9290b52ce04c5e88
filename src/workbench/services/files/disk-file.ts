import { Queue } from "../../../base/index.ts";
import { type Chunks, joined } from "../storage/chunks.ts";
import { type FileVersion, isConflict, isUnreachable } from "../storage/storage.ts";
import type { OpenProject } from "./project.ts";

export const isSameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, index) => byte === b[index]);

/** A file of the project, and the version of it that the page last read or wrote. */
export class DiskFile {
  /** Undefined until the file has been read. */
  etag: string | undefined;
  private readonly turns = new Queue();
  private tasks = 0;
  /** What was sent in the first save that got no answer, and may have been written all the same. */
  private unanswered: Chunks | undefined;

  /** The version last read or written here. Others may set `etag` to one whose content is not known. */
  private held: { readonly chunks: Chunks; readonly etag: string } | undefined;

  /** The path changes when the file is moved. */
  constructor(
    private readonly project: OpenProject,
    public path: string,
  ) {}

  /** Runs after the tasks that came before, so that each starts from the version that the last one left. */
  inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    this.tasks++;
    return this.turns.run(() => task().finally(() => this.tasks--));
  }

  get isInTurn(): boolean {
    return this.tasks > 0;
  }

  /** The version counts as seen only if `take` succeeds; otherwise a save would replace it unasked. */
  async read<Result>(take: (bytes: Uint8Array) => Promise<Result>): Promise<Result> {
    const { bytes, etag } = await this.project.readFile(this.path);
    const result = await take(bytes);
    this.hold([bytes], etag);
    return result;
  }

  /** Whether a version is one that this page read or wrote. If so, it is the one that a save replaces. */
  recognises({ bytes, etag }: FileVersion): boolean {
    if (this.unanswered && isSameBytes(bytes, joined(this.unanswered)))
      [this.etag, this.unanswered] = [etag, undefined];
    return etag === this.etag;
  }

  /** Rejects with a conflict if someone else has changed the file. */
  async write(chunks: Chunks): Promise<void> {
    try {
      await this.replace(chunks, this.etag);
    } catch (error) {
      const found = isConflict(error)
        ? await this.project.readFile(this.path).catch(() => undefined)
        : undefined;
      if (found && isSameBytes(found.bytes, joined(chunks))) this.etag = found.etag;
      else if (found && this.recognises(found)) await this.replace(chunks, found.etag);
      else throw error;
    }
  }

  /** Writes whatever has become of the file, even if it was deleted. */
  async overwrite(chunks: Chunks): Promise<void> {
    await this.replace(chunks, "*").catch((error) => {
      if (!isConflict(error)) throw error;
      return this.replace(chunks, undefined);
    });
  }

  /** Lets go of the content. What was drawn for a closed tab may keep this object for a while. */
  close(): void {
    void this.inTurn(async () => (this.held = this.unanswered = undefined));
  }

  /** Whether it has the bytes of the version that `etag` names, which unsaved edits were made to. */
  get knowsContent(): boolean {
    return this.held !== undefined && this.held.etag === this.etag;
  }

  /** Those bytes. */
  get content(): Uint8Array {
    return joined(this.held!.chunks);
  }

  /** Makes this the version that a save replaces. */
  hold(chunks: Chunks, etag: string): void {
    [this.held, this.etag, this.unanswered] = [{ chunks, etag }, etag, undefined];
  }

  private async replace(chunks: Chunks, etag: string | undefined): Promise<void> {
    try {
      const { path, held } = this;
      const writing =
        held && held.etag === etag
          ? this.project.rewriteFile(path, held.chunks, chunks, held.etag)
          : this.project.writeFile(path, joined(chunks), etag);
      this.hold(chunks, await writing);
    } catch (error) {
      if (isUnreachable(error)) this.unanswered ??= chunks;
      throw error;
    }
  }
}
