export { applyResults } from "./apply.ts";
export { FileChanges } from "./file-changes.tsx";
export { currentText, filesIn, scenariosFor, type Scope, SCOPES, withNewErrors } from "./jobs.ts";
export { previewResults } from "./preview-dialog.tsx";
export { runScenario } from "./run-scenario.ts";
