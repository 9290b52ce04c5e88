/** Two versions of a text: how they differ, and both sets of edits put together. */
export { DifferenceSummary, showComparison } from "./compare-dialog.tsx";
export { mergeTexts } from "./merge.ts";
