/** One publication and one language: what is still to translate, what has come back, and the tree that is made of it. */
import type { ReferenceProblem } from "../../assembly/index.ts";
import { canonicalUrl, digestOf, percentDecoded, relativeUrl } from "../../base/index.ts";
import { directionOf } from "../../style/index.ts";
import { type LoadResource, ResourceError } from "../../xml/index.ts";
import { languageTag } from "./languages.ts";
import { type Entry, Memory } from "./memory.ts";
import type { Original } from "./original.ts";
import { damageIn, type Passage, pseudoTranslated, renumbered, spell, textOf, tidied } from "./passage.ts";
import type { ReturnedUnit, Xliff } from "./read-xliff.ts";
import { readable, type Sentence } from "./sentences.ts";
import { type SourceOptions, Sources, TranslationError } from "./sources.ts";
import { type FileStatus, statusOf, wordsIn } from "./status.ts";
import { problemIn } from "./used-files.ts";
import { type ExportedUnit, skeletonAddress, writeXliff, type XliffVersion } from "./write-xliff.ts";

/** The tag that is set aside for accented English. */
export const PSEUDO_LANGUAGE = "en-XA";

/** Beside a publication's root. It has a memory for each language. */
export const MEMORY_FOLDER = "translations";

export interface Write {
  readonly url: string;
  readonly bytes: Uint8Array;
  /** What the file holds now, if it is there. */
  readonly old?: Uint8Array;
}

export interface TreeOptions {
  /** Gives nothing where there is no file. */
  read(url: string): Promise<Uint8Array | undefined>;
  /** Replaces the files that would be `spared`. One that was changed by hand and is not out of date still stays. */
  readonly overwrites?: boolean;
  /** Writes a pseudo-translation, which claims to be in this language. */
  readonly pseudoAs?: string;
}

export interface TreePlan {
  /** Only those that would change. */
  readonly writes: readonly Write[];
  /** The files that are left as somebody made them, though they are out of date. */
  readonly spared: readonly ReferenceProblem[];
}

export interface Acceptance {
  readonly accepted: number;
  /** How many of those had another translation before. */
  readonly replaced: number;
  /** How many units were left out because no translator has confirmed them. */
  readonly drafts: number;
  /** Each at its place in the XLIFF file. */
  readonly problems: readonly ReferenceProblem[];
}

/** What a unit would put into the memory, and the rest of a sentence that says why it cannot be used. */
interface Verdict {
  readonly entry?: Entry;
  readonly cause?: string;
}

/** The words alone, as no tool changes them. */
const wordingOf = (passage: Passage): string => textOf(passage).normalize().replace(/\s+/g, "");

/** Some tools fill each new unit with a copy of its source. */
const hasWork = ({ source, target, draftState }: ReturnedUnit): boolean =>
  !!target && !(draftState && wordingOf(target) === wordingOf(source));

const urlIn = (folderUrl: string, path: string): string =>
  canonicalUrl(folderUrl + path.split("/").map(encodeURIComponent).join("/"));

export class Translation {
  /** Each distinct sentence, where it first stands. */
  private readonly sentences = new Map<string, { sentence: Sentence; original: Original }>();
  private readonly memory: Memory;

  private constructor(
    readonly sources: Sources,
    readonly language: string,
    private readonly stored: Omit<Write, "bytes">,
    readonly projectUrl: string,
  ) {
    this.memory = new Memory(percentDecoded(relativeUrl(stored.url, projectUrl)), stored.old);
    for (const original of sources.originals)
      for (const sentence of original.sentences)
        if (!this.sentences.has(sentence.id)) this.sentences.set(sentence.id, { sentence, original });
  }

  /** `from` is the root's URL, or sources that have been read. Rejects with a `TranslationError`. */
  static async open(from: string | Sources, language: string, options: SourceOptions): Promise<Translation> {
    const tag = languageTag(language);
    const sources = typeof from === "string" ? await Sources.read(from, options) : from;
    const url = Translation.memoryUrl(sources.rootUrl, tag);
    return new Translation(
      sources,
      tag,
      { url, old: await readIfPresent(url, options.load) },
      canonicalUrl(options.projectUrl),
    );
  }

  static memoryUrl(rootUrl: string, language: string): string {
    return new URL(`${MEMORY_FOLDER}/${Intl.getCanonicalLocales(languageTag(language))[0]}.json`, rootUrl)
      .href;
  }

  /** The folders that an import has written to. */
  get treeUrls(): string[] {
    return [...this.memory.trees.keys()].map((address) => new URL(address, this.stored.url).href);
  }

