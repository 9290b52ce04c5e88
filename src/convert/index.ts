/**
 * Brings content in from other formats, and takes it out to translators. Nothing here is loaded until it is asked for.
 *
 * Each reader can be used alone: `sheets` for CSV and Excel, over the packages of `office`.
 */
export { ImportError, Report } from "./errors.ts";
export type { Value } from "./sheets/grid.ts";
export { readRecords, type SheetOptions } from "./sheets/read.ts";
export { type Field, type Records, recordsXml } from "./sheets/records.ts";
