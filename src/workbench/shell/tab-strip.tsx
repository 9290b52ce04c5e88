import { X } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useRef } from "react";
import { folderOf, nameOf } from "../files/file-kind.ts";
import { activateTab, focusEditor, requestClose } from "../files/tabs.ts";
import { useWorkbench } from "../store.ts";
import { FileIcon } from "./file-icon.tsx";

export const TAB_PANEL_ID = "tab-panel";

export function TabStrip(): ReactNode {
  const tabs = useWorkbench((state) => state.tabs);
  const activePath = useWorkbench((state) => state.activePath);
  const current = useRef<HTMLDivElement>(null);
  useEffect(
    () => void current.current?.scrollIntoView({ inline: "nearest", block: "nearest" }),
    [activePath],
  );

  function onKeyDown(event: KeyboardEvent): void {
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
      {tabs.map((tab) => {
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
            onMouseDown={(event) => event.preventDefault()}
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
    </div>
  );
}
