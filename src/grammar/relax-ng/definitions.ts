import { GrammarError } from "../error.ts";
import { type Component, type Definition, type Include, type PatternNode, START } from "./syntax.ts";

/** A grammar's definitions by name, with its includes brought in and same-named ones combined. */
export function combineDefinitions(components: readonly Component[]): Map<string, PatternNode> {
  const byName = new Map<string, Definition[]>();
  for (const definition of flatten(components)) {
    const namesakes = byName.get(definition.name);
    if (namesakes) namesakes.push(definition);
    else byName.set(definition.name, [definition]);
  }
  return new Map([...byName].map(([name, definitions]) => [name, combine(definitions)]));
}

function flatten(components: readonly Component[]): Definition[] {
  return components.flatMap((component) => (component.kind === "define" ? component : include(component)));
}

function include({ link, overrides }: Include): Definition[] {
  if (link.target?.kind !== "grammar") {
    throw new GrammarError(`"${link.href}" cannot be included: it is a pattern, not a grammar.`, link.place);
  }
  const included = flatten(link.target.components);
  const available = new Set(included.map(({ name }) => name));
  const stray = overrides.find(({ name }) => !available.has(name));
  if (stray) throw new GrammarError(`"${link.href}" has no ${label(stray)} to override.`, stray.place);
  const overridden = new Set(overrides.map(({ name }) => name));
  return [...included.filter(({ name }) => !overridden.has(name)), ...overrides];
}

function combine(definitions: readonly Definition[]): PatternNode {
  const { body, place } = definitions[0]!;
  if (definitions.length === 1) return body;
  const [first, second] = definitions.filter((definition) => !definition.combine);
  if (first && second) {
    const { url, line } = first.place;
    const message = `${label(second)} is already defined, at line ${line} of ${url}. Say how to combine the two.`;
    throw new GrammarError(message, second.place);
  }
  const kind = definitions.find((definition) => definition.combine)!.combine!;
  const other = definitions.find((definition) => definition.combine && definition.combine !== kind);
  if (other)
    throw new GrammarError(`${label(other)} is combined by both choice and interleave.`, other.place);
  return { kind, parts: definitions.map((definition) => definition.body), place };
}

function label({ name }: Definition): string {
  return `\`${name === START ? "start" : name}\``;
}
