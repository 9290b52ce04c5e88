import type { Command } from "../commands.ts";
import { nextProblem, selectProblem } from "../panels/problems.ts";
import { activeDocument, openPopup } from "../store.ts";

/** Returns what the status bar should say. */
function goToProblem(direction: -1 | 1): string | undefined {
  const doc = activeDocument()?.doc;
  if (!doc) return undefined;
  const problem = nextProblem(doc.validation.problems, doc.selection.head, direction);
  if (!problem)
    return doc.validation.isCurrent ? "No problems found." : "The document is still being checked.";
  selectProblem(doc, problem);
  return problem.message;
}

export const PANEL_COMMANDS: readonly Command[] = [
  { id: "completion", label: "Insert element", shortcut: "Mod+Space", run: () => openPopup("completion") },
  { id: "attributes", label: "Edit attributes", shortcut: "Alt+Enter", run: () => openPopup("attributes") },
  { id: "rename", label: "Rename element", shortcut: "F2", run: () => openPopup("rename") },
  { id: "problem.next", label: "Next problem", shortcut: "F8", run: () => goToProblem(1) },
  { id: "problem.previous", label: "Previous problem", shortcut: "Shift+F8", run: () => goToProblem(-1) },
];
