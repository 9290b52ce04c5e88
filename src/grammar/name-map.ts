import type { ExpandedName } from "./name-class.ts";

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
