/**
 * Gives each link the very copy of its target that it leads to, and takes away those that have none.
 *
 * A topic may be published several times, and a link may lead forward, so this waits until the whole tree stands.
 * One walk indexes each copy's ids. A link then takes the copy in the key scope that it means, and of several
 * there the one that holds the link itself. What it finds is kept apart for each element with a scope, which is what one
 * entry of the map gives, so that one of those can be bound again alone.
 */
import {
  addTo,
  type Composed,
  type Derived,
  type Fault,
  fileNameOf,
  type Link,
  problemOf,
  type Publication,
  type ReferenceProblem,
  type SourceElement,
} from "tagwright/framework";
import { isForeignTopic } from "../references/addresses.ts";
import { is, isMap, valueOf } from "../references/classes.ts";
import { isOfType, isTopicNode, placeFrom } from "./elements.ts";

/** The tree is the binder's own until it is handed on. */
type Draft = { -readonly [Key in keyof Composed]: Composed[Key] };

/** One copy of a topic. The topics nested in it have their own. */
interface Topic {
  readonly node: Draft;
  readonly id: string | undefined;
  readonly copy: Copy;
  /** Made for the first element that has an id, since most topics have none. */
  byId?: Map<string, Draft>;
  bySource?: Map<SourceElement, Draft>;
}

/** What one reference takes from a file. */
interface Copy {
  readonly url: string;
  readonly scope: string | undefined;
  readonly newName?: string;
}

interface Linking {
  readonly node: Draft;
  readonly parent: Draft;
  readonly topic: Topic | undefined;
}

/** What is in an element that has a scope, but for the others in it that have one. */
interface Block {
  readonly top: Draft;
  readonly copy: Copy | undefined;
  readonly linking: Linking[];
  readonly related: Draft[];
  readonly unbound: [node: Composed, scope: string][];
  readonly problems: ReferenceProblem[];
  binding?: Derived<void>;
}

export class Binder {
  private readonly copies = new Map<Composed, Copy>();
  private readonly topics = new Map<string, Topic[]>();
  private readonly blocks = new Map<Composed, Block>();
  private root: { readonly node: Draft; readonly url: string } | undefined;

  constructor(private readonly publication: Publication) {}

  /** Once it has run: the cross-references with no target, and the images with no file. */
  get unbound(): [node: Composed, scope: string][] {
    return [...this.blocks.values()].flatMap(({ unbound }) => unbound);
  }

  get problems(): ReferenceProblem[] {
    return [...this.blocks.values()].flatMap(({ problems }) => problems);
  }

  /** Notes that `content` is from the file at `url`. With `newName`, it gets that id. */
  copyOf(url: string, content: Composed, newName?: string): Composed {
    this.copies.set(content, { url, scope: content.scope, newName });
    return content;
  }

  async bind(node: Composed, url: string): Promise<void> {
    this.root = { node, url };
    this.enter(node);
    for (const block of this.blocks.values()) await this.bindBlock(block);
  }

  /** Whether a footnote that was brought into it has changed. */
  isStale(top: Composed): boolean {
    return !!this.blocks.get(top)?.binding?.isStale;
  }

  /**
   * For elements whose own content is new. Every copy of their files must be among them, in the order of the tree.
   * False if a link from elsewhere has lost its target.
   */
  async bindAgain(tops: readonly Composed[]): Promise<boolean> {
    const urls = new Set(tops.flatMap((top) => this.copies.get(top)?.url ?? []));
    for (const url of urls) this.topics.delete(url);
    const renewed = new Set(tops.map((top) => this.enter(top)));
    for (const block of this.blocks.values()) {
      if (renewed.has(block)) await this.bindBlock(block);
      else
        for (const linking of block.linking) {
          const { link } = linking.node;
          if (!link?.target || !urls.has(link.url)) continue;
          const target = await this.targetOf(link, linking, block);
          if (!target) return false;
          linking.node.link = boundTo(target, link);
        }
    }
    return true;
  }

  private bindBlock(block: Block): Promise<void> {
    block.binding = this.publication.files.derive(async () => {
      for (const linking of block.linking) await this.bindLink(linking, block);
      for (const list of block.related) prune(list, new Set());
    });
    return block.binding.value;
  }

  private async bindLink(linking: Linking, block: Block): Promise<void> {
    const { node } = linking;
    const link = node.link!;
    if (node.source && valueOf(node.source, "conaction") && !valueOf(node.source, "href"))
      node.link = undefined;
    else if (link.element || isForeignTopic(link)) {
      const isRoot = link.element && link.url === this.root!.url && isMap(link.element.file);
      const target = isRoot ? this.root!.node : link.element && (await this.targetOf(link, linking, block));
      if (!target) block.problems.push(...this.unpublished(node, link));
      if (!target && node.source && isOfType(node, "topic/xref"))
        block.unbound.push([node, linking.topic?.copy.scope ?? ""]);
      node.link = target && boundTo(target, link);
    }
  }

  private enter(top: Draft): Block {
    const block = { top, copy: this.copies.get(top), linking: [], related: [], unbound: [], problems: [] };
    this.blocks.set(top, block);
    this.index(top, top, undefined, block);
    return block;
  }

