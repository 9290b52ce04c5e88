import { cached, fileNameOf } from "../base/index.ts";
import { isInclude } from "../xml/index.ts";
import type { Files } from "./files.ts";
import { DEPTH_LIMIT, endlessAt } from "./problems.ts";
import { isSourceElement, type SourceElement } from "./source.ts";
import type { Context, Mention, Resolver, Referent, Vocabulary } from "./vocabulary.ts";
import { followInclude, includeMentions } from "./xinclude/includes.ts";

export type OwnReferences = Pick<Resolver, "follow">;

/** By vocabulary. A topic is in many publications, and what is reused is entered many times. */
const knownReferences = new WeakMap<object, WeakMap<SourceElement, SourceElement[]>>();

/** A framework's references and XInclude as one, with cycles and the depth limit turned into faults. */
export class Follower<Own extends OwnReferences = Resolver> {
  constructor(
    private readonly vocabulary: Pick<Vocabulary, "refers">,
    readonly resolver: Own,
    readonly files: Files,
  ) {}

  refers(element: SourceElement): boolean {
    return isInclude(element.tag) || this.vocabulary.refers(element.tag);
  }

  /** In an element, itself included. Not those inside includes: a fallback counts only once it is used. */
  referencesIn(top: SourceElement): readonly SourceElement[] {
    const gather = (element: SourceElement, into: SourceElement[]): SourceElement[] => {
      if (this.refers(element)) into.push(element);
      if (!isInclude(element.tag))
        for (const child of element.children) if (typeof child !== "string") gather(child, into);
      return into;
    };
    return cached(
      cached(knownReferences, this.vocabulary, () => new WeakMap()),
      top,
      () => gather(top, []),
    );
  }

  mentions(this: Follower, element: SourceElement, context: Context): Mention[] {
    return isInclude(element.tag)
      ? includeMentions(element, this.files)
      : this.resolver.mentions(element, context);
  }

  async follow(element: SourceElement, context: Context): Promise<Referent> {
    const referent = await (isInclude(element.tag)
      ? followInclude(element, this.files)
      : this.resolver.follow(element, context));
    if (!referent.content) return referent;
    const targets = referent.content.filter(isSourceElement);
    const [first] = targets;
    if (!first) return referent;
    const name = fileNameOf(first.file.url) + (first.id ? `#${first.id}` : "");
    // The fault stands at the reference by which the cycle was entered.
    const chain = [...context.via, element];
    const entry = chain.findIndex((reference) =>
      reference.closest((each) => targets.some((target) => each.isOrCopies(target))),
    );
    if (entry >= 0) {
      const next = chain[entry + 1];
      return { faults: [endlessAt(chain[entry]!, next ? fileNameOf(next.file.url) : name, true)] };
    }
    return context.via.length < DEPTH_LIMIT ? referent : { faults: [endlessAt(element, name, false)] };
  }
}
