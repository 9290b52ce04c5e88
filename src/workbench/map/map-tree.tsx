import { type DragEvent, type KeyboardEvent, type ReactNode, useId, useMemo, useRef, useState } from "react";
import { canonicalUrl, type Publication } from "../../references/index.ts";
import { reportOutcome, shortcutOf } from "../commands.ts";
import { ActionMenu, type MenuRequest } from "../controls/action-menu.tsx";
import { fileUrl } from "../files/project.ts";
import type { Side } from "../panels/outline/drop.ts";
import { ROW_HEIGHT, useVirtualRows } from "../panels/use-virtual-rows.ts";
import { useWorkbench } from "../store.ts";
import { moveEntry } from "./edits.ts";
import { MapRowView } from "./map-row.tsx";
import { entryMenu, HISTORY, openEntry } from "./menu.ts";
import { ancestorsOf, type MapRow, rowsOf, shownRows } from "./rows.ts";

interface Props {
  readonly publication: Publication;
  readonly judge: Publication["judge"] | undefined;
}

interface Focus {
  readonly key?: string;
  /** After a move the key is another, and the row is found by what it refers to. */
  readonly url?: string;
  readonly index?: number;
}

export function MapTree({ publication, judge }: Props): ReactNode {
  const all = useMemo(() => rowsOf(publication.outline), [publication]);
  const activePath = useWorkbench((state) => state.activePath);
  const [open, setOpen] = useState<ReadonlySet<string>>(new Set());
  const [focus, setFocus] = useState<Focus>({});
  const [followed, setFollowed] = useState<{ path?: string; all?: MapRow[] }>({});
  const [menu, setMenu] = useState<MenuRequest>();
  const rows = useMemo(() => shownRows(all, open), [all, open]);

  const focusOn = (row: MapRow | undefined): void =>
    row && setFocus({ key: row.key, url: row.entry.url, index: rows.indexOf(row) });
  const toggle = ({ key }: MapRow): void =>
    setOpen(new Set(open.has(key) ? [...open].filter((each) => each !== key) : [...open, key]));

  // The focus goes to the front document's entry, and follows an entry that has moved.
  if (followed.path !== activePath || followed.all !== all) {
    setFollowed({ path: activePath, all });
    const active = activePath === undefined ? undefined : canonicalUrl(fileUrl(activePath));
    const url = followed.path !== activePath || !focus.key ? active : focus.url;
    const leading = all.filter(({ entry }) => url !== undefined && entry.url === url);
    const row =
      leading.find(({ key }) => key === focus.key) ?? leading.find(({ entry }) => entry.kind !== "resource");
    if (row) {
      setFocus({ key: row.key, url, index: focus.index });
      setOpen(new Set([...open, ...ancestorsOf(row).map(({ key }) => key)]));
    } else if (followed.path !== activePath) setFocus({});
  }

  const keyed = rows.findIndex(({ key }) => key === focus.key);
  const current = keyed >= 0 ? keyed : Math.min(focus.index ?? -1, rows.length - 1);
  const treeId = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const virtual = useVirtualRows(scroller, rows.length, current, focus.key);
  const { drop, handlers } = useDrag(rows, current);

  function openMenu(row: MapRow, x: number, y: number): void {
    focusOn(row);
    setMenu({ groups: entryMenu(row, publication), x, y });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const shortcut = shortcutOf(event.nativeEvent);
    const row = rows[current];
    const action = [...HISTORY, ...(row ? entryMenu(row, publication).flat() : [])].find(
      (each) => "run" in each && each.shortcut === shortcut,
    );
    const page = Math.floor(event.currentTarget.clientHeight / ROW_HEIGHT);
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[
      shortcut
    ];
    const isOpen = !!row?.entry.children.length && open.has(row.key);
    if (action && "run" in action) void (action.isDisabled || reportOutcome(action.run));
    else if (step) focusOn(rows[Math.min(Math.max(current + step, 0), rows.length - 1)]);
    else if (row && shortcut === "ArrowRight") (isOpen ? focusOn : toggle)(isOpen ? rows[current + 1]! : row);
    else if (row && shortcut === "ArrowLeft") (isOpen ? toggle : focusOn)(isOpen ? row : row.parent!);
    else if (row && (shortcut === "ContextMenu" || shortcut === "Shift+F10")) {
      const { left, bottom } = document.getElementById(`${treeId}-${current}`)!.getBoundingClientRect();
      openMenu(row, left + ROW_HEIGHT, bottom);
    } else return;
    event.preventDefault();
  }

  function onClick(row: MapRow): void {
    focusOn(row);
    if (row.entry.kind === "topic" || row.entry.children.length === 0)
      void reportOutcome(() => openEntry(row.entry));
    else toggle(row);
  }

  if (all.length === 0) return <p className="panel-note">This map is empty. Add a topic with the + above.</p>;
  return (
    <>
      <div
        ref={scroller}
        role="tree"
        aria-label="Map"
        aria-activedescendant={current < 0 ? undefined : `${treeId}-${current}`}
        className="outline"
        tabIndex={0}
        onKeyDown={onKeyDown}
        onContextMenu={(event) => event.preventDefault()}
      >
        <div role="presentation" className="virtual-rows" style={{ height: virtual.height }} {...handlers}>
          {virtual.indexes.map((index) => {
            const row = rows[index]!;
            return (
              <MapRowView
                key={row.key}
                id={`${treeId}-${index}`}
                row={row}
                isOpen={open.has(row.key)}
                style={{ top: index * ROW_HEIGHT }}
                aria-selected={index === current}
                data-focused={index === current || undefined}
                data-excluded={
                  [row, ...ancestorsOf(row)].some(({ entry }) => judge?.(entry.element).isExcluded) ||
                  undefined
                }
                data-drop={drop?.row === row ? drop.side : undefined}
                draggable
                onTwist={() => toggle(row)}
                onClick={() => onClick(row)}
                onDragStart={() => focusOn(row)}
                onContextMenu={({ clientX, clientY }) => openMenu(row, clientX, clientY)}
              />
            );
          })}
        </div>
      </div>
      {menu && <ActionMenu label="Map entry" {...menu} onClose={() => setMenu(undefined)} />}
    </>
  );
}

