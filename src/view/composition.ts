import { selectionAround } from "./dom-root.ts";
import { FILLER } from "./node-views.ts";
import type { Stage } from "./stage.ts";

/**
 * Input methods and dead keys. Their edits to the DOM cannot be cancelled, so they are given an
 * element of their own at the caret, with a filler selected for them to replace. Nothing is redrawn
 * while they write. The model hears only of the result, as one piece of typing.
 */
export function handleComposition(stage: Stage): void {
  stage.listen("compositionstart", () => {
    if (stage.isComposing) return;
    const text = stage.startComposing()?.firstChild;
    if (text) selectionAround(text).setBaseAndExtent(text, FILLER.length, text, 2 * FILLER.length);
  });
  stage.listen("compositionend", ({ data }) => {
    if (!stage.isComposing) return;
    stage.stopComposing();
    const text = data.replaceAll(FILLER, "");
    if (text) stage.report(stage.doc.type(text));
  });
}
