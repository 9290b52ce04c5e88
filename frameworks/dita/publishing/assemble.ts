/** Makes one tree of a map: its topics, nested as it nests them, under its title. */
import type { Assembly, Composed } from "../../../src/framework/index.ts";
import {
  type ExpandedElement,
  type OutlineEntry,
  type Publication,
  type ReferenceProblem,
  type SourceElement,
  splitFragment,
  UnavailableFileError,
} from "../../../src/references/index.ts";
import { formatOf, leadsOutside } from "../references/addresses.ts";
import { childOf, is, isMap, isTopic, valueOf } from "../references/classes.ts";
import { branchFilters, type Omits } from "./branches.ts";
import { made } from "./made.ts";
import { relatedLinks } from "./related-links.ts";

/** What a bookmap's element makes of the topics under it. `print.css` reads it as `published-as`. */
const KINDS = {
  "bookmap/part": "part",
  "bookmap/appendices": "unnumbered",
  "bookmap/appendix": "appendix",
  "bookmap/frontmatter": "unnumbered",
  "bookmap/backmatter": "unnumbered",
};

const isPublished = ({ kind, url, element }: OutlineEntry): boolean =>
  kind === "topic" &&
  !!url &&
  !leadsOutside(element, valueOf(element, "href") ?? "") &&
  formatOf(element, url) === "dita";

const countOf = (entries: readonly OutlineEntry[]): number =>
  entries.reduce((sum, entry) => sum + Number(isPublished(entry)) + countOf(entry.children), 0);

export async function assembleMap(
  publication: Publication,
  onProgress: (done: number, total: number) => void,
): Promise<Assembly | undefined> {
  const { root, outline } = publication;
  if (!isMap(root)) return undefined;
  const problems: ReferenceProblem[] = [];
  const related = await relatedLinks(publication);
  const total = countOf(outline);
  let done = 0;

  /** A topic that cannot be read is reported by the check of the whole, and the others go on. */
  async function topicsIn({ url, scope, element }: OutlineEntry, omits: Omits): Promise<ExpandedElement[]> {
    onProgress(Math.min(++done, total), total);
    try {
      const file = await publication.expand(url!, scope, omits);
      problems.push(...file.problems);
      const topics = topicsAmong(file.content);
      const [, id] = splitFragment(valueOf(element, "href") ?? "");
      const named = id ? withNested(topics).find(({ source }) => source.id === id) : undefined;
      return named ? [named] : topics;
    } catch (error) {
      if (error instanceof UnavailableFileError) return [];
      throw error;
    }
  }

  async function composeEntry(entry: OutlineEntry, inherited: string, omits: Omits): Promise<Composed[]> {
    const kind = kindOf(entry.element) ?? inherited;
    const topics: Composed[] = isPublished(entry) ? await topicsIn(entry, omits) : [];
    if (entry.kind === "heading")
      topics.push(made("topic", [made("title", [(await entry.title()) ?? entry.label])]));
    const children = await compose(entry.children, topics.length > 0 ? "topic" : kind, omits);
    if (topics.length === 0) return children;
    return topics.map((topic, index) => ({
      ...topic,
      attributes: new Map([...topic.attributes, ["published-as", kind]]),
      children: [
        ...withLinks(topic, related.get(topic.source!) ?? []),
        ...(index === topics.length - 1 ? children : []),
      ],
    }));
  }

  async function compose(
    entries: readonly OutlineEntry[],
    inherited: string,
    outer: Omits,
  ): Promise<Composed[]> {
    const composed: Composed[][] = [];
    for (const entry of entries) {
      for (const omits of await branchFilters(entry.element, publication, outer))
        if (!omits(entry.element)) composed.push(await composeEntry(entry, inherited, omits));
    }
    return composed.flat();
  }

  const title =
    childOf(childOf(root.root, "bookmap/booktitle"), "bookmap/mainbooktitle") ??
    childOf(root.root, "topic/title");
  const subtitle = childOf(childOf(root.root, "bookmap/booktitle"), "bookmap/booktitlealt");
  const contentOf = async (element: SourceElement): Promise<Composed["children"]> => {
    const [expanded] = await publication.expandElement(element);
    return typeof expanded === "object" ? expanded.children : [];
  };
  const children = [
    made("title", title ? await contentOf(title) : [root.root.attribute("title") ?? ""]),
    ...(subtitle ? [made("shortdesc", await contentOf(subtitle))] : []),
  ];
  for (const omits of await branchFilters(root.root, publication, () => false))
    for (const topic of await compose(outline, "topic", omits)) children.push(topic);
  const language = root.root.attribute("xml:lang");
  return {
    root: { name: "publication", attributes: new Map(language ? [["xml:lang", language]] : []), children },
    problems,
  };
}

const kindOf = (element: SourceElement): string | undefined =>
  Object.entries(KINDS).find(([type]) => is(element, type))?.[1];

/** The outermost ones. */
function topicsAmong(nodes: ExpandedElement["children"]): ExpandedElement[] {
  return nodes.flatMap((node) =>
    typeof node === "string" ? [] : isTopic(node.source) ? node : topicsAmong(node.children),
  );
}

const withNested = (topics: readonly ExpandedElement[]): ExpandedElement[] =>
  topics.flatMap((topic) => [topic, ...withNested(topicsAmong(topic.children))]);

/** The map's links join the topic's own, before any topic that is nested in it. */
function withLinks({ children }: Composed, links: readonly Composed[]): Composed["children"] {
  if (links.length === 0) return children;
  const indexOf = (type: string): number =>
    children.findIndex((child) => typeof child !== "string" && !!child.source && is(child.source, type));
  const [own, nested] = [indexOf("topic/related-links"), indexOf("topic/topic")];
  if (own < 0)
    return children.toSpliced(nested < 0 ? children.length : nested, 0, made("related-links", links));
  const list = children[own] as Composed;
  return children.with(own, { ...list, children: [...list.children, ...links] });
}
