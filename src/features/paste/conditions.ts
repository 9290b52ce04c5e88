/** Conditions on their way from one vocabulary's attributes to another's. */
import type { Cursor } from "../../model/index.ts";
import { attributeValue } from "../../xml/index.ts";
import type { Condition, Conditional } from "./tree.ts";
import type { PasteVocabulary } from "./vocabulary.ts";

/** Empty for an element that has none. */
export function conditionOf({ tag }: Cursor, vocabulary: PasteVocabulary | undefined): Condition {
  if (!vocabulary?.conditions || tag.attributes.length === 0) return "";
  const { attributes, separator } = vocabulary.conditions;
  const pairs = Object.entries(attributes).flatMap(([kind, name]) =>
    (attributeValue(tag, name)?.split(separator) ?? []).map((value) => [kind, value.trim()]),
  );
  return String(new URLSearchParams(pairs.filter(([, value]) => value)));
}

/** The outer conditions that all of these are under. */
export function sharedConditions([first, ...others]: readonly Conditional[]): readonly Condition[] {
  const own = first?.conditions ?? [];
  const end = own.findIndex((each, index) => others.some(({ conditions }) => conditions?.[index] !== each));
  return end < 0 ? own : own.slice(0, end);
}

/** The attributes that put one element under all of these conditions. It is shown no more widely than before. */
export function conditionAttributes(
  conditions: readonly Condition[],
  vocabulary: PasteVocabulary,
  losses: Set<string>,
): [name: string, value: string][] {
  const { attributes = {}, separator = " ", general } = vocabulary.conditions ?? {};
  const kept = new Map<string, string[]>();
  const lose = (kind: string, values: readonly string[]): unknown =>
    losses.add(`the condition \`${kind}="${values.join(" ")}"\``);
  const queries = conditions.map((each) => new URLSearchParams(each));
  const kinds = queries.flatMap((query) => [...query.keys()]);
  const nameOf = (kind: string): string | undefined =>
    Object.hasOwn(attributes, kind) ? attributes[kind] : undefined;
  // The values of one attribute are alternatives, so two kinds in it would show the content more widely.
  const inGeneral = kinds.find((kind) => nameOf(kind) === general) ?? kinds.find((kind) => !nameOf(kind));
  const attributeFor = (kind: string): string | undefined => (kind === inGeneral && general) || nameOf(kind);
  for (const query of queries) {
    for (const kind of new Set(query.keys())) {
      const [values, outer] = [query.getAll(kind), kept.get(kind)];
      const inBoth = values.filter((value) => outer?.includes(value));
      const isWritable = attributeFor(kind) && !values.some((value) => value.includes(separator));
      if (!isWritable) lose(kind, values);
      else kept.set(kind, inBoth.length > 0 ? inBoth : values);
      if (isWritable && outer && inBoth.length === 0) lose(kind, outer);
    }
  }
  return [...kept].map(([kind, values]) => [attributeFor(kind)!, values.join(separator)]);
}
