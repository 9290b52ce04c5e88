/** Which panels there are, and where. Panels that share a pane are its tabs. */
import type { ComponentType } from "react";
import { flushSync } from "react-dom";
import { registerCommands } from "./commands.ts";
import { focusWithin } from "./shell/regions.ts";
import { setPreferences, useWorkbench } from "./store.ts";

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
  readonly Body: ComponentType;
}

const panels: PanelDefinition[] = [];

/** To be called before the page is first drawn. Also adds the command `panel.ID`, which goes to the panel. */
export function registerPanel(panel: PanelDefinition): void {
  const { id, title } = panel;
  panels.push(panel);
  registerCommands([
    { id: `panel.${id}`, label: `Show the ${title} panel`, run: () => revealPanel(id, { focus: true }) },
  ]);
}

export function panelsIn(pane: PaneId): PanelDefinition[] {
  return panels
    .filter((panel) => panel.pane === pane)
    .sort((a, b) => Number(b.id === pane) - Number(a.id === pane));
}

export function frontPanel(pane: PaneId, { preferences } = useWorkbench.getState()): PanelDefinition {
  const candidates = panelsIn(pane);
  return candidates.find(({ id }) => id === preferences.frontPanels[pane]) ?? candidates[0]!;
}

function paneOf(id: string): PaneId {
  const panel = panels.find((each) => each.id === id);
  if (!panel) throw new RangeError(`There is no panel \`${id}\`.`);
  return panel.pane;
}

export function isPanelShown(id: string, state = useWorkbench.getState()): boolean {
  const pane = paneOf(id);
  const { collapsed } = state.preferences;
  return frontPanel(pane, state).id === id && !collapsed[pane] && !collapsed[SIDEBARS[pane] ?? pane];
}

/** Brings a panel to the front of its pane, and opens the pane and its sidebar. Not for use in an effect with `focus`. */
export function revealPanel(id: string, { focus = false } = {}): void {
  const pane = paneOf(id);
  const { collapsed, frontPanels } = useWorkbench.getState().preferences;
  const show = (): void =>
    setPreferences({
      collapsed: { ...collapsed, [pane]: false, [SIDEBARS[pane] ?? pane]: false },
      frontPanels: { ...frontPanels, [pane]: id },
    });
  if (!focus) return isPanelShown(id) ? undefined : show();
  flushSync(show);
  focusWithin(document.getElementById(`${id}-panel`)!);
}
