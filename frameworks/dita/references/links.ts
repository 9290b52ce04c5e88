/** Follows one reference of a DITA element. */
import {
  anchorName,
  type Context,
  cycleMessage,
  DEPTH_LIMIT,
  depthMessage,
  type Fault,
  faultAt,
  type Files,
  type SourceElement,
  SourceFile,
  type Step,
  textFragment,
  Unavailable,
} from "../../../src/assembly/index.ts";
import { fileNameOf, isRemote, resolveUrl, splitFragment } from "../../../src/base/index.ts";
import type { Attribute, StartTag } from "../../../src/xml/index.ts";
import { followHref, formatOf, leadsOutside, type Reader } from "./addresses.ts";
import { cascaded, is, valueOf } from "./classes.ts";
import type { Contents } from "./contents.ts";
import { type Binding, bindingOf, keyOf } from "./keys.ts";
import { keyText } from "./labels.ts";
import type { MapNode } from "./map-node.ts";
import { MapTree } from "./map-tree.ts";
import { entryText, metadataOf } from "./metadata.ts";
import { pulled, replaces, reuseTarget } from "./reuse.ts";
import type { Setting } from "./setting.ts";
import { Targets } from "./targets.ts";

const REFERRING = new Set(["conref", "conkeyref", "href", "keyref", "data", "datakeyref"]);
const isReferring = ({ name }: Attribute): boolean => REFERRING.has(name);

export const refers = (tag: StartTag): boolean => tag.namespace === "" && tag.attributes.some(isReferring);

/** Whether its purpose is to lead somewhere, unlike that of a term or a phrase with a key. */
export const isLink = (element: SourceElement): boolean =>
  is(element, "topic/xref") || is(element, "topic/link");

export class Links {
  private readonly targets: Targets;
  private readonly steps = new WeakMap<SourceElement, { scope: string; step: Promise<Step> }>();
  private readonly peers = new Map<MapNode, Promise<Links | undefined>>();

  constructor(
    private readonly tree: MapTree,
    private readonly files: Files,
    private readonly contents: Contents,
    /** Without a map, a key that is not defined may well be defined elsewhere. */
    private readonly knowsKeys: boolean,
  ) {
    this.targets = new Targets(tree, files, contents);
  }

  /** Checking and assembling follow the same references, so the step of one that no reuse brought is kept. */
  follow(element: SourceElement, context: Context): Promise<Step> {
    if (context.via.length > 0 || !this.contents.hasPushes) return this.followAfresh(element, context);
    const known = this.steps.get(element);
    if (known?.scope === context.scope) return known.step;
    const step = this.followAfresh(element, context);
    this.steps.set(element, { scope: context.scope, step });
    return step;
  }

  private async followAfresh(element: SourceElement, context: Context): Promise<Step> {
    const [host, setting] = this.placeOf(element, context);
    const fault = this.tree.reader.faults.get(element);
    if (fault && !replaces(element.tag)) return { faults: [fault] };
    if (replaces(element.tag)) {
      const brought: Reader["brought"] = async (topic, id) =>
        (await this.contents.find(topic, id, setting))?.source;
      return this.reuse(element, context, { ...this.targets.reader, brought });
    }
    if (valueOf(element, "conaction") && (valueOf(element, "conref") ?? valueOf(element, "conkeyref"))) {
      const { link, faults } = await this.reuse(element, context);
      return { link, faults };
    }
    if (is(element, "pr-d/coderef")) return this.code(element, setting);
    if (is(element, "topic/object")) return this.object(element, setting);
    const step = await this.link(element, setting, host);
    const { link, faults } = step;
    if (is(element, "svg-d/svgref")) return { image: link, faults };
    if (is(element, "mathml-d/mathmlref") && link && !link.isExternal) {
      const file = await this.files.xml(link.url);
      return file instanceof SourceFile
        ? { content: [file.root] }
        : faultAt(element, file.describe(fileNameOf(link.url)));
    }
    if (!is(element, "topic/image")) return step;
    // A key that has only text gives the alternative for the image's own file.
    const own = link || faults ? step : await followHref(element, this.files);
    return { image: own.link, label: own.link && step.label, scope: step.scope, faults: own.faults };
  }

  /** Follows a content reference. By default it finds only the ids that are written in its target's topic. */
  async reuse(element: SourceElement, context: Context, reader = this.targets.reader): Promise<Step> {
    const [host, setting] = this.placeOf(element, context);
    const step = await reuseTarget(element, setting, reader, host);
    const first = step.link?.element;
    if (first) return replaces(element.tag) ? pulled(element, first, setting) : step;
    return step.faults ? step : this.undefinedKey(element, valueOf(element, "conkeyref")!, setting);
  }

