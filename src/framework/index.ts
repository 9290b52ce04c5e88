export { TagwrightDocument } from "../editing/index.ts";
export { formatXPathItem } from "../model/index.ts";
export type { DocumentType, Framework } from "./framework.ts";
export { parseDocument, type ParseOptions, type Presentation, presentationOf } from "./parse-document.ts";
export { ProjectCheck } from "./project-check.ts";
export { projectReferences } from "./project-references.ts";
export { type GivenSchema, SchemaStore } from "./schema-store.ts";
export { validateDocument } from "./validate.ts";
export {
  parseSettings,
  type ProjectPreferences,
  type Settings,
  SETTINGS_FILE,
  SettingsError,
} from "./project-settings.ts";
export { builtInTemplates, fillTemplate, type Template } from "./templates.ts";
