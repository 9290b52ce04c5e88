/**
 * Reads a root map and its submaps, but none of their topics, into key scopes and one tree.
 *
 * It goes in document order, and filters, reuses and branches as it goes, so an excluded definition is never seen.
 * A submap or a branch may itself be named by a key. Those wait until all that is named directly has been read,
 * and are then put in the places that were kept for them.
 */
import {
  DEPTH_LIMIT,
  endlessAt,
  type Fault,
  type Files,
  followInclude,
  isInclude,
  isSourceElement,
  LIMITS,
  problemOf,
  type ReferenceProblem,
  type SourceElement,
  type SourceFile,
} from "tagwright/framework";
import { followHref } from "./addresses.ts";
import { is, isMap, tokensOf, valueOf } from "./classes.ts";
import type { BranchFilters } from "./ditaval.ts";
import { type Affixes, NO_AFFIXES, type Environment, type EnvironmentChanges } from "./environment.ts";
import type { Rank } from "./keys.ts";
import { MapNode } from "./map-node.ts";
import type { Pushes } from "./push.ts";
import { combined, rangeFrom, replaces, reuseTarget } from "./reuse.ts";

/** Maps that each use the next one twice would otherwise make a tree of any size. */
const REPEAT_LIMIT = 50_000;

interface Position {
  readonly parent: MapNode | undefined;
  readonly environment: Environment;
  /** The maps, branches and reused elements that are being read, outermost first. */
  readonly within: readonly SourceElement[];
  /** How many references to maps lead here. */
  readonly level: number;
  readonly isTop?: boolean;
  /** A submap's root and the reference to it open one key scope between them. */
  readonly sharesScope?: boolean;
  readonly column?: number;
  /** The maps that are named directly have all been read, so keys can be looked up. */
  readonly knowsKeys?: boolean;
}

export interface ReadingOptions {
  /** Without them, a `ditavalref` does nothing. */
  readonly branches?: BranchFilters;
  readonly pushes?: Pushes;
}

export class MapReader {
  readonly tops: MapNode[] = [];
  /** Each map of which something is read, and the environments that it is used in. */
  readonly maps = new Map<SourceFile, Set<Environment>>();
  /** Why a reference to a map was not followed. */
  readonly faults = new Map<SourceElement, Fault>();
  /** Without these, a rule for a broad value would miss the narrower ones. */
  readonly unreadSchemes: ReferenceProblem[] = [];
  /** The limit that was passed. The tree is cut short there. */
  refusal: ReferenceProblem | undefined;
  /** Whether the tree would be another without its filters. */
  isFiltered = false;
  private readonly waiting: (() => Promise<void>)[] = [];
  private readonly seen = new Set<SourceElement>();
  private repeats = 0;
  private order = 0;

  constructor(
    private readonly files: Files,
    private readonly options: ReadingOptions,
  ) {}

  async read(root: SourceFile, environment: Environment): Promise<void> {
    this.maps.set(root, new Set([environment]));
    await this.visit(
      root.root,
      { parent: undefined, environment, within: [root.root], level: 0, isTop: true },
      this.tops,
    );
    for (const task of this.waiting) await task();
  }

  /** Adds the nodes that stand for an element as it is written. */
  private async visit(written: SourceElement, position: Position, into: MapNode[]): Promise<void> {
    if (!this.count(written, position)) return;
    const substitutes = this.options.pushes?.substitutesFor(written, position.environment) ?? [
      { element: written },
    ];
    for (const { element } of substitutes) {
      if (this.excludes(element, position.environment)) continue;
      if (isInclude(element.tag)) await this.include(element, position, into);
      else if (!replaces(element.tag)) await this.branch(element, position, into);
      else if (position.knowsKeys || !valueOf(element, "conkeyref"))
        await this.reuse(element, position, into);
      else this.postpone(element, position, into);
    }
  }

