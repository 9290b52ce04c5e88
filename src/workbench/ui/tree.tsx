/** A tree whose rows are drawn only while they are in sight, as those of the files, the Outline and the map are. */
import { ChevronRight } from "lucide-react";
import {
  type ComponentProps,
  type DragEvent,
  type MouseEvent,
  type ReactNode,
  type RefObject,
  useEffect,
  useEffectEvent,
  useId,
  useState,
} from "react";
import { later } from "../../base/index.ts";
import { shortcutOf } from "./keys.ts";
import { ROW_HEIGHT, useVirtualRows } from "./option-list.tsx";
import "./tree.css";

interface TreeProps extends Omit<ComponentProps<"div">, "children"> {
  readonly ref: RefObject<HTMLDivElement | null>;
  readonly count: number;
  /** The row that the keys act from; -1 for none. It is scrolled to whenever `currentKey` changes. */
  readonly current: number;
  readonly currentKey: unknown;
  readonly dragging?: RowDragging;
  /** Asked for by key: at the current row. */
  readonly onMenu: (x: number, y: number) => void;
  /** `own` is for the row's `TreeRow`. */
  readonly children: (index: number, own: ComponentProps<"div">) => ReactNode;
}

export function Tree(props: TreeProps): ReactNode {
  const { count, current, currentKey, dragging, onMenu, children, ...tree } = props;
  const id = useId();
  const { hover, dragHandlers } = useRowDrag(id, count, dragging);
  const { indexes, height } = useVirtualRows(tree.ref, count, current, currentKey);
  const onKeyDown: TreeProps["onKeyDown"] = (event) => {
    if (!["ContextMenu", "Shift+F10"].includes(shortcutOf(event.nativeEvent))) return tree.onKeyDown?.(event);
    event.preventDefault();
    const { left, bottom } = (
      document.getElementById(`${id}-${current}`) ?? event.currentTarget
    ).getBoundingClientRect();
    onMenu(left + ROW_HEIGHT, bottom);
  };
  const own = (index: number): object => ({
    id: `${id}-${index}`,
    style: { top: index * ROW_HEIGHT },
    "data-focused": index === current || undefined,
    "data-drop": hover?.index === index ? hover.side : undefined,
  });
  return (
    <div
      role="tree"
      className="outline"
      tabIndex={0}
      aria-activedescendant={current < 0 ? undefined : `${id}-${current}`}
      onContextMenu={(event) => event.preventDefault()}
      {...tree}
      onKeyDown={onKeyDown}
    >
      <div role="presentation" className="virtual-rows" style={{ height }} {...dragHandlers}>
        {indexes.map((index) => children(index, own(index)))}
      </div>
    </div>
  );
}

/** Where something goes, seen from a row or a node. */
export type Side = "before" | "after" | "inside";

/** Rearranging a tree's rows by dragging. Ctrl or Alt asks for a copy. */
export interface RowDragging {
  readonly effects: "move" | "copyMove";
  start?(): void;
  /** What a drop at some height of a row (0 to 1) means. Undefined where the dragged rows may not go. */
  sideAt(index: number, height: number, isCopy: boolean): Side | undefined;
  drop(index: number, side: Side, isCopy: boolean): void;
  /** The drag has rested on a row. */
  dwell?(index: number): void;
}

interface Hover {
  readonly index: number;
  readonly side: Side | undefined;
}

const DWELL_MS = 700;

/** The handlers go on the element that holds all the rows, since a row that is dragged may scroll away. */
function useRowDrag(
  id: string,
  count: number,
  dragging?: RowDragging,
): { hover?: Hover; dragHandlers?: object } {
  const [hover, setHover] = useState<Hover>();
  const dwell = useEffectEvent((index: number) => dragging?.dwell?.(index));
  useEffect(() => hover && later(DWELL_MS, () => dwell(hover.index)), [hover]);
  if (!dragging) return {};
  // Tells this tree's drags from those of other trees, files and text.
  const type = `application/x-tagwright-rows-${id}`.toLowerCase();
  const isCopy = (event: DragEvent): boolean =>
    dragging.effects === "copyMove" && (event.ctrlKey || event.altKey);
  const hoverAt = (event: DragEvent): Hover | undefined => {
    const at = (event.clientY - event.currentTarget.getBoundingClientRect().top) / ROW_HEIGHT;
    if (!event.dataTransfer.types.includes(type) || at < 0 || at >= count) return undefined;
    return { index: Math.floor(at), side: dragging.sideAt(Math.floor(at), at % 1, isCopy(event)) };
  };
  const onDragOver = (event: DragEvent): void => {
    const next = hoverAt(event);
    if (next?.index !== hover?.index || next?.side !== hover?.side) setHover(next);
    if (!next?.side) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = isCopy(event) ? "copy" : "move";
  };
  const dragHandlers: ComponentProps<"div"> = {
    onDragStart({ dataTransfer }) {
      dragging.start?.();
      dataTransfer.effectAllowed = dragging.effects;
      dataTransfer.setData(type, "rows");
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
      dragging.drop(target.index, target.side, isCopy(event));
    },
  };
  return { hover, dragHandlers };
}

export interface TreeRowProps extends ComponentProps<"div"> {
  readonly onTwist: () => void;
}

/** It has an arrow if it is given `aria-expanded`, and is indented by its `aria-level`. */
export function TreeRow({ onTwist, className = "", style, children, ...row }: TreeRowProps): ReactNode {
  const isExpandable = row["aria-expanded"] !== undefined;
  const twist = (event: MouseEvent): void => {
    if (!isExpandable) return;
    event.stopPropagation();
    onTwist();
  };
  return (
    <div
      role="treeitem"
      className={`virtual-row outline-row ${className}`}
      style={{ ...style, ["--level" as string]: row["aria-level"] }}
      {...row}
    >
      <span
        className="outline-twisty"
        aria-hidden
        onClick={twist}
        onDoubleClick={(event) => event.stopPropagation()}
      >
        {isExpandable && <ChevronRight size={14} />}
      </span>
      {children}
    </div>
  );
}
