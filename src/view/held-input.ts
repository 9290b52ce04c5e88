/**
 * Keys that are pressed while a long edit is under way were meant for the document after it. They are held back, and
 * then given in their order to whatever has the focus, as they would be had the page stood still.
 */
import { nextTask } from "../base/index.ts";

interface Input {
  /** What it would type. */
  readonly text: string;
  readonly replay: () => void;
}

/** The host of an edit may need this long to show its result, and to move the focus there. */
const SETTLING_MS = 30;
/** For the focus to arrive somewhere, as in a file that is being opened. */
const LONGEST_WAIT_MS = 3000;

/** What a field does with a key by itself, which it does not for a key that a script sends. */
const FIELD_COMMANDS: Readonly<Record<string, string>> = { Backspace: "delete", Delete: "forwardDelete" };

const holds = new Map<HTMLElement, Hold>();

class Hold {
  /** Each edit that is under way, with how to cancel it. */
  readonly edits = new Set<{ readonly cancel?: () => void }>();
  readonly inputs: Input[] = [];
  private readonly listening = new AbortController();
  private isReleasing = false;
  isReplaying = false;

  constructor(private readonly area: HTMLElement) {
    const options = { capture: true, signal: this.listening.signal };
    addEventListener("keydown", (event) => this.concerns(event) && this.keyDown(event), options);
    addEventListener("beforeinput", (event) => this.concerns(event) && this.beforeInput(event), options);
  }

  concerns(event: Event): boolean {
    return !this.isReplaying && event.composedPath().includes(this.area);
  }

  /** Stops wherever an input starts another long edit. */
  async release(): Promise<void> {
    if (this.isReleasing) return;
    this.isReleasing = true;
    if (this.inputs.length > 0) await settledFocus();
    while (this.edits.size === 0 && this.inputs.length > 0) {
      const before = focused();
      this.isReplaying = true;
      try {
        this.inputs.shift()!.replay();
      } catch (error) {
        reportError(error);
      }
      this.isReplaying = false;
      await nextTask();
      if (this.inputs.length > 0 && focused() !== before) await settledFocus();
    }
    this.isReleasing = false;
    if (this.edits.size > 0) return;
    this.listening.abort();
    holds.delete(this.area);
  }

  private keyDown(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, altKey } = event;
    const isCommand = (ctrlKey || metaKey) && !event.getModifierState("AltGraph");
    // These raise events of their own, which a script cannot.
    const isForClipboard = key === "Insert" || (isCommand && !altKey && /^Key[CVX]$/.test(event.code));
    if (
      isForClipboard ||
      event.isComposing ||
      /^(Dead|Process|Unidentified|Shift|Control|Alt.*|Meta)$/.test(key)
    )
      return;
    stop(event);
    const cancels = [...this.edits].flatMap(({ cancel }) => cancel ?? []);
    if (key === "Escape" && cancels.length > 0) return cancels.forEach((cancel) => cancel());
    const text = !isCommand && [...key].length === 1 ? key : "";
    const replay = (): void => {
      const target = focused();
      if (!target.dispatchEvent(new KeyboardEvent("keydown", event))) return;
      if (text) enterText(text);
      else if (key in FIELD_COMMANDS) document.execCommand(FIELD_COMMANDS[key]!);
      else if (key === "Enter" && target instanceof HTMLInputElement) target.form?.requestSubmit();
    };
    this.inputs.push({ text: key === "Enter" ? " " : text, replay });
  }

  private beforeInput(event: InputEvent): void {
    if (!event.cancelable || event.isComposing) return;
    stop(event);
    const text = event.data ?? event.dataTransfer?.getData("text/plain") ?? "";
    this.inputs.push({ text, replay: () => enter(event.inputType, text) });
  }
}

function stop(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

function focused(): Element {
  let element = document.activeElement ?? document.body;
  while (element.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}

async function settledFocus(): Promise<void> {
  for (let waited = 0, last; waited < LONGEST_WAIT_MS; waited += SETTLING_MS) {
    last = focused();
    await new Promise((resolve) => setTimeout(resolve, SETTLING_MS));
    if (focused() === last && last !== document.body) return;
  }
}

function enter(inputType: string, data: string): void {
  const event = new InputEvent("beforeinput", {
    inputType,
    data,
    bubbles: true,
    cancelable: true,
    composed: true,
  });
  if (focused().dispatchEvent(event) && data) document.execCommand("insertText", false, data);
}

/**
 * Holds back the keys in an area, but for Escape if it can cancel. Gives the function that ends this. If the input
 * is not kept, that gives the text that is given up.
 */
export function holdInput(area: HTMLElement, cancel?: () => void): (isKept: boolean) => string {
  const hold = holds.get(area) ?? new Hold(area);
  holds.set(area, hold);
  const edit = { cancel };
  hold.edits.add(edit);
  return (isKept) => {
    hold.edits.delete(edit);
    const dropped = isKept ? [] : hold.inputs.splice(0);
    void hold.release();
    return dropped.map(({ text }) => text).join("");
  };
}

/** For input that cannot be sent again: the clipboard's, and an input method's. Says whether `replay` has to wait its turn. */
export function holdIfBusy(event: Event, replay: () => void, text = ""): boolean {
  const hold = [...holds.values()].find((each) => each.concerns(event));
  hold?.inputs.push({ text, replay });
  return hold !== undefined;
}

/** A held key may move the focus, as the shortcut for Find does. The input after it is then for what has the focus. */
export function followingFocus(replay: () => void, elsewhere?: (target: Element) => void): () => void {
  const aimedAt = focused();
  return () => (focused() === aimedAt ? replay() : elsewhere?.(focused()));
}

/** Types into whatever has the focus. */
export const enterText = (text: string): void => enter("insertText", text);
