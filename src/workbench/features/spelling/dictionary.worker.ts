/** Holds one Hunspell dictionary. Reading it and finding corrections are both too slow for the page's thread. */
import nspell from "nspell";

export interface DictionaryFiles {
  readonly affixes: Uint8Array;
  readonly words: Uint8Array;
}

/** After the files, each question gets one answer, in order: a list of words. */
export type Question = { readonly unknownAmong: readonly string[] } | { readonly correctionsFor: string };

let dictionary: nspell;

function read({ affixes, words }: DictionaryFiles): nspell {
  const encoding = /^\W*SET\s+(\S+)/m.exec(new TextDecoder("latin1").decode(affixes))?.[1] ?? "utf-8";
  const decoder = new TextDecoder(encoding.replace(/^microsoft-/i, ""), { fatal: true });
  const decode = (bytes: Uint8Array): string => {
    try {
      return decoder.decode(bytes);
    } catch (cause) {
      throw new Error(`It is not in ${encoding}. Name its encoding after \`SET\` in the .aff file.`, {
        cause,
      });
    }
  };
  return nspell(decode(affixes), decode(words));
}

addEventListener("message", ({ data }: MessageEvent<DictionaryFiles | Question>) => {
  if ("affixes" in data) dictionary = read(data);
  else if ("unknownAmong" in data) postMessage(data.unknownAmong.filter((word) => !dictionary.correct(word)));
  else postMessage(dictionary.suggest(data.correctionsFor));
});
