/** What may be written where a map defines keys. */
import type { Vocabulary } from "../../assembly/index.ts";
import { refuse } from "../../edit/index.ts";
import { type Cursor, rootElement } from "../../model/index.ts";

const wordsOf = (value: string | undefined): string[] => value?.match(/\S+/g) ?? [];

export function checkKeyName(name: string, { markup }: Vocabulary): void {
  const fault = markup.map?.keys.faultOf(name);
  if (fault) refuse(fault);
}

/**
 * Refuses a value that would give an element a malformed key or scope name, or a key that its scope in this
 * map has already. Only the first of two definitions counts, unless a condition chooses between them.
 */
export function checkKeys(element: Cursor, attribute: string, value: string, vocabulary: Vocabulary): void {
  const { map } = vocabulary.markup;
  if (!map?.isMap(rootElement(element.root))) return;
  if (attribute !== map.keys.attribute && attribute !== map.keys.scopeAttribute) return;
  const written = wordsOf(element.attribute(attribute));
  const added = wordsOf(value).filter((name) => !written.includes(name));
  for (const name of added) checkKeyName(name, vocabulary);
  if (attribute === map.keys.attribute) checkUnused(element, added, vocabulary);
}

export const isConditional = (
  element: { attribute(name: string): string | undefined },
  { profiling }: Vocabulary,
): boolean => profiling.attributes.some((name) => element.attribute(name));

export function checkUnused(element: Cursor, names: readonly string[], vocabulary: Vocabulary): void {
  const { attribute, scopeAttribute } = vocabulary.markup.map!.keys;
  const opensScope = (node: Cursor): boolean => node.isRootElement || !!node.attribute(scopeAttribute);
  const scope = element.closest(opensScope)!;
  if (element.closest((node) => node.depth > scope.depth && isConditional(node, vocabulary))) return;

  function visit(node: Cursor): void {
    const keys = node.pos === element.pos ? [] : wordsOf(node.attribute(attribute));
    const taken = names.find((name) => keys.includes(name));
    if (taken) refuse(`The key “${taken}” is already defined in this map.`);
    for (const child of node.childElements())
      if (!opensScope(child) && !isConditional(child, vocabulary)) visit(child);
  }
  visit(scope);
}
