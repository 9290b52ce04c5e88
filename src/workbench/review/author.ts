/** The name under which changes and comments are made. */
import type { TagwrightDocument } from "../../edit/index.ts";
import { askText } from "../controls/index.ts";
import { readProject } from "../files/project.ts";
import { scheduleRevision } from "../revision.ts";
import { setPreferences, useWorkbench, type WorkbenchState } from "../store.ts";

/** For each document that has had the preferred name, the one that it was opened with. */
const usualNames = new WeakMap<TagwrightDocument, string>();

export function applyAuthor(
  { tabs, preferences: { author } }: WorkbenchState,
  previous: WorkbenchState,
): void {
  const isChanged = author !== previous.preferences.author;
  if (!isChanged && tabs === previous.tabs) return;
  for (const { content } of tabs) {
    if (content.kind !== "document" || (usualNames.has(content.doc) && !isChanged)) continue;
    const { doc } = content;
    if (!usualNames.has(doc)) usualNames.set(doc, doc.author);
    doc.author = author.trim() || usualNames.get(doc)!;
  }
}

export async function askForAuthor(): Promise<void> {
  const usual = (await readProject()).author;
  const answer = await askText({
    title: "Your name",
    label: "Name on your changes and comments",
    hint: usual ? `Leave it empty to use ${usual}.` : undefined,
    value: useWorkbench.getState().preferences.author || usual,
    submit: "Use this name",
  });
  if (answer === undefined) return;
  setPreferences({ author: answer.trim() === usual ? "" : answer.trim() });
  scheduleRevision();
}
