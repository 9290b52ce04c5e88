/**
 * The kernel. Every change of a document is an `Edit`: a list of primitives, made on a copy of the state,
 * checked against the grammar, and then committed by the `Editor` as one `Change`. `transforms` are the
 * larger moves that features share, and `feature.ts` says how they register.
 */
export { Chain } from "./chain.ts";
export { type AppliedStep, Change } from "./change.ts";
export {
  type Action,
  type ActionArguments,
  type ActionInfo,
  type Ask,
  type Command,
  editAction,
  type Key,
  keyName,
  missingArgument,
  parseKey,
  type Question,
  withName,
} from "./command.ts";
export {
  conditionsLeft,
  conditionsOver,
  isSameSetting,
  ownConditions,
  type Setting,
  settingsWithout,
  spelled,
} from "./conditions.ts";
export { type Selection, TagwrightDocument } from "./document.ts";
export { TAG_MODES, type TagMode } from "./tag-modes.ts";
export type { EditData } from "./edit-data.ts";
export { Edit } from "./edit.ts";
export { Editor, type Gate } from "./editor.ts";
export { firstLeafPosition, isolate, rename, setAttribute, surround } from "./elements.ts";
export { type ConcurrentEdits, type Feature, type Hooks, runHooks } from "./feature.ts";
export type { UndoStep } from "./history.ts";
export { idAttributesOf, repeatedIds, tagForSecondHalf, UsedIds, withUnusedIds } from "./ids.ts";
export { indentUnit, lineOf, shifted, shiftedLayout } from "./indentation.ts";
export {
  type Direction,
  graphemesOf,
  inside,
  isAtEdge,
  isOpaque,
  itemAt,
  lineAround,
  nearestLine,
  neighbour,
  nextField,
  nextLine,
  nextStop,
  nextWordStop,
  opposite,
  outermostLine,
  outside,
  wordAt,
  wordEdge,
} from "./navigation.ts";
export { isVerbatim, type Range, type TextChange } from "./primitives.ts";
export {
  atRootTag,
  type Fault,
  inDocumentOrder,
  locate,
  type LocatedProblem,
  MovingProblems,
  type Placed,
  type Sliced,
  TreeSearch,
} from "./problems.ts";
export {
  balancedRange,
  clear,
  contentOf,
  firstLeafDepth,
  flatRanges,
  intoFirstLeaf,
  nodesIn,
} from "./ranges.ts";
export type { Copy, Stamp, StartRecording } from "./recorder.ts";
export {
  CHANGED_MEANWHILE,
  InvalidEditException,
  type Outcome,
  outcomeInSlices,
  outcomeOf,
  refuse,
  refusingBadXml,
} from "./refusal.ts";
export {
  areAlike,
  blockOf,
  DEFAULT_RULES,
  type EditContext,
  type EditingRules,
  isAdmonition,
  isAside,
  isBlankElement,
  isHeaded,
  isHeading,
  isListItem,
  isParagraph,
  isPlaceholder,
  isTablePart,
  MATHML,
  nameLike,
  pictureKind,
} from "./rules.ts";
export { spellName } from "./schema/new-elements.ts";
export type { AttributeProposal, Proposals } from "./schema/proposals.ts";
export { States } from "./schema/states.ts";
export type { Checked, Finding } from "./schema/tree-check.ts";
export {
  fitAtCaret,
  insertBlocks,
  leaveParagraph,
  parseNew,
  placeInOrAmongLines,
  placeNew,
  renameLocally,
} from "./transforms/blocks.ts";
export {
  type ClipboardContent,
  copyRange,
  keepConditions,
  noteLostConditions,
  parsePasted,
  tightened,
  withFilledElements,
} from "./transforms/clipboard.ts";
export {
  deleteRange,
  deleteSelection,
  deleteSelectionInSlices,
  hiddenBeside,
  joinEnds,
  refuseHidden,
} from "./transforms/deletion.ts";
export { fit, fitInSlices, furtherOut, keepApart, openUp, wrappings } from "./transforms/fitting.ts";
export {
  deleteTags,
  dissolve,
  handDown,
  identityOf,
  isOfOneKind,
  isPlainMarkup,
  joinKeepingIdentity,
  LossException,
  removeAll,
  setAll,
} from "./transforms/identity.ts";
export {
  changeAttribute,
  insertElement,
  moveNodes,
  moveOnToElement,
  newElement,
  outermost,
  placeToType,
  settleCaret,
  surroundWith,
  toggleComment,
} from "./transforms/structure.ts";
export { keepsLineBreaks, typeTab, typeText } from "./transforms/typing.ts";
export type { Way } from "./trial.ts";
export { checkEncodable, checkNotReused, UNTRACKABLE_ABOVE_DOCTYPE } from "./well-formedness.ts";
