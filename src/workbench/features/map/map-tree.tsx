/** The map's entries as a tree. Its focus follows the front document, and an entry that has moved. */
import { CircleAlert, FileText, Folder, Heading, KeyRound, ListTree } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useMemo, useRef, useState } from "react";
import type { OutlineEntry, Publication } from "../../../assembly/index.ts";
import { canonicalUrl } from "../../../base/index.ts";
import { displayUrl, fileUrl, pathOfUrl, useWorkbench, useWorkbenchState } from "../../services/index.ts";
import { FileMarks } from "../../shell/index.ts";
import {
  ActionMenu,
  FilterField,
  type MenuRequest,
  ROW_HEIGHT,
  type RowDragging,
  shortcutOf,
  Tree,
  TreeRow,
  type TreeRowProps,
  useAwaited,
} from "../../ui/index.ts";
import { entryMenu, moveEntry, openEntry } from "./edits.tsx";
import { ancestorsOf, type MapRow, rowsOf, shownRows, useFiltered } from "./rows.ts";

interface Props {
  readonly publication: Publication;
  readonly outline: readonly OutlineEntry[];
  readonly judge: Publication["judge"] | undefined;
}

interface Focus {
  readonly key?: string;
  /** After a move the key is another, and the row is found by what it refers to. */
  readonly url?: string;
  readonly index?: number;
}

export function MapTree({ publication, outline, judge }: Props): ReactNode {
  const wb = useWorkbench();
  const all = useMemo(() => rowsOf(outline), [outline]);
  const activePath = useWorkbenchState((state) => state.activePath);
  const [open, setOpen] = useState<ReadonlySet<string>>(new Set());
  const [focus, setFocus] = useState<Focus>({});
  const [followed, setFollowed] = useState<{ path?: string; all?: MapRow[] }>({});
  const [menu, setMenu] = useState<MenuRequest>();
  const [filter, setFilter] = useState("");
  const filtered = useFiltered(all, filter);
  const rows = useMemo(() => filtered?.rows ?? shownRows(all, open), [filtered, all, open]);
  const isMap = publication.vocabulary.markup.map !== undefined;
  const isOpenAt = (index: number): boolean => rows[index + 1]?.parent === rows[index];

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

  const scroller = useRef<HTMLDivElement>(null);

  // The row that is dragged has the focus. A row's edges mean beside it, and its middle inside it.
  const dragging: RowDragging = {
    effects: "move",
    sideAt(index, height) {
      const [row, source] = [rows[index]!, rows[current]];
      if (!source || [row, ...ancestorsOf(row)].includes(source)) return undefined;
      return height < 0.3 ? "before" : height > 0.7 ? "after" : "inside";
    },
    drop: (index, side) =>
      wb.attempt(() => moveEntry(wb, rows[current]!.entry.element, rows[index]!.entry.element, side)),
  };

  function openMenu(row: MapRow, x: number, y: number): void {
    focusOn(row);
    setMenu({ groups: entryMenu(wb, row, publication), x, y });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const shortcut = shortcutOf(event.nativeEvent);
    const row = rows[current];
    const action = (row ? entryMenu(wb, row, publication).flat() : []).find(
      (each) => "run" in each && each.shortcut === shortcut,
    );
    const page = Math.floor(event.currentTarget.clientHeight / ROW_HEIGHT);
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[
      shortcut
    ];
    const isOpen = isOpenAt(current);
    if (action && "run" in action) void (action.isDisabled || wb.attempt(action.run));
    else if (step) focusOn(rows[Math.min(Math.max(current + step, 0), rows.length - 1)]);
    else if (row && shortcut === "ArrowRight") (isOpen ? focusOn : toggle)(isOpen ? rows[current + 1]! : row);
    else if (row && shortcut === "ArrowLeft") (isOpen ? toggle : focusOn)(isOpen ? row : row.parent!);
    else return;
    event.preventDefault();
  }

  /** The focus stays in the tree, so that the next key acts on the entry. */
  function onClick(row: MapRow): void {
    focusOn(row);
    if (opens(row)) void wb.attempt(() => openEntry(wb, row.entry, publication, false));
    else toggle(row);
  }

  function onFilterKey(event: KeyboardEvent): void {
    const first = filtered ? filtered.matches[0] : rows[0];
    if (event.nativeEvent.isComposing) return;
    if (event.key === "Escape") setFilter("");
    else if (event.key === "ArrowDown") scroller.current!.focus();
    else if (event.key !== "Enter") return;
    else if (first) void wb.attempt(() => openEntry(wb, first.entry, publication));
    if (event.key !== "Escape") focusOn(first);
    event.preventDefault();
  }

  const emptiness = isMap
    ? "This map is empty. Add a topic with the + above."
    : "It has no chapters or sections yet.";
  const note =
    filtered?.progress ?? (rows.length > 0 ? undefined : all.length > 0 ? "Nothing matches." : emptiness);
  return (
    <>
      <div className="panel-bar">
        <FilterField
          label="Filter the map"
          placeholder="Filter by title"
          value={filter}
          onChange={setFilter}
          onKeyDown={onFilterKey}
        />
      </div>
      {note && (
        <p className="panel-note" role="status">
          {note}
        </p>
      )}
      <Tree
        ref={scroller}
        aria-label="Map"
        count={rows.length}
        current={current}
        currentKey={focus.key}
        dragging={dragging}
        onKeyDown={onKeyDown}
        onMenu={(x, y) => rows[current] && openMenu(rows[current], x, y)}
      >
        {(index, own) => {
          const row = rows[index]!;
          return (
            <MapRowView
              key={row.key}
              {...own}
              row={row}
              isOpen={isOpenAt(index)}

              aria-selected={index === current}

              data-excluded={
                [row, ...ancestorsOf(row)].some(({ entry }) => judge?.(entry.element).isExcluded) || undefined
              }
              draggable={isMap}
              onTwist={() => toggle(row)}
              onClick={() => onClick(row)}
              onDoubleClick={() => opens(row) && wb.attempt(() => openEntry(wb, row.entry, publication))}
              onDragStart={() => focusOn(row)}
              onContextMenu={({ clientX, clientY }) => openMenu(row, clientX, clientY)}
            />
          );
        }}
      </Tree>
      {menu && <ActionMenu label="Map entry" {...menu} onClose={() => setMenu(undefined)} />}
    </>
  );
}

