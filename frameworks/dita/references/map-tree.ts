/** The effective map, and where it places each topic. */
import {
  addTo,
  type Files,
  type Member,
  type ProfilingValue,
  type ReferenceProblem,
  type Resolver,
  resolveUrl,
  type SourceElement,
  type SourceFile,
} from "tagwright/framework";
import { isMap, isTopic, tokensOf, valueOf } from "./classes.ts";
import { BranchFilters } from "./ditaval.ts";
import { Environment } from "./environment.ts";
import type { MapNode } from "./map-node.ts";
import { MapReader } from "./map-reader.ts";
import { Pushes } from "./push.ts";
import { type Enumeration, enumerationsIn } from "./subject-schemes.ts";

/** A reference that gives a topic a place in the publication, unlike a resource or a link. */
export interface Placement {
  readonly node: MapNode;
  readonly url: string;
  readonly topicId: string | undefined;
  /** The URL that this copy goes by: `url`, unless `copy-to` or a branch renames it. */
  readonly name: string;
}

export class MapTree {
  /** The root, once for each of its own filters. None if the file is no map, or is excluded. */
  readonly tops: readonly MapNode[];
  readonly nodes: readonly MapNode[];
  readonly placements = new Map<MapNode, Placement>();
  private readonly byUrl = new Map<string, Placement[]>();
  private readonly byNewName = new Map<string, Placement[]>();
  /** The topic files that are only named, as resources or in relationship tables. */
  private readonly named = new Map<string, MapNode[]>();
  private keyNames: Set<string> | undefined;

  private constructor(
    readonly root: SourceFile,
    readonly top: Environment,
    readonly reader: MapReader,
    readonly enumerations: readonly Enumeration[] = [],
    readonly refusals: readonly ReferenceProblem[] = [],
    readonly filters: Resolver["filters"] = [],
    /** The same with no filter at all, if that differs. */
    private readonly unfiltered?: MapTree,
  ) {
    this.tops = reader.tops;
    this.nodes = reader.tops.flatMap((node) => node.subtree());
    for (const node of this.nodes) this.place(node);
  }

  /** `newTop` gives the environment to start from, anew for each reading. */
  static async read(root: SourceFile, files: Files, newTop: () => Environment): Promise<MapTree> {
    if (!isMap(root)) return new MapTree(root, newTop(), new MapReader(files, {}));
    let branches = new BranchFilters(files, []);
    let [top, reader] = await readWithPushes(root, files, newTop, branches);
    const unfiltered =
      reader.isFiltered && !reader.refusal
        ? new MapTree(root, ...(await readWithPushes(root, files, () => Environment.top(() => false))))
        : undefined;
    // A filter's rules reach down the subject schemes, which are known only now.
    const enumerations = enumerationsIn((unfiltered?.reader ?? reader).maps.keys());
    const controlled = enumerations.flatMap(({ values }) => values);
    if (unfiltered && controlled.some(({ broader, isDefaultOn }) => broader ?? isDefaultOn)) {
      branches = new BranchFilters(files, controlled);
      [top, reader] = await readWithPushes(root, files, newTop, branches);
    }
    const limits = [reader.refusal ?? unfiltered?.reader.refusal ?? []].flat();
    const schemes = branches.isUsed ? reader.unreadSchemes : [];
    return new MapTree(
      root,
      top,
      reader,
      enumerations,
      [...branches.refusals, ...schemes, ...limits],
      branches.rules,
      unfiltered,
    );
  }

  get controlled(): ProfilingValue[] {
    return this.enumerations.flatMap(({ values }) => values);
  }

  /** A topic that has a place in the publication takes its keys from there, wherever else it is named. */
  get members(): Member[] {
    const members = new Map<string, Member>();
    const add = (url: string, { id }: Environment): void =>
      void members.set(`${id} ${url}`, { url, scope: id });
    add(this.root.url, this.tops[0]?.environment ?? this.top);
    for (const node of this.nodes) {
      const { element, parent, use } = node;
      const { url, format } = node.resource ?? {};
      if (node.isTop && parent && !element.parent) add(element.file.url, parent.environment);
      if (url && format === "dita" && (this.placements.has(node) || !this.byUrl.has(url))) add(url, use);
    }
    return [...members.values()];
  }

