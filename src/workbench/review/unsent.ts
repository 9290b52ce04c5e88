/** What was written in a comment's form, and neither sent nor cancelled. */
import type { TagwrightDocument } from "../../edit/index.ts";
import { askChoice } from "../controls/index.ts";
import { notify, type WorkbenchState } from "../store.ts";
import type { Tab } from "../tab.ts";

export const NEW_COMMENT = "new";

export const unsentKey = ({ kind, key }: { kind: string; key: string }): string => `${kind} ${key}`;

const texts = new WeakMap<TagwrightDocument, Map<string, string>>();

/** By `unsentKey`. */
export function unsentIn(doc: TagwrightDocument): Map<string, string> {
  if (!texts.has(doc)) texts.set(doc, new Map());
  return texts.get(doc)!;
}

function documentOf({ content }: Tab): TagwrightDocument | undefined {
  if (content.kind === "source") return content.page?.doc;
  return content.kind === "document" ? content.doc : undefined;
}

function unsentTexts(tab: Tab): string[] {
  const doc = documentOf(tab);
  return doc ? [...unsentIn(doc).values()].filter((text) => text.trim()) : [];
}

export const holdsUnsentComment = (tab: Tab): boolean => unsentTexts(tab).length > 0;

/** Resolves to whether the tab may close. */
export async function mayDropUnsentComment(tab: Tab): Promise<boolean> {
  const [text] = unsentTexts(tab);
  if (text === undefined) return true;
  const answer = await askChoice({
    title: "Discard your unsent comment?",
    message: `“${text.trim().slice(0, 200)}” is not in the file yet. Cancel to go back and send it.`,
    choices: [{ id: "discard", label: "Discard the comment", tone: "danger" }],
  });
  return answer !== undefined;
}

/** When a file is read again, its marks are new ones, so what was unsent waits in the form for a new comment. */
export function carryUnsent({ tabs }: WorkbenchState, previous: WorkbenchState): void {
  for (const old of tabs === previous.tabs ? [] : previous.tabs.filter(holdsUnsentComment)) {
    const tab = tabs.find(({ file }) => file === old.file);
    const doc = tab && documentOf(tab);
    if (!doc || doc === documentOf(old)) continue;
    unsentIn(doc).set(unsentKey({ kind: "new", key: NEW_COMMENT }), unsentTexts(old).join("\n\n"));
    unsentIn(documentOf(old)!).clear();
    notify("Your unsent comment is kept. Choose Add comment to go on with it.");
  }
}
