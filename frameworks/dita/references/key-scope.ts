import { addTo, type SourceElement } from "../../../src/references/index.ts";

/** Where something stands in the tree of maps. The shallower map wins, and then the earlier element. */
export interface Rank {
  readonly depth: number;
  readonly order: number;
}

export interface KeyDefinition {
  readonly name: string;
  readonly element: SourceElement;
  readonly scope: KeyScope;
  readonly rank: Rank;
}

const byRank = (a: { rank: Rank }, b: { rank: Rank }): number =>
  a.rank.depth - b.rank.depth || a.rank.order - b.rank.order;

/** A key scope of DITA 1.3. A parent's keys override its own, and a child's are known by qualified names. */
export class KeyScope {
  /** Those that each element opens in this one. */
  readonly opened = new Map<SourceElement, KeyScope>();
  /** It stands for another publication, whose keys cannot be known here. */
  isPeer = false;
  private readonly definitions = new Map<string, KeyDefinition[]>();
  private readonly children = new Map<string, KeyScope[]>();

  constructor(
    readonly id = "",
    readonly parent?: KeyScope,
    readonly rank: Rank = { depth: 0, order: 0 },
  ) {}

  define(name: string, element: SourceElement, rank: Rank): void {
    addTo(this.definitions, name, { name, element, scope: this, rank });
  }

  open(element: SourceElement, names: readonly string[], rank: Rank): KeyScope {
    const child = new KeyScope(`${this.id}/${names[0]}:${this.opened.size}`, this, rank);
    this.opened.set(element, child);
    child.addNames(names);
    return child;
  }

  addNames(names: readonly string[]): void {
    for (const name of names) addTo(this.parent!.children, name, this);
  }

  /** The definitions of a key in the scope that decides it, the effective one first. */
  lookUp(name: string): KeyDefinition[] {
    const inherited = this.parent?.lookUp(name) ?? [];
    return inherited.length > 0 ? inherited : this.own(name);
  }

  /** A child's definitions rank where the child is opened. */
  own(name: string): KeyDefinition[] {
    const qualified = this.qualifiers(name).flatMap(([child, rest]) =>
      child.own(rest).map((definition) => ({ ...definition, rank: child.rank })),
    );
    return [...(this.definitions.get(name) ?? []), ...qualified].sort(byRank);
  }

  isPeerKey(name: string): boolean {
    const within = (scope: KeyScope, key: string): boolean =>
      scope.isPeer || scope.qualifiers(key).some(([child, rest]) => within(child, rest));
    return within(this, name) || (this.parent?.isPeerKey(name) ?? false);
  }

  /** Every name that `lookUp` knows. */
  names(): Set<string> {
    return new Set([...this.ownNames(), ...(this.parent?.names() ?? [])]);
  }

  private ownNames(): string[] {
    const qualified = [...this.children].flatMap(([prefix, scopes]) =>
      scopes.flatMap((child) => child.ownNames().map((name) => `${prefix}.${name}`)),
    );
    return [...this.definitions.keys(), ...qualified];
  }

  /** The names of scopes and of keys may both hold dots, so every split is tried. */
  private qualifiers(name: string): [child: KeyScope, rest: string][] {
    return [...name.matchAll(/\./g)].flatMap(({ index }) =>
      (this.children.get(name.slice(0, index)) ?? []).map((child): [KeyScope, string] => [
        child,
        name.slice(index + 1),
      ]),
    );
  }
}
