import { canonicalUrl, resolveUrl } from "../../../base/index.ts";
import { projectReferences, sharingFrameworks } from "../../../framework/index.ts";
import { type LoadResource, ResourceError } from "../../../xml/index.ts";
import type { Growing } from "../../ui/index.ts";
import type { OpenProject } from "../files/project.ts";
import { canonicalFileUrl, type Loaded, pathOfUrl } from "../storage/storage.ts";

/** A request for each of thousands of small files costs far more than the files do, so they are fetched in batches. */
const BATCH = 200;

/** The file that an address led to, and its ETag as it was read: null if it was not to be had, undefined if that is unknown. */
interface Version {
  readonly path: string | undefined;
  readonly etag: string | null | undefined;
}

/** What has been read of the project for the sake of references, kept in step with the files. */
export class ReferenceCache {
  readonly references: ReturnType<typeof projectReferences>;
  /** By the URL that was asked for. Undefined while it is being read. */
  private readonly versions = new Map<string, Version | undefined>();
  private readonly readAheads = new Set<ReadAhead>();

  constructor(private readonly project: OpenProject) {
    this.references = projectReferences(sharingFrameworks(project.load, this.load));
    project.onChange((path) => {
      this.versions.delete(canonicalFileUrl(path));
      for (const ahead of this.readAheads) ahead.forget(canonicalFileUrl(path));
    });
  }

  /** Runs a task that reads these files. Those that are not yet known are fetched many at a time. */
  readingAhead<Result>(urls: readonly string[], task: () => Promise<Result>): Promise<Result> {
    const isUnknown = (url: string): boolean => !!pathOfUrl(url) && !this.versions.has(url);
    const ahead = new ReadAhead(this.project, urls.map(canonicalUrl).filter(isUnknown));
    this.readAheads.add(ahead);
    return task().finally(() => this.readAheads.delete(ahead));
  }

  /** As `readingAhead`, for the making of a list. */
  readingFiles<Item>(urls: readonly string[], list: Growing<Item>): Growing<Item> {
    return (show, signal) => this.readingAhead(urls, () => list(show, signal));
  }

  /** Forgets what was read of the files that other programs have changed since. */
  async catchUp(): Promise<void> {
    const known = [...this.versions].flatMap(([url, version]) => (version?.path ? { url, version } : []));
    const etags = await this.project.readEtags(known.map(({ version }) => version.path!)).catch(() => []);
    for (const [index, etag] of etags.entries()) {
      const { url, version } = known[index]!;
      if (version.etag === etag || this.versions.get(url) !== version) continue;
      this.versions.delete(url);
      this.references.changed(url);
    }
    this.references.forgetReleased();
  }

  private readonly load: LoadResource = async (request) => {
    const url = resolveUrl(request.href, request.base) ?? "";
    const path = pathOfUrl(url);
    if (!path) return this.project.load(request);
    // Of two readings, it is the earlier that may be out of date.
    const earlier = this.versions.get(url);
    this.versions.set(url, earlier);
    try {
      const loaded = (await [...this.readAheads].at(-1)?.take(url)) ?? (await this.project.load(request));
      this.versions.set(url, earlier ?? { path: pathOfUrl(loaded.url), etag: loaded.etag });
      return loaded;
    } catch (error) {
      const isMissing = error instanceof ResourceError && error.kind !== "unreadable";
      this.versions.set(url, earlier ?? { path, etag: isMissing ? null : undefined });
      throw error;
    }
  };
}

/** The files that are about to be read, in order. Nothing is fetched until one of them is asked for. */
export class ReadAhead {
  private readonly fetched = new Map<string, Promise<Loaded | undefined>>();
  private readonly waiting: Set<string>;

  constructor(
    private readonly project: OpenProject,
    urls: readonly string[],
  ) {
    this.waiting = new Set(urls);
  }

  /** Gives a file once. Undefined if it must be asked for in the usual way. */
  take(url: string): Promise<Loaded | undefined> | undefined {
    if (this.waiting.has(url)) this.fetchFrom(url);
    const loaded = this.fetched.get(url);
    this.forget(url);
    return loaded;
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
