export { type Pasted, pastesCells, readClipboard, smartPaste } from "./smart-paste.ts";
export type { Image, PasteVocabulary, TextStyle } from "./tree.ts";
