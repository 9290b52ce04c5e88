/** From a key reference to the element that says where it leads. */
import { addTo, DEPTH_LIMIT, type SourceElement } from "tagwright/framework";
import { valueOf } from "./classes.ts";
import type { Environment } from "./environment.ts";
import type { MapNode } from "./map-node.ts";

/**
 * The effective definition. A branch's filter also chooses among those made outside it, and of the copies that
 * branch filtering makes of one definition, the nearest counts.
 */
export function definitionOf(key: string, environment: Environment): MapNode | undefined {
  const all = environment.keys.lookUp(key);
  if (!environment.filter) return all[0]?.node;
  const kept = all.map(({ node }) => node).filter((node) => !node.isExcludedIn(environment));
  if (kept.length < 2) return kept[0];
  const isCopy = ({ element: { origin, at } }: MapNode): boolean =>
    origin === kept[0]!.element.origin && at === kept[0]!.element.at;
  return kept
    .filter(isCopy)
    .sort((a, b) => b.environment.sharedDepth(environment) - a.environment.sharedDepth(environment))[0];
}

export interface Binding {
  /** Those that the reference leads through, the first being its own key's. */
  readonly definitions: MapNode[];
  /** The last of them, or the reference itself if its key is not defined. None if they never end. */
  readonly holder: SourceElement | undefined;
}

/** `keyref` is `key` or `key/id`. */
export function bindingOf(
  element: SourceElement,
  environment: Environment,
  keyref = valueOf(element, "keyref"),
): Binding {
  const definitions: MapNode[] = [];
  for (let next = keyref && definitionOf(keyOf(keyref), environment); next;) {
    if (definitions.includes(next) || definitions.length >= DEPTH_LIMIT)
      return { definitions, holder: undefined };
    definitions.push(next);
    const further = valueOf(next.element, "keyref");
    next = further && definitionOf(keyOf(further), next.environment);
  }
  return { definitions, holder: definitions.at(-1)?.element ?? element };
}

export function keyOf(keyref: string): string {
  const slash = keyref.indexOf("/");
  return slash < 0 ? keyref : keyref.slice(0, slash);
}

/** Where something stands in the tree of maps. The shallower map wins, and then the earlier element. */
export interface Rank {
  readonly depth: number;
  readonly order: number;
}

export interface KeyDefinition {
  readonly name: string;
  readonly node: MapNode;
  readonly rank: Rank;
}

const byRank = (a: { rank: Rank }, b: { rank: Rank }): number =>
  a.rank.depth - b.rank.depth || a.rank.order - b.rank.order;

/** A key scope of DITA 1.3. A parent's keys override its own, and a child's are known by qualified names. */
export class KeyScope {
  /** The reference to the other publication that it stands for. */
  peer: MapNode | undefined;
  private readonly definitions = new Map<string, KeyDefinition[]>();
  private readonly children = new Map<string, KeyScope[]>();

  constructor(
    readonly parent?: KeyScope,
    readonly rank: Rank = { depth: 0, order: 0 },
  ) {}

  define(name: string, node: MapNode, rank: Rank): void {
    addTo(this.definitions, name, { name, node, rank });
  }

  open(names: readonly string[], rank: Rank): KeyScope {
    const child = new KeyScope(this, rank);
    child.addNames(names);
    return child;
  }

  isWithin(outer: KeyScope): boolean {
    return this === outer || !!this.parent?.isWithin(outer);
  }

  addNames(names: readonly string[]): void {
    for (const name of names) addTo(this.parent!.children, name, this);
  }

  /** The definitions of a key in the scope that decides it, the effective one first. */
  lookUp(name: string): KeyDefinition[] {
    const inherited = this.parent?.lookUp(name);
    return inherited?.length ? inherited : this.own(name);
  }

  /** A child's definitions rank where the child is opened. */
  own(name: string): KeyDefinition[] {
    const direct = this.definitions.get(name) ?? [];
    if (direct.length < 2 && (this.children.size === 0 || !name.includes("."))) return direct;
    const qualified = this.qualifiers(name).flatMap(([child, rest]) =>
      child.own(rest).map((definition) => ({ ...definition, rank: child.rank })),
    );
    return [...direct, ...qualified].sort(byRank);
  }

  /** For a key of another publication: the reference to its map, and the key's name there. */
  peerKey(name: string): [map: MapNode, name: string] | undefined {
    const within = (scope: KeyScope, key: string): [MapNode, string][] =>
      scope.peer
        ? [[scope.peer, key]]
        : scope.qualifiers(key).flatMap(([child, rest]) => within(child, rest));
    return within(this, name)[0] ?? this.parent?.peerKey(name);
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
