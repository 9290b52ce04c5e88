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
import type { Named } from "../../features/completion/index.ts";
import { PushButton } from "./buttons.tsx";
import { FilterField } from "./fields.tsx";
import { useHost } from "./host.ts";
import { Message, SeverityIcon } from "./messages.tsx";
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
      aria-activedescendant={
        list.tabIndex === 0 ? highlight.comboboxProps["aria-activedescendant"] : undefined
      }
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

interface Result {
  readonly severity?: "error" | "warning";
  /** With `backticked` names as code. */
  readonly message: string;
}

interface ResultListProps<Item> extends Pick<OptionListProps<Item>, "label" | "items"> {
  /** For a list whose highlight also follows something else, such as the caret. */
  readonly highlight?: Highlight;
  /** `isChosen` is false while the arrow keys only pass through. */
  goTo(item: Item, isChosen: boolean): void;
  placeOf(item: Item): string;
}

/** Things that each lead to a place, such as problems. The list takes the focus, and Enter or a click goes there. */
export function ResultList<Item extends Result>(props: ResultListProps<Item>): ReactNode {
  const own = useHighlight(props.items.length, -1);
  const { label, items, highlight = own, goTo, placeOf } = props;
  const onKeyDown = (event: KeyboardEvent): void => {
    const reached = highlight.steer(event);
    if (reached !== undefined) goTo(items[reached]!, false);
    if (event.key !== "Enter") return;
    event.preventDefault();
    goTo(items[Math.max(highlight.index, 0)]!, true);
  };
  const optionProps = (item: Item): ComponentProps<"div"> => ({
    title: item.message.replaceAll("`", ""),
    onClick: () => goTo(item, true),
  });
  return (
    <OptionList {...{ label, items, highlight, onKeyDown, optionProps }} tabIndex={0}>
      {(item) => (
        <>
          {item.severity && <SeverityIcon severity={item.severity} />}
          <span className="problem-message">
            <Message text={item.message} />
          </span>
          <span className="option-aside">{placeOf(item)}</span>
        </>
      )}
    </OptionList>
  );
}

interface InsertListProps<Item> {
  readonly label: string;
  readonly filterLabel: string;
  matching(filter: string): readonly Item[];
  /** What to say above the list, if anything. */
  noteFor(shown: readonly Item[]): string | false;
  /** Resolves to whether it was inserted. */
  insert(item: Item): boolean | Promise<boolean>;
  /** The button that does the same. */
  buttonFor(item: Item): { readonly label: string; readonly disabled?: boolean };
}

/** A panel of names to filter and insert. Afterwards the writer is back in the editor. */
export function InsertList<Item extends Named & { readonly isAllowed?: boolean }>(
  props: InsertListProps<Item>,
): ReactNode {
  const host = useHost();
  const [filter, setFilter] = useState("");
  const shown = props.matching(filter);
  const highlight = useHighlight(shown.length, -1);
  const [highlighted, note] = [shown[highlight.index], props.noteFor(shown)];
  const changeFilter = (text: string): void => {
    setFilter(text);
    highlight.set(text ? 0 : -1);
  };
  const insert = async (item: Item): Promise<void> => {
    if (!(await props.insert(item))) return;
    changeFilter("");
    host.focusEditor();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    highlight.steer(event);
    if (event.key === "Escape") return filter ? changeFilter("") : host.focusEditor();
    if (event.key !== "Enter" || !highlighted) return;
    event.preventDefault();
    void insert(highlighted);
  };
  const optionProps = (item: Item): ComponentProps<"div"> => ({
    "aria-disabled": item.isAllowed === undefined ? undefined : !item.isAllowed,
    title: item.description,
    onDoubleClick: () => insert(item),
  });
  return (
    <>
      <div className="panel-bar">
        <FilterField
          {...highlight.comboboxProps}
          label={props.filterLabel}
          value={filter}
          onChange={changeFilter}
          onKeyDown={onKeyDown}
        />
      </div>
      {note && <p className="panel-note">{note}</p>}
      <OptionList label={props.label} items={shown} highlight={highlight} optionProps={optionProps}>
        {({ name, description }) => (
          <>
            <span className="option-name">{name}</span>
            <span className="option-description">{description}</span>
          </>
        )}
      </OptionList>
      {highlighted && (
        <div className="panel-footer">
          <span>{highlighted.description ?? highlighted.name}</span>
          <PushButton {...props.buttonFor(highlighted)} onClick={() => insert(highlighted)} />
        </div>
      )}
    </>
  );
}
