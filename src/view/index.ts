export { copyToClipboard, readClipboard } from "./clipboard.ts";
export { DocumentView } from "./document-view.ts";
export type { ViewOptions } from "./stage.ts";
