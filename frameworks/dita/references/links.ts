/** Follows one reference of a DITA element. */
import {
  type Context,
  cycleMessage,
  DEPTH_LIMIT,
  depthMessage,
  faultAt,
  type Files,
  resolveUrl,
  type SourceElement,
  type SourceNode,
  splitFragment,
  type Step,
  textFragment,
  Unavailable,
} from "../../../src/references/index.ts";
import type { StartTag } from "../../../src/xml/index.ts";
import { elementIn, followAddress, followHref, followId, leadsOutside } from "./addresses.ts";
import { childOf, is, navigationTitleOf, topicOf, valueOf } from "./classes.ts";
import type { KeyDefinition, KeyScope } from "./key-scope.ts";
import { holderOf, type MapTree } from "./map-tree.ts";

const REUSE_ATTRIBUTES = ["conref", "conkeyref", "conrefend"];
const REFERRING = new Set(["conref", "conkeyref", "href", "keyref"]);

export const refers = (tag: StartTag): boolean =>
  tag.namespace === "" && tag.attributes.some(({ name }) => REFERRING.has(name));

/** An element that pushes its content somewhere else keeps it. */
export const replaces = ({ attributes }: StartTag): boolean =>
  attributes.some(({ name, value }) => (name === "conref" || name === "conkeyref") && value.trim() !== "") &&
  !attributes.some(({ name }) => name === "conaction");

export class Links {
  constructor(
    private readonly tree: MapTree,
    private readonly files: Files,
    /** Without a map, a key that is not defined may well be defined elsewhere. */
    private readonly knowsKeys: boolean,
  ) {}

  async follow(element: SourceElement, { scope: id, via }: Context): Promise<Step> {
    const host = via[0] ?? element;
    const scope = this.tree.scopeAt(host, id);
    if (valueOf(element, "conref") ?? valueOf(element, "conkeyref")) return this.reuse(element, scope, host);
    const refusal = this.tree.refusals.get(element);
    if (refusal) return faultAt(element, refusal);
    if (is(element, "pr-d/coderef")) return this.code(element, scope);
    const step = await this.link(element, scope, host);
    return is(element, "topic/image") ? { image: step.link, label: step.label, faults: step.faults } : step;
  }

  /** By `keyref`, or else by `href`. `passed` are the key definitions that led here. */
  async link(
    element: SourceElement,
    scope: KeyScope,
    host = element,
    passed: SourceElement[] = [],
  ): Promise<Step> {
    const keyref = valueOf(element, "keyref");
    const byKey = keyref === undefined ? undefined : await this.byKey(element, keyref, scope, passed);
    if (byKey?.link || byKey?.faults) return byKey;
    if (valueOf(element, "href") === undefined) return byKey ?? this.undefinedKey(element, keyref, scope);
    const direct = await followHref(element, this.files, host);
    return { ...direct, label: byKey?.label ?? direct.label };
  }

  /** What a key's definition leads to, with the text that it gives to `user`. */
  async key(
    { element, scope }: Pick<KeyDefinition, "element" | "scope">,
    user = element,
    passed: SourceElement[] = [],
  ): Promise<Step> {
    const step = await this.link(element, scope, element, [...passed, element]);
    const label = keyText(element, user) ?? step.label ?? navigationTitleOf(element);
    return { ...step, label, scope: step.scope ?? scope.id };
  }

  /** The element that `conkeyref`, or else `conref`, names. */
  async reuseTarget(element: SourceElement, scope: KeyScope, host = element): Promise<Step> {
    const [conkeyref, conref] = [valueOf(element, "conkeyref"), valueOf(element, "conref")];
    const byKey = conkeyref === undefined ? undefined : await this.byKey(element, conkeyref, scope, []);
    if (byKey?.link?.element || byKey?.faults) return byKey;
    if (conref) return followAddress(element, conref, this.files, host);
    if (!byKey) return this.undefinedKey(element, conkeyref, scope);
    return faultAt(element, `The key of "${conkeyref}" does not lead to a DITA topic or map.`);
  }

