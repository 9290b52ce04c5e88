/** Writes the start tags of a result, each as the least change to the tag that it came from. */
import { withAttribute, withoutAttribute, writtenAttributes } from "../model/index.ts";
import {
  type Attribute,
  attributeValue,
  type NamespaceScope,
  parseStartTag,
  XMLNS_NAMESPACE,
} from "../xml/index.ts";
import type { FlatDocument, Item } from "./flat-document.ts";
import type { Note } from "./notes.ts";

/** The attributes that any element has without their being written, each as `name=value`. */
export function defaultsIn({ items }: FlatDocument): Set<string> {
  const defaults = new Set<string>();
  for (const { tag, attributes } of items.values())
    for (const { name, value } of attributes.slice(
      tag?.attributes.filter(({ namespace }) => namespace !== XMLNS_NAMESPACE).length,
    ))
      defaults.add(`${name}=${value}`);
  return defaults;
}

const ENTITY_REFERENCE = /&(?!#|(?:amp|lt|gt|quot|apos);)[^;]+;/g;

export class TagWriter {
  private borrowed: Set<string> | undefined;

  constructor(
    private readonly old: FlatDocument,
    private readonly next: FlatDocument,
    private readonly notes: Note[],
  ) {}

  /** `outer` is the scope of what has been written around it. The result's scope is the one inside. */
  write(item: Item, origin: Item | undefined, outer: NamespaceScope): { raw: string; scope: NamespaceScope } {
    const { codec, dtd } = this.old.source;
    const wanted = item.attributes.filter((attribute) => !this.isImplied(attribute, item, origin));
    let raw = `<${item.name}${origin?.raw.slice(1 + origin.name.length) ?? "/>"}`;
    let scope = outer;
    const bind = (name: string, namespace: string): void => {
      scope = { ...scope, [name.slice("xmlns:".length)]: namespace || undefined };
    };

    for (const { name, defaultValue } of dtd.attributes.get(item.name)?.values() ?? [])
      if (defaultValue !== undefined && /^xmlns(:|$)/.test(name)) bind(name, defaultValue);
    const inherited = scope;
    for (const { name, namespace, value } of origin?.tag!.attributes ?? []) {
      if (namespace === XMLNS_NAMESPACE) bind(name, value);
      else if (!wanted.some((each) => each.name === name)) raw = withoutAttribute(raw, name);
    }

    const names = [item.tag!, ...wanted.filter(({ prefix }) => prefix)];
    for (const { prefix, namespace } of [...names, ...this.newDeclarations(item, origin)]) {
      if ((scope[prefix] ?? "") === namespace) continue;
      const name = prefix ? `xmlns:${prefix}` : "xmlns";
      raw =
        (inherited[prefix] ?? "") === namespace
          ? withoutAttribute(raw, name)
          : withAttribute(raw, name, namespace, codec);
      bind(name, namespace);
    }
    for (const { name, value } of wanted)
      if (!origin || attributeValue(origin.tag!, name) !== value)
        raw = this.withValue(raw, name, value, origin);
    return { raw, scope };
  }

  /** A value that is changed, or that moves to a new name, keeps each entity reference whose text it still has. */
  private withValue(raw: string, name: string, value: string, origin: Item | undefined): string {
    const { codec, dtd } = this.old.source;
    const oldName = (
      origin?.tag!.attributes.find((each) => each.name === name) ??
      origin?.tag!.attributes.find((each) => each.value === value)
    )?.name;
    const old = origin && writtenAttributes(origin.raw).find((each) => each.name === oldName);
    const references = old ? (origin.raw.slice(old.valueStart, old.end).match(ENTITY_REFERENCE) ?? []) : [];
    let [rest, marked] = [value, ""];
    const kept: string[] = [];
    for (const reference of references) {
      const text = parseStartTag(`<a b="${reference}">`, {}, dtd).attributes[0]!.value;
      // With more of them than before, or fewer, nobody can tell which was the entity's.
      const [before, now] = [attributeValue(origin!.tag!, oldName!)!, value].map(
        (each) => each.split(text).length - 1,
      );
      const isClear = before === now && now === references.filter((each) => each === reference).length;
      const at = isClear ? rest.indexOf(text) : -1;
      if (at < 0) {
        const message = `The value of \`${name}\` was changed, so it no longer follows the entity \`${reference}\`.`;
        this.notes.push({ at: origin!.at, message });
        continue;
      }
      [marked, rest] = [`${marked}${rest.slice(0, at)}\0`, rest.slice(at + text.length)];
      kept.push(reference);
    }
    return withAttribute(raw, name, marked + rest, codec).replaceAll("\0", () => kept.shift()!);
  }

  /** A script sees default attributes as if they were written, and copies them even onto an element that it renames. */
  private isImplied({ name, value }: Attribute, item: Item, origin: Item | undefined): boolean {
    if (origin && attributeValue(origin.tag!, name) !== undefined) return false;
    const own = this.old.source.attributeDefaults?.(item.tag!).find((each) => each.name === name);
    if (own?.value === value) return true;
    if (origin?.attributes.some((each) => each.name === name && each.value === value)) return true;
    return (
      own !== undefined &&
      origin?.name !== item.name &&
      (this.borrowed ??= defaultsIn(this.old)).has(`${name}=${value}`)
    );
  }

  /** Of the prefixes that the script declared here, those that the content uses. A stylesheet's own leak in too. */
  private newDeclarations(item: Item, origin: Item | undefined): { prefix: string; namespace: string }[] {
    return item.tag!.attributes.flatMap(({ prefix, localName, value }) => {
      if (prefix !== "xmlns" || (origin ?? this.old.root).scope[localName] === value) return [];
      const content = this.next.source.text.slice(item.at, Math.max(item.endAt, item.at + item.raw.length));
      const isUsed = ["<", " ", '"'].some((before) => content.includes(`${before}${localName}:`));
      return isUsed ? { prefix: localName, namespace: value } : [];
    });
  }
}
