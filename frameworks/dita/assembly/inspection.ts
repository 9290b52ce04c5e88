/** What is likely to be a mistake in a publication, though every reference in it leads somewhere. */
import {
  type Assembly,
  cached,
  type Composed,
  type Fault,
  fileNameOf,
  isRemote,
  isWebImage,
  type Publication,
  resolveUrl,
  type SourceElement,
  type SourceFile,
  splitFragment,
  warningAt,
} from "tagwright/framework";
import { cascaded, is, isTopic, tokensOf, valueOf } from "../references/classes.ts";
import type { MapNode } from "../references/map-node.ts";
import type { MapTree } from "../references/map-tree.ts";
import { profiling } from "../references/profiling.ts";
import type { Sources } from "./entries.ts";
import { type ConditionChecks, conditionChecks } from "./condition-checks.ts";
import { isTopicNode, placeFrom } from "./elements.ts";

/** Made once for each map. What it finds in a file or an entry is kept, so a revised assembly costs only what is new. */
export class Inspector {
  private readonly ofMap: Fault[];
  /** The entries that say what their target is, which a change to that can make untrue. */
  private readonly typed: MapNode[];
  private readonly conditions: ConditionChecks;
  private readonly ofFiles = new WeakMap<SourceFile, Fault[]>();
  /** By the children of an element with a scope, which are new whenever its content is. */
  private readonly blocks = new WeakMap<Composed["children"], Block>();

  constructor(private readonly sources: Omit<Sources, "publication">) {
    const { tree } = sources;
    const entries = tree.nodes.filter(({ resource }) => resource);
    this.conditions = conditionChecks(tree);
    this.typed = entries.filter(({ element }) => cascaded(element, "type"));
    this.ofMap = [
      ...repeatedKeys(tree),
      ...entries.flatMap(({ element }) => this.mistakesIn(element)),
      ...this.conditions.ofMap,
    ];
  }

  async inspect(publication: Publication, { root }: Assembly): Promise<Fault[]> {
    const [faults, topics]: [Fault[], Composed[]] = [[...this.ofMap], []];
    const visit = (top: Composed): void => {
      const block = cached(this.blocks, top.children, () => this.blockAt(top));
      for (const fault of block.faults) faults.push(fault);
      for (const topic of block.topics) topics.push(topic);
      block.inner.forEach(visit);
    };
    if (root) visit(root);
    for (const { element, environment } of this.typed) {
      const { link } = await this.sources.links.follow(element, { scope: environment.id, via: [] });
      faults.push(...this.mistakesIn(element, link?.element));
    }
    for (const file of (await publication.survey()).uses.keys())
      for (const fault of cached(this.ofFiles, file, () => this.conditions.inFile(file))) faults.push(fault);
    return [...repeatedIds(topics), ...faults];
  }

  private blockAt(top: Composed): Block {
    const block: Block = { faults: this.conditions.inBlock(top), topics: [], inner: [] };
    const visit = (node: Composed): void => {
      const { source, name, isCopy, attributes, link, image, children } = node;
      if (attributes.size > 0 && source && !name && !isCopy) {
        if (attributes.has("id") && isTopicNode(node)) block.topics.push(node);
        if (link ?? image) block.faults.push(...this.mistakesIn(source, link?.element));
        if (image && !image.isExternal && !isWebImage(image.url)) {
          const message = `A browser cannot show the image "${fileNameOf(image.url)}". Convert it to SVG, PNG or JPEG.`;
          block.faults.push(warningAt(source, message));
        }
      }
      for (const child of children) {
        if (typeof child === "string") continue;
        if (child.scope === undefined) visit(child);
        else block.inner.push(child);
      }
    };
    visit(top);
    return block;
  }

  private mistakesIn(reference: SourceElement, target?: SourceElement): Fault[] {
    return [
      wrongType(reference, target),
      wrongFormat(reference),
      wrongScope(reference, this.sources.tree),
      wrongAddress(reference),
    ].flatMap((message) => (message ? warningAt(reference, message) : []));
  }
}

/** What is in an element that has a scope, but for the `inner` ones that have one too. */
interface Block {
  readonly faults: Fault[];
  readonly topics: Composed[];
  readonly inner: Composed[];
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
