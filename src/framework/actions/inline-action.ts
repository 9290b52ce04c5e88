import { type Outcome, outcomeOf, refuse, type TagwrightDocument } from "../../edit/index.ts";
import { OPERATIONS } from "../../oxygen/index.ts";
import type { InlineAction } from "../../style/index.ts";
import { presentationOf } from "../parse-document.ts";
import { declaredAction } from "./declared-action.ts";
import { operationName } from "./unsupported.ts";

/** Runs an action that a stylesheet states. Steps that ask nothing are one undo step, and a refusal takes them all back. */
export async function runInlineAction(
  doc: TagwrightDocument,
  { label, steps }: InlineAction,
): Promise<Outcome> {
  const operations = presentationOf(doc).framework?.operations ?? OPERATIONS;
  const place = { url: `${doc.url}/stylesheet`, line: 1, column: 1 };
  const actions = steps.map(({ operation, args }) =>
    declaredAction(
      { id: label, label, modes: [{ operation: operationName(operation), arguments: args, place }] },
      operations,
    ),
  );
  if (actions.length === 1) return doc.perform(actions[0]!);
  return outcomeOf(() =>
    doc.editor.atomically(() => {
      for (const action of actions) {
        const outcome = doc.perform(action);
        if (typeof outcome === "string") refuse(outcome);
      }
    }),
  );
}
