/** A request for each of thousands of small files costs far more than the files do, so they are fetched in batches. */
import { projectStorage } from "../files/project.ts";

const BATCH = 200;

/** The files that are about to be read, in order. Nothing is fetched until one of them is asked for. */
export class ReadAhead {
  private readonly waiting: Set<string>;
  private readonly fetched = new Map<string, Promise<Uint8Array | undefined>>();

  constructor(urls: Iterable<string>) {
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
    const batch = projectStorage()
      .then((storage) => storage.loadMany?.(urls))
      .catch(() => undefined);
    for (const [index, url] of urls.entries()) {
      this.waiting.delete(url);
      this.fetched.set(
        url,
        batch.then((all) => all?.[index]),
      );
    }
  }
}
