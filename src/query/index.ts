/** XPath, for everything above the model. No other folder knows an engine. */
export { XPathTree } from "./element-tree.ts";
export { ModelNode } from "./model-node.ts";
export {
  evaluateInTree,
  evaluateXPath,
  formatXPathItem,
  pathTo,
  type TreeOptions,
  XPathError,
  type XPathItem,
} from "./model-query.ts";
export { NODE_TYPE, XPathNode } from "./node.ts";
export { StyleFacts, unparsedEntityUri } from "./style-facts.ts";
export { TreeBuilder } from "./tree-builder.ts";
export { evaluateLimited, FACADE } from "./xquery/limited.ts";
export {
  FlatDocument,
  type Note,
  patch,
  PatchError,
  type Patched,
  plainXml,
  type SourceText,
  type Splice,
  splicesBetween,
} from "./patch/index.ts";
export type { XQueryResult } from "./xquery/run.ts";

/** XQuery Update is slow to load, and few documents need it. */
export const loadXQuery = (): Promise<typeof import("./xquery/run.ts")> => import("./xquery/run.ts");
