import type { Work } from "../xml/index.ts";
import type { Action } from "./actions.ts";
import type { Edit } from "./edit.ts";

export type ActionArguments = Readonly<Record<string, unknown>>;

/** All of an action but what it does. */
export type ActionInfo = Omit<Action, "run" | "refusal">;

/** An action that is one edit, and so can be tried out before it is offered. */
export function editAction(
  info: ActionInfo,
  build: (edit: Edit, args: ActionArguments) => Work<void>,
): Action {
  return {
    ...info,
    run: (doc, args = {}) => doc.pacedEdit(info.label, (edit) => build(edit, args)),
    refusal: (doc, args = {}) => doc.editor.refusalOf((edit) => build(edit, args)),
  };
}
