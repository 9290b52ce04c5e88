/**
 * Brings content in from other formats, and takes it out to translators. Nothing here is loaded until it is asked for.
 *
 * Each reader can be used alone: `sheets` for CSV and Excel, over the packages of `office`.
 */
export { ImportError, Report } from "./errors.ts";
export type { Value } from "./sheets/grid.ts";
export { readRecords, type SheetOptions } from "./sheets/read.ts";
export { type Field, type Records, recordsXml } from "./sheets/records.ts";
export {
  type FileStatus,
  languageOfXliff,
  MEMORY_FOLDER,
  PSEUDO_LANGUAGE,
  readXliff,
  type SourceOptions,
  Sources,
  Translation,
  TranslationError,
  type Write,
  type Xliff,
  type XliffVersion,
} from "./translation/index.ts";
