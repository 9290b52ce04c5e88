/** Giving a workbench its commands and features, and drawing it. */
import { flushSync } from "react-dom";
import {
  followContext,
  panelCommand,
  revisionsOf,
  USES,
  watchDisk,
  type Workbench,
  type WorkbenchFeature,
} from "../services/index.ts";
import { askQuestions, HostContext, mount } from "../ui/index.ts";
import { handleShortcut, SHELL_COMMANDS } from "./commands.ts";
import { Frame } from "./frame.tsx";
import { completeShellAfter } from "./slots.tsx";

/** To be called once, before `drawWorkbench`. The project may be opened before or after. */
export function startFeatures(wb: Workbench, features: readonly WorkbenchFeature[]): void {
  wb.features = features;
  wb.shell = {
    ask: (title, questions) => askQuestions(wb, title, questions),
    drawNow: flushSync,
  };
  wb.addCommands(SHELL_COMMANDS);
  for (const { commands = [], panels = [] } of features)
    wb.addCommands([...commands, ...panels.map(panelCommand)]);

  // A file that is open already is taken away and brought back, so that they hear of it as of any other.
  const { tabs, activePath } = wb.state;
  wb.store.setState({ tabs: [], activePath: undefined });
  watchDisk(wb);
  followContext(wb);
  for (const feature of features) feature.start?.(wb);
  for (const { content } of tabs) if (content.kind === "document") content.addViewOptions();
  wb.store.setState({ tabs, activePath });

  const revisions = revisionsOf(wb);
  revisions.publish();
  wb.onActiveDocument(() => {
    // What was said or shown about one document must not outlive its time at the front.
    wb.store.setState({ popup: undefined, message: undefined });
    revisions.publish();
  });
  for (const type of USES) window.addEventListener(type, revisions.catchUpBeforeUse, true);
}

/** The frame is drawn at once, and the panels once `opening` has ended. `wb.dom` needs a size of its own. */
export function drawWorkbench(wb: Workbench, opening: Promise<unknown>, frame = <Frame />): void {
  completeShellAfter(wb, opening);
  mount(<HostContext value={wb}>{frame}</HostContext>, wb.dom);
  window.addEventListener("keydown", (event) => handleShortcut(wb, event));
  wb.markDrawn();
}
