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
export { NODE_TYPE, type NodeType, plainName, XPathNode } from "./node.ts";
export type { Item } from "./patch/flat-document.ts";
export {
  type Content,
  FlatDocument,
  nameIn,
  type Note,
  patch,
  type Patched,
  PatchError,
  type PlainOptions,
  plainXml,
  type Position,
  type SourceText,
  type Splice,
  splicesBetween,
  TreeChanges,
  treeOf,
} from "./patch/index.ts";
export { StyleFacts, unparsedEntityUri } from "./style-facts.ts";
export { TreeBuilder } from "./tree-builder.ts";
export { evaluateLimited, FACADE } from "./xquery/limited.ts";
export type { XQueryResult } from "./xquery/run.ts";

/** XQuery Update is slow to load, and few documents need it. */
export const loadXQuery = (): Promise<typeof import("./xquery/run.ts")> => import("./xquery/run.ts");
