/**
 * `tagwright/framework`: all that a framework's code may import. The built-in frameworks import nothing else of
 * ours, so whatever they do, a user's module can. A name that is added here is a promise, and belongs in the manual.
 */

import type { Markdown } from "../convert/markdown/markup.ts";

// What a module gives
export type { ExtensionsBundle } from "./extensions/bundle.ts";
export type { FrameworkExtensions } from "./framework.ts";

export type { GrammarDefinition, PatternNode } from "../grammar/index.ts";

// Actions
export { type Action, refuse } from "../edit/index.ts";
export { listAction, type ListKind } from "../features/lists/index.ts";
export { levelActions } from "../features/sections/index.ts";
export { blockAction, codeAction, inlineAction, insertAfterAction } from "../features/structure/index.ts";
export { type Toggle, toggleAction } from "../features/styles/index.ts";

// Images, paste and tables
export type { FormulaVocabulary, ImageVocabulary } from "../features/media/index.ts";
export type { PasteVocabulary, TextStyle } from "../features/paste/index.ts";
export {
  type Attributes,
  type CellLayout,
  type Parts,
  type Plan,
  type PlannedCell,
  type ReportFault,
  type Shape,
  shareOf,
  type Sheet,
  type SheetCell,
  type TableElement,
  type TableLayout,
  type TableModel,
  type TableRole,
  type TableVocabulary,
  type TableWriter,
  valuesOf,
} from "../features/tables/index.ts";

// An open document, and the text of tags
export {
  type Cursor,
  isElement,
  renamed,
  rootElement,
  stringValue,
  tagOf,
  withAttribute,
  withoutAttribute,
  writtenAttributes,
} from "../model/index.ts";
export {
  type Attribute,
  attributeValue,
  escapeAttribute,
  escapeText,
  isInclude,
  isNCName,
  isNmtoken,
  isQName,
  LIMITS,
  type StartTag,
  withoutIllegalCharacters,
} from "../xml/index.ts";

// The project's files
export {
  type Files,
  followInclude,
  Includes,
  isSourceElement,
  SourceElement,
  SourceFile,
  type SourceNode,
  textFragment,
  Unavailable,
} from "../assembly/index.ts";
export {
  canonicalUrl,
  fileNameOf,
  isRemote,
  percentDecoded,
  relativeUrl,
  resolveUrl,
  splitFragment,
} from "../base/index.ts";

// Following and writing references
export {
  type AttributeChanges,
  type Context,
  type Definition,
  type Destination,
  idDefinition,
  includeMarkup,
  type Link,
  type MapMarkup,
  type Markup,
  type Member,
  type Mention,
  type NewElement,
  type OutlineSource,
  PLAIN_VOCABULARY,
  type Referent,
  type Resolver,
  type Substitute,
  type Substitutes,
  type TablePart,
  type Vocabulary,
} from "../assembly/index.ts";

// What is wrong with one
export {
  DEPTH_LIMIT,
  endlessAt,
  type Fault,
  faultAt,
  omissionAt,
  problemOf,
  type ReferenceProblem,
  warningAt,
} from "../assembly/index.ts";

// Conditions
export {
  conditionJudge,
  type ConditionRule,
  type ConditionSet,
  type Flag,
  jointJudge,
  type Judge,
  type Profiled,
  type ProfilingSyntax,
  type ProfilingValue,
} from "../assembly/index.ts";

// Assembling and publishing
export {
  anchorName,
  asksForNewIds,
  type Assembly,
  type AssemblyOptions,
  type Composed,
  elementsIn,
  type ExpandedElement,
  type ExpandedNode,
  type Derived,
  Expansion,
  type ExpansionRules,
  Follower,
  isWebImage,
  type OwnReferences,
  type Publication,
  textOf,
} from "../assembly/index.ts";
export { formatCounter, type Words } from "../style/index.ts";
export type { IndexEntry, PublishedElement, PublishingVocabulary } from "./publishing.ts";
export type { TranslationRules } from "./translating.ts";

// Imports, and topics in Markdown
export type { ImportedDivision, ImportVocabulary } from "./importing.ts";
export type { Converted } from "../assembly/index.ts";
export type { Markdown, MarkupElement, MarkupNode, MarkupProblem } from "../convert/markdown/markup.ts";
export const readMarkdown = async (text: string): Promise<Markdown> =>
  (await import("../convert/markdown/parse.ts")).parseMarkdown(text);
export const readHtml = async (text: string): Promise<Markdown> =>
  (await import("../convert/markdown/html.ts")).parseHtml(text);
/** Undefined if the TeX cannot be read. */
export const mathmlOfTex = async (tex: string, isBlock: boolean): Promise<string | undefined> =>
  (await import("../convert/tex.ts")).mathmlOfTex(tex, isBlock);

// Long work
export { addTo, cached, pauseIfDue } from "../base/index.ts";
