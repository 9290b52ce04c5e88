import type { ExpandedName } from "./name-class.ts";

/** A map from the names in a document, which builds no key to look one up. */
export class NameMap<T> {
  private readonly byNamespace = new Map<string, Map<string, T>>();
  private readonly unqualified = new Map<string, T>();

  get({ namespace, localName }: ExpandedName): T | undefined {
    return (namespace === "" ? this.unqualified : this.byNamespace.get(namespace))?.get(localName);
  }

  set({ namespace, localName }: ExpandedName, value: T): T {
    let names = namespace === "" ? this.unqualified : this.byNamespace.get(namespace);
    if (!names) this.byNamespace.set(namespace, (names = new Map()));
    names.set(localName, value);
    return value;
  }
}
