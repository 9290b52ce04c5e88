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
