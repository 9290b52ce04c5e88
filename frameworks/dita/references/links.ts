/** Follows one reference of a DITA element. */
import {
  anchorName,
  type Attribute,
  cached,
  type Context,
  DEPTH_LIMIT,
  type Derived,
  endlessAt,
  faultAt,
  fileNameOf,
  type Files,
  isRemote,
  omissionAt,
  type Referent,
  resolveUrl,
  type SourceElement,
  SourceFile,
  splitFragment,
  type StartTag,
  textFragment,
  Unavailable,
  warningAt,
} from "tagwright/framework";
import { followHref, formatOf, leadsOutside, type Reader } from "./addresses.ts";
import { cascaded, childOf, is, valueOf } from "./classes.ts";
import type { Contents } from "./contents.ts";
import type { Environment } from "./environment.ts";
import { type Binding, bindingOf, keyOf } from "./keys.ts";
import { entryText, keyText, metadataOf } from "./link-text.ts";
import type { MapNode } from "./map-node.ts";
import { MapTree } from "./map-tree.ts";
import { pulled, replaces, reuseTarget } from "./reuse.ts";
import { Targets } from "./targets.ts";

/** Copied as it is, such a page would show what the filters exclude, and lack what it reuses. */
const OF_HDITA = /<\w[^<>]*\sdata-(props|conref|keyref|conkeyref)=["']?[\w#.]/;

const REFERRING = new Set(["conref", "conkeyref", "href", "keyref", "data", "datakeyref"]);
const isReferring = ({ name }: Attribute): boolean => REFERRING.has(name);

export const refers = (tag: StartTag): boolean => tag.namespace === "" && tag.attributes.some(isReferring);

/** Whether its purpose is to lead somewhere, unlike that of a term or a phrase with a key. */
export const isLink = (element: SourceElement): boolean =>
  is(element, "topic/xref") || is(element, "topic/link");

export class Links {
  private readonly targets: Targets;
  private readonly followed = new WeakMap<SourceElement, { scope: string; referent: Derived<Referent> }>();
  private readonly peers = new Map<MapNode, Derived<Links | undefined>>();

  constructor(
    private readonly tree: MapTree,
    private readonly files: Files,
    private readonly contents: Contents,
    /** Without a map, a key that is not defined may well be defined elsewhere. */
    private readonly knowsKeys: boolean,
  ) {
    this.targets = new Targets(tree, files, contents);
  }

  /** Checking and assembling follow the same references, so the referent of one that no reuse brought is kept. */
  follow(element: SourceElement, context: Context): Promise<Referent> {
    if (context.via.length > 0 || !this.contents.hasPushes) return this.followAfresh(element, context);
    const known = this.followed.get(element);
    if (known?.scope === context.scope && !known.referent.isStale) return known.referent.value;
    const referent = this.files.derive(() => this.followAfresh(element, context));
    this.followed.set(element, { scope: context.scope, referent });
    return referent.value;
  }

  private async followAfresh(element: SourceElement, context: Context): Promise<Referent> {
    const [host, environment] = this.placeOf(element, context);
    const fault = this.tree.reader.faults.get(element);
    if (fault && !replaces(element.tag)) return { faults: [fault] };
    if (replaces(element.tag)) {
      const brought: Reader["brought"] = async (topic, id) =>
        (await this.contents.find(topic, id, environment))?.source;
      return this.reuse(element, context, { ...this.targets.reader, brought });
    }
    if (valueOf(element, "conaction") && (valueOf(element, "conref") ?? valueOf(element, "conkeyref"))) {
      const { link, faults } = await this.reuse(element, context);
      return { link, faults };
    }
    if (is(element, "topic/include"))
      return orFallback(element, await this.included(element, environment, host));
    return this.byType(element, environment, host);
  }

  /** The `include` of DITA 2.0, which brings a file's text unless it asks for XML. */
  private async included(
    element: SourceElement,
    environment: Environment,
    host: SourceElement,
  ): Promise<Referent> {
    const parse = valueOf(element, "parse") ?? "text";
    if (parse === "text") return this.code(element, environment);
    if (parse !== "xml")
      return faultAt(element, `A file cannot be included as "${parse}", only as "text" or "xml".`);
    if (is(element, "svg-d/svgref")) return this.byType(element, environment, host);
    const { holder } = bindingOf(element, environment);
    const href = holder && valueOf(holder, "href");
    if (!href || leadsOutside(holder, href)) return this.link(element, environment, host);
    const [path, id] = splitFragment(href);
    const file = await this.files.xml(path, holder.base);
    if (!(file instanceof SourceFile)) return file.faultAt(holder, path);
    const part = id ? file.elementsWithId(id)[0] : file.root;
    return part
      ? { content: [part] }
      : faultAt(element, `There is no id "${id}" in ${fileNameOf(file.url)}.`, "missing-id");
  }

  private async byType(
    element: SourceElement,
    environment: Environment,
    host: SourceElement,
  ): Promise<Referent> {
    if (is(element, "pr-d/coderef")) return this.code(element, environment);
    if (is(element, "topic/object")) return this.object(element, environment);
    const referent = await this.link(element, environment, host);
    const { link, faults } = referent;
    if (is(element, "svg-d/svgref")) return { image: link, faults };
    if (is(element, "mathml-d/mathmlref") && link && !link.isExternal) {
      const file = await this.files.xml(link.url);
      return file instanceof SourceFile
        ? { content: [file.root] }
        : file.faultAt(element, fileNameOf(link.url));
    }
    if (!is(element, "topic/image")) return referent;
    // A key that has only text gives the alternative for the image's own file.
    const own = link || faults ? referent : await followHref(element, this.files);
    return { image: own.link, label: own.link && referent.label, scope: referent.scope, faults: own.faults };
  }

  /** Follows a content reference. By default it finds only the ids that are written in its target's topic. */
  async reuse(element: SourceElement, context: Context, reader = this.targets.reader): Promise<Referent> {
    const [host, environment] = this.placeOf(element, context);
    const referent = await reuseTarget(element, environment, reader, host);
    const first = referent.link?.element;
    if (first) return replaces(element.tag) ? pulled(element, first, environment) : referent;
    return referent.faults
      ? referent
      : this.undefinedKey(element, valueOf(element, "conkeyref")!, environment);
  }

  /** By `keyref`, or else by `href`. */
  async link(element: SourceElement, environment: Environment, host = element): Promise<Referent> {
    const keyref = valueOf(element, "keyref");
    const binding = bindingOf(element, environment);
    if (binding.definitions.length > 0 || keyref === undefined || valueOf(element, "href"))
      return this.bound(element, environment, binding, host);
    return (
      (await this.inPeer(element, keyref, environment)) ?? this.undefinedKey(element, keyref, environment)
    );
  }

  /** What a key's definition leads to, with its text. */
  key(definition: MapNode): Promise<Referent> {
    const { element, environment } = definition;
    const { definitions, holder } = bindingOf(element, environment);
    return this.bound(
      element,
      environment,
      { definitions: [definition, ...definitions], holder },
      element,
      true,
    );
  }

  private placeOf(
    element: SourceElement,
    { scope, via }: Context,
  ): [host: SourceElement, environment: Environment] {
    const host = via[0] ?? element;
    return [host, this.tree.top.withId(scope).at(host)];
  }

  private async bound(
    user: SourceElement,
    environment: Environment,
    binding: Binding,
    host: SourceElement,
    prefersKeyText = !is(user, "map/topicref") && !is(user, "abbrev-d/abbreviated-form"),
  ): Promise<Referent> {
    const { definitions, holder } = binding;
    const keyref = valueOf(user, "keyref") ?? "";
    if (!holder) return { faults: [endlessAt(user, keyOf(keyref), definitions.length < DEPTH_LIMIT)] };
    const referent =
      (await this.target(user, environment, { definitions, holder }, host)) ?? excludedTarget(user, holder);
    const text =
      prefersKeyText || !referent.label
        ? await this.textOf(definitions, user, environment, !referent.label)
        : undefined;
    const isUnlinked =
      definitions[0]?.attribute("linking") === "none" &&
      !is(user, "map/topicref") &&
      !is(user, "topic/image");
    const link = isUnlinked
      ? undefined
      : referent.link && { ...referent.link, scope: referent.scope ?? environment.id };
    if (text)
      return {
        ...text,
        link,
        faults: isLink(user) ? referent.faults : referent.faults?.filter(({ severity }) => !severity),
      };
    const needsName =
      referent.link && !referent.link.element && !is(user, "topic/image") && !is(user, "map/topicref");
    return { ...referent, link, label: referent.label ?? (needsName ? [nameOf(referent.link)] : undefined) };
  }

  /** Undefined if a filter excludes it. */
  private async target(
    user: SourceElement,
    environment: Environment,
    { definitions, holder }: Binding & { holder: SourceElement },
    host: SourceElement,
  ): Promise<Referent | undefined> {
    const [href, last] = [valueOf(holder, "href"), definitions.at(-1)];
    const id = last && valueOf(user, "keyref")?.split("/")[1];
    if (href === undefined)
      return last && valueOf(holder, "keyref") ? this.link(holder, last.environment) : {};
    const format = leadsOutside(holder, href) ? "" : formatOf(holder, href);
    const page = /^html?$/.test(format) ? resolveUrl(splitFragment(href)[0], holder.base) : undefined;
    // A page that the map places is a topic in HDITA, whatever a link calls it.
    if (/^dita(map)?$/.test(format) || (page && this.tree.placementsOf(page).length > 0))
      return this.targets.follow({ user, host, environment, definitions, holder, href, id });
    const text = page && (await this.files.text(page));
    if (typeof text === "string" && OF_HDITA.test(text)) {
      const message = `"${href}" is a topic in HDITA, and is not published as it is. Put it in the map with format="hdita".`;
      return { faults: [omissionAt(holder, message)] };
    }
    const referent = await followHref(holder, this.files);
    if (
      referent.link?.isExternal &&
      !isRemote(href) &&
      cascaded(holder, "scope") === "peer" &&
      formatOf(holder, href) === "dita"
    )
      return { link: { url: peerAddress(href), isExternal: true } };
    return id && referent.link?.isExternal
      ? { link: { ...referent.link, url: `${referent.link.url}#${id}` } }
      : referent;
  }

  /** That of the first definition to have any. A navigation title counts if it is locked, or there is no other. */
  private async textOf(
    definitions: readonly MapNode[],
    user: SourceElement,
    environment: Environment,
    isLastResort: boolean,
  ): Promise<Pick<Referent, "label" | "scope"> | undefined> {
    for (const definition of definitions) {
      for (const written of definition.element.elements)
        if (is(written, "map/topicmeta")) this.files.noteShown(written);
      const metadata = await metadataOf(definition, environment, this.contents);
      const label = metadata && keyText(metadata, user, environment);
      if (label) return { label, scope: definition.environment.id };
      const hasTitle = isLastResort || definition.locksTitle;
      const title = hasTitle && (await entryText("navtitle", [definition], environment, this.contents));
      if (title) return title;
    }
    return undefined;
  }

  /** The standard lets an element fall back on its own content, and a filter take a key away. */
  private undefinedKey(element: SourceElement, keyref: string, environment: Environment): Referent {
    const name = keyOf(keyref);
    if (!this.knowsKeys || environment.keys.peerKey(name)) return {};
    const isEntry = is(element, "map/topicref") || is(element, "topic/link");
    if (this.tree.hasFilteredOutKey(name) || environment.keys.lookUp(name).length > 0)
      return warning(
        element,
        `The filter excludes every definition of the key "${name}".`,
        !isEntry && (isLink(element) || !hasText(element)),
      );
    const message = `The key "${name}" is not defined.`;
    const fallsBack = !isEntry && !replaces(element.tag) && !is(element, "topic/image") && hasText(element);
    return fallsBack
      ? warning(element, message, isLink(element))
      : faultAt(element, message, "undefined-key");
  }

  /** A key of a peer map gives its text. Where that publication will be found is not known here. */
  private async inPeer(
    element: SourceElement,
    keyref: string,
    environment: Environment,
  ): Promise<Referent | undefined> {
    const [map, name] = environment.keys.peerKey(keyOf(keyref)) ?? [];
    if (!map || !name) return undefined;
    if (this.peers.get(map)?.isStale) this.peers.delete(map);
    const peer = await cached(this.peers, map, () => this.files.derive(() => this.readPeer(map))).value;
    if (!peer) return {};
    const top = peer.tree.tops[0]?.environment ?? peer.tree.top;
    const binding = bindingOf(element, top, name);
    if (binding.definitions.length === 0)
      return warning(element, `The peer map does not define the key "${name}".`, true);
    const { label, laterLabel, isExcerpt, scope, link } = await peer.bound(element, top, binding, element);
    return { label, laterLabel, isExcerpt, scope, link: link?.isExternal ? link : undefined };
  }

  private async readPeer({ resource, environment }: MapNode): Promise<Links | undefined> {
    const { holder, href } = resource!;
    if (isRemote(href) || cascaded(holder, "scope") !== "peer") return undefined;
    const file = await this.files.xml(splitFragment(href)[0], holder.base);
    if (file instanceof Unavailable) return undefined;
    const tree = await MapTree.read(file, this.files, () => environment.peer());
    return tree.refusals.length > 0 ? undefined : new Links(tree, this.files, this.contents, false);
  }

  private async object(element: SourceElement, environment: Environment): Promise<Referent> {
    const [keyref, data] = [valueOf(element, "datakeyref"), valueOf(element, "data")];
    const binding = bindingOf(element, environment, keyref ?? "");
    if (binding.definitions.length > 0) {
      const { link, faults } = await this.bound(element, environment, binding, element);
      return { link, faults };
    }
    if (data === undefined) return keyref ? this.undefinedKey(element, keyref, environment) : {};
    const codebase = valueOf(element, "codebase")?.replace(/\/?$/, "/") ?? "";
    const address = isRemote(data) ? data : codebase + data;
    if (isRemote(address)) return { link: { url: address, isExternal: true } };
    const failure = await this.files.probe(address, element.base);
    return failure
      ? failure.faultAt(element, address)
      : { link: { url: resolveUrl(address, element.base)! } };
  }

  private async code(element: SourceElement, environment: Environment): Promise<Referent> {
    const { holder } = bindingOf(element, environment);
    const href = holder && valueOf(holder, "href");
    if (!href || leadsOutside(holder, href)) return this.link(element, environment);
    const [path, fragment] = splitFragment(href);
    const encoding =
      valueOf(element, "encoding") ?? /charset=([\w-]+)/.exec(valueOf(element, "format") ?? "")?.[1];
    const text = await this.files.text(path, holder.base, encoding);
    if (text instanceof Unavailable) return text.faultAt(holder, path);
    const part = fragment ? textFragment(text, asTextFragment(fragment)) : text;
    if (part === undefined) return faultAt(element, `"${fragment}" selects nothing in "${path}".`);
    return { content: [part], textUrl: resolveUrl(path, holder.base) };
  }
}

/** A site names its pages after their files, and gives each id an anchor. */
function peerAddress(href: string): string {
  const [path, fragment = ""] = splitFragment(href);
  const id = fragment.split("/").at(-1);
  return path.replace(/\.\w+$/, ".html") + (id ? `#${anchorName(id)}` : "");
}

/** What cannot be included gives way to its fallback, and is then only a warning. Nothing is read from the web. */
function orFallback(element: SourceElement, referent: Referent): Referent {
  if (referent.content ?? referent.image) return referent;
  const faults = referent.faults?.length
    ? referent.faults
    : faultAt(element, "Only a file of the project can be included.").faults;
  const fallback = childOf(element, "topic/fallback");
  if (!fallback) return { faults };
  return {
    content: fallback.children,
    faults: faults.map(({ message }) => warningAt(element, message, "no-target")),
  };
}

/** DITA-OT adds `line-range(first,last)`, and `token=start,end` for the lines between two marks. */
function asTextFragment(fragment: string): string {
  const [, first, last = ""] = /^line-range\((\d+)(?:,\s*(\d+))?\)$/.exec(fragment) ?? [];
  if (first) return `line=${Math.max(Number(first) - 1, 0)},${last}`;
  const [isToken, start, end] = /^token=([^,]*),?(.*)$/.exec(fragment) ?? [];
  return isToken ? `search=${start && `#${start}#;after`},${end && `#${end}#;before`}` : fragment;
}

/** An address outside is all that a reader can go by. A file of the project goes by its name. */
const nameOf = ({ url, isExternal }: NonNullable<Referent["link"]>): string =>
  isExternal ? url.replace(/^(mailto|tel):/i, "") : fileNameOf(url);

const hasText = ({ children }: SourceElement): boolean =>
  children.some((child) => typeof child !== "string" || child.trim() !== "");

const warning = (element: SourceElement, message: string, isOmission: boolean): Referent => ({
  faults: [{ ...warningAt(element, message, "no-target"), isOmission }],
});

/** An entry of a map and a related link go with their target. A sentence is left with a hole. */
function excludedTarget(user: SourceElement, holder: SourceElement): Referent {
  if (is(user, "map/topicref")) return {};
  const name = valueOf(user, "keyref") ?? valueOf(holder, "href");
  const isOmission = is(user, "topic/xref") || (!is(user, "topic/link") && !hasText(user));
  return warning(user, `The target of "${name}" is excluded by the filter.`, isOmission);
}
