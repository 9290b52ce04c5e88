/**
 * Rules beyond a grammar: NVDL, and ISO Schematron with the XSLT that it may hold. A Schematron schema is read into the
 * patterns of one phase (`syntax.ts`), compiled once (`schematron.ts`), and run over a tree of each
 * document (`rule-check.ts`). What cannot be compiled or evaluated costs only the part that it is in.
 */
import type { LoadResource, TreeElement } from "../xml/index.ts";
import type { Rules } from "./document-check.ts";
import type { compileNvdl as compileNvdlNow } from "./nvdl/load.ts";
import { Faults } from "./source.ts";

export { type Checking, DocumentCheck, finished, type Rules } from "./document-check.ts";
export { BrokenRules, type Finding, findingOf, isOfAssertion } from "./finding.ts";
export type { Nvdl } from "./nvdl/dispatch.ts";
export type { Scope } from "./scope.ts";
export { RuleError } from "./source.ts";

/**
 * Takes a `schema` element, or the pieces that a grammar embeds. Rejects with a `GrammarError` if none
 * of it can run. Most documents have no rules, so the code for them is loaded only now.
 */
export async function compileSchematron(
  elements: readonly TreeElement[],
  load: LoadResource,
  phase?: string,
): Promise<Rules> {
  const [{ readSchema }, { Schematron }] = await Promise.all([
    import("./syntax.ts"),
    import("./schematron.ts"),
  ]);
  const faults = new Faults();
  return new Schematron(await readSchema(elements, load, phase, faults), faults);
}

export const compileNvdl: typeof compileNvdlNow = async (...args) =>
  (await import("./nvdl/load.ts")).compileNvdl(...args);

/** Few sessions fix anything, so that code is loaded only then. */
export const loadFixes = (): Promise<typeof import("./fixes/index.ts")> => import("./fixes/index.ts");
