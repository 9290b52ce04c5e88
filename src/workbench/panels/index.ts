import "./panels.css";

export { AttributesPanel } from "./attribute-editor.tsx";
export { ElementsPanel } from "./elements-panel.tsx";
export { OutlinePanel } from "./outline/outline-panel.tsx";
export { ProblemsPanel, ProblemSummary } from "./problems-panel.tsx";
