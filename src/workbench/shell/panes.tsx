import { ChevronDown } from "lucide-react";
import { Activity, Fragment, type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { Group, type Layout, type LayoutChangedMeta, Panel, Separator } from "react-resizable-panels";
import { useStore } from "zustand";
import {
  fetchBody,
  fetchedBodies,
  frontPanel,
  type PaneId,
  type PanelDefinition,
  panelsIn,
  revealPanel,
  toggleCollapsed,
  usePreference,
  useWorkbench,
  type Workbench,
} from "../services/index.ts";
import { ErrorBoundary, messageOf } from "../ui/index.ts";
import { Later } from "./slots.tsx";

export interface PaneDefinition {
  readonly id: PaneId;
  /** Its first height in pixels. With none it takes the room that is left. */
  readonly size?: number;
}

/** A title and two rows. */
const MIN_HEIGHT = 84;

/** A pane that has no panels takes no room. */
export function paneParts(wb: Workbench, { id, size }: PaneDefinition): SplitPart[] {
  const panels = panelsIn(wb, id);
  const front = frontPanel(wb, id);
  if (!front) return [];
  const isFixed = wb.state.preferences.collapsed[id] === true;
  const content = <Pane id={id} panels={panels} front={front} isCollapsed={isFixed} />;
  return [{ id, label: panels[0]!.title, size, minSize: front.minHeight ?? MIN_HEIGHT, isFixed, content }];
}

/** Opening or closing a pane makes its title anew, so the focus is given by name. */
const focusButton = (wb: Workbench, name: string): void =>
  wb.dom.querySelector<HTMLElement>(`button[name="${name}"]`)?.focus();

interface PaneProps extends PaneTabsProps {
  readonly id: PaneId;
  readonly isCollapsed: boolean;
}

function Pane({ id, panels, front, isCollapsed }: PaneProps): ReactNode {
  const wb = useWorkbench();
  const hasTabs = panels.length > 1;
  // A panel costs nothing until it is first shown, and keeps its state from then on.
  const [visited, setVisited] = useState([front]);
  if (!visited.includes(front)) setVisited([...visited, front]);
  const toggle = (): void => {
    toggleCollapsed(wb, id);
    focusButton(wb, `${id}-toggle`);
  };
  return (
    <div className="wb-pane" data-region data-collapsed={isCollapsed || undefined}>
      <div className="wb-pane-title">
        <button name={`${id}-toggle`} aria-expanded={!isCollapsed} onClick={toggle}>
          <ChevronDown size={14} />
          <span className={hasTabs ? "wb-unseen" : undefined}>{front.title}</span>
        </button>
        {hasTabs && <PaneTabs panels={panels} front={front} />}
      </div>
      {!isCollapsed && (
        <div className="wb-pane-content" role={hasTabs ? "tabpanel" : undefined}>
          {visited.map((panel) => (
            <Activity key={panel.id} mode={panel === front ? "visible" : "hidden"}>
              <section data-panel-body={panel.id} className="wb-pane-body" aria-label={panel.title}>
                <ErrorBoundary name={`The ${panel.title} panel`}>
                  <Later>
                    <PanelBody panel={panel} />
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

function PanelBody({ panel }: { readonly panel: PanelDefinition }): ReactNode {
  const wb = useWorkbench();
  const Body = useStore(fetchedBodies(wb), (bodies) =>
    "load" in panel.Body ? bodies[panel.id] : panel.Body,
  );
  useEffect(() => void fetchBody(wb, panel).catch((error) => wb.notify(messageOf(error))), [wb, panel]);
  return Body && <Body />;
}

interface PaneTabsProps {
  readonly panels: readonly PanelDefinition[];
  readonly front: PanelDefinition;
}

function PaneTabs({ panels, front }: PaneTabsProps): ReactNode {
  const wb = useWorkbench();
  const choose = ({ id }: PanelDefinition): void => {
    flushSync(() => revealPanel(wb, id));
    focusButton(wb, `${id}-tab`);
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
          name={`${panel.id}-tab`}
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

export interface SplitPart {
  readonly id: string;
  readonly label: string;
  readonly content: ReactNode;
  /** In pixels, until the writer resizes it. A part with no size takes the room that is left. */
  readonly size?: number;
  readonly minSize: number;
  /** It takes just the room of its content, and cannot be resized. */
  readonly isFixed?: boolean;
}

interface SplitProps {
  readonly orientation: "horizontal" | "vertical";
  readonly parts: readonly SplitPart[];
}

/** Parts side by side, or one above another, that remember the sizes they are dragged to. */
export function Split({ orientation, parts }: SplitProps): ReactNode {
  const wb = useWorkbench();
  const sizes = usePreference("paneSizes");
  const group = useRef<HTMLDivElement>(null);
  const resizable = parts.filter(({ isFixed }) => !isFixed);
  const filling = resizable.find(({ size }) => size === undefined) ?? resizable.at(-1);

  function remember(percentages: Layout, { isUserInteraction }: LayoutChangedMeta): void {
    if (!isUserInteraction) return;
    const extent = orientation === "horizontal" ? "offsetWidth" : "offsetHeight";
    const panels = group.current!.querySelectorAll<HTMLElement>(":scope > [data-panel]");
    const total = [...panels].reduce((sum, panel) => sum + panel[extent], 0);
    const changed = Object.entries(percentages).map(([id, share]) => [id, Math.round((share * total) / 100)]);
    wb.setPreferences({ paneSizes: { ...sizes, ...Object.fromEntries(changed) } });
  }

  return (
    <Group orientation={orientation} className="wb-split" elementRef={group} onLayoutChanged={remember}>
      {parts.map((part) =>
        part.isFixed ? (
          <Fragment key={part.id}>{part.content}</Fragment>
        ) : (
          <Fragment key={part.id}>
            {part !== resizable[0] && (
              <Separator className="wb-separator" aria-label={`Resize ${part.label}`} />
            )}
            <Panel
              id={part.id}
              className="wb-split-part"
              minSize={part.minSize}
              defaultSize={part === filling ? undefined : (sizes[part.id] ?? part.size)}
              groupResizeBehavior={part === filling ? "preserve-relative-size" : "preserve-pixel-size"}
            >
              {part.content}
            </Panel>
          </Fragment>
        ),
      )}
    </Group>
  );
}
