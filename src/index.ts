export * from "./framework/public.ts";
export { openDocument, type OpenOptions, SetupError } from "./node/index.ts";
