/** Numbered places in any of the project's files. They last until the page closes. */
import { blockOf, lineAround } from "../../edit/index.ts";
import { placeAt, toPos } from "../../model/index.ts";
import { formatShortcut } from "../commands.ts";
import { showPicker } from "../controls/index.ts";
import type { DocumentProps } from "../panels/for-document.tsx";
import { previewOf } from "../panels/outline/text.ts";
import { activeDocument, useWorkbench } from "../store.ts";
import { leap } from "./history.ts";
import { Spot } from "./spot.ts";

interface Bookmark {
  readonly number: number;
  readonly spot: Spot;
  /** The start of its block's text, when it was last at the front. */
  preview: string;
}

let bookmarks: readonly Bookmark[] = [];

const inFront = (): Bookmark[] => bookmarks.filter(({ spot }) => spot.isInFront);
const noBookmarks = (): string => `There are no bookmarks. ${formatShortcut("F9")} sets one.`;

function showMarks(): void {
  activeDocument()?.view.setMarginMarks(
    inFront().map(({ number, spot }) => ({
      label: String(number),
      title: `Bookmark ${number}`,
      get pos() {
        return toPos(spot.offset);
      },
    })),
  );
}

const previewAt = ({ doc }: DocumentProps, { offset }: Spot): string =>
  previewOf(blockOf(placeAt(doc.editor.root, toPos(offset)).parent));

/** A line of text, such as a paragraph, has one bookmark at most. */
export function toggleBookmark(open: DocumentProps): string {
  const { root, head } = open.doc.editor;
  const { from, to } = lineAround(root, head);
  const old = inFront().find(({ spot }) => from <= toPos(spot.offset) && toPos(spot.offset) <= to);
  const spot = Spot.atCaret()!;
  let number = 1;
  while (bookmarks.some((each) => each.number === number)) number++;
  bookmarks = old
    ? bookmarks.filter((each) => each !== old)
    : bookmarks.toSpliced(number - 1, 0, { number, spot, preview: previewAt(open, spot) });
  showMarks();
  return old ? `Bookmark ${old.number} is removed.` : `Bookmark ${number} is set.`;
}

export function removeBookmarks(): void {
  bookmarks = [];
  showMarks();
}

/** In the order of the files' paths and of their text, going round at the ends. */
export async function goToBookmark(direction: -1 | 1): Promise<string | void> {
  const compare = (a: Spot, b: Spot): number =>
    direction * (a.path.localeCompare(b.path) || a.offset - b.offset);
  const spots = bookmarks.map(({ spot }) => spot).sort(compare);
  const caret = Spot.atCaret();
  const next = spots.find((spot) => caret && compare(spot, caret) > 0) ?? spots[0];
  return next ? leap(() => next.visit()) : noBookmarks();
}

export async function pickBookmark(): Promise<string | void> {
  if (bookmarks.length === 0) return noBookmarks();
  for (const bookmark of inFront()) bookmark.preview = previewAt(activeDocument()!, bookmark.spot);
  const chosen = await showPicker({
    title: "Go to bookmark",
    items: bookmarks.map(({ number, spot, preview }) => ({
      label: `${number}. ${preview}`,
      detail: spot.path,
      spot,
    })),
  });
  if (chosen) await leap(() => chosen.spot.visit());
}

export function showBookmarksInFront(): void {
  useWorkbench.subscribe((state, previous) => {
    if (activeDocument(state) !== activeDocument(previous)) showMarks();
  });
}
