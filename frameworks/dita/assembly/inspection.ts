/** What is likely to be a mistake in a publication, though every reference in it leads somewhere. */
import {
  type Assembly,
  type Composed,
  elementsIn,
  type Fault,
  fileNameOf,
  isRemote,
  isWebImage,
  resolveUrl,
  type SourceElement,
  splitFragment,
  warningAt,
} from "tagwright/framework";
import { cascaded, is, isTopic, tokensOf, valueOf } from "../references/classes.ts";
import type { MapTree } from "../references/map-tree.ts";
import { profiling } from "../references/profiling.ts";
import type { Sources } from "./assemble.ts";
import { contradictions, valuesOutsideSchemes } from "./condition-checks.ts";
import { isTopicNode, placeFrom } from "./elements.ts";

export async function inspect({ publication, tree, links }: Sources, { root }: Assembly): Promise<Fault[]> {
  const elements = root
    ? elementsIn(root).filter(
        ({ source, name, isCopy, attributes }) => attributes.size > 0 && source && !name && !isCopy,
      )
    : [];
  const references = elements.flatMap(({ source, link, image }) =>
    (link ?? image) ? { source: source!, target: link?.element } : [],
  );
  for (const { element, environment } of tree.nodes.filter(({ resource }) => resource))
    references.push({
      source: element,
      target: (await links.follow(element, { scope: environment.id, via: [] })).link?.element,
    });
  return [
    ...repeatedIds(elements.filter((each) => each.attributes.has("id") && isTopicNode(each))),
    ...repeatedKeys(tree),
    ...elements
      .filter(({ image }) => image && !image.isExternal && !isWebImage(image.url))
      .map(({ source, image }) =>
        warningAt(
          source!,
          `A browser cannot show the image "${fileNameOf(image!.url)}". Convert it to SVG, PNG or JPEG.`,
        ),
      ),
    ...references.flatMap(({ source, target }) => {
      const messages = [
        wrongType(source, target),
        wrongFormat(source),
        wrongScope(source, tree),
        wrongAddress(source),
      ];
      return messages.flatMap((message) => (message ? warningAt(source, message) : []));
    }),
    ...valuesOutsideSchemes(tree.enumerations, (await publication.survey()).uses.keys()),
    ...contradictions(tree, root),
  ];
}

/** Some teams give all topics one id that says nothing, such as "ID" or "topic", so that no address depends on it. */
const isGeneric = (id: string, { name }: SourceElement): boolean =>
  id.length <= 2 || id === name || id === "topic";

function repeatedIds(topics: readonly Composed[]): Fault[] {
  const firsts = new Map<string, SourceElement>();
  return topics.flatMap(({ source: topic, attributes }) => {
    const { id } = topic!;
    // Reuse and renaming give a topic an id other than the one that it is written with.
    if (!id || attributes.get("id")?.trim() !== id || isGeneric(id, topic!)) return [];
    // Markdown makes an id of each heading, and many files have a heading such as "Examples".
    if (topic!.file.converted && topic!.parent) return [];
    const first = firsts.get(id) ?? firsts.set(id, topic!).get(id)!;
    return first.file === topic!.file
      ? []
      : warningAt(topic!, `The topic id "${id}" is also used in ${placeFrom(first, topic!)}.`);
  });
}

/** A map may override the keys of its submaps, and conditions may choose between definitions. Any other never counts. */
function repeatedKeys({ nodes }: MapTree): Fault[] {
  const conditionsOf = (node: (typeof nodes)[number]): string =>
    profiling.attributes.map((name) => node.merged(name)).join("|");
  const hasOwnConditions = ({ element }: (typeof nodes)[number]): boolean =>
    [...(profiling.derived?.(element)?.keys() ?? [])].some((name) => valueOf(element, name));
  return nodes.flatMap((node) =>
    tokensOf(node.element, "keys").flatMap((key) => {
      const definitions = node.environment.keys.own(key);
      if (definitions.length < 2) return [];
      const own = definitions.findIndex((each) => each.node === node);
      const rival = definitions
        .slice(0, own)
        .find(
          ({ node: other, rank }) =>
            rank.depth === definitions[own]!.rank.depth &&
            !hasOwnConditions(other) &&
            [conditionsOf(node), "|".repeat(profiling.attributes.length - 1)].includes(conditionsOf(other)),
        );
      const { element } = node;
      if (!rival || (rival.node.element.origin === element.origin && rival.node.element.at === element.at))
        return [];
      return warningAt(
        element,
        `The key "${key}" is already defined in ${placeFrom(rival.node.element, element)}, so this definition is not used.`,
      );
    }),
  );
}

function wrongType(reference: SourceElement, target: SourceElement | undefined): string | undefined {
  const isLinking = ["map/topicref", "topic/xref", "topic/link"].some((type) => is(reference, type));
  const classes = target?.attribute("class");
  if (!isLinking || !target || !classes) return undefined;
  // On a reference to a map, it is meant for the map's topics.
  const type = isTopic(target) || is(reference, "topic/xref") ? cascaded(reference, "type") : undefined;
  if (!type || `${classes} `.includes(`/${type.replace(/.*\//, "")} `)) return undefined;
  return `The type is "${type}", but the target is a <${target.name}>.`;
}

const KNOWN_FORMAT = /^(dita|ditamap|ditaval|html|pdf)$/;

function wrongFormat(reference: SourceElement): string | undefined {
  const [format = "", href = ""] = [valueOf(reference, "format")?.toLowerCase(), valueOf(reference, "href")];
  if (isRemote(href))
    return /^dita(map)?$/.test(format) && /\.(html?|pdf)$/i.test(href)
      ? `The format is "${format}", but "${href}" is not DITA.`
      : undefined;
  const extension =
    /\.(\w+)$/.exec(splitFragment(href)[0])?.[1]!.toLowerCase().replace(/^htm$/, "html") ?? "";
  const differs = KNOWN_FORMAT.test(format) && KNOWN_FORMAT.test(extension) && format !== extension;
  return differs ? `The format is "${format}", but "${href}" is named as ${extension}.` : undefined;
}

function wrongScope(reference: SourceElement, tree: MapTree): string | undefined {
  const [scope, href] = [cascaded(reference, "scope"), valueOf(reference, "href")];
  if (!scope || !href) return undefined;
  if (isRemote(href))
    return valueOf(reference, "scope") === "local"
      ? `The scope is "local", but "${href}" is outside the project. It should be "external".`
      : undefined;
  const isPlaced = tree.placementsOf(resolveUrl(href, reference.base) ?? "").length > 0;
  return scope !== "local" && isPlaced
    ? `The scope is "${scope}", but "${href}" is part of this publication.`
    : undefined;
}

function wrongAddress(reference: SourceElement): string | undefined {
  const href = valueOf(reference, "href") ?? "";
  if (/^(java|vb)script:/i.test(href)) return "A link that could run script is not published.";
  return href.includes("\\") && !isRemote(href)
    ? `"${href}" has backslashes, which other tools do not follow. Write "/".`
    : undefined;
}
