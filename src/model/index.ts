/**
 * The document in memory: immutable ProseMirror nodes, each of which keeps the bytes that spell it. This
 * folder reads a text into them, writes them back, and gives a `Cursor` for a node at its place. It makes no
 * edits. Begin with `schema.ts`.
 */

export { applyStep, spliceTexts } from "./apply-step.ts";
export {
  AttrValue,
  AuthorAttribute,
  AuthorDocument,
  AuthorElement,
  AuthorNode,
  AuthorParentNode,
  AuthorReferenceNode,
  AuthorTextNode,
  baseUrlOf,
  NodeRegistry,
  relocate,
} from "./author-node.ts";
export type { BuiltContent } from "./build.ts";
export {
  childAtOffset,
  type Chunk,
  chunksOf,
  commonEnds,
  isWide,
  offsetOfChild,
  sliceChildren,
} from "./chunks.ts";
export {
  commonParent,
  Cursor,
  type DocumentContext,
  isBetweenBlocks,
  type Place,
  placeAt,
  rootElement,
} from "./cursor.ts";
export { type Difference, differencesBetween, differencesInSlices } from "./difference.ts";
export { AuthorDocumentFragment, standaloneXml, withEntitiesExpanded } from "./fragment.ts";
export {
  carriesEmptyTag,
  EMPTY_TAG_PAIR,
  type Marker,
  markerFor,
  Markers,
  markersOf,
  type MarkerTarget,
  moved,
  type Placed,
  withEmptyTag,
} from "./markers.ts";
export { PieceEncoder } from "./piece-encoder.ts";
export { changeInRuns, changeInSlices } from "./runs.ts";
export { fitStylesheet, readContent, readContentInSlices, readModelInSlices, readNodes } from "./read.ts";
export {
  COMMENT_TAG,
  createNode,
  holdsRawText,
  idOf,
  isElement,
  kindOf,
  type Layout,
  layoutOf,
  mapChildren,
  NO_LAYOUT,
  type NodeKind,
  type Prolog,
  prologOf,
  pseudoTag,
  referenceProblem,
  schema,
  spelling,
  spellingOf,
  tagOf,
  toOffset,
  toPos,
  withAttrs,
  withLayout,
  withNewIds,
  withPseudoClasses,
} from "./schema.ts";
export { SourcePieces } from "./source-pieces.ts";
export {
  changeTags,
  declareNamespaces,
  dropRepeatedNamespaces,
  isSelfClosing,
  nameEnd,
  opened,
  referToUnencodable,
  renamed,
  withAttribute,
  withoutAttribute,
  writtenAttributes,
} from "./start-tag.ts";
export { markedText, MARKER, plainText, splitsCharacter, stringValue } from "./text.ts";
export {
  locateInSlices,
  locateInSource,
  writeContent,
  writeContentInSlices,
  writeDocument,
} from "./writer.ts";
