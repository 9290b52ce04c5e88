/**
 * The workbench's commands, how the front document's actions stand beside them, and the menu entries of
 * both.
 */
import type { Action, ActionArguments, Command, TagwrightDocument } from "../../edit/index.ts";
import { byName, foreseenRefusal } from "../../features/completion/index.ts";
import type { Cursor } from "../../model/index.ts";
import type { Attempted, MenuAction, MenuEntry, Side, Submenu } from "../ui/index.ts";
import type { MenuId, MenuTargets } from "./feature.ts";
import { offsetBeside } from "./nodes.ts";
import { hasPage, mayWrite } from "./offers.ts";
import type { DocumentProps, OpenDocument } from "./tabs/open-document.ts";
import type { Workbench } from "./workbench.ts";

export interface WorkbenchCommand extends Command<Workbench> {
  /** In a text field the shortcut keeps the meaning that the browser gives it. */
  readonly yieldsToFields?: boolean;
}

export function command(
  id: string,
  label: string,
  run: (wb: Workbench) => ReturnType<Attempted>,
  shortcut?: string,
): WorkbenchCommand {
  return { id, label, run, shortcuts: shortcut ? [shortcut] : [] };
}

const NO_DOCUMENT = "This needs a document that is shown as a page.";

/** A command that needs a styled page at the front. */
export function documentCommand(
  id: string,
  label: string,
  run: (wb: Workbench, open: OpenDocument) => ReturnType<Attempted>,
  shortcut?: string,
): WorkbenchCommand {
  return {
    ...command(id, label, (wb) => (wb.activeDocument ? run(wb, wb.activeDocument) : NO_DOCUMENT), shortcut),
    refusal: (wb) => (wb.activeDocument ? undefined : NO_DOCUMENT),
    isOffered: hasPage,
  };
}

/** A `documentCommand` that changes the document, and so is of no use to a reader. */
export const editingCommand: typeof documentCommand = (...definition) => ({
  ...documentCommand(...definition),
  isOffered: (wb) => hasPage(wb) && mayWrite(wb),
});

/** A reader has a use only for those that select. */
const isActionOffered = (wb: Workbench, doc: TagwrightDocument, action: Action): boolean =>
  action.isOffered?.(doc) !== false && (mayWrite(wb) || action.id.startsWith("select."));

/**
 * All that can be done just now: the commands, and the actions of the front document. An action with the
 * id of a command, or that a command stands for, only adds its keys to that command.
 * `includesIdle`: also those that have no use just here.
 */
export function availableCommands(wb: Workbench, { includesIdle = false } = {}): WorkbenchCommand[] {
  const doc = wb.activeDocument?.doc;
  const all = new Map([...wb.commands.values()].map((each) => [each.standsFor ?? each.id, each]));
  for (const action of doc?.actions.values() ?? []) {
    if (action.needsArguments || (!includesIdle && !isActionOffered(wb, doc!, action))) continue;
    const { id, label, shortcuts = [] } = action;
    const merged = all.get(id) ?? command(id, label, () => doc!.run(id));
    all.set(id, { ...merged, shortcuts: [...new Set([...(merged.shortcuts ?? []), ...shortcuts])] });
  }
  return [...all.values()].filter(({ isOffered }) => includesIdle || isOffered?.(wb) !== false);
}

export const offeredActions = (doc: TagwrightDocument): Action[] =>
  [...doc.actions.values()].filter((action) => action.group && action.isOffered?.(doc) !== false);

/** Greyed out if it would be refused, unless finding that out would take too long. */
export function actionEntry(
  doc: TagwrightDocument,
  id: string,
  args?: ActionArguments,
  reach?: number,
): MenuAction {
  const action = doc.actions.get(id)!;
  return {
    label: action.label,
    shortcut: action.shortcuts?.[0],
    isDisabled: foreseenRefusal(doc, action, args, reach) !== undefined,
    isChecked: action.isActive?.(doc),
    run: () => doc.run(id, args),
  };
}

const INSERTIONS: readonly { label: string; side: Side }[] = [
  { label: "Append child", side: "inside" },
  { label: "Insert before", side: "before" },
  { label: "Insert after", side: "after" },
];

const NOTHING_FITS: MenuAction = { label: "No element can go here", isDisabled: true, run() {} };

/** The elements that can go in, before and after a node. */
export function insertionMenus({ doc, view }: DocumentProps, node: Cursor): Submenu[] {
  if (doc.readOnly) return [];
  const elementsAt = (offset: number): MenuAction[] =>
    doc.structure
      .insertable(offset)
      .sort(byName)
      .map(({ name, description }) => ({
        label: name,
        description,
        run() {
          view.focus();
          return doc.structure.insert(name, offset);
        },
      }));
  return INSERTIONS.map(({ label, side }) => ({
    label,
    isDisabled: side === "inside" ? node.kind !== "element" : !node.parent?.parent,
    groups() {
      const elements = elementsAt(offsetBeside(node, side));
      return [elements.length > 0 ? elements : [NOTHING_FITS]];
    },
  }));
}

/** The entries for these commands, or else for the front document's actions. One that is not offered gives none. */
export function commandEntries(wb: Workbench, ...ids: (string | false | undefined)[]): MenuAction[] {
  const doc = wb.activeDocument?.doc;
  return ids.flatMap((id) => {
    if (!id) return [];
    if (wb.commands.has(id)) return wb.command(id).isOffered?.(wb) === false ? [] : commandEntry(wb, id);
    const action = doc?.actions.get(id);
    return action && isActionOffered(wb, doc!, action)
      ? { label: action.label, shortcut: action.shortcuts?.[0], run: () => doc!.run(id) }
      : [];
  });
}

export function commandEntry(wb: Workbench, id: string, changes: Partial<MenuAction> = {}): MenuAction {
  const { label, shortcuts, run, isActive } = wb.command(id);
  return { label, shortcut: shortcuts?.[0], isChecked: isActive?.(wb), run: () => run(wb), ...changes };
}

/** A submenu of groups of `commandEntries`, or none if it would be empty. */
export function commandSubmenu(wb: Workbench, label: string, ...groups: (readonly string[])[]): Submenu[] {
  const entries = groups.map((ids) => commandEntries(wb, ...ids));
  return entries.flat().length > 0 ? [{ label, groups: () => entries }] : [];
}

/** What the features add to one group of a menu. */
export async function addedEntries<Id extends MenuId>(
  wb: Workbench,
  id: Id,
  target: MenuTargets[Id],
): Promise<MenuEntry[]> {
  return (await Promise.all(wb.features.map(({ menus }) => menus?.[id]?.(wb, target) ?? []))).flat();
}
