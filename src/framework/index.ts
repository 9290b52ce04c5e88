/**
 * Knows no vocabulary, but finds what does. It reads the installed frameworks, in our format or Oxygen's,
 * detects which one a document belongs to, and opens the document with that one's grammar, styles and
 * actions. Begin with `parse-document.ts`.
 */

export { runInlineAction } from "./actions/inline-action.ts";
export { formatDate, replaceVariables } from "./actions/variables.ts";
export { isBuiltIn } from "./built-in.ts";
export { type FrameworkProblem, type Item, type ItemGroup, SEPARATOR } from "./definition/definition.ts";
export { attributeDefaults } from "./defaults.ts";
export { dialectOf } from "./dialect.ts";
export { keepsTracking, newErrors, withNewText } from "./edit-file.ts";
export { locateElement } from "./extensions/activate.ts";
export type { FrameworkModule, TrustsModule } from "./extensions/user-modules.ts";
export type { Framework, FrameworkExtensions } from "./framework.ts";
export { FOLDER_ENTRIES, HOLDERS, holdersOf, isDefinitionFile, listResource } from "./host.ts";
export { hostingFrameworks } from "./hosting.ts";
export type { ImportedDivision, ImportPlace, ImportVocabulary } from "./importing.ts";
export {
  documentExtensions,
  documentNames,
  forgetFrameworks,
  frameworksOf,
  sharingFrameworks,
  wordsFor,
} from "./installed.ts";
export { parseDocument, type ParseOptions, presentationOf } from "./parse-document.ts";
export { printStylesOf } from "./print-styles.ts";
export { ProjectCheck } from "./project-check.ts";
export { inspectionOf, ownVocabularies, projectReferences } from "./project-references.ts";
export {
  parseSettings,
  type ProjectPreferences,
  type Settings,
  SETTINGS_FILE,
  SettingsError,
} from "./project-settings.ts";
export { filesOf } from "./publication-files.ts";
export type { IndexEntry, PublishedElement, PublishingVocabulary } from "./publishing.ts";
export { type CheckedProject, RepeatedCheck } from "./repeated-check.ts";
export { type FrameworkReport, reportOnFrameworks } from "./report.ts";
export { resolveDocument, type ResolveOptions } from "./resolve.ts";
export { rewriteFile } from "./rewrite-file.ts";
export { jobOf, projectScenarios, SCENARIOS_KEY } from "./scenarios.ts";
export { type GivenSchema, SchemaStore } from "./schema-store.ts";
export { type ReadSource, sourceReader } from "./source-reader.ts";
export { loadStylesheets, type StyleChoice } from "./stylesheets.ts";
export { fillTemplate, listTemplates, type Template } from "./templates.ts";
export type { TranslationRules } from "./translating.ts";
export { inspectDocument, type Inspection, validateDocument } from "./validate.ts";
export { DELIVERABLE_FORMATS, type DeliverableSettings, type ThemeSettings } from "./deliverables.ts";
