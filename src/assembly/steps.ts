import { fileNameOf } from "../base/index.ts";
import { isInclude } from "../xml/index.ts";
import type { Files } from "./files.ts";
import { isSourceElement, type SourceElement } from "./source.ts";
import {
  type Context,
  DEPTH_LIMIT,
  faultAt,
  type Mention,
  type Resolver,
  type Step,
  type Vocabulary,
} from "./vocabulary.ts";
import { followInclude, includeMentions } from "./xinclude/follow.ts";

export type Follower = Pick<Resolver, "follow">;

/** A framework's references and XInclude as one, with cycles and the depth limit turned into faults. */
export class Steps<Own extends Follower = Resolver> {
  constructor(
    private readonly vocabulary: Pick<Vocabulary, "refers">,
    readonly resolver: Own,
    readonly files: Files,
  ) {}

  refers(element: SourceElement): boolean {
    return isInclude(element.tag) || this.vocabulary.refers(element.tag);
  }

  mentions(this: Steps, element: SourceElement, context: Context): Mention[] {
    return isInclude(element.tag)
      ? includeMentions(element, this.files)
      : this.resolver.mentions(element, context);
  }

  async follow(element: SourceElement, context: Context): Promise<Step> {
    const step = await (isInclude(element.tag)
      ? followInclude(element, this.files)
      : this.resolver.follow(element, context));
    const targets = step.content?.filter(isSourceElement) ?? [];
    const [first] = targets;
    if (!first) return step;
    const name = fileNameOf(first.file.url) + (first.id ? `#${first.id}` : "");
    // The fault stands at the reference by which the cycle was entered.
    const chain = [...context.via, element];
    const entry = chain.findIndex((reference) =>
      reference.closest((each) => targets.some((target) => each.isOrCopies(target))),
    );
    if (entry >= 0) {
      const next = chain[entry + 1];
      return faultAt(chain[entry]!, cycleMessage(next ? fileNameOf(next.file.url) : name));
    }
    return context.via.length < DEPTH_LIMIT ? step : faultAt(element, depthMessage(name));
  }
}

export const cycleMessage = (name: string): string =>
  `The reference to "${name}" makes a cycle: it leads back here.`;

export const depthMessage = (name: string): string =>
  `The reference to "${name}" goes past the limit of ${DEPTH_LIMIT} levels of references.`;
