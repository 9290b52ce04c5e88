/** The publications that a reviewer can read, and their contents. */
import type { OutlineEntry, Publication, SourceElement } from "../../../assembly/index.ts";
import { fileNameOf, splitFragment } from "../../../base/index.ts";
import { rootElement, toOffset } from "../../../model/index.ts";
import {
  closeTab,
  fileUrl,
  goToElement,
  holdsUnsavedWork,
  type OpenDocument,
  openFile,
  pathOfUrl,
  titleOf,
  unsentWork,
  type Workbench,
} from "../../services/index.ts";
import { type Growing, readingEach } from "../../ui/index.ts";

export interface Shelved {
  readonly url: string;
  readonly title: string;
  holds(url: string): boolean;
}

export interface Entry {
  readonly title: string;
  readonly level: number;
  /** Undefined for a heading, and for what is not a file of the project. */
  readonly path: string | undefined;
  /** For a part of a book, which need not begin its file. */
  readonly element?: SourceElement;
}

const titleOfWhole = async (publication: Publication): Promise<string> =>
  (await titleOf(publication.root.root, publication)) ?? fileNameOf(publication.root.url);

/** That of a limited link; or else the project's maps and books, and then the documents that are in none. */
export async function shelfOf(wb: Workbench): Promise<Shelved[]> {
  const { team } = await wb.project.describe();
  const shelved = async (publication: Publication): Promise<Shelved> => ({
    url: publication.root.url,
    title: await titleOfWhole(publication),
    holds: (url) => publication.has(url),
  });
  if (team?.path) return [await shelved(await wb.references.publication(fileUrl(team.path)))];
  const urls = await wb.project.urls();
  const roots = await wb.referenceCache.readingAhead(urls, () => wb.references.roots(urls));
  const loose = urls.filter(
    (url) => !roots.some((root) => root.has(url) || root.vocabulary.filterNames?.test(url)),
  );
  return [
    ...(await Promise.all(roots.map(shelved))),
    ...loose.map((url) => ({ url, title: pathOfUrl(url)!, holds: (other: string) => other === url })),
  ];
}

/** Titles come as their topics are read. */
export const contentsOf =
  (wb: Workbench, { url, title }: Shelved): Growing<Entry> =>
  async (show, signal) => {
    const publication = await wb.references.publication(url);
    const isMap = publication.outline.length > 0;
    const outline = isMap
      ? publication.outline
      : await (await import("../map/rows.ts")).bookOutline(publication);
    const rows = flattened(outline, isMap ? 0 : 1);
    const entryOf = ({ entry, level }: Row, title = entry.label): Entry[] => {
      const path = entry.url && pathOfUrl(splitFragment(entry.url)[0]);
      return [{ title, level, path, element: isMap ? undefined : entry.element }];
    };
    const own = isMap ? [] : [{ title, level: 0, path: pathOfUrl(url), element: publication.root.root }];
    const titles = readingEach(rows, entryOf, async (row) => entryOf(row, await row.entry.title()));
    const reading = wb.referenceCache.readingFiles(publication.members, titles);
    return [
      ...own,
      ...(await reading((growth) => show({ ...growth, items: [...own, ...growth.items] }), signal)),
    ];
  };

interface Row {
  readonly entry: OutlineEntry;
  readonly level: number;
}

/** Submaps and groups add no level of their own. */
function flattened(entries: readonly OutlineEntry[], level: number): Row[] {
  return entries.flatMap((entry) => {
    if (entry.kind === "resource") return [];
    if (entry.kind === "map" || entry.kind === "group") return flattened(entry.children, level);
    return [{ entry, level }, ...flattened(entry.children, level + 1)];
  });
}

/** The page that is left is closed, unless it has something that is not yet sent. */
export async function turnTo(wb: Workbench, { path, element }: Entry): Promise<void> {
  // On a phone the focus would bring up the keyboard.
  if (element) await goToElement(wb, element, false);
  else await openFile(wb, path!, { focus: false });
  const open = wb.activeDocument;
  if (element && open) startAt(open);
  for (const tab of wb.state.tabs)
    if (tab !== wb.activeTab && !holdsUnsavedWork(tab) && unsentWork(wb, tab).length === 0)
      closeTab(wb, tab.file);
}

const HEADROOM = 48;

/** Puts the start of what is selected at the top. Left selected, a whole chapter would be struck by the next key. */
function startAt({ doc, view }: OpenDocument): void {
  view.withoutFocus(() =>
    doc.select(doc.hasSelection ? doc.selection.head + 1 : toOffset(rootElement(doc.root).contentStart)),
  );
  requestAnimationFrame(() => {
    const [scroller, caret] = [view.dom.firstElementChild!, view.caretRect()];
    if (caret) scroller.scrollBy(0, caret.top - scroller.getBoundingClientRect().top - HEADROOM);
  });
}
