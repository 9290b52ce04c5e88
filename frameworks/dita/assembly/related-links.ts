/** The links that a map gives to its topics: by relationship tables, and within sequences and families. */
import { addTo, type Composed, type Derived, type Fault, fileNameOf, warningAt } from "tagwright/framework";
import { childOf } from "../references/classes.ts";
import { entryText } from "../references/link-text.ts";
import type { MapNode } from "../references/map-node.ts";
import type { Sources } from "./entries.ts";
import { made } from "./elements.ts";

interface Relation {
  readonly to: MapNode;
  readonly role: "friend" | "sibling" | "previous" | "next";
  /** The column whose heading it goes under. */
  readonly column?: MapNode;
}

/** A family's links grow with the square of its size, and a list this long helps no reader. */
const FAMILY_LIMIT = 200;

export interface RelatedLinks {
  readonly faults: readonly Fault[];
  /** `place` is the reference that places the topic. */
  listFor(place: MapNode): Promise<Composed[]>;
  /** Whether the same topics have the same relations, though files have changed. */
  stillHold(): Promise<boolean>;
}

export async function relatedLinks(
  sources: Sources,
  isLeftOut: (node: MapNode) => boolean,
): Promise<RelatedLinks> {
  const { tree, publication } = sources;
  const relations = new Map<MapNode, Relation[]>();
  const faults: Fault[] = [];
  const links = (node: MapNode, way: string): boolean =>
    [way, "normal"].includes(node.cascaded("linking") ?? "normal");

  function relate(
    from: readonly MapNode[],
    to: readonly MapNode[],
    role: Relation["role"],
    column?: MapNode,
  ): void {
    const targets = to.filter((node) => links(node, "targetonly"));
    for (const source of from.filter((node) => links(node, "sourceonly")))
      for (const target of targets)
        if (!isSameCopy(source, target)) addTo(relations, source, { to: target, role, column });
  }

  for (const node of tree.nodes) {
    const type = node.attribute("collection-type");
    const members = type ? membersOf(node).filter((member) => !isLeftOut(member)) : [];
    if (type === "family" && members.length <= FAMILY_LIMIT) relate(members, members, "sibling");
    else if (type === "family")
      faults.push(
        warningAt(
          node.element,
          `This family has over ${FAMILY_LIMIT} topics, so they get no links to each other.`,
        ),
      );
    for (const [index, member] of type === "sequence" ? members.entries() : []) {
      relate([member], members.slice(Math.max(index - 1, 0), index), "previous");
      relate([member], members.slice(index + 1, index + 2), "next");
    }
    if (!node.is("map/relrow") || node.isResource) continue;
    for (const cell of node.children) {
      const { columnHead } = cell;
      for (const other of node.children)
        if (other !== cell) relate(referencesIn(other), referencesIn(cell), "friend", columnHead);
      if (!columnHead) continue;
      relate(referencesIn(columnHead), referencesIn(cell), "friend", columnHead);
      relate(referencesIn(cell), referencesIn(columnHead), "friend", columnHead);
    }
  }

  const byPlace = new Map<MapNode, Relation[]>();
  const places = new Map<MapNode, Derived<MapNode[]>>();
  const find = (source: MapNode): Promise<MapNode[]> => {
    const found = publication.files.derive(() => placesOf(source, sources));
    places.set(source, found);
    return found.value;
  };
  for (const [source, own] of relations)
    for (const place of await find(source)) for (const relation of own) addTo(byPlace, place, relation);
  return {
    faults,
    listFor: (place) => listOf(byPlace.get(place) ?? [], place, sources),
    async stillHold() {
      for (const [source, known] of places) {
        if (!known.isStale) continue;
        const [before, now] = [await known.value, await find(source)];
        if (before.length !== now.length || before.some((each, index) => each !== now[index])) return false;
      }
      return true;
    },
  };
}

