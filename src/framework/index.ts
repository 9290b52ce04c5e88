export { TagwrightDocument } from "../editing/index.ts";
export { formatXPathItem } from "../model/index.ts";
export { isBuiltIn } from "./built-in.ts";
export {
  type CompletionEntry,
  type FrameworkProblem,
  type Item,
  type ItemGroup,
  SEPARATOR,
} from "./definition/definition.ts";
export type { Framework, FrameworkExtensions } from "./framework.ts";
export { FOLDER_ENTRIES, holdersOf, isDefinitionFile } from "./host.ts";
export { hostingFrameworks } from "./hosting.ts";
export {
  documentNames,
  forgetFrameworks,
  frameworksOf,
  type InstalledFrameworks,
  sharingFrameworks,
} from "./installed.ts";
export { type FrameworkReport, reportOnFrameworks } from "./report.ts";
export { type StyleChoice } from "./stylesheets.ts";
export { parseDocument, type ParseOptions, type Presentation, presentationOf } from "./parse-document.ts";
export { ProjectCheck } from "./project-check.ts";
export { projectReferences } from "./project-references.ts";
export { filesOf } from "./publication-files.ts";
export { rewriteFile } from "./rewrite-file.ts";
export { type GivenSchema, SchemaStore } from "./schema-store.ts";
export { inspectDocument, type Inspection, validateDocument } from "./validate.ts";
export {
  parseSettings,
  type ProjectPreferences,
  type Settings,
  SETTINGS_FILE,
  SettingsError,
} from "./project-settings.ts";
export { listTemplates, fillTemplate, type Template } from "./templates.ts";
export { formatDate } from "./actions/date.ts";
export { replaceVariables } from "./actions/variables.ts";
export { runInlineAction } from "./actions/inline-action.ts";
export { locateElement } from "./extensions/locator.ts";
export type { FrameworkModule, TrustsModule } from "./extensions/user-modules.ts";
export { printStylesOf } from "./print-styles.ts";
export type { Assembly, Composed, IndexEntry, PublishedElement, PublishingVocabulary } from "./publishing.ts";
