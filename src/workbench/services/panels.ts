/** Which panels there are, and where. Panels that share a pane are its tabs. */
import type { ComponentType } from "react";
import { flushSync } from "react-dom";
import { command, type WorkbenchCommand } from "./commands.ts";
import { useWorkbench, useWorkbenchState } from "./hooks.ts";
import type { Offer } from "./offers.ts";
import { defineStore, perWorkbench, type Workbench } from "./workbench.ts";

/** The sidebar that each pane is in. A pane is named after its first panel. */
const SIDEBARS = {
  files: "left",
  outline: "left",
  attributes: "right",
  elements: "right",
  problems: undefined,
} as const;

export type PaneId = keyof typeof SIDEBARS;

export interface PanelDefinition {
  readonly id: string;
  /** One short word, if the pane is shared. */
  readonly title: string;
  readonly pane: PaneId;
  /** In pixels. The pane grows to this height while the panel is in front. */
  readonly minHeight?: number;
  /** For one that belongs to some documents only. */
  readonly isOffered?: Offer;
  /** While this holds, it has no tab until it is asked for: by its command, or by what it is to show. */
  readonly isSpare?: Offer;
  /** The key that goes to it. */
  readonly shortcut?: string;
  /** Or `{ load }`, for one that is fetched when it is first shown. One with a shortcut should be there at once. */
  readonly Body: ComponentType | { load(): Promise<ComponentType> };
}

/** The ids of the panels that have been asked for since the page was opened. */
const askedFor = perWorkbench(() => new Set<string>());

const hasTab = (wb: Workbench, { id, isOffered, isSpare }: PanelDefinition): boolean =>
  isOffered?.(wb) !== false && (askedFor(wb).has(id) || !isSpare?.(wb));

/** The one that the pane is named after comes first. */
export function panelsIn(wb: Workbench, pane: PaneId): PanelDefinition[] {
  return allPanels(wb)
    .filter((panel) => panel.pane === pane && hasTab(wb, panel))
    .sort((a, b) => Number(b.id === pane) - Number(a.id === pane));
}

/** Draws the component again when a panel comes or goes. */
export function usePanels(): void {
  const wb = useWorkbench();
  useWorkbenchState(() => String(allPanels(wb).map((panel) => hasTab(wb, panel))));
}

const allPanels = ({ features }: Workbench): PanelDefinition[] =>
  features.flatMap(({ panels = [] }) => panels);

/** By panel id, the bodies that have been fetched. */
export const fetchedBodies = defineStore<Readonly<Record<string, ComponentType>>>(() => ({}));

export async function fetchBody(wb: Workbench, { id, Body }: PanelDefinition): Promise<void> {
  if ("load" in Body) fetchedBodies(wb).setState({ [id]: await Body.load() });
}

/** The command `panel.ID`, which goes to a panel. */
export function panelCommand(panel: PanelDefinition): WorkbenchCommand {
  const { id, title, shortcut, isOffered } = panel;
  async function goThere(wb: Workbench): Promise<void> {
    if ("load" in panel.Body && !fetchedBodies(wb).getState()[id]) {
      // What is typed for the panel while it is fetched must not go into the document.
      (document.activeElement as HTMLElement | null)?.blur();
      await fetchBody(wb, panel);
    }
    revealPanel(wb, id, { focus: true });
  }
  const absence = `The ${title} panel is not for this kind of document.`;
  const run: WorkbenchCommand["run"] = (wb) => (panel.isOffered?.(wb) === false ? absence : goThere(wb));
  return { ...command(`panel.${id}`, `Show the ${title} panel`, run, shortcut), isOffered };
}

export function frontPanel(wb: Workbench, pane: PaneId): PanelDefinition | undefined {
  const candidates = panelsIn(wb, pane);
  return candidates.find(({ id }) => id === wb.state.preferences.frontPanels[pane]) ?? candidates[0];
}

function paneOf(wb: Workbench, id: string): PaneId {
  const panel = allPanels(wb).find((each) => each.id === id);
  if (!panel) throw new RangeError(`There is no panel \`${id}\`.`);
  return panel.pane;
}

export function isPanelShown(wb: Workbench, id: string): boolean {
  const pane = paneOf(wb, id);
  const { collapsed } = wb.state.preferences;
  return frontPanel(wb, pane)?.id === id && !collapsed[pane] && !collapsed[SIDEBARS[pane] ?? pane];
}

/** Brings a panel to the front of its pane, and opens the pane and its sidebar. Not for use in an effect with `focus`. */
export function revealPanel(wb: Workbench, id: string, { focus = false } = {}): void {
  const pane = paneOf(wb, id);
  const { collapsed, frontPanels } = wb.state.preferences;
  function show(): void {
    askedFor(wb).add(id);
    wb.setPreferences({
      collapsed: { ...collapsed, [pane]: false, [SIDEBARS[pane] ?? pane]: false },
      frontPanels: { ...frontPanels, [pane]: id },
    });
  }
  if (!focus) return isPanelShown(wb, id) ? undefined : show();
  flushSync(show);
  focusWithin(wb.dom.querySelector(`[data-panel-body="${id}"]`)!);
}

export const hasPanelsIn = (wb: Workbench, sidebar: "left" | "right"): boolean =>
  allPanels(wb).some((panel) => SIDEBARS[panel.pane] === sidebar && hasTab(wb, panel));

/** Opens or closes a pane or a sidebar. */
export function toggleCollapsed(wb: Workbench, id: string): void {
  const { collapsed } = wb.state.preferences;
  flushSync(() => wb.setPreferences({ collapsed: { ...collapsed, [id]: !collapsed[id] } }));
}

const TABBABLE = ":is(button, input, select, [tabindex]):not([tabindex='-1'], :disabled)";

/** Moves among the elements marked `data-region`. Tab cannot, because in the page it belongs to the editor. */
export function focusNextRegion(wb: Workbench, direction: -1 | 1): void {
  const regions = [...wb.dom.querySelectorAll<HTMLElement>("[data-region]")];
  const current = regions.findIndex((region) => region.contains(document.activeElement));
  const start = current < 0 && direction < 0 ? 0 : current;
  for (let step = 1; step <= regions.length; step++) {
    const region = regions.at((start + direction * step) % regions.length)!;
    if (region.dataset.region === "editor") wb.focusEditor();
    if (!region.contains(document.activeElement)) focusWithin(region);
    if (region.contains(document.activeElement)) return;
  }
}

/** A pane is entered at its content; Shift+Tab then reaches its title. */
export function focusWithin(region: HTMLElement): void {
  const shown = [...region.querySelectorAll<HTMLElement>(TABBABLE)].filter(
    ({ offsetParent }) => offsetParent,
  );
  (shown.find((element) => element.closest(".wb-pane-body")) ?? shown[0])?.focus();
}
