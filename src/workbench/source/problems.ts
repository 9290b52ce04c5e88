import { forEachDiagnostic } from "@codemirror/lint";
import type { EditorState } from "@codemirror/state";
import type { Problem } from "../../xml/index.ts";

export interface SourceProblem extends Pick<Problem, "line" | "severity" | "message"> {
  readonly from: number;
}

export function problemsOf(state: EditorState): SourceProblem[] {
  const problems: SourceProblem[] = [];
  forEachDiagnostic(state, ({ severity, message }, from) => {
    problems.push({
      from,
      message,
      line: state.doc.lineAt(from).number,
      severity: severity === "error" ? severity : "warning",
    });
  });
  return problems;
}
