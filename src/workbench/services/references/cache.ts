import { canonicalUrl, Job, resolveUrl } from "../../../base/index.ts";
import { projectReferences, sharingFrameworks } from "../../../framework/index.ts";
import type { LoadResource } from "../../../xml/index.ts";
import type { Growing } from "../../ui/index.ts";
import type { OpenProject } from "../files/project.ts";
import { fileUrl, pathOfUrl } from "../storage/storage.ts";

const BASELINE_DELAY_MS = 1000;

/** A request for each of thousands of small files costs far more than the files do, so they are fetched in batches. */
const BATCH = 200;

/** What has been read of the project for the sake of references, kept in step with the files. */
export class ReferenceCache {
  readonly references: ReturnType<typeof projectReferences>;
  /** The version of each file that was read, by path. Undefined until it has been asked for. */
  private readonly versions = new Map<string, string | null | undefined>();
  private readonly baseline = new Job(() => this.compareVersions((known) => known === undefined));
  private readonly readAheads = new Set<ReadAhead>();

  constructor(private readonly project: OpenProject) {
    this.references = projectReferences(sharingFrameworks(project.load, this.load));
    project.onChange((path) => {
      this.versions.delete(path);
      for (const ahead of this.readAheads) ahead.forget(canonicalUrl(fileUrl(path)));
    });
  }

  /** Runs a task that reads these files. Those that are not yet known are fetched many at a time. */
  readingAhead<Result>(urls: readonly string[], task: () => Promise<Result>): Promise<Result> {
    const isUnknown = (url: string): boolean => !!pathOfUrl(url) && !this.versions.has(pathOfUrl(url)!);
    const ahead = new ReadAhead(this.project, urls.map(canonicalUrl).filter(isUnknown));
    this.readAheads.add(ahead);
    return task().finally(() => this.readAheads.delete(ahead));
  }

  /** As `readingAhead`, for the making of a list. */
  readingFiles<Item>(urls: readonly string[], list: Growing<Item>): Growing<Item> {
    return (show, signal) => this.readingAhead(urls, () => list(show, signal));
  }

  /** Forgets what was read of the files that other programs have changed since. */
  catchUp(): Promise<void> {
    return this.compareVersions(() => true);
  }

  private readonly load: LoadResource = async (request) => {
    const url = resolveUrl(request.href, request.base) ?? "";
    const path = pathOfUrl(url);
    if (path) {
      this.versions.set(path, undefined);
      this.baseline.schedule(BASELINE_DELAY_MS);
    }
    const bytes = await [...this.readAheads].at(-1)?.take(url);
    return bytes ? { url, bytes } : this.project.load(request);
  };

  private async compareVersions(isWanted: (known: string | null | undefined) => boolean): Promise<void> {
    const paths = [...this.versions].flatMap(([path, known]) => (isWanted(known) ? path : []));
    const etags = await this.project.readEtags(paths).catch(() => []);
    for (const [index, etag] of etags.entries()) {
      const path = paths[index]!;
      const known = this.versions.get(path);
      this.versions.set(path, etag);
      if (known !== undefined && known !== etag) this.references.changed(fileUrl(path));
    }
  }
}

/** The files that are about to be read, in order. Nothing is fetched until one of them is asked for. */
export class ReadAhead {
  private readonly fetched = new Map<string, Promise<Uint8Array | undefined>>();
  private readonly waiting: Set<string>;

  constructor(
    private readonly project: OpenProject,
    urls: readonly string[],
  ) {
    this.waiting = new Set(urls);
  }

  /** Gives a file's bytes once. Undefined if they must be asked for in the usual way. */
  take(url: string): Promise<Uint8Array | undefined> | undefined {
    if (this.waiting.has(url)) this.fetchFrom(url);
    const bytes = this.fetched.get(url);
    this.forget(url);
    return bytes;
  }

  forget(url: string): void {
    this.fetched.delete(url);
  }

  private fetchFrom(first: string): void {
    this.waiting.delete(first);
    const urls = [first, ...[...this.waiting].slice(0, BATCH)];
    const batch = this.project.storage.then((storage) => storage.loadMany?.(urls)).catch(() => undefined);
    for (const [index, url] of urls.entries()) {
      this.waiting.delete(url);
      this.fetched.set(
        url,
        batch.then((all) => all?.[index]),
      );
    }
  }
}
