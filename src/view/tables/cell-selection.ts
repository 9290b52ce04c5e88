/** Shift with an arrow key selects whole cells once it leaves a cell. */
import { extendRectangle, isRectangle, snapToCells } from "../../features/tables/index.ts";
import { runsRightToLeft } from "../caret-geometry.ts";
import type { Stage } from "../stage.ts";

const ARROWS = {
  ArrowUp: ["row", -1],
  ArrowDown: ["row", 1],
  ArrowLeft: ["column", -1],
  ArrowRight: ["column", 1],
} as const;

export function selectCellsByKeys(stage: Stage): void {
  const { doc, scroller, surface } = stage;
  const arrowOf = (event: KeyboardEvent): (typeof ARROWS)[keyof typeof ARROWS] | undefined =>
    event.shiftKey && !event.isComposing ? ARROWS[event.key as keyof typeof ARROWS] : undefined;
  // Before the keyboard's own handler, and after it.
  scroller.addEventListener(
    "keydown",
    (event) => {
      const [axis, direction] = arrowOf(event) ?? [];
      if (!axis || !direction || !isRectangle(doc.editor.draft())) return;
      event.preventDefault();
      const isMirrored =
        axis === "column" && runsRightToLeft(surface.dom.querySelector(".tw-in-rectangle") ?? surface.dom);
      doc.edit((edit) => extendRectangle(edit, axis, isMirrored ? -direction : direction));
    },
    { capture: true },
  );
  scroller.addEventListener("keydown", (event) => arrowOf(event) && doc.edit(snapToCells));
}
