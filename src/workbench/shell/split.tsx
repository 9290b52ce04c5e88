import { Fragment, type ReactNode, useRef } from "react";
import { Group, type Layout, type LayoutChangedMeta, Panel, Separator } from "react-resizable-panels";
import { usePreference } from "../hooks.ts";
import { setPreferences } from "../store.ts";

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
    setPreferences({ paneSizes: { ...sizes, ...Object.fromEntries(changed) } });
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
