/**
 * Makes one tree of a map: its topics, nested as it nests them, under its title. What each entry gives is kept with the
 * files that it was derived from, so after a change only the entries that depend on it are made again.
 */
import {
  type Assembly,
  type AssemblyOptions,
  cached,
  type Composed,
  type Derived,
  elementsIn,
  type ExpandedNode,
  type Fault,
  fileNameOf,
  LIMITS,
  omissionAt,
  percentDecoded,
  problemOf,
  type Publication,
  type ReferenceProblem,
  type Referent,
  relativeUrl,
  type SourceElement,
  SourceFile,
  textOf,
} from "tagwright/framework";
import { isForeignTopic } from "../references/addresses.ts";
import { childOf, is, isMap, valueOf } from "../references/classes.ts";
import type { Contents } from "../references/contents.ts";
import type { Environment } from "../references/environment.ts";
import { entryText } from "../references/link-text.ts";
import type { Links } from "../references/links.ts";
import type { MapNode } from "../references/map-node.ts";
import type { MapTree, Placement } from "../references/map-tree.ts";
import { profiling } from "../references/profiling.ts";
import { navigationTitleIn, titleFor } from "../references/titles.ts";
import { Binder } from "./binder.ts";
import {
  childrenOfType,
  isOfType,
  made,
  madeFrom,
  selectedTopics,
  sourcesIn,
  splitByTopic,
  withAdded,
  withSubtitles,
} from "./elements.ts";
import { listItems, titlePage } from "./front-matter.ts";
import { type RelatedLinks, relatedLinks } from "./related-links.ts";

export interface Sources {
  readonly publication: Publication;
  readonly tree: MapTree;
  readonly links: Links;
  readonly contents: Contents;
}

/** What a bookmap's element makes of the topics under it. `print.css` reads it as `published-as`. */
const ROLES = Object.entries({
  "bookmap/part": "part",
  "bookmap/chapter": "topic",
  "bookmap/appendices": "unnumbered",
  "bookmap/appendix": "appendix",
  "bookmap/frontmatter": "unnumbered",
  "bookmap/backmatter": "unnumbered",
});

/** The lists that an empty entry of a bookmap asks for. The contents and the index are always made. */
const LISTS = [
  { entry: "bookmap/figurelist", of: "topic/fig", title: "Figures", kind: "figure" },
  { entry: "bookmap/tablelist", of: "topic/table", title: "Tables", kind: "table" },
];
/** These head the topics under them, which would otherwise each be a chapter. */
const WRITTEN_LISTS = [
  { entry: "bookmap/glossarylist", title: "Glossary" },
  { entry: "bookmap/bibliolist", title: "Bibliography" },
];
/** On paper, these say where the contents and the index stand. */
const PLACES = ["toc", "indexlist"];
const UNMADE_LISTS = ["abbrevlist", "trademarklist", "bibliolist", "glossarylist", "booklist"];

/** By "Reconciling topic and map metadata elements" in DITA 1.3, these reach every topic under their entry. */
const CASCADING = "audience author category copyright critdates permissions prodinfo publisher"
  .split(" ")
  .map((name) => `topic/${name}`);
const OF_OWN_TOPIC = "data data-about keywords othermeta resourceid source"
  .split(" ")
  .map((name) => `topic/${name}`)
  .concat("map/searchtitle", "alternativeTitles-d/searchtitle");

/** Nor can these stand for a topic. An entry for a file of any other format is a link to it. */
const XML_FORMAT = /^(ditaval|docbook|xml)$/;

interface Around {
  readonly role: string;
  /** The role wins over that of the entry itself. */
  readonly isImposed?: boolean;
  /** It goes on the page of the topic above it. */
  readonly isJoined: boolean;
}

