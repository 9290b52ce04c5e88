/** Which words are right: by the dictionaries for their language, the project's word list, or the writer's say. */
import type { Word } from "../../../features/spelling/index.ts";
import { decodeText } from "../../../xml/index.ts";
import { createFile, perWorkbench, type Workbench } from "../../services/index.ts";
import { messageOf } from "../../ui/index.ts";
import { Dictionary, englishFor, isTechnicalEnglish } from "./dictionary.ts";

export const FOLDER = "dictionaries";
export const WORD_LIST = `${FOLDER}/words.txt`;

const MOST_CORRECTIONS = 6;

const plain = (word: string): string => word.normalize().replaceAll("’", "'").replaceAll("\u00AD", "");

class WordListError extends Error {}

function wordList(bytes: Uint8Array): ReturnType<typeof decodeText> {
  try {
    return decodeText(bytes);
  } catch (error) {
    throw new WordListError(`The word list \`${WORD_LIST}\` cannot be used. ${messageOf(error)}`);
  }
}

/** Text in no stated language is taken for English. */
const baseOf = (language: string): string => language.split("-")[0] || "en";

class Lexicon {
  /** The project's own dictionaries, by language. */
  private readonly added = new Map<string, Dictionary>();
  private readonly ignored = new Set<string>();
  private listed: ReadonlySet<string> = new Set();
  private reading: Promise<void> | undefined;

  constructor(private readonly wb: Workbench) {}

  async misspeltAmong(words: readonly Word[]): Promise<Word[]> {
    // While the files cannot be reached, what was read last still serves.
    await (this.reading ??= this.readProjectWords().catch(
      (error) => void (error instanceof WordListError && this.wb.notify(error.message)),
    ));
    const unknown = new Map<string, Set<string>>();
    for (const language of new Set(words.map((word) => word.language))) {
      const texts = words.flatMap((word) => (word.language === language ? [word.text, ...word.pieces] : []));
      unknown.set(language, await this.unknownIn(language, texts));
    }
    return words.filter(({ text, pieces, language }) => {
      const isUnknown = (each: string): boolean => unknown.get(language)!.has(plain(each));
      return isUnknown(text) && pieces.some(isUnknown);
    });
  }

  async correctionsFor({ text, language }: Word): Promise<string[]> {
    const [dictionary] = this.dictionariesFor(language);
    const corrections = ((await dictionary?.correctionsFor(plain(text))) ?? []).slice(0, MOST_CORRECTIONS);
    return text.includes("’") ? corrections.map((each) => each.replaceAll("'", "’")) : corrections;
  }

  /** Until the page closes. */
  ignore({ text }: Word): void {
    this.ignored.add(plain(text));
  }

  /** Adds a line at the end of the list, and leaves the rest of the file as it is. */
  async addToWordList({ text }: Word): Promise<void> {
    const old = await this.wb.project.readIfPresent(WORD_LIST);
    const { text: list, codec } = wordList(old?.bytes ?? new Uint8Array());
    const lineEnd = list.includes("\r\n") ? "\r\n" : "\n";
    const bytes = codec.encode(list + (/[^\n]$/.test(list) ? lineEnd : "") + plain(text) + lineEnd);
    await (old
      ? this.wb.project.writeFile(WORD_LIST, bytes, old.etag)
      : createFile(this.wb, WORD_LIST, bytes));
    this.forgetProjectWords();
  }

  /** Makes the next check look at the project's folder again. */
  forgetProjectWords(): void {
    this.reading = undefined;
  }

  private async readProjectWords(): Promise<void> {
    const hasFolder = (await this.wb.project.listFolder("")).some(
      ({ name, kind }) => name === FOLDER && kind === "folder",
    );
    const paths = hasFolder
      ? (await this.wb.project.listFolder(FOLDER)).map(({ name }) => `${FOLDER}/${name}`)
      : [];
    for (const stem of paths.flatMap((path) =>
      path.endsWith(".dic") ? path.slice(0, -".dic".length) : [],
    )) {
      const language = stem
        .slice(FOLDER.length + 1)
        .toLowerCase()
        .replaceAll("_", "-");
      const read = async (extension: string): Promise<Uint8Array> =>
        (await this.wb.project.readFile(stem + extension)).bytes;
      if (!this.added.has(language))
        this.added.set(
          language,
          new Dictionary(this.wb, stem, async () => ({
            affixes: await read(".aff"),
            words: await read(".dic"),
          })),
        );
    }
    const list = paths.includes(WORD_LIST)
      ? wordList((await this.wb.project.readFile(WORD_LIST)).bytes).text
      : "";
    this.listed = new Set(list.split(/[\r\n]+/).map((line) => plain(line.trim())));
  }

  /** None for a language that has no dictionary. */
  private dictionariesFor(language: string): Dictionary[] {
    const base = baseOf(language);
    const exact = this.added.get(language);
    if (exact) return [exact];
    const related = [...this.added]
      .filter(([name]) => baseOf(name) === base)
      .map(([, dictionary]) => dictionary);
    return base === "en" ? [...englishFor(this.wb, language), ...related] : related;
  }

  /** A listed word in lower case may also start a sentence, and any may be a possessive. */
  private isAccepted(word: string): boolean {
    const stem = word.replace(/'s$/, "");
    return [word, stem, stem.toLowerCase()].some((form) => this.listed.has(form) || this.ignored.has(form));
  }

  private async unknownIn(language: string, texts: readonly string[]): Promise<Set<string>> {
    const dictionaries = this.dictionariesFor(language);
    let unknown =
      dictionaries.length > 0 ? [...new Set(texts.map(plain))].filter((text) => !this.isAccepted(text)) : [];
    if (baseOf(language) === "en") unknown = unknown.filter((text) => !isTechnicalEnglish(text));
    for (const dictionary of dictionaries) unknown = await dictionary.unknownAmong(unknown);
    return new Set(unknown);
  }
}

export const lexiconOf = perWorkbench((wb) => new Lexicon(wb));
