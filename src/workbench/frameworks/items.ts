/** What the entries of a framework's toolbar and menus come to in one document. */
import type { Action, Outcome, TagwrightDocument } from "../../edit/index.ts";
import { type Item, type ItemGroup, SEPARATOR } from "../../framework/index.ts";
import { commandById, hasCommand } from "../commands.ts";
import type { MenuEntry, MenuGroups } from "../controls/action-menu.tsx";
import { foreseenRefusal } from "../trials.ts";

/** The runs between separators, without the actions that the document lacks and the groups that this empties. */
export function sectionsOf(doc: TagwrightDocument, items: readonly Item[]): (Action | ItemGroup)[][] {
  const sections: (Action | ItemGroup)[][] = [[]];
  for (const item of items) {
    if (item === SEPARATOR) sections.push([]);
    const found = typeof item === "string" ? doc.actions.get(item) : sectionsOf(doc, item.items)[0] && item;
    if (found) sections.at(-1)!.push(found);
  }
  return sections.filter((section) => section.length > 0);
}

/** Where the page has a command for the same thing, that one runs, and asks for what the action needs. */
export async function runAction(doc: TagwrightDocument, action: Action): Promise<Outcome> {
  const { standsFor } = action;
  if (standsFor === undefined || !hasCommand(standsFor)) return doc.run(action.id);
  return action.refusal?.(doc) ?? (await commandById(standsFor).run()) ?? undefined;
}

export function menuGroupsOf(doc: TagwrightDocument, items: readonly Item[]): MenuGroups {
  const entry = (each: Action | ItemGroup): MenuEntry => {
    if ("items" in each) return { label: each.label, groups: () => menuGroupsOf(doc, each.items) };
    const refusal = foreseenRefusal(doc, each);
    return {
      label: each.label,
      description: each.unsupported,
      shortcut: each.shortcuts?.[0],
      isDisabled: refusal !== undefined,
      isChecked: each.isActive?.(doc),
      run: () => runAction(doc, each),
    };
  };
  return sectionsOf(doc, items).map((section) => section.map(entry));
}
