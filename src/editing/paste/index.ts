export { type Pasted, pastesCells, readClipboard, smartPaste, type StoreImages } from "./smart-paste.ts";
export type { Image, PasteVocabulary, TextStyle } from "./tree.ts";
