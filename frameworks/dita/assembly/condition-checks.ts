/** Mistakes in conditions. A filter passes over them in silence, and publishes too much or too little. */
import {
  addTo,
  type Attribute,
  type Composed,
  type Fault,
  type Profiled,
  type SourceElement,
  type SourceFile,
  warningAt,
} from "tagwright/framework";
import { is } from "../references/classes.ts";
import type { MapNode } from "../references/map-node.ts";
import type { MapTree } from "../references/map-tree.ts";
import { conditionAttributesOf, profiling } from "../references/profiling.ts";
import type { Enumeration } from "../references/subject-schemes.ts";

const VALUES_SHOWN = 8;

export interface ConditionChecks {
  readonly ofMap: readonly Fault[];
  inFile(file: SourceFile): Fault[];
  /** In an assembled element, but for those in it that have a scope of their own. */
  inBlock(top: Composed): Fault[];
}

export const conditionChecks = (tree: MapTree): ConditionChecks => ({
  inFile: valuesOutsideSchemes(tree.enumerations),
  ...contradictions(tree),
});

function valuesOutsideSchemes(enumerations: readonly Enumeration[]): ConditionChecks["inFile"] {
  const byAttribute = new Map<string, Enumeration[]>();
  for (const enumeration of enumerations) addTo(byAttribute, enumeration.attribute, enumeration);

  function allowedIn(attribute: string, element: SourceElement): string[] | undefined {
    const all = byAttribute.get(attribute) ?? [];
    const specific = all.filter((each) => each.element === element.name);
    const binding = specific.length > 0 ? specific : all.filter((each) => !each.element);
    return binding.length > 0 ? binding.flatMap(({ values }) => values.map(({ value }) => value)) : undefined;
  }

  const mayBeControlled = ({ name, value }: Attribute): boolean =>
    byAttribute.has(name) || value.includes("(");
  const faultsOf = (element: SourceElement): Fault[] =>
    element.tag.attributes.filter(mayBeControlled).flatMap(({ name: attribute, value: written }) =>
      profiling.groups(written).flatMap(({ name, values }) => {
        const isCondition = profiling.attributes.includes(attribute);
        const allowed =
          (name && isCondition ? allowedIn(name, element) : undefined) ?? allowedIn(attribute, element);
        if (!allowed || values.every((value) => allowed.includes(value))) return [];
        const shown = allowed.slice(0, VALUES_SHOWN).join(", ") + (allowed.length > VALUES_SHOWN ? "…" : ".");
        return values
          .filter((value) => !allowed.includes(value))
          .map((value) => ({
            element,
            message: `The subject scheme has no value "${value}" for ${attribute}. It allows ${allowed.length > 0 ? shown : "none."}`,
          }));
      }),
    );
  const isJudged = ({ tag }: SourceElement): boolean => tag.attributes.some(mayBeControlled);
  return ({ root, attributed }) =>
    byAttribute.size === 0 || is(root, "subjectScheme/subjectScheme")
      ? []
      : attributed.filter(isJudged).flatMap(faultsOf);
}

/** For each attribute or group, the values of the nearest element that has any. */
type Conditions = ReadonlyMap<string, readonly string[]>;

const NONE: Conditions = new Map();

/** These hold values of any kind, so two that differ need not be alternatives. */
const FREE_FORM = /^(other)?props$/;

/** Content for "mac" within content for "windows" is in neither's publication. */
function contradictions({ tops, controlled, placements }: MapTree): Omit<ConditionChecks, "inFile"> {
  const faults: Fault[] = [];
  const broader = new Map(controlled.map((each) => [`${each.attribute} ${each.value}`, each.broader]));
  function covers(attribute: string, general: string, value: string): boolean {
    const lineage = new Set([value]);
    for (const each of lineage) lineage.add(broader.get(`${attribute} ${each}`) ?? each);
    return lineage.has(general);
  }

  function enter(element: SourceElement, own: Pick<Profiled, "attribute">, outer: Conditions): Conditions {
    let conditions = outer;
    for (const attribute of conditionAttributesOf(element)) {
      const written = own.attribute(attribute);
      if (!written) continue;
      for (const { name = attribute, values } of profiling.groups(written)) {
        if (values.length === 0 || FREE_FORM.test(name)) continue;
        const around = outer.get(name);
        if (around && !around.some((a) => values.some((b) => covers(name, a, b) || covers(name, b, a)))) {
          const message = `The conditions exclude each other: ${name} is "${values.join(" ")}" here, within content for "${around.join(" ")}".`;
          faults.push(warningAt(element, message));
        }
        conditions = new Map([...conditions, [name, values]]);
      }
    }
    return conditions;
  }

  const ofTopics = new Map<string, Conditions>();
  function visitEntry(node: MapNode, outer: Conditions): void {
    const conditions = enter(node.element, node.element, outer);
    const placement = placements.get(node);
    if (placement && conditions.size > 0) ofTopics.set(`${node.use.id} ${placement.url}`, conditions);
    for (const child of node.children) visitEntry(child, conditions);
  }

  function visit({ source, name, scope, attributes, isCopy, children }: Composed, outer: Conditions): void {
    if (isCopy) return;
    let conditions = outer;
    // A topic's attributes also hold those that the map gives it.
    if (scope !== undefined)
      conditions = source ? enter(source, source, ofTopics.get(`${scope} ${source.file.url}`) ?? NONE) : NONE;
    else if (source && !name && attributes.size > 0)
      conditions = enter(source, { attribute: (each) => attributes.get(each) }, outer);
    for (const child of children)
      if (typeof child !== "string" && child.scope === undefined) visit(child, conditions);
  }

  for (const top of tops) visitEntry(top, NONE);
  return { ofMap: faults.splice(0), inBlock: (top) => (visit(top, NONE), faults.splice(0)) };
}
