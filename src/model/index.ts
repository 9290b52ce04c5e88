export { applyStep } from "./apply-step.ts";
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
  spliced,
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
export { type Difference, differencesBetween, differencesInSteps } from "./difference.ts";
export { fitStylesheet } from "./fitted-stylesheet.ts";
export { AuthorDocumentFragment, balancedContent, standaloneXml, withEntitiesExpanded } from "./fragment.ts";
export {
  carriesEmptyTag,
  EMPTY_TAG_PAIR,
  type Marker,
  markerFor,
  Markers,
  markersOf,
  MarkerStep,
  type MarkerTarget,
  moved,
  type Placed,
  withEmptyTag,
} from "./markers.ts";
export { declareNamespaces, dropRepeatedNamespaces } from "./namespaces.ts";
export { PieceEncoder } from "./piece-encoder.ts";
export { readContent, readModel, readModelInSlices, readNodes } from "./read.ts";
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
  newId,
  NO_LAYOUT,
  type NodeKind,
  prologOf,
  referenceProblem,
  schema,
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
export { locateInSource, writeContent, writeDocument } from "./writer.ts";
