export { CARET } from "../../features/aids/index.ts";
export type { Arguments } from "./arguments.ts";
export { type Operation, OPERATIONS } from "./operations.ts";
export { evaluateAlone, Site, xpathFault } from "./site.ts";