const opens = ({ entry }: MapRow): boolean => entry.kind === "topic" || entry.children.length === 0;

const ICONS = { topic: FileText, map: ListTree, heading: Heading, group: Folder, resource: KeyRound };

interface MapRowProps extends TreeRowProps {
  readonly row: MapRow;
  readonly isOpen: boolean;
}

/** Shows at once what the map says. Its topic is read only now that the row is in sight. */
function MapRowView({ row, isOpen, ...props }: MapRowProps): ReactNode {
  const { entry, level, position, siblings } = row;
  const [title, problem] =
    useAwaited(useMemo(() => Promise.all([entry.title(), entry.problem()]), [entry])) ?? [];
  const Icon = problem ? CircleAlert : ICONS[entry.kind];
  const hasChildren = entry.children.length > 0;
  const isKey = entry.kind === "resource" && entry.keys !== undefined;
  return (
    <TreeRow
      aria-level={level}
      aria-posinset={position + 1}
      aria-setsize={siblings.length}
      aria-expanded={hasChildren ? isOpen : undefined}
      className="map-row"
      data-kind="element"
      data-severity={problem && "error"}
      title={[title, problem ?? (entry.url && displayUrl(entry.url)), entry.keys && `Keys: ${entry.keys}`]
        .filter(Boolean)
        .join("\n")}

      {...props}
    >
      <Icon size={14} aria-hidden />
      <span className="outline-name">{isKey ? entry.keys : (title ?? entry.label)}</span>{" "}
      {isKey && <span className="outline-preview">{title}</span>}
      <FileMarks path={entry.url && pathOfUrl(entry.url)} />
    </TreeRow>
  );
}