  /** Gives nothing if the key is not defined. */
  private async byKey(
    element: SourceElement,
    keyref: string,
    scope: KeyScope,
    passed: SourceElement[],
  ): Promise<Step | undefined> {
    const [name = "", id] = keyref.split("/");
    const [definition] = scope.lookUp(name);
    if (!definition) return undefined;
    if (passed.includes(definition.element)) return faultAt(element, cycleMessage(name));
    if (passed.length >= DEPTH_LIMIT) return faultAt(element, depthMessage(name));
    const step = await this.key(definition, element, passed);
    if (!id || !step.link) return step;
    if (step.link.element) return { ...followId(element, step.link.element, id), scope: step.scope };
    return step.link.isExternal ? { ...step, link: { ...step.link, url: `${step.link.url}#${id}` } } : step;
  }

  private undefinedKey(element: SourceElement, keyref: string | undefined, scope: KeyScope): Step {
    const name = keyref?.split("/")[0];
    if (name === undefined || !this.knowsKeys || scope.isPeerKey(name)) return {};
    return faultAt(element, `The key "${name}" is not defined.`);
  }

  private async reuse(element: SourceElement, scope: KeyScope, host: SourceElement): Promise<Step> {
    const { link, faults } = await this.reuseTarget(element, scope, host);
    const first = link?.element;
    if (!first || valueOf(element, "conaction")) return { link, faults };
    const own = element.tag.attributes.filter(
      ({ name }) => !REUSE_ATTRIBUTES.includes(name) && valueOf(element, name),
    );
    const attributes = { id: undefined, ...Object.fromEntries(own.map(({ name, value }) => [name, value])) };
    const end = valueOf(element, "conrefend");
    if (!end) return { content: [first], attributes };

    // The end is a sibling of the start, so only its id matters, whichever file a key has chosen.
    const id = end.replace(/.*[#/]/, "");
    const siblings = first.parent?.children ?? [first];
    const from = siblings.indexOf(first);
    const to = siblings.findIndex(
      (node, index) => index >= from && typeof node !== "string" && node.id === id,
    );
    if (to >= 0) return { content: siblings.slice(from, to + 1), attributes };
    const outer = topicOf(first) ?? first;
    if (!elementIn(outer, id)) return followId(element, outer, id);
    return faultAt(element, `The range cannot end at "${id}": that is not a later sibling of "${first.id}".`);
  }

  private async code(element: SourceElement, scope: KeyScope): Promise<Step> {
    const holder = holderOf(element, scope);
    const href = holder && valueOf(holder, "href");
    if (!href || leadsOutside(holder, href)) return this.link(element, scope);
    const [path, fragment] = splitFragment(href);
    const encoding = /charset=([\w-]+)/.exec(valueOf(element, "format") ?? "")?.[1];
    const text = await this.files.text(path, holder.base, encoding);
    if (text instanceof Unavailable) return faultAt(holder, text.describe(path));
    const part = fragment ? textFragment(text, asTextFragment(fragment)) : text;
    if (part === undefined) return faultAt(element, `"${fragment}" selects nothing in "${path}".`);
    return { content: [part], textUrl: resolveUrl(path, holder.base) };
  }
}

/** DITA-OT adds `line-range(first,last)`, and `token=start,end` for the lines between two marks. */
function asTextFragment(fragment: string): string {
  const [, first, last = ""] = /^line-range\((\d+)(?:,\s*(\d+))?\)$/.exec(fragment) ?? [];
  if (first) return `line=${Math.max(Number(first) - 1, 0)},${last}`;
  const [isToken, start, end] = /^token=([^,]*),?(.*)$/.exec(fragment) ?? [];
  return isToken ? `search=${start && `#${start}#;after`},${end && `#${end}#;before`}` : fragment;
}

/** A link prefers the definition's link text, and a phrase its keyword. */
function keyText(definition: SourceElement, user: SourceElement): readonly SourceNode[] | undefined {
  const metadata = childOf(definition, "map/topicmeta");
  const keyword = childOf(childOf(metadata, "topic/keywords"), "topic/keyword", "topic/term");
  const linktext = childOf(metadata, "map/linktext", "topic/linktext");
  const text =
    is(user, "topic/xref") || is(user, "topic/link") ? (linktext ?? keyword) : (keyword ?? linktext);
  return text && [text];
}
