/** Content references that pull: what they take, and the attributes that it gets. */
import {
  type Attribute,
  type AttributeChanges,
  endlessAt,
  type Fault,
  faultAt,
  isRemote,
  isSourceElement,
  type Referent,
  relativeUrl,
  resolveUrl,
  SourceElement,
  type SourceNode,
  splitFragment,
  type StartTag,
  warningAt,
} from "tagwright/framework";
import { elementIn, followAddress, followHref, followId, type Reader } from "./addresses.ts";
import { is, topicOf, typeOf, USE_TARGET, valueOf } from "./classes.ts";
import type { Environment } from "./environment.ts";
import { bindingOf } from "./keys.ts";

/** An element that pushes its content somewhere else keeps it. */
export function replaces({ attributes }: StartTag): boolean {
  let refers = false;
  for (const { name, value } of attributes) {
    if (!name.startsWith("con") || value.trim() === "" || value === USE_TARGET) continue;
    if (name === "conaction") return false;
    refers ||= name === "conref" || name === "conkeyref";
  }
  return refers;
}

/** The element that `conkeyref`, or else `conref`, names. An empty result means that the key is not defined. */
export async function reuseTarget(
  element: SourceElement,
  environment: Environment,
  reader: Reader,
  host = element,
): Promise<Referent> {
  const [conkeyref, conref] = [valueOf(element, "conkeyref"), valueOf(element, "conref")];
  const { definitions, holder } = bindingOf(element, environment, conkeyref ?? "");
  if (!holder) return { faults: [endlessAt(element, conkeyref!, true)] };
  const { link, faults }: Referent = definitions.length > 0 ? await followHref(holder, reader) : {};
  if (faults) return { faults };
  const id = conkeyref?.split("/")[1];
  if (link?.element) return id ? followId(element, link.element, id, reader) : { link };
  if (conref) return followAddress(element, conref, reader, host);
  return definitions.length > 0
    ? faultAt(element, `The key of "${conkeyref}" does not lead to a DITA topic or map.`)
    : {};
}

/** What a reference to `first` brings. What is of the wrong kind is a fault, but is not withheld from the reader. */
export function pulled(element: SourceElement, first: SourceElement, environment: Environment): Referent {
  const range = rangeFrom(first, element);
  if (!Array.isArray(range)) return { faults: [range] };
  const last = range.at(-1) as SourceElement;
  const faults = [...new Set([first, last])].flatMap((target) => wrongKind(element, target, element) ?? []);
  const own = Object.fromEntries(specifiedOn(element).map(({ name, value }) => [name, value]));
  // A link is followed from the element that holds it, so one that is overridden needs an element of its own.
  const start = own.href || own.keyref ? combined(element, first, { place: first, content: first }) : first;
  const attributes = (target: SourceElement): AttributeChanges => {
    const isEnd = target === start || target === last;
    const overrides = isEnd || isKindOf(target, element) ? own : {};
    const id = target === start ? own.id : isEnd ? undefined : target.attribute("id");
    return { ...adapted(target, element), ...overrides, id };
  };
  const isRange = first !== last;
  const content = range
    .with(0, start)
    .filter((node) => !isRange || !isSourceElement(node) || !environment.excludes(node));
  const isHidden = !!first.parent && environment.hides(first.parent);
  if (isHidden) {
    const message =
      "The reused content stands in an element that the filter excludes, so it is left out here too.";
    faults.push(warningAt(element, message, "excluded-target"));
  }
  return { content, attributes, isExcluded: isHidden || (!isRange && environment.excludes(first)), faults };
}

