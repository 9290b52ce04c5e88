/** Quick fixes for the problems at the caret: in the context menu, and in a dialog that previews each. */
import type { TagwrightDocument } from "../../../edit/index.ts";
import { editingCommand, mayWrite, type Problem, type WorkbenchFeature } from "../../services/index.ts";

const load = (): Promise<typeof import("./fix-dialog.tsx")> => import("./fix-dialog.tsx");

/** The innermost first. One that only touches a selection, as the element before it does, is not meant. */
function problemsAtCaret({ validation, selection: { anchor, head } }: TagwrightDocument): Problem[] {
  const isBeside = ({ from, to }: Problem): boolean =>
    from < to && ((anchor > head && to === head) || (anchor < head && from === head));
  return validation.problems
    .filter((problem) => problem.from <= head && head <= problem.to && !isBeside(problem))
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
