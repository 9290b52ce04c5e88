import { ChevronRight, Folder, FolderOpen } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useRef } from "react";
import { Button, Collection, type Selection, Tree, TreeItem, TreeItemContent } from "react-aria-components";
import { Message } from "../controls/message.tsx";
import {
  expandTo,
  type Listing,
  refreshFolders,
  ROOT,
  setExpanded,
  toggleFolder,
  useFolders,
} from "../files/folders.ts";
import type { FolderEntry } from "../files/project.ts";
import { focusEditor, openFile } from "../files/tabs.ts";
import { useWorkbench } from "../store.ts";
import { FileIcon } from "./file-icon.tsx";

interface Row extends FolderEntry {
  /** The path. */
  readonly id: string;
  readonly children: readonly Row[];
  readonly error?: string;
}

const errorOf = (listing: Listing | undefined): string | undefined =>
  listing && "error" in listing ? listing.error : undefined;

function rowsOf(folder: string, listings: ReadonlyMap<string, Listing>): Row[] {
  const listing = listings.get(folder);
  if (!listing || "error" in listing) return [];
  return listing.map((entry) => {
    const id = folder === ROOT ? entry.name : `${folder}/${entry.name}`;
    return { ...entry, id, children: rowsOf(id, listings), error: errorOf(listings.get(id)) };
  });
}

const findRow = (rows: readonly Row[], path: string): Row | undefined => {
  const row = rows.find(({ id }) => id === path || path.startsWith(`${id}/`));
  return row && row.id !== path ? findRow(row.children, path) : row;
};

export function FileTree(): ReactNode {
  const { listings, expanded } = useFolders();
  const activePath = useWorkbench((state) => state.activePath);
  const rows = useMemo(() => rowsOf(ROOT, listings), [listings]);
  const tree = useRef<HTMLDivElement>(null);
  const isActiveListed = activePath !== undefined && findRow(rows, activePath) !== undefined;

  useEffect(() => {
    refreshFolders();
    // Files come and go while the writer is in another program.
    window.addEventListener("focus", refreshFolders);
    return () => window.removeEventListener("focus", refreshFolders);
  }, []);
  useEffect(() => expandTo(activePath ?? ROOT), [activePath]);
  useEffect(() => {
    const frame = requestAnimationFrame(() =>
      tree.current?.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" }),
    );
    return () => cancelAnimationFrame(frame);
  }, [activePath, isActiveListed]);

  if (rows.length === 0) {
    const root = listings.get(ROOT);
    return root && <p className="wb-note">{<Message text={errorOf(root) ?? "This folder is empty."} />}</p>;
  }
  // The selected row is always the front file, so choosing a row asks for something and selects nothing.
  const choose = ([path]: Selection): void => {
    const row = typeof path === "string" ? findRow(rows, path) : undefined;
    if (!row) focusEditor();
    else if (row.kind === "folder") toggleFolder(row.id);
    else void openFile(row.id);
  };
  return (
    <Tree
      ref={tree}
      className="wb-tree"
      aria-label="Project files"
      items={rows}
      expandedKeys={expanded}
      onExpandedChange={(keys) => setExpanded([...keys].map(String))}
      selectionMode="single"
      selectedKeys={activePath === undefined ? [] : [activePath]}
      onSelectionChange={choose}
    >
      {renderRow}
    </Tree>
  );
}

function renderRow({ id, name, kind, children, error }: Row): ReactNode {
  return (
    <TreeItem id={id} className="wb-tree-row" textValue={name} hasChildItems={kind === "folder"}>
      <TreeItemContent>
        {({ isExpanded }) => (
          <>
            {kind === "folder" ? (
              <>
                <Button slot="chevron" className="wb-twisty">
                  <ChevronRight size={14} />
                </Button>
                {isExpanded ? <FolderOpen size={15} /> : <Folder size={15} />}
              </>
            ) : (
              <FileIcon path={id} />
            )}
            <span title={id}>{name}</span>
            {error && <small title={error}>cannot be read</small>}
          </>
        )}
      </TreeItemContent>
      <Collection items={children}>{renderRow}</Collection>
    </TreeItem>
  );
}
