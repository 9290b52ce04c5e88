import { type ReactNode, useEffect } from "react";
import { flushSync } from "react-dom";
import { create } from "zustand";
import { ActionMenu, type MenuRequest } from "../controls/action-menu.tsx";
import { type DocumentProps, forDocument } from "../panels/for-document.tsx";
import { menuFor } from "./registry.ts";

const useMenu = create<{ readonly request?: MenuRequest }>(() => ({}));

const dismiss = (): void => useMenu.setState({ request: undefined });

/** Opens the menu for the selection: at a point in the window, or else under the caret. */
export async function openEditorMenu(open: DocumentProps, point?: { x: number; y: number }): Promise<void> {
  const { view } = open;
  if (!point) view.revealCaret();
  const { left, bottom } = view.caretRect() ?? new DOMRect();
  const request = { groups: await menuFor(open), ...(point ?? { x: left, y: bottom }) };
  flushSync(() => useMenu.setState({ request }));
}

function PageMenu({ doc, view }: DocumentProps): ReactNode {
  const { request } = useMenu();
  useEffect(() => {
    const onContextMenu = (event: MouseEvent): void => {
      const isFromMouse = event.button === 2 || event.ctrlKey;
      // As in Firefox, Shift asks for the browser's own menu.
      if (event.defaultPrevented || (isFromMouse && event.shiftKey)) return;
      event.preventDefault();
      void openEditorMenu({ doc, view }, isFromMouse ? { x: event.clientX, y: event.clientY } : undefined);
    };
    view.dom.addEventListener("contextmenu", onContextMenu);
    return () => {
      view.dom.removeEventListener("contextmenu", onContextMenu);
      dismiss();
    };
  }, [doc, view]);
  const close = (): void => {
    flushSync(dismiss);
    view.focus();
  };
  return request && <ActionMenu label="Editing actions" {...request} onClose={close} />;
}

export const EditorMenu = forDocument(PageMenu);
