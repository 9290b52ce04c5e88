/**
 * The check of a map or book that a writer runs again and again. It keeps all that it has read and worked out, and
 * notes the stamp of each file that it reads. If only documents have changed since, the assembly redoes what depends on
 * them. If anything else has, such as an entity, a grammar or a file that a rule looks into, it starts afresh.
 */
import type { ConditionSet, ReferenceProblem, References } from "../assembly/index.ts";
import { canonicalUrl, digestOf, fileNameOf, pauseIfDue, Queue, resolveUrl } from "../base/index.ts";
import { BrokenRules } from "../rules/index.ts";
import { type LoadResource, type Resource, ResourceError, type ResourceRequest } from "../xml/index.ts";
import { PROJECT_RULES } from "./host.ts";
import { frameworksOf, sharingFrameworks } from "./installed.ts";
import { ProjectCheck } from "./project-check.ts";
import { ownVocabularies, projectReferences } from "./project-references.ts";
import { SETTINGS_FILE } from "./project-settings.ts";
import { SchemaStore } from "./schema-store.ts";

/** The project as one run of the check has it. */
export interface CheckedProject {
  /** The URL of its folder. */
  readonly folder: string;
  /** By URL, for all its files, taken before anything is loaded. Null where there is none to go by. */
  readonly stamps: ReadonlyMap<string, string | null>;
  readonly load: LoadResource;
  /** Hears of many files that are about to be loaded. */
  expect?(urls: readonly string[]): void;
}

export interface CheckResult {
  readonly problems: readonly ReferenceProblem[];
  readonly fileCount: number;
}

export class RepeatedCheck {
  private readonly turns = new Queue();
  private last: Session | undefined;

  /** The check has the frameworks of `load`, and the vocabularies that `editors` has from their modules. */
  constructor(
    private readonly load: LoadResource,
    private readonly editors: References,
  ) {}

  run(
    root: string,
    conditions: ConditionSet | undefined,
    look: () => Promise<CheckedProject>,
    onProgress?: (done: number, total: number) => void,
  ): Promise<CheckResult> {
    return this.turns.run(async () => {
      const project = await look();
      const vocabularies = ownVocabularies(this.editors);
      const settings = project.stamps.get(project.folder + SETTINGS_FILE);
      const basis = [root, settings, await frameworksOf(this.load), ...vocabularies.values()];
      // One that fails half way is of no more use.
      const { last } = this;
      this.last = undefined;
      const session = (await last?.catchUp(project, basis)) ? last! : new Session(this.load, project, basis);
      if (session !== last) {
        for (const [url, each] of vocabularies) ownVocabularies(session.references).set(url, each);
        project.expect?.((await session.references.publication(root)).members);
      }
      const result = await session.check(root, conditions, onProgress);
      this.last = session;
      return result;
    });
  }
}

interface Read {
  readonly request: ResourceRequest;
  /** The URL of the file that was read, or looked for. */
  readonly url: string;
  /** It was read by its own URL, as a document or as what one refers to. */
  readonly isDocument: boolean;
  /** Of the file, or else `outcome` tells whether reading it again gives the same. */
  readonly stamp?: string;
  readonly outcome?: string;
  /** The project's files could have told of it, and none did. */
  readonly isMissing?: boolean;
}

const outcomeOf = (result: Resource | ResourceError): string =>
  result instanceof ResourceError ? result.message : `${result.url} ${digestOf(result.bytes)}`;

const failureOf = (error: unknown): ResourceError | Promise<never> =>
  error instanceof ResourceError ? error : Promise.reject(error);

const UNLISTED = /(^|\/)(\.|node_modules\/)/;

class Session {
  readonly references: References;
  private readonly sources: { readonly load: LoadResource; readonly store: SchemaStore };
  private readonly reads = new Map<string, Read>();

  /** `basis` is all else that the check depends on. */
  constructor(
    frameworks: LoadResource,
    private project: CheckedProject,
    private readonly basis: readonly unknown[],
  ) {
    const load = sharingFrameworks(frameworks, (request) => this.read(request, false));
    this.sources = { load, store: new SchemaStore(load) };
    const loadDocument: LoadResource = (request) => this.read(request, true);
    this.references = projectReferences(load, this.sources.store, () => true, loadDocument).makeRevisable();
  }

  /** False if it must start afresh. */
  async catchUp(project: CheckedProject, basis: readonly unknown[]): Promise<boolean> {
    if (basis.length !== this.basis.length || basis.some((each, index) => each !== this.basis[index]))
      return false;
    const known = this.project.stamps;
    const hasNewFiles = [...project.stamps.keys()].some((url) => !known.has(url));
    this.project = project;
    const changed = new Map<string, Read>();
    const retries: Promise<unknown>[] = [];
    for (const [key, read] of this.reads) {
      if (read.stamp !== undefined) {
        if (read.stamp !== project.stamps.get(read.url)) changed.set(key, read);
      } else if (!read.isMissing || hasNewFiles) {
        const again = project.load(read.request).catch(failureOf);
        retries.push(again.then((result) => outcomeOf(result) === read.outcome || changed.set(key, read)));
      }
    }
    await Promise.all(retries);
    if ([...changed.values()].some(({ isDocument }) => !isDocument)) return false;
    for (const key of changed.keys()) this.reads.delete(key);
    if (changed.size > 0) await this.references.takeIn(Array.from(changed.values(), ({ url }) => url));
    return true;
  }

  async check(
    root: string,
    conditions: ConditionSet | undefined,
    onProgress?: (done: number, total: number) => void,
  ): Promise<CheckResult> {
    const check = await ProjectCheck.ofRoot(this.references, root, this.sources, {
      conditionSets: conditions && [conditions],
      projectFiles: async () => [...this.project.stamps.keys()],
    });
    const urls = [root, ...check.reached];
    const problems: ReferenceProblem[] = [];
    const broken = new BrokenRules();
    for (const [index, url] of [...new Set([...urls, ...check.unused])].entries()) {
      if (check.isClean(url)) continue;
      for (const problem of broken.sift(await check.problemsOf(url), fileNameOf(url)))
        problems.push({ ...problem, url });
      const pause = pauseIfDue();
      if (!pause) continue;
      onProgress?.(Math.min(index + 1, urls.length), urls.length);
      await pause;
    }
    for (const [url, own] of broken.byFile) problems.push(...own.map((each) => ({ ...each, url })));
    return { problems, fileCount: urls.length };
  }

  private async read(request: ResourceRequest, isDocument: boolean): Promise<Resource> {
    const { folder, stamps, load } = this.project;
    // The settings and the frameworks answer for these.
    if (request.href === PROJECT_RULES) return load(request);
    const result = await load(request).catch(failureOf);
    const asked = resolveUrl(request.href, request.base) ?? request.href;
    const isFailure = result instanceof ResourceError;
    const url = isFailure || result.url === asked ? asked : canonicalUrl(result.url);
    const stamp = (!isFailure && stamps.get(url)) || undefined;
    const isListed = url.startsWith(folder) && !UNLISTED.test(url.slice(folder.length));
    const key = [isDocument, asked, asked.startsWith("tagwright:") ? request.base : request.publicId].join();
    // If a file is read twice, it is the earlier version that may be out of date.
    if (!this.reads.has(key))
      this.reads.set(key, {
        request,
        url,
        isDocument: isDocument && url === asked,
        stamp,
        outcome: stamp ? undefined : outcomeOf(result),
        isMissing: isFailure && result.kind === "missing" && isListed && !stamps.has(url),
      });
    if (isFailure) throw result;
    return result;
  }
}
