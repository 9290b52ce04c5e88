/**
 * Makes one tree of a map: its topics, nested as it nests them, under its title. What each entry gives is kept with the
 * files that it was derived from, so after a change only the entries that depend on it are made again.
 */
import {
  type Assembly,
  type AssemblyOptions,
  type Composed,
  type Derived,
  elementsIn,
  type Fault,
  fileNameOf,
  omissionAt,
  percentDecoded,
  problemOf,
  type ReferenceProblem,
  relativeUrl,
  type SourceElement,
  SourceFile,
  textOf,
} from "tagwright/framework";
import { childOf, is, isMap, valueOf } from "../references/classes.ts";
import type { MapNode } from "../references/map-node.ts";
import type { MapTree, Placement } from "../references/map-tree.ts";
import { profiling } from "../references/profiling.ts";
import { navigationTitleIn } from "../references/titles.ts";
import { Binder } from "./binder.ts";
import { isOfType, made, splitByTopic, withSubtitles } from "./elements.ts";
import { type Content, Entries, type Sources } from "./entries.ts";
import { listItems, titlePage } from "./front-matter.ts";
import { relatedLinks } from "./related-links.ts";

/** What a bookmap's element makes of the topics under it. `print.css` reads it as `published-as`. */
const ROLES = Object.entries({
  "bookmap/part": "part",
  "bookmap/chapter": "topic",
  "bookmap/appendices": "unnumbered",
  "bookmap/appendix": "appendix",
  "bookmap/frontmatter": "unnumbered",
  "bookmap/backmatter": "unnumbered",
});

/** On paper, these say where the contents and the index stand. */
const PLACES = ["toc", "indexlist"];

interface Around {
  readonly role: string;
  /** The role wins over that of the entry itself. */
  readonly isImposed?: boolean;
  /** It goes on the page of the topic above it. */
  readonly isJoined: boolean;
}

interface Entry {
  readonly node: MapNode;
  content: Derived<Content>;
  problems: Content["problems"];
  /** Its topics as they stand in the tree. */
  placed: readonly Composed[];
  /** Gives topics their place, and the entries under it. */
  place(content: Content): Composed[];
}

/** `faults` are those found before any topic is assembled. */
export const assemble = (
  sources: Sources,
  faults: readonly Fault[],
  options: AssemblyOptions,
): Promise<Assembly> => new Assembler(sources, faults.map(problemOf), options).run();

class Assembler {
  private readonly binder: Binder;
  private readonly own: Entries;
  /** In the order of the map. */
  private readonly all: Entry[] = [];
  private title: Derived<Composed[]> | undefined;

  constructor(
    private readonly sources: Sources,
    problems: ReferenceProblem[],
    private readonly options: AssemblyOptions,
  ) {
    this.binder = new Binder(sources.publication);
    this.own = new Entries(sources, problems, options);
  }

  async run(): Promise<Assembly> {
    const { publication, tree } = this.sources;
    const file = this.options.url ? await publication.file(this.options.url) : tree.root;
    const root = await (isMap(file) ? this.map(file) : this.topicFile(file));
    if (root) await this.binder.bind(root, file.url);
    const assembly = { root, problems: await this.finish(root) };
    if (!root || !this.title || !publication.files.tracer.isOn) return assembly;
    const revise = async (): Promise<Composed[] | undefined> => {
      const renewed = await this.renewStale();
      if (renewed) assembly.problems = await this.finish(root);
      return renewed;
    };
    return Object.assign(assembly, { revise });
  }

  /** Fills the lists that are empty, and gives all the problems. */
  private async finish(root: Composed | undefined): Promise<ReferenceProblem[]> {
    for (const [type, items] of this.own.lists.values())
      if (items.length === 0) items.push(...(await listItems(root!, type, this.sources.publication)));
    const known = [
      ...this.own.problems,
      ...this.all.flatMap(({ problems }) => problems),
      ...this.binder.problems,
    ];
    return [...known, ...(await this.holes(known))];
  }

  /** As `Assembly.revise`. */
  private async renewStale(): Promise<Composed[] | undefined> {
    if (this.title!.isStale || !(await this.own.related!.stillHold())) return undefined;
    const fileOf = ({ node }: Entry): unknown => this.sources.tree.placements.get(node)?.url ?? node;
    const isStale = ({ content, placed }: Entry): boolean =>
      content.isStale || placed.some((top) => this.binder.isStale(top));
    const files = new Set(this.all.filter(isStale).map(fileOf));
    const stale = this.all.filter((entry) => files.has(fileOf(entry)));
    const holds = (type: string): boolean =>
      stale.some(({ placed }) => placed.some((top) => elementsIn(top).some((each) => isOfType(each, type))));
    const held = [...this.own.lists.values()].map(([type]) => holds(type));
    for (const entry of stale) if (!(await this.renew(entry))) return undefined;
    for (const [index, [node, [type]]] of [...this.own.lists].entries()) {
      if (!held[index] && !holds(type)) continue;
      const entry = this.all.find((each) => each.node === node)!;
      if (!(await this.renew(entry))) return undefined;
      if (!stale.includes(entry)) stale.push(entry);
    }
    const renewed = stale.flatMap(({ placed }) => placed);
    return (await this.binder.bindAgain(renewed)) ? renewed : undefined;
  }

