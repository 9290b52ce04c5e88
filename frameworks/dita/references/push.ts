import {
  type Files,
  type SourceElement,
  SourceFile,
  type Substitute,
} from "../../../src/references/index.ts";
import { valueOf } from "./classes.ts";
import type { Links } from "./links.ts";
import type { MapTree } from "./map-tree.ts";

/** For each element that content is pushed before, after or over: what stands there in the end. */
export async function pushedContent(
  tree: MapTree,
  links: Links,
  files: Files,
): Promise<Map<SourceElement, Substitute[]>> {
  const places = new Map<SourceElement, Record<"before" | "at" | "after", Set<SourceElement>>>();
  const members = await Promise.all(
    tree.members.map(async ({ url, scope }) => ({ file: await files.xml(url), scope })),
  );
  for (const { file, scope } of members) {
    if (!(file instanceof SourceFile) || !file.text.includes("conaction")) continue;
    for (const element of file.root.subtree()) {
      const action = valueOf(element, "conaction");
      if (action !== "mark" && action !== "pushreplace") continue;
      const target = (await links.reuseTarget(element, tree.scopeAt(element, scope))).link?.element;
      if (!target) continue;
      const place = places.get(target) ?? { before: new Set(), at: new Set([target]), after: new Set() };
      places.set(target, place);
      if (action === "pushreplace") {
        place.at = new Set([element]);
        continue;
      }
      const siblings = element.parent?.elements ?? [];
      const [previous, next] = [-1, 1].map((side) => siblings[siblings.indexOf(element) + side]);
      if (previous && valueOf(previous, "conaction") === "pushbefore") place.before.add(previous);
      if (next && valueOf(next, "conaction") === "pushafter") place.after.add(next);
    }
  }
  return new Map(
    [...places].map(([target, { before, at, after }]) => [
      target,
      [...before, ...at, ...after].map((element) =>
        element === target ? { element } : arrived(element, at.has(element) ? target.id : element.id),
      ),
    ]),
  );
}

/** A replacement takes its target's id, so that links still find it. */
function arrived(element: SourceElement, id: string | undefined): Substitute {
  return { element, attributes: { conaction: undefined, conref: undefined, conkeyref: undefined, id } };
}
