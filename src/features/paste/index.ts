export { type Pasted, readClipboard, type StoreImages } from "./read-clipboard.ts";
export { markupFor, pastesCells, smartPaste } from "./smart-paste.ts";
export { type Copied, copyRanges, copySelection } from "./source.ts";
export type { Image, TextStyle } from "./tree.ts";
export type { PasteVocabulary } from "./vocabulary.ts";
