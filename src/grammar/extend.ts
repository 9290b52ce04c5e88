import type { AttributeDeclaration, Dtd, NamespaceScope } from "../xml/index.ts";
import { DeclarationCompiler } from "./dtd.ts";
import { Grammar } from "./grammar.ts";
import { exactName, listedNames, type NameClass, nameClassKey, nameKey } from "./names.ts";
import { type ElementPattern, leavesOf, operandsOf, type Pattern, reachableElements } from "./pattern.ts";

/** In `dtd.attributes`, the name under which `extendGrammar` looks for attributes of every element. */
export const EVERY_ELEMENT = "*";

/**
 * A copy of a RELAX NG grammar that stands in for a DTD, with what a document's internal subset declares.
 * The DTD's own hooks would say where a new element belongs. Without them, it may stand in any content.
 */
export function extendGrammar({ schema }: Grammar, dtd: Dtd, scope: NamespaceScope): Grammar {
  const { builder } = schema;
  const expand = (name: string): NameClass => {
    const [localName, prefix = ""] = name.split(":").reverse();
    return exactName((prefix && scope[prefix]) ?? "", localName!, prefix);
  };
  const keyOf = (name: string): string => nameClassKey(expand(name));
  const byKey = <Value>(map: ReadonlyMap<string, Value>): Map<string, Value> =>
    new Map([...map].map(([name, value]) => [keyOf(name), value]));
  const declaredElements = byKey(dtd.elements);
  const declaredAttributes = byKey(dtd.attributes);

  const originals = reachableElements([schema.start, ...(schema.otherElements ?? [])]);
  const copies = new Map(
    originals.map((each) => [
      each,
      builder.element(each.names, { documentation: each.documentation, place: each.place }),
    ]),
  );
  const knownKeys = new Set(originals.flatMap(({ names }) => listedNames(names).map(nameKey)));
  const added = [...dtd.elements.values()]
    .filter(({ name }) => !knownKeys.has(keyOf(name)))
    .map((declaration) => builder.element(expand(declaration.name), { place: declaration }));
  const all = [...copies.values(), ...added];
  const compiler = new DeclarationCompiler(builder, dtd, {
    attributeName: expand,
    element: (name) => builder.choice(all.filter(({ names }) => nameClassKey(names) === keyOf(name))),
    anyElement: () => all,
  });

  /** Rebuilds a pattern around other leaves. `done` remembers the parts that patterns share. */
  function mapLeaves(
    pattern: Pattern,
    change: (leaf: Pattern) => Pattern,
    done = new Map<Pattern, Pattern>(),
  ): Pattern {
    if (!done.has(pattern)) {
      const operands = operandsOf(pattern).map((operand) => mapLeaves(operand, change, done));
      done.set(pattern, operands.length > 0 ? builder.withOperands(pattern, operands) : change(pattern));
    }
    return done.get(pattern)!;
  }
  const copied = new Map<Pattern, Pattern>();
  const copy = (pattern: Pattern): Pattern =>
    mapLeaves(pattern, (leaf) => (leaf.kind === "element" ? copies.get(leaf)! : leaf), copied);

  function contentOf({ names }: ElementPattern, inherited: Pattern): Pattern {
    const model = declaredElements.get(nameClassKey(names))?.content;
    const attributes = new Map<string, AttributeDeclaration>();
    for (const owner of [EVERY_ELEMENT, nameClassKey(names)]) {
      for (const [name, each] of declaredAttributes.get(owner) ?? []) {
        if (!/^xmlns(:|$)/.test(name)) attributes.set(keyOf(name), each);
      }
    }
    const isRedeclared = (leaf: Pattern): boolean =>
      leaf.kind === "attribute" ? attributes.has(nameClassKey(leaf.names)) : model !== undefined;
    const kept = mapLeaves(inherited, (leaf) => (isRedeclared(leaf) ? builder.empty : leaf));
    const takesMarkup = !model && leavesOf(kept).some(({ kind }) => kind === "element" || kind === "text");
    return builder.interleave([
      ...[...attributes.values()].map((each) => compiler.attribute(each)),
      kept,
      model ? compiler.content(model) : builder.empty,
      takesMarkup ? builder.zeroOrMore(builder.choice(added)) : builder.empty,
    ]);
  }

  for (const [original, element] of copies) element.content = contentOf(element, copy(original.content));
  for (const element of added) element.content = contentOf(element, builder.empty);
  return new Grammar({
    ...schema,
    start: builder.choice([copy(schema.start), ...added]),
    otherElements: all,
  });
}
