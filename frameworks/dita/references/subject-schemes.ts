/** The values that subject schemes allow in attributes. */
import {
  addTo,
  type ProfilingValue,
  type SourceElement,
  type SourceFile,
} from "../../../src/assembly/index.ts";
import { childOf, is, tokensOf, valueOf } from "./classes.ts";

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
      return { attribute, element, values: [...values.values()] };
    });
}
