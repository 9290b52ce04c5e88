export { type Arguments, CARET } from "./arguments.ts";
export { type Operation, OPERATIONS } from "./operations.ts";
export { evaluateAlone, Site, xpathFault } from "./site.ts";