  /** By `keyref`, or else by `href`. */
  async link(element: SourceElement, setting: Setting, host = element): Promise<Step> {
    const keyref = valueOf(element, "keyref");
    const binding = bindingOf(element, setting);
    if (binding.definitions.length > 0 || keyref === undefined || valueOf(element, "href"))
      return this.bound(element, setting, binding, host);
    return (await this.inPeer(element, keyref, setting)) ?? this.undefinedKey(element, keyref, setting);
  }

  /** What a key's definition leads to, with its text. */
  key(definition: MapNode): Promise<Step> {
    const { element, setting } = definition;
    const { definitions, holder } = bindingOf(element, setting);
    return this.bound(element, setting, { definitions: [definition, ...definitions], holder }, element, true);
  }

  private placeOf(element: SourceElement, { scope, via }: Context): [host: SourceElement, setting: Setting] {
    const host = via[0] ?? element;
    return [host, this.tree.top.withId(scope).at(host)];
  }

  private async bound(
    user: SourceElement,
    setting: Setting,
    binding: Binding,
    host: SourceElement,
    prefersKeyText = !is(user, "map/topicref") && !is(user, "abbrev-d/abbreviated-form"),
  ): Promise<Step> {
    const { definitions, holder } = binding;
    const keyref = valueOf(user, "keyref") ?? "";
    if (!holder)
      return faultAt(user, (definitions.length < DEPTH_LIMIT ? cycleMessage : depthMessage)(keyOf(keyref)));
    const step =
      (await this.target(user, setting, { definitions, holder }, host)) ?? excludedTarget(user, holder);
    const text =
      prefersKeyText || !step.label ? await this.textOf(definitions, user, setting, !step.label) : undefined;
    const isUnlinked =
      definitions[0]?.attribute("linking") === "none" &&
      !is(user, "map/topicref") &&
      !is(user, "topic/image");
    const link = isUnlinked ? undefined : step.link && { ...step.link, scope: step.scope ?? setting.id };
    if (text)
      return {
        ...text,
        link,
        faults: isLink(user) ? step.faults : step.faults?.filter(({ severity }) => !severity),
      };
    const needsName =
      step.link && !step.link.element && !is(user, "topic/image") && !is(user, "map/topicref");
    return { ...step, link, label: step.label ?? (needsName ? [nameOf(step.link)] : undefined) };
  }

  /** Undefined if a filter excludes it. */
  private async target(
    user: SourceElement,
    setting: Setting,
    { definitions, holder }: Binding & { holder: SourceElement },
    host: SourceElement,
  ): Promise<Step | undefined> {
    const [href, last] = [valueOf(holder, "href"), definitions.at(-1)];
    const id = last && valueOf(user, "keyref")?.split("/")[1];
    if (href === undefined) return last && valueOf(holder, "keyref") ? this.link(holder, last.setting) : {};
    if (!leadsOutside(holder, href) && /^dita(map)?$/.test(formatOf(holder, href)))
      return this.targets.follow({ user, host, setting, definitions, holder, href, id });
    const step = await followHref(holder, this.files);
    if (
      step.link?.isExternal &&
      !isRemote(href) &&
      cascaded(holder, "scope") === "peer" &&
      formatOf(holder, href) === "dita"
    )
      return { link: { url: await this.peerAddress(holder, href), isExternal: true } };
    return id && step.link?.isExternal ? { link: { ...step.link, url: `${step.link.url}#${id}` } } : step;
  }

  /** That of the first definition to have any. A navigation title counts if it is locked, or there is no other. */
  private async textOf(
    definitions: readonly MapNode[],
    user: SourceElement,
    setting: Setting,
    isLastResort: boolean,
  ): Promise<Pick<Step, "label" | "scope"> | undefined> {
    for (const definition of definitions) {
      for (const written of definition.element.elements)
        if (is(written, "map/topicmeta")) this.files.noteShown(written);
      const metadata = await metadataOf(definition, setting, this.contents);
      const label = metadata && keyText(metadata, user, setting);
      if (label) return { label, scope: definition.setting.id };
      const hasTitle = isLastResort || definition.attribute("locktitle") === "yes";
      const title = hasTitle && (await entryText("navtitle", [definition], setting, this.contents));
      if (title) return title;
    }
    return undefined;
  }

  /** The standard lets an element fall back on its own content, and a filter take a key away. */
  private undefinedKey(element: SourceElement, keyref: string, setting: Setting): Step {
    const name = keyOf(keyref);
    if (!this.knowsKeys || setting.keys.peerKey(name)) return {};
    const isEntry = is(element, "map/topicref") || is(element, "topic/link");
    if (this.tree.hasFilteredOutKey(name) || setting.keys.lookUp(name).length > 0)
      return warning(
        element,
        `The filter excludes every definition of the key "${name}".`,
        !isEntry && (isLink(element) || !hasText(element)),
      );
    const message = `The key "${name}" is not defined.`;
    const fallsBack = !isEntry && !replaces(element.tag) && !is(element, "topic/image") && hasText(element);
    return fallsBack ? warning(element, message, isLink(element)) : faultAt(element, message);
  }