/** What an entry of the map gives by itself, without the entries under it. */
interface Content {
  readonly topics: readonly Composed[];
  readonly navigationTitle: readonly ExpandedNode[];
  readonly problems: readonly ReferenceProblem[];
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
  private readonly firstCopies = new Map<string, MapNode>();
  /** The length of each further copy of a file. */
  private readonly repeated = new Map<MapNode, number>();
  /** In the order of the map. */
  private readonly all: Entry[] = [];
  /** The type that each generated list is of, and its items, which are known last. */
  private readonly lists = new Map<MapNode, [type: string, items: Composed[]]>();
  private related: RelatedLinks | undefined;
  private title: Derived<Composed[]> | undefined;
  private repeatedCharacters = 0;
  private done = 0;

  /** `problems` is where those of the work under way go. Each entry has its own list. */
  constructor(
    private readonly sources: Sources,
    private problems: ReferenceProblem[],
    private readonly options: AssemblyOptions,
  ) {
    this.binder = new Binder(sources.publication);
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
    for (const [type, items] of this.lists.values())
      if (items.length === 0) items.push(...(await listItems(root!, type, this.sources.publication)));
    const known = [
      ...this.problems,
      ...this.all.flatMap(({ problems }) => problems),
      ...this.binder.problems,
    ];
    return [...known, ...(await this.holes(known))];
  }

