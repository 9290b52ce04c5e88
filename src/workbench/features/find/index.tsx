/**
 * Finding and replacing, and running XPath, in the front tab or the whole project. `matches.ts` follows the
 * front tab as the writer types, and `results.ts` fills the Results panel. Both see a page and source text
 * alike, as a `Searchable`.
 */
import "./find.css";

import { Search } from "lucide-react";
import type { Outcome } from "../../../edit/index.ts";
import {
  command,
  hasFiles,
  hasText,
  managesFiles,
  mayWrite,
  offeredIf,
  type Workbench,
  type WorkbenchCommand,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { CommandButton } from "../../shell/index.ts";
import { FindBar, openBar, openFindBar } from "./find-bar.tsx";
import { matchesOf } from "./matches.ts";
import { type FindState, findStore } from "./search.ts";

const opening = (id: string, label: string, shortcut: string, state: Partial<FindState>): WorkbenchCommand =>
  command(id, label, (wb) => openFindBar(wb, state), shortcut);

/** With nothing to look for yet, this opens the bar. */
function findAgain(wb: Workbench, direction: -1 | 1): Promise<Outcome> | void {
  return findStore(wb).getState().query.text
    ? matchesOf(wb).step(direction)
    : openFindBar(wb, { inProject: false });
}

export const feature: WorkbenchFeature = {
  name: "The find bar",
  commands: [
    ...offeredIf(
      hasText,
      opening("find", "Find", "Mod+F", { inProject: false, showsReplace: false }),
      ...offeredIf(
        mayWrite,
        opening("find.replace", "Find and replace", "Mod+H", { inProject: false, showsReplace: true }),
      ),
      command("find.next", "Find next", (wb) => findAgain(wb, 1), "F3"),
      command("find.previous", "Find previous", (wb) => findAgain(wb, -1), "Shift+F3"),
    ),
    ...offeredIf(
      hasFiles,
      opening("find.project", "Find in the project", "Mod+Shift+F", { inProject: true, showsReplace: false }),
      ...offeredIf(
        managesFiles,
        opening("find.replaceInProject", "Replace in the project", "Mod+Shift+H", {
          inProject: true,
          showsReplace: true,
        }),
      ),
      command("find.xpath", "Run an XPath expression", (wb) => openBar(wb, { bar: "xpath" }), "Mod+Shift+X"),
    ),
  ],
  panels: [
    {
      id: "results",
      title: "Results",
      pane: "problems",
      minHeight: 220,
      isOffered: hasFiles,
      isSpare: () => true,
      Body: { load: async () => (await import("./results-panel.tsx")).ResultsPanel },
    },
  ],
  slots: { editorBar: FindBar, "toolbar.search": () => <CommandButton id="find" icon={Search} /> },
  start: (wb) => matchesOf(wb).follow(),
};