  /** In the order of the map. */
  placementsOf(url: string): readonly Placement[] {
    return this.byUrl.get(url) ?? [];
  }

  /** The copies that go by a URL other than their file's. */
  copiesNamed(url: string): readonly Placement[] {
    return this.byNewName.get(url) ?? [];
  }

  /** Whether the map would have had a topic, or the topic around an element, but for a filter. */
  hasFilteredOut(target: SourceElement): boolean {
    const { url } = target.file;
    const isPlaced = (tree: MapTree): boolean => tree.placementsOf(url).some((each) => holds(each, target));
    if (!this.unfiltered || isPlaced(this)) return false;
    const isResource = (tree: MapTree): boolean => !!tree.named.get(url)?.some((node) => node.isResource);
    return isPlaced(this.unfiltered) || (isResource(this.unfiltered) && !isResource(this));
  }

  /** Whether some scope would have a key of this name, but for a filter. */
  hasFilteredOutKey(name: string): boolean {
    if (!this.keyNames) {
      const places = new Set(this.nodes.map(({ element }) => placeOf(element)));
      const lost = this.unfiltered?.nodes.filter(({ element }) => !places.has(placeOf(element))) ?? [];
      this.keyNames = new Set(lost.flatMap(({ element }) => tokensOf(element, "keys")));
    }
    return name.split(".").some((_, index, parts) => this.keyNames!.has(parts.slice(index).join(".")));
  }

  private place(node: MapNode): void {
    const { url, format, topicId } = node.resource ?? {};
    if (!url || format !== "dita") return;
    const { element, environment } = node;
    const [definition] = node.definitions;
    // A key of another scope brings its topic with the keys of that scope.
    if (definition && !environment.keys.isWithin(definition.environment.keys))
      node.use = environment.derive({
        keys: definition.environment.keys,
        filter: definition.environment.filter,
      });
    if (node.isResource || node.closest("map/reltable")) return addTo(this.named, url, node);

    const copyTo = valueOf(element, "copy-to");
    const { prefix, suffix } = environment.fileAffixes;
    const plain = (copyTo && resolveUrl(copyTo, element.base)) ?? url;
    const rename = (_: string, stem: string, extension = ""): string =>
      encodeURIComponent(prefix) + stem + encodeURIComponent(suffix) + extension;
    const name = prefix || suffix ? resolveUrl(plain.replace(/([^/]*?)(\.[^./]*)?$/, rename), url)! : plain;
    const twin =
      copyTo &&
      this.copiesNamed(name).find((each) => each.url === url && each.node.environment === environment);
    if (twin) node.use = twin.node.use;
    else if (copyTo || (valueOf(element, "keys") && this.byUrl.has(url))) node.use = node.use.derive();
    const placement = { node, url, topicId, name };
    this.placements.set(node, placement);
    addTo(this.byUrl, url, placement);
    if (name !== url) addTo(this.byNewName, name, placement);
    if (plain !== url && plain !== name) addTo(this.byNewName, plain, placement);
  }
}

const placeOf = ({ origin, at }: SourceElement): string => `${at} ${origin.url}`;

/** Whether an element of the placement's file is in the part that it publishes. */
export function holds({ node, topicId }: Placement, target: SourceElement): boolean {
  const chunk = node.attribute("chunk") ?? "";
  if (!topicId || chunk.includes("select-document")) return true;
  const isNamed = (element: SourceElement): boolean => element.id === topicId && isTopic(element);
  return chunk.includes("select-topic") ? target.closest(isTopic)?.id === topicId : !!target.closest(isNamed);
}

/** What maps push into one another is known only once they have all been read. */
async function readWithPushes(
  root: SourceFile,
  files: Files,
  newTop: () => Environment,
  branches?: BranchFilters,
): Promise<[Environment, MapReader]> {
  const read = async (pushes?: Pushes): Promise<[Environment, MapReader]> => {
    const [top, reader] = [newTop(), new MapReader(files, { branches, pushes })];
    await reader.read(root, top);
    return [top, reader];
  };
  const first = await read();
  const pushes = new Pushes(files);
  for (const [file, environments] of first[1].maps)
    for (const environment of environments) await pushes.gather(file, environment);
  return pushes.isEmpty ? first : read(pushes);
}
