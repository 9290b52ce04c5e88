/** What the page's context menu holds. Any feature can add to it. */
import { commandById } from "../commands.ts";
import type { MenuAction, MenuEntry, MenuGroups } from "../controls/action-menu.tsx";
import type { DocumentProps } from "../panels/for-document.tsx";

/**
 * The menu's sections, from the top: corrections to the word at the caret; what concerns the thing that
 * was clicked, such as a link, an image or a tracked change; the clipboard; the current element; and
 * submenus, such as Table and Review.
 */
const SECTIONS = ["corrections", "target", "clipboard", "element", "submenus"] as const;

export type MenuSection = (typeof SECTIONS)[number];

/** Asked each time the menu opens, with the caret already where the click was. */
export type MenuGroup = (open: DocumentProps) => readonly MenuEntry[] | Promise<readonly MenuEntry[]>;

const registered: { readonly section: MenuSection; readonly group: MenuGroup }[] = [];

/** A group that has nothing for the place returns no entries. */
export function registerMenuGroup(section: MenuSection, group: MenuGroup): void {
  registered.push({ section, group });
}

/** A registered command, as an entry. */
export function commandEntry(id: string, changes: Partial<MenuAction> = {}): MenuAction {
  const { label, shortcut, run } = commandById(id);
  return { label, shortcut, run, ...changes };
}

/** In each section the submenus come last. */
export function menuFor(open: DocumentProps): Promise<MenuGroups> {
  const entriesIn = async (wanted: MenuSection): Promise<MenuEntry[]> => {
    const groups = registered.filter(({ section }) => section === wanted);
    const entries = (await Promise.all(groups.map(({ group }) => group(open)))).flat();
    return entries.sort((a, b) => Number("groups" in a) - Number("groups" in b));
  };
  return Promise.all(SECTIONS.map(entriesIn));
}
