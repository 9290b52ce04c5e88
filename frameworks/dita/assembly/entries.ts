/** What each entry of a map gives by itself: its topics with what the map adds to them, or else a heading or a list. */
import {
  type AssemblyOptions,
  cached,
  type Composed,
  type Derived,
  type ExpandedNode,
  fileNameOf,
  LIMITS,
  omissionAt,
  problemOf,
  type Publication,
  type ReferenceProblem,
  type Referent,
  type SourceElement,
  SourceFile,
} from "tagwright/framework";
import { isForeignTopic } from "../references/addresses.ts";
import { childOf, isMap, valueOf } from "../references/classes.ts";
import type { Contents } from "../references/contents.ts";
import type { Environment } from "../references/environment.ts";
import { entryText } from "../references/link-text.ts";
import type { Links } from "../references/links.ts";
import type { MapNode } from "../references/map-node.ts";
import type { MapTree, Placement } from "../references/map-tree.ts";
import { titleFor } from "../references/titles.ts";
import {
  childrenOfType,
  isOfType,
  made,
  madeFrom,
  selectedTopics,
  sourcesIn,
  withAdded,
  withSubtitles,
} from "./elements.ts";
import { type RelatedLinks } from "./related-links.ts";

export interface Sources {
  readonly publication: Publication;
  readonly tree: MapTree;
  readonly links: Links;
  readonly contents: Contents;
}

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

/** What an entry of the map gives by itself, without the entries under it. */
export interface Content {
  readonly topics: readonly Composed[];
  readonly navigationTitle: readonly ExpandedNode[];
  readonly problems: readonly ReferenceProblem[];
}

export class Entries {
  /** The type that each generated list is of, and its items, which are known last. */
  readonly lists = new Map<MapNode, [type: string, items: Composed[]]>();
  /** Known once a map is being assembled. */
  related: RelatedLinks | undefined;
  private readonly firstCopies = new Map<string, MapNode>();
  /** The length of each further copy of a file. */
  private readonly repeated = new Map<MapNode, number>();
  private repeatedCharacters = 0;
  private done = 0;

  /** `problems` is where those of the work under way go. Each entry has its own list. */
  constructor(
    private readonly sources: Sources,
    public problems: ReferenceProblem[],
    private readonly options: AssemblyOptions,
  ) {}

  contentOf(node: MapNode): Derived<Content> {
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

  isLeftOut(node: MapNode): boolean {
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
  async metadataOf({ element }: MapNode, environment: Environment): Promise<Composed | undefined> {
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

  async expand(element: SourceElement, scope: string, isSkeleton = false): Promise<readonly ExpandedNode[]> {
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