  private index(node: Draft, parent: Draft, outer: Topic | undefined, block: Block): void {
    const { copy } = block;
    const id = node.attributes.get("id")?.trim();
    let topic = outer;
    // Topics and their related links stand only in a topic, or at the top of a file.
    const isAtTop = !outer || parent === outer.node;
    if (isAtTop && copy && !node.name && isTopicNode(node)) {
      topic = { node, id, copy };
      addTo(this.topics, copy.url, topic);
      if (copy.newName && node === block.top)
        node.attributes = new Map([...node.attributes, ["id", copy.newName]]);
    } else if (topic && node.source && !node.name && !node.isCopy) {
      const earlier = id === undefined ? undefined : topic.byId?.get(id);
      if (earlier) block.problems.push(...repeated(id!, earlier, node));
      else if (id !== undefined) (topic.byId ??= new Map()).set(id, node);
      if (node.source.id && !topic.bySource?.has(node.source))
        (topic.bySource ??= new Map()).set(node.source, node);
    }
    if (node.link) block.linking.push({ node, parent, topic });
    else if (
      node.source &&
      !node.image &&
      !node.isCopy &&
      (isOfType(node, "topic/xref") || isOfType(node, "topic/image"))
    )
      block.unbound.push([node, copy?.scope ?? ""]);
    if (isAtTop && isOfType(node, "topic/related-links")) block.related.push(node);
    for (const child of node.children) {
      if (typeof child === "string") continue;
      if (child.scope === undefined) this.index(child, node, topic, block);
      else if (!this.blocks.has(child)) this.enter(child);
    }
  }

  private async targetOf(
    link: Link,
    { parent, topic: own }: Linking,
    block: Block,
  ): Promise<Draft | undefined> {
    const [topicId, id] = link.ids ?? [];
    const element = link.element!;
    const within = ({ node, byId, bySource }: Topic): Draft | undefined => {
      if (id === undefined) return node;
      const named = byId?.get(id);
      return named?.source === element ? named : (bySource?.get(element) ?? named);
    };
    const rank = ({ copy }: Topic): number => (copy.scope !== link.scope ? 2 : copy === own?.copy ? 0 : 1);
    const [topic] = (this.topics.get(link.url) ?? [])
      .filter((each) => (each.id ?? "") === topicId && within(each))
      .sort((a, b) => rank(a) - rank(b));
    // A topic that is reused whole may be published only as that copy.
    if (!topic && own?.node.source === element) return own.node;
    if (!own || topic === own || !is(element, "topic/fn")) return topic && within(topic);

    // A footnote belongs on the page that refers to it.
    if (!own.bySource?.has(element)) {
      const { content, problems } = await this.publication.expandNodes([element], link.scope);
      const [note] = content;
      if (typeof note !== "object") return undefined;
      block.problems.push(...problems);
      const copy = { ...note, attributes: new Map([...note.attributes, ["id", `${topicId}-${id}`]]) };
      parent.children = [...parent.children, copy];
      this.index(copy, parent, own, block);
    }
    return own.bySource?.get(element);
  }

  /** A term or a phrase may well take its text from a topic that is only a resource. */
  private unpublished(node: Composed, { url }: Link): ReferenceProblem[] {
    const isCrossReference = isOfType(node, "topic/xref");
    if (!this.publication.isWhole || !node.source || !(isCrossReference || isOfType(node, "topic/link")))
      return [];
    const message = this.topics.has(url)
      ? `The link leads to a part of "${fileNameOf(url)}" that is not published.`
      : `The link's target, ${fileNameOf(url)}, is not in this publication.`;
    return warning({ element: node.source, message, isOmission: isCrossReference || !node.name });
  }
}

const warning = (fault: Fault): ReferenceProblem[] => [problemOf({ ...fault, severity: "warning" })];

function boundTo(target: Draft, link: Link): Link {
  target.isTarget = true;
  return { ...link, element: target.source ?? link.element, target };
}

function repeated(id: string, first: Composed, second: Composed): ReferenceProblem[] {
  if (first.source === second.source) return [];
  const where = placeFrom(first.source!, second.source!);
  return warning({
    element: second.source!,
    code: "duplicate-id",
    subject: { value: id },
    message: `The id "${id}" is used twice in one topic. The first is in ${where}.`,
  });
}

/** Takes out the related links that lead nowhere, or that the map adds a second time. Says whether any is left. */
function prune(list: Draft, seen: Set<unknown>): boolean {
  let hasLinks = false;
  list.children = list.children.filter((child) => {
    if (typeof child === "string") return true;
    const isList = isOfType(child, "topic/linklist") || isOfType(child, "topic/linkpool");
    if (!isList && !isOfType(child, "topic/link")) return true;
    const isKept = isList ? prune(child, seen) || !child.name : isWanted(child, seen);
    hasLinks ||= isKept;
    return isKept;
  });
  return hasLinks;
}

function isWanted({ link, name, source, attributes, children }: Composed, seen: Set<unknown>): boolean {
  // A link that never had a target is a line of text.
  if (!link) return children.length > 0 && (!source || (!name && !valueOf(source, "href")));
  if (/^(previous|next)$/.test(attributes.get("role") ?? "")) return true;
  const key = link.target ?? link.url;
  const isNew = !seen.has(key);
  seen.add(key);
  return isNew || !name;
}
