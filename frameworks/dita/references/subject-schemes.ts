/** The values that subject schemes allow in attributes. */
import {
  addTo,
  type ProfilingValue,
  type SourceElement,
  type SourceFile,
  type Substitute,
} from "tagwright/framework";
import { childOf, is, tokensOf, valueOf } from "./classes.ts";
import { replaces } from "./reuse.ts";

export interface Enumeration {
  readonly attribute: string;
  /** Given if it holds only on elements of this type. */
  readonly element: string | undefined;
  readonly values: readonly ProfilingValue[];
}

const isSubject = (element: SourceElement): boolean => is(element, "subjectScheme/subjectdef");
const namesOf = (subject: SourceElement): string[] => [
  ...tokensOf(subject, "keys"),
  ...tokensOf(subject, "keyref"),
];

/** Those of the schemes among `maps`. */
export function enumerationsIn(maps: Iterable<SourceFile>): Enumeration[] {
  const elements = [...maps]
    .filter(({ root }) => is(root, "subjectScheme/subjectScheme"))
    .flatMap(({ root }) => root.subtree());

  // A scheme extends a subject of another by referring to its key, so the hierarchy goes by names.
  const narrower = new Map<string, string[]>();
  for (const subject of elements.filter(isSubject)) {
    const broader = subject.parent?.closest(isSubject);
    for (const broaderName of broader ? namesOf(broader) : [])
      for (const name of namesOf(subject)) addTo(narrower, broaderName, name);
  }

  return elements
    .filter((element) => is(element, "subjectScheme/enumerationdef"))
    .flatMap((binding) => {
      const [attribute, element] = ["attributedef", "elementdef"].map((name) => {
        const definition = childOf(binding, `subjectScheme/${name}`);
        return definition && valueOf(definition, "name");
      });
      if (!attribute) return [];
      const values = new Map<string, ProfilingValue>();
      const add = (names: readonly string[], broader?: string): void => {
        for (const value of names) {
          if (values.has(value)) continue;
          values.set(value, { attribute, value, broader });
          add(narrower.get(value) ?? [], value);
        }
      };
      for (const subject of binding.elements.filter(isSubject)) {
        const below = [
          ...namesOf(subject).flatMap((name) => narrower.get(name) ?? []),
          ...subject.elements.filter(isSubject).flatMap(namesOf),
        ];
        add(below);
      }
      const fallback = childOf(binding, "subjectScheme/defaultSubject");
      const [name] = fallback ? namesOf(fallback) : [];
      if (name) values.set(name, { attribute, value: name, ...values.get(name), isDefaultOn: { element } });
      return { attribute, element, values: [...values.values()] };
    });
}

/** Gives an element the attributes that a scheme has defaults for on its type. Reused content brings its own. */
export function schemeDefaults(
  values: readonly ProfilingValue[],
): (element: SourceElement) => Substitute[] | undefined {
  const byElement = new Map<string, ProfilingValue[]>();
  for (const each of values) if (each.isDefaultOn?.element) addTo(byElement, each.isDefaultOn.element, each);
  return (element) => {
    const unset = byElement.get(element.name)?.filter(({ attribute }) => !element.attribute(attribute));
    if (!unset?.length || replaces(element.tag)) return undefined;
    return [
      { element, attributes: Object.fromEntries(unset.map(({ attribute, value }) => [attribute, value])) },
    ];
  };
}
