/**
 * Input that only the shell can act on, such as the shortcut for Save, may come before the shell does. It is held,
 * and so is all that follows it, since that may be meant for what it opens. Then it is played again in order.
 */
import { afterFrame } from "../../base/index.ts";
import type { Workbench } from "../services/index.ts";

/** The browser's own: the clipboard, which has its events, the address bar, tabs, reloading and zoom. */
const BROWSER_KEY = /^[cvxlrtw\d=+-]$/i;

const MODIFIER = /^(Shift|Control|Alt|AltGraph|Meta|CapsLock)$/;

const hasMod = (event: KeyboardEvent): boolean =>
  (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");

const isCharacter = (event: KeyboardEvent): boolean => [...event.key].length === 1 && !hasMod(event);

function isForBrowser(event: KeyboardEvent): boolean {
  const { key, altKey, shiftKey, isComposing } = event;
  if (isComposing || MODIFIER.test(key) || /^(F5|F11|F12|Dead|Process)$/.test(key)) return true;
  return hasMod(event) && !altKey && (shiftKey ? /^v$/i : BROWSER_KEY).test(key);
}

const mayBeShortcut = (event: KeyboardEvent): boolean =>
  !isCharacter(event) && (hasMod(event) || event.altKey || /^(F\d+|ContextMenu)$/.test(event.key));

export class HeldInput {
  /** Undefined while input goes its usual way. */
  private plays: (() => void)[] | undefined;
  private readonly listening = new AbortController();

  constructor(private readonly wb: Workbench) {
    const listen = <Type extends keyof WindowEventMap>(
      type: Type,
      capture: boolean,
      playOf: (event: WindowEventMap[Type]) => (() => void) | false,
    ): void => {
      const take = (event: WindowEventMap[Type]): void => {
        const play = event.isTrusted && !event.defaultPrevented && playOf(event);
        if (!play) return;
        event.preventDefault();
        event.stopImmediatePropagation();
        this.hold().push(play);
      };
      addEventListener(type, take, { capture, signal: this.listening.signal });
    };
    listen("keydown", true, (event) => !!this.plays && !isForBrowser(event) && (() => playKey(event)));
    // The page has had its turn, and has no use for this one.
    listen(
      "keydown",
      false,
      (event) => mayBeShortcut(event) && !isForBrowser(event) && (() => playKey(event)),
    );
    listen(
      "paste",
      true,
      ({ clipboardData: data }) => !!data && (!!this.plays || hasImages(data)) && pasting(data),
    );
    listen(
      "contextmenu",
      true,
      (event) => () => event.target!.dispatchEvent(new MouseEvent(event.type, event)),
    );
  }

  /** Holds all input from now on, and asks for the shell. */
  hold(): (() => void)[] {
    void this.wb.needShell();
    return (this.plays ??= []);
  }

  /** Input that comes meanwhile takes its turn. After that, none is held again. */
  async play(): Promise<void> {
    for (const play of this.plays ?? []) {
      // What one key opens takes the focus when it is drawn.
      await afterFrame();
      play();
    }
    this.listening.abort();
    this.plays = undefined;
  }
}

const focused = (): Element => document.activeElement ?? document.body;

/** A key from a script is heard by listeners, but the browser does not act on it. So that is done here. */
function playKey(event: KeyboardEvent): void {
  const target = focused();
  if (!target.dispatchEvent(new KeyboardEvent("keydown", event))) return;
  if (isCharacter(event)) {
    const init = { inputType: "insertText", data: event.key, bubbles: true, cancelable: true };
    if (target.dispatchEvent(new InputEvent("beforeinput", init))) editField("insertText", event.key);
  } else if (event.key === "Backspace") editField("delete");
  else if (event.key === "Enter" && target instanceof HTMLInputElement) target.form?.requestSubmit();
  else if (event.key === "Enter" && target instanceof HTMLTextAreaElement) editField("insertText", "\n");
}

function editField(command: string, text?: string): void {
  if (focused().matches("input, textarea")) document.execCommand(command, false, text);
}

/** It takes a feature to store them in the project. */
const hasImages = (data: DataTransfer): boolean =>
  data.files.length > 0 || /<img\b/i.test(data.getData("text/html"));

/** A clipboard can be read only during its event, so it is copied. */
function pasting(data: DataTransfer): () => void {
  const clipboardData = new DataTransfer();
  for (const type of data.types) if (type !== "Files") clipboardData.setData(type, data.getData(type));
  for (const file of data.files) clipboardData.items.add(file);
  return () => {
    const event = Object.assign(new Event("paste", { bubbles: true, cancelable: true }), { clipboardData });
    if (focused().dispatchEvent(event)) editField("insertText", clipboardData.getData("text/plain"));
  };
}
