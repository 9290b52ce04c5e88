/**
 * A Markdown file as a DITA topic, by the conventions of DITA-OT. In its `markdown` format each heading starts a
 * topic. In MDITA a heading below the first level starts a section, and the first paragraph is the short description.
 * HDITA is the same tree, written in HTML.
 */
import {
  type Converted,
  fileNameOf,
  type MarkupElement,
  type MarkupNode,
  percentDecoded,
  readHtml,
  readMarkdown,
} from "tagwright/framework";
import { bodyOf, prologOf, type TopicType } from "./bodies.ts";
import { Elements } from "./elements.ts";
import { asBlocks, asId, elementAt, isBlock, isElement, made } from "./tree.ts";
import { written } from "./write.ts";

/** A heading, and all up to the next that is as high. */
interface Division {
  readonly heading: MarkupElement;
  readonly level: number;
  readonly content: MarkupNode[];
  readonly below: Division[];
}

const levelOf = (node: MarkupNode): number =>
  (isElement(node) && Number(/^h([1-6])$/.exec(node.name)?.[1])) || 0;

/** Unless the first heading is of the first level, `title` heads all. */
function outlineOf(content: readonly MarkupNode[], title: string): Division[] {
  const root: Division = { heading: elementAt("h1", 0, [title]), level: 0, content: [], below: [] };
  const open = [root];
  for (const node of content) {
    const level = levelOf(node);
    if (level === 0) open.at(-1)!.content.push(node);
    else {
      while (open.at(-1)!.level >= level) open.pop();
      open.push({ heading: node as MarkupElement, level, content: [], below: [] });
      open.at(-2)!.below.push(open.at(-1)!);
    }
  }
  if (root.below[0]?.level !== 1) return [root];
  // What stands above the title, such as a row of badges, starts the text.
  root.below[0].content.unshift(...root.content);
  return root.below;
}

/** Removes the first of these classes that a heading has, and gives it. */
function takeClass<Name extends string>(
  { attributes }: MarkupElement,
  names: readonly Name[],
): Name | undefined {
  const classes = attributes.get("class")?.split(" ") ?? [];
  const found = names.find((name) => classes.includes(name));
  const others = classes.filter((each) => each !== found);
  if (others.length > 0) attributes.set("class", others.join(" "));
  else attributes.delete("class");
  return found;
}

const TYPES = ["concept", "task", "reference"] as const;

export async function topicOf(text: string, url: string, format = ""): Promise<Converted> {
  const markdown = await (format === "hdita" ? readHtml : readMarkdown)(text);
  const { metadata, content } = markdown;
  const problems = [...markdown.problems];
  const first = (key: string): string | undefined => metadata.get(key)?.[0];
  const schema = first("$schema");
  const isLightweight = schema
    ? schema.includes(":mdita:")
    : /^[hm]dita$/.test(format) || /\.mdita$/i.test(url);
  const hasSummary = isLightweight || !!schema || format === "wikidocs";
  if (schema?.includes(":map."))
    problems.push({
      at: 0,
      severity: "error",
      message: "This is a map, and only topics can be written in Markdown.",
    });
  const elements = new Elements(content, isLightweight, problems);
  const types = new Set<TopicType>();

  function identified(element: MarkupElement, heading: MarkupElement): MarkupElement {
    const id = asId(markdown.idFor(heading));
    if (!element.attributes.has("id")) element.attributes.set("id", id);
    return element;
  }

  const titleOf = ({ at, children }: MarkupElement): MarkupElement =>
    made("title", elementAt("", at), elements.of(children));
  const blocksOf = ({ heading, content }: Division): MarkupElement[] =>
    asBlocks(elements.of(content), heading.at);

  /** Sections do not nest, so a heading in one starts a plain division. */
  function section(division: Division, name: string): MarkupElement {
    const { heading, below } = division;
    const title =
      name === "div" ? elements.label(elementAt("", heading.at, heading.children)) : titleOf(heading);
    const element = identified(made(name, heading, [title, ...blocksOf(division)]), heading);
    element.children.push(...below.map((each) => section(each, "div")));
    return element;
  }

  function topic(division: Division, outerType: TopicType, prolog: MarkupElement[] = []): MarkupElement {
    const { heading, below } = division;
    const type = takeClass(heading, TYPES) ?? outerType;
    types.add(type);
    const element = identified(made(type, heading, [titleOf(heading)]), heading);
    const blocks = blocksOf(division);
    const isSummary = (block: MarkupElement | undefined): boolean =>
      block?.name === "p" &&
      (hasSummary || block.attributes.get("outputclass") === "shortdesc") &&
      !["conref", "conkeyref"].some((name) => block.attributes.has(name)) &&
      !block.children.some(isBlock);
    const [summary] = blocks.splice(0, Number(isSummary(blocks[0])));
    const topics: MarkupElement[] = [];
    for (const each of below) {
      const kind =
        takeClass(each.heading, ["section", "example"]) ?? (isLightweight && each.level > 1 ? "section" : "");
      // After a nested topic the body is over.
      if (kind && topics.length === 0) blocks.push(section(each, kind));
      else topics.push(topic(each, type));
    }
    if (summary) element.children.push(made("shortdesc", summary, summary.children));
    element.children.push(...prolog, ...bodyOf(type, blocks), ...topics);
    return element;
  }

  const title =
    first("title") ??
    fileNameOf(url)
      .replace(/\.\w+$/, "")
      .replace(/[-_]+/g, " ");
  const divisions = outlineOf(content, title);
  const { attributes, valuesAt } = divisions[0]!.heading;
  if (first("lang")) attributes.set("lang", first("lang")!);
  if (first("id")) {
    attributes.set("id", first("id")!);
    valuesAt.set("id", text.indexOf(first("id")!, text.search(/^id:/m) + 3));
  }
  const type = TYPES.find((each) => schema?.includes(`:${each}.`)) ?? "topic";
  const topics = divisions.map((each, index) => topic(each, type, index === 0 ? prologOf(metadata) : []));
  const root = topics.length > 1 ? elementAt("dita", 0, topics) : topics[0]!;
  mendOwnLinks(root);
  if (format === "hdita") linkToTopics(root);
  return { ...written(root, topics.length > 1 || types.size > 1), problems };
}

/** Markdown writes `#name` for anything in its own file, where DITA needs `#topic/name` for what is no topic. */
function mendOwnLinks(root: MarkupElement): void {
  const addresses = new Map<string, string>();
  const links: MarkupElement[] = [];
  function visit(element: MarkupElement, topic: string): void {
    const [id, isTopic] = [
      element.attributes.get("id"),
      /^(topic|concept|task|reference)$/.test(element.name),
    ];
    if (id && (isTopic || !addresses.has(id))) addresses.set(id, isTopic ? id : `${topic}/${id}`);
    if (element.attributes.get("href")?.startsWith("#")) links.push(element);
    for (const child of element.children.filter(isElement)) visit(child, isTopic ? (id ?? "") : topic);
  }
  visit(root, "");
  for (const { attributes } of links) {
    const address = addresses.get(asId(percentDecoded(attributes.get("href")!.slice(1))));
    if (address) attributes.set("href", `#${address}`);
  }
}

/** In HDITA another page of the project is a topic too, and must not be handed out as it is written. */
function linkToTopics({ attributes, children }: MarkupElement): void {
  if (/^html?$/.test(attributes.get("format") ?? "") && !attributes.has("scope"))
    attributes.set("format", "hdita");
  children.filter(isElement).forEach(linkToTopics);
}
