/** What the embedded editor shares with the workbench. None of it may touch React or the store. */
export { type Completion, completionsAtCaret, isPossible } from "./completion/completions.ts";
