/** Changes a condition set in the text of `tagwright.json`. Its comments, order and spacing stay as they are. */
import { createScanner, findNodeAtLocation, type Node, parseTree } from "jsonc-parser";

/** For each attribute, the values to keep. */
export type KeptValues = Readonly<Record<string, readonly string[]>>;

const SETS = ["profiling", "conditionSets"];

const treeOf = (text: string): Node | undefined =>
  parseTree(text, [], { allowTrailingComma: true, allowEmptyContent: true });

const endOf = ({ offset, length }: Node): number => offset + length;
const replaced = (text: string, from: number, to: number, by: string): string =>
  text.slice(0, from) + by + text.slice(to);

const spelt = (values: readonly string[]): string =>
  `[${values.map((value) => JSON.stringify(value)).join(", ")}]`;

/** Adds the set, or makes the one that was called `oldName` say this. */
export function withConditionSet(text: string, name: string, kept: KeptValues, oldName = name): string {
  const tree = treeOf(text);
  if (!tree)
    return withConditionSet(`${text}${/[^\n]$/.test(text) ? "\n" : ""}{\n  "version": 1\n}\n`, name, kept);
  const set = findNodeAtLocation(tree, [...SETS, oldName]);
  if (!set) {
    const lists = Object.entries(kept).map(
      ([attribute, values]) => `${JSON.stringify(attribute)}: ${spelt(values)}`,
    );
    return withValue(text, [...SETS, name], `{ ${lists.join(", ")} }`);
  }
  const [key] = set.parent!.children!;
  let result = name === oldName ? text : replaced(text, key!.offset, endOf(key!), JSON.stringify(name));
  for (const [attribute, values] of Object.entries(kept)) {
    const present = findNodeAtLocation(set, [attribute])?.children?.map(({ value }) => value);
    if (!present || spelt(present) !== spelt(values))
      result = withValue(result, [...SETS, name, attribute], spelt(values));
  }
  const dropped = set
    .children!.map(({ children }) => children![0]!.value)
    .filter((each) => !Object.hasOwn(kept, each));
  return dropped.reduce((each, attribute) => withoutProperty(each, [...SETS, name, attribute]), result);
}

export const withoutConditionSet = (text: string, name: string): string =>
  withoutProperty(text, [...SETS, name]);

/** Makes the objects on the way that are missing. */
function withValue(text: string, path: readonly string[], value: string): string {
  const tree = treeOf(text)!;
  const present = findNodeAtLocation(tree, [...path]);
  if (present) return replaced(text, present.offset, endOf(present), value);
  const outer = path.slice(0, -1);
  const object = findNodeAtLocation(tree, outer);
  if (!object) return withValue(withValue(text, outer, "{}"), path, value);

  const property = `${JSON.stringify(path.at(-1))}: ${value}`;
  const last = object.children!.at(-1);
  const closing = endOf(object) - 1;
  const at = text.slice(0, closing).trimEnd().length;
  const lineEnd = /\r?\n/.exec(text.slice(tree.offset, endOf(tree)))?.[0];
  const indentAt = (offset: number): string =>
    /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1))![0];
  const inner = indentAt(object.offset) + (/^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ");
  if (!last && at === closing) {
    const content = lineEnd
      ? lineEnd + inner + property + lineEnd + indentAt(object.offset)
      : ` ${property} `;
    return replaced(text, at, at, content);
  }
  const isOnLines = text.slice(at, closing).includes("\n");
  const added = replaced(text, at, at, (isOnLines ? lineEnd + inner : " ") + property);
  return last && commaAfter(text, last) === undefined
    ? replaced(added, endOf(last), endOf(last), ",")
    : added;
}

function withoutProperty(text: string, path: readonly string[]): string {
  const property = findNodeAtLocation(treeOf(text)!, [...path])?.parent;
  if (!property) return text;
  const siblings = property.parent!.children!;
  const previous = siblings[siblings.indexOf(property) - 1];
  const comma = commaAfter(text, property) ?? (previous && commaAfter(text, previous));
  // The line end before it goes too, unless a comment there would then swallow what follows on this line.
  const endsLine = /^,?[ \t]*\r?\n/.test(text.slice(endOf(property)));
  const from = text.slice(0, property.offset).replace(endsLine ? /\s+$/ : /[ \t]+$/, "").length;
  const cuts = [
    [from, endOf(property)] as const,
    ...(comma === undefined ? [] : [[comma, comma + 1] as const]),
  ];
  return cuts.sort(([a], [b]) => b - a).reduce((each, [start, end]) => replaced(each, start, end, ""), text);
}

/** The offset of the comma that follows a property, past any comments. */
function commaAfter(text: string, property: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(property));
  scanner.scan();
  return text[scanner.getTokenOffset()] === "," ? scanner.getTokenOffset() : undefined;
}
