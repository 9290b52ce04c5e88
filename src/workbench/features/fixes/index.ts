/** Quick fixes for the problems at the caret: in the context menu, and in a dialog that previews each. */
import type { TagwrightDocument } from "../../../edit/index.ts";
import { editingCommand, mayWrite, type Problem, type WorkbenchFeature } from "../../services/index.ts";

const load = (): Promise<typeof import("./fix-dialog.tsx")> => import("./fix-dialog.tsx");

/** The innermost first. */
function problemsAtCaret({ validation, selection: { head } }: TagwrightDocument): Problem[] {
  return validation.problems
    .filter(({ from, to }) => from <= head && head <= to)
    .sort((a, b) => b.from - a.from);
}

export const feature: WorkbenchFeature = {
  name: "Quick fixes",
  commands: [
    editingCommand(
      "problem.fix",
      "Quick fix…",
      async (wb, { doc }) => {
        const problems = problemsAtCaret(doc);
        return problems.length > 0
          ? (await load()).showFixes(wb, doc, problems)
          : "There is no problem at the caret. F8 goes to the next one.";
      },
      "Alt+Shift+Enter",
    ),
  ],
  menus: {
    async "page.corrections"(wb, { doc }) {
      const problems = problemsAtCaret(doc);
      return problems.length > 0 && mayWrite(wb) ? (await load()).fixEntries(wb, doc, problems) : [];
    },
  },
};
