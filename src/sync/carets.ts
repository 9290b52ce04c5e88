/** Where the people in a document are. An authority and each client keep one such list, in step with their version. */
import { type Mappable, Mapping, type StepMap } from "prosemirror-transform";
import type { Caret, Commit, Selected } from "./protocol.ts";

/** A client says again where it is after so long, since a process that is killed tells nobody who has left. */
export const CARET_RENEWAL_MS = 15_000;
const CARET_LIFETIME_MS = 5 * CARET_RENEWAL_MS;

export const mapSelected = ({ anchor, head }: Selected, mapping: Mappable): Selected => ({
  anchor: mapping.map(anchor, -1),
  head: mapping.map(head, -1),
});

export class Carets {
  private readonly byWriter = new Map<string, { name: string; selected: Selected; heardAt: number }>();

  /** The caret is in the version that this list is at. */
  set({ writer, name, selected }: Omit<Caret, "version">, now = 0): void {
    if (selected) this.byWriter.set(writer, { name, selected, heardAt: now });
    else this.byWriter.delete(writer);
  }

  follow(maps: readonly StepMap[], commit?: Commit): void {
    const mapping = new Mapping(maps);
    for (const caret of this.byWriter.values()) caret.selected = mapSelected(caret.selected, mapping);
    const { writer, by, selected, time } = commit ?? {};
    if (writer && selected) this.set({ writer, name: by!.name, selected }, time);
  }

  /** Drops those that have not been heard of for long, and gives them as having left. */
  expire(now: number, version: number): Caret[] {
    const old = [...this.byWriter].filter(([, { heardAt }]) => heardAt < now - CARET_LIFETIME_MS);
    for (const [writer] of old) this.byWriter.delete(writer);
    return old.map(([writer, { name }]) => ({ writer, name, version }));
  }

  clear(): void {
    this.byWriter.clear();
  }

  list(version: number): Caret[] {
    return Array.from(this.byWriter, ([writer, { name, selected }]) => ({ writer, name, version, selected }));
  }
}
