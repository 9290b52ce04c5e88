export * from "./framework/public.ts";
export {
  joinDocument,
  openDocument,
  type OpenOptions,
  SetupError,
  type SharedDocument,
} from "./node/index.ts";
export type { Refusal } from "./sync/index.ts";
