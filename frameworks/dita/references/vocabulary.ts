/**
 * DITA's references, for the assembly. Opening a root map reads its maps into a `MapTree`, which gives each topic its
 * places, keys and filters. `Links` then follows single references within that, and `../assembly` builds the whole.
 */
import {
  type Definition,
  type Derived,
  fileNameOf,
  type Files,
  Follower,
  type OutlineSource,
  type Profiled,
  type Referent,
  relativeUrl,
  type Resolver,
  type SourceElement,
  type SourceFile,
  splitFragment,
  type TablePart,
  type Vocabulary,
} from "tagwright/framework";
import { assemble } from "../assembly/assemble.ts";
import { Inspector } from "../assembly/inspection.ts";
import { MARKDOWN_FILE } from "../markdown/names.ts";
import { elementIn, linkTo } from "./addresses.ts";
import { isMap, isTopic, topicOf, typesIn, valueOf } from "./classes.ts";
import { Contents } from "./contents.ts";
import { readFilter } from "./ditaval.ts";
import { Environment } from "./environment.ts";
import { definitionOf } from "./keys.ts";
import { entryText } from "./link-text.ts";
import { Links, refers } from "./links.ts";
import type { MapNode } from "./map-node.ts";
import { MapTree } from "./map-tree.ts";
import { markup } from "./markup.ts";
import { fragmentFor, mentionsOf } from "./mentions.ts";
import { profiling } from "./profiling.ts";
import { mayPush, Pushes } from "./push.ts";
import { replaces } from "./reuse.ts";
import { schemeDefaults } from "./subject-schemes.ts";
import { navigationTitleIn } from "./titles.ts";

const ASIDES = ["indexterm", "fn", "draft-comment", "data", "required-cleanup", "desc"];

const TABLE_PARTS = new Map(
  Object.entries<TablePart>({
    tgroup: "table",
    simpletable: "table",
    colspec: "column",
    thead: "section",
    tbody: "section",
    row: "row",
    sthead: "row",
    strow: "row",
    entry: "cell",
    stentry: "cell",
  }),
);

/** The name of the element of the base topic type that it is, or specialises. */
function baseNameOf(element: SourceElement): string {
  const [base] = typesIn(element.attribute("class") ?? "");
  return base ? base.slice(base.indexOf("/") + 1) : element.name;
}

/** It depends on the files that push and those that they push into, and not on the others that it looks through. */
async function readPushes(tree: MapTree, files: Files): Promise<Derived<Pushes>> {
  const isUsedWithin = (url: string, environment: Environment): boolean =>
    tree.placementsOf(url).some(({ node }) => node.use.isWithin(environment));
  const pushes = new Pushes(files, isUsedWithin);
  const members = await Promise.all(
    tree.members.map(async ({ url, scope }) => [await files.xml(url), scope] as const),
  );
  return files.derive(async () => {
    for (const [file, scope] of members) {
      if (!mayPush(file)) continue;
      files.tracer.noteRead(file.url);
      await pushes.gather(file, tree.top.withId(scope));
    }
    return pushes;
  });
}

/** Whether a Markdown topic is MDITA, or a page is HDITA, is said by the first reference that names it. */
function declareFormats({ nodes }: MapTree, files: Files): void {
  const formats = new Map<string, string>();
  for (const node of nodes.toReversed()) {
    const { url = "", holder } = node.resource ?? {};
    if (holder !== node.element) continue;
    const format = node.cascaded("format")?.toLowerCase();
    const isHdita = /^hdita$/i.test(
      node.attribute("format") ?? (/\.html?$/i.test(url) ? (format ?? "") : ""),
    );
    if (isHdita || MARKDOWN_FILE.test(url)) formats.set(url, format ?? "markdown");
  }
  for (const [url, format] of formats) files.declareFormat(url, format);
}

