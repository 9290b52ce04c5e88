import {
  findIllegalCharacter,
  illegalCharacterCause,
  isQName,
  nameAt,
  skipSpace,
  type XmlVersion,
} from "./characters.ts";
import { type Dtd, EMPTY_DTD } from "./dtd/declarations.ts";
import { collapseSpaces, Entities, type Reporter } from "./entities.ts";
import { type Fail, Source } from "./errors.ts";
import {
  type Attribute,
  bind,
  type Binding,
  bindingFault,
  declaredPrefix,
  type NamespaceScope,
  type StartTag,
  XMLNS_NAMESPACE,
} from "./events.ts";

export interface WrittenAttribute {
  readonly name: string;
  /** Normalised as for CDATA. */
  readonly value: string;
  readonly offset: number;
}

/** A start tag before namespaces and attribute types are applied. */
export interface WrittenTag {
  readonly name: string;
  readonly attributes: readonly WrittenAttribute[];
  readonly start: number;
  readonly end: number;
}

/** V8 makes a longer slice point into its source, so a tag that a grammar remembers would keep a closed book in memory. */
export const copied = (slice: string): string => (slice.length < 13 ? slice : ` ${slice}`.slice(1));

const MOST_SHARED = 4096;
const sharedNames = new Map<string, string>();

/** A copy that has been a property's key. The engine keeps one of each such string, and compares them by identity. */
function shared(name: string): string {
  let copy = sharedNames.get(name);
  if (copy === undefined) {
    if (sharedNames.size === MOST_SHARED) sharedNames.clear();
    copy = Object.keys({ [copied(name)]: true })[0]!;
    sharedNames.set(copy, copy);
  }
  return copy;
}

/** Reads the start tag whose `<` is at `start`. */
export function scanStartTag(
  text: string,
  start: number,
  entities: Entities,
  reporter: Reporter,
): WrittenTag {
  const fail: Fail = reporter.fail;
  const { version } = entities;
  const name = shared(nameAt(text, start + 1));
  if (!name) fail("A bare `<` is not allowed. Write `&lt;`, or put an element's name right after it.", start);
  const attributes: WrittenAttribute[] = [];
  for (let cursor = start + 1 + name.length; ;) {
    const offset = skipSpace(text, cursor, version);
    if (text[offset] === ">") return { name, attributes, start, end: offset + 1 };
    if (text.startsWith("/>", offset)) return { name, attributes, start, end: offset + 2 };
    if (offset === text.length || text[offset] === "<")
      fail(`The tag \`<${name}\` has no closing \`>\`.`, start);

    const attribute = nameAt(text, offset);
    if (!attribute) fail(`The tag \`<${name}\` needs an attribute, \`>\` or \`/>\` here.`, offset);
    if (offset === cursor) fail(`Put a space before the attribute \`${attribute}\`.`, offset);
    const equals = skipSpace(text, offset + attribute.length, version);
    if (text[equals] !== "=")
      fail(`The attribute \`${attribute}\` needs a value, as in \`${attribute}="…"\`.`, offset);
    const open = skipSpace(text, equals + 1, version);
    const quote = text[open];
    if (quote !== '"' && quote !== "'") fail(`The value of \`${attribute}\` must be in quotes.`, open);
    const close = text.indexOf(quote, open + 1);
    if (close < 0) fail(`The value of \`${attribute}\` has no closing quote.`, open);

    const value = entities.attributeValue(text.slice(open + 1, close), open + 1, reporter);
    attributes.push({ name: shared(attribute), value: copied(value), offset });
    cursor = close + 1;
  }
}

