import { type LoadResource, parseTree, type TreeElement } from "../../xml/index.ts";
import { type CompiledSchema, Grammar } from "../grammar.ts";
import { asGrammarError, GrammarError, readSource } from "../source.ts";
import { readIdentityConstraints } from "./identity.ts";
import { InstanceCheck } from "./instance-check.ts";
import { loadDefinitions } from "./load.ts";
import { readModel } from "./model.ts";
import { PatternCompiler } from "./patterns.ts";
import { XSI_NAMESPACE } from "./schema-node.ts";
import type { CompileTest } from "./xpath.ts";

/**
 * Loads the files that `schemaLocations` gives as one grammar. Rejects with a `GrammarError`.
 * Documents often list the web address of a vocabulary that they hardly use, so after the first
 * location one on the web may be out of reach.
 */
export async function loadXsdGrammar(
  locations: readonly string[],
  base: string,
  load: LoadResource,
  compileTest?: CompileTest,
): Promise<Grammar> {
  const place = { url: base, line: 1, column: 1 };
  if (locations.length === 0) throw new GrammarError("No schema location is given.", place);
  try {
    const roots: TreeElement[] = [];
    for (const href of locations) {
      const source = await readSource({ href, base }, load, place).catch((error: unknown) => {
        if (roots.length === 0 || !/^https?:/.test(href) || !(error instanceof GrammarError)) throw error;
      });
      if (source) roots.push(await parseTree(source.text, { url: source.url, load }));
    }
    return new Grammar(await compileXsd(roots, load, compileTest));
  } catch (error) {
    throw asGrammarError(error);
  }
}

/**
 * Compiles one or more XML Schema files as one schema. Any global element may be the root.
 *
 * Content models need not be deterministic, and a restriction's model is not compared with its base's.
 */
export async function compileXsd(
  roots: readonly TreeElement[],
  load: LoadResource,
  compileTest?: CompileTest,
): Promise<CompiledSchema> {
  const { url } = roots[0]!;
  const { definitions, schematron } = await loadDefinitions(roots, load, compileTest);
  const model = readModel(definitions);
  const compiler = new PatternCompiler(model);
  const start = compiler.compile();
  const { builder, declarations } = compiler;
  if (start === builder.notAllowed) {
    throw new GrammarError("The schema declares no element that can be the root.", {
      url,
      line: 1,
      column: 1,
    });
  }
  const constraints = readIdentityConstraints([...declarations.values()].map(({ node }) => node));
  return {
    language: "xsd",
    url,
    builder,
    start,
    schematron,
    otherElements: [...declarations].filter(([, { abstract }]) => !abstract).map(([pattern]) => pattern),
    ignoredAttributeNamespaces: [XSI_NAMESPACE],
    checkers: [(report) => new InstanceCheck({ model, declarations, constraints }, report)],
  };
}
