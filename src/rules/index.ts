import type { LoadResource, TreeElement } from "../xml/index.ts";
import type { Schematron } from "./schematron.ts";

export { DocumentCheck } from "./document-check.ts";
export type { Schematron };

/**
 * Takes a `schema` element, or the pieces that a grammar embeds. Rejects with a `GrammarError`.
 * The XPath engine is loaded only now, since most documents have no rules.
 */
export async function compileSchematron(
  elements: readonly TreeElement[],
  load: LoadResource,
  phase?: string,
): Promise<Schematron> {
  const [{ readRules }, { Schematron }] = await Promise.all([
    import("./syntax.ts"),
    import("./schematron.ts"),
  ]);
  return new Schematron(await readRules(elements, load, phase));
}
