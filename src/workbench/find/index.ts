import "./find.css";

import { registerCommands } from "../commands.ts";
import { registerPanel } from "../panel-registry.ts";
import { FIND_COMMANDS } from "./commands.ts";
import { followFindBar } from "./matches.ts";
import { ResultsPanel } from "./results-panel.tsx";

export { FindBar } from "./find-bar.tsx";

export function registerFind(): void {
  registerCommands(FIND_COMMANDS);
  registerPanel({ id: "results", title: "Results", pane: "problems", minHeight: 220, Body: ResultsPanel });
  followFindBar();
}
