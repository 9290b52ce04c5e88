/** The workbench's commands, and how the front document's actions stand beside them. */
import { useEffect } from "react";
import { type Command, type Outcome, TAG_MODES, type TagMode } from "../../edit/index.ts";
import type { Attempted } from "../ui/index.ts";
import type { OpenDocument } from "./tabs/open-document.ts";
import { useWorkbench, type Workbench } from "./workbench.ts";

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

/** A command that needs a styled page at the front. Its button is greyed out while there is none. */
export function documentCommand(
  id: string,
  label: string,
  run: (wb: Workbench, open: OpenDocument) => ReturnType<Attempted>,
  shortcut?: string,
): WorkbenchCommand {
  return {
    ...command(id, label, (wb) => (wb.activeDocument ? run(wb, wb.activeDocument) : NO_DOCUMENT), shortcut),
    refusal: (wb) => (wb.activeDocument ? undefined : NO_DOCUMENT),
  };
}

/**
 * All that can be done just now: the commands, and the actions of the front document. An action with the
 * id of a command, or that a command stands for, only adds its keys to that command.
 * `includesIdle`: also the actions that have no use where the caret is.
 */
export function availableCommands(wb: Workbench, { includesIdle = false } = {}): WorkbenchCommand[] {
  const doc = wb.activeDocument?.doc;
  const all = new Map([...wb.commands.values()].map((each) => [each.standsFor ?? each.id, each]));
  for (const action of doc?.actions.values() ?? []) {
    if (action.needsArguments || (!includesIdle && action.isOffered?.(doc!) === false)) continue;
    const { id, label, shortcuts = [] } = action;
    const merged = all.get(id) ?? command(id, label, () => doc!.run(id));
    all.set(id, { ...merged, shortcuts: [...new Set([...(merged.shortcuts ?? []), ...shortcuts])] });
  }
  return [...all.values()];
}

/** For a field whose value enters the document only when it is left. A command, such as Save, must see that value too. */
export function usePendingValue(commit: () => Outcome): void {
  const { pendingValues } = useWorkbench();
  useEffect(() => {
    pendingValues.add(commit);
    return () => void pendingValues.delete(commit);
  }, [pendingValues, commit]);
}

/** For the front document, and for those that are opened from now on. */
export function setTagMode(wb: Workbench, tagMode: TagMode): void {
  if (!TAG_MODES.includes(tagMode))
    throw new RangeError(`\`${tagMode}\` is not a tag mode. Use one of: ${TAG_MODES.join(", ")}.`);
  wb.activeDocument?.view.setTagMode(tagMode);
  wb.setPreferences({ tagMode });
}
