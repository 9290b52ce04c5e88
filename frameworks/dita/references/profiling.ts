/** DITA's profiling attributes, DITAVAL files and subject schemes. */
import {
  addTo,
  type ConditionRule,
  type Flag,
  type ProfilingSyntax,
  type ProfilingValue,
  type SourceElement,
  type SourceFile,
} from "../../../src/references/index.ts";
import { childOf, is, tokensOf, valueOf } from "./classes.ts";

const words = (text: string): string[] => text.match(/\S+/g) ?? [];
const GROUP = /([^\s()]+)\(([^)]*)\)/g;

export const profiling: ProfilingSyntax = {
  attributes: ["audience", "platform", "product", "deliveryTarget", "props", "otherprops"],
  flagOnly: ["rev"],
  separator: " ",
  groups(value) {
    const named = new Map<string, string[]>();
    for (const [, name, values] of value.matchAll(GROUP))
      named.set(name!, [...(named.get(name!) ?? []), ...words(values!)]);
    return [
      { values: words(value.replace(GROUP, " ")) },
      ...[...named].map(([name, values]) => ({ name, values })),
    ];
  },
};

export function filterRules({ root }: SourceFile): ConditionRule[] | undefined {
  if (root.name !== "val") return undefined;
  return root.elements
    .filter(({ name }) => name === "prop" || name === "revprop")
    .map((rule): ConditionRule => {
      const subject = {
        attribute: rule.name === "revprop" ? "rev" : valueOf(rule, "att"),
        value: valueOf(rule, "val"),
      };
      const action = valueOf(rule, "action");
      if (action === "flag") return { ...subject, action, flag: flagOf(rule) };
      return { ...subject, action: action === "exclude" ? action : "include" };
    });
}

function flagOf(rule: SourceElement): Flag {
  const textOf = (flag: string): string | undefined =>
    rule.elements
      .find(({ name }) => name === flag)
      ?.elements[0]?.children.filter((node) => typeof node === "string")
      .join("");
  return {
    color: valueOf(rule, "color"),
    background: valueOf(rule, "backcolor"),
    styles: tokensOf(rule, "style"),
    startText: textOf("startflag"),
    endText: textOf("endflag"),
  };
}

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
