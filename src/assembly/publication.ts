import type { Node } from "prosemirror-model";
import { canonicalUrl, fileNameOf, percentDecoded } from "../base/index.ts";
import { type Cursor, isElement, kindOf, standaloneXml, tagOf } from "../model/index.ts";
import { loadLanguagesFor } from "../style/index.ts";
import { isInclude } from "../xml/index.ts";
import { type Assembly, type AssemblyOptions, type ExpandedNode, textOf } from "./assembly.ts";
import {
  conditionJudge,
  type ConditionSet,
  INCLUDED,
  jointJudge,
  type Judge,
  type ProfilingValue,
} from "./conditions.ts";
import type { Derived } from "./derived.ts";
import { Expansion, type ExpansionRules, type Resolution, unexpanded } from "./expansion.ts";
import type { ConditionUses } from "./filter-check.ts";
import { type Files, Unavailable } from "./files.ts";
import { Follower } from "./follower.ts";
import { PLAIN_VOCABULARY } from "./plain-vocabulary.ts";
import { inOrder, problemOf, type ReferenceProblem } from "./problems.ts";
import { isSourceElement, NO_OFFSET, SourceElement, type SourceFile, type SourceNode } from "./source.ts";
import { type Limits, type Survey, Surveyor } from "./survey.ts";
import { tablePartNamed } from "./tables.ts";
import { referencedIds } from "./usages.ts";
import type { Definition, OutlineSource, Referent, Vocabulary } from "./vocabulary.ts";

interface Titled {
  /** Reads what it must, the first time. */
  title(): Promise<string | undefined>;
}

export interface OutlineEntry extends Omit<OutlineSource, "children" | "follow">, Titled {
  readonly children: readonly OutlineEntry[];
  /** Why it leads nowhere, if it should and does not. */
  problem(): Promise<string | undefined>;
}

/** A key or id, with the element that defines it. */
export type Name = Pick<Definition, "kind" | "name" | "element">;

/** A key or id that a picker can offer. */
export interface Target extends Omit<Definition, "follow">, Titled {
  /** Where it leads, if anywhere. */
  link(): Promise<Referent["link"]>;
}

export interface ExpandedFile {
  readonly content: readonly ExpandedNode[];
  readonly problems: readonly ReferenceProblem[];
}

/** A file that was asked for by its URL cannot be read, or is ill-formed. */
export class UnavailableFileError extends Error {
  override readonly name = "UnavailableFileError";
}

async function requireFile(files: Files, url: string): Promise<SourceFile> {
  const file = await files.xml(url);
  if (file instanceof Unavailable) throw new UnavailableFileError(file.describe(fileNameOf(url)));
  return file;
}

/**
 * References as seen from one root: a map, a book, or a lone file. It describes the files as they
 * were; after a change, `References` gives a new one.
 */
export class Publication {
  /** What the publication's condition set says of an element's own attributes. */
  readonly judge: Judge;
  /** Why nothing may be published: a filter that cannot be applied, or a limit that is passed. */
  readonly refusals: readonly ReferenceProblem[];
  private readonly scopes: ReadonlyMap<string, string>;
  private readonly rules: ExpansionRules;
  private readonly resolutions = new Map<string, Promise<Resolution | undefined>>();
  private entries: readonly OutlineEntry[] | undefined;
  /** @internal The reading of its maps, if it is revisable. */
  opening: Derived<unknown> | undefined;
  private readonly surveyor: Surveyor;
  private readonly conditionUses: ConditionUses = new WeakMap();
  private surveyed: Promise<Survey> | undefined;
  private revisableSkeleton: Assembly | undefined;
  private namedIds: Promise<Set<string>> | undefined;

  private constructor(
    readonly root: SourceFile,
    readonly vocabulary: Vocabulary,
    /** Whether a name that nothing defines is a problem, as it is in a map or book. */
    readonly isWhole: boolean,
    /** @internal */
    readonly follower: Follower,
    judge: Judge | undefined,
    filterFaults: readonly ReferenceProblem[] = [],
    private readonly conditions?: ConditionSet,
  ) {
    this.refusals = [...filterFaults, ...(follower.resolver.refusals ?? [])];
    this.judge = judge ?? (() => INCLUDED);
    this.scopes = new Map(follower.resolver.members.toReversed().map(({ url, scope }) => [url, scope]));
    this.rules = {
      omits: (element, scope) =>
        this.judge(element).isExcluded || !!follower.resolver.filterIn?.(scope)?.(element).isExcluded,
      isAside: vocabulary.isAside,
      tablePartOf: vocabulary.tablePartOf ?? tablePartNamed,
    };
    this.surveyor = new Surveyor(follower, this.rules.omits, isWhole);
  }

