import { type ComponentProps, type KeyboardEvent, type ReactNode, useId, useRef, useState } from "react";
import { ROW_HEIGHT, useVirtualRows } from "./use-virtual-rows.ts";

const ROWS_PER_PAGE = 10;
const STEPS: Readonly<Record<string, number>> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: ROWS_PER_PAGE,
  PageUp: -ROWS_PER_PAGE,
};

/** The highlighted row of a list, which is steered from wherever the focus is. */
export interface Highlight {
  readonly listId: string;
  /** -1 for none. */
  readonly index: number;
  readonly set: (index: number) => void;
  /** Takes the arrow and page keys. Returns the index that one of them led to. */
  readonly steer: (event: KeyboardEvent) => number | undefined;
  readonly rowId: (index: number) => string;
  /** For the field that steers the list. */
  readonly comboboxProps: ComponentProps<"input"> & { onChange?: never; value?: never };
}

export function useHighlight(count: number, initial = 0): Highlight {
  const listId = useId();
  const [wanted, set] = useState(initial);
  const index = Math.min(wanted, count - 1);
  const rowId = (row: number): string => `${listId}-${row}`;
  const steer = (event: KeyboardEvent): number | undefined => {
    const step = STEPS[event.key];
    if (!step || count === 0) return undefined;
    event.preventDefault();
    const next = Math.min(Math.max(index + step, 0), count - 1);
    set(next);
    return next;
  };
  const comboboxProps = {
    role: "combobox",
    "aria-expanded": count > 0,
    "aria-controls": listId,
    "aria-autocomplete": "list",
    "aria-activedescendant": index < 0 ? undefined : rowId(index),
  } as const;
  return { listId, index, set, steer, rowId, comboboxProps };
}

interface OptionListProps<Item> extends Omit<ComponentProps<"div">, "children"> {
  readonly label: string;
  readonly items: readonly Item[];
  readonly highlight: Highlight;
  readonly optionProps: (item: Item) => ComponentProps<"div">;
  readonly children: (item: Item) => ReactNode;
}

/** A list box that draws only the rows in sight. Without a `tabIndex` it leaves the focus where it is. */
export function OptionList<Item>(props: OptionListProps<Item>): ReactNode {
  const { label, items, highlight, optionProps, children, ...list } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualRows(scroller, items.length, highlight.index);

  return (
    <div
      ref={scroller}
      id={highlight.listId}
      role="listbox"
      aria-label={label}
      className="option-list"
      tabIndex={-1}
      onMouseDown={(event) => list.tabIndex === undefined && event.preventDefault()}
      {...list}
    >
      <div role="presentation" className="virtual-rows" style={{ height: rows.height }}>
        {rows.indexes.map((index) => (
          <div
            key={index}
            id={highlight.rowId(index)}
            role="option"
            aria-selected={index === highlight.index}
            aria-posinset={index + 1}
            aria-setsize={items.length}
            className="virtual-row option"
            style={{ top: index * ROW_HEIGHT }}
            onMouseDown={() => highlight.set(index)}
            {...optionProps(items[index]!)}
          >
            {children(items[index]!)}
          </div>
        ))}
      </div>
    </div>
  );
}