  /** False if it no longer gives as many topics. */
  private async renew(entry: Entry): Promise<boolean> {
    entry.content = this.own.contentOf(entry.node);
    const content = await entry.content.value;
    if (content.topics.length !== entry.placed.length) return false;
    entry.problems = content.problems;
    for (const [index, topic] of entry.place(content).entries()) Object.assign(entry.placed[index]!, topic);
    return true;
  }

  /** Such as a link to a peer map that is not at hand. It would leave a hole that nobody is told of. */
  private async holes(known: readonly ReferenceProblem[]): Promise<ReferenceProblem[]> {
    const placeOf = ({ url, line, column }: SourceElement["place"]): string => `${url} ${line} ${column}`;
    const told = new Set(known.map(placeOf));
    const holes: ReferenceProblem[] = [];
    for (const [{ source: element, children }, scope] of this.binder.unbound) {
      const isImage = is(element!, "topic/image");
      // A skeleton has left out the words that are in elements.
      const hasWords = children.length > 0 || (this.options.isSkeleton && element!.children.length > 0);
      const mayBeKnown =
        !this.sources.publication.isWhole &&
        !!(valueOf(element!, "keyref") ?? valueOf(element!, "conkeyref"));
      const isFilled = isImage ? !!(valueOf(element!, "href") ?? valueOf(element!, "keyref")) : hasWords;
      if (isFilled || mayBeKnown || told.has(placeOf(element!.place))) continue;
      // A key that leads nowhere is reported where it is defined.
      if ((await this.sources.links.follow(element!, { scope, via: [] })).faults?.length) continue;
      const message = isImage
        ? "This image names no file."
        : "This link has neither words nor a target that can be published.";
      holes.push(problemOf(omissionAt(element!, message)));
    }
    return holes;
  }

  private async topicFile({ url, root }: SourceFile): Promise<Composed | undefined> {
    if (this.sources.tree.hasFilteredOut(root)) return undefined;
    const scope = this.sources.publication.scopeOf(url);
    const [content] = await this.own.expand(root, scope);
    return typeof content === "object"
      ? this.binder.copyOf(url, { ...withSubtitles(content), scope })
      : undefined;
  }

  /** A submap is published as the root map first uses it. */
  private async map(file: SourceFile): Promise<Composed | undefined> {
    const { tree } = this.sources;
    const first = tree.nodes.find(({ element }) => !element.parent && element.file === file);
    if (!first) return undefined;
    const tops = (first.parent?.children ?? tree.tops).filter(
      ({ element }) => element.file === file && !element.parent,
    );
    this.own.related = await relatedLinks(this.sources, (node) => this.own.isLeftOut(node));
    this.own.problems.push(...this.own.related.faults.map(problemOf));
    const { element } = first;
    const isJoined = first.chunk.includes("to-content");
    this.title = this.sources.publication.files.derive(() => this.titlePage(first));
    const children = [
      ...(await this.title.value),
      ...(await this.entries(tops, { role: "topic", isJoined })),
    ];
    const language = valueOf(element, "xml:lang") ?? valueOf(tree.root.root, "xml:lang");
    const attributes = new Map(language ? [["xml:lang", language]] : []);
    return { name: "publication", attributes, children, scope: first.environment.id };
  }

  private async titlePage(top: MapNode): Promise<Composed[]> {
    const { element, environment } = top;
    const written =
      childOf(element, "topic/title") ??
      (element.attribute("title") ? undefined : navigationTitleIn(element));
    const [title = ""] = written
      ? await this.own.expand(written, environment.id)
      : [element.attribute("title")];
    return titlePage(title, await this.own.metadataOf(top, environment));
  }

  private async entries(nodes: readonly MapNode[], around: Around): Promise<Composed[]> {
    const composed: Composed[][] = [];
    for (const node of nodes) if (!node.is("map/reltable")) composed.push(await this.entry(node, around));
    return composed.flat();
  }

