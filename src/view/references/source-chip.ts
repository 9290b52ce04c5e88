import { later } from "../../base/index.ts";
import { type Cursor, placeAt } from "../../model/index.ts";
import { create } from "../dom.ts";
import { hasMod } from "../keys.ts";
import { boxOf } from "../node-views.ts";
import type { Stage } from "../stage.ts";

/** Long enough to cross the gap between a reference and its chip. */
const LINGER_MS = 350;
/** So that it does not flash up as the pointer passes over the text. */
const APPEAR_MS = 150;

/** Over a reference, offers its source in one click. Ctrl+click on the reference does the same. */
export function offerSources(stage: Stage, open: (reference: Cursor) => void): void {
  const chip = create("button", {
    className: "tw-source-chip",
    hidden: true,
    tabIndex: -1,
  });
  stage.sheet.append(chip);
  let shownFor: HTMLElement | undefined;
  let cancel: (() => void) | undefined;

  const referenceAt = ({ target }: Event): HTMLElement | undefined =>
    (target as Element).closest<HTMLElement>("[data-source]") ?? undefined;

  function follow(dom: HTMLElement | undefined): void {
    const box = dom?.isConnected ? boxOf(dom) : undefined;
    const reference = box && placeAt(stage.doc.root, stage.surface.positionOf(box)).after;
    show(undefined);
    if (reference) open(reference);
  }

  function show(dom: HTMLElement | undefined, pointer?: MouseEvent): void {
    cancel?.();
    shownFor = dom;
    const rects = [...(dom?.getClientRects() ?? [])];
    const rect =
      rects.find(({ top, bottom }) => top <= pointer!.clientY && pointer!.clientY <= bottom) ?? rects[0];
    chip.hidden = !rect;
    if (!dom || !rect) return;
    chip.textContent = `Open ${dom.dataset.source}`;
    const sheet = stage.sheet.getBoundingClientRect();
    const isBlock = !getComputedStyle(dom).display.startsWith("inline");
    const left = isBlock
      ? rect.right - chip.offsetWidth
      : Math.min(rect.left, sheet.right - chip.offsetWidth);
    const top = isBlock
      ? Math.max(rect.top, stage.scroller.getBoundingClientRect().top + 4)
      : rect.top - chip.offsetHeight;
    chip.style.translate = `${left - sheet.left}px ${top - sheet.top}px`;
  }

  stage.scroller.addEventListener("mouseover", (event) => {
    cancel?.();
    const dom = event.buttons === 0 ? referenceAt(event) : undefined;
    if (event.target !== chip && dom !== shownFor)
      cancel = later(shownFor ? LINGER_MS : APPEAR_MS, () => show(dom, event));
  });
  stage.scroller.addEventListener("mouseleave", () => show(undefined));
  stage.listen("keydown", () => show(undefined));
  stage.sheet.addEventListener("mousedown", (event) => {
    const dom = event.target === chip ? shownFor : hasMod(event) ? referenceAt(event) : undefined;
    if (!dom || event.button !== 0) return;
    event.preventDefault();
    event.stopPropagation();
    follow(dom);
  });
}
