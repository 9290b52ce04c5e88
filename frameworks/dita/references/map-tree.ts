/** Reads a root map and its submaps, but none of their topics, into key scopes and one tree. */
import {
  cycleMessage,
  DEPTH_LIMIT,
  depthMessage,
  type Files,
  followInclude,
  isInclude,
  type Member,
  resolveUrl,
  type SourceElement,
  type SourceFile,
} from "../../../src/references/index.ts";
import { followAddress, followHref, formatOf, leadsOutside } from "./addresses.ts";
import { cascaded, is, isMap, tokensOf, valueOf } from "./classes.ts";
import { KeyScope } from "./key-scope.ts";

export interface MapNode {
  readonly element: SourceElement;
  readonly scope: KeyScope;
  readonly children: MapNode[];
  /** The element whose `href` it comes to, by way of any keys. */
  holder?: SourceElement;
}

interface Position {
  readonly scope: KeyScope;
  /** The maps, branches and reused elements that are being read, outermost first. */
  readonly within: readonly SourceElement[];
  readonly into: MapNode[];
}

/** Maps that each use the next one twice would otherwise make a tree of any size. */
const ELEMENT_LIMIT = 500_000;

export class MapTree {
  readonly top = new KeyScope();
  readonly scopes = new Map([[this.top.id, this.top]]);
  readonly nodes: MapNode[] = [];
  readonly maps = new Set<SourceFile>();
  /** Why a reference to a map was not followed. */
  readonly refusals = new Map<SourceElement, string>();
  private readonly used = new Map<string, Member & { isOnlyNamed: boolean }>();
  private readonly pending: [MapNode, Position][] = [];
  private order = 0;

  private constructor(
    private readonly files: Files,
    private readonly isExcluded: (element: SourceElement) => boolean,
  ) {}

  static async read(root: SourceFile, files: Files, isExcluded: MapTree["isExcluded"]): Promise<MapTree> {
    const tree = new MapTree(files, isExcluded);
    tree.use(root.url, tree.top);
    if (!isMap(root)) return tree;
    tree.maps.add(root);
    await tree.visit(root.root, { scope: tree.top, within: [root.root], into: tree.nodes });
    // What a key leads to is known only once all the maps that are named directly have been read.
    for (const [node, position] of tree.pending) await tree.attach(node, position);
    return tree;
  }

  /** A topic that has a place in the publication takes its keys from there, wherever else it is named. */
  get members(): Member[] {
    const uses = [...this.used.values()];
    const placed = new Set(uses.flatMap(({ url, isOnlyNamed }) => (isOnlyNamed ? [] : url)));
    return uses.filter(({ url, isOnlyNamed }) => !isOnlyNamed || !placed.has(url));
  }

  /** The scope of an element whose file is used in the scope `id`. */
  scopeAt(element: SourceElement, id: string): KeyScope {
    const outer = element.parent ? this.scopeAt(element.parent, id) : (this.scopes.get(id) ?? this.top);
    if (valueOf(element, "keyscope") === undefined) return outer;
    // An element of an open document is a copy, known only by its tag.
    const isSame = ([{ file, tag }]: [SourceElement, KeyScope]): boolean =>
      file === element.file && tag.raw === element.tag.raw;
    return outer.opened.get(element) ?? [...outer.opened].find(isSame)?.[1] ?? outer;
  }

  /** `sharesScope`: a submap's root and the reference to it open one scope between them. */
  private async visit(element: SourceElement, position: Position, sharesScope = false): Promise<void> {
    if (this.isExcluded(element) || is(element, "map/topicmeta")) return;
    const rank = { depth: position.within.length, order: this.order++ };
    const names = tokensOf(element, "keyscope");
    let { scope } = position;
    if (sharesScope) scope.addNames(names);
    else if (names.length > 0) scope = scope.open(element, names, rank);
    this.scopes.set(scope.id, scope);
    for (const name of tokensOf(element, "keys")) scope.define(name, element, rank);

    const reused = await this.reusedBy(element);
    let inside = { ...position, scope };
    if (reused) {
      for (const target of reused)
        if (this.canEnter(element, target, inside)) await this.enter(target, inside);
      return;
    }
    if (isTopicReference(element) || is(element, "map/reltable")) {
      const node: MapNode = { element, scope, children: [] };
      position.into.push(node);
      inside = { ...inside, into: node.children };
      if (valueOf(element, "keyref")) this.pending.push([node, inside]);
      else await this.attach(node, inside);
    }
    for (const child of element.elements) await this.visit(child, inside);
  }

