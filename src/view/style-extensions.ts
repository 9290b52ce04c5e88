/** The parts of Oxygen's CSS that need the page to do more than draw. */
import { presentationOf } from "../framework/index.ts";
import { baseUrlOf, placeAt } from "../model/index.ts";
import { boxOf } from "./node-views.ts";
import type { Stage } from "./stage.ts";

/** Longer than the gap between two keys of a word. */
const PAUSE_MS = 200;
const SLICE_MS = 8;

/** Brings `oxy_xpath` up to date once the writer pauses, in slices. Returns a function that stops it. */
export function keepXPathsCurrent(stage: Stage): () => void {
  const { styleFacts } = presentationOf(stage.doc);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let askedFor: object | undefined;
  const refresh = (): void => {
    const deadline = performance.now() + SLICE_MS;
    askedFor = undefined;
    for (const hasChanged of styleFacts.refresh()) {
      if (hasChanged) stage.schedule({ redraw: true });
      if (performance.now() < deadline) continue;
      askedFor = stage.doc.editor.doc;
      timer = setTimeout(refresh);
      return;
    }
  };
  styleFacts.onOutdated = () => {
    if (askedFor === stage.doc.editor.doc) return;
    askedFor = stage.doc.editor.doc;
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSE_MS);
  };
  return () => {
    clearTimeout(timer);
    styleFacts.onOutdated = undefined;
  };
}

/** `-oxy-link`: a click on generated content follows it. On the element's own text, that takes Ctrl or Cmd. */
export function followStyledLinks({ surface }: Stage, openLink: (href: string, base: string) => void): void {
  surface.dom.addEventListener("click", (event) => {
    const link = (event.target as Element).closest<HTMLElement>("[data-link]");
    const box = boxOf(link) ?? boxOf(link?.parentElement);
    if (!link || !box || (boxOf(link) && !event.ctrlKey && !event.metaKey)) return;
    const node = placeAt(surface.drawing.root, Math.max(surface.positionOf(box), 0)).after!;
    openLink(link.dataset.link!, baseUrlOf(node));
  });
}