  /** As `Assembly.revise`. */
  private async renewStale(): Promise<Composed[] | undefined> {
    if (this.title!.isStale || !(await this.related!.stillHold())) return undefined;
    const fileOf = ({ node }: Entry): unknown => this.sources.tree.placements.get(node)?.url ?? node;
    const isStale = ({ content, placed }: Entry): boolean =>
      content.isStale || placed.some((top) => this.binder.isStale(top));
    const files = new Set(this.all.filter(isStale).map(fileOf));
    const stale = this.all.filter((entry) => files.has(fileOf(entry)));
    const holds = (type: string): boolean =>
      stale.some(({ placed }) => placed.some((top) => elementsIn(top).some((each) => isOfType(each, type))));
    const held = [...this.lists.values()].map(([type]) => holds(type));
    for (const entry of stale) if (!(await this.renew(entry))) return undefined;
    for (const [index, [node, [type]]] of [...this.lists].entries()) {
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
    entry.content = this.contentOf(entry.node);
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
    const [content] = await this.expand(root, scope);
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
    this.related = await relatedLinks(this.sources, (node) => this.isLeftOut(node));
    this.problems.push(...this.related.faults.map(problemOf));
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
    const [title = ""] = written ? await this.expand(written, environment.id) : [element.attribute("title")];
    return titlePage(title, await this.metadataOf(top, environment));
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
    const derived = this.contentOf(node);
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

  private contentOf(node: MapNode): Derived<Content> {
    return this.sources.publication.files.derive(async () => {
      const outer = this.problems;
      const problems: ReferenceProblem[] = (this.problems = []);
      const message = !this.isLeftOut(node) && whyUnpublishable(node);
      if (message) problems.push(problemOf(omissionAt(node.element, message)));
      const topics = node.isTopicReference && !this.isLeftOut(node) ? await this.topicsOf(node) : [];
      const navigationTitle = topics[0] ? await this.navigationTitle(node, topics[0]) : [];
      this.problems = outer;
      return { topics, navigationTitle, problems };
    });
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
        ...conditionsOf(node, topic),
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

  private isLeftOut(node: MapNode): boolean {
    const { medium } = this.options;
    return (
      node.isResource || (!!medium && node.cascaded("print") === (medium === "print" ? "no" : "printonly"))
    );
  }

  private async topicsOf(node: MapNode): Promise<Composed[]> {
    const { tree, links } = this.sources;
    const { element, environment, resource } = node;
    const referent = await links.follow(element, { scope: environment.id, via: [] });
    const placement = tree.placements.get(node);
    const topics = placement && (await this.placedTopics(placement, referent));
    for (const fault of referent.faults ?? [])
      this.problems.push(problemOf({ ...fault, unread: topics ? undefined : resource?.url }));
    if (placement) return topics ?? [];
    if (resource?.format === "ditamap" || node.is("mapgroup-d/topicgroup")) return [];
    if (resource?.url && (isForeignTopic(resource) || XML_FORMAT.test(resource.format))) {
      const message = `"${resource.href}" is left out: a topic in the format "${resource.format}" cannot be published.`;
      this.problems.push(problemOf(omissionAt(element, message)));
      return [];
    }
    return this.heading(node, referent);
  }

  /** An entry with no topic of its own. One for a web page or a file has nothing to show but the way there. */
  private async heading(node: MapNode, referent: Referent): Promise<Composed[]> {
    const { publication, contents } = this.sources;
    const { element, environment } = node;
    const link = referent.link && { ...referent.link, scope: environment.id };
    const nodes = [node, ...node.definitions];
    const own =
      (await entryText("navtitle", nodes, environment, contents)) ??
      (await entryText("linktext", nodes, environment, contents));
    const title = await publication.label(own ?? referent, environment.id);
    for (const holder of own?.label ?? [])
      if (typeof holder !== "string") this.problems.push(...(holder.gaps ?? []));
    if (title.length === 0 && link) title.push(link.isExternal ? link.url : fileNameOf(link.url));
    const list = !node.resource && LISTS.find(({ entry }) => node.is(entry));
    const holdsTopics = node.children.some((child) => !this.isLeftOut(child));
    const usual = list || (holdsTopics && WRITTEN_LISTS.find(({ entry }) => node.is(entry)));
    if (title.length === 0 && usual)
      title.push(node.element.file.words.say(usual.title, node.cascaded("xml:lang")));
    if (title.length === 0) return [];
    const body = link ? [made("body", [made("p", [{ ...made("xref", title), link, source: element }])])] : [];
    if (list) {
      const items: Composed[] = [];
      this.lists.set(node, [list.of, items]);
      body.push(made("body", [made("sl", items, { "published-list": list.kind })]));
    }
    const children = [made("title", title), ...(await this.summaryOf(node)), ...body];
    return [
      made("topic", children, {
        "published-from": list ? "list" : "map",
        ...(element.id && { id: element.id }),
      }),
    ];
  }

  /** Undefined if the file cannot be read. The others go on without it. */
  private async placedTopics(
    { node, url, topicId }: Placement,
    { link }: Referent,
  ): Promise<Composed[] | undefined> {
    const { publication, tree } = this.sources;
    this.options.onProgress?.(++this.done, tree.placements.size);
    const file = await publication.files.xml(link?.url ?? url);
    if (!(file instanceof SourceFile)) return undefined;
    if (isMap(file)) {
      const message = `"${fileNameOf(url)}" is a map, and is left out unless its reference has format="ditamap".`;
      this.problems.push(problemOf({ element: node.element, message }));
      return [];
    }
    if (!this.canRepeat(file, node)) return [];
    const topics = selectedTopics(
      await this.expand(file.root, node.use.id, this.options.isSkeleton),
      topicId,
      node.chunk,
    ).map(withSubtitles);
    if (topics.length === 0) return [];
    return topics.with(
      0,
      withAdded(topics[0]!, await this.prologOf(node), await this.related!.listFor(node)),
    );
  }

  /** An entry that is made again counts once. */
  private canRepeat({ url, text }: SourceFile, node: MapNode): boolean {
    const { element } = node;
    const wasWithin = this.repeatedCharacters <= LIMITS.entityExpansion;
    if (cached(this.firstCopies, url, () => node) === node) return true;
    this.repeatedCharacters += text.length - (this.repeated.get(node) ?? 0);
    this.repeated.set(node, text.length);
    const message = `The copies of topics grow past the limit of ${LIMITS.entityExpansion / 2 ** 20} MB, so the rest are left out.`;
    if (this.repeatedCharacters <= LIMITS.entityExpansion) return true;
    if (wasWithin) this.problems.push(problemOf({ element, message }));
    return false;
  }

  /** The map's, if it is locked, and else the topic's own. */
  private async navigationTitle(node: MapNode, topic: Composed): Promise<ExpandedNode[]> {
    const locked = node.locksTitle ? [node, ...node.definitions] : [];
    const text = await entryText("navtitle", locked, node.environment, this.sources.contents);
    if (text) return this.sources.publication.label(text, node.environment.id);
    const holders = ["topic/titlealts", "topic/prolog"].flatMap((type) => childrenOfType(topic, type));
    const own = titleFor("navtitle", holders.flatMap(sourcesIn));
    return own ? this.sources.publication.label({ label: [own] }, node.use.id) : [];
  }

  /** `environment` has the filters that apply. */
  private async metadataOf({ element }: MapNode, environment: Environment): Promise<Composed | undefined> {
    const written = childOf(element, "map/topicmeta");
    const [metadata] = written ? await this.expand(written, environment.id) : [];
    return typeof metadata === "object" ? metadata : undefined;
  }

  private async summaryOf(node: MapNode): Promise<Composed[]> {
    const metadata = await this.metadataOf(node, node.environment);
    if (!metadata) return [];
    const summaries = [
      ...childrenOfType(metadata, "map/shortdesc"),
      ...childrenOfType(metadata, "topic/shortdesc"),
    ];
    return summaries.slice(0, 1).map((each) => madeFrom("shortdesc", each));
  }

  /** What the map adds to a topic's prolog: from its own entry, and what cascades from those around that. */
  private async prologOf(node: MapNode): Promise<Composed[]> {
    const prolog: Composed[] = [];
    for (
      let each: MapNode | undefined = node;
      each;
      each = this.options.isSkeleton ? undefined : each.parent
    ) {
      const metadata =
        childOf(each.element, "map/topicmeta") && (await this.metadataOf(each, node.environment));
      if (!metadata) continue;
      const types = each === node ? [...CASCADING, ...OF_OWN_TOPIC] : CASCADING;
      const children = [metadata, ...childrenOfType(metadata, "topic/metadata")].flatMap(
        ({ children }) => children,
      );
      prolog.push(
        ...children.filter((child): child is Composed => types.some((type) => isOfType(child, type))),
      );
    }
    return prolog;
  }

  /** Only its grammar says that an element is a warning, or that an attribute is a condition. A check reports the cause itself. */
  private noteLostGrammar({ root, type: { grammarFault } }: SourceFile): void {
    if (!grammarFault || this.options.isSkeleton) return;
    const message = `Without its grammar, this file's own elements and conditions lose their meaning. ${grammarFault}`;
    this.problems.push(problemOf(omissionAt(root, message)));
  }

  private async expand(
    element: SourceElement,
    scope: string,
    isSkeleton = false,
  ): Promise<readonly ExpandedNode[]> {
    this.noteLostGrammar(element.file);
    const { content, problems } = await this.sources.publication.expandNodes([element], scope, isSkeleton);
    for (const problem of problems) this.problems.push(problem);
    return content;
  }
}

/** Some entries ask for a list that we cannot make, or have a help system join maps while it runs. */
function whyUnpublishable(node: MapNode): string | undefined {
  const isEmpty = !node.resource && node.children.length === 0 && !valueOf(node.element, "keyref");
  if (isEmpty && UNMADE_LISTS.some((name) => node.is(`bookmap/${name}`)))
    return `A <${node.element.name}> is not generated. Give it a topic, or remove it.`;
  if (node.is("map/navref"))
    return "What a <navref> refers to is joined by a help system, and is not published. Use a <mapref>.";
  const isAnchoredSubmap = node.isTop && node.parent && node.attribute("anchorref");
  return isAnchoredSubmap || node.is("mapgroup-d/anchorref")
    ? "Anchors are not followed: these topics are published here, and not at the anchor. Move them there, or push them with conaction."
    : undefined;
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
