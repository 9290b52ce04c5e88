export { copyToClipboard, readClipboard } from "./clipboard.ts";
export { DocumentView } from "./document-view.ts";
export type { LinePlace, MarkPlace } from "./review/geometry.ts";
export { authorClass, authorName, fullTime, highlightColour } from "./review/wording.ts";
export type { ViewOptions } from "./stage.ts";
export { drawFormula, readFormula } from "./pictures/formula.ts";
export { svgUrl } from "./pictures/picture-part.ts";
export { drawExcerpt, expandedAround } from "./references/index.ts";
