/**
 * XPath, for everything above the model: no other folder knows an engine. An expression is compiled once
 * (`XPath`, `Pattern`) and evaluated on `XPathNode`s, which show the model, a stream of events or a light
 * tree alike. What a project supplies runs under limits, and reads files only through `FileCache`.
 */
export { makeDocument, makeElement, makeLeaf } from "./construct.ts";
export { XPathTree } from "./element-tree.ts";
export { type FileAccess, FileCache, NotReadYet, withFiles } from "./files.ts";
export { ModelNode } from "./model-node.ts";
export {
  compileFor,
  evaluateXPath,
  evaluateXPathAsync,
  formattedResults,
  formatXPathItem,
  pathTo,
  shownText,
  type XPathItem,
} from "./model-query.ts";
export { NO_NAME, NODE_TYPE, nodesIn, type NodeType, plainName, type Tree, XPathNode } from "./node.ts";
export { compileSchemaTest } from "./schema-test.ts";
export { serialize } from "./serialize.ts";
export { StyleFacts, unparsedEntityUri } from "./style-facts.ts";
export { TreeBuilder } from "./tree-builder.ts";
export { inDocumentOrder } from "./xpath/axes.ts";
export { Moment } from "./xpath/calendar.ts";
export { cast, decimalIn, normalizeSpace, numberOf, stringOf } from "./xpath/cast.ts";
export { collationAt, UNICODE_URI } from "./xpath/collation.ts";
export { compareKeys, firstAlike } from "./xpath/compare.ts";
export type { Context as XPathContext, DecimalFormat, DynamicContext, FindField } from "./xpath/context.ts";
export { Decimal } from "./xpath/decimal.ts";
export { DatumFault, fail, Fault } from "./xpath/fault.ts";
export { STANDARD_FUNCTIONS } from "./xpath/functions/index.ts";
export { defineFunctions, joinLibraries } from "./xpath/library.ts";
export { spend } from "./xpath/limits.ts";
export { INTEREST, type Interest } from "./xpath/pattern.ts";
export { compileRegex, replaceMatches } from "./xpath/regex.ts";
export { type Definition, type FunctionLibrary, FUNCTIONS_NAMESPACE, USES } from "./xpath/syntax.ts";
export { expandedName, isUsualPrefix } from "./xpath/tokens.ts";
export { ANYTHING, coerce } from "./xpath/types.ts";
export {
  type Atom,
  atomize,
  concatenate,
  Datum,
  type Item,
  type Sequence,
  type SequenceType,
} from "./xpath/values.ts";
export { evaluating, Pattern, sequenceTypeOf, XPath, XPathError, type XPathOptions } from "./xpath/xpath.ts";

/** XQuery Update is slow to load, and few documents need it. */
export const loadXQuery = (): Promise<typeof import("./xquery/run.ts")> => import("./xquery/run.ts");
