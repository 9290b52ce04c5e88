/** The parts of Oxygen's CSS that need the page to do more than draw. */
import { atOnce, Job, TYPING_PAUSE_MS } from "../base/index.ts";
import { presentationOf } from "../framework/index.ts";
import { baseUrlOf, placeAt } from "../model/index.ts";
import { languageListeners } from "../style/index.ts";
import { caretRect } from "./caret-geometry.ts";
import { hasMod } from "./keys.ts";
import { boxAround, boxOf } from "./node-views.ts";
import type { Stage } from "./stage.ts";

/** About two frames: a drawing takes a part of it. */
const SLICE_MS = 30;

/**
 * Brings what styles look up, such as `oxy_xpath`, up to date once the writer pauses, and then draws once.
 * A block that was kept while typing asks its questions only in that drawing, which answers as many as fit a slice.
 * Returns a function that stops it.
 */
export function keepLookupsCurrent(stage: Stage): () => void {
  const { styleFacts } = presentationOf(stage.doc);
  let askedFor: object | undefined;
  let hasChanged = false;
  let answersUntil = 0;
  const job = new Job(function* () {
    for (const isNew of styleFacts.refresh()) yield (hasChanged ||= isNew);
    askedFor = undefined;
    if (!hasChanged && !stage.surface.drawing.isProvisional) return;
    [hasChanged, answersUntil] = [false, performance.now() + SLICE_MS];
    stage.schedule({ redraw: true });
    stage.flush();
    answersUntil = 0;
  });
  const awaitPause = (): void => {
    if (askedFor !== stage.doc.version) job.schedule(TYPING_PAUSE_MS);
    askedFor = stage.doc.version;
  };
  styleFacts.onOutdated = () =>
    performance.now() < answersUntil ? atOnce(styleFacts.refresh()) : awaitPause();
  stage.layoutListeners.push(() => stage.surface.drawing.isProvisional && awaitPause());
  const redraw = (): void => stage.schedule({ redraw: true });
  languageListeners.add(redraw);
  return () => {
    job.cancel();
    languageListeners.delete(redraw);
    styleFacts.onOutdated = undefined;
  };
}

/** `-oxy-link`: by default a click on generated content follows it, and on the element's own text that takes Ctrl or Cmd. */
export function followStyledLinks({ surface }: Stage, openLink: (href: string, base: string) => void): void {
  surface.dom.addEventListener("click", (event) => {
    const link = (event.target as Element).closest<HTMLElement>("[data-link]");
    const box = boxOf(link) ?? boxOf(link?.parentElement);
    if (!link || !box) return;
    const { trigger } = link.dataset;
    const needsModifier = trigger === "modifier-click" || (trigger !== "click" && boxOf(link));
    if (needsModifier && !hasMod(event)) return;
    const node = placeAt(surface.drawing.root, Math.max(surface.positionOf(box), 0)).after!;
    openLink(link.dataset.link!, baseUrlOf(node));
  });
}

export function followPointer(stage: Stage): void {
  const { states, surface } = stage;
  const hover = (target: Element | null): void => {
    const box = boxAround(target);
    const pos = box && surface.positionOf(box);
    if (pos === states.hovered) return;
    states.hovered = pos;
    stage.schedule({ redraw: true });
  };
  stage.listen("mousemove", ({ target }) => hover(target as Element));
  stage.listen("mouseleave", () => hover(null));
}

const TOOLBAR_GAP = 6;

/** Of the toolbars that the elements around the selection ask for, the innermost shows, above the selection's start. */
export function placeFloatingToolbar({ surface, doc, scroller }: Stage): void {
  const toolbars = [...surface.dom.getElementsByClassName("tw-floating-toolbar")] as HTMLElement[];
  // Each is the last thing in its element, so the innermost comes first.
  const [shown, ...others] = toolbars;
  for (const other of others) other.hidden = true;
  if (!shown) return;
  const start = caretRect(surface, Math.min(doc.editor.anchor, doc.editor.head));
  shown.hidden = !start;
  if (!start) return;
  shown.style.translate = "";
  const [own, screen] = [shown.getBoundingClientRect(), scroller.getBoundingClientRect()];
  const left = Math.max(Math.min(start.left, screen.left + scroller.clientWidth - own.width), screen.left);
  const above = start.top - own.height - TOOLBAR_GAP;
  const top = above >= screen.top ? above : start.bottom + TOOLBAR_GAP;
  const zoom = shown.currentCSSZoom;
  shown.style.translate = `${(left - own.left) / zoom}px ${(top - own.top) / zoom}px`;
}
