export { type Action, type Ask, type Question, toggleAction } from "./actions.ts";
export { wholeNodes } from "./aids/selected.ts";
export { insertTemplate } from "./aids/templates.ts";
export { countWords, type WordCount } from "./aids/word-count.ts";
export {
  type AttributeValue,
  type AttributeValues,
  AuthorDocumentController,
  type UndoManager,
} from "./controller/controller.ts";
export { AuthorOperationException, BadLocationException } from "./controller/errors.ts";
export { AttributeChangedEvent, type AuthorListener, ContentEvent } from "./controller/events.ts";
export { Position } from "./controller/positions.ts";
export {
  AuthorConstants,
  OffsetInformation,
  type RelativePosition,
  type XPathOptions,
} from "./controller/reader.ts";
export {
  type DocumentOptions,
  type Selection,
  TAG_MODES,
  type TagMode,
  TagwrightDocument,
} from "./document.ts";
export type { Range } from "./edit.ts";
export { Editor } from "./editor.ts";
export type { ClipboardContent } from "./handlers/clipboard.ts";
export type { Toggle } from "./handlers/toggle.ts";
export { type Key, keyName, parseKey } from "./keys.ts";
export {
  type Direction,
  graphemesOf,
  isOpaque,
  lineAround,
  nextField,
  nextStop,
  wordAt,
} from "./navigation.ts";
export {
  blockAction,
  codeAction,
  formulaAt,
  type FormulaVocabulary,
  imageAt,
  type ImageVocabulary,
  inlineAction,
  insertAfterAction,
  levelActions,
  listAction,
  type ListKind,
  type ShownImage,
} from "./authoring/index.ts";
export { type ActionArguments, editAction } from "./edit-action.ts";
export { MATHML, pictureKind } from "./pictures.ts";
export type { PasteVocabulary, StoreImages, TextStyle } from "./paste/index.ts";
export { InvalidEditException, CHANGED_MEANWHILE, type Outcome, outcomeOf, refuse } from "./refusal.ts";
export {
  type Arguments,
  CARET,
  evaluateAlone,
  type Operation,
  OPERATIONS,
  Site,
  xpathFault,
} from "./operations/index.ts";
export { blockOf, DEFAULT_RULES, type EditContext, type EditingRules } from "./rules.ts";
export { AuthorSchemaManager } from "./controller/schema-manager.ts";
export { type AuthorSchemaAwareEditingHandler, SchemaAwareAction } from "./input.ts";
export type { AttributeChoice, ElementChoice } from "./structure.ts";
export {
  type Area,
  type Attributes,
  type CellLayout,
  type CellSelection,
  cssWidths,
  type Grid,
  type Parts,
  type Placed,
  Placer,
  type Plan,
  type PlannedCell,
  readGrid,
  type ReportFault,
  extendRectangle,
  isRectangle,
  rectangleOf,
  selectedCells,
  snapToCells,
  type Shape,
  shareOf,
  type Sheet,
  type SheetCell,
  tableAround,
  tableCheck,
  type TableElement,
  type TableLayout,
  type TableModel,
  type TableRole,
  type TableVocabulary,
  type TableWriter,
  valuesOf,
} from "./tables/index.ts";
export type { LiveValidation, ValidationRules } from "./validation/live-validation.ts";
export type { LocatedProblem } from "./validation/located.ts";
export {
  endOf,
  findAll,
  type Match,
  MovingRanges,
  OBJECT,
  type Passage,
  passagesIn,
  Pattern,
  PatternError,
  type Query,
  rangeOfNode,
  type Replaced,
  replaceInSteps,
  replaceMatches,
  type Run,
  search,
  searchedTexts,
} from "./find/index.ts";
export { ReviewMark } from "./review/mark.ts";
export type { DeletionPart, Review, ReviewFilter, ReviewTarget } from "./review/review.ts";
export { AuthorAccess, type AuthorCaretListener, AuthorEditorAccess } from "./access.ts";
export type { RangeProcessor } from "./controller/controller.ts";
export { AuthorDocumentType } from "./controller/doctype.ts";
export type { AuthorDocumentFilter, AuthorDocumentFilterBypass } from "./controller/filter.ts";
export type {
  ClipboardFragmentProcessor,
  RenderingInfoChangedListener,
  UniqueAttributesProcessor,
} from "./controller/hooks.ts";
export type {
  AuthorFilteredContent,
  AuthorNodesFilter,
  TextContentIterator,
  TextContext,
} from "./controller/text-content.ts";
export type { AuthorPersistentHighlight, AuthorPersistentHighlighter } from "./review/highlighter.ts";
export { correctWord } from "./spelling/correct.ts";
export { type Word, wordsIn } from "./spelling/words.ts";
export {
  adoptSource,
  completeSource,
  formatAndIndent,
  openableStart,
  positionAtOffset,
  readsAlike,
  rightfulDocument,
  type SourceCompletion,
  sourceWithOffsets,
  succeed,
} from "./source/index.ts";
export { PieceEncoder } from "./piece-encoder.ts";
export { SourcePieces } from "./source-pieces.ts";
export {
  carryOut,
  namesAtCaret,
  rewriteDocument,
  trackedAuthor,
  currentReference,
  type DocumentReferences,
  elementAtPlaceOf,
  ElementFinder,
  elementOf,
  entityUrl,
  linkToUnnamed,
  moveEntry,
  profilingTargets,
  type ReferenceContext,
} from "./references/index.ts";
export { controlChoices, controlValue, setControlValue } from "./control-values.ts";
export type { ExternalHandler } from "./input.ts";
export type { Proposals } from "./schema/proposals.ts";
export { TYPING_PAUSE_MS } from "./validation/background-check.ts";
