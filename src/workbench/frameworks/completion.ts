import type { TagwrightDocument } from "../../edit/index.ts";
import { presentationOf } from "../../framework/index.ts";
import { type Completion, type CompletionSource, withTemplates } from "../completion/completions.ts";
import { foreseenRefusal } from "../trials.ts";
import { runAction } from "./items.ts";

/** Adds the actions that the framework offers here, and takes out the elements that it hides or replaces. */
export function withFrameworkEntries(doc: TagwrightDocument, source: CompletionSource): CompletionSource {
  const { completion = [], hiddenElements = [] } = presentationOf(doc).framework?.definition ?? {};
  const hidden = new Set(hiddenElements);
  const entries = completion.flatMap(({ action: id, label, replaces }): Completion[] => {
    const action = doc.actions.get(id);
    if (!action || foreseenRefusal(doc, action) !== undefined) return [];
    if (replaces) hidden.add(replaces);
    const name = label ?? replaces ?? action.label;
    return [{ kind: "template", name, description: action.description, apply: () => runAction(doc, action) }];
  });
  return withTemplates((filter) => source(filter).filter(({ name }) => !hidden.has(name)), entries);
}
