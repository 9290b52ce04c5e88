/** What one limited link may read and edit, kept up with the files. */
import { isWithin } from "./paths.ts";
import type { Publications, Shared } from "./publications.ts";

/** What has left the publication can be read for this long, or for some times as long as finding that out takes. */
const FRESH_MS = 1000;
const FRESH_FOR = 10;

const FRAMEWORKS = "frameworks";

export class Reach {
  private shared: Shared = { own: new Set(), all: new Set() };
  private folders = new Set<string>();
  private surveying: Promise<void> | undefined;
  private surveyedAt = -Infinity;
  private outdatedAt = 0;
  private costMs = 0;

  constructor(
    private readonly publications: Publications,
    private readonly path: string,
  ) {}

  /** To be awaited before the questions below. */
  fresh(): Promise<void> {
    return this.noOlderThan(Math.min(Math.max(FRESH_MS, FRESH_FOR * this.costMs), FRESH_FOR * FRESH_MS));
  }

  /** As `reads`, but it looks again before it says no: a writer may just have added the file. */
  async findsOut(path: string): Promise<boolean> {
    await this.fresh();
    if (!this.reads(path)) await this.noOlderThan(FRESH_FOR * this.costMs);
    return this.reads(path);
  }

  /** Says that files have moved. */
  outdate(): void {
    this.outdatedAt = performance.now();
  }

  /** The project's frameworks say how its documents look. */
  reads(path: string): boolean {
    return this.shared.all.has(path) || isWithin(path, FRAMEWORKS);
  }

  /** Whether it is a file that may be read, or a folder on the way to one. */
  sees(path: string): boolean {
    return this.reads(path) || this.folders.has(path) || path === "";
  }

  edits(path: string): boolean {
    return this.shared.own.has(path);
  }

  private async noOlderThan(ageMs: number): Promise<void> {
    const earliest = Math.max(performance.now() - ageMs, this.outdatedAt);
    while (this.surveyedAt < earliest)
      await (this.surveying ??= this.survey().finally(() => (this.surveying = undefined)));
  }

  private async survey(): Promise<void> {
    const started = performance.now();
    const shared = await this.publications.sharedBy(this.path);
    if (shared !== this.shared) {
      const foldersOf = (path: string): string[] =>
        [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
      this.folders = new Set([...shared.all].flatMap(foldersOf));
    }
    // The first survey parses every file, and the later ones only what has changed.
    this.costMs = this.surveyedAt < 0 ? 0 : performance.now() - started;
    [this.shared, this.surveyedAt] = [shared, started];
  }
}
