/** From a key reference to the element that says where it leads. */
import { DEPTH_LIMIT, type SourceElement } from "../../../src/assembly/index.ts";
import { valueOf } from "./classes.ts";
import type { MapNode } from "./map-node.ts";
import type { Setting } from "./setting.ts";

/**
 * The effective definition. A branch's filter also chooses among those made outside it, and of the copies that
 * branch filtering makes of one definition, the nearest counts.
 */
export function definitionOf(key: string, setting: Setting): MapNode | undefined {
  const all = setting.keys.lookUp(key).map(({ node }) => node);
  if (!setting.filter) return all[0];
  const kept = all.filter((node) => !node.isExcludedIn(setting));
  const isCopy = ({ element: { origin, at } }: MapNode): boolean =>
    origin === kept[0]!.element.origin && at === kept[0]!.element.at;
  return kept
    .filter(isCopy)
    .sort((a, b) => b.setting.sharedDepth(setting) - a.setting.sharedDepth(setting))[0];
}

export interface Binding {
  /** Those that the reference leads through, the first being its own key's. */
  readonly definitions: MapNode[];
  /** The last of them, or the reference itself if its key is not defined. None if they never end. */
  readonly holder: SourceElement | undefined;
}

/** `keyref` is `key` or `key/id`. */
export function bindingOf(
  element: SourceElement,
  setting: Setting,
  keyref = valueOf(element, "keyref"),
): Binding {
  const definitions: MapNode[] = [];
  for (let next = keyref && definitionOf(keyOf(keyref), setting); next;) {
    if (definitions.includes(next) || definitions.length >= DEPTH_LIMIT)
      return { definitions, holder: undefined };
    definitions.push(next);
    const further = valueOf(next.element, "keyref");
    next = further && definitionOf(keyOf(further), next.setting);
  }
  return { definitions, holder: definitions.at(-1)?.element ?? element };
}

export const keyOf = (keyref: string): string => keyref.split("/")[0]!;
