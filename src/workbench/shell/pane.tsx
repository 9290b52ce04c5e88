import { ChevronDown } from "lucide-react";
import { Activity, type KeyboardEvent, type ReactNode, useState } from "react";
import { flushSync } from "react-dom";
import { ErrorBoundary } from "../controls/error-boundary.tsx";
import { frontPanel, type PaneId, type PanelDefinition, panelsIn, revealPanel } from "../panel-registry.ts";
import type { Preferences } from "../preferences.ts";
import { setPreferences, useWorkbench } from "../store.ts";
import { Later } from "./later.tsx";
import type { SplitPart } from "./split.tsx";

export interface PaneDefinition {
  readonly id: PaneId;
  /** Its first height in pixels. With none it takes the room that is left. */
  readonly size?: number;
}

/** A title and two rows. */
const MIN_HEIGHT = 84;

export function toggleCollapsed(id: string): void {
  const { collapsed } = useWorkbench.getState().preferences;
  flushSync(() => setPreferences({ collapsed: { ...collapsed, [id]: !collapsed[id] } }));
}

export function panePart({ id, size }: PaneDefinition, collapsed: Preferences["collapsed"]): SplitPart {
  const isFixed = collapsed[id] === true;
  return {
    id,
    label: panelsIn(id)[0]!.title,
    size,
    minSize: frontPanel(id).minHeight ?? MIN_HEIGHT,
    isFixed,
    content: <Pane id={id} isCollapsed={isFixed} />,
  };
}

/** Opening or closing a pane makes its title anew, so the focus is given by id. */
const focusById = (id: string): void => document.getElementById(id)?.focus();

function Pane({ id, isCollapsed }: { readonly id: PaneId; readonly isCollapsed: boolean }): ReactNode {
  const panels = panelsIn(id);
  const front = useWorkbench((state) => frontPanel(id, state));
  const hasTabs = panels.length > 1;
  // A panel costs nothing until it is first shown, and keeps its state from then on.
  const [visited, setVisited] = useState([front]);
  if (!visited.includes(front)) setVisited([...visited, front]);
  const toggle = (): void => {
    toggleCollapsed(id);
    focusById(`${id}-toggle`);
  };
  return (
    <div className="wb-pane" data-region data-collapsed={isCollapsed || undefined}>
      <div className="wb-pane-title">
        <button id={`${id}-toggle`} aria-expanded={!isCollapsed} onClick={toggle}>
          <ChevronDown size={14} />
          <span className={hasTabs ? "wb-unseen" : undefined}>{front.title}</span>
        </button>
        {hasTabs && <PaneTabs panels={panels} front={front} />}
      </div>
      {!isCollapsed && (
        <div className="wb-pane-content" role={hasTabs ? "tabpanel" : undefined}>
          {visited.map(({ id: panelId, title, Body }) => (
            <Activity key={panelId} mode={panelId === front.id ? "visible" : "hidden"}>
              <section id={`${panelId}-panel`} className="wb-pane-body" aria-label={title}>
                <ErrorBoundary name={`The ${title} panel`}>
                  <Later>
                    <Body />
                  </Later>
                </ErrorBoundary>
              </section>
            </Activity>
          ))}
        </div>
      )}
    </div>
  );
}

interface PaneTabsProps {
  readonly panels: readonly PanelDefinition[];
  readonly front: PanelDefinition;
}

function PaneTabs({ panels, front }: PaneTabsProps): ReactNode {
  const choose = ({ id }: PanelDefinition): void => {
    flushSync(() => revealPanel(id));
    focusById(`${id}-tab`);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = panels.indexOf(front);
    const index = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (index === undefined || event.altKey) return;
    event.preventDefault();
    choose(panels.at(index % panels.length)!);
  };
  return (
    <div className="wb-pane-tabs" role="tablist" onKeyDown={onKeyDown}>
      {panels.map((panel) => (
        <button
          key={panel.id}
          id={`${panel.id}-tab`}
          role="tab"
          aria-selected={panel === front}
          tabIndex={panel === front ? 0 : -1}
          onClick={() => choose(panel)}
        >
          {panel.title}
        </button>
      ))}
    </div>
  );
}
