/** DITA's profiling attributes, and subject schemes. */
import {
  addTo,
  type Profiled,
  type ProfilingSyntax,
  type ProfilingValue,
  type SourceElement,
  type SourceFile,
} from "../../../src/references/index.ts";
import { childOf, is, tokensOf, USE_TARGET, valueOf } from "./classes.ts";

const words = (text: string): string[] => text.match(/\S+/g) ?? [];
const GROUP = /([^\s()]+)\(([^)]*)\)/g;

type Derived = ReadonlyMap<string, readonly string[]> | undefined;
const derivedByDeclaration = new Map<string, Derived>();
const derivedByParent = new WeakMap<Profiled, Derived>();

/** The specialisations of `props`: `a(props person jobrole)` in `domains`, or `@props/person/jobrole` in DITA 2. */
function derived(element: Profiled): Derived {
  const declaration = element.attribute("domains") ?? element.attribute("specializations");
  const { parent } = element;
  if (!declaration) {
    if (parent && !derivedByParent.has(parent)) derivedByParent.set(parent, derived(parent));
    return parent && derivedByParent.get(parent);
  }
  if (!derivedByDeclaration.has(declaration)) {
    const lineages = [...declaration.matchAll(/(?<=\ba\(\s*)props\s[^)]+|(?<=@)props\/\S+/g)].flatMap(
      ([path]) => {
        const names = words(path.replaceAll("/", " "));
        return names.map((name, index) => [name, names.slice(0, index).reverse()] as const);
      },
    );
    derivedByDeclaration.set(declaration, lineages.length > 0 ? new Map(lineages) : undefined);
  }
  return derivedByDeclaration.get(declaration);
}

export const profiling: ProfilingSyntax = {
  attributes: ["audience", "platform", "product", "deliveryTarget", "props", "otherprops"],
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

/** The values that the subject schemes among the maps bind to attributes. */
export function controlledValues(maps: Iterable<SourceFile>): ProfilingValue[] {
  const elements = [...maps]
    .filter(({ root }) => is(root, "subjectScheme/subjectScheme"))
    .flatMap(({ root }) => root.subtree());
  const isSubject = (element: SourceElement): boolean => is(element, "subjectScheme/subjectdef");
  const nameOf = (subject: SourceElement): string | undefined =>
    tokensOf(subject, "keys")[0] ?? valueOf(subject, "keyref");

  // A scheme extends a subject of another by referring to its key, so the hierarchy goes by names.
  const narrower = new Map<string, string[]>();
  for (const subject of elements.filter(isSubject)) {
    const broader = subject.parent?.closest(isSubject);
    const [name, broaderName] = [nameOf(subject), broader && nameOf(broader)];
    if (name && broaderName) addTo(narrower, broaderName, name);
  }

  return elements
    .filter((element) => is(element, "subjectScheme/enumerationdef"))
    .flatMap((binding) => {
      const attribute = childOf(binding, "subjectScheme/attributedef")?.attribute("name");
      if (!attribute) return [];
      const values = new Map<string, ProfilingValue>();
      function collect(subject: string, broader?: string): void {
        for (const value of narrower.get(subject) ?? []) {
          if (values.has(value)) continue;
          values.set(value, { attribute: attribute!, value, broader });
          collect(value, value);
        }
      }
      for (const subject of binding.elements.filter(isSubject)) collect(nameOf(subject) ?? "");
      return [...values.values()];
    });
}
