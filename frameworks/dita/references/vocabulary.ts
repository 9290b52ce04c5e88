import {
  type Definition,
  type Files,
  relativeUrl,
  type Resolver,
  type SourceElement,
  type SourceFile,
  type Vocabulary,
} from "../../../src/references/index.ts";
import { elementIn, linkTo } from "./addresses.ts";
import { is, isMap, isTopic, topicOf } from "./classes.ts";
import { Links, refers, replaces } from "./links.ts";
import { MapTree } from "./map-tree.ts";
import { markup } from "./markup.ts";
import { fragmentFor, mentionsOf } from "./mentions.ts";
import { outlineOf } from "./outline.ts";
import { controlledValues, profiling } from "./profiling.ts";
import { readFilter } from "./ditaval.ts";
import { pushedContent } from "./push.ts";

const ASIDES = ["topic/indexterm", "topic/fn", "topic/draft-comment", "topic/data", "topic/required-cleanup"];

async function open(
  root: SourceFile,
  files: Files,
  isExcluded: (element: SourceElement) => boolean,
  isWhole: boolean,
): Promise<Resolver> {
  const tree = await MapTree.read(root, files, isExcluded);
  const links = new Links(tree, files, isWhole);
  let pushed: ReturnType<typeof pushedContent> | undefined;
  return {
    members: tree.members,
    outline: outlineOf(tree.nodes, links),
    profilingValues: controlledValues(tree.maps),
    follow: (element, context) => links.follow(element, context),
    substitutes: () =>
      (pushed ??= pushedContent(tree, links, files)).then((map) => (element) => map.get(element)),
    mentions: (element, { scope }) => mentionsOf(element, tree.scopeAt(element, scope), links, files),
    ids,
    keys(id) {
      const scope = tree.scopes.get(id) ?? tree.top;
      return [...scope.names()].map((reference) => {
        const definition = scope.lookUp(reference)[0]!;
        const { name, element } = definition;
        return { kind: "key", name, reference, element, follow: () => links.key(definition) };
      });
    },
    isTaken({ kind, element }, name, file, scope) {
      if (kind === "key") return tree.scopeAt(element, scope).lookUp(name).length > 0;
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
    /^(topic(head|group|meta)|navtitle)$/.test(name) ||
    attributes.some((each) => /^(keys|keyscope|navtitle)$/.test(each.name)),
  sharesIds: false,
  rootNames: /\.(ditamap|bookmap)$/i,
  markup,
  isPublication: isMap,
  isAside: (element) => ASIDES.some((type) => is(element, type)),
  open,
  profiling,
  filterNames: /\.ditaval$/i,
  readFilter,
};
