/** A tree whose rows are drawn only while they are in sight, as the Outline's and the map's are. */
import { ChevronRight } from "lucide-react";
import { type ComponentProps, type MouseEvent, type ReactNode, type RefObject, useId } from "react";
import { shortcutOf } from "./keys.ts";
import { ROW_HEIGHT, useVirtualRows } from "./option-list.tsx";
import "./tree.css";

interface TreeProps extends Omit<ComponentProps<"div">, "children"> {
  readonly ref: RefObject<HTMLDivElement | null>;
  readonly count: number;
  /** The row that the keys act from; -1 for none. It is scrolled to whenever `currentKey` changes. */
  readonly current: number;
  readonly currentKey: unknown;
  /** For the element that holds all the rows, since a row that is dragged may scroll away. */
  readonly dragHandlers: ComponentProps<"div">;
  /** Asked for by key: at the current row. */
  readonly onMenu: (x: number, y: number) => void;
  /** `own` is for the row's `TreeRow`. */
  readonly children: (index: number, own: ComponentProps<"div">) => ReactNode;
}

export function Tree({
  count,
  current,
  currentKey,
  dragHandlers,
  onMenu,
  children,
  ...tree
}: TreeProps): ReactNode {
  const id = useId();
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
