import { nextTask } from "../base/index.ts";
import { registerEditingAids } from "./aids/index.ts";
import { handleShortcut, registerCommands } from "./commands.ts";
import { PANEL_COMMANDS } from "./completion/index.ts";
import { messageOf } from "./files/read-content.ts";
import { openProject } from "./files/start.ts";
import { registerFind } from "./find/index.ts";
import { registerFrameworks } from "./frameworks/index.ts";
import { registerInsertions } from "./insert/index.ts";
import { registerReferences } from "./linking/index.ts";
import { mount } from "./mount.ts";
import { registerNavigation } from "./navigation/index.ts";
import { pageApi } from "./page-api.ts";
import { applyPreferences, syncPage } from "./page-state.ts";
import { registerPanel } from "./panel-registry.ts";
import { AttributesPanel, ElementsPanel, OutlinePanel } from "./panels/index.ts";
import { askForTrust } from "./project-trust.ts";
import { registerPublishing } from "./publishing/index.ts";
import { registerReview } from "./review/index.ts";
import { catchUpBeforeUse, followActiveDocument } from "./revision.ts";
import { SHELL_COMMANDS } from "./shell-commands.ts";
import { markShellDrawn } from "./shell/drawn.ts";
import { FileTree } from "./shell/file-tree.tsx";
import { completeShellAfter } from "./shell/later.tsx";
import { Workbench } from "./shell/workbench.tsx";
import { ProblemsOfTab, registerSourceMode } from "./source/index.ts";
import { registerSpelling } from "./spelling/index.ts";
import { earlyAnswersArrived } from "./storage/early-requests.ts";
import { notify, useWorkbench } from "./store.ts";
import { StylesPanel } from "./styles-panel/styles-panel.tsx";
import { holdsUnsavedWork } from "./tab.ts";

import "./styles/fonts.css";
import "./styles/theme.css";
import "./styles/controls.css";
import "./styles/shell.css";
import "./styles/editor-area.css";

/** A file that takes longer than this to arrive is waited for in the shell. */
const LONGEST_WAIT_MS = 150;

// Outside the top level: a message posted from there has V8 parse this whole script again while DevTools listen.
queueMicrotask(start);

async function start(): Promise<void> {
  // The named file's body travels only once its headers are taken, which needs a pause in this script.
  await nextTask();
  registerFeatures();
  followState();
  // Text that arrives before its font is laid out twice, the first time in a system font that is slow to find.
  for (const font of [
    '1em "Source Serif 4 Variable"',
    'italic 1em "Inter Variable"',
    '1em "JetBrains Mono Variable"',
  ])
    document.fonts.load(font).catch(() => undefined);
  completeShellAfter(openProject().catch((error) => notify(messageOf(error))));
  // Once the file is here it asks for its grammar and stylesheets, which travel while the shell is drawn.
  await Promise.race([earlyAnswersArrived, new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT_MS))]);
  await nextTask();
  mount(<Workbench />, document.getElementById("workbench")!);
  markShellDrawn();
  await askForTrust().catch((error) => notify(messageOf(error)));
}

function registerFeatures(): void {
  registerCommands([...SHELL_COMMANDS, ...PANEL_COMMANDS]);
  registerPanel({ id: "files", title: "Files", pane: "files", Body: FileTree });
  registerPanel({ id: "outline", title: "Outline", pane: "outline", Body: OutlinePanel });
  registerPanel({ id: "attributes", title: "Attributes", pane: "attributes", Body: AttributesPanel });
  registerPanel({ id: "elements", title: "Elements", pane: "elements", Body: ElementsPanel });
  registerPanel({ id: "problems", title: "Problems", pane: "problems", Body: ProblemsOfTab });
  registerPanel({ id: "styles", title: "Styles", pane: "attributes", Body: StylesPanel });
  registerEditingAids();
  registerNavigation();
  registerInsertions();
  registerFrameworks();
  registerFind();
  registerSpelling();
  registerSourceMode();
  registerReview();
  registerReferences();
  registerPublishing();
}

function followState(): void {
  applyPreferences(useWorkbench.getState());
  useWorkbench.subscribe(syncPage);
  useWorkbench.subscribe(followActiveDocument);
  window.tagwright = pageApi;
  window.addEventListener("keydown", handleShortcut);
  for (const type of ["pointerdown", "focusin"]) window.addEventListener(type, catchUpBeforeUse, true);
  window.addEventListener("beforeunload", (event) => {
    if (useWorkbench.getState().tabs.some(holdsUnsavedWork)) event.preventDefault();
  });
}
