/** Which copy of a topic or element a link leads to, and whether the filters leave it. */
import {
  type Files,
  percentDecoded,
  type Referent,
  resolveUrl,
  type SourceElement,
  splitFragment,
  Unavailable,
} from "tagwright/framework";
import { elementIn, followAddress, linkTo, missingId, type Reader } from "./addresses.ts";
import { childOf, is, isMap, topicOf, valueOf } from "./classes.ts";
import type { Contents, Located } from "./contents.ts";
import type { Environment } from "./environment.ts";
import type { Binding } from "./keys.ts";
import { abbreviationFor, labelFor } from "./link-text.ts";
import { holds, type MapTree } from "./map-tree.ts";
import { replaces } from "./reuse.ts";
import { titleFor } from "./titles.ts";

export interface Request extends Binding {
  readonly user: SourceElement;
  /** The element that `user` stands for in the published topic: itself, unless reuse brought it there. */
  readonly host: SourceElement;
  readonly environment: Environment;
  readonly holder: SourceElement;
  readonly href: string;
  /** The id after a key. */
  readonly id: string | undefined;
}

export class Targets {
  /** It also finds a file by the name of a copy. */
  readonly reader: Reader;

  constructor(
    private readonly tree: MapTree,
    private readonly files: Files,
    private readonly contents: Contents,
  ) {
    this.reader = {
      probe: (href, base) => files.probe(href, base),
      async xml(href, base = href) {
        const url = resolveUrl(href, base) ?? href;
        const [copy] = tree.copiesNamed(url);
        const own = copy && tree.placementsOf(url).length === 0 ? undefined : await files.xml(href, base);
        return copy && (!own || own instanceof Unavailable) ? files.xml(copy.url) : own!;
      },
    };
  }

  /** Undefined if a filter excludes the target. */
  async follow(request: Request): Promise<Referent | undefined> {
    const { user, host, holder, href, definitions } = request;
    const [path, fragment = ""] = splitFragment(href);
    const [topicId = "", inner] = fragment.split("/");
    const id = request.id ?? (inner && percentDecoded(inner));
    const isSameTopic = topicId === "." && definitions.length === 0;
    // In reused content `.` is the topic that reuses it, or else, if that lacks the id, the one it is written in.
    const inHost =
      isSameTopic && host !== user
        ? await this.inHost(request, (topic) => (id ? topic.withId(id) : topic))
        : undefined;
    if (inHost) return inHost;

    const referent = await followAddress(holder, `${path}#${topicId}`, this.reader);
    const topic = referent.link?.element;
    if (!topic) return referent;
    if (isMap(topic.file)) {
      const target = id ? elementIn(topic, id) : topic;
      return target
        ? request.environment.hides(target)
          ? undefined
          : linkTo(target)
        : missingId(user, topic, id!);
    }
    const written = id ? elementIn(topic, id) : undefined;
    // What is reused together stays linked together.
    const isCarried = written && host !== user && user.file === topic.file && definitions.length === 0;
    const carried = isCarried
      ? await this.inHost(request, (own) => own.descendants().find(({ source }) => source === written))
      : undefined;
    if (carried) return carried;

    const use = this.useOf(written ?? topic, request, resolveUrl(path, holder.base));
    if (use.hides(topic) || this.tree.hasFilteredOut(topic)) return undefined;
    const isLabelPublished = this.tree
      .placementsOf(topic.file.url)
      .some((copy) => copy.node.use === use && holds(copy, topic));
    const hasLinkTitle = !!titleFor("linktext", childOf(topic, "topic/prolog")?.elements ?? []);
    if (!id && !hasLinkTitle && !replaces(topic.tag) && !is(user, "abbrev-d/abbreviated-form"))
      return {
        ...linkTo(topic),
        link: { url: topic.file.url, element: topic, ids: [topic.id ?? ""] },
        scope: use.id,
        isLabelPublished,
      };
    const target = await (id ? this.contents.find(topic, id, use) : this.contents.of(topic, use));
    if (target) return { ...this.referentOf(target, topic, use, request), isLabelPublished };
    if (!id || (written && !written.parent?.closest(({ tag }) => replaces(tag)))) return undefined;
    // `key/id` may also name a topic nested in the key's.
    const nested = request.id && topic.file.elementsWithId(id).find((each) => topicOf(each) === each);
    if (nested) return this.follow({ ...request, href: `${path}#${id}`, id: undefined });
    return missingId(request.id ? user : holder, topic, id);
  }

  private async inHost(
    request: Request,
    pick: (topic: Located) => Located | undefined,
  ): Promise<Referent | undefined> {
    const { host, environment } = request;
    const topic = (await followAddress(host, "#.", this.files)).link?.element;
    const content = topic && (await this.contents.of(topic, environment));
    const target = content && pick(content);
    return target && this.referentOf(target, topic, environment, request);
  }

  private referentOf(
    target: Located,
    topic: SourceElement,
    use: Environment,
    { user, host }: Request,
  ): Referent {
    // Its number changes with the items around it.
    if (target.is("topic/li") && target.parent) this.files.noteShown(target.parent.source);
    const ids = [topic.id ?? "", ...(target.parent ? [target.attribute("id") ?? ""] : [])];
    const language = [host, this.tree.root.root]
      .map((element) => element.closest((each) => !!valueOf(each, "xml:lang"))?.attribute("xml:lang"))
      .find(Boolean);
    const isAbbreviation = is(user, "abbrev-d/abbreviated-form") && target.is("glossentry/glossentry");
    return {
      ...(isAbbreviation ? abbreviationFor(target) : labelFor(target, language ?? "en")),
      link: { url: topic.file.url, element: target.source, ids },
      scope: use.id,
    };
  }

  /** A key that places a topic means that copy. Otherwise it is the nearest copy of the name that is written. */
  private useOf(
    target: SourceElement,
    { host, environment, definitions }: Request,
    name: string | undefined,
  ): Environment {
    const placing = definitions.find((node) => this.tree.placements.has(node));
    if (placing) return placing.use;
    const { url } = target.file;
    const last = definitions.at(-1)?.environment;
    const from = last && !environment.isWithin(last) ? last : environment;
    if (url === host.file.url && name === url && from === environment) return environment;
    const copies = name && name !== url ? this.tree.copiesNamed(name) : this.tree.placementsOf(url);
    const ranked = copies
      .filter((copy) => holds(copy, target))
      .map(({ node: { use }, name: own }) => ({
        use,
        rank: [-use.sharedDepth(from), +use.hides(target), +(own !== name), use.depth],
      }));
    const before = (a: number[], b: number[]): number =>
      a.map((each, at) => each - b[at]!).find(Boolean) ?? 0;
    return ranked.sort((a, b) => before(a.rank, b.rank))[0]?.use ?? from;
  }
}
