/** Which words are right: by the dictionaries for their language, the project's word list, or the writer's say. */
import type { Word } from "../../features/spelling/index.ts";
import { decodeText } from "../../xml/index.ts";
import { createFile } from "../files/index.ts";
import { listFolder, readFile, writeFile } from "../files/project.ts";
import { messageOf } from "../files/read-content.ts";
import { isMissing } from "../storage/storage.ts";
import { notify } from "../store.ts";
import { Dictionary } from "./dictionary.ts";
import { englishFor, isTechnicalEnglish } from "./english.ts";

export const FOLDER = "dictionaries";
export const WORD_LIST = `${FOLDER}/words.txt`;

const MOST_CORRECTIONS = 6;

/** The project's own dictionaries, by language. */
const added = new Map<string, Dictionary>();
const ignored = new Set<string>();
let listed: ReadonlySet<string> = new Set();
let reading: Promise<void> | undefined;

const plain = (word: string): string => word.normalize().replaceAll("’", "'").replaceAll("\u00AD", "");

/** Makes the next check look at the project's folder again. */
export function forgetProjectWords(): void {
  reading = undefined;
}

async function readProjectWords(): Promise<void> {
  const hasFolder = (await listFolder("")).some(({ name, kind }) => name === FOLDER && kind === "folder");
  const paths = hasFolder ? (await listFolder(FOLDER)).map(({ name }) => `${FOLDER}/${name}`) : [];
  for (const stem of paths.flatMap((path) => (path.endsWith(".dic") ? path.slice(0, -".dic".length) : []))) {
    const language = stem
      .slice(FOLDER.length + 1)
      .toLowerCase()
      .replaceAll("_", "-");
    const read = async (extension: string): Promise<Uint8Array> => (await readFile(stem + extension)).bytes;
    if (!added.has(language))
      added.set(
        language,
        new Dictionary(stem, async () => ({ affixes: await read(".aff"), words: await read(".dic") })),
      );
  }
  const list = paths.includes(WORD_LIST) ? wordList((await readFile(WORD_LIST)).bytes).text : "";
  listed = new Set(list.split(/[\r\n]+/).map((line) => plain(line.trim())));
}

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

/** None for a language that has no dictionary. */
function dictionariesFor(language: string): Dictionary[] {
  const base = baseOf(language);
  const exact = added.get(language);
  if (exact) return [exact];
  const related = [...added].filter(([name]) => baseOf(name) === base).map(([, dictionary]) => dictionary);
  return base === "en" ? [...englishFor(language), ...related] : related;
}

/** A listed word in lower case may also start a sentence, and any may be a possessive. */
function isAccepted(word: string): boolean {
  const stem = word.replace(/'s$/, "");
  return [word, stem, stem.toLowerCase()].some((form) => listed.has(form) || ignored.has(form));
}

async function unknownIn(language: string, texts: readonly string[]): Promise<Set<string>> {
  const dictionaries = dictionariesFor(language);
  let unknown =
    dictionaries.length > 0 ? [...new Set(texts.map(plain))].filter((text) => !isAccepted(text)) : [];
  if (baseOf(language) === "en") unknown = unknown.filter((text) => !isTechnicalEnglish(text));
  for (const dictionary of dictionaries) unknown = await dictionary.unknownAmong(unknown);
  return new Set(unknown);
}

export async function misspeltAmong(words: readonly Word[]): Promise<Word[]> {
  // While the files cannot be reached, what was read last still serves.
  await (reading ??= readProjectWords().catch(
    (error) => void (error instanceof WordListError && notify(error.message)),
  ));
  const unknown = new Map<string, Set<string>>();
  for (const language of new Set(words.map((word) => word.language))) {
    const texts = words.flatMap((word) => (word.language === language ? [word.text, ...word.pieces] : []));
    unknown.set(language, await unknownIn(language, texts));
  }
  return words.filter(({ text, pieces, language }) => {
    const isUnknown = (each: string): boolean => unknown.get(language)!.has(plain(each));
    return isUnknown(text) && pieces.some(isUnknown);
  });
}

export async function correctionsFor({ text, language }: Word): Promise<string[]> {
  const [dictionary] = dictionariesFor(language);
  const corrections = ((await dictionary?.correctionsFor(plain(text))) ?? []).slice(0, MOST_CORRECTIONS);
  return text.includes("’") ? corrections.map((each) => each.replaceAll("'", "’")) : corrections;
}

/** Until the page closes. */
export function ignoreWord({ text }: Word): void {
  ignored.add(plain(text));
}

/** Adds a line at the end of the list, and leaves the rest of the file as it is. */
export async function addToWordList({ text }: Word): Promise<void> {
  const old = await readFile(WORD_LIST).catch((error) =>
    isMissing(error) ? undefined : Promise.reject(error),
  );
  const { text: list, codec } = wordList(old?.bytes ?? new Uint8Array());
  const lineEnd = list.includes("\r\n") ? "\r\n" : "\n";
  const bytes = codec.encode(list + (/[^\n]$/.test(list) ? lineEnd : "") + plain(text) + lineEnd);
  await (old ? writeFile(WORD_LIST, bytes, old.etag) : createFile(WORD_LIST, bytes));
  forgetProjectWords();
}
