/**
 * Gives each link the very copy of its target that it leads to, and takes away those that have none.
 *
 * A topic may be published several times, and a link may lead forward, so this waits until the whole tree stands.
 * One walk indexes each copy's ids. A link then takes the copy in the key scope that it means, and of several
 * there the one that holds the link itself.
 */
import {
  addTo,
  type Composed,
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

export class Binder {
  /** Once it has run: the cross-references with no target, and the images with no file. */
  readonly unbound: [node: Composed, scope: string][] = [];
  private readonly copies = new Map<Composed, Copy>();
  private readonly topics = new Map<string, Topic[]>();
  private readonly linking: Linking[] = [];
  private readonly related: Draft[] = [];

  constructor(
    private readonly publication: Publication,
    private readonly problems: ReferenceProblem[],
  ) {}

  /** Notes that `content` is from the file at `url`. With `newName`, its page is to be named so. */
  copyOf(url: string, content: Composed, newName?: string): Composed {
    this.copies.set(content, { url, scope: content.scope, newName });
    return content;
  }

  async bind(root: Composed, rootUrl: string): Promise<void> {
    this.index(root, root, undefined, undefined);
    for (const linking of this.linking) {
      const { node } = linking;
      const link = node.link!;
      if (node.source && valueOf(node.source, "conaction") && !valueOf(node.source, "href"))
        node.link = undefined;
      else if (link.element || isForeignTopic(link)) {
        const isRoot = link.element && link.url === rootUrl && isMap(link.element.file);
        const target: Draft | undefined = isRoot
          ? root
          : link.element && (await this.targetOf(link, linking));
        if (target) target.isTarget = true;
        else this.reportUnpublished(node, link);
        if (!target && node.source && isOfType(node, "topic/xref"))
          this.unbound.push([node, linking.topic?.copy.scope ?? ""]);
        node.link = target && { ...link, element: target.source ?? link.element, target };
      }
    }
    for (const list of this.related) prune(list, new Set());
  }

  private index(node: Draft, parent: Draft, outer: Topic | undefined, outerCopy: Copy | undefined): void {
    const copy = (node.scope === undefined ? undefined : this.copies.get(node)) ?? outerCopy;
    const id = node.attributes.get("id")?.trim();
    let topic = outer;
    // Topics and their related links stand only in a topic, or at the top of a file.
    const isAtTop = !outer || parent === outer.node || copy !== outerCopy;
    if (isAtTop && copy && !node.name && isTopicNode(node)) {
      topic = { node, id, copy };
      addTo(this.topics, copy.url, topic);
      if (copy.newName && copy !== outerCopy)
        node.attributes = new Map([...node.attributes, ["id", copy.newName]]);
    } else if (topic && node.source && !node.name && !node.isCopy) {
      const earlier = id === undefined ? undefined : topic.byId?.get(id);
      if (earlier) this.reportRepeated(id!, earlier, node);
      else if (id !== undefined) (topic.byId ??= new Map()).set(id, node);
      if (node.source.id && !topic.bySource?.has(node.source))
        (topic.bySource ??= new Map()).set(node.source, node);
    }
    if (node.link) this.linking.push({ node, parent, topic });
    else if (
      node.source &&
      !node.image &&
      !node.isCopy &&
      (isOfType(node, "topic/xref") || isOfType(node, "topic/image"))
    )
      this.unbound.push([node, copy?.scope ?? ""]);
    if (isAtTop && isOfType(node, "topic/related-links")) this.related.push(node);
    for (const child of node.children) if (typeof child !== "string") this.index(child, node, topic, copy);
  }

  private async targetOf(link: Link, { parent, topic: own }: Linking): Promise<Draft | undefined> {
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
      this.problems.push(...problems);
      const copy = { ...note, attributes: new Map([...note.attributes, ["id", `${topicId}-${id}`]]) };
      parent.children = [...parent.children, copy];
      this.index(copy, parent, own, own.copy);
    }
    return own.bySource?.get(element);
  }

  /** A term or a phrase may well take its text from a topic that is only a resource. */
  private reportUnpublished(node: Composed, { url }: Link): void {
    const isCrossReference = isOfType(node, "topic/xref");
    if (!this.publication.isWhole || !node.source || !(isCrossReference || isOfType(node, "topic/link")))
      return;
    const message = this.topics.has(url)
      ? `The link leads to a part of "${fileNameOf(url)}" that is not published.`
      : `The link's target, ${fileNameOf(url)}, is not in this publication.`;
    this.report({ element: node.source, message, isOmission: isCrossReference || !node.name });
  }

  private reportRepeated(id: string, first: Composed, second: Composed): void {
    if (first.source === second.source) return;
    const where = placeFrom(first.source!, second.source!);
    this.report({
      element: second.source!,
      code: "duplicate-id",
      subject: { value: id },
      message: `The id "${id}" is used twice in one topic. The first is in ${where}.`,
    });
  }

  private report(fault: Fault): void {
    this.problems.push(problemOf({ ...fault, severity: "warning" }));
  }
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
