/** Names, and the classes of name that a pattern matches. */

/** `namespace` is "" where there is none. In a DTD, `localName` is the whole name, prefix included. */
export interface ExpandedName {
  readonly namespace: string;
  readonly localName: string;
  /** The prefix that the grammar itself uses, as a suggestion. It takes no part in matching. */
  readonly prefix?: string;
}

export type NameClass =
  | ({ readonly kind: "name" } & ExpandedName)
  | { readonly kind: "anyName"; readonly except?: NameClass }
  | { readonly kind: "nsName"; readonly namespace: string; readonly except?: NameClass }
  | { readonly kind: "choice"; readonly members: readonly NameClass[] };

/** Stands for "any other" name or namespace: no document can hold this character. */
export const OTHER = "\0";

export function exactName(namespace: string, localName: string, prefix?: string): NameClass {
  return { kind: "name", namespace, localName, prefix };
}

export function nameKey({ namespace, localName }: ExpandedName): string {
  return namespace === "" ? localName : `{${namespace}}${localName}`;
}

export function containsName(names: NameClass, name: ExpandedName): boolean {
  if (names.kind === "name") return names.localName === name.localName && names.namespace === name.namespace;
  if (names.kind === "choice") return names.members.some((member) => containsName(member, name));
  if (names.kind === "nsName" && names.namespace !== name.namespace) return false;
  return !names.except || !containsName(names.except, name);
}

/** The names that a class spells out, wildcards aside. */
export function listedNames(names: NameClass): ExpandedName[] {
  if (names.kind === "choice") return names.members.flatMap(listedNames);
  return names.kind === "name" ? [names] : [];
}

export function hasWildcard(names: NameClass): boolean {
  return names.kind === "choice" ? names.members.some(hasWildcard) : names.kind !== "name";
}

/** One name from each set of names that the class could treat differently, with `OTHER` for a wildcard. */
export function representativeNames(names: NameClass): ExpandedName[] {
  if (names.kind === "name") return [names];
  if (names.kind === "choice") return names.members.flatMap(representativeNames);
  const other = { namespace: names.kind === "nsName" ? names.namespace : OTHER, localName: OTHER };
  return names.except ? [other, ...representativeNames(names.except)] : [other];
}

/** A name that both classes contain. */
export function sharedName(a: NameClass, b: NameClass): ExpandedName | undefined {
  return [a, b].flatMap(representativeNames).find((name) => containsName(a, name) && containsName(b, name));
}

/** Equal for classes that are written alike. */
export function nameClassKey(names: NameClass): string {
  if (names.kind === "name") return nameKey(names);
  if (names.kind === "choice") return `(${names.members.map(nameClassKey).join("|")})`;
  const wildcard = names.kind === "nsName" ? `{${names.namespace}}*` : "*";
  return names.except ? `${wildcard}-(${nameClassKey(names.except)})` : wildcard;
}

interface Slot<T> {
  readonly namespace: string;
  readonly value: T;
  /** The same local name in another namespace, which is rare. */
  readonly next: Slot<T> | undefined;
}

/** A map from the names in a document, which needs one look-up and builds no key. */
export class NameMap<T> {
  private readonly slots = new Map<string, Slot<T>>();

  get({ namespace, localName }: ExpandedName): T | undefined {
    let slot = this.slots.get(localName);
    while (slot && slot.namespace !== namespace) slot = slot.next;
    return slot?.value;
  }

  set({ namespace, localName }: ExpandedName, value: T): T {
    this.slots.set(localName, { namespace, value, next: this.slots.get(localName) });
    return value;
  }
}
