import { jointJudge, type Judge, type Profiled, type SourceElement } from "tagwright/framework";
import { valueOf } from "./classes.ts";
import { KeyScope } from "./keys.ts";

/** What a `ditavalref` puts around the names of a branch's files or key scopes. */
export interface Affixes {
  readonly prefix: string;
  readonly suffix: string;
}

export const NO_AFFIXES: Affixes = { prefix: "", suffix: "" };

export interface EnvironmentChanges {
  readonly keys?: KeyScope;
  readonly filter?: Judge;
  readonly fileAffixes?: Affixes;
  readonly scopeAffixes?: Affixes;
}

const around = (outer = NO_AFFIXES, inner = NO_AFFIXES): Affixes => ({
  prefix: outer.prefix + inner.prefix,
  suffix: inner.suffix + outer.suffix,
});

/**
 * The keys and filters that hold in one part of a map. A topic reads differently in each environment that it is used
 * in, so a file and an environment name one copy. The `id` is what the rest of the program knows as a scope.
 */
export class Environment {
  readonly id: string;
  readonly depth: number;
  readonly keys: KeyScope;
  /** That of its branch and of the branches around it. */
  readonly filter: Judge | undefined;
  readonly fileAffixes: Affixes;
  readonly scopeAffixes: Affixes;
  /** The first that each element of a map opens in this one. */
  private readonly opened = new Map<SourceElement, Environment>();

  private constructor(
    private readonly all: Map<string, Environment>,
    private readonly excludesEverywhere: (element: Profiled) => boolean,
    readonly parent?: Environment,
    { keys, filter, fileAffixes, scopeAffixes }: EnvironmentChanges = {},
  ) {
    this.id = all.size > 0 ? String(all.size) : "";
    all.set(this.id, this);
    this.depth = parent ? parent.depth + 1 : 0;
    this.keys = keys ?? parent?.keys ?? new KeyScope();
    this.filter = filter && parent?.filter ? jointJudge([parent.filter, filter]) : (filter ?? parent?.filter);
    this.fileAffixes = around(parent?.fileAffixes, fileAffixes);
    this.scopeAffixes = around(parent?.scopeAffixes, scopeAffixes);
  }

  /** `isExcluded` is the filter of the whole publication. */
  static top(isExcluded: (element: Profiled) => boolean): Environment {
    return new Environment(new Map(), isExcluded);
  }

  /** The top of another publication, which has other keys and this one's filters. */
  peer(): Environment {
    return new Environment(this.all, this.excludesEverywhere, undefined, { filter: this.filter });
  }

  derive(changes: EnvironmentChanges = {}, opener?: SourceElement): Environment {
    const environment = new Environment(this.all, this.excludesEverywhere, this, changes);
    if (opener && !this.opened.has(opener)) this.opened.set(opener, environment);
    return environment;
  }

  /** Any environment of the same publication or of its peers. */
  withId(id: string): Environment {
    return this.all.get(id) ?? this;
  }

  /** That of an element whose file is used in this one. */
  at(element: SourceElement): Environment {
    if (this.opened.size === 0) return this;
    const outer = element.parent ? this.at(element.parent) : this;
    if (valueOf(element, "keyscope") === undefined) return outer.opened.get(element) ?? outer;
    // An element of an open document is a copy, known only by its tag.
    const isSame = ([{ file, tag }]: [SourceElement, Environment]): boolean =>
      file === element.file && tag.raw === element.tag.raw;
    return outer.opened.get(element) ?? [...outer.opened].find(isSame)?.[1] ?? outer;
  }

  /** By its own attributes. */
  readonly excludes = (element: Profiled): boolean =>
    this.excludesEverywhere(element) || !!this.filter?.(element).isExcluded;

  /** By its own attributes, or those of an element around it. */
  hides(element: SourceElement): boolean {
    return element.closest(this.excludes) !== undefined;
  }

  isWithin(outer: Environment): boolean {
    return this === outer || !!this.parent?.isWithin(outer);
  }

  /** The depth of the innermost environment that holds both. */
  sharedDepth(other: Environment): number {
    return other.isWithin(this) ? this.depth : (this.parent?.sharedDepth(other) ?? -1);
  }
}