/** The end is a sibling of the start, so only its id matters, whichever file a key has chosen. */
export function rangeFrom(first: SourceElement, reference: SourceElement): SourceNode[] | Fault {
  const id = valueOf(reference, "conrefend")?.replace(/.*[#/]/, "");
  if (!id) return [first];
  const siblings = first.parent?.children ?? [first];
  const from = siblings.indexOf(first);
  const to = siblings.findIndex((node, index) => index >= from && isSourceElement(node) && node.id === id);
  if (to >= 0) return siblings.slice(from, to + 1);
  const reason = elementIn(topicOf(first) ?? first, id)
    ? `that is not a later sibling of "${first.id}"`
    : "there is no such id";
  return { element: reference, message: `The range cannot end at "${id}": ${reason}.` };
}

/** Whether it is of the other's type, or specialises it. */
const isKindOf = (element: SourceElement, other: SourceElement): boolean =>
  element.name === other.name || is(element, typeOf(other) ?? "");

/** A fault at `reference`, unless `content` can stand where `place` does. Without classes that cannot be told. */
export function wrongKind(
  place: SourceElement,
  content: SourceElement,
  reference: SourceElement,
): Fault | undefined {
  if (isKindOf(content, place) || !typeOf(place) || !typeOf(content)) return undefined;
  const message = `<${content.name}> cannot stand for <${place.name}>: reused content must be of the same type, or specialise it.`;
  return { element: reference, message };
}

/** What `content` needs to stand at `place`: the language that it had, and a type that belongs there. */
export function adapted(content: SourceElement, place: SourceElement): AttributeChanges {
  const changes: Record<string, string | undefined> = {};
  for (const { name, value } of content.tag.attributes) if (value === USE_TARGET) changes[name] = undefined;
  for (const name of ["xml:lang", "dir"]) {
    const [had, gets] = [content, place].map((each) =>
      each.closest((outer) => !!valueOf(outer, name))?.attribute(name),
    );
    if (had && had.toLowerCase() !== gets?.toLowerCase()) changes[name] = had;
  }
  // The elements of a domain may stand wherever their base may. A topic keeps its type, since its body has one.
  const isStructural = content.attribute("class")?.startsWith("-") && !is(content, "topic/topic");
  if (isStructural && content.name !== place.name && isKindOf(content, place))
    changes.class = place.attribute("class");
  return changes;
}

/** Those that it gives to the resolved element. */
export const specifiedOn = (element: SourceElement): Attribute[] =>
  element.tag.attributes.filter(
    ({ name, value }) => !/^con(ref|keyref|refend|action)$/.test(name) && value.trim() !== USE_TARGET,
  );

/** One element with the attributes of `own` over those of `other`. It is named and placed as `place` is. */
export function combined(
  own: SourceElement,
  other: SourceElement,
  { place, content }: Record<"place" | "content", SourceElement>,
): SourceElement {
  const defaults = other.name === place.name ? [] : other.file.type.attributeDefaults(other.tag);
  // A chain of references goes on from `other` only if the content is its own.
  const written = content === other ? other.tag.attributes : specifiedOn(other);
  const inherited = [...defaults, ...written].filter(({ name }) => !/^(id|class|conaction)$/.test(name));
  const overriding = specifiedOn(own).filter(({ name }) => name !== "id" || place === own);
  const attributes = new Map(
    [
      ...inherited.map((each) => rebased(each, other, place)),
      ...overriding.map((each) => rebased(each, own, place)),
    ].map((attribute) => [attribute.name, attribute]),
  );
  const tag = { ...place.tag, attributes: [...attributes.values()] };
  const element = new SourceElement(place.file, place.parent, tag, place.origin, place.at);
  element.gaps = content.gaps;
  for (const child of content.children) element.children.push(child);
  return element;
}

function rebased(attribute: Attribute, from: SourceElement, to: SourceElement): Attribute {
  const { name, value } = attribute;
  const isPath = /^(href|conref|copy-to)$/.test(name) && !isRemote(value) && !/^(#\.|-dita-|$)/.test(value);
  if (!isPath || from.base === to.base) return attribute;
  const [path, fragment] = splitFragment(value);
  const url = resolveUrl(path, from.base);
  return url
    ? { ...attribute, value: relativeUrl(url, to.base) + (fragment ? `#${fragment}` : "") }
    : attribute;
}