  /** @internal */
  static async open(
    url: string,
    files: Files,
    conditions: ConditionSet | undefined,
    standsAlone: boolean,
  ): Promise<Publication> {
    const root = await requireFile(files, url);
    const vocabulary = (await root.type.vocabulary?.()) ?? PLAIN_VOCABULARY;
    const isWhole = standsAlone || vocabulary.isPublication(root);
    // The controlled values come from the unfiltered publication, since the filter depends on them.
    const whole = await vocabulary.open(root, files, () => false, isWhole);
    const judge = conditions && conditionJudge(conditions, vocabulary.profiling, whole.profilingValues);
    const resolver = judge
      ? await vocabulary.open(root, files, (element) => judge(element).isExcluded, isWhole)
      : whole;
    const follower = new Follower(vocabulary, resolver, files);
    const faults = conditions && [...(conditions.faults ?? []), ...(whole.profilingFaults ?? [])];
    return new Publication(root, vocabulary, isWhole, follower, judge, faults, conditions);
  }

  /** The project's files, as this publication reads them. */
  get files(): Files {
    return this.follower.files;
  }

  /** The URLs of the files that the root assembles. */
  get members(): string[] {
    return [...this.scopes.keys()].reverse();
  }

  get profilingValues(): readonly ProfilingValue[] {
    return this.follower.resolver.profilingValues;
  }

  /** A map's tree. No topic is read until its title is asked for. */
  get outline(): readonly OutlineEntry[] {
    const entry = ({ follow, children, ...rest }: OutlineSource): OutlineEntry => ({
      ...rest,
      children: children.map(entry),
      title: this.lazyTitle(follow, rest.scope),
      problem: async () =>
        (await this.follower.follow(rest.element, { scope: rest.scope, via: [] })).faults?.[0]?.message,
    });
    return (this.entries ??= this.follower.resolver.outline().map(entry));
  }

  /** Rejects with an `UnavailableFileError`. */
  file(url: string): Promise<SourceFile> {
    return requireFile(this.files, url);
  }

  has(url: string): boolean {
    return this.scopes.has(canonicalUrl(url));
  }

  /**
   * What an element of an open document refers to; undefined if it is no reference. It gives the same
   * promise for as long as the element's tag and those around it stay the same.
   */
  resolve(element: Cursor, scope = this.scopeOf(element.context.url)): Promise<Resolution | undefined> {
    const elements = [...element.ancestry()].filter(({ kind }) => kind === "element");
    const fallback =
      isInclude(element.tag) && !element.isEmpty ? standaloneXml(element.node) : element.isEmpty;
    const key = [scope, element.context.url, fallback, ...elements.map(({ tag }) => tag.raw)].join("\n");
    if (!this.resolutions.has(key))
      this.resolutions.set(
        key,
        loadLanguagesFor(key).then(() => this.resolveAfresh(element, scope)),
      );
    return this.resolutions.get(key)!;
  }

  /** `judge`, with the filters that the publication itself puts on a scope. */
  judgeIn(scope: string): Judge {
    const own = this.follower.resolver.filterIn?.(scope);
    return own ? jointJudge([this.judge, own]) : this.judge;
  }

  /** The publication, or one file of it, as a reader gets it. Each call builds it anew. */
  async assemble(options: AssemblyOptions = {}): Promise<Assembly> {
    const { resolver } = this.follower;
    if (resolver.assemble) return resolver.assemble(this, options);
    const { content, problems } = await this.expand(options.url ?? this.root.url);
    return { root: content.find((node) => typeof node !== "string"), problems };
  }

  /**
   * Has these files read again, for its survey and for `Assembly.revise`. False if the publication must be opened
   * anew, as when one of them is a map.
   */
  async takeIn(urls: readonly string[]): Promise<boolean> {
    const { files } = this;
    if (!this.opening || !urls.every((url) => files.isDocument(url))) return false;
    for (const url of urls) files.invalidate(url);
    return this.outlasts(urls);
  }

