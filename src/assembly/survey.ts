import { addTo, pauseIfDue } from "../base/index.ts";
import { isInclude } from "../xml/index.ts";
import type { ExpansionRules } from "./expansion.ts";
import type { Follower } from "./follower.ts";
import { inOrder, problemKey, problemOf, type ReferenceProblem } from "./problems.ts";
import { isSourceElement, type SourceElement, SourceFile } from "./source.ts";
import type { Context, Member } from "./vocabulary.ts";

export interface Survey {
  /** Each once, in the order of file, line and column. */
  readonly problems: readonly ReferenceProblem[];
  /** The files of which something was checked, and the key scopes that it was checked in. */
  readonly uses: ReadonlyMap<SourceFile, ReadonlySet<string>>;
  /** The URLs of the images, and of the files that are included as text. */
  readonly attachments: ReadonlySet<string>;
}

const FILES_AT_ONCE = 16;

/** Follows every reference of a publication, without building the content. */
export async function survey(
  follower: Follower,
  omits: ExpansionRules["omits"],
  followsLinks: boolean,
): Promise<Survey> {
  await follower.resolver.substitutes?.();
  const problems = new Map<string, ReferenceProblem>();
  const uses = new Map<SourceFile, Set<string>>();
  const attachments = new Set<string>();
  const queue: Member[] = follower.resolver.members.filter(({ isIncluded }) => !isIncluded);
  const queued = new Set(follower.resolver.members.map(({ url }) => url));
  const linked: Member[] = [];

  /** `seen` has each depth at which an element was entered, so reuse never multiplies the work. */
  async function visit(
    top: SourceElement,
    context: Context,
    seen: Map<SourceElement, number[]>,
  ): Promise<void> {
    if (seen.get(top)?.includes(context.via.length)) return;
    addTo(seen, top, context.via.length);
    uses.set(top.file, (uses.get(top.file) ?? new Set<string>()).add(context.scope));
    const isOmitted = (element: SourceElement): boolean => omits(element, context.scope);
    for (const element of referencesIn(top, follower)) {
      if (element.closest(isOmitted)) continue;
      const referent = await follower.follow(element, context);
      const { faults = [], content = [], link, scope = context.scope } = referent;
      for (const problem of faults.map(problemOf)) problems.set(problemKey(problem), problem);
      const attachment = referent.textUrl ?? (referent.image?.isExternal ? undefined : referent.image?.url);
      if (attachment) attachments.add(attachment);
      if (followsLinks && link?.element && !queued.has(link.url))
        linked.push({ url: link.url, scope: link.scope ?? scope });
      if (referent.isExcluded || content.length === 0) continue;
      const inside = { scope: context.scope, via: [...context.via, element] };
      for (const target of content.filter(isSourceElement)) await visit(target, inside, seen);
    }
  }

  async function visitMember({ url, scope }: Member): Promise<void> {
    const file = await follower.files.xml(url);
    await pauseIfDue();
    // A member that cannot be read is the fault of the reference to it.
    if (file instanceof SourceFile) await visit(file.root, { scope, via: [] }, new Map());
  }

  for (let done = 0; done < queue.length;) {
    const batch = queue.slice(done, done + FILES_AT_ONCE);
    await Promise.all(batch.map(visitMember));
    done += batch.length;
    for (const member of linked.splice(0)) {
      if (!queued.has(member.url)) queue.push(member);
      queued.add(member.url);
    }
  }
  return { problems: inOrder(problems.values()), uses, attachments };
}

/** Without what is inside includes: a fallback counts only once it is used. */
function referencesIn(
  element: SourceElement,
  follower: Follower,
  into: SourceElement[] = [],
): SourceElement[] {
  if (follower.refers(element)) into.push(element);
  if (!isInclude(element.tag))
    for (const child of element.children) if (isSourceElement(child)) referencesIn(child, follower, into);
  return into;
}
