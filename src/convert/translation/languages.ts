/** Language tags as people and tools write them. */
import type { Xliff } from "./read-xliff.ts";
import { TranslationError } from "./sources.ts";

/** `pt_BR` is taken for `pt-BR`. Throws a `TranslationError` for what is no tag. */
export function languageTag(written: string): string {
  const tag = written.trim().replaceAll("_", "-");
  try {
    if (new Intl.Locale(tag).language.length <= 3) return tag;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new TranslationError(`"${written}" is not a language tag. Give one such as de, pt-BR or zh-Hant.`);
}

/** A tool that turns `de` into `de-DE` means the same language. A file that comes back as `de-CH` or `fr` is in that. */
export function languageOfXliff({ language, skeleton }: Xliff): string {
  const [returned, exported] = [language, skeleton?.language].map((each) => each && languageTag(each));
  if (!returned && !exported) throw new TranslationError("The XLIFF file names no target language.");
  const inFull = (tag: string): string => new Intl.Locale(tag).maximize().toString();
  return returned && exported && inFull(returned) === inFull(exported) ? exported : (returned || exported)!;
}
