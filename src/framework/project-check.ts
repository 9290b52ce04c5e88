import {
  type ConditionSet,
  problemKey,
  type Publication,
  type ReferenceProblem,
  type References,
  SourceFile,
} from "../assembly/index.ts";
import { addTo, canonicalUrl } from "../base/index.ts";
import { isAboutRootName, isMissingIdAmong } from "../grammar/index.ts";
import { isOfAssertion } from "../rules/index.ts";
import { diagnosisOf, type Problem } from "../xml/index.ts";
import { assembledProblems, hasParts, partsOf } from "./assembled-check.ts";
import { Findings } from "./findings.ts";
import { holdersOf } from "./host.ts";
import { inspectionOf, noteInspection } from "./project-references.ts";
import type { ResolveOptions } from "./resolve.ts";
import { unusedFiles } from "./unused-files.ts";
import { type FileProblems, inspectConverted, inspectDocument, type Inspection } from "./validate.ts";

type Sources = Omit<ResolveOptions, "url">;

export interface CheckOptions {
  /** Each is checked in turn, as a publication of its own. With none, nothing is filtered. */
  readonly conditionSets?: readonly ConditionSet[];
  /** The URLs of all the project's files. Without them, unused files are not looked for. */
  readonly projectFiles?: () => Promise<readonly string[]>;
}

/**
 * Some files, each judged in the maps and books among them or, for a chapter named alone, in the book
 * that holds it. It joins what it finds with what checking one file alone finds.
 */
export class ProjectCheck {
  private readonly byUrl = new Map<string, ReferenceProblem[]>();
  /** The files of maps and books, each with its publication. */
  private readonly parts = new Map<
    string,
    { text: string; publication: Publication; alone?: FileProblems }
  >();
  /** The files whose content was judged in an assembled document, each with the file that pulls it in. */
  private readonly assembled = new Map<string, string | undefined>();
  /** The files that were read only because a named chapter is in the same book. */
  private readonly context = new Set<string>();
  /** The topics and images among the maps' files that nothing uses. */
  unused: readonly string[] = [];

  private constructor(
    private readonly named: ReadonlyMap<string, Inspection>,
    private readonly sources: Sources,
    private readonly findings: Findings,
  ) {}

  /** `inspections` are of the named files, by URL. */
  static async of(
    references: References,
    inspections: ReadonlyMap<string, Inspection>,
    sources: Sources,
    { conditionSets = [], projectFiles }: CheckOptions = {},
  ): Promise<ProjectCheck> {
    const check = new ProjectCheck(
      new Map([...inspections].map(([url, each]) => [canonicalUrl(url), each])),
      sources,
      new Findings(conditionSets.length),
    );
    for (const { elsewhere = [] } of inspections.values()) check.findings.add(elsewhere);
    const { publications, books } = await check.publicationsIn(references);
    const sets = conditionSets.length > 0 ? conditionSets : [undefined];
    const under = (set: ConditionSet | undefined, whole: Publication[]): Promise<Publication[]> =>
      Promise.all(whole.map((each) => (set ? references.publication(each.root.url, set) : each)));
    for (const set of sets) {
      check.findings.add(set?.faults ?? []);
      for (const publication of await under(set, publications)) await check.follow(publication, set);
    }
    const reached = new Set(check.files);
    for (const set of sets) {
      for (const book of await under(set, books)) await check.follow(book, set);
      await check.assemble(await under(set, [...publications, ...books]), set);
    }
    for (const url of check.files)
      if (!reached.has(url) && !check.isUnder(url, reached)) check.context.add(url);
    const maps = publications.filter(({ isWhole, vocabulary }) => isWhole && vocabulary.rootNames);
    const unused = projectFiles && maps.length > 0 ? await unusedFiles(maps, await projectFiles()) : [];
    check.unused = unused.map(({ url }) => url).sort();
    for (const problem of [...check.findings.problems, ...unused]) addTo(check.byUrl, problem.url, problem);
    return check;
  }

  /** Of one map or book, as `references` has it, unsaved edits included. */
  static async ofRoot(
    references: References,
    url: string,
    sources: Sources,
    options?: CheckOptions,
  ): Promise<ProjectCheck> {
    const { root } = await references.publication(url);
    const inspection = {
      ...(inspectionOf(root) ?? (await inspectDocument(root.text, { ...sources, url }))),
      mayRefer: true,
      mayBePart: false,
    };
    return ProjectCheck.of(references, new Map([[url, inspection]]), sources, options);
  }

  /** The other files that belong to a named map or book, or that hold a broken reference. */
  get reached(): string[] {
    return this.files.filter((url) => !this.named.has(url) && !this.context.has(url)).sort();
  }

  /** Whether a file of a publication is known, with no more work, to have no problems. */
  isClean(url: string): boolean {
    return !this.byUrl.has(url) && (this.named.get(url) ?? this.parts.get(url)?.alone)?.problems.length === 0;
  }

