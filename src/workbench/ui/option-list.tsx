import {
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
  type RefObject,
  useEffect,
  useId,
  useRef,
  useState,
} from "react";
import { flushSync } from "react-dom";
import "./panels.css";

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

/** The theme's `--tw-row-height`. */
export const ROW_HEIGHT = 26;
/** Rows drawn beyond each edge, so that a quick scroll shows no blank. */
const OVERSCAN = 6;

export interface VirtualRows {
  /** The rows to draw. */
  readonly indexes: readonly number[];
  readonly height: number;
}

/**
 * The rows of a scroller that are in sight. All are one height, so a change of `count` costs nothing.
 * The current row (-1 for none) is always drawn, and is scrolled to whenever `currentKey` changes.
 */
export function useVirtualRows(
  scroller: RefObject<HTMLElement | null>,
  count: number,
  current: number,
  currentKey: unknown = current,
): VirtualRows {
  const [first, setFirst] = useState(0);
  const [inSight, setInSight] = useState(0);
  useEffect(() => {
    const dom = scroller.current!;
    const measure = (): void => {
      setFirst(Math.floor(dom.scrollTop / ROW_HEIGHT));
      setInSight(Math.ceil(dom.clientHeight / ROW_HEIGHT) + 1);
    };
    const measureNow = (): void => flushSync(measure);
    const resizing = new ResizeObserver(measure);
    resizing.observe(dom);
    dom.addEventListener("scroll", measureNow, { passive: true });
    return () => {
      resizing.disconnect();
      dom.removeEventListener("scroll", measureNow);
    };
  }, [scroller]);
  useEffect(() => {
    if (current >= 0) reveal(scroller.current!, current);
    // Rows that open above the current one change its index, and must not pull the list back to it.
    // eslint-disable-next-line react-hooks/exhaustive-deps
  }, [scroller, currentKey]);

  const end = Math.min(first + inSight + OVERSCAN, count);
  const start = Math.max(Math.min(first, count - inSight) - OVERSCAN, 0);
  const indexes = Array.from({ length: end - start }, (_, offset) => start + offset);
  if (current >= 0 && !indexes.includes(current)) indexes.push(current);
  return { indexes, height: count * ROW_HEIGHT };
}

/** A step scrolls as little as it can. A jump puts the row in the middle, with its neighbours around it. */
function reveal(scroller: HTMLElement, index: number): void {
  const { scrollTop, clientHeight } = scroller;
  const top = index * ROW_HEIGHT;
  const nearest = Math.min(Math.max(scrollTop, top + ROW_HEIGHT - clientHeight), top);
  const isLeap = Math.abs(nearest - scrollTop) > 2 * ROW_HEIGHT;
  if (nearest !== scrollTop) scroller.scrollTop = isLeap ? top - (clientHeight - ROW_HEIGHT) / 2 : nearest;
}
