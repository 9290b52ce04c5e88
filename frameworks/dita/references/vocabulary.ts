import {
  type Definition,
  type Files,
  type Profiled,
  type Resolver,
  type SourceElement,
  SourceFile,
  Steps,
  type TablePart,
  type Vocabulary,
} from "../../../src/assembly/index.ts";
import { relativeUrl } from "../../../src/base/index.ts";
import { assemble } from "../assembly/assemble.ts";
import { inspect } from "../assembly/inspection.ts";
import { elementIn, linkTo } from "./addresses.ts";
import { isMap, isTopic, topicOf, typesIn } from "./classes.ts";
import { Contents } from "./contents.ts";
import { readFilter } from "./ditaval.ts";
import { definitionOf } from "./keys.ts";
import { Links, refers } from "./links.ts";
import { MapTree } from "./map-tree.ts";
import { markup } from "./markup.ts";
import { fragmentFor, mentionsOf } from "./mentions.ts";
import { outlineOf } from "./outline.ts";
import { profiling } from "./profiling.ts";
import { Pushes } from "./push.ts";
import { replaces } from "./reuse.ts";
import { Setting } from "./setting.ts";
import { schemeDefaults } from "./subject-schemes.ts";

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

async function readPushes(tree: MapTree, files: Files): Promise<Pushes> {
  const isUsedWithin = (url: string, setting: Setting): boolean =>
    tree.placementsOf(url).some(({ node }) => node.use.isWithin(setting));
  const pushes = new Pushes(files, isUsedWithin);
  const members = await Promise.all(
    tree.members.map(async ({ url, scope }) => [await files.xml(url), scope] as const),
  );
  for (const [file, scope] of members)
    if (file instanceof SourceFile) await pushes.gather(file, tree.top.withId(scope));
  return pushes;
}

async function open(
  root: SourceFile,
  files: Files,
  isExcluded: (element: Profiled) => boolean,
  isWhole: boolean,
): Promise<Resolver> {
  const tree = await MapTree.read(root, files, () => Setting.top(isExcluded));
  const settingOf = (scope: string): Setting => tree.top.withId(scope);
  let pushed: Promise<Pushes> | undefined;
  const pushes = (): Promise<Pushes> => (pushed ??= readPushes(tree, files));
  const contents = new Contents(
    new Steps({ refers: replaces }, { follow: (element, context) => links.reuse(element, context) }, files),
    { omits: (element, scope) => settingOf(scope).excludes(element), isAside: vocabulary.isAside },
    async () => {
      const [all, defaulted] = [await pushes(), schemeDefaults(tree.controlled)];
      return (element, scope) => all.substitutesFor(element, settingOf(scope)) ?? defaulted(element);
    },
  );
  const links: Links = new Links(tree, files, contents, isWhole);
  return {
    members: tree.members,
    outline: () => outlineOf(tree.tops, links, contents),
    profilingValues: tree.controlled,
    profilingFaults: tree.reader.unreadSchemes,
    refusals: tree.refusals,
    filters: tree.filters,
    follow: (element, context) => links.follow(element, context),
    filterIn: (scope) => settingOf(scope).filter,
    substitutes: () => contents.includePushes(),
    assemble: async (publication, options) =>
      assemble({ publication, tree, links, contents }, (await pushes()).faults, options),
    inspect: (publication, assembly) => inspect({ publication, tree, links, contents }, assembly),
    mentions: (element, { scope }) => mentionsOf(element, settingOf(scope).at(element).keys, links, files),
    ids,
    keys(scope) {
      const setting = settingOf(scope);
      return [...setting.keys.names()].flatMap((reference): Definition | [] => {
        const node = definitionOf(reference, setting);
        const { name } = setting.keys.lookUp(reference)[0]!;
        return node
          ? { kind: "key", name, reference, element: node.element, follow: () => links.key(node) }
          : [];
      });
    },
    isTaken({ kind, element }, name, file, scope) {
      if (kind === "key") return settingOf(scope).at(element).keys.lookUp(name).length > 0;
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
    /^(topic(head|group|meta)|navtitle|fn|ditavalref)$/.test(name) ||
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
