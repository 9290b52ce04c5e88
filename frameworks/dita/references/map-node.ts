import { resolveUrl, type SourceElement, splitFragment } from "tagwright/framework";
import { formatOf, leadsOutside } from "./addresses.ts";
import { is, valueOf } from "./classes.ts";
import type { Environment } from "./environment.ts";
import { bindingOf } from "./keys.ts";
import { navigationTitleIn } from "./titles.ts";

/** What a topic reference comes to, by way of any keys. */
export interface Resource {
  /** The element that has the `href`. */
  readonly holder: SourceElement;
  readonly href: string;
  readonly format: string;
  /** Undefined if it is outside the publication. */
  readonly url: string | undefined;
  readonly topicId: string | undefined;
}

/** A key's definition gives these to the references that use it. */
const FROM_KEY = new Set(["toc", "print", "linking", "locktitle", "navtitle", "chunk", "type"]);

/** An element of the effective map: reuse is resolved, filters are applied, and submaps stand under their references. */
export class MapNode {
  readonly children: MapNode[] = [];
  readonly depth: number;
  /** The environment of its topic. It differs from `environment` for a copy that links must tell from another. */
  use: Environment;
  /** Of a relationship table's cell or `relcolspec`, counting those that are filtered out. */
  column: number | undefined;
  private knownResource: Resource | undefined;
  /** A branch asks about the same definitions, and those around them, for each of its references. */
  private judgedIn: Environment | undefined;
  private isExcluded = false;

  constructor(
    readonly element: SourceElement,
    readonly parent: MapNode | undefined,
    readonly environment: Environment,
    /** It is the root of a map, or the branch of one that its parent refers to. */
    readonly isTop = false,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.use = environment;
  }

  is(type: string): boolean {
    return is(this.element, type);
  }

  /** A specialised map whose DTD is not at hand has no classes to go by. */
  get isTopicReference(): boolean {
    const { element } = this;
    const hasTarget = !!(valueOf(element, "href") ?? valueOf(element, "keyref"));
    return this.is("map/topicref") || (hasTarget && !element.attribute("class"));
  }

  /** The definitions that its `keyref` leads through. */
  get definitions(): MapNode[] {
    return bindingOf(this.element, this.environment).definitions;
  }

  /** For one with a key, ask only once the maps that may define it have been read. */
  get resource(): Resource | undefined {
    return (this.knownResource ??= this.findResource());
  }

  private findResource(): Resource | undefined {
    const { holder } = bindingOf(this.element, this.environment);
    const href = holder && this.isTopicReference ? valueOf(holder, "href") : undefined;
    if (!holder || !href) return undefined;
    const url = leadsOutside(holder, href) ? undefined : resolveUrl(href, holder.base);
    const topicId = valueOf(this.element, "keyref")?.split("/")[1] ?? splitFragment(href)[1]?.split("/")[0];
    return { holder, href, format: formatOf(holder, href), url, topicId: topicId || undefined };
  }

  attribute(name: string): string | undefined {
    const own = valueOf(this.element, name);
    if (own || !FROM_KEY.has(name) || !this.element.attribute("keyref")) return own;
    return this.definitions.map(({ element }) => valueOf(element, name)).find(Boolean);
  }

  /** In the words of DITA 1.3. What 2.0 combines is one page, whatever is asked for within it. */
  get chunk(): string {
    const own = this.attribute("chunk") ?? "";
    if (own !== "combine" && own !== "split") return own;
    for (let outer = this.parent; outer; outer = outer.parent)
      if (outer.attribute("chunk") === "combine") return "";
    return own === "combine" ? "to-content" : "by-topic";
  }

  /** Whether its navigation title counts before its topic's title. In DITA 2.0 it always does. */
  get locksTitle(): boolean {
    if (this.attribute("locktitle") === "yes") return true;
    return [this, ...this.definitions].some(({ element }) => {
      const title = navigationTitleIn(element);
      return !!title && is(title, "topic/titlealt");
    });
  }

  /** For an attribute with one value that cascades from map to map, where the reference overrides the map's own. */
  cascaded(name: string): string | undefined {
    const { parent } = this;
    if (this.isTop) return parent?.cascaded(name) ?? this.attribute(name);
    const column = this.is("map/relcell") ? this.columnHead : undefined;
    return (
      this.attribute(name) ??
      (column && (parent!.attribute(name) ?? column.attribute(name))) ??
      parent?.cascaded(name)
    );
  }

  /** For an attribute whose values add up. */
  merged(name: string): string[] {
    const own = this.attribute(name);
    if (own && /\bnomerge\b/.test(this.cascaded("cascade") ?? "")) return [own];
    return [...(this.parent?.merged(name) ?? []), ...(own ? [own] : [])];
  }

  /** The `relcolspec` of a cell. */
  get columnHead(): MapNode | undefined {
    const header = this.closest("map/reltable")?.children.find((child) => child.is("map/relheader"));
    return header?.children.find(({ column }) => column === this.column);
  }

  get isResource(): boolean {
    return (
      this.cascaded("processing-role") === "resource-only" || !!this.closest("subjectScheme/subjectScheme")
    );
  }

  closest(type: string): MapNode | undefined {
    return this.is(type) ? this : this.parent?.closest(type);
  }

  isExcludedIn(environment: Environment): boolean {
    if (this.judgedIn !== environment) {
      this.isExcluded = environment.excludes(this.element) || !!this.parent?.isExcludedIn(environment);
      this.judgedIn = environment;
    }
    return this.isExcluded;
  }

  /** It and all under it, in order. */
  subtree(into: MapNode[] = []): MapNode[] {
    into.push(this);
    for (const child of this.children) child.subtree(into);
    return into;
  }
}
