/** Edits to a file other than the one in front. Each is made in the file's own document, which opens in a tab behind. */
import { fileNameOf } from "../../base/index.ts";
import type { Outcome, TagwrightDocument } from "../../edit/index.ts";
import { pathOfUrl } from "../files/project.ts";
import { saveFile } from "../files/save.ts";
import { openBehind } from "../files/tabs.ts";
import { frontDocument, trackedLike } from "../files/tracking.ts";
import { activeDocument } from "../store.ts";
import { holdsUnsavedWork } from "../tab.ts";
import { placeInContext } from "./context.ts";
import { references } from "./project.ts";

export type Change = (doc: TagwrightDocument) => Outcome | Promise<Outcome>;

let lastChange: Promise<unknown> = Promise.resolve();

export const changesMade = (): Promise<unknown> => lastChange;

/**
 * A change is tracked if the front document's are, and waits for the saving of the one before. A file with
 * no unsaved edits of its own is saved at once.
 */
export function changeFile(url: string, change: Change): Promise<Outcome> {
  const front = frontDocument();
  const outcome = lastChange.then(() => changeNow(url, (doc) => trackedLike(front, doc, () => change(doc))));
  lastChange = outcome.catch(() => undefined);
  return outcome;
}

async function changeNow(url: string, change: Change): Promise<Outcome> {
  const path = pathOfUrl(url);
  const tab = path === undefined ? undefined : await openBehind(path);
  if (tab?.content.kind !== "document")
    return `${fileNameOf(url)} must be open as a styled page to be changed here.`;
  const { doc, view } = tab.content;
  doc.references.attach();
  if (activeDocument() !== tab.content) {
    doc.references.rest();
    await placeInContext(doc);
  }
  const wasSaved = !holdsUnsavedWork(tab);
  view.focusOnSelect = false;
  try {
    const refusal = await change(doc);
    if (refusal) return refusal;
  } finally {
    view.focusOnSelect = true;
  }
  references.refresh();
  return !wasSaved || (await saveFile(tab.file))
    ? undefined
    : `${fileNameOf(url)} could not be saved. Its tab says why.`;
}
