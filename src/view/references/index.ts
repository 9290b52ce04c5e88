export { drawExcerpt } from "./excerpt.ts";
export { expandedAround } from "./expanded-content.ts";
export { ReferenceLayer } from "./reference-layer.ts";
export { offerSources } from "./source-chip.ts";
