/** The paths, ids and keys that an element's attributes spell. */
import {
  type Files,
  idDefinition,
  isRemote,
  type Mention,
  type Referent,
  type SourceElement,
  splitFragment,
} from "tagwright/framework";
import { elementIn, followAddress } from "./addresses.ts";
import { is, topicOf, valueOf } from "./classes.ts";
import type { KeyScope } from "./keys.ts";
import type { Links } from "./links.ts";

const targetOf = ({ link }: Referent): SourceElement[] => (link?.element ? [link.element] : []);

export function mentionsOf(element: SourceElement, scope: KeyScope, links: Links, files: Files): Mention[] {
  /** Every element that `key/id` can mean, whichever definition of the key a filter leaves. */
  async function idThroughKey(key: string, id: string): Promise<SourceElement[]> {
    const keyed = await Promise.all(scope.lookUp(key).map(({ node }) => links.key(node)));
    return keyed.flatMap(targetOf).flatMap((outer) => elementIn(outer, id) ?? []);
  }

  function address(attribute: string, value: string): Mention[] {
    if (isRemote(value)) return [];
    const [path, fragment = ""] = splitFragment(value);
    const rangeKey = attribute === "conrefend" ? valueOf(element, "conkeyref")?.split("/")[0] : undefined;
    const ids = [...fragment.matchAll(/[^/]+/g)].map(({ 0: text, index }): Mention => {
      const start = path.length + 1 + index;
      const referents = async (): Promise<SourceElement[]> =>
        rangeKey
          ? idThroughKey(rangeKey, text)
          : targetOf(await followAddress(element, value.slice(0, start + text.length), files));
      return { kind: "id", attribute, start, text, referents };
    });
    return path ? [{ kind: "file", attribute, start: 0, text: path }, ...ids] : ids;
  }

  function keyReference(attribute: string, value: string): Mention[] {
    const [key = "", id] = value.split("/");
    const definitions = scope.lookUp(key.trim());
    const text = definitions[0]?.name ?? key;
    const referents = async (): Promise<SourceElement[]> => definitions.map(({ node }) => node.element);
    const mention: Mention = { kind: "key", attribute, start: key.lastIndexOf(text), text, referents };
    if (!id) return [mention];
    return [
      mention,
      { kind: "id", attribute, start: key.length + 1, text: id, referents: () => idThroughKey(key, id) },
    ];
  }

  function keyDefinitions(attribute: string, value: string): Mention[] {
    return [...value.matchAll(/\S+/g)].map(({ 0: text, index: start }) => {
      const referents = async (): Promise<SourceElement[]> => [
        element,
        ...scope.own(text).map(({ node }) => node.element),
      ];
      return { kind: "key", attribute, start, text, isDefinition: true, referents };
    });
  }

  const mentions = element.tag.attributes.flatMap(({ name, value }) => {
    if (element.tag.namespace !== "" || valueOf(element, name) === undefined) return [];
    if (name === "keys") return keyDefinitions(name, value);
    if (name === "subjectrefs")
      return [...value.matchAll(/[^\s/]+/g)].flatMap(({ 0: key, index }) =>
        keyReference(name, key).map((mention) => ({ ...mention, start: index + mention.start })),
      );
    if (/^(con|data)?keyref$/.test(name)) return keyReference(name, value);
    const isAddress =
      /^(href|conref|conrefend|mapref)$/.test(name) || (name === "data" && is(element, "topic/object"));
    return isAddress ? address(name, value) : [];
  });
  return [...idDefinition(element), ...mentions];
}

/** How a reference in another file goes on after the `#`. */
export function fragmentFor(element: SourceElement): string {
  const topic = topicOf(element);
  return topic && topic !== element ? `${topic.id ?? "."}/${element.id}` : element.id!;
}
