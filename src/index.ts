export * from "./framework/public.ts";
export {
  type FilledFile,
  type FillOptions,
  joinDocument,
  openDocument,
  type OpenOptions,
  openTemplate,
  SetupError,
  type SharedDocument,
  type TemplateFile,
} from "./node/index.ts";
export type { Refusal } from "./sync/index.ts";
