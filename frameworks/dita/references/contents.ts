/** What an element holds once it is filtered and its reuse is resolved. Links look here for ids, titles and numbers. */
import {
  cached,
  type Derived,
  type ExpandedElement,
  Expansion,
  type ExpansionRules,
  type Follower,
  type OwnReferences,
  type SourceElement,
  type Substitutes,
} from "tagwright/framework";
import { is } from "./classes.ts";
import type { Environment } from "./environment.ts";

/** An expanded element, with the way up from it. */
export class Located {
  readonly children: readonly Located[];
  private byId: Map<string | undefined, Located> | undefined;

  constructor(
    readonly node: ExpandedElement,
    readonly parent?: Located,
  ) {
    this.children = node.children.flatMap((child) =>
      typeof child === "string" ? [] : new Located(child, this),
    );
  }

  get source(): SourceElement {
    return this.node.source;
  }

  get tag(): SourceElement["tag"] {
    return this.source.tag;
  }

  attribute(name: string): string | undefined {
    const written = this.node.attributes.get(name);
    return name === "id" ? written?.trim() : (written ?? this.source.attribute(name));
  }

  is(type: string): boolean {
    return is(this.source, type);
  }

  child(...types: string[]): Located | undefined {
    return this.children.find((child) => types.some((type) => child.is(type)));
  }

  /** All that is in it, but for the topics nested in it. */
  descendants(into: Located[] = []): Located[] {
    for (const child of this.children)
      if (!child.is("topic/topic")) child.descendants((into.push(child), into));
    return into;
  }

  /** An id that is written here comes before the same one in reused content. */
  withId(id: string): Located | undefined {
    if (!this.byId) {
      const isOwn = ({ source }: Located): number => Number(source.file === this.source.file);
      const weakestFirst = this.descendants()
        .reverse()
        .sort((a, b) => isOwn(a) - isOwn(b));
      this.byId = new Map([this, ...weakestFirst].map((each) => [each.attribute("id"), each]));
    }
    return this.byId.get(id);
  }
}

export class Contents {
  private known = new WeakMap<SourceElement, Map<string, Derived<Located | undefined>>>();
  private substitutes: Substitutes | undefined;

  /** `follower` follows reuse alone, and must not look here in turn. */
  constructor(
    private readonly follower: Follower<OwnReferences>,
    private readonly rules: ExpansionRules,
    private readonly readPushes: () => Promise<Substitutes>,
  ) {}

  /** Undefined if it is excluded. */
  of(element: SourceElement, { id: scope }: Environment): Promise<Located | undefined> {
    const byScope = cached(this.known, element, () => new Map<string, Derived<Located | undefined>>());
    if (byScope.get(scope)?.isStale) byScope.delete(scope);
    const expand = async (): Promise<Located | undefined> => {
      const expansion = new Expansion(this.follower, { ...this.rules, substitutes: this.substitutes });
      const [first] = await expansion.nodes([element], { scope, via: [] });
      return typeof first === "object" ? new Located(first) : undefined;
    };
    return cached(byScope, scope, () => this.follower.files.derive(expand)).value;
  }

  /** Until it has, what it gives may yet change. */
  get hasPushes(): boolean {
    return this.substitutes !== undefined;
  }

  /** Pushed content counts from now on. That takes reading every topic, which an editor does only if it must. */
  async includePushes(): Promise<Substitutes> {
    const substitutes = await this.readPushes();
    if (!this.substitutes) this.known = new WeakMap();
    return (this.substitutes ??= substitutes);
  }

  async find(topic: SourceElement, id: string, environment: Environment): Promise<Located | undefined> {
    const found = (await this.of(topic, environment))?.withId(id);
    if (found || this.substitutes) return found;
    await this.includePushes();
    return (await this.of(topic, environment))?.withId(id);
  }
}
