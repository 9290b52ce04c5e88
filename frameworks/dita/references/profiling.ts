/** DITA's profiling attributes. */
import type { Profiled, ProfilingSyntax } from "../../../src/assembly/index.ts";
import { USE_TARGET } from "./classes.ts";

const words = (text: string): string[] => text.match(/\S+/g) ?? [];
const GROUP = /([^\s()]+)\(([^)]*)\)/g;

type Derived = ReadonlyMap<string, readonly string[]> | undefined;
const derivedByDeclaration = new Map<string, Derived>();
const derivedByParent = new WeakMap<Profiled, Derived>();

/** The specialisations of `props`: `a(props person jobrole)` in `domains`, or `@props/person/jobrole` in DITA 2. */
function derived(element: Profiled): Derived {
  const { parent } = element;
  if (parent && !derivedByParent.has(parent)) derivedByParent.set(parent, derived(parent));
  const outer = parent && derivedByParent.get(parent);
  const declaration = element.attribute("domains") ?? element.attribute("specializations");
  if (!declaration) return outer;
  if (!derivedByDeclaration.has(declaration)) {
    const lineages = [...declaration.matchAll(/(?<=\ba\(\s*)props\s[^)]+|(?<=@)props\/\S+/g)].flatMap(
      ([path]) => {
        const names = words(path.replaceAll("/", " "));
        return names.map((name, index) => [name, names.slice(0, index).reverse()] as const);
      },
    );
    derivedByDeclaration.set(declaration, lineages.length > 0 ? new Map(lineages) : undefined);
  }
  const own = derivedByDeclaration.get(declaration);
  return own && outer ? new Map([...outer, ...own]) : (own ?? outer);
}

const STANDARD = ["audience", "platform", "product", "deliveryTarget", "props", "otherprops"];
const allByDerived = new WeakMap<object, readonly string[]>();

/** The standard ones, and the specialisations of `props` that an element's document declares. */
export function conditionAttributesOf(element: Profiled): readonly string[] {
  const further = derived(element);
  if (!further) return STANDARD;
  if (!allByDerived.has(further)) allByDerived.set(further, [...new Set([...STANDARD, ...further.keys()])]);
  return allByDerived.get(further)!;
}

export const profiling: ProfilingSyntax = {
  attributes: STANDARD,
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
