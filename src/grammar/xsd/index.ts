export { compileXsd, loadXsdGrammar } from "./compile.ts";
export { schemaLocations } from "./instance.ts";
export { isXsd } from "./load.ts";
export type { CompileTest, Lexical, TestedElement } from "./xpath.ts";
