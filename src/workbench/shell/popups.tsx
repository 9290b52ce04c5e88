/** What opens over the page: a popup at the caret, and the context menu. */
import { type CSSProperties, type ReactNode, useEffect, useState } from "react";
import { createPortal, flushSync } from "react-dom";
import { useStore } from "zustand";
import type { DocumentView } from "../../view/index.ts";
import {
  addedEntries,
  defineStore,
  type DocumentProps,
  type OpenDocument,
  useWorkbench,
  type Workbench,
} from "../services/index.ts";
import { ActionMenu, type MenuEntry, type MenuRequest } from "../ui/index.ts";
import { forDocument } from "./slots.tsx";
import "./popups.css";

const WIDTH = 440;
const MAX_HEIGHT = 380;
const GAP = 6;

/** Under the caret, or over it where there is more room. Always inside the window. */
function placement(caret: DOMRect): CSSProperties {
  const clamp = (value: number, most: number): number => Math.max(Math.min(value, most), 0);
  const [top, bottom] = [clamp(caret.top, innerHeight), clamp(caret.bottom, innerHeight)];
  const below = innerHeight - bottom;
  const isBelow = below >= MAX_HEIGHT + 2 * GAP || below >= top;
  return {
    width: WIDTH,
    left: clamp(caret.left - 2 * GAP, innerWidth - WIDTH - GAP),
    maxHeight: Math.min((isBelow ? below : top) - 2 * GAP, MAX_HEIGHT),
    ...(isBelow ? { top: bottom + GAP } : { bottom: innerHeight - top + GAP }),
  };
}

interface CaretPopupProps {
  readonly label: string;
  readonly view: DocumentView;
  /** `close` also gives the focus back to the page. */
  readonly children: (close: () => void) => ReactNode;
}

/**
 * Closes when the focus leaves it. A library's popover hands the focus over a frame late, which would
 * send a quick typist's next keys to the wrong place.
 */
export function CaretPopup({ label, view, children }: CaretPopupProps): ReactNode {
  const wb = useWorkbench();
  const [style] = useState(() => {
    const { left, top } = view.dom.getBoundingClientRect();
    return placement(view.caretRect() ?? new DOMRect(left, top));
  });
  const close = (): void => {
    wb.closePopup();
    view.focus();
  };
  return createPortal(
    <div
      role="dialog"
      aria-label={label}
      className="caret-popup"
      style={style}
      tabIndex={-1}
      onKeyDown={(event) => {
        if (event.key !== "Escape" || event.defaultPrevented || event.nativeEvent.isComposing) return;
        event.preventDefault();
        close();
      }}
      onBlur={({ currentTarget, relatedTarget }) => {
        if (document.hasFocus() && !currentTarget.contains(relatedTarget)) wb.closePopup();
      }}
    >
      {children(close)}
    </div>,
    document.body,
  );
}

const SECTIONS = ["corrections", "target", "clipboard", "element", "submenus"] as const;

const pageMenuStore = defineStore<{ readonly request?: MenuRequest }>(() => ({}));

const dismiss = (wb: Workbench): void => pageMenuStore(wb).setState({ request: undefined });

/** Opens the menu for the selection: at a point in the window, or else under the caret. */
export async function openPageMenu(
  wb: Workbench,
  open: OpenDocument,
  point?: { x: number; y: number },
): Promise<void> {
  const { view } = open;
  // In each section the submenus come last.
  const entriesIn = async (section: (typeof SECTIONS)[number]): Promise<MenuEntry[]> =>
    (await addedEntries(wb, `page.${section}`, open)).sort(
      (a, b) => Number("groups" in a) - Number("groups" in b),
    );
  if (!point) view.revealCaret();
  const { left, bottom } = view.caretRect() ?? new DOMRect();
  const request = {
    groups: await Promise.all(SECTIONS.map(entriesIn)),
    ...(point ?? { x: left, y: bottom }),
  };
  flushSync(() => pageMenuStore(wb).setState({ request }));
}

function ContextMenu({ view }: DocumentProps): ReactNode {
  const wb = useWorkbench();
  const { request } = useStore(pageMenuStore(wb));
  useEffect(() => {
    const onContextMenu = (event: MouseEvent): void => {
      const isFromMouse = event.button === 2 || event.ctrlKey;
      // As in Firefox, Shift asks for the browser's own menu.
      if (event.defaultPrevented || (isFromMouse && event.shiftKey)) return;
      event.preventDefault();
      void openPageMenu(
        wb,
        wb.activeDocument!,
        isFromMouse ? { x: event.clientX, y: event.clientY } : undefined,
      );
    };
    view.dom.addEventListener("contextmenu", onContextMenu);
    return () => {
      view.dom.removeEventListener("contextmenu", onContextMenu);
      dismiss(wb);
    };
  }, [wb, view]);
  const close = (): void => {
    flushSync(() => dismiss(wb));
    view.focus();
  };
  return request && <ActionMenu label="Editing actions" {...request} onClose={close} />;
}

export const PageMenu = forDocument(ContextMenu);