  /** A key of a peer map gives its text. Where that publication will be found is not known here. */
  private async inPeer(element: SourceElement, keyref: string, setting: Setting): Promise<Step | undefined> {
    const [map, name] = setting.keys.peerKey(keyOf(keyref)) ?? [];
    if (!map || !name) return undefined;
    if (!this.peers.has(map)) this.peers.set(map, this.readPeer(map));
    const peer = await this.peers.get(map);
    if (!peer) return {};
    const top = peer.tree.tops[0]?.setting ?? peer.tree.top;
    const binding = bindingOf(element, top, name);
    if (binding.definitions.length === 0)
      return warning(element, `The peer map does not define the key "${name}".`, true);
    const { label, laterLabel, isExcerpt, scope, link } = await peer.bound(element, top, binding, element);
    return { label, laterLabel, isExcerpt, scope, link: link?.isExternal ? link : undefined };
  }

  /** Our pages are named by their topics' ids. A peer that is not at hand is taken to name them by their files, as is the custom. */
  private async peerAddress(holder: SourceElement, href: string): Promise<string> {
    const [path, fragment] = splitFragment(href);
    const file = await this.files.xml(path, holder.base);
    const id =
      file instanceof SourceFile
        ? (file.root.name === "dita" ? file.root.elements[0] : file.root)?.id
        : undefined;
    const topicId = fragment?.split("/")[0];
    if (!id) return path.replace(/\.\w+$/, ".html") + (topicId ? `#${topicId}` : "");
    return (
      path.replace(/[^/]*$/, `${anchorName(id)}.html`) +
      (topicId && topicId !== id ? `#${anchorName(topicId)}` : "")
    );
  }

  private async readPeer({ resource, setting }: MapNode): Promise<Links | undefined> {
    const { holder, href } = resource!;
    if (isRemote(href) || cascaded(holder, "scope") !== "peer") return undefined;
    const file = await this.files.xml(splitFragment(href)[0], holder.base);
    if (file instanceof Unavailable) return undefined;
    const tree = await MapTree.read(file, this.files, () => setting.peer());
    return tree.refusals.length > 0 ? undefined : new Links(tree, this.files, this.contents, false);
  }

  private async object(element: SourceElement, setting: Setting): Promise<Step> {
    const [keyref, data] = [valueOf(element, "datakeyref"), valueOf(element, "data")];
    const binding = bindingOf(element, setting, keyref ?? "");
    if (binding.definitions.length > 0) {
      const { link, faults } = await this.bound(element, setting, binding, element);
      return { link, faults };
    }
    if (data === undefined) return keyref ? this.undefinedKey(element, keyref, setting) : {};
    const codebase = valueOf(element, "codebase")?.replace(/\/?$/, "/") ?? "";
    const address = isRemote(data) ? data : codebase + data;
    if (isRemote(address)) return { link: { url: address, isExternal: true } };
    const failure = await this.files.probe(address, element.base);
    return failure
      ? faultAt(element, failure.describe(address))
      : { link: { url: resolveUrl(address, element.base)! } };
  }

  private async code(element: SourceElement, setting: Setting): Promise<Step> {
    const { holder } = bindingOf(element, setting);
    const href = holder && valueOf(holder, "href");
    if (!href || leadsOutside(holder, href)) return this.link(element, setting);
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

/** An address outside is all that a reader can go by. A file of the project goes by its name. */
const nameOf = ({ url, isExternal }: NonNullable<Step["link"]>): string =>
  isExternal ? url.replace(/^(mailto|tel):/i, "") : fileNameOf(url);

const hasText = ({ children }: SourceElement): boolean =>
  children.some((child) => typeof child !== "string" || child.trim() !== "");

function warning(element: SourceElement, message: string, isOmission: boolean): Step {
  const fault: Fault = { element, message, severity: "warning", isOmission };
  return { faults: [fault] };
}

/** An entry of a map and a related link go with their target. A sentence is left with a hole. */
function excludedTarget(user: SourceElement, holder: SourceElement): Step {
  if (is(user, "map/topicref")) return {};
  const name = valueOf(user, "keyref") ?? valueOf(holder, "href");
  const isOmission = is(user, "topic/xref") || (!is(user, "topic/link") && !hasText(user));
  return warning(user, `The target of "${name}" is excluded by the filter.`, isOmission);
}