  private count(element: SourceElement, { parent, within }: Position): boolean {
    if (this.seen.has(element)) this.repeats++;
    this.seen.add(element);
    const message =
      (this.repeats > REPEAT_LIMIT &&
        `Maps and branches are repeated past the limit of ${REPEAT_LIMIT} elements.`) ||
      ((parent?.depth ?? 0) + within.length > LIMITS.nesting &&
        `The maps go deeper than the nesting limit of ${LIMITS.nesting} levels.`);
    if (message) this.refusal ??= problemOf({ element: parent?.element ?? element, message });
    return !this.refusal;
  }

  private excludes(element: SourceElement, environment: Environment): boolean {
    const isExcluded = environment.excludes(element);
    this.isFiltered ||= isExcluded;
    return isExcluded;
  }

  /** A node holds its place meanwhile. */
  private postpone(element: SourceElement, position: Position, into: MapNode[]): void {
    const placeholder = new MapNode(element, position.parent, position.environment);
    into.push(placeholder);
    this.waiting.push(async () => {
      const nodes: MapNode[] = [];
      await this.reuse(element, { ...position, knowsKeys: true }, nodes);
      into.splice(into.indexOf(placeholder), 1, ...nodes);
    });
  }

  private async include(element: SourceElement, position: Position, into: MapNode[]): Promise<void> {
    const { content = [] } = await followInclude(element, this.files);
    for (const target of content.filter(isSourceElement)) {
      const inside = this.entering(element, target, position);
      if (inside && !isFilterReference(target)) await this.visit(target, inside, into);
    }
  }

  /** A reference that leads nowhere stands for itself, and the check of its file reports it. */
  private async reuse(element: SourceElement, position: Position, into: MapNode[]): Promise<void> {
    const first = (await reuseTarget(element, position.environment, this.files)).link?.element;
    const range = first && rangeFrom(first, element);
    if (!Array.isArray(range)) return this.branch(element, position, into);
    for (const target of range.filter(isSourceElement)) {
      if (target.closest((each) => this.excludes(each, position.environment))) continue;
      const inside = this.entering(element, target, position);
      if (!inside || !this.count(target, inside)) continue;
      const place = target === first ? element : target;
      const takesAttributes = target === first || target.name === element.name;
      const resolved = takesAttributes ? combined(element, target, { place, content: target }) : target;
      // The reference's own content gives way, but to drop its filters would let excluded text out.
      if (takesAttributes && !target.elements.some(isFilterReference))
        resolved.children.unshift(...element.elements.filter(isFilterReference));
      await this.visit(resolved, inside, into);
    }
  }

  private async branch(element: SourceElement, position: Position, into: MapNode[]): Promise<void> {
    if (is(element, "map/topicmeta") || is(element, "topic/title")) return;
    const children = element.elements;
    const mayBranch = children.some((child) => isFilterReference(child) || isInclude(child.tag));
    const copies = mayBranch ? await this.copiesOf(element, position) : [undefined];
    for (const changes of copies) {
      if (changes?.filter?.(element).isExcluded || (changes !== copies[0] && !this.count(element, position)))
        continue;
      const rank = { depth: position.level, order: this.order++ };
      const environment = this.environmentOf(element, position, changes, rank);
      const node = new MapNode(element, position.parent, environment, position.isTop);
      node.column = position.column;
      into.push(node);
      for (const name of tokensOf(element, "keys")) environment.keys.define(name, node, rank);
      const { within, level, knowsKeys } = position;
      const inside = { parent: node, environment, within, level, knowsKeys };
      if (valueOf(element, "keyref"))
        this.waiting.push(() => this.submap(node, { ...inside, knowsKeys: true }));
      else if (node.resource?.format === "ditamap") await this.submap(node, inside);
      if (children.length > 0) await this.children(node, inside);
    }
  }

  /** A column's conditions hold for its cells. */
  private async children(node: MapNode, position: Position): Promise<void> {
    const children = node.element.elements.filter((child) => !isFilterReference(child));
    const hasColumns = node.is("map/relrow") || node.is("map/relheader");
    const header = hasColumns
      ? node.parent?.element.elements.find((child) => is(child, "map/relheader"))
      : undefined;
    for (const [index, child] of children.entries()) {
      const head = header?.elements[index];
      if (!head || !this.excludes(head, position.environment))
        await this.visit(child, hasColumns ? { ...position, column: index } : position, node.children);
    }
  }

