/**
 * Results that know which files they were worked out from, so that a change redoes only what depends on it.
 *
 * Nothing says which piece of work asks for a file, so every piece that is under way hears of it. That can only name
 * too many files, never too few, and it names no more than it must while pieces run one at a time. A result that is
 * used again passes its files on to the work that uses it. An editor runs thousands of pieces at once, so tracing is
 * off unless it is asked for.
 */

/** Stands among the URLs for any file at all. */
export const ANY_FILE = "*";

export class Tracer {
  isOn = false;
  /** Counts the changes. */
  now = 0;
  /** The files of each piece of work that is under way. */
  readonly underWay = new Set<Set<string>>();
  readonly changedAt = new Map<string, number>();

  noteRead(url: string): void {
    for (const urls of this.underWay) urls.add(url);
  }

  noteChange(url: string): void {
    this.changedAt.set(url, ++this.now).set(ANY_FILE, this.now);
  }
}

export class Derived<Value> {
  private readonly result: Promise<Value>;
  private readonly urls: Set<string> | undefined;
  private readonly time: number;

  /** Starts the work. */
  constructor(
    private readonly tracer: Tracer,
    work: () => Promise<Value>,
  ) {
    this.time = tracer.now;
    const urls = (this.urls = tracer.isOn ? new Set<string>() : undefined);
    if (urls) tracer.underWay.add(urls);
    this.result = urls ? work().finally(() => tracer.underWay.delete(urls)) : work();
  }

  get value(): Promise<Value> {
    if (this.tracer.underWay.size > 0) for (const url of this.urls ?? []) this.tracer.noteRead(url);
    return this.result;
  }

  /** Whether one of its files has changed since. Never so while tracing is off. */
  get isStale(): boolean {
    if (!this.urls || this.time === this.tracer.now) return false;
    for (const url of this.urls) if ((this.tracer.changedAt.get(url) ?? 0) > this.time) return true;
    return false;
  }
}
