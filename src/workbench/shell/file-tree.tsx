import { ChevronRight, Folder, FolderOpen } from "lucide-react";
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useId,
  useMemo,
  useRef,
  useState,
} from "react";
import { reportOutcome, shortcutOf } from "../commands.ts";
import { ActionMenu, type MenuRequest } from "../controls/action-menu.tsx";
import { Message } from "../controls/message.tsx";
import { remove, rename } from "../file-actions/manage.ts";
import { treeMenu } from "../file-actions/menus.ts";
import { undoFileOperation } from "../file-actions/undo.ts";
import { folderOf } from "../files/file-kind.ts";
import { expandTo, refreshFolders, ROOT, toggleFolder, useFolders } from "../files/folders.ts";
import { openFile } from "../files/tabs.ts";
import { ROW_HEIGHT, useVirtualRows } from "../panels/use-virtual-rows.ts";
import { useWorkbench } from "../store.ts";
import { PATH_TYPE, useFileDrop } from "./file-drag.ts";
import { FileIcon } from "./file-icon.tsx";
import { errorOf, type FileRow, rowAfterKey, rowsOf, rowStartingWith } from "./file-rows.ts";

/** Letters typed closer together than this spell one name. */
const TYPING_PAUSE_MS = 700;

export function FileTree(): ReactNode {
  const { listings, expanded } = useFolders();
  const activePath = useWorkbench((state) => state.activePath);
  const rows = useMemo(() => rowsOf(listings, expanded), [listings, expanded]);

  useEffect(() => {
    refreshFolders();
    // Files come and go while the writer is in another program.
    window.addEventListener("focus", refreshFolders);
    return () => window.removeEventListener("focus", refreshFolders);
  }, []);
  useEffect(() => void (activePath && expandTo(activePath)), [activePath]);

  if (rows.length > 0) return <Rows rows={rows} activePath={activePath} />;
  const root = listings.get(ROOT);
  return root && <p className="wb-note">{<Message text={errorOf(root) ?? "This folder is empty."} />}</p>;
}

const goTo = ({ path }: FileRow): void => useFolders.setState({ current: path });

/** After a click the keys stay with the tree, so that Delete and F2 act on the row that looks chosen. */
function open(row: FileRow, { focus = true } = {}): void {
  goTo(row);
  if (row.kind === "folder") toggleFolder(row.path);
  else void openFile(row.path, { focus });
}

function actionFor(key: string, row: FileRow): (() => void | Promise<void>) | undefined {
  if (key === "Enter" || key === "Space") return () => open(row);
  if (key === (row.isExpanded ? "ArrowLeft" : "ArrowRight") && row.kind === "folder") return () => open(row);
  if (key === "F2") return () => rename(row.path);
  if (key === "Delete" || key === "Mod+Backspace") return () => remove(row.path);
  return key === "Mod+Z" ? undoFileOperation : undefined;
}

interface RowsProps {
  readonly rows: readonly FileRow[];
  readonly activePath: string | undefined;
}

/** The selected row is always the front file. The current row is where the keys are. */
function Rows({ rows, activePath }: RowsProps): ReactNode {
  const id = useId();
  const tree = useRef<HTMLDivElement>(null);
  const typed = useRef({ text: "", at: 0 });
  const [menu, setMenu] = useState<MenuRequest>();
  const drop = useFileDrop();
  const current = useFolders((state) => state.current);
  const found = useMemo(() => rows.findIndex(({ path }) => path === current), [rows, current]);
  // When the current row goes, its neighbour takes over.
  const [lastFound, setLastFound] = useState(0);
  if (found >= 0 && found !== lastFound) setLastFound(found);
  const index = found >= 0 ? found : Math.min(lastFound, rows.length - 1);
  const { indexes, height } = useVirtualRows(tree, rows.length, index, rows[index]!.path);

  function onKeyDown(event: KeyboardEvent): void {
    const key = shortcutOf(event.nativeEvent);
    const action = actionFor(key, rows[index]!);
    const target = rowAfterKey(rows, index, key) ?? rowByName(event);
    if (action) void reportOutcome(action);
    else if (target) goTo(target);
    else return;
    event.preventDefault();
  }

  function rowByName({ key, timeStamp, ctrlKey, metaKey, altKey }: KeyboardEvent): FileRow | undefined {
    if (key.length > 1 || ctrlKey || metaKey || altKey) return undefined;
    const text = (timeStamp - typed.current.at < TYPING_PAUSE_MS ? typed.current.text : "") + key;
    typed.current = { text, at: timeStamp };
    return rowStartingWith(rows, index, text);
  }

  function openMenu(event: MouseEvent, row?: FileRow): void {
    event.preventDefault();
    event.stopPropagation();
    // From the keyboard, the event comes to the tree and not to a row.
    if (!row && event.button !== 2 && !event.ctrlKey) {
      const { left, bottom } = document.getElementById(`${id}-${index}`)!.getBoundingClientRect();
      return setMenu({ groups: treeMenu(rows[index]!.path), x: left + 40, y: bottom });
    }
    if (row) goTo(row);
    setMenu({ groups: treeMenu(row?.path ?? ROOT), x: event.clientX, y: event.clientY });
  }

  function closeMenu(): void {
    setMenu(undefined);
    queueMicrotask(() => tree.current?.focus());
  }

  return (
    <>
      <div
        ref={tree}
        className="wb-tree"
        role="tree"
        aria-label="Project files"
        aria-activedescendant={`${id}-${index}`}
        tabIndex={0}
        data-drop={drop.target === ROOT || undefined}
        data-menu={menu && ""}
        onKeyDown={onKeyDown}
        onContextMenu={openMenu}
        {...drop.propsFor(ROOT)}
      >
        <div role="presentation" className="virtual-rows" style={{ height }}>
          {indexes.map((at) => {
            const row = rows[at]!;
            return (
              <div
                key={row.path}
                id={`${id}-${at}`}
                className="virtual-row wb-tree-row"
                style={{ top: at * ROW_HEIGHT, paddingLeft: 10 + row.level * 12 }}
                role="treeitem"
                aria-level={row.level}
                aria-posinset={row.position}
                aria-setsize={row.siblings}
                aria-expanded={row.isExpanded}
                aria-selected={row.path === activePath}
                data-current={at === index || undefined}
                data-drop={drop.target === row.path || undefined}
                draggable
                onClick={({ detail }) => open(row, { focus: detail > 1 })}
                onContextMenu={(event) => openMenu(event, row)}
                onDragStart={({ dataTransfer }) => dataTransfer.setData(PATH_TYPE, row.path)}
                {...drop.propsFor(row.kind === "folder" ? row.path : folderOf(row.path))}
              >
                <RowContent {...row} />
              </div>
            );
          })}
        </div>
      </div>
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
    </>
  );
}
