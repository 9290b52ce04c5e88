export { completeSource, openableStart, type SourceCompletion } from "./completion.ts";
export { formatAndIndent } from "./format.ts";
export { positionAtOffset, sourceWithOffsets } from "./offsets.ts";
export { readsAlike, readSource, replaceModel } from "./replace-source.ts";
export { rightfulDocument, succeed } from "./succession.ts";
