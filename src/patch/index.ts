/**
 * Applies the result of a transformation to its source, so that only what changed is rewritten.
 *
 * A script sees a document's meaning: entities expanded, defaults filled in, no review markup, no spelling. Its
 * result is therefore compared with that meaning (`pairing.ts` for elements, `matching.ts` for characters), and
 * written again with the source's own bytes wherever it matches (`patch.ts`). What the script never saw is put
 * back beside the content that it stood by (`asides.ts`).
 */

export { FlatDocument, type SourceText } from "./flat-document.ts";
export { type Note, PatchError } from "./notes.ts";
export { patch } from "./patch.ts";
export { type PlainOptions, plainXml } from "./plain-xml.ts";
export { type Splice, splicesBetween } from "./splices.ts";
export { type Content, nameIn, type Position, TreeChanges, treeOf } from "./tree-changes.ts";
export {
  bytesOf,
  edited,
  type Message,
  messageOf,
  messagesAt,
  type Output,
  type Transformed,
} from "./results.ts";
