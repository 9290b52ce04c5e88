import type { Command } from "./commands.ts";
import { activeDocument } from "./store.ts";
import type { OpenDocument } from "./tab.ts";

/** A command that needs a styled page at the front. */
export function documentCommand(
  id: string,
  label: string,
  run: (open: OpenDocument) => ReturnType<Command["run"]>,
  shortcut?: string,
): Command {
  return {
    id,
    label,
    shortcut,
    run() {
      const open = activeDocument();
      return open ? run(open) : "This needs a document that is shown as a page.";
    },
  };
}
