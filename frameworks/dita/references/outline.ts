import {
  fileNameOf,
  type OutlineSource,
  resolveUrl,
  splitFragment,
  type Step,
} from "../../../src/references/index.ts";
import { formatOf, leadsOutside } from "./addresses.ts";
import { cascaded, is, navigationTitleOf, valueOf } from "./classes.ts";
import type { Links } from "./links.ts";
import type { MapNode } from "./map-tree.ts";

/** Relationship tables and filters are left out. All that is under a resource is one too, across maps. */
export function outlineOf(nodes: readonly MapNode[], links: Links, isInResource = false): OutlineSource[] {
  return nodes
    .filter(({ element }) => !is(element, "map/reltable") && !is(element, "ditavalref-d/ditavalref"))
    .map(({ element, scope, children, holder = element }) => {
      const href = valueOf(holder, "href");
      const navigationTitle = navigationTitleOf(element);
      const role = cascaded(element, "processing-role");
      const isResource = role ? role === "resource-only" : isInResource;
      const name = valueOf(element, "keys") ?? valueOf(element, "keyref");
      const targetKind = href && (formatOf(holder, href) === "ditamap" ? "map" : "topic");
      const isHeading = navigationTitle !== undefined && !is(element, "mapgroup-d/topicgroup");

      async function follow(): Promise<Step> {
        const step = await (isResource ? links.key({ element, scope }) : links.link(element, scope));
        const isLocked = valueOf(element, "locktitle") === "yes";
        const label = isLocked ? (navigationTitle ?? step.label) : (step.label ?? navigationTitle);
        return { ...step, label, scope: step.scope ?? scope.id };
      }

      return {
        element,
        scope: scope.id,
        kind: isResource ? "resource" : targetKind || (isHeading ? "heading" : "group"),
        url: href && (leadsOutside(holder, href) ? href : resolveUrl(href, holder.base)),
        label:
          valueOf(element, "navtitle") ??
          ((href && fileNameOf(splitFragment(href)[0])) || name || element.name),
        keys: valueOf(element, "keys"),
        children: outlineOf(children, links, isResource),
        follow,
      };
    });
}
