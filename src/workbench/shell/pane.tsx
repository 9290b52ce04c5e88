import { ChevronDown } from "lucide-react";
import type { ComponentType, ReactNode } from "react";
import { flushSync } from "react-dom";
import { ErrorBoundary } from "../controls/error-boundary.tsx";
import type { Preferences } from "../preferences.ts";
import { setPreferences, useWorkbench } from "../store.ts";
import type { SplitPart } from "./split.tsx";

export interface PaneDefinition {
  readonly id: string;
  readonly title: string;
  readonly Body: ComponentType;
  /** Its first height in pixels. With none it takes the room that is left. */
  readonly size?: number;
}

/** A title and two rows. */
const MIN_HEIGHT = 84;

export function toggleCollapsed(id: string): void {
  const { collapsed } = useWorkbench.getState().preferences;
  flushSync(() => setPreferences({ collapsed: { ...collapsed, [id]: !collapsed[id] } }));
}

export function panePart(pane: PaneDefinition, collapsed: Preferences["collapsed"]): SplitPart {
  const { id, title, size } = pane;
  const isFixed = collapsed[id] === true;
  return {
    id,
    label: title,
    size,
    minSize: MIN_HEIGHT,
    isFixed,
    content: <Pane {...pane} isCollapsed={isFixed} />,
  };
}

function Pane({
  id,
  title,
  Body,
  isCollapsed,
}: PaneDefinition & { readonly isCollapsed: boolean }): ReactNode {
  const toggleId = `${id}-toggle`;
  const toggle = (): void => {
    toggleCollapsed(id);
    // Leaving or joining the resizable parts has made a new button.
    document.getElementById(toggleId)?.focus();
  };
  return (
    <section className="wb-pane" aria-label={title} data-region data-collapsed={isCollapsed || undefined}>
      <h2 className="wb-pane-title">
        <button id={toggleId} aria-expanded={!isCollapsed} onClick={toggle}>
          <ChevronDown size={14} />
          {title}
        </button>
      </h2>
      {!isCollapsed && (
        <div className="wb-pane-body">
          <ErrorBoundary name={`The ${title} panel`}>
            <Body />
          </ErrorBoundary>
        </div>
      )}
    </section>
  );
}
