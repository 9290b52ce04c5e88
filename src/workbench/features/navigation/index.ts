/** Finding the way in long documents: folding, going back and forward, bookmarks, and where the caret is. */
import { blockOf, lineAround } from "../../../edit/index.ts";
import { placeAt, toPos } from "../../../model/index.ts";
import {
  command,
  commandSubmenu,
  documentCommand,
  type DocumentProps,
  type FilePosition,
  hasTab,
  offeredIf,
  perWorkbench,
  placeHistory,
  positionOfCaret,
  previewOf,
  type Workbench,
  type WorkbenchCommand,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { formatShortcut, showPicker } from "../../ui/index.ts";
import { PositionTip, showPositionTip } from "./position-tip.tsx";
import "./navigation.css";

/** A numbered place in any of the project's files. It lasts until the page closes. */
interface Bookmark {
  readonly number: number;
  readonly position: FilePosition;
  /** The start of its block's text, when it was last at the front. */
  preview: string;
}

/** In the order of their numbers. */
const bookmarksOf = perWorkbench((): Bookmark[] => []);

const inFront = (wb: Workbench): Bookmark[] => bookmarksOf(wb).filter(({ position }) => position.isInFront);
const noBookmarks = (): string => `There are no bookmarks. ${formatShortcut("F9")} sets one.`;

function showMarks(wb: Workbench): void {
  wb.activeDocument?.view.setMarginMarks(
    inFront(wb).map(({ number, position }) => ({
      label: String(number),
      title: `Bookmark ${number}`,
      get pos() {
        return toPos(position.offset);
      },
    })),
  );
}

const previewAt = ({ doc }: DocumentProps, { offset }: FilePosition): string =>
  previewOf(doc, blockOf(placeAt(doc.root, toPos(offset)).parent));

/** A line of text, such as a paragraph, has one bookmark at most. */
function toggleBookmark(wb: Workbench, open: DocumentProps): string {
  const bookmarks = bookmarksOf(wb);
  const { root, head } = open.doc.editor;
  const { from, to } = lineAround(root, head);
  const old = inFront(wb).find(
    ({ position }) => from <= toPos(position.offset) && toPos(position.offset) <= to,
  );
  const position = positionOfCaret(wb)!;
  let number = 1;
  while (bookmarks.some((each) => each.number === number)) number++;
  if (old) bookmarks.splice(bookmarks.indexOf(old), 1);
  else bookmarks.splice(number - 1, 0, { number, position, preview: previewAt(open, position) });
  showMarks(wb);
  return old ? `Bookmark ${old.number} is removed.` : `Bookmark ${number} is set.`;
}

function removeBookmarks(wb: Workbench): void {
  bookmarksOf(wb).length = 0;
  showMarks(wb);
}

/** In the order of the files' paths and of their text, going round at the ends. */
async function goToBookmark(wb: Workbench, direction: -1 | 1): Promise<string | void> {
  const compare = (a: FilePosition, b: FilePosition): number =>
    direction * (a.path.localeCompare(b.path) || a.offset - b.offset);
  const spots = bookmarksOf(wb)
    .map(({ position }) => position)
    .sort(compare);
  const caret = positionOfCaret(wb);
  const next = spots.find((position) => caret && compare(position, caret) > 0) ?? spots[0];
  return next ? placeHistory(wb).jump(() => next.visit()) : noBookmarks();
}

async function pickBookmark(wb: Workbench): Promise<string | void> {
  if (bookmarksOf(wb).length === 0) return noBookmarks();
  for (const bookmark of inFront(wb)) bookmark.preview = previewAt(wb.activeDocument!, bookmark.position);
  const chosen = await showPicker(wb, {
    title: "Go to bookmark",
    items: bookmarksOf(wb).map(({ number, position, preview }) => ({
      label: `${number}. ${preview}`,
      detail: position.path,
      position,
    })),
  });
  if (chosen) await placeHistory(wb).jump(() => chosen.position.visit());
}

function sayPosition(wb: Workbench, open: DocumentProps): void {
  open.view.revealCaret();
  showPositionTip(wb, open);
}

const FOLDING = [
  documentCommand("fold.toggle", "Fold or unfold", (_, { view }) => view.folding.toggle(), "Mod+."),
  documentCommand("fold.others", "Fold the others", (_, { view }) => view.folding.collapseOthers()),
  documentCommand("fold.children", "Fold the children", (_, { view }) => view.folding.setChildren(true)),
  documentCommand("fold.openChildren", "Unfold the children", (_, { view }) =>
    view.folding.setChildren(false),
  ),
  documentCommand("fold.all", "Fold all", (_, { view }) => view.folding.collapseAll()),
  documentCommand("fold.none", "Unfold all", (_, { view }) => view.folding.expandAll(), "Mod+Alt+."),
];

const HISTORY = offeredIf(
  hasTab,
  command("go.back", "Go back", (wb) => placeHistory(wb).back(), "Mod+Alt+["),
  command("go.forward", "Go forward", (wb) => placeHistory(wb).forward(), "Mod+Alt+]"),
  command("go.lastEdit", "Go to the last edit", (wb) => placeHistory(wb).toLastEdit(), "Mod+Alt+G"),
);

const BOOKMARKS = [
  documentCommand("bookmark.toggle", "Set or remove a bookmark", toggleBookmark, "F9"),
  ...offeredIf(
    (wb) => bookmarksOf(wb).length > 0,
    command("bookmark.next", "Next bookmark", (wb) => goToBookmark(wb, 1), "Shift+F9"),
    command("bookmark.previous", "Previous bookmark", (wb) => goToBookmark(wb, -1), "Mod+Shift+F9"),
    command("bookmark.pick", "Go to bookmark…", pickBookmark, "Mod+F9"),
    command("bookmark.removeAll", "Remove all bookmarks", removeBookmarks),
  ),
];

const idsOf = (commands: readonly WorkbenchCommand[]): string[] => commands.map(({ id }) => id);

export const feature: WorkbenchFeature = {
  name: "The position tooltip",
  commands: [
    ...FOLDING,
    ...HISTORY,
    ...BOOKMARKS,
    documentCommand("go.position", "Say where the caret is", sayPosition, "Shift+F2"),
  ],
  menus: {
    "page.submenus": (wb) => [
      ...commandSubmenu(wb, "Folding", idsOf(FOLDING)),
      ...commandSubmenu(wb, "Go to", idsOf(HISTORY), idsOf(BOOKMARKS)),
    ],
  },
  slots: { overlay: PositionTip },
  start(wb) {
    placeHistory(wb).record();
    wb.onActiveDocument(() => showMarks(wb));
  },
};
