/** Work that is nearly always instant. When it is not, the page goes on drawing, shows how far it is, and can cancel it. */
import { inSlices, nextTask, type Progressing, slicesOf, type Work } from "../base/index.ts";
import { create, element } from "./dom.ts";
import { holdInput } from "./held-input.ts";
import "./progress.css";

export const CANCELLED = "Cancelled. Nothing was changed.";

/** Work that is over by then is done in one piece. */
const AT_ONCE_MS = 100;
const SLICE_MS = 25;

export interface ProgressHost {
  /** What takes no input while the work goes on. By default, the whole page. */
  readonly area?: HTMLElement;
  notify(message: string): void;
}

/** Gives a promise only if the work is long. It must change nothing before its last step. */
export function withProgress<Result>(
  host: ProgressHost,
  title: string,
  work: Work<Result>,
): Result | Promise<Result | typeof CANCELLED> {
  const slices = slicesOf(work);
  const end = performance.now() + AT_ONCE_MS;
  for (;;) {
    const slice = slices.next();
    if (slice.done) return slice.value;
    if (performance.now() > end) return finish(host, title, slices);
  }
}

/** The focus stays where it is, so that the writer can type on. */
async function finish<Result>(
  host: ProgressHost,
  title: string,
  slices: Progressing<Result>,
): Promise<Result | typeof CANCELLED> {
  const { area = document.body } = host;
  const veil = element("tw-progress", area);
  let isCancelled = false;
  const cancel = (): void => {
    isCancelled = true;
    veil.remove();
  };
  const bar = create("progress", { ariaLabel: "Done so far", value: 0 });
  const button = create("button", { type: "button", onclick: cancel, ariaKeyShortcuts: "Escape" }, "Cancel");
  const hint = create(
    "p",
    { role: "alert" },
    "Escape cancels. What you type meanwhile is entered afterwards.",
  );
  veil.append(
    create("div", { role: "dialog", ariaLabel: title }, create("h2", {}, title), bar, hint, button),
  );
  veil.onmousedown = (event) => event.preventDefault();
  const release = holdInput(area, cancel);

  function* whileWanted(): Progressing<Result | typeof CANCELLED> {
    while (!isCancelled) {
      const slice = slices.next();
      if (slice.done) return slice.value;
      yield slice.value;
    }
    return CANCELLED;
  }
  try {
    await nextTask();
    return await inSlices(whileWanted(), SLICE_MS, (done) => (bar.value = Math.max(bar.value, done)));
  } finally {
    veil.remove();
    // With the selection still there, those keys would begin the same edit again.
    const typed = release(!isCancelled).trim();
    if (typed)
      void nextTask().then(() =>
        host.notify(`${CANCELLED} What you typed meanwhile was not entered: “${typed}”`),
      );
  }
}
