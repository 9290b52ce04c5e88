import { useEffect } from "react";
import { focusEditor } from "../files/tabs.ts";

/** Put in a menu, it sends the focus back to the page, and not to a button, when that closes. */
export function FocusEditorAfterwards(): null {
  useEffect(() => () => queueMicrotask(() => document.querySelector(".wb-overlay") ?? focusEditor()), []);
  return null;
}