const DRAG_TYPE = "application/x-tagwright-map";

interface Drop {
  readonly row: MapRow;
  readonly side: Side;
}

/** The row that is dragged has the focus. A row's edges mean beside it, and its middle inside it. */
function useDrag(rows: readonly MapRow[], dragged: number): { drop: Drop | undefined; handlers: object } {
  const [drop, setDrop] = useState<Drop>();
  const dropAt = (event: DragEvent): Drop | undefined => {
    const at = (event.clientY - event.currentTarget.getBoundingClientRect().top) / ROW_HEIGHT;
    const [row, source] = [rows[Math.floor(at)], rows[dragged]];
    if (!row || !source || !event.dataTransfer.types.includes(DRAG_TYPE)) return undefined;
    if ([row, ...ancestorsOf(row)].includes(source)) return undefined;
    return { row, side: at % 1 < 0.3 ? "before" : at % 1 > 0.7 ? "after" : "inside" };
  };
  const onDragOver = (event: DragEvent): void => {
    const next = dropAt(event);
    if (next?.row !== drop?.row || next?.side !== drop?.side) setDrop(next);
    if (next) event.preventDefault();
  };
  const handlers = {
    onDragStart({ dataTransfer }: DragEvent): void {
      dataTransfer.effectAllowed = "move";
      dataTransfer.setData(DRAG_TYPE, "entry");
    },
    onDragEnter: onDragOver,
    onDragOver,
    onDragEnd: (): void => setDrop(undefined),
    onDrop(event: DragEvent): void {
      const target = dropAt(event);
      setDrop(undefined);
      if (!target) return;
      event.preventDefault();
      void reportOutcome(() =>
        moveEntry(rows[dragged]!.entry.element, target.row.entry.element, target.side),
      );
    },
  };
  return { drop, handlers };
}
