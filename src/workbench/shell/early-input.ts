/**
 * Input that only the shell can act on, such as the shortcut for Save, may come before the shell does. It is held,
 * and so is all that follows it, since that may be meant for what it opens.
 */
import { holdIfBusy, holdInput } from "../../view/index.ts";
import type { Workbench } from "../services/index.ts";

/** With Mod these are the browser's: the clipboard, which has its events, the address bar, tabs, reloading and zoom. */
const BROWSER_KEY = /^[cvxlrtw\d=+-]$/i;

function mayBeShortcut(event: KeyboardEvent): boolean {
  const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
  if (event.isComposing || /^(Shift|Control|Alt.*|Meta|Insert|Dead|Process|F5|F11|F12)$/.test(key))
    return false;
  if ((ctrlKey || metaKey) && !event.getModifierState("AltGraph"))
    return altKey || !(shiftKey ? /^v$/i : BROWSER_KEY).test(key);
  // With Option, a Mac types characters.
  return (altKey && [...key].length > 1) || /^(F\d+|ContextMenu)$/.test(key);
}

/** It takes a feature to store them in the project. */
const hasImages = (data: DataTransfer | null): boolean =>
  !!data && (data.files.length > 0 || /<img\b/i.test(data.getData("text/html")));

export class EarlyInput {
  private endHold: ((isKept: boolean) => unknown) | undefined;
  private readonly listening = new AbortController();

  constructor(private readonly wb: Workbench) {
    const { signal } = this.listening;
    // The page has had its turn by now.
    addEventListener(
      "keydown",
      (event) => {
        if (event.defaultPrevented || !mayBeShortcut(event)) return;
        this.postpone(event, () =>
          document.activeElement?.dispatchEvent(new KeyboardEvent(event.type, event)),
        );
      },
      { signal },
    );
    addEventListener(
      "contextmenu",
      (event) => this.postpone(event, () => event.target?.dispatchEvent(new MouseEvent(event.type, event))),
      { signal },
    );
    // The page then finds input held, and puts the paste in line itself.
    addEventListener("paste", (event) => hasImages(event.clipboardData) && this.hold(), {
      signal,
      capture: true,
    });
  }

  /** Holds all input from now on, and asks for the shell. */
  hold(): void {
    void this.wb.needShell();
    this.endHold ??= holdInput(document.body);
  }

  /** What was held is played in its order, and nothing more is held. */
  release(): void {
    this.listening.abort();
    this.endHold?.(true);
  }

  private postpone(event: Event, replay: () => void): void {
    event.preventDefault();
    this.hold();
    holdIfBusy(event, replay);
  }
}