/** Gives a written tag its meaning among the bindings of its parent. `scope` is the one inside it. */
export function resolveStartTag(
  written: WrittenTag,
  raw: string,
  outer: NamespaceScope,
  { dtd, version }: Entities,
  fail: Fail,
): { tag: StartTag; scope: NamespaceScope } {
  const declarations = dtd.attributes.get(written.name);
  const scope = scopeInside(written, outer, declarations, version, fail);
  const seen = written.attributes.length > 1 ? new Set<string>() : undefined;
  const attributes = written.attributes.map((attribute): Attribute => {
    const { name, offset } = attribute;
    const prefix = prefixOf(name, fail, offset);
    const localName = localNameOf(name, prefix);
    const isDeclaration = (prefix || name) === "xmlns";
    const namespace = isDeclaration ? XMLNS_NAMESPACE : prefix && namespaceOf(prefix, scope, fail, offset);
    const key = prefix ? `{${namespace}}${localName}` : name;
    if (seen?.has(key)) fail(`The attribute \`${name}\` is given twice.`, offset);
    seen?.add(key);
    return { name, prefix, localName, namespace, value: typedValue(attribute, declarations) };
  });

  const { name, start } = written;
  const prefix = prefixOf(name, fail, start);
  const namespace = prefix ? namespaceOf(prefix, scope, fail, start) : (scope[""] ?? "");
  return { tag: { name, prefix, localName: localNameOf(name, prefix), namespace, attributes, raw }, scope };
}

const typedValue = ({ name, value }: WrittenAttribute, declarations: AttributeList): string =>
  (declarations?.get(name)?.type ?? "CDATA") === "CDATA" ? value : collapseSpaces(value);

function scopeInside(
  { attributes }: WrittenTag,
  outer: NamespaceScope,
  declarations: AttributeList,
  version: XmlVersion,
  fail: Fail,
): NamespaceScope {
  let bindings = declarations && [...defaultBindings(declarations)];
  for (const attribute of attributes) {
    const prefix = declaredPrefix(attribute.name);
    if (prefix === undefined) continue;
    const namespace = shared(typedValue(attribute, declarations));
    const fault = bindingFault(prefix, namespace);
    if (fault) fail(fault, attribute.offset);
    if (prefix && !namespace && version === "1.0")
      fail(`\`${attribute.name}\` cannot be empty.`, attribute.offset);
    (bindings ??= []).push([prefix, namespace]);
  }
  return bindings ? bind(outer, bindings) : outer;
}

const localNameOf = (name: string, prefix: string): string =>
  prefix ? shared(name.slice(prefix.length + 1)) : name;

function prefixOf(name: string, fail: Fail, offset: number): string {
  const colon = name.indexOf(":");
  if (colon < 0) return "";
  if (!isQName(name))
    fail(`\`${name}\` is not a valid name: a colon goes once, between a prefix and a name.`, offset);
  return shared(name.slice(0, colon));
}

function namespaceOf(prefix: string, scope: NamespaceScope, fail: Fail, offset: number): string {
  return (
    scope[prefix] ??
    fail(
      `The prefix \`${prefix}\` is not declared. Add \`xmlns:${prefix}="…"\` to this element or one around it.`,
      offset,
    )
  );
}

type AttributeList = ReturnType<Dtd["attributes"]["get"]>;

const bindingsByList = new WeakMap<object, readonly Binding[]>();

/** The namespace declarations that an attribute list supplies as defaults. */
function defaultBindings(list: NonNullable<AttributeList>): readonly Binding[] {
  let bindings = bindingsByList.get(list);
  if (!bindings) {
    bindings = [...list.values()].flatMap(({ name, defaultValue }) => {
      const prefix = declaredPrefix(name);
      if (prefix === undefined || defaultValue === undefined || bindingFault(prefix, defaultValue)) return [];
      return [[prefix, defaultValue] as const];
    });
    bindingsByList.set(list, bindings);
  }
  return bindings;
}

/** Parses one start tag on its own; its declarations add to `scope`. Throws an `XmlError`. */
export function parseStartTag(raw: string, scope: NamespaceScope, dtd: Dtd = EMPTY_DTD): StartTag {
  const { fail } = new Source(raw);
  const illegal = findIllegalCharacter(raw, "1.0");
  if (illegal >= 0) fail(illegalCharacterCause(raw, illegal), illegal);
  if (!raw.startsWith("<")) fail("A start tag begins with `<`.", 0);
  const entities = new Entities(dtd);
  entities.admit(raw, 0, fail);
  const written = scanStartTag(raw, 0, entities, { fail, unavailable() {} });
  if (written.end < raw.length) fail("Nothing may follow the start tag.", written.end);
  return resolveStartTag(written, raw, scope, entities, fail).tag;
}
