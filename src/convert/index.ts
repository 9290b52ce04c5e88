/**
 * Brings content in from other formats, and takes it out to translators. Nothing here is loaded until it is asked for.
 *
 * Each reader can be used alone: `sheets` for CSV and Excel, and `word`, both over the packages of `office`, and
 * `markdown`, which DITA's framework uses for its topics. `import` gives what they read the meanings that paste has,
 * parts it at its headings, and has a framework write the files. Begin with `import/import-file.ts`.
 */
export { ImportError, Report } from "./errors.ts";
export { type Imported, importFile, type ImportRequest, sourceKindOf } from "./import/import-file.ts";
export { Part, valueOf } from "./office/package.ts";
export { convertTopic, planConversion } from "./markdown/convert-topic.ts";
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
export {
  type Inline,
  textOfWord,
  type WordBlock,
  type WordDocument,
  type WordParagraph,
  type WordTable,
} from "./word/model.ts";
export { readWord } from "./word/read.ts";
export {
  MEANINGS,
  NO_STYLES,
  parseStyleMap,
  STYLE_MAP_FILE,
  type StyleMap,
  styleMapText,
  stylesIn,
  type UsedStyle,
} from "./word/style-map.ts";
export { isOn } from "./word/styles.ts";
