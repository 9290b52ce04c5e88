import { realpathSync, statSync } from "node:fs";
import { stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { cached } from "../../base/index.ts";
import {
  documentNames,
  type FrameworkProblem,
  frameworksOf,
  type GivenSchema,
  inspectDocument,
  type Inspection,
  SchemaStore,
} from "../../framework/index.ts";
import { GrammarError } from "../../grammar/index.ts";
import {
  createResourceLoader,
  findRoot,
  followSettings,
  isInside,
  isMarked,
  isTooWide,
  openProject,
  orSetupError,
  type Project,
  type ProjectOptions,
  readLimitedFile,
  readSettings,
  SetupError,
  shownPath,
} from "../../node/index.ts";
import { type LoadResource, type Problem, ResourceError } from "../../xml/index.ts";
import type { FoundDocument } from "./find-documents.ts";

export interface Sources {
  readonly project: Project;
  readonly load: LoadResource;
  readonly store: SchemaStore;
}

/** Validates any number of files. Those under one root share its catalogs and compiled grammars. */
export class FileValidator {
  private readonly places = new Places();
  private readonly roots = new Map<string, string>();
  private readonly byRoot = new Map<string, Sources>();

  private constructor(
    private readonly options: ProjectOptions,
    readonly schema: GivenSchema | undefined,
  ) {}

  /** `schema` is loaded with the catalogs of `firstPath`. Rejects with a `SetupError` if it cannot be used. */
  static async open(firstPath: string, options: ProjectOptions, schema?: string): Promise<FileValidator> {
    // Nothing is signed here, and asking git for a name would take time.
    const anonymous = { ...options, author: "" };
    if (schema === undefined) return new FileValidator(anonymous, undefined);
    await orSetupError(stat(firstPath), firstPath);
    const { root } = await openProject(options.root ?? new Places().rootFor(firstPath), anonymous);
    return new FileValidator(anonymous, await loadGivenSchema(schema, root, options));
  }

  async validate(document: FoundDocument): Promise<Problem[]> {
    return (await this.inspect(document)).problems;
  }

  /** A file that cannot be read has that as its problem. */
  async inspect({ file, named }: FoundDocument): Promise<Inspection> {
    let bytes: Uint8Array;
    try {
      bytes = await readLimitedFile(file, file);
    } catch (error) {
      if (!(error instanceof ResourceError)) throw error;
      const problem: Problem = {
        line: 1,
        column: 1,
        severity: "error",
        source: "xml",
        code: "unreadable-file",
        message: error.message,
      };
      return { problems: [problem], mayRefer: false };
    }
    const sources = await this.sourcesOf({ file, named });
    return inspectDocument(bytes, { ...sources, url: this.urlOf({ file, named }), schema: this.schema });
  }

  urlOf({ file }: FoundDocument): string {
    return this.places.urlOf(file);
  }

  /** The same object for all the documents of one project. */
  sourcesOf({ named }: FoundDocument): Promise<Sources> {
    return this.sourcesFor(this.options.root ?? this.rootOf(named));
  }

  async documentNamesIn(folder: string): Promise<RegExp> {
    return documentNames((await this.sourcesOf({ file: folder, named: folder })).load);
  }

  /** What is wrong in the definitions of the frameworks so far met. One that failed to load has judged nothing. */
  async frameworkFaults(): Promise<FrameworkProblem[]> {
    const installed = await Promise.all([...this.byRoot.values()].map(({ load }) => frameworksOf(load)));
    const problems = installed.flatMap(({ all, failures }) => [
      ...failures,
      ...all.flatMap((each) => each.problems),
    ]);
    return problems.filter(({ kind }) => kind === "error");
  }

  /** A file in no marked project takes the widest root that another of `named` has around it. */
  shareRoots(named: readonly string[]): void {
    const roots = [...new Set(named.map((path) => this.rootOf(path)))].sort((a, b) => a.length - b.length);
    const shared = new Map<string, string>();
    const widest = (own: string): string =>
      isMarked(own) ? own : (roots.find((root) => isInside(root, own)) ?? own);
    for (const [path, own] of this.roots)
      this.roots.set(
        path,
        cached(shared, own, () => widest(own)),
      );
  }

  private rootOf(named: string): string {
    if (!this.roots.has(named)) this.roots.set(named, this.places.rootFor(named));
    return this.roots.get(named)!;
  }

  private async sourcesFor(root: string): Promise<Sources> {
    if (!this.byRoot.has(root)) {
      const project = await openProject(root, this.options);
      const { load } = project;
      this.byRoot.set(root, { project, load, store: new SchemaStore(load) });
    }
    return this.byRoot.get(root)!;
  }
}

/** Where the named files are. The disk is asked once for each folder, however many files are named in it. */
class Places {
  private readonly folders = new Map<string, string>();
  private readonly roots = new Map<string, string>();
  private readonly urls = new Map<string, string>();

  urlOf(file: string): string {
    return cached(
      this.urls,
      file,
      () => pathToFileURL(join(this.real(dirname(resolve(file))), basename(file))).href,
    );
  }

  /**
   * A folder has the root that a file in it would have, so that naming either gives the same problems.
   * A file in a home folder is a project by itself.
   */
  rootFor(named: string): string {
    const isFolder = statSync(named).isDirectory();
    const folder = this.real(isFolder ? named : dirname(resolve(named)));
    const root = cached(this.roots, folder, () => findRoot(join(folder, "file")));
    return !isFolder && root === folder && isTooWide(folder) ? join(folder, basename(named)) : root;
  }

  private real(folder: string): string {
    return cached(this.folders, folder, () => realpathSync.native(folder));
  }
}

/** The user named it, so it is trusted as a catalogued file is, wherever it lies. */
async function loadGivenSchema(schema: string, root: string, options: ProjectOptions): Promise<GivenSchema> {
  const { catalogs } = await followSettings(await readSettings(root), [root], options);
  const isAddress = /^[a-z][\w+.-]+:/i.test(schema);
  if (!isAddress) await readLimitedFile(schema, schema);
  const href = isAddress ? schema : pathToFileURL(schema).href;
  const load = createResourceLoader([root], ...catalogs, {
    resolve: (request) => (request.href === href ? href : undefined),
  });
  try {
    return await new SchemaStore(load).given({ href, base: href });
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    const name = shownPath(error.url);
    throw new SetupError(`${name}:${error.line}:${error.column}: ${error.message}`);
  }
}
