/** Making and telling the elements of an assembled map: what it takes from a topic's file, and what it adds. */
import { type Composed, fileNameOf, type SourceElement } from "tagwright/framework";
import { typesIn } from "../references/classes.ts";
import { titleFor } from "../references/titles.ts";

/** An element of the base topic type that no file holds. */
export const made = (
  name: string,
  children: Composed["children"],
  attributes: Record<string, string> = {},
): Composed => ({
  name,
  attributes: new Map([["class", `- topic/${name} `], ...Object.entries(attributes)]),
  children,
});

/** With the content of another element, whose place it keeps. */
export const madeFrom = (name: string, { source, children }: Composed): Composed => ({
  ...made(name, children),
  source,
});

export function isOfType(node: Composed | string, type: string): boolean {
  if (typeof node === "string") return false;
  const classes = node.attributes.get("class") ?? node.source?.attribute("class");
  return classes ? typesIn(classes).has(type) : type.endsWith(`/${node.source?.name}`);
}

export const childrenOfType = ({ children }: Pick<Composed, "children">, type: string): Composed[] =>
  children.filter((child): child is Composed => isOfType(child, type));

/** A specialised topic whose DTD is not at hand is known only as the root of its file. */
export function isTopicNode(node: Composed | string): node is Composed {
  if (typeof node === "string") return false;
  const { source } = node;
  const isUnknownRoot = source && !source.parent && !source.attribute("class") && !source.tag.namespace;
  return isUnknownRoot ? source.name !== "dita" : isOfType(node, "topic/topic");
}

/** Where an element is written, as a message at another one says it. */
export function placeFrom({ place }: SourceElement, from: SourceElement): string {
  return place.url === from.origin.url
    ? `line ${place.line}`
    : `${fileNameOf(place.url)}, line ${place.line}`;
}

/** The outermost ones. */
const topicsAmong = (nodes: Composed["children"]): Composed[] =>
  nodes.flatMap((node) =>
    isTopicNode(node) ? node : typeof node === "string" ? [] : topicsAmong((node as Composed).children),
  );

const withNested = (topics: readonly Composed[]): Composed[] =>
  topics.flatMap((topic) => [topic, ...withNested(topic.children.filter(isTopicNode))]);

/** An id selects its topic with those in it, and no id the whole file, unless `chunk` says otherwise. */
export function selectedTopics(
  content: Composed["children"],
  id: string | undefined,
  chunk = "",
): Composed[] {
  const topics = topicsAmong(content);
  const selection = /select-(topic|branch|document)/.exec(chunk)?.[1] ?? (id ? "branch" : "document");
  if (selection === "document") return topics;
  const named = id ? withNested(topics).find(({ attributes }) => attributes.get("id") === id) : topics[0];
  if (!named) return [];
  return [
    selection === "topic"
      ? { ...named, children: named.children.filter((child) => !isTopicNode(child)) }
      : named,
  ];
}

/** Gives each nested topic a page of its own. */
export function splitByTopic(topic: Composed): Composed {
  const split = (child: Composed): Composed => ({
    ...splitByTopic(child),
    attributes: new Map([...child.attributes, ["published-as", "topic"]]),
  });
  return { ...topic, children: topic.children.map((child) => (isTopicNode(child) ? split(child) : child)) };
}

export const sourcesIn = ({ children }: Composed): SourceElement[] =>
  children.flatMap((child) => (typeof child === "string" ? [] : (child.source ?? [])));

/** Among the children of a prolog or a map's metadata. */
export function subtitleIn(holder: Composed | undefined): Composed | undefined {
  const source = holder && titleFor("subtitle", sourcesIn(holder));
  return (
    source &&
    holder.children.find((child): child is Composed => typeof child !== "string" && child.source === source)
  );
}

/** DITA 2.0 writes a topic's subtitle in its prolog, and it is shown under the title. */
export function withSubtitles(topic: Composed): Composed {
  const [prolog] = childrenOfType(topic, "topic/prolog");
  const subtitle = subtitleIn(prolog);
  if (!subtitle && !topic.children.some(isTopicNode)) return topic;
  const children = topic.children.flatMap((child): Composed["children"] => {
    if (typeof child === "string") return [child];
    if (child === prolog) return [{ ...child, children: child.children.filter((each) => each !== subtitle) }];
    if (subtitle && isOfType(child, "topic/title")) return [child, madeFrom("subtitle", subtitle)];
    return [isTopicNode(child) ? withSubtitles(child) : child];
  });
  return { ...topic, children };
}

/** The map's metadata and links join the topic's own, before any topic that is nested in it. */
export function withAdded(
  topic: Composed,
  metadata: readonly Composed[],
  links: readonly Composed[],
): Composed {
  if (metadata.length + links.length === 0) return topic;
  const [own] = childrenOfType(topic, "topic/related-links");
  const children = topic.children.filter((child) => child !== own);
  const afterTitle = children.findIndex((child) => isOfType(child, "topic/title")) + 1;
  if (metadata.length > 0) children.splice(afterTitle, 0, made("prolog", metadata));
  const nested = children.findIndex(isTopicNode);
  const list = own ?? made("related-links", []);
  if (own || links.length > 0)
    children.splice(nested < 0 ? children.length : nested, 0, {
      ...list,
      children: [...list.children, ...links],
    });
  return { ...topic, children };
}
