import { imageAt } from "../../features/media/index.ts";
import { element, followDrag } from "../dom.ts";
import type { Stage } from "../stage.ts";
import "./pictures.css";

const MIN_WIDTH = 12;

/** A frame around the selected image, with a corner that is dragged to resize it in proportion. */
export class ImageHandle {
  private readonly frame: HTMLElement;
  private image: HTMLImageElement | undefined;

  constructor(private readonly stage: Stage) {
    this.frame = element("tw-image-frame", stage.sheet);
    this.frame.hidden = true;
    element("tw-image-corner", this.frame).addEventListener("mousedown", (event) => this.drag(event));
    stage.layoutListeners.push(() => this.place());
  }

  private place(): void {
    const { doc, surface, sheet } = this.stage;
    const selected = !doc.hasSelection ? undefined : imageAt(doc.editor.draft());
    this.image = (selected && surface.box(selected.element)?.dom.querySelector("img")) ?? undefined;
    if (this.frame.hidden !== !this.image) this.frame.hidden = !this.image;
    if (!this.image) return;
    const [origin, { left, top, width, height }] = [
      sheet.getBoundingClientRect(),
      this.image.getBoundingClientRect(),
    ];
    this.frame.style.cssText = `left: ${left - origin.left}px; top: ${top - origin.top}px; width: ${width}px; height: ${height}px`;
  }

  private drag(down: MouseEvent): void {
    down.preventDefault();
    down.stopPropagation();
    const { frame, stage } = this;
    const start = this.image!.getBoundingClientRect();
    let width = Math.round(start.width);
    followDrag(down, {
      move(distance) {
        width = Math.round(
          Math.min(Math.max(start.width + distance, MIN_WIDTH), stage.surface.dom.clientWidth),
        );
        const height = Math.round((width * start.height) / start.width);
        Object.assign(frame.style, { width: `${width}px`, height: `${height}px` });
        frame.dataset.size = `${width} × ${height}`;
      },
      end: (isKept) => {
        delete frame.dataset.size;
        this.place();
        // With no height of its own, the image keeps its proportions in every output.
        const size = { width: `${width}px`, height: "" };
        if (isKept && width !== Math.round(start.width))
          stage.report(stage.doc.perform(stage.doc.actions.get("image.set")!, size));
      },
    });
  }
}
