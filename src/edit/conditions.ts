/** The conditions (profiling attributes) that content stands under, and that must go with it when it moves. */
import type { Cursor } from "../model/index.ts";
import type { EditContext } from "./rules.ts";

/** An attribute, as written on an element. */
export interface Setting {
  readonly name: string;
  readonly value: string;
}

export const isSameSetting = (one: Setting, other: Setting): boolean =>
  one.name === other.name && one.value === other.value;

export const settingsWithout = <Each extends Setting>(
  settings: readonly Each[],
  others: readonly Setting[],
): Each[] => settings.filter((each) => !others.some((other) => isSameSetting(each, other)));

export function ownConditions(node: Cursor): Setting[] {
  if (node.tag.attributes.length === 0) return [];
  const names = (node.context as EditContext).rules.conditions?.(node.root) ?? [];
  return node.tag.attributes
    .filter(({ name, value }) => names.includes(name) && value.trim() !== "")
    .map(({ name, value }) => ({ name, value }));
}

/** Those of a node and of all around it, innermost first. One attribute may occur with several values. */
export const conditionsOver = (node: Cursor): Setting[] =>
  [...node.ancestry()]
    .flatMap(ownConditions)
    .filter((each, index, all) => all.findIndex((other) => isSameSetting(each, other)) === index);

/** The conditions that content would come out from under, on going from one parent to another. */
export const conditionsLeft = (from: Cursor, to: Cursor): Setting[] =>
  settingsWithout(conditionsOver(from), conditionsOver(to));

export const spelled = (settings: readonly Setting[]): string =>
  settings.map(({ name, value }) => `\`${name}="${value}"\``).join(" and ");
