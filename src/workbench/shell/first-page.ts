/**
 * The window until the shell is drawn. It shows the front document where the shell will have it, so the writer
 * can read and type while React and the features are still to be fetched. It needs none of them.
 */
import { afterFrame, TYPING_PAUSE_MS } from "../../base/index.ts";
import { create } from "../../view/index.ts";
import { downloadCopy, type OpenDocument, type Workbench } from "../services/index.ts";
import { EarlyInput } from "./early-input.ts";
import { LEAST_MIDDLE_WIDTH, LEAST_SIDEBAR_WIDTH, PROBLEMS_HEIGHT, SIDEBAR_WIDTH } from "./sizes.ts";
import "./first-page.css";

/** How long the shell waits for a pause in the typing, before it takes the gap after a key. */
const LONGEST_WAIT_MS = 500;

const JUST_AFTER_MS = 40;

const COLLAPSED_PANE_HEIGHT = 34;

export class FirstPage {
  /** Resolves once the text has been painted. */
  readonly painted: Promise<void>;
  private readonly stage = create("div");
  private readonly input: EarlyInput;
  private readonly listening = new AbortController();
  private shown: OpenDocument | undefined;
  private lastKeyAt = -Infinity;
  private isPointerDown = false;
  private isShellNeeded = false;

  constructor(private readonly wb: Workbench) {
    const frame = create("div", { className: "wb-first-page" });
    frame.append(this.stage);
    wb.dom.append(frame);
    this.input = new EarlyInput(wb);
    const { signal } = this.listening;
    const options = { capture: true, signal };
    addEventListener("keydown", ({ timeStamp }) => (this.lastKeyAt = timeStamp), options);
    for (const type of ["pointerdown", "pointerup", "pointercancel"])
      addEventListener(type, () => (this.isPointerDown = type === "pointerdown"), options);
    void wb.shellNeeded.then(() => (this.isShellNeeded = true));
    this.painted = new Promise((resolve) => {
      const unsubscribe = wb.store.subscribe(({ tabs, popup }) => {
        // Only the shell can show a popup, or why a file cannot be opened.
        if (popup) this.input.hold();
        if (tabs.some(({ content }) => content.kind !== "loading" && content.kind !== "document"))
          void wb.needShell();
        if (this.shown || !wb.activeDocument) return;
        this.show(wb.activeDocument);
        // The second frame has what the first has asked for, such as a font.
        afterFrame(() => afterFrame(resolve));
      });
      signal.addEventListener("abort", unsubscribe);
    });
  }

  /** Draws the shell where that disturbs the writer least, with the page as it was, and plays what was held for it. */
  async giveWayTo(drawShell: () => void): Promise<void> {
    const since = performance.now();
    while (!this.isGoodMoment(since)) await new Promise<void>(afterFrame);
    this.listening.abort();
    const dom = this.shown?.dom;
    // This object lasts as long as the page, and must not keep a document that is closed.
    this.shown = undefined;
    const focused = dom?.contains(document.activeElement) ? document.activeElement : undefined;
    const scroller = dom?.querySelector(".tw-scroller");
    const scrollTop = scroller?.scrollTop;
    drawShell();
    if (scroller && scrollTop) scroller.scrollTop = scrollTop;
    if (focused?.matches("input, textarea, select, button")) (focused as HTMLElement).focus();
    else if (dom && this.wb.hasKeys) this.wb.focusEditor();
    this.input.release();
  }

  /** Says that the shell will not come. What has been typed can still be taken away. */
  fail(cause: string): void {
    const { wb } = this;
    const textContent = `The editor could not be loaded whole, and cannot save. Check the connection, and reload the page. ${cause}`;
    const alert = create("p", { className: "wb-no-shell", role: "alert", textContent });
    const onclick = (): void => void downloadCopy(wb, wb.activeTab!);
    if (this.shown) alert.append(create("button", { textContent: "Download a copy", onclick }));
    wb.dom.append(alert);
    this.input.release();
  }

  private show(open: OpenDocument): void {
    const { collapsed, paneSizes } = this.wb.state.preferences;
    // Each pane has a line of one pixel beside it.
    const [left, right] = ["left", "right"].map((id) =>
      collapsed[id] ? 0 : Math.max(paneSizes[id] ?? SIDEBAR_WIDTH, LEAST_SIDEBAR_WIDTH) + 1,
    ) as [number, number];
    const bottom = collapsed.problems ? COLLAPSED_PANE_HEIGHT : (paneSizes.problems ?? PROBLEMS_HEIGHT) + 1;
    // In a narrow window the sidebars give way, and the shell will say by how much.
    const share = Math.min((innerWidth - LEAST_MIDDLE_WIDTH) / (left + right || 1), 1);
    if (share < 1) void this.wb.needShell();
    Object.assign(this.stage.style, {
      left: `${left * share}px`,
      right: `${right * share}px`,
      bottom: `${bottom}px`,
    });
    this.stage.append(open.dom);
    (this.shown = open).shown();
  }

  /** Moving the page would end a drag or an input method's word. Drawing the shell would keep a key waiting. */
  private isGoodMoment(waitingSince: number): boolean {
    if (!this.shown || document.hidden) return true;
    if (this.shown.view.isComposing) return false;
    if (this.isShellNeeded) return true;
    const now = performance.now();
    const isTyping = now - this.lastKeyAt < TYPING_PAUSE_MS;
    const isJustAfterKey = now - this.lastKeyAt < JUST_AFTER_MS;
    return !this.isPointerDown && (!isTyping || (isJustAfterKey && now - waitingSince > LONGEST_WAIT_MS));
  }
}
