export { AttributesPanel } from "./attribute-editor.tsx";
export { ElementsPanel } from "./elements-panel.tsx";
export { ProblemsPanel, ProblemSummary } from "./problems-panel.tsx";
