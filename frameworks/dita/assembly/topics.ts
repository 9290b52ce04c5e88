/** What a map takes from a topic's file, and what it adds. */
import type { Composed } from "../../../src/assembly/index.ts";
import { childrenOfType, isOfType, isTopicNode, made } from "./made.ts";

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