  private async reusedBy(element: SourceElement): Promise<SourceElement[] | undefined> {
    if (isInclude(element.tag)) {
      return (
        (await followInclude(element, this.files)).content?.filter((node) => typeof node !== "string") ?? []
      );
    }
    const conref = valueOf(element, "conref");
    if (!conref || valueOf(element, "conaction")) return undefined;
    const target = (await followAddress(element, conref, this.files)).link?.element;
    return target && [target];
  }

  /** Notes the topic that a node refers to, or reads its submap. */
  private async attach(node: MapNode, position: Position): Promise<void> {
    const { element, scope } = node;
    const holder = (node.holder = holderOf(element, scope));
    const href = holder && valueOf(holder, "href");
    if (!holder || !href) return;
    const format = formatOf(holder, href);
    const opensScope = valueOf(element, "keyscope") !== undefined;
    if (leadsOutside(holder, href)) {
      scope.isPeer ||= opensScope && format === "ditamap";
    } else if (format === "dita") {
      const url = resolveUrl(href, holder.base);
      if (url) this.use(url, scope, !placesTopic(element, scope));
    } else if (format === "ditamap") {
      const target = (await followHref(holder, this.files)).link?.element;
      if (!target || !this.canEnter(element, target, position)) return;
      if (!target.parent) this.use(target.file.url, scope);
      this.maps.add(target.file);
      await this.enter(target, position, opensScope);
    }
  }

  private enter(target: SourceElement, position: Position, sharesScope = false): Promise<void> {
    return this.visit(target, { ...position, within: [...position.within, target] }, sharesScope);
  }

  private canEnter(reference: SourceElement, target: SourceElement, { within }: Position): boolean {
    const name =
      valueOf(reference, "href") ?? valueOf(reference, "keyref") ?? valueOf(reference, "conref") ?? "";
    let refusal: string | undefined;
    if (within.includes(target)) refusal = cycleMessage(name);
    else if (within.length > DEPTH_LIMIT) refusal = depthMessage(name);
    else if (this.order > ELEMENT_LIMIT)
      refusal = `With "${name}", the map grows past the limit of ${ELEMENT_LIMIT} elements.`;
    if (refusal) this.refusals.set(reference, refusal);
    return !refusal;
  }

  private use(url: string, { id }: KeyScope, isOnlyNamed = false): void {
    const key = `${id} ${url}`;
    this.used.set(key, {
      url,
      scope: id,
      isOnlyNamed: isOnlyNamed && this.used.get(key)?.isOnlyNamed !== false,
    });
  }
}

/** Whether it gives a topic a place in its own scope, unlike a resource, a link or a key of another scope. */
function placesTopic(topicref: SourceElement, scope: KeyScope): boolean {
  const keyref = valueOf(topicref, "keyref");
  return (
    cascaded(topicref, "processing-role") !== "resource-only" &&
    !topicref.closest((each) => is(each, "map/reltable")) &&
    (!keyref || (scope.lookUp(keyref)[0]?.name ?? keyref) === keyref)
  );
}

/** The element whose `href` a reference comes to, by way of any keys; undefined if they make a cycle. */
export function holderOf(element: SourceElement, scope: KeyScope): SourceElement | undefined {
  const passed = new Set<SourceElement>();
  for (let current = { element, scope }; !passed.has(current.element);) {
    passed.add(current.element);
    const [next] = current.scope.lookUp(valueOf(current.element, "keyref")?.split("/")[0] ?? "");
    if (!next) return current.element;
    current = next;
  }
  return undefined;
}

/** A specialised map whose DTD is not at hand has no classes to go by. */
const isTopicReference = (element: SourceElement): boolean =>
  is(element, "map/topicref") ||
  (!element.attribute("class") && !!(valueOf(element, "href") ?? valueOf(element, "keyref")));
