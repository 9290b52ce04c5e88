/** One publication and one language: what is still to translate, what has come back, and the tree that is made of it. */
import type { ReferenceProblem } from "../../assembly/index.ts";
import { canonicalUrl, percentDecoded, relativeUrl } from "../../base/index.ts";
import { directionOf } from "../../style/index.ts";
import { type LoadResource, ResourceError } from "../../xml/index.ts";
import { digestOf } from "./digest.ts";
import { languageOfXliff, languageTag } from "./languages.ts";
import { Memory } from "./memory.ts";
import type { Original } from "./original.ts";
import { damageIn, isText, type Passage, pseudoTranslated, spell, tidied } from "./passage.ts";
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
  /** Replaces even the files that were changed by hand. */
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

/** The words alone, as no tool changes them. */
const wordingOf = (passage: Passage): string =>
  passage.filter(isText).join("").normalize().replace(/\s+/g, "");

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

  /** Each sentence that has no translation, once. With `isWhole`, also those that have. */
  async export(
    version: XliffVersion,
    isWhole = false,
  ): Promise<{ xliff: string; sentences: number; words: number }> {
    const { sources, language, id } = this;
    const files = new Map<Original, ExportedUnit[]>();
    let [sentences, words] = [0, 0];
    for (const { sentence, original } of this.sentences.values()) {
      if (!isWhole && this.memory.targetOf(sentence)) continue;
      const labels = await Promise.all(sentence.codes.map(({ start }) => sources.labelOf(start, original)));
      (files.get(original) ?? files.set(original, []).get(original)!).push({ sentence, labels });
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

  /** Whether it has translations into this language, and none of them is in the memory. */
  awaitsImport(xliff: Xliff): boolean {
    const done = xliff.units.filter(({ target }) => target);
    return (
      done.length > 0 &&
      languageOfXliff(xliff) === this.language &&
      !done.some(({ id }) => this.memory.entries.has(id))
    );
  }

  /** Takes the sound translations into the memory. Each other is a problem at its place in the file at `url`. */
  accept(xliff: Xliff, url: string): { accepted: number; problems: ReferenceProblem[] } {
    if (!this.recognises(xliff))
      throw new TranslationError(
        `None of these sentences is in ${this.sources.pathOf(this.sources.rootUrl)}. Nothing was imported.`,
      );
    const taken = new Map<string, string>();
    const problems = xliff.units.flatMap((unit) => {
      const cause = this.take(unit, taken);
      return cause
        ? { ...problemIn(url, "error", `Unit ${unit.id} ${cause}.`), line: unit.line, column: unit.column }
        : [];
    });
    return { accepted: taken.size, problems };
  }

  /** Gives the rest of a sentence that says why not. */
  private take(unit: ReturnedUnit, taken: Map<string, string>): string | undefined {
    if (!unit.target) return undefined;
    const found = this.sentences.get(unit.id);
    if (!found) {
      // It was paid for, and serves again if the edit is taken back.
      const [source, target] = [unit.source, unit.target].map((each) => spell(tidied(each, false))) as [
        string,
        string,
      ];
      if (!this.memory.entries.has(unit.id) && !unit.isUntouched)
        this.memory.entries.set(unit.id, { file: unit.file, source, target });
      const words = unit.source.filter(isText).join("").replace(/\s+/g, " ").trim();
      return `was left out, because its sentence was changed or removed after the export: “${words}”`;
    }
    const { sentence, original } = found;
    const target = tidied(unit.target, sentence.setting.keepsSpace);
    const entry = {
      file: this.sources.pathOf(original.url),
      source: spell(sentence.source),
      target: spell(target),
    };
    if (unit.isUntouched && entry.target === entry.source) return undefined;
    const nameOf = (id: string): string => {
      const name = sentence.codes[Number(id) - 1]?.start.name;
      return name ? `code ${id} (${name})` : `code ${id}`;
    };
    const cause =
      damageIn(target, sentence.source, nameOf) ??
      (wordingOf(unit.source) === wordingOf(sentence.source)
        ? undefined
        : "its source is not the one that was exported") ??
      ((taken.get(unit.id) ?? entry.target) === entry.target
        ? undefined
        : "it is there twice, with different translations");
    const place = `${entry.file}:${original.place(sentence.from).line}`;
    if (cause)
      return `was refused, because ${cause}. It is “${readable(sentence.source, sentence)}” at ${place}`;
    this.memory.entries.set(unit.id, entry);
    taken.set(unit.id, entry.target);
    return undefined;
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
      if (present === digest || !old || present === last || overwrites) {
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
