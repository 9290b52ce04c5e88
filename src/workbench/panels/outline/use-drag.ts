import { type ComponentProps, type DragEvent, useEffect, useRef, useState } from "react";
import type { AuthorNode, Cursor } from "../../../model/index.ts";
import { notify } from "../../store.ts";
import type { DocumentProps } from "../for-document.tsx";
import { ROW_HEIGHT } from "../use-virtual-rows.ts";
import { dropSides, offsetBeside, type Side } from "./drop.ts";
import type { Outline } from "./outline.ts";
import type { Row } from "./tree.ts";

/** Tells our own drags from those of files and text. */
const DRAG_TYPE = "application/x-tagwright-outline";
const HOVER_TO_OPEN_MS = 700;

interface Drag {
  readonly nodes: readonly AuthorNode[];
  /** By offset and effect. Each answer costs a trial of the edit. */
  readonly verdicts: Map<string, boolean>;
}

interface Hover {
  readonly row: Row;
  /** Undefined where the nodes may not go. */
  readonly side: Side | undefined;
}

const isCopy = (event: DragEvent): boolean => event.ctrlKey || event.altKey;

/** Drag to move or copy. The handlers go on the element that holds all the rows, since a row may scroll away. */
export function useDrag(
  { doc, view }: DocumentProps,
  outline: Outline,
  change: (action: () => void) => void,
): { hover: Hover | undefined; handlers: ComponentProps<"div"> } {
  const drag = useRef<Drag>(undefined);
  const [hover, setHover] = useState<Hover>();
  const closed: Cursor | undefined =
    hover?.row.isExpandable && !hover.row.isOpen ? hover.row.cursor : undefined;
  useEffect(() => {
    if (!closed) return;
    const timer = setTimeout(() => change(() => outline.setOpen(closed, true)), HOVER_TO_OPEN_MS);
    return () => clearTimeout(timer);
  }, [closed, outline, change]);

  const hoverAt = (event: DragEvent): Hover | undefined => {
    const at = (event.clientY - event.currentTarget.getBoundingClientRect().top) / ROW_HEIGHT;
    const isOurs = event.dataTransfer.types.includes(DRAG_TYPE);
    if (!drag.current || !isOurs || at < 0 || at >= outline.tree.rowCount) return undefined;
    const { nodes, verdicts } = drag.current;
    const row = outline.tree.rowAt(Math.floor(at));
    const copy = isCopy(event);
    const side = dropSides(row, at % 1).find((each) => {
      const offset = offsetBeside(row.cursor, each);
      const key = `${offset} ${copy}`;
      if (!verdicts.has(key)) verdicts.set(key, doc.structure.canMove(nodes, offset, { copy }));
      return verdicts.get(key);
    });
    return { row, side };
  };
  const onDragOver = (event: DragEvent): void => {
    const next = hoverAt(event);
    if (next?.row.index !== hover?.row.index || next?.side !== hover?.side) setHover(next);
    if (!next?.side) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = isCopy(event) ? "copy" : "move";
  };
  const handlers: ComponentProps<"div"> = {
    onDragStart(event) {
      drag.current = { nodes: outline.selectedNodes(), verdicts: new Map() };
      event.dataTransfer.effectAllowed = "copyMove";
      event.dataTransfer.setData(DRAG_TYPE, "rows");
    },
    onDragEnter: onDragOver,
    onDragOver,
    onDragLeave(event) {
      if (!event.currentTarget.contains(event.relatedTarget as Node | null)) setHover(undefined);
    },
    onDragEnd: () => setHover(undefined),
    onDrop(event) {
      const target = hoverAt(event);
      setHover(undefined);
      if (!target?.side) return;
      event.preventDefault();
      const offset = offsetBeside(target.row.cursor, target.side);
      view.withoutFocus(() =>
        notify(doc.structure.move(drag.current!.nodes, offset, { copy: isCopy(event) })),
      );
    },
  };
  return { hover, handlers };
}
