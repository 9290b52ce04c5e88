/** The read-only pages of a comparison. The differences are review marks in them, so the page draws them as it does any. */
import { trackDifferences, type Tracked, withRangesMarked } from "../../../diff/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { parseDocument, presentationOf } from "../../../framework/index.ts";
import { formatTimestamp } from "../../../review/index.ts";
import { DocumentView } from "../../../view/index.ts";
import { sniff, XmlError } from "../../../xml/index.ts";
import { documentOf, fileUrl, type Workbench } from "../../services/index.ts";
import { type Reading, readingFor, type Versions } from "./versions.ts";

export type Layout = "inline" | "sides";

export interface Compared {
  readonly reading: Reading;
  readonly tracked: Tracked;
  /** One, or the old and the new. A version that has no text has no page. */
  readonly pages: readonly (DocumentView | undefined)[];
}

const READ_ONLY = "A comparison cannot be edited.";

export async function compare(
  wb: Workbench,
  { path, old, current }: Versions,
  layout: Layout,
): Promise<Compared> {
  let reading = await readingFor(wb, path, [old.text, current.text]);
  const stamp = { author: current.label, timestamp: formatTimestamp(new Date()) };
  const attempt = async (): Promise<Compared> => {
    const [was, is] = [old, current].map(({ text }) => reading.toXml(text)) as [string, string];
    const tracked = trackDifferences(was, is, stamp, reading.dialect);
    const marked = (side: "old" | "current", text: string, author: string): string =>
      withRangesMarked(text, tracked.changes, side, { ...stamp, author });
    const texts =
      layout === "sides" || !is.trim()
        ? [marked("old", was, old.label), marked("current", is, current.label)]
        : [tracked.prologs.current + tracked.body];
    const docs = await Promise.all(
      texts.map((text) => (sniff(text).root ? open(wb, path, text) : undefined)),
    );
    return { reading, tracked, pages: docs.map((doc) => doc && pageOf(wb, doc, reading.isXml)) };
  };
  return attempt().catch(async (error) => {
    if (!(error instanceof XmlError) || !reading.isXml) throw error;
    // The content of an entity can be compared, but is no document to show.
    reading = await readingFor(wb, "plain.txt", []);
    return attempt();
  });
}

async function open(wb: Workbench, path: string, text: string): Promise<TagwrightDocument> {
  const { load } = wb.project;
  const options = { url: fileUrl(path), load, references: wb.references, encoding: "UTF-8" };
  const doc = await parseDocument(new TextEncoder().encode(text), options);
  const own = wb.tabAt(path) && documentOf(wb.tabAt(path)!);
  if (own) doc.references.context = own.references.context;
  return doc;
}

function pageOf(wb: Workbench, doc: TagwrightDocument, isXml: boolean): DocumentView {
  if (!isXml || presentationOf(doc).stylesheet !== "fitted") doc.tagMode = "none";
  doc.editor.readOnlyReason = READ_ONLY;
  const view = new DocumentView(doc, {
    imageUrl: wb.project.imageUrl,
    onRefusal: wb.notify,
    onCompletionRequest: () => {},
  });
  view.focusOnSelect = false;
  view.dom.classList.toggle("compare-plain", !isXml);
  return view;
}

/** Scrolls to a change, and makes it stand out. */
export function showChange(page: DocumentView, id: string): void {
  const { doc, review } = page;
  const marks = doc.review.list().filter(({ group }) => group === id);
  review.stress(marks.map(({ key }) => key));
  if (!marks[0]) return;
  doc.select(marks[0].start);
  page.revealCaret();
}

export function closePages({ pages }: Compared): void {
  for (const page of pages) {
    page?.destroy();
    page?.doc.close();
  }
}