async function open(
  root: SourceFile,
  files: Files,
  isExcluded: (element: Profiled) => boolean,
  isWhole: boolean,
): Promise<Resolver> {
  const tree = await MapTree.read(root, files, () => Environment.top(isExcluded));
  declareFormats(tree, files);
  const environmentOf = (scope: string): Environment => tree.top.withId(scope);
  let pushed: Promise<Derived<Pushes>> | undefined;
  const pushes = async (): Promise<Pushes> => (await (pushed ??= readPushes(tree, files))).value;
  const contents = new Contents(
    new Follower(
      { refers: replaces },
      { follow: (element, context) => links.reuse(element, context) },
      files,
    ),
    { omits: (element, scope) => environmentOf(scope).excludes(element), isAside: vocabulary.isAside },
    async () => {
      const [all, defaulted] = [await pushes(), schemeDefaults(tree.controlled)];
      return (element, scope) => all.substitutesFor(element, environmentOf(scope)) ?? defaulted(element);
    },
  );
  const links: Links = new Links(tree, files, contents, isWhole);
  let inspector: Inspector | undefined;
  return {
    members: tree.members,
    outline: () => outlineOf(tree.tops, links, contents),
    profilingValues: tree.controlled,
    profilingFaults: tree.reader.unreadSchemes,
    refusals: tree.refusals,
    filters: tree.filters,
    follow: (element, context) => links.follow(element, context),
    filterIn: (scope) => environmentOf(scope).filter,
    substitutes: () => contents.includePushes(),
    assemble: async (publication, options) =>
      assemble({ publication, tree, links, contents }, (await pushes()).faults, options),
    outlasts: async (urls) =>
      !(await pushed)?.isStale && !(await Promise.all(urls.map((url) => files.xml(url)))).some(mayPush),
    inspect: (publication, assembly) =>
      (inspector ??= new Inspector({ tree, links, contents })).inspect(publication, assembly),
    mentions: (element, { scope }) =>
      mentionsOf(element, environmentOf(scope).at(element).keys, links, files),
    ids,
    keys(scope) {
      const environment = environmentOf(scope);
      return [...environment.keys.names()].flatMap((reference): Definition | [] => {
        const node = definitionOf(reference, environment);
        const { name } = environment.keys.lookUp(reference)[0]!;
        return node
          ? { kind: "key", name, reference, element: node.element, follow: () => links.key(node) }
          : [];
      });
    },
    isTaken({ kind, element }, name, file, scope) {
      if (kind === "key") return environmentOf(scope).at(element).keys.lookUp(name).length > 0;
      const topic = element.file === file && !isTopic(element) ? topicOf(element) : undefined;
      return topic ? elementIn(topic, name) !== undefined : file.elementsWithId(name).length > 0;
    },
  };
}

function ids(file: SourceFile, from: string): Definition[] {
  const path = file.url === from ? "" : relativeUrl(file.url, from);
  return file.root
    .subtree()
    .filter(({ id }) => id)
    .map((element) => ({
      kind: "id",
      name: element.id!,
      reference: `${path}#${fragmentFor(element)}`,
      element,
      follow: async () => linkTo(element),
    }));
}

export const vocabulary: Vocabulary = {
  refers,
  replaces,
  defines: ({ name, attributes }) =>
    /^(topic(head|group|meta)|(nav|link)title|titlealt|keytext|fn|ditavalref)$/.test(name) ||
    attributes.some((each) => /^(keys|keyscope|navtitle)$/.test(each.name)),
  sharesIds: false,
  rootNames: /\.(ditamap|bookmap)$/i,
  markup,
  isPublication: isMap,
  isAside: (element) => ASIDES.includes(baseNameOf(element)),
  tablePartOf: (element) => TABLE_PARTS.get(baseNameOf(element)),
  open,
  profiling,
  filterNames: /\.ditaval$/i,
  readFilter,
};

/** The topic references alone, without those of relationship tables. */
export function outlineOf(nodes: readonly MapNode[], links: Links, contents: Contents): OutlineSource[] {
  return nodes.flatMap((node) => {
    if (node.is("map/reltable")) return [];
    const children = outlineOf(node.children, links, contents);
    if (!node.isTopicReference) return children;
    const { element, environment, resource, isResource } = node;
    const hasTitle = valueOf(element, "navtitle") ?? navigationTitleIn(element);
    const name = valueOf(element, "keys") ?? valueOf(element, "keyref");
    const targetKind = resource && (resource.format === "ditamap" ? "map" : "topic");
    const isHeading = hasTitle && !node.is("mapgroup-d/topicgroup");

    async function follow(): Promise<Referent> {
      const referent = await (isResource ? links.key(node) : links.link(element, environment));
      const isOwn = !referent.label || node.locksTitle;
      return {
        ...referent,
        ...(isOwn && (await entryText("navtitle", [node, ...node.definitions], environment, contents))),
      };
    }

    return {
      element,
      scope: node.use.id,
      kind: isResource ? "resource" : targetKind || (isHeading ? "heading" : "group"),
      url: resource && (resource.url ?? resource.href),
      label:
        valueOf(element, "navtitle") ??
        ((resource && fileNameOf(splitFragment(resource.href)[0])) || name || element.name),
      keys: valueOf(element, "keys"),
      children,
      follow,
    };
  });
}
