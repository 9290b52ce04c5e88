import { addTo, cached, pauseIfDue } from "../base/index.ts";
import type { Derived } from "./derived.ts";
import type { ExpansionRules } from "./expansion.ts";
import type { Follower } from "./follower.ts";
import { inOrder, problemOf, type ReferenceProblem } from "./problems.ts";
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

/** Keeps a survey to some files, and to the references that may lead to them. Only its `uses` are then of any worth. */
export interface Limits {
  visits(url: string): boolean;
  follows(reference: SourceElement): boolean;
}

/** What one member, and all that it brings in, adds to a survey. */
interface Findings {
  readonly problems: ReferenceProblem[];
  readonly files: Set<SourceFile>;
  readonly attachments: string[];
  readonly linked: Member[];
}

const FILES_AT_ONCE = 16;

/** Follows every reference of a publication, without building the content. */
export class Surveyor {
  /** It is filled only while files are traced. */
  private readonly known = new WeakMap<
    Member,
    { readonly source: Derived<Findings>; readonly found: Findings }
  >();

  constructor(
    private readonly follower: Follower,
    private readonly omits: ExpansionRules["omits"],
    private readonly followsLinks: boolean,
    private readonly limits?: Limits,
  ) {}

  async run(): Promise<Survey> {
    const { visits } = this.limits ?? {};
    const { resolver, files } = this.follower;
    // That reads every member.
    if (!visits) await resolver.substitutes?.();
    const problems: ReferenceProblem[] = [];
    const uses = new Map<SourceFile, Set<string>>();
    const attachments = new Set<string>();
    const queue: Member[] = resolver.members.filter(
      ({ url, isIncluded }) => !isIncluded && (visits?.(url) ?? true),
    );
    const queued = new Set(resolver.members.map(({ url }) => url));
    function add(found: Findings, { scope }: Member): void {
      for (const problem of found.problems) problems.push(problem);
      for (const file of found.files) cached(uses, file, () => new Set<string>()).add(scope);
      for (const url of found.attachments) attachments.add(url);
      for (const member of found.linked) {
        if (!queued.has(member.url) && (visits?.(member.url) ?? true)) queue.push(member);
        queued.add(member.url);
      }
    }
    for (let done = 0; done < queue.length;) {
      const known = this.known.get(queue[done]!);
      if (known?.source.isStale === false) add(known.found, queue[done++]!);
      else {
        const batch = queue.slice(done, done + (files.tracer.isOn ? 1 : FILES_AT_ONCE));
        for (const found of await Promise.all(batch.map((member) => this.findingsOf(member))))
          add(found, queue[done++]!);
      }
    }
    return { problems: inOrder(problems), uses, attachments };
  }

  private async findingsOf(member: Member): Promise<Findings> {
    const { files } = this.follower;
    if (!files.tracer.isOn) return this.visitMember(member);
    const source = files.derive(() => this.visitMember(member));
    const found = await source.value;
    this.known.set(member, { source, found });
    return found;
  }

  private async visitMember({ url, scope }: Member): Promise<Findings> {
    const found: Findings = { problems: [], files: new Set(), attachments: [], linked: [] };
    const file = await this.follower.files.xml(url);
    await pauseIfDue();
    // A member that cannot be read is the fault of the reference to it.
    if (file instanceof SourceFile) await this.visit(file.root, { scope, via: [] }, new Map(), found);
    return found;
  }

  /** `seen` has each depth at which an element was entered, so reuse never multiplies the work. */
  private async visit(
    top: SourceElement,
    context: Context,
    seen: Map<SourceElement, number[]>,
    found: Findings,
  ): Promise<void> {
    if (seen.get(top)?.includes(context.via.length)) return;
    addTo(seen, top, context.via.length);
    found.files.add(top.file);
    const isOmitted = (element: SourceElement): boolean => this.omits(element, context.scope);
    for (const element of this.follower.referencesIn(top)) {
      if (this.limits?.follows(element) === false || element.closest(isOmitted)) continue;
      const referent = await this.follower.follow(element, context);
      const { faults = [], content = [], link, scope = context.scope } = referent;
      for (const fault of faults) found.problems.push(problemOf(fault));
      const attachment = referent.textUrl ?? (referent.image?.isExternal ? undefined : referent.image?.url);
      if (attachment) found.attachments.push(attachment);
      if (this.followsLinks && link?.element)
        found.linked.push({ url: link.url, scope: link.scope ?? scope });
      if (referent.isExcluded || content.length === 0) continue;
      const inside = { scope: context.scope, via: [...context.via, element] };
      for (const target of content.filter(isSourceElement)) await this.visit(target, inside, seen, found);
    }
  }
}