/** Its children, through groups and submaps. */
const membersOf = ({ children }: MapNode): MapNode[] =>
  children.flatMap((child) => {
    if (child.is("map/reltable")) return [];
    return child.resource && child.resource.format !== "ditamap" ? child : membersOf(child);
  });

/** One with no target may still have words to show. */
const referencesIn = (cell: MapNode): MapNode[] =>
  cell.subtree().filter((node) => node.isTopicReference && node.resource?.format !== "ditamap");

function isSameCopy(a: MapNode, b: MapNode): boolean {
  if (a === b || a.use !== b.use) return a === b;
  const [one, other] = [a.resource, b.resource];
  return !!one?.url && one.url === other?.url && one.topicId === other.topicId;
}

/** A table's entry stands for every copy of its topic within the table's own environment, or for the copy that it names. */
async function placesOf(source: MapNode, { tree, links }: Sources): Promise<MapNode[]> {
  if (tree.placements.has(source)) return [source];
  const { link } = await links.link(source.element, source.environment);
  const copies = link?.element
    ? tree.placementsOf(link.url).filter(({ topicId }) => !topicId || topicId === link.ids?.[0])
    : [];
  const isNamed =
    source.resource?.url !== link?.url ||
    source.definitions.some((node) => !source.environment.isWithin(node.environment));
  const meant = copies.filter(
    ({ node }) => node.use.id === link!.scope || (!isNamed && node.use.isWithin(source.environment)),
  );
  return meant.map(({ node }) => node);
}

async function listOf(relations: readonly Relation[], place: MapNode, sources: Sources): Promise<Composed[]> {
  const groups = new Map<MapNode | undefined, Composed[]>();
  const titles = new Map<MapNode | undefined, Composed["children"]>();
  for (const relation of relations) {
    const { to, column } = relation;
    if (to.isExcludedIn(place.use)) continue;
    if (column && !titles.has(column)) titles.set(column, await headingOf(column, place, sources));
    const link = await linkFor(relation, place, sources);
    if (link) addTo(groups, titles.get(column)?.length ? column : undefined, link);
  }
  return [...groups].flatMap(([column, links]) =>
    column ? made("linklist", [made("title", titles.get(column)!), ...links]) : links,
  );
}

async function headingOf(column: MapNode, place: MapNode, sources: Sources): Promise<Composed["children"]> {
  const title = childOf(column.element, "topic/title");
  if (title) return sources.publication.label({ label: [title], scope: column.environment.id }, place.use.id);
  const [to] = referencesIn(column);
  return (to && (await linkFor({ to, role: "friend" }, place, sources))?.children) ?? [];
}

async function linkFor(
  { to, role }: Relation,
  place: MapNode,
  { publication, tree, links, contents }: Sources,
): Promise<Composed | undefined> {
  const { element, environment } = to;
  // An address leads to the copy that is nearest to the topic that has the link.
  const from =
    to.definitions.length === 0 && place.use.isWithin(environment) && !tree.placements.has(to)
      ? place.use
      : environment;
  const referent = await links.link(element, from);
  const textOf = (kind: "navtitle" | "linktext"): ReturnType<typeof entryText> =>
    entryText(kind, [to, ...to.definitions], place.use, contents);
  if (!referent.link) {
    const text = !to.resource && (await textOf("linktext"));
    return text ? made("link", await publication.label(text, place.use.id), { role }) : undefined;
  }
  const link = {
    ...referent.link,
    scope: tree.placements.has(to) ? to.use.id : (referent.link.scope ?? from.id),
  };
  const takesTitle = !link.element || to.locksTitle;
  const own = (await textOf("linktext")) ?? (takesTitle ? await textOf("navtitle") : undefined);
  const words = await publication.label(
    own ?? { ...referent, scope: link.element ? link.scope : referent.scope },
    place.use.id,
  );
  if (words.length === 0 && !link.element) words.push(link.isExternal ? link.url : fileNameOf(link.url));
  return { ...made("link", words, { role }), link, source: element };
}
