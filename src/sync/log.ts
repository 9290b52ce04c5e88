/** Where an authority keeps one document. Any number of authorities may share it. */
import type { Commit, DocumentState, LastSubmission, Point } from "./protocol.ts";

/** A document at one version, with all that an authority has to remember of the commits up to it. Plain JSON. */
export interface Snapshot extends Point, DocumentState {
  readonly format: 1;
  /** For each client, its last submission. The most recent come last. */
  readonly writers: readonly (readonly [writer: string, last: LastSubmission])[];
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

/** A log that lasts as long as the process. It holds JSON, as a database would. */
export class MemoryLog implements DocumentLog {
  private stored: { readonly json: string; readonly version: number } | undefined;
  /** Those that follow the snapshot. */
  private commits: string[] = [];

  async snapshot(): Promise<Snapshot | undefined> {
    return this.stored && JSON.parse(this.stored.json);
  }

  async begin(snapshot: Snapshot): Promise<void> {
    this.stored ??= { json: JSON.stringify(snapshot), version: snapshot.version };
  }

  async read(after: number): Promise<Commit[]> {
    return this.commits.slice(Math.max(after - this.stored!.version, 0)).map((json) => JSON.parse(json));
  }

  async append(commits: readonly Commit[]): Promise<boolean> {
    const follows = commits[0]!.version === this.stored!.version + this.commits.length + 1;
    if (follows) this.commits.push(...commits.map((commit) => JSON.stringify(commit)));
    return follows;
  }

  async compact(snapshot: Snapshot): Promise<void> {
    const covered = snapshot.version - this.stored!.version;
    if (covered <= 0) return;
    this.commits = this.commits.slice(covered);
    this.stored = { json: JSON.stringify(snapshot), version: snapshot.version };
  }
}
