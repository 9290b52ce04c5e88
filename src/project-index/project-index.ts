import { Job, Queue } from "../base/index.ts";
import { Cache, type Entry } from "./cache.ts";
import { OutgoingReferences } from "./outgoing.ts";
import { type Answer, answererOf, mustBeSure, type Question } from "./questions.ts";
import { BINARY, type Summary, summaryOf } from "./summary.ts";
import { wordTable } from "./words.ts";

export interface IndexedFile {
  /** Differs whenever the content does. */
  readonly stamp: string;
  readonly size: number;
  /** What it holds when the stamp is taken, or later. */
  read(): Uint8Array | Promise<Uint8Array>;
}

/** Whatever fails here only makes the index slower, or less sure. */
export interface IndexHost {
  /**
   * Undefined for what is not to be indexed. Where a sure stamp is costly, one that need not be sure may be just
   * its beginning.
   */
  look(paths: readonly string[], isSure: boolean): Promise<(IndexedFile | undefined)[]>;
  load(): Promise<Uint8Array | undefined>;
  store(cache: Uint8Array): Promise<void>;
}

/** Its summary would take several times that in memory. */
const LARGEST_BYTES = 32 * 2 ** 20;
const FILES_AT_ONCE = 256;
const STORE_DELAY_MS = 1000;

/** Whether the index looks into a file. */
export const isSummarised = (path: string, size: number): boolean =>
  size <= LARGEST_BYTES && !BINARY.test(path);

const OF_BINARY: Summary = {
  words: wordTable(""),
  structure: {
    targets: [],
    outgoing: new OutgoingReferences("").found,
    nameParts: "",
    hasFormerMarkup: false,
  },
};

export class ProjectIndex {
  private readonly cache: Promise<Cache>;
  private readonly turns = new Queue();
  private readonly storing = new Job(() => this.store());
  private isStored = true;

  constructor(private readonly host: IndexHost) {
    this.cache = host.load().then(
      (bytes) => new Cache(bytes),
      () => new Cache(),
    );
  }

  /** One answer for each path, as the file is now. Nothing is told of any other file. */
  ask(paths: readonly string[], question: Question): Promise<Answer[]> {
    return this.turns.run(async () => {
      const isSure = mustBeSure(question);
      if (question.kind === "stamp") return this.each(paths, isSure, (_path, file) => file.stamp);
      const [cache, answer] = [await this.cache, answererOf(question)];
      const entries = question.kind === "title" ? cache.withTitles : cache.whole;
      const answers = await this.each(paths, isSure, (path, file) => {
        const known = entries.get(path);
        if (known?.stamp.startsWith(file.stamp)) return answer(known.summary);
        if (isSummarised(path, file.size)) return this.renew(entries, path, file).then(answer);
        return BINARY.test(path) ? answer(OF_BINARY) : undefined;
      });
      if (!this.isStored) this.storing.schedule(STORE_DELAY_MS);
      return answers;
    });
  }

  /** Stores what has changed, and forgets the files that have gone. */
  store(): Promise<void> {
    this.storing.cancel();
    return this.turns.run(async () => {
      if (this.isStored) return;
      this.isStored = true;
      const cache = await this.cache;
      const entries = cache.whole;
      const paths = [...entries.keys()];
      const present = await this.each(paths, false, () => true);
      for (const [index, path] of paths.entries()) if (!present[index]) entries.delete(path);
      await this.host.store(cache.toBytes()).catch(() => undefined);
    });
  }

  private async each<Result>(
    paths: readonly string[],
    isSure: boolean,
    use: (path: string, file: IndexedFile) => Result | undefined | Promise<Result | undefined>,
  ): Promise<(Result | null)[]> {
    const results: (Result | null)[] = [];
    while (results.length < paths.length) {
      const some = paths.slice(results.length, results.length + FILES_AT_ONCE);
      const files = await this.host.look(some, isSure);
      const found = await Promise.all(files.map((file, index) => file && use(some[index]!, file)));
      for (const result of found) results.push(result ?? null);
    }
    return results;
  }

  private async renew(entries: Map<string, Entry>, path: string, file: IndexedFile): Promise<Summary> {
    try {
      const summary = summaryOf(path, await file.read());
      entries.set(path, { stamp: file.stamp, summary });
      this.isStored = false;
      return summary;
    } catch {
      // Whoever reads it instead is told what is wrong with it.
      return {};
    }
  }
}
