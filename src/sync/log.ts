/** Where an authority keeps one document. Any number of authorities may share it. */
import type { Commit, DocumentState, Point } from "./protocol.ts";

/** A document at one version, with all that an authority has to remember of the commits up to it. Plain JSON. */
export interface Snapshot extends Point, DocumentState {
  readonly format: 1;
  /** For each client, its last submission. The most recent come last. */
  readonly writers: readonly (readonly [
    writer: string,
    last: Pick<Commit, "refused"> & { serial: number },
  ])[];
  /** What review marks have said that are now gone, so that undo may bring them back. */
  readonly withdrawn: readonly (readonly [stamp: string, texts: readonly string[]])[];
}

/** A method that rejects may or may not have taken effect. The authority finds out by reading. */
export interface DocumentLog {
  /** Undefined if the log has not been begun. */
  snapshot(): Promise<Snapshot | undefined>;
  /** Stores the first snapshot, unless there is one already. */
  begin(snapshot: Snapshot): Promise<void>;
  /** The commits after a version, in order. Those that have been compacted away are missing. */
  read(after: number): Promise<Commit[]>;
  /**
   * Compare and set: stores all the commits for good if the first follows the log's latest version, and else
   * none. A unique key is not enough for that, since compaction frees old versions.
   */
  append(commits: readonly Commit[]): Promise<boolean>;
  /** Replaces an older snapshot, and may then drop the commits up to its version. The latest commit is later than it. */
  compact(snapshot: Snapshot): Promise<void>;
}
