/**
 * A document as a page. The model is the authority, and nothing is read back from the DOM. `DocumentView` is
 * what a host holds. Behind it the `Stage` gathers changes, makes a `Drawing` of what is near the screen, and
 * has the `Surface` show it. The keyboard, the mouse and the clipboard turn events into calls on the document.
 */
export { copyToClipboard, readClipboard } from "./clipboard.ts";
export { DocumentView } from "./document-view.ts";
export { create, IS_APPLE } from "./dom.ts";
export { holdIfBusy, holdInput } from "./held-input.ts";
export { changesOnlyText } from "./kept-blocks.ts";
export { keyOf } from "./keys.ts";
export { TAG_MODE_LABELS } from "./look.ts";
export { drawFormula, readFormula, svgUrl } from "./pictures/pictures.ts";
export { CANCELLED, withProgress } from "./progress.ts";
export { drawExcerpt, expandedAround } from "./references/expanded-content.ts";
export type { LinePlace, MarkPlace } from "./review/geometry.ts";
export { authorClass, authorName, fullTime, highlightColour } from "./review/wording.ts";
export type { ViewOptions } from "./stage.ts";
export { imagesThrough } from "./stored-images.ts";