  /** @internal As `takeIn`, for documents that have been invalidated. */
  async outlasts(urls: readonly string[]): Promise<boolean> {
    this.surveyed = this.namedIds = undefined;
    return this.opening?.isStale === false && ((await this.follower.resolver.outlasts?.(urls)) ?? false);
  }

  /** A file with its references expanded, pushed content in place and excluded content left out. */
  async expand(url: string, scope = this.scopeOf(url)): Promise<ExpandedFile> {
    return this.expandNodes([(await this.file(url)).root], scope);
  }

  /** As `expand`, for a part of a file. */
  async expandNodes(nodes: readonly SourceNode[], scope: string, isSkeleton = false): Promise<ExpandedFile> {
    const substitutes = await this.follower.resolver.substitutes?.();
    const expansion = new Expansion(this.follower, { ...this.rules, substitutes, isSkeleton });
    return { content: await expansion.nodes(nodes, { scope, via: [] }), problems: expansion.problems };
  }

  /** One element with its references expanded, as for a preview. It reads no more files than it must. */
  expandElement(element: SourceElement, scope = this.scopeOf(element.file.url)): Promise<ExpandedNode[]> {
    return new Expansion(this.follower, this.rules).nodes([element], { scope, via: [] });
  }

  /** A referent's label as it reads in `scope`. */
  label(referent: Referent, scope: string): Promise<ExpandedNode[]> {
    return new Expansion(this.follower, this.rules).label(referent, { scope, via: [] });
  }

  /** What an element of an open document brings in, as that is written. Its addresses start from `base`. */
  async writtenContent(
    element: Cursor,
  ): Promise<{ content: readonly ExpandedNode[]; base: string } | undefined> {
    const copy = await this.copyOf(element);
    const { content, attributes } = await this.follower.follow(copy, {
      scope: this.scopeOf(copy.file.url),
      via: [],
    });
    return (
      content && {
        content: unexpanded(content, attributes),
        base: (content.find(isSourceElement) ?? copy).base,
      }
    );
  }

  /** The keys that the file at `from` can use. */
  keys(from = this.root.url, scope = this.scopeOf(from)): Target[] {
    return this.follower.resolver.keys(scope).map((definition) => this.target(definition, scope));
  }

  /** The ids of the file at `url`, with references as the file at `from` would write them. */
  async ids(url: string, from = url): Promise<Target[]> {
    const definitions = this.follower.resolver.ids(await requireFile(this.files, url), canonicalUrl(from));
    return definitions.map((definition) => this.target(definition, this.scopeOf(url)));
  }

  /** The ids and keys that an element of an open document refers to, and then those that it defines. */
  async namesOf(cursor: Cursor): Promise<Name[]> {
    const copy = await this.copyOf(cursor);
    const isOriginal = (each?: SourceElement, other?: SourceElement): boolean =>
      each?.tag.name === other?.tag.name &&
      each?.id === other?.id &&
      (!each || isOriginal(each.parent, other!.parent));
    const element =
      copy.file.root.subtree().find((each) => isSameTag(each, copy) && isOriginal(each, copy)) ?? copy;
    const mentions = this.follower.mentions(element, { scope: this.scopeOf(copy.file.url), via: [] });
    const names: Name[] = [];
    for (const { kind, text, referents } of mentions
      .toReversed()
      .sort((a, b) => +!!a.isDefinition - +!!b.isDefinition)) {
      const [definition] = (await referents?.()) ?? [];
      if (definition && kind !== "file")
        names.push({ kind, name: percentDecoded(text), element: definition });
    }
    return names;
  }

  /** Every broken reference and all that the assembly finds, each once, where it stands. */
  async check(assembly?: Assembly): Promise<readonly ReferenceProblem[]> {
    if (this.refusals.length > 0) return inOrder([...(await this.survey()).problems, ...this.refusals]);
    // Plain expansion meets no problem that the survey does not.
    const assembled = assembly ?? (this.follower.resolver.assemble && (await this.skeleton()));
    const mistakes = (assembled && (await this.follower.resolver.inspect?.(this, assembled))) ?? [];
    return inOrder([
      ...(await this.survey()).problems,
      ...(assembled?.problems ?? []),
      ...mistakes.map(problemOf),
      ...(await this.filterSlips()),
    ]);
  }