  private async entry(node: MapNode, around: Around): Promise<Composed[]> {
    const place =
      this.options.medium === "print" && !node.resource && PLACES.find((name) => node.is(`bookmap/${name}`));
    if (place) return [made("data", [], { "published-place": place })];
    const role = (!around.isImposed && ROLES.find(([type]) => node.is(type))?.[1]) || around.role;
    const derived = this.own.contentOf(node);
    const content = await derived.value;
    const hasTopics = content.topics.length > 0;
    const entry: Entry = {
      node,
      content: derived,
      problems: content.problems,
      placed: [],
      place: (own) => this.place(node, own, children, { role, isJoined: around.isJoined }),
    };
    this.all.push(entry);
    const isChunk = node.chunk.includes("to-content");
    // A role passes through a group or a submap to the first topics in it. The children of a part are chapters.
    const inner = node.is("bookmap/part") && !node.resource ? "topic" : role;
    const imposing = node.resource?.format === "ditamap" ? node.attribute("impose-role") : undefined;
    const children = await this.entries(node.children, {
      role: hasTopics ? "topic" : imposing === "keeptarget" ? around.role : inner,
      isImposed: !hasTopics && (around.isImposed || imposing === "impose"),
      isJoined:
        around.isJoined || (isChunk && (hasTopics || node.isTop || node.attribute("chunk") === "combine")),
    });
    if (!hasTopics) return children;
    const placement = this.sources.tree.placements.get(node);
    return (entry.placed = entry
      .place(content)
      .map((topic, index) =>
        placement
          ? this.binder.copyOf(placement.url, topic, index === 0 ? newNameOf(placement) : undefined)
          : topic,
      ));
  }

  private place(
    node: MapNode,
    { topics, navigationTitle }: Content,
    children: readonly Composed[],
    around: Around,
  ): Composed[] {
    const { tree } = this.sources;
    const { chunk } = node;
    const isChunk = chunk.includes("to-content");
    const policy = /by-(topic|document)/.exec(chunk) ?? /by-topic/.exec(node.closest("map/map")?.chunk ?? "");
    const placement = tree.placements.get(node);
    return topics.map((topic, index) => {
      const attributes = new Map([
        ...topic.attributes,
        ["published-as", around.role],
        ...(this.options.isSkeleton ? [] : conditionsOf(node, topic)),
      ]);
      if (around.isJoined && !isChunk) attributes.set("published-page", "joined");
      if (node.cascaded("toc") === "no") attributes.set("published-listed", "false");
      if (node.cascaded("search") === "no") attributes.set("published-searched", "false");
      // Of the topics in one file, only the first goes by its name.
      const isNamed =
        index === 0 && placement && (!placement.topicId || !topic.source?.parent || newNameOf(placement));
      if (isNamed && !this.options.isSkeleton) attributes.set("published-name", pathOf(placement, tree));
      const own = policy?.[0] === "by-topic" && !around.isJoined && !isChunk ? splitByTopic(topic) : topic;
      const whole = own.children.concat(
        index === topics.length - 1 ? children : [],
        index === 0 && textOf(navigationTitle) ? made("navtitle", navigationTitle) : [],
      );
      return { ...own, attributes, children: whole, scope: node.use.id, placedBy: mapsAround(node) };
    });
  }
}

/** The URLs of the submaps through which an entry is reached. */
function mapsAround({ element, parent, isTop }: MapNode): readonly string[] {
  if (!parent) return NO_MAPS;
  return isTop ? [...mapsAround(parent), element.file.url] : mapsAround(parent);
}

const NO_MAPS: readonly string[] = [];

const newNameOf = ({ url, name }: Placement): string | undefined =>
  name === url ? undefined : fileNameOf(name).replace(/\.[^.]*$/, "");

/** From the root map's folder, without the extension. */
function pathOf({ name, node }: Placement, { root }: MapTree): string {
  const path = percentDecoded(relativeUrl(name, root.url)).replace(/\.[^./]*$/, "");
  // DITA 2.0 has this in place of `copy-to`.
  const anchor = childOf(node.element, "map/topicmeta")?.elements.find(
    (each) => each.attribute("appid-role") === "deliverable-anchor" && !node.environment.excludes(each),
  );
  const own = anchor && valueOf(anchor, "appid");
  return own ? path.replace(/[^/]*$/, () => own.replace(/[/\\]/g, "-")) : path;
}

/** The map's conditions cascade to the topic, where they can be flagged. */
function conditionsOf(node: MapNode, topic: Composed): [string, string][] {
  return [...profiling.attributes, "rev"].flatMap((name): [string, string][] => {
    const values = node.merged(name);
    return values.length > 0 ? [[name, [...values, topic.attributes.get(name) ?? ""].join(" ").trim()]] : [];
  });
}
