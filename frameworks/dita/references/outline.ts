import { fileNameOf, type OutlineSource, splitFragment, type Step } from "../../../src/references/index.ts";
import { navigationTitleOf, valueOf } from "./classes.ts";
import type { Links } from "./links.ts";
import type { MapNode } from "./map-node.ts";

/** The topic references alone, without those of relationship tables. */
export function outlineOf(nodes: readonly MapNode[], links: Links): OutlineSource[] {
  return nodes.flatMap((node) => {
    if (node.is("map/reltable")) return [];
    const children = outlineOf(node.children, links);
    if (!node.isTopicReference) return children;
    const { element, setting, resource, isResource } = node;
    const navigationTitle = navigationTitleOf(element, setting.excludes);
    const name = valueOf(element, "keys") ?? valueOf(element, "keyref");
    const targetKind = resource && (resource.format === "ditamap" ? "map" : "topic");
    const isHeading = navigationTitle !== undefined && !node.is("mapgroup-d/topicgroup");

    async function follow(): Promise<Step> {
      const step = await (isResource ? links.key(node) : links.link(element, setting));
      const isOwn = navigationTitle && (!step.label || node.attribute("locktitle") === "yes");
      return isOwn ? { ...step, label: navigationTitle, scope: setting.id } : step;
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
