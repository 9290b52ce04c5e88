export { completeSource, openableStart, type SourceCompletion } from "./completion.ts";
export { formatAndIndent } from "./format.ts";
export { positionAtOffset, sourceWithOffsets } from "./offsets.ts";
export { adoptSource, readsAlike } from "./replace-source.ts";
export { rightfulDocument, succeed } from "./succession.ts";