  /** All the problems of a named file or of one in `reached` or `unused`, in order. */
  async problemsOf(address: string): Promise<Problem[]> {
    const url = canonicalUrl(address);
    const own = await this.ownProblems(url);
    const all = [...own, ...(this.byUrl.get(url) ?? [])];
    const ids = all.some(({ source }) => source === "id") && (await this.publicationOf(url)?.referencedIds());
    const kept = all
      .filter((problem) => !ids || !isMissingIdAmong(problem, ids))
      .map(({ line, column, ...rest }) => ({ line, column, ...diagnosisOf(rest) }));
    const distinct = new Map(kept.map((problem) => [problemKey({ ...problem, url }), problem]));
    return [...distinct.values()].sort((a, b) => a.line - b.line || a.column - b.column);
  }

  private get files(): string[] {
    const faulty = this.findings.problems.map(({ url }) => url);
    const others = new Set([...this.named.keys(), ...this.assembled.keys(), ...faulty]);
    return [...this.parts.keys(), ...[...others].filter((url) => !this.parts.has(url))];
  }

  private isUnder(url: string, holders: ReadonlySet<string>): boolean {
    const lineage = new Set([url]);
    for (const each of lineage) lineage.add(this.assembled.get(each) ?? each);
    return [...lineage].some((each) => holders.has(each));
  }

  private publicationOf(url: string): Publication | undefined {
    return this.parts.get(url)?.publication;
  }

  /** Those that the named files are or belong to, and the books of the chapters that are in none of them. */
  private async publicationsIn(
    references: References,
  ): Promise<Record<"publications" | "books", Publication[]>> {
    const referring = [...this.named].flatMap(([url, { mayRefer }]) => (mayRefer ? url : []));
    const roots = await references.roots(referring);
    const books: Publication[] = [];
    const isHeld = (url: string): boolean =>
      [...roots, ...books].some(
        (root) => root.vocabulary.sharesIds && root.root.url !== url && root.has(url),
      );
    for (const [url, { mayBePart }] of this.named) {
      if (!mayBePart || isHeld(url)) continue;
      const book = await bookOf(url, references, this.sources);
      if (book && !roots.includes(book)) books.push(book);
    }
    const isRoot = (url: string): boolean =>
      roots.some(({ root }) => root.url === url) && !books.some((book) => book.has(url));
    return {
      publications: await references.cover(referring.filter((url) => isRoot(url) || !isHeld(url))),
      books,
    };
  }

  private async follow(publication: Publication, set: ConditionSet | undefined): Promise<void> {
    const root = publication.isWhole ? publication.root.url : undefined;
    this.findings.add(await publication.check(), { root, set });
    if (!root) return;
    for (const file of (await publication.survey()).uses.keys()) {
      this.findings.noteHolder(file.url, root);
      for (const entity of file.type.dtd.entityFiles.values())
        if ("text" in entity && publication.has(entity.url))
          this.parts.set(canonicalUrl(entity.url), { text: entity.text, publication });
      const { url, text, converted } = file;
      // Only the publication knows which format such a file is in.
      if (converted && !inspectionOf(file))
        noteInspection(file, await inspectConverted(text, converted, { ...this.sources, url }));
      this.parts.set(url, { text, publication, alone: inspectionOf(file) });
    }
  }

  /** Judges each file that has parts, unless it is itself a part of another. */
  private async assemble(publications: readonly Publication[], set: ConditionSet | undefined): Promise<void> {
    const wholes = new Map<SourceFile, { publication: Publication; parts: Map<string, string> }>();
    const inner = new Set<string>();
    for (const publication of publications) {
      for (const file of (await publication.survey()).uses.keys()) {
        if (wholes.has(file) || inner.has(file.url) || !hasParts(file)) continue;
        const parts = await partsOf(file, publication);
        wholes.set(file, { publication, parts });
        for (const url of parts.keys()) inner.add(url);
      }
    }
    for (const [file, { publication, parts }] of wholes) {
      const problems = inner.has(file.url)
        ? undefined
        : await assembledProblems(file, publication, this.sources);
      if (!problems) continue;
      this.findings.add(
        file === publication.root ? problems : problems.filter((problem) => !isAboutRootName(problem)),
        { set },
      );
      this.assembled.set(file.url, undefined);
      for (const [url, holder] of parts) this.assembled.set(url, holder);
    }
  }

  private async ownProblems(url: string): Promise<readonly Problem[]> {
    const { text, alone: known } = this.parts.get(url) ?? {};
    const alone =
      this.named.get(url) ??
      known ??
      (text === undefined ? undefined : await inspectDocument(text, { ...this.sources, url }));
    if (!alone) return [];
    const { problems, ofFile = problems, relocated = [] } = alone;
    // The rules that a book names have seen it with its parts. Those that a part names have seen only that.
    if (this.assembled.has(url))
      return this.assembled.get(url) ? ofFile : ofFile.filter((problem) => !isOfAssertion(problem));
    // A file that only lends pieces may hold any element, and the grammar cannot judge some of them out of place.
    const isLender =
      text !== undefined && this.publicationOf(url)!.root.url !== url && problems.some(isAboutRootName);
    return isLender ? ofFile : problems.filter((problem) => !relocated.includes(problem));
  }
}

async function bookOf(
  url: string,
  references: References,
  { load }: Sources,
): Promise<Publication | undefined> {
  const holders = await holdersOf(url, load);
  // Books are ranked by reading the chapter alone, which an entity's text may not allow.
  const canRank = holders.length > 1 && (await references.read(url)) instanceof SourceFile;
  const books = canRank ? await references.rootsFor(url, holders) : await references.roots(holders);
  return books.find((book) => book.has(url));
}
