export { TYPING_PAUSE_MS } from "../base/index.ts";
export type { Action, Ask, Question } from "../edit/command.ts";
export {
  type DocumentOptions,
  type Selection,
  TAG_MODES,
  type TagMode,
  TagwrightDocument,
} from "../edit/document.ts";
export { type ActionArguments, editAction } from "../edit/edit-action.ts";
export { Editor } from "../edit/editor.ts";
export { type Key, keyName, parseKey } from "../edit/keys.ts";
export {
  type Direction,
  graphemesOf,
  isOpaque,
  lineAround,
  nextField,
  nextStop,
  wordAt,
} from "../edit/navigation.ts";
export { MATHML, pictureKind } from "../edit/pictures.ts";
export { CHANGED_MEANWHILE, InvalidEditException, type Outcome, outcomeOf, refuse } from "../edit/refusal.ts";
export { blockOf, DEFAULT_RULES, type EditContext, type EditingRules } from "../edit/rules.ts";
export type { Proposals } from "../edit/schema/proposals.ts";
export type { ClipboardContent } from "../edit/transforms/clipboard.ts";
export type { Range } from "../edit/trial.ts";
export { wholeNodes } from "../features/aids/selected.ts";
export { insertTemplate } from "../features/aids/templates.ts";
export { countWords, type WordCount } from "../features/aids/word-count.ts";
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
  search,
  searchedTexts,
} from "../features/find/index.ts";
export { toggleAction } from "../features/keys/actions.ts";
export {
  carryOut,
  currentReference,
  type DocumentReferences,
  elementAtPlaceOf,
  ElementFinder,
  elementOf,
  entityUrl,
  linkToUnnamed,
  moveEntry,
  namesAtCaret,
  profilingTargets,
  type ReferenceContext,
  rewriteDocument,
  trackedAuthor,
} from "../features/links/index.ts";
export { listAction, type ListKind } from "../features/lists/lists.ts";
export { formulaAt, type FormulaVocabulary } from "../features/media/formulas.ts";
export { imageAt, type ImageVocabulary, type ShownImage } from "../features/media/images.ts";
export type { PasteVocabulary, StoreImages, TextStyle } from "../features/paste/index.ts";
export { ReviewMark } from "../features/review/mark.ts";
export type { DeletionPart, Review, ReviewFilter, ReviewTarget } from "../features/review/review.ts";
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
} from "../features/source/index.ts";
export { correctWord } from "../features/spelling/correct.ts";
export { type Word, wordsIn } from "../features/spelling/words.ts";
export {
  blockAction,
  codeAction,
  inlineAction,
  insertAfterAction,
} from "../features/structure/insertions.ts";
export { levelActions } from "../features/structure/sections.ts";
export type { AttributeChoice, ElementChoice } from "../features/structure/structure.ts";
export type { Toggle } from "../features/styles/toggle.ts";
export {
  type Area,
  type Attributes,
  type CellLayout,
  type CellSelection,
  cssWidths,
  extendRectangle,
  type Grid,
  isRectangle,
  type Parts,
  type Placed,
  Placer,
  type Plan,
  type PlannedCell,
  readGrid,
  rectangleOf,
  type ReportFault,
  selectedCells,
  type Shape,
  shareOf,
  type Sheet,
  type SheetCell,
  snapToCells,
  tableAround,
  tableCheck,
  type TableElement,
  type TableLayout,
  type TableModel,
  type TableRole,
  type TableVocabulary,
  type TableWriter,
  valuesOf,
} from "../features/tables/index.ts";
export type { LiveValidation, ValidationRules } from "../features/validation/live-validation.ts";
export type { LocatedProblem } from "../features/validation/located.ts";
export { type Chunk, PieceEncoder, SourcePieces } from "../model/index.ts";
export { AuthorAccess, type AuthorCaretListener, AuthorEditorAccess } from "../oxygen/access.ts";
export { controlChoices, controlValue, setControlValue } from "../oxygen/control-values.ts";
export {
  type AttributeValue,
  type AttributeValues,
  AuthorDocumentController,
  type RangeProcessor,
  type UndoManager,
} from "../oxygen/controller/controller.ts";
export { AuthorDocumentType } from "../oxygen/controller/doctype.ts";
export { AuthorOperationException, BadLocationException } from "../oxygen/controller/errors.ts";
export { AttributeChangedEvent, type AuthorListener, ContentEvent } from "../oxygen/controller/events.ts";
export type { AuthorDocumentFilter, AuthorDocumentFilterBypass } from "../oxygen/controller/filter.ts";
export type {
  ClipboardFragmentProcessor,
  RenderingInfoChangedListener,
  UniqueAttributesProcessor,
} from "../oxygen/controller/hooks.ts";
export { Position } from "../oxygen/controller/positions.ts";
export {
  AuthorConstants,
  OffsetInformation,
  type RelativePosition,
  type XPathOptions,
} from "../oxygen/controller/reader.ts";
export { AuthorSchemaManager } from "../oxygen/controller/schema-manager.ts";
export type {
  AuthorFilteredContent,
  AuthorNodesFilter,
  TextContentIterator,
  TextContext,
} from "../oxygen/controller/text-content.ts";
export type { AuthorPersistentHighlight, AuthorPersistentHighlighter } from "../oxygen/highlighter.ts";
export {
  type AuthorSchemaAwareEditingHandler,
  type ExternalHandler,
  SchemaAwareAction,
} from "../oxygen/input.ts";
export { type Arguments, CARET } from "../oxygen/operations/arguments.ts";
export { type Operation, OPERATIONS } from "../oxygen/operations/operations.ts";
export { evaluateAlone, Site, xpathFault } from "../oxygen/operations/site.ts";