  /** Stands for the root's place on this machine. */
  get id(): string {
    return digestOf(this.sources.rootUrl);
  }

  status(): FileStatus[] {
    return statusOf(this.sources, this.memory);
  }

  /** The trees that an import has written, each with the paths in it that another import would change. */
  trees(): { url: string; behind: string[] }[] {
    const files =
      this.memory.trees.size > 0
        ? [...this.files()].map(([path, bytes]) => [path, digestOf(bytes)] as const)
        : [];
    return [...this.memory.trees.values()].map((written, index) => ({
      url: this.treeUrls[index]!,
      behind: files.flatMap(([path, digest]) => (written[path] === digest ? [] : path)),
    }));
  }

  /** Each sentence that has no translation, once. With `isWhole`, the others too, with theirs. */
  async export(
    version: XliffVersion,
    isWhole = false,
  ): Promise<{ xliff: string; sentences: number; words: number }> {
    const { sources, language, id } = this;
    const files = new Map<Original, ExportedUnit[]>();
    let [sentences, words] = [0, 0];
    for (const { sentence, original } of this.sentences.values()) {
      const target = this.memory.targetOf(sentence);
      if (target && !isWhole) continue;
      const labels = await Promise.all(sentence.codes.map(({ start }) => sources.labelOf(start, original)));
      (files.get(original) ?? files.set(original, []).get(original)!).push({ sentence, labels, target });
      sentences++;
      words += wordsIn(sentence.source).length;
    }
    const listed = [...files].map(([{ url }, units]) => ({ path: sources.pathOf(url), units }));
    const content = {
      sourceLanguage: /^[a-z]{2,8}([-_][a-z\d]{1,8})*$/i.test(sources.language)
        ? sources.language.replaceAll("_", "-")
        : "und",
      language,
      skeleton: skeletonAddress({
        path: percentDecoded(sources.rootUrl.slice(this.projectUrl.length)),
        language,
        id,
      }),
      files: listed.length > 0 ? listed : [{ path: sources.pathOf(sources.rootUrl), units: [] }],
    };
    return { xliff: writeXliff(content, version), sentences, words };
  }

  /** Whether an XLIFF file can be of this publication. */
  recognises({ units, skeleton }: Xliff): boolean {
    const isKnown = ({ id }: ReturnedUnit): boolean => this.sentences.has(id) || this.memory.entries.has(id);
    return skeleton?.id === this.id || units.length === 0 || units.some(isKnown);
  }

  /** Whether a file in this language holds work that the memory lacks. A damaged unit counts until an import has named it. */
  awaitsImport({ units }: Xliff): boolean {
    const { entries } = this.memory;
    const done = units.filter(hasWork);
    const isNews = (unit: ReturnedUnit): boolean => {
      const { entry } = this.judge(unit);
      return !!entry && entry.target !== entries.get(unit.id)?.target;
    };
    return done.some(isNews) || (done.length > 0 && !done.some(({ id }) => entries.has(id)));
  }

  /** Takes the sound translations into the memory. `url` is the file's. */
  accept(xliff: Xliff, url: string, takesDrafts = false): Acceptance {
    if (!this.recognises(xliff))
      throw new TranslationError(
        `None of these sentences is in ${this.sources.pathOf(this.sources.rootUrl)}. Nothing was imported.`,
      );
    const problems: ReferenceProblem[] = [];
    const complain = ({ line, column }: ReturnedUnit, message: string): void =>
      void problems.push({ ...problemIn(url, "error", message), line, column });
    const taken = new Map<string, string>();
    const drafts: ReturnedUnit[] = [];
    let replaced = 0;
    for (const unit of xliff.units.filter(hasWork)) {
      if (unit.draftState && !takesDrafts) {
        drafts.push(unit);
        continue;
      }
      const { entry, cause } = this.judge(unit, taken.get(unit.id));
      if (cause) complain(unit, `Unit ${unit.id} ${cause}.`);
      if (!entry) continue;
      if ((this.memory.entries.get(unit.id) ?? entry).target !== entry.target) replaced++;
      if (!cause) taken.set(unit.id, entry.target);
      this.memory.entries.set(unit.id, entry);
    }
    if (drafts[0]) {
      const others = drafts.length > 1 ? ` So were ${drafts.length - 1} more.` : "";
      complain(
        drafts[0],
        `Unit ${drafts[0].id} was left out as a draft, because its state is “${drafts[0].draftState}”.${others}`,
      );
    }
    return { accepted: taken.size, replaced, drafts: drafts.length, problems };
  }

