/** DITA's profiling attributes. */
import { cached, type Profiled, type ProfilingSyntax } from "tagwright/framework";
import { CONDITION_ATTRIBUTES } from "../specialisation.ts";
import { declarationOf, propsDeclaredIn } from "../specialisation.ts";
import { USE_TARGET } from "./classes.ts";

const words = (text: string): string[] => text.match(/\S+/g) ?? [];
const GROUP = /([^\s()]+)\(([^)]*)\)/g;

type Derived = ReadonlyMap<string, readonly string[]>;
const byDeclaration = new Map<string, Derived>();
const byParent = new WeakMap<Profiled, Derived>();
const joined = new WeakMap<object, Map<object, Derived>>();
const allByDerived = new WeakMap<object, readonly string[]>();

const NONE: Derived = new Map();

/** The specialisations of `props` that are declared on an element or around it. Equal declarations give one object. */
function derived(element: Profiled): Derived | undefined {
  const found = declaredUpTo(element);
  return found === NONE ? undefined : found;
}

function declaredUpTo(element: Profiled): Derived {
  const { parent } = element;
  let outer = parent ? byParent.get(parent) : NONE;
  if (!outer) byParent.set(parent!, (outer = declaredUpTo(parent!)));
  const declaration = declarationOf(element);
  const own = declaration ? cached(byDeclaration, declaration, () => propsDeclaredIn(declaration)) : NONE;
  if (own.size === 0 || own === outer) return outer;
  if (outer === NONE) return own;
  return cached(
    cached(joined, outer, () => new Map()),
    own,
    () => new Map([...outer, ...own]),
  );
}

/** The standard ones, and those that an element's document declares. */
export function conditionAttributesOf(element: Profiled): readonly string[] {
  const further = derived(element);
  if (!further) return CONDITION_ATTRIBUTES;
  return cached(allByDerived, further, () => [...new Set([...CONDITION_ATTRIBUTES, ...further.keys()])]);
}

export const profiling: ProfilingSyntax = {
  attributes: CONDITION_ATTRIBUTES,
  flagOnly: ["rev"],
  separator: " ",
  derived,
  groups(value) {
    if (value.trim() === USE_TARGET) return [];
    const named = new Map<string, string[]>();
    for (const [, name, values] of value.matchAll(GROUP))
      named.set(name!, [...(named.get(name!) ?? []), ...words(values!)]);
    return [
      { values: words(value.replace(GROUP, " ")) },
      ...[...named].map(([name, values]) => ({ name, values })),
    ];
  },
};
