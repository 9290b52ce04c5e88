import { pauseIfDue } from "../base/index.ts";
import { isInclude } from "../xml/index.ts";
import { type ExpansionRules, problemOf, type ReferenceProblem } from "./expansion.ts";
import { addTo, isSourceElement, type SourceElement, SourceFile } from "./source.ts";
import type { Steps } from "./steps.ts";
import type { Context, Member } from "./vocabulary.ts";

export interface Survey {
  /** Each once, in the order of file, line and column. */
  readonly problems: readonly ReferenceProblem[];
  /** The files of which something was checked, and the key scopes that it was checked in. */
  readonly uses: ReadonlyMap<SourceFile, ReadonlySet<string>>;
}

const FILES_AT_ONCE = 16;

/** Follows every reference of a publication, without building the content. */
export async function survey(
  steps: Steps,
  omits: ExpansionRules["omits"],
  followsLinks: boolean,
): Promise<Survey> {
  await steps.resolver.substitutes?.();
  const problems = new Map<string, ReferenceProblem>();
  const uses = new Map<SourceFile, Set<string>>();
  const queue: Member[] = steps.resolver.members.filter(({ isIncluded }) => !isIncluded);
  const queued = new Set(steps.resolver.members.map(({ url }) => url));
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
    for (const element of referencesIn(top, steps)) {
      if (element.closest(isOmitted)) continue;
      const step = await steps.follow(element, context);
      const { faults = [], content = [], link, scope = context.scope } = step;
      for (const problem of faults.map(problemOf)) problems.set(problemKey(problem), problem);
      if (followsLinks && link?.element && !queued.has(link.url))
        linked.push({ url: link.url, scope: link.scope ?? scope });
      if (step.isExcluded || content.length === 0) continue;
      const inside = { scope: context.scope, via: [...context.via, element] };
      for (const target of content.filter(isSourceElement)) await visit(target, inside, seen);
    }
  }

  async function visitMember({ url, scope }: Member): Promise<void> {
    const file = await steps.files.xml(url);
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
  return { problems: inOrder(problems.values()), uses };
}

/** Without what is inside includes: a fallback counts only once it is used. */
function referencesIn(element: SourceElement, steps: Steps, into: SourceElement[] = []): SourceElement[] {
  if (steps.refers(element)) into.push(element);
  if (!isInclude(element.tag))
    for (const child of element.children) if (isSourceElement(child)) referencesIn(child, steps, into);
  return into;
}

/** Each once, in the order of file, line and column. Of two that read the same, the later counts. */
export function inOrder(problems: Iterable<ReferenceProblem>): ReferenceProblem[] {
  const byPlace = (a: ReferenceProblem, b: ReferenceProblem): number =>
    a.url === b.url ? a.line - b.line || a.column - b.column : a.url < b.url ? -1 : 1;
  return [...new Map([...problems].map((problem) => [problemKey(problem), problem])).values()].sort(byPlace);
}

export const problemKey = ({ url, line, column, message }: ReferenceProblem): string =>
  `${url} ${line} ${column} ${message}`;
