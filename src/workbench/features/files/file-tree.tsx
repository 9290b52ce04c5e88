/**
 * The file tree: a flat list of rows, of which only those in sight are drawn. Dragging within it moves a file,
 * and dragging from the desktop adds one.
 */
import { ChevronRight, Folder, FolderOpen } from "lucide-react";
import {
  type DOMAttributes,
  type DragEvent,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { useStore } from "zustand";
import {
  addedEntries,
  createFileWithFreeName,
  entriesOf,
  type FolderEntry,
  folderOf,
  isWithin,
  joinPath,
  type Listing,
  managesFiles,
  openFile,
  ROOT,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { FileIcon, FileMarks, PATH_TYPE } from "../../shell/index.ts";
import { ActionMenu, type MenuGroups, type MenuRequest, Message, shortcutOf, Tree } from "../../ui/index.ts";
import { copyPath, duplicate, moveInto, moveToFolder, newFolder, remove, rename } from "./manage.ts";
import { newFile } from "./new-file.tsx";
import { undoFileOperation } from "./undo.tsx";

/** Letters typed closer together than this spell one name. */
const SPELLING_GAP_MS = 700;

export function FileTree(): ReactNode {
  const wb = useWorkbench();
  const { listings, expanded } = useStore(wb.folders.store);
  const activePath = useWorkbenchState((state) => state.activePath);
  const rows = useMemo(() => rowsOf(listings, expanded), [listings, expanded]);

  useEffect(() => {
    wb.folders.refresh();
    // Files come and go while the writer is in another program.
    window.addEventListener("focus", wb.folders.refresh);
    return () => window.removeEventListener("focus", wb.folders.refresh);
  }, [wb]);
  useEffect(() => void (activePath && wb.folders.expandTo(activePath)), [wb, activePath]);

  const drop = useFileDrop();
  if (rows.length > 0) return <Rows rows={rows} activePath={activePath} />;
  const root = listings.get(ROOT);
  return (
    root && (
      <p
        className="wb-note wb-empty-tree"
        data-drop={drop.target === ROOT || undefined}
        {...drop.propsFor(ROOT)}
      >
        <Message text={errorOf(root) ?? "This folder is empty."} />
      </p>
    )
  );
}

const goTo = (wb: Workbench, { path }: FileRow): void => wb.folders.store.setState({ current: path });

/** After a click the keys stay with the tree, so that Delete and F2 act on the row that looks chosen. */
function open(wb: Workbench, row: FileRow, { focus = true } = {}): void {
  goTo(wb, row);
  if (row.kind === "folder") wb.folders.toggle(row.path);
  else void openFile(wb, row.path, { focus });
}

function actionFor(wb: Workbench, key: string, row: FileRow): (() => void | Promise<void>) | undefined {
  if (key === "Enter" || key === "Space") return () => open(wb, row);
  if (key === (row.isExpanded ? "ArrowLeft" : "ArrowRight") && row.kind === "folder")
    return () => open(wb, row);
  if (!managesFiles()) return undefined;
  if (key === "F2") return () => rename(wb, row.path);
  if (key === "Delete" || key === "Mod+Backspace") return () => remove(wb, row.path);
  return key === "Mod+Z" ? () => undoFileOperation(wb) : undefined;
}

interface RowsProps {
  readonly rows: readonly FileRow[];
  readonly activePath: string | undefined;
}

/** The selected row is always the front file. The current row is where the keys are. */
function Rows({ rows, activePath }: RowsProps): ReactNode {
  const wb = useWorkbench();
  const tree = useRef<HTMLDivElement>(null);
  const typed = useRef({ text: "", at: 0 });
  const [menu, setMenu] = useState<MenuRequest>();
  const drop = useFileDrop();
  const current = useStore(wb.folders.store, (state) => state.current);
  const found = useMemo(() => rows.findIndex(({ path }) => path === current), [rows, current]);
  // When the current row goes, its neighbour takes over.
  const [lastFound, setLastFound] = useState(0);
  if (found >= 0 && found !== lastFound) setLastFound(found);
  const index = found >= 0 ? found : Math.min(lastFound, rows.length - 1);

  function onKeyDown(event: KeyboardEvent): void {
    const key = shortcutOf(event.nativeEvent);
    const action = actionFor(wb, key, rows[index]!);
    const target = rowAfterKey(rows, index, key) ?? rowByName(event);
    if (action) void wb.attempt(action);
    else if (target) goTo(wb, target);
    else return;
    event.preventDefault();
  }

  function rowByName({ key, timeStamp, ctrlKey, metaKey, altKey }: KeyboardEvent): FileRow | undefined {
    if (key.length > 1 || ctrlKey || metaKey || altKey) return undefined;
    const text = (timeStamp - typed.current.at < SPELLING_GAP_MS ? typed.current.text : "") + key;
    typed.current = { text, at: timeStamp };
    return rowStartingWith(rows, index, text);
  }

  async function openMenu(path: string, x: number, y: number): Promise<void> {
    setMenu({ groups: await treeMenu(wb, path), x, y });
  }

  function onContextMenu(event: MouseEvent, row?: FileRow): void {
    event.preventDefault();
    event.stopPropagation();
    if (row) goTo(wb, row);
    void openMenu(row?.path ?? ROOT, event.clientX, event.clientY);
  }

  function closeMenu(): void {
    setMenu(undefined);
    queueMicrotask(() => tree.current?.focus());
  }

  return (
    <>
      <Tree
        ref={tree}
        className="wb-tree"
        aria-label="Project files"
        count={rows.length}
        current={index}
        currentKey={rows[index]!.path}
        onMenu={(x, y) => openMenu(rows[index]!.path, x, y)}
        data-drop={drop.target === ROOT || undefined}
        data-menu={menu && ""}
        onKeyDown={onKeyDown}
        onContextMenu={onContextMenu}
        {...drop.propsFor(ROOT)}
      >
        {(at, own) => {
          const row = rows[at]!;
          return (
            <div
              key={row.path}
              {...own}
              className="virtual-row wb-tree-row"
              style={{ ...own.style, paddingLeft: 10 + row.level * 12 }}
              role="treeitem"
              aria-level={row.level}
              aria-posinset={row.position}
              aria-setsize={row.siblings}
              aria-expanded={row.isExpanded}
              aria-selected={row.path === activePath}
              data-drop={drop.target === row.path || undefined}
              draggable
              onClick={({ detail }) => open(wb, row, { focus: detail > 1 })}
              onContextMenu={(event) => onContextMenu(event, row)}
              onDragStart={({ dataTransfer }) => dataTransfer.setData(PATH_TYPE, row.path)}
              {...drop.propsFor(row.kind === "folder" ? row.path : folderOf(row.path))}
            >
              <RowContent {...row} />
            </div>
          );
        }}
      </Tree>
      {menu && <ActionMenu label="File actions" {...menu} onClose={closeMenu} />}
    </>
  );
}

function RowContent({ path, name, kind, isExpanded, error }: FileRow): ReactNode {
  return (
    <>
      {kind === "folder" ? (
        <>
          <ChevronRight className="wb-twisty" size={14} />
          {isExpanded ? <FolderOpen size={15} /> : <Folder size={15} />}
        </>
      ) : (
        <FileIcon path={path} />
      )}
      <span title={path}>{name}</span>
      {error && <small title={error}>cannot be read</small>}
      <FileMarks path={path} />
    </>
  );
}

export interface FileRow extends FolderEntry {
  readonly path: string;
  /** These two count from 1. */
  readonly level: number;
  readonly position: number;
  readonly siblings: number;
  /** Undefined for a file. */
  readonly isExpanded: boolean | undefined;
  readonly error: string | undefined;
}

export const errorOf = (listing: Listing | undefined): string | undefined =>
  listing && "error" in listing ? listing.error : undefined;

export function rowsOf(listings: ReadonlyMap<string, Listing>, expanded: ReadonlySet<string>): FileRow[] {
  const rows: FileRow[] = [];
  function add(folder: string, level: number): void {
    entriesOf(listings.get(folder)).forEach(({ name, kind }, index, { length: siblings }) => {
      const path = joinPath(folder, name);
      const isExpanded = kind === "folder" ? expanded.has(path) : undefined;
      const error = errorOf(listings.get(path));
      rows.push({ name, kind, path, level, position: index + 1, siblings, isExpanded, error });
      if (isExpanded) add(path, level + 1);
    });
  }
  add(ROOT, 1);
  return rows;
}

const ROWS_PER_PAGE = 10;

/** Where a key leads from a row, if it is a key that moves. */
function rowAfterKey(rows: readonly FileRow[], index: number, key: string): FileRow | undefined {
  const row = rows[index]!;
  if (key === "ArrowLeft") return rows.find(({ path }) => path === folderOf(row.path)) ?? row;
  const step = {
    ArrowDown: 1,
    ArrowUp: -1,
    ArrowRight: rows[index + 1]?.level === row.level + 1 ? 1 : 0,
    PageDown: ROWS_PER_PAGE,
    PageUp: -ROWS_PER_PAGE,
    Home: -rows.length,
    End: rows.length,
  }[key];
  return step === undefined ? undefined : rows[Math.min(Math.max(index + step, 0), rows.length - 1)];
}

/** The next row whose name starts with what was typed. One letter goes on past the current row. */
function rowStartingWith(rows: readonly FileRow[], index: number, typed: string): FileRow | undefined {
  const start = typed.length === 1 ? index + 1 : index;
  const prefix = typed.toLowerCase();
  return [...rows.slice(start), ...rows.slice(0, start)].find(({ name }) =>
    name.toLowerCase().startsWith(prefix),
  );
}

/** Those that no feature takes come first, since a page that is imported may need its pictures. */
async function receiveFiles(wb: Workbench, folder: string, files: readonly File[]): Promise<void> {
  const takerOf = ({ name }: File): WorkbenchFeature["dropped"] =>
    wb.features.find(({ dropped }) => dropped?.takes(name))?.dropped;
  for (const taker of new Set([undefined, ...files.map(takerOf)])) {
    const own = files.filter((file) => takerOf(file) === taker);
    if (!(await taker?.receive(wb, folder, own))) await addFiles(wb, folder, own);
  }
}

async function addFiles(wb: Workbench, folder: string, files: readonly File[]): Promise<void> {
  for (const file of files) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    wb.folders.expandTo(await createFileWithFreeName(wb, joinPath(folder, file.name), bytes));
  }
}

interface FileDrop {
  /** The folder that a drop would go to. */
  readonly target: string | undefined;
  readonly propsFor: (folder: string) => Omit<DOMAttributes<HTMLElement>, "children">;
}

function useFileDrop(): FileDrop {
  const wb = useWorkbench();
  const [target, setTarget] = useState<string>();
  const takes = (event: DragEvent): boolean => {
    if (!managesFiles() || !event.dataTransfer.types.some((type) => type === PATH_TYPE || type === "Files"))
      return false;
    event.preventDefault();
    event.stopPropagation();
    return true;
  };
  const propsFor: FileDrop["propsFor"] = (folder) => ({
    onDragOver: (event) => takes(event) && setTarget(folder),
    onDragLeave: () => setTarget(undefined),
    onDrop(event) {
      if (!takes(event)) return;
      setTarget(undefined);
      const path = event.dataTransfer.getData(PATH_TYPE);
      const files = [...event.dataTransfer.files];
      if (!path) void wb.attempt(() => receiveFiles(wb, folder, files));
      else if (!isWithin(folder, path)) void wb.attempt(() => moveInto(wb, path, folder));
    },
  });
  return { target, propsFor };
}

async function treeMenu(wb: Workbench, path: string): Promise<MenuGroups> {
  if (!managesFiles()) return [[copyPath(path)]];
  const folder = wb.folders.isFolder(path) ? path : folderOf(path);
  const making = [
    { label: "New file…", run: () => newFile(wb, folder) },
    { label: "New folder…", run: () => newFolder(wb, folder) },
  ];
  if (path === ROOT) return [making];
  return [
    making,
    [
      { label: "Rename…", shortcut: "F2", run: () => rename(wb, path) },
      { label: "Move…", run: () => moveToFolder(wb, path) },
      ...(wb.folders.isFolder(path) ? [] : [{ label: "Duplicate…", run: () => duplicate(wb, path) }]),
      copyPath(path),
    ],
    await addedEntries(wb, "fileTree", path),
    [{ label: "Delete", shortcut: "Delete", run: () => remove(wb, path) }],
  ];
}
