/** The words that a map's entry has in its `topicmeta`. */
import type { Step } from "../../../src/assembly/index.ts";
import { childOf, valueOf } from "./classes.ts";
import type { Contents, Located } from "./contents.ts";
import type { MapNode } from "./map-node.ts";
import type { Setting } from "./setting.ts";

export type EntryText = Required<Pick<Step, "label" | "scope">>;

/** `reader` is the setting in which the words are shown, whose filter applies too. */
export async function metadataOf(
  node: MapNode,
  reader: Setting,
  contents: Contents,
): Promise<Located | undefined> {
  const written = childOf(node.element, "map/topicmeta");
  const metadata = written && (await contents.of(written, node.setting));
  return metadata && !reader.excludes(metadata) ? metadata : undefined;
}

/** That of the first of `nodes` to have one. */
export async function entryText(
  kind: "navtitle" | "linktext",
  nodes: readonly MapNode[],
  reader: Setting,
  contents: Contents,
): Promise<EntryText | undefined> {
  for (const node of nodes) {
    const { children = [] } = (await metadataOf(node, reader, contents)) ?? {};
    const element = children.find(
      (each) => (each.is(`topic/${kind}`) || each.is(`map/${kind}`)) && !reader.excludes(each),
    );
    const text = element?.source ?? valueOf(node.element, kind);
    if (text) return { label: [text], scope: node.setting.id };
  }
  return undefined;
}
