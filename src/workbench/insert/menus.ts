/** What the toolbar's menus hold: a document's own actions, by their `group`, and what features add. */
import type { Action, ActionArguments, TagwrightDocument } from "../../edit/index.ts";
import type { MenuAction, MenuEntry, MenuGroups } from "../controls/action-menu.tsx";
import type { DocumentProps } from "../panels/for-document.tsx";
import { foreseenRefusal } from "../trials.ts";

type Contribution = (open: DocumentProps) => readonly MenuEntry[];

const contributions: { readonly menu: string; readonly entries: Contribution }[] = [];

/** Adds a group at the end of the toolbar's menu `text`, `structure` or `insert`. It is asked when the menu opens. */
export function registerToolbarGroup(menu: string, entries: Contribution): void {
  contributions.push({ menu, entries });
}

export const offeredActions = (doc: TagwrightDocument): Action[] =>
  [...doc.actions.values()].filter((action) => action.group && action.isOffered?.(doc) !== false);

/** Greyed out if it would be refused, unless finding that out would take too long. */
export function actionEntry(
  doc: TagwrightDocument,
  id: string,
  args?: ActionArguments,
  isTried = true,
): MenuAction {
  const action = doc.actions.get(id)!;
  return {
    label: action.label,
    shortcut: action.shortcuts?.[0],
    isDisabled: isTried && foreseenRefusal(doc, action, args) !== undefined,
    isChecked: action.isActive?.(doc),
    run: () => doc.run(id, args),
  };
}

export function menuGroups(open: DocumentProps, menu: string): MenuGroups {
  const actions = offeredActions(open.doc);
  const own = new Map<string, MenuEntry>();
  for (const { id, group = "" } of actions) {
    const [submenu] = group.startsWith(`${menu}/`) ? group.slice(menu.length + 1).split("/") : [];
    if (group === menu) own.set(id, actionEntry(open.doc, id));
    else if (submenu)
      own.set(`/${submenu}`, { label: submenu, groups: () => menuGroups(open, `${menu}/${submenu}`) });
  }
  return [
    [...own.values()],
    ...contributions.filter((each) => each.menu === menu).map(({ entries }) => entries(open)),
  ];
}
