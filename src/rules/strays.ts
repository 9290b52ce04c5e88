/** Finds what would be passed over in silence. A misspelt or misplaced assertion must not read as one that holds. */
import { isSchematron } from "../grammar/index.ts";
import type { TreeElement } from "../xml/index.ts";
import { elementsIn, type Faults, isXslt } from "./source.ts";

/** The elements that count only in certain parents. */
const PARENTS: Readonly<Record<string, readonly string[]>> = {
  pattern: ["schema"],
  phase: ["schema"],
  active: ["phase"],
  rule: ["pattern", "rules", "schema"],
  assert: ["rule"],
  report: ["rule"],
  extends: ["rule"],
};
const HOLDERS = new Set(Object.values(PARENTS).flat());
const OTHERS = /^(title|p|ns|let|param|key|rules|diagnostics?|properties|property)$/;

const UNHEEDED_DECLARATIONS = /^(strip-space|attribute-set|namespace-alias|accumulator|use-package)$/;
const UNHEEDED_ATTRIBUTES = /^(use-when|composite|collation|default-collation|default-mode)$/;

/** `element` is a schema, or a piece of one that a grammar embeds. */
export function reportStrays(element: TreeElement, faults: Faults): void {
  const parent = element.tag.localName;
  if (isXslt(element)) reportUnheeded(element, faults);
  for (const child of elementsIn(element.children)) {
    const complaint = isSchematron(element) && HOLDERS.has(parent) && complaintAbout(child, parent);
    if (complaint) faults.add(complaint, child);
    else reportStrays(child, faults);
  }
}

function complaintAbout(element: TreeElement, parent: string): string | undefined {
  const { name, localName, namespace } = element.tag;
  const parents = Object.hasOwn(PARENTS, localName) ? PARENTS[localName] : undefined;
  if (!isSchematron(element))
    return parents && !namespace
      ? `"${name}" is not in Schematron's namespace, so it does not run.`
      : undefined;
  if (parents?.includes(parent) || OTHERS.test(localName)) return undefined;
  return parents
    ? `"${name}" belongs in a "${parents[0]}", and does not run in a "${parent}".`
    : `"${name}" is not known in a "${parent}", so it does not run.`;
}

function reportUnheeded(element: TreeElement, faults: Faults): void {
  const { localName, attributes } = element.tag;
  if (UNHEEDED_DECLARATIONS.test(localName)) faults.add(`xsl:${localName} cannot be used in rules.`, element);
  const unheeded = localName !== "sort" && attributes.find(({ name }) => UNHEEDED_ATTRIBUTES.test(name));
  if (unheeded) faults.add(`"${unheeded.name}" on xsl:${localName} cannot be used in rules.`, element);
}
