import { X } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { ActionMenu, type MenuRequest } from "../controls/action-menu.tsx";
import { tabMenu } from "../file-actions/menus.ts";
import { folderOf, nameOf } from "../files/file-kind.ts";
import { activateTab, focusEditor, moveTab, requestClose } from "../files/tabs.ts";
import { tabAt, useWorkbench } from "../store.ts";
import { FileIcon } from "./file-icon.tsx";

export const TAB_PANEL_ID = "tab-panel";

const TAB_TYPE = "application/x-tagwright-tab";

export function TabStrip(): ReactNode {
  const tabs = useWorkbench((state) => state.tabs);
  const activePath = useWorkbench((state) => state.activePath);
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
      activateTab(tabs.at(target % tabs.length)!.path);
      current.current?.focus();
    } else if (event.key === "Delete" || event.key === "Backspace") void requestClose(tabs[index]!);
    else if (event.key === "Enter" || event.key === " ") focusEditor();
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
        const hasNamesake = tabs.some((other) => other !== tab && nameOf(other.path) === name);
        return (
          <div
            key={path}
            ref={isActive ? current : undefined}
            className="wb-tab"
            role="tab"
            title={path}
            tabIndex={isActive ? 0 : -1}
            aria-selected={isActive}
            aria-controls={TAB_PANEL_ID}
            aria-keyshortcuts="Delete"
            draggable
            onMouseDown={(event) => event.button === 1 && event.preventDefault()}
            onDragStart={({ dataTransfer }) => dataTransfer.setData(TAB_TYPE, path)}
            onDragOver={(event) => event.dataTransfer.types.includes(TAB_TYPE) && event.preventDefault()}
            onDrop={({ dataTransfer }) => {
              const dragged = tabAt(dataTransfer.getData(TAB_TYPE));
              if (dragged) moveTab(dragged.file, index);
            }}
            onDragEnd={focusEditor}
            onContextMenu={(event) => {
              event.preventDefault();
              setMenu({ groups: tabMenu(tab), x: event.clientX, y: event.clientY });
            }}
            onAuxClick={(event) => event.button === 1 && requestClose(tab)}
            onClick={() => {
              activateTab(path);
              focusEditor();
            }}
          >
            <FileIcon path={path} />
            <span className="wb-tab-name">{name}</span>
            {hasNamesake && <small>{nameOf(folderOf(path))}</small>}
            {isUnsaved && <span className="wb-unsaved" role="img" aria-label="unsaved" />}
            {/* A tab can hold no control of its own; from the keyboard, Delete closes it. */}
            <span
              className="wb-tab-close"
              title={`Close ${name}`}
              aria-hidden
              onClick={(event) => {
                event.stopPropagation();
                requestClose(tab);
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