  /** Where the filters miss the text by a likely slip. With an error among them, nothing may be published. */
  async filterSlips(): Promise<ReferenceProblem[]> {
    const filters = [
      ...(this.conditions ? [this.conditions.rules] : []),
      ...(this.follower.resolver.filters ?? []),
    ];
    if (filters.length === 0) return [];
    const [{ uses }, { nearMisses }] = await Promise.all([this.survey(), import("./filter-check.ts")]);
    return nearMisses(
      filters,
      uses.keys(),
      this.vocabulary.profiling,
      this.profilingValues,
      this.conditionUses,
    ).map(problemOf);
  }

  /** The ids that its references name. `check` speaks for these, since one file alone cannot. */
  referencedIds(): Promise<Set<string>> {
    return (this.namedIds ??= this.survey().then(({ uses }) => referencedIds({ publication: this, uses })));
  }

  /** @internal With `limits`, a survey that keeps to them may do. */
  survey(limits?: Limits): Promise<Survey> {
    if (limits && !this.surveyed)
      return new Surveyor(this.follower, this.rules.omits, this.isWhole, limits).run();
    return (this.surveyed ??= this.surveyor.run());
  }

  /** The scope in which a file is first used. */
  scopeOf(url: string): string {
    return this.scopes.get(url) ?? this.scopes.get(canonicalUrl(url)) ?? this.scopes.get(this.root.url)!;
  }

  private async skeleton(): Promise<Assembly> {
    if (await this.revisableSkeleton?.revise!()) return this.revisableSkeleton!;
    const skeleton = await this.assemble({ isSkeleton: true });
    this.revisableSkeleton = skeleton.revise && skeleton;
    return skeleton;
  }

  private target({ follow, ...rest }: Definition, scope: string): Target {
    return { ...rest, title: this.lazyTitle(follow, scope), link: async () => (await follow()).link };
  }

  private lazyTitle(follow: () => Promise<Referent>, scope: string): Titled["title"] {
    let title: Promise<string | undefined> | undefined;
    return () =>
      (title ??= follow().then(async (referent) => textOf(await this.label(referent, scope)) || undefined));
  }

  private async resolveAfresh(cursor: Cursor, scope: string): Promise<Resolution | undefined> {
    const element = await this.copyOf(cursor);
    if (!this.follower.refers(element)) return undefined;
    const context = { scope, via: [] };
    const mentions = this.isWhole ? this.follower.mentions(element, context) : [];
    const ids = mentions.flatMap(({ kind, isDefinition, text }) =>
      kind === "id" && !isDefinition ? text : [],
    );
    const expansion = new Expansion(this.follower, { ...this.rules, keepsExcluded: true });
    return { ...(await expansion.resolve(element, context)), ids, problems: expansion.problems };
  }

  /** Copies of its tag and of those around it stand in for an element of an open document. */
  private async copyOf(cursor: Cursor): Promise<SourceElement> {
    const file = await requireFile(this.files, cursor.context.url);
    const element = [...cursor.ancestry()]
      .filter(({ kind }) => kind === "element")
      .reduceRight<SourceElement | undefined>(
        (parent, { tag }) => new SourceElement(file, parent, tag, file, NO_OFFSET),
        undefined,
      )!;
    if (isInclude(cursor.tag)) copyContent(cursor.node, element);
    // Of any other it matters only whether it has content to fall back on.
    else if (!cursor.isEmpty) element.children.push("…");
    return element;
  }
}

const isSameTag = (a: SourceElement, b: SourceElement): boolean =>
  a.tag.attributes.length === b.tag.attributes.length &&
  a.tag.attributes.every(({ name, value }) => b.attribute(name) === value);

function copyContent(node: Node, into: SourceElement): void {
  for (const child of node.children) {
    if (child.isText) into.children.push(child.text!);
    else if (isElement(child)) {
      const copy = new SourceElement(into.file, into, tagOf(child), into.origin, into.at);
      into.children.push(copy);
      copyContent(child, copy);
    } else if (kindOf(child) === "reference" || kindOf(child) === "cdata") copyContent(child, into);
  }
}
