/**
 * Sends a publication to translators as XLIFF, and writes it in their language. `Sources` finds the sentences of all
 * that the publication uses, and each is known by its content. An import puts translations into a `Memory`, and the
 * other language's tree is always made anew from the present sources and that memory. So no path or markup from an
 * XLIFF file is ever written, and a change to the sources costs only the sentences that it touches. Begin with
 * `translation.ts`.
 */
export { languageOfXliff } from "./languages.ts";
export { readXliff, type Xliff } from "./read-xliff.ts";
export { type SourceOptions, Sources, TranslationError } from "./sources.ts";
export type { FileStatus } from "./status.ts";
export { MEMORY_FOLDER, PSEUDO_LANGUAGE, Translation, type Write } from "./translation.ts";
export { type XliffVersion } from "./write-xliff.ts";
