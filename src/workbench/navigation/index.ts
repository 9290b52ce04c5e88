import { registerCommands } from "../commands.ts";
import { commandEntry, registerMenuGroup, type Submenu } from "../context-menu/index.ts";
import { documentCommand } from "../document-command.ts";
import {
  goToBookmark,
  pickBookmark,
  removeBookmarks,
  showBookmarksInFront,
  toggleBookmark,
} from "./bookmarks.ts";
import { goBack, goForward, goToLastEdit, recordHistory } from "./history.ts";
import { showPositionTip } from "./position-tip.tsx";
import "./navigation.css";

export { PositionTip } from "./position-tip.tsx";

const FOLDING = [
  documentCommand("fold.toggle", "Fold or unfold", ({ view }) => view.folding.toggle(), "Mod+."),
  documentCommand("fold.others", "Fold the others", ({ view }) => view.folding.collapseOthers()),
  documentCommand("fold.children", "Fold the children", ({ view }) => view.folding.setChildren(true)),
  documentCommand("fold.openChildren", "Unfold the children", ({ view }) => view.folding.setChildren(false)),
  documentCommand("fold.all", "Fold all", ({ view }) => view.folding.collapseAll()),
  documentCommand("fold.none", "Unfold all", ({ view }) => view.folding.expandAll(), "Mod+Alt+."),
];

const HISTORY = [
  { id: "go.back", label: "Go back", shortcut: "Mod+Alt+[", run: goBack },
  { id: "go.forward", label: "Go forward", shortcut: "Mod+Alt+]", run: goForward },
  { id: "go.lastEdit", label: "Go to the last edit", shortcut: "Mod+Alt+G", run: goToLastEdit },
];

const BOOKMARKS = [
  documentCommand("bookmark.toggle", "Set or remove a bookmark", toggleBookmark, "F9"),
  { id: "bookmark.next", label: "Next bookmark", shortcut: "Shift+F9", run: () => goToBookmark(1) },
  {
    id: "bookmark.previous",
    label: "Previous bookmark",
    shortcut: "Mod+Shift+F9",
    run: () => goToBookmark(-1),
  },
  { id: "bookmark.pick", label: "Go to bookmark…", shortcut: "Mod+F9", run: pickBookmark },
  { id: "bookmark.removeAll", label: "Remove all bookmarks", run: removeBookmarks },
];

const POSITION = documentCommand(
  "go.position",
  "Say where the caret is",
  (open) => {
    open.view.revealCaret();
    showPositionTip(open);
  },
  "Shift+F2",
);

const submenu = (label: string, ...groups: (readonly { id: string }[])[]): Submenu => ({
  label,
  groups: () => groups.map((group) => group.map(({ id }) => commandEntry(id))),
});

export function registerNavigation(): void {
  registerCommands([...FOLDING, ...HISTORY, ...BOOKMARKS, POSITION]);
  registerMenuGroup("submenus", () => [submenu("Folding", FOLDING), submenu("Go to", HISTORY, BOOKMARKS)]);
  recordHistory();
  showBookmarksInFront();
}