  /** `twin` is the translation that the same file has already given this sentence. */
  private judge(unit: ReturnedUnit, twin?: string): Verdict {
    const found = this.sentences.get(unit.id);
    if (!found) {
      const [source, target] = [spell(tidied(unit.source, false)), spell(tidied(unit.target!, false))];
      const words = textOf(unit.source).replace(/\s+/g, " ").trim();
      return {
        // It was paid for, and serves again if the edit is taken back.
        entry:
          unit.isPartial || this.memory.entries.has(unit.id)
            ? undefined
            : { file: unit.file, source, target },
        cause: `was left out, because its sentence was changed or removed after the export: “${words}”`,
      };
    }
    const { sentence, original } = found;
    const target = tidied(
      renumbered(unit.target!, unit.source, sentence.source),
      sentence.setting.keepsSpace,
    );
    const entry = {
      file: this.sources.pathOf(original.url),
      source: spell(sentence.source),
      target: spell(target),
    };
    const nameOf = (id: string): string => {
      const name = sentence.codes[Number(id) - 1]?.start.name;
      return name ? `code ${id} (${name})` : `code ${id}`;
    };
    const fault =
      (unit.isPartial && "only some of its segments are translated") ||
      damageIn(target, sentence.source, nameOf) ||
      (wordingOf(unit.source) !== wordingOf(sentence.source) &&
        "its source is not the one that was exported") ||
      ((twin ?? entry.target) !== entry.target && "it is there twice, with different translations");
    if (!fault) return { entry };
    const place = `${entry.file}:${original.place(sentence.from).line}`;
    return {
      cause: `was refused, because ${fault}. It is “${readable(sentence.source, sentence)}” at ${place}`,
    };
  }

  /**
   * What to write for the tree in a folder. A file there that was changed by hand, such as a screenshot in the other
   * language, stays. Throws a `TranslationError` if the tree would replace a source.
   */
  async planTree(folderUrl: string, { read, overwrites, pseudoAs }: TreeOptions): Promise<TreePlan> {
    const address = relativeUrl(canonicalUrl(folderUrl), this.stored.url);
    const written = new Map(Object.entries(this.memory.trees.get(address) ?? {}));
    const plan = { writes: [] as Write[], spared: [] as ReferenceProblem[] };
    for (const [path, bytes] of this.files(pseudoAs)) {
      const url = urlIn(folderUrl, path);
      if (this.sources.includes(url) || url === this.stored.url)
        throw new TranslationError(
          `The translation would replace its own source, ${path}. Choose another folder.`,
        );
      const old = await read(url);
      const [digest, present, last] = [digestOf(bytes), old && digestOf(old), written.get(path)];
      if (present === digest || !old || present === last || (overwrites && digest !== last)) {
        if (present !== digest) plan.writes.push({ url, bytes, old });
        written.set(path, digest);
      } else if (digest !== last) {
        const cause = last ? "It was changed after it was imported" : "It was there before";
        plan.spared.push(
          problemIn(url, "error", `This file was not brought up to date. ${cause}, and that would be lost.`),
        );
      }
    }
    this.memory.trees.set(address, Object.fromEntries(written));
    return plan;
  }

  /** The memory's file, with all that was accepted and planned. */
  memoryWrite(): Write {
    return { ...this.stored, bytes: this.memory.toBytes() };
  }

  /** For a memory whose own file cannot be written: what that file lacks, to be kept somewhere else. */
  additions(): Uint8Array {
    return this.memory.since(new Memory(this.stored.url, this.stored.old)).toBytes();
  }

  /** Takes in what `additions` gave. `name` is its file's, for messages. */
  restoreAdditions(name: string, bytes: Uint8Array): void {
    this.memory.add(new Memory(name, bytes));
  }

  private files(pseudoAs?: string): Map<string, Uint8Array> {
    const tag = languageTag(pseudoAs ?? this.language);
    const translate = (each: Sentence): Passage | undefined =>
      pseudoAs ? pseudoTranslated(each.source) : this.memory.targetOf(each);
    return this.sources.translated(translate, { tag, direction: directionOf(tag) });
  }
}

async function readIfPresent(url: string, load: LoadResource): Promise<Uint8Array | undefined> {
  try {
    return (await load({ href: url, base: url })).bytes;
  } catch (error) {
    if (!(error instanceof ResourceError)) throw error;
    if (error.kind === "missing") return undefined;
    throw new TranslationError(error.message);
  }
}
