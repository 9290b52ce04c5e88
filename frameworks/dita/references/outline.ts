import type { OutlineSource, Step } from "../../../src/assembly/index.ts";
import { fileNameOf, splitFragment } from "../../../src/base/index.ts";
import { childOf, valueOf } from "./classes.ts";
import type { Contents } from "./contents.ts";
import type { Links } from "./links.ts";
import type { MapNode } from "./map-node.ts";
import { entryText } from "./metadata.ts";

/** The topic references alone, without those of relationship tables. */
export function outlineOf(nodes: readonly MapNode[], links: Links, contents: Contents): OutlineSource[] {
  return nodes.flatMap((node) => {
    if (node.is("map/reltable")) return [];
    const children = outlineOf(node.children, links, contents);
    if (!node.isTopicReference) return children;
    const { element, setting, resource, isResource } = node;
    const hasTitle =
      valueOf(element, "navtitle") ?? childOf(childOf(element, "map/topicmeta"), "topic/navtitle");
    const name = valueOf(element, "keys") ?? valueOf(element, "keyref");
    const targetKind = resource && (resource.format === "ditamap" ? "map" : "topic");
    const isHeading = hasTitle && !node.is("mapgroup-d/topicgroup");

    async function follow(): Promise<Step> {
      const step = await (isResource ? links.key(node) : links.link(element, setting));
      const isOwn = !step.label || node.attribute("locktitle") === "yes";
      return {
        ...step,
        ...(isOwn && (await entryText("navtitle", [node, ...node.definitions], setting, contents))),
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