  private async copiesOf(
    element: SourceElement,
    position: Position,
  ): Promise<(EnvironmentChanges | undefined)[]> {
    const { branches } = this.options;
    if (!branches || isFilterReference(element)) return [undefined];
    const references: MapNode[] = [];
    for (const child of element.elements) {
      const included = isInclude(child.tag) ? (await followInclude(child, this.files)).content : undefined;
      for (const each of (included?.filter(isSourceElement) ?? [child]).filter(isFilterReference))
        await this.visit(each, { ...position, knowsKeys: true }, references);
    }
    const copies = references.map((reference) => branches.changesBy(reference.element));
    this.isFiltered ||= copies.length > 0;
    return copies.length > 0 ? Promise.all(copies) : [undefined];
  }

  private environmentOf(
    element: SourceElement,
    { environment, sharesScope }: Position,
    changes: EnvironmentChanges | undefined,
    rank: Rank,
  ): Environment {
    const named = (name: string, { prefix, suffix }: Affixes = NO_AFFIXES): string => prefix + name + suffix;
    const written = tokensOf(element, "keyscope");
    const affixes = changes?.scopeAffixes;
    const own = (affixes && written.length === 0 ? [""] : written).map((name) => named(name, affixes));
    // References within a renamed branch go on using the names that they were written with.
    const names = [...new Set([...own.map((name) => named(name, environment.scopeAffixes)), ...own])];
    const isShared = sharesScope && !affixes;
    if (isShared) environment.keys.addNames(names);
    const keys = names.length > 0 && !isShared ? environment.keys.open(names, rank) : undefined;
    return keys || changes ? environment.derive({ ...changes, keys }, element) : environment;
  }

  private async submap(node: MapNode, position: Position): Promise<void> {
    const { element, environment, resource } = node;
    if (resource?.format !== "ditamap") return;
    const opensScope =
      environment.keys !== (node.parent?.environment ?? environment.parent ?? environment).keys;
    if (!resource.url) return void (opensScope && (environment.keys.peer = node));
    const { link, faults: [fault] = [] } = await followHref(resource.holder, this.files);
    const target = link?.element;
    if (fault && (await this.isScheme(node))) this.unreadSchemes.push(problemOf(fault));
    if (target && !isMap(target.file)) {
      const message = `"${resource.href}" is not a map, and is left out while its reference has format="ditamap".`;
      return void this.faults.set(element, { element, message });
    }
    const inside = target && this.entering(element, target, position);
    if (!inside) return;
    this.maps.set(target.file, (this.maps.get(target.file) ?? new Set<Environment>()).add(environment));
    const nodes: MapNode[] = [];
    const sharesScope = opensScope && !target.parent;
    await this.visit(target, { ...inside, level: position.level + 1, isTop: true, sharesScope }, nodes);
    node.children.unshift(...nodes);
  }

  /** For a map that cannot be read. */
  private async isScheme({ element, resource }: MapNode): Promise<boolean> {
    const text = await this.files.text(resource!.url!);
    const signs = [element.name, valueOf(element, "type"), resource!.href];
    return /scheme/i.test(signs.join()) || (typeof text === "string" && text.includes("<subjectScheme"));
  }

  private entering(
    reference: SourceElement,
    target: SourceElement,
    position: Position,
  ): Position | undefined {
    const { within } = position;
    const isCycle = within.includes(target);
    if (!isCycle && within.length <= DEPTH_LIMIT) return { ...position, within: [...within, target] };
    const name = ["conkeyref", "conref", "href", "keyref"]
      .map((each) => valueOf(reference, each))
      .find(Boolean);
    this.faults.set(reference, endlessAt(reference, name ?? "", isCycle));
    return undefined;
  }
}

const isFilterReference = (element: SourceElement): boolean => is(element, "ditavalref-d/ditavalref");
