import { X } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import {
  activateTab,
  addedEntries,
  closeTabs,
  folderOf,
  holdsUnsavedWork,
  moveTab,
  nameOf,
  requestClose,
  type Tab,
  unsentWork,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
} from "../services/index.ts";
import { ActionMenu, type MenuGroups, type MenuRequest } from "../ui/index.ts";
import { FileIcon } from "./parts.tsx";

const TAB_TYPE = "application/x-tagwright-tab";

export function TabStrip({ panelId }: { readonly panelId: string }): ReactNode {
  const wb = useWorkbench();
  const tabs = useWorkbenchState((state) => state.tabs);
  const activePath = useWorkbenchState((state) => state.activePath);
  const current = useRef<HTMLDivElement>(null);
  const [menu, setMenu] = useState<MenuRequest>();
  useEffect(
    () => void current.current?.scrollIntoView({ inline: "nearest", block: "nearest" }),
    [activePath],
  );

  function onKeyDown(event: KeyboardEvent): void {
    if (menu) return;
    const index = tabs.findIndex(({ path }) => path === activePath);
    const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (target !== undefined) {
      activateTab(wb, tabs.at(target % tabs.length)!.path);
      current.current?.focus();
    } else if (event.key === "Delete" || event.key === "Backspace") void requestClose(wb, tabs[index]!);
    else if (event.key === "Enter" || event.key === " ") wb.focusEditor();
    else return;
    event.preventDefault();
  }

  return (
    <div
      className="wb-tabs"
      role="tablist"
      aria-label="Open files"
      data-region
      onKeyDown={onKeyDown}
      onWheel={(event) => event.currentTarget.scrollBy(event.deltaY, 0)}
    >
      {tabs.map((tab, index) => {
        const { path, isUnsaved } = tab;
        const name = nameOf(path);
        const isActive = path === activePath;
        const namesakes = tabs.filter((other) => other !== tab && nameOf(other.path) === name);
        return (
          <div
            key={path}
            ref={isActive ? current : undefined}
            className="wb-tab"
            role="tab"
            title={path}
            tabIndex={isActive ? 0 : -1}
            aria-selected={isActive}
            aria-controls={panelId}
            aria-keyshortcuts="Delete"
            draggable
            onMouseDown={(event) => event.button === 1 && event.preventDefault()}
            onDragStart={({ dataTransfer }) => dataTransfer.setData(TAB_TYPE, path)}
            onDragOver={(event) => event.dataTransfer.types.includes(TAB_TYPE) && event.preventDefault()}
            onDrop={({ dataTransfer }) => {
              const dragged = wb.tabAt(dataTransfer.getData(TAB_TYPE));
              if (dragged) moveTab(wb, dragged.file, index);
            }}
            onDragEnd={wb.focusEditor}
            onContextMenu={async (event) => {
              event.preventDefault();
              setMenu({ groups: await tabMenu(wb, tab), x: event.clientX, y: event.clientY });
            }}
            onAuxClick={(event) => event.button === 1 && requestClose(wb, tab)}
            onClick={() => {
              activateTab(wb, path);
              wb.focusEditor();
            }}
          >
            <FileIcon path={path} />
            <span className="wb-tab-name">{name}</span>
            {namesakes.length > 0 && <small>{tellingFolder(path, namesakes)}</small>}
            {isUnsaved && <span className="wb-unsaved" role="img" aria-label="unsaved" />}
            {/* A tab can hold no control of its own; from the keyboard, Delete closes it. */}
            <span
              className="wb-tab-close"
              title={`Close ${name}`}
              aria-hidden
              onClick={(event) => {
                event.stopPropagation();
                requestClose(wb, tab);
              }}
            >
              <X size={14} />
            </span>
          </div>
        );
      })}
      {menu && <ActionMenu label="Tab actions" {...menu} onClose={() => setMenu(undefined)} />}
    </div>
  );
}

/** The shortest end of its folder's path that tells a file from others of its name. */
function tellingFolder(path: string, namesakes: readonly Tab[]): string {
  const steps = folderOf(path).split("/");
  const ends = steps.map((_, index) => steps.slice(-1 - index).join("/"));
  const isShared = (end: string): boolean =>
    namesakes.some((other) => `/${folderOf(other.path)}`.endsWith(`/${end}`));
  return ends.find((end) => !isShared(end)) ?? folderOf(path);
}

async function tabMenu(wb: Workbench, tab: Tab): Promise<MenuGroups> {
  const isSaved = (each: Tab): boolean => !holdsUnsavedWork(each) && unsentWork(wb, each).length === 0;
  const closing = [
    { label: "Close", run: () => void requestClose(wb, tab) },
    { label: "Close the others", run: () => closeTabs(wb, ({ file }) => file !== tab.file) },
    { label: "Close the saved ones", run: () => closeTabs(wb, isSaved) },
    { label: "Close all", run: () => closeTabs(wb, () => true) },
  ];
  return [closing, await addedEntries(wb, "tab", tab)];
}
