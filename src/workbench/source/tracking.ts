/** While tracking is on, what is typed in the source becomes tracked changes when it is saved or the page comes back. */
import type { Progressing } from "../../base/index.ts";
import { InvalidEditException, type TagwrightDocument } from "../../edit/index.ts";
import { adoptSource, readsAlike } from "../../features/source/index.ts";
import { XmlError } from "../../xml/index.ts";
import { askChoice } from "../controls/index.ts";
import { CANCELLED, withProgressDialog } from "../controls/progress.tsx";

/** With "untracked" the page is as it was, and the writer wants the text all the same. */
export type Tracked = "tracked" | "untracked" | "cancelled";

function* refusalOf(
  doc: TagwrightDocument,
  text: string,
  caret: number,
  mayBeIllFormed: boolean,
): Progressing<{ reason?: string }> {
  if (!readsAlike(doc, text))
    return { reason: "They change the encoding, the document type, its entities, a schema or a stylesheet." };
  try {
    yield* adoptSource(doc, text, { isTracked: true, caret });
    return {};
  } catch (error) {
    if (error instanceof InvalidEditException) return { reason: error.message };
    if (mayBeIllFormed && error instanceof XmlError) return { reason: "The text is not well-formed yet." };
    throw error;
  }
}

/** Gives the page the edits as tracked changes, or else asks. Throws an `XmlError` if the text is ill-formed, unless it `mayBeIllFormed`. */
export async function trackEdits(
  doc: TagwrightDocument,
  text: string,
  caret: number,
  mayBeIllFormed: boolean,
): Promise<Tracked> {
  const result = await withProgressDialog("Track the edits", refusalOf(doc, text, caret, mayBeIllFormed));
  if (result === CANCELLED) return "cancelled";
  if (!result.reason) return "tracked";
  const answer = await askChoice({
    title: "These edits cannot be tracked",
    message: result.reason,
    choices: [{ id: "untracked", label: "Keep them untracked", tone: "danger" }],
  });
  return answer ?? "cancelled";
}
