import type { Work } from "../base/index.ts";
import type { Action } from "./command.ts";
import type { TagwrightDocument } from "./document.ts";
import type { Edit } from "./edit.ts";
import type { Outcome } from "./refusal.ts";

export type ActionArguments = Readonly<Record<string, unknown>>;

/** All of an action but what it does. */
export type ActionInfo = Omit<Action, "run" | "refusal">;

/** A long edit that gets this far is taken to be possible, so that a menu opens at once. */
const MOST_STEPS_TRIED = 500;

/** An action that is one edit, and so can be tried out before it is offered. */
export function editAction(
  info: ActionInfo,
  build: (edit: Edit, args: ActionArguments) => Work<void>,
): Action {
  return {
    ...info,
    run: (doc, args = {}) => doc.pacedEdit(info.label, (edit) => build(edit, args)),
    refusal: (doc, args = {}) => doc.editor.refusalOf((edit) => build(edit, args), MOST_STEPS_TRIED),
  };
}

export const missingArgument = (name: string): string => `This action needs the argument \`${name}\`.`;

/** For an action that is given an element's name. */
export function withName(run: (doc: TagwrightDocument, name: string) => Outcome): Action["run"] {
  return (doc, args) => (typeof args?.name === "string" ? run(doc, args.name) : missingArgument("name"));
}
