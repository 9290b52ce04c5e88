/** Making a workbench, tying it to the page's events, and drawing it. */
import {
  followContext,
  holdsUnsavedWork,
  panelCommand,
  revisionsOf,
  unsentWork,
  Workbench,
  type WorkbenchFeature,
  type WorkbenchState,
} from "../services/index.ts";
import { HostContext, mount } from "../ui/index.ts";
import { handleShortcut, SHELL_COMMANDS } from "./commands.ts";
import { Frame } from "./frame.tsx";
import { completeShellAfter } from "./slots.tsx";

/** It waits for `openProject` and `drawWorkbench`, which may come in either order. `dom` needs a size of its own. */
export function createWorkbench(dom: HTMLElement, features: readonly WorkbenchFeature[]): Workbench {
  const wb = new Workbench(dom, features);
  wb.addCommands(SHELL_COMMANDS);
  for (const { commands = [], panels = [] } of features)
    wb.addCommands([...commands, ...panels.map(panelCommand)]);
  followKeys(wb);
  followPreferences(wb);
  followContext(wb);
  for (const feature of features) feature.start?.(wb);

  const revisions = revisionsOf(wb);
  wb.onActiveDocument(() => {
    // What was said or shown about one document must not outlive its time at the front.
    wb.store.setState({ popup: undefined, message: undefined });
    revisions.publish();
  });
  for (const type of USES) window.addEventListener(type, revisions.catchUpBeforeUse, true);
  window.addEventListener("beforeunload", (event) => {
    if (wb.state.tabs.some((tab) => holdsUnsavedWork(tab) || unsentWork(wb, tab).length > 0))
      event.preventDefault();
  });
  return wb;
}

/** The text is drawn first, and the panels once `opening` has ended. */
export function drawWorkbench(wb: Workbench, opening: Promise<unknown>, frame = <Frame />): void {
  completeShellAfter(wb, opening);
  mount(<HostContext value={wb}>{frame}</HostContext>, wb.dom);
  wb.markDrawn();
}

const USES = ["pointerdown", "focusin"];

/** A menu or a dialog lies outside every workbench, so using one leaves the keys where they were. */
function followKeys(wb: Workbench): void {
  wb.hasKeys = !document.querySelector(".wb-workbench");
  wb.dom.classList.add("wb-workbench");
  const onUse = ({ target }: Event): void => {
    const used = target instanceof Element && target.closest(".wb-workbench");
    if (used) wb.hasKeys = used === wb.dom;
  };
  for (const type of USES) window.addEventListener(type, onUse, true);
  window.addEventListener("keydown", (event) => handleShortcut(wb, event));
}

/** Keeps what lies outside React in step with the preferences. */
function followPreferences(wb: Workbench): void {
  function apply({ preferences, tabs }: WorkbenchState, previous?: WorkbenchState): void {
    if (preferences === previous?.preferences) return;
    document.documentElement.dataset.theme = preferences.theme;
    // The page has it too, for the excerpts in dialogs.
    for (const { style } of [wb.dom, document.documentElement])
      style.setProperty("--tw-zoom", String(preferences.zoom / 100));
    // A script may have set one document's switch, and a change of tag mode must not undo that.
    if (preferences.schemaAware === previous?.preferences.schemaAware) return;
    for (const { content } of tabs)
      if (content.kind === "document") content.doc.schemaAware = preferences.schemaAware;
  }
  apply(wb.state);
  wb.store.subscribe(apply);
}
