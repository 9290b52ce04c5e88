export { completeSource, openableStart, type SourceCompletion } from "./completion.ts";
export { FORMAT_ACTION, formatAndIndent } from "./format.ts";
export { positionAtOffset, sourceWithOffsets } from "./offsets.ts";
export { adoptSource, readsAlike, replaceSource } from "./replace-source.ts";
export { rightfulDocument, succeed } from "./succession.ts";
