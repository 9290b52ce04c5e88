/**
 * Which files a link to one topic or map shares: those that the publication is written in, what they reuse and show,
 * and what it takes to open them. Where a link or a relationship table only points is not among them.
 */
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  type Context,
  isSourceElement,
  type OutlineEntry,
  type Publication,
  type References,
  type SourceElement,
  SourceFile,
  UnavailableFileError,
} from "../../../assembly/index.ts";
import { canonicalUrl, pauseIfDue, Queue, resolveUrl, splitFragment } from "../../../base/index.ts";
import {
  dialectOf,
  documentNames,
  filesOf,
  HOLDERS,
  projectReferences,
  SchemaStore,
} from "../../../framework/index.ts";
import { type FileStore, isInside, pathNear, type Project, projectPath } from "../../../node/index.ts";
import { type LoadResource, ResourceError } from "../../../xml/index.ts";
import { stampOf } from "../documents/stamp.ts";

/** Paths from the root. Some may name files that do not exist. */
export interface Shared {
  /** The files that the publication is written in. */
  readonly own: ReadonlySet<string>;
  /** Those, and all that they use. */
  readonly all: ReadonlySet<string>;
}

interface Survey extends Shared {
  /** The count of changes on disk that it has seen. */
  readonly revision: number;
  readonly support: Support;
}

/** Maps, filters, DTDs, schemas and stylesheets. They are slow to find, and stay the same while `key` does. */
interface Support {
  readonly key: string;
  readonly urls: readonly string[];
}

export class Publications {
  private readonly surveys = new Map<string, Survey>();
  /** Of each file that was read, by its absolute path. */
  private readonly stamps = new Map<string, string | undefined>();
  private readonly turns = new Queue();
  private reading: { readonly load: LoadResource; readonly references: References } | undefined;
  private revision = 0;

  constructor(
    private readonly project: Project,
    private readonly files: FileStore,
  ) {}

  /** As the files are on disk now. While the topic or map cannot be read, it shares what it last did, or only itself. */
  sharedBy(path: string): Promise<Shared> {
    return this.turns.run(async () => {
      const references = this.caughtUp();
      const known = this.surveys.get(path);
      if (known?.revision === this.revision) return known;
      const survey = await this.survey(references, path, known?.support).catch((error) => {
        if (!(error instanceof UnavailableFileError)) throw error;
        if (known) return known;
        const alone = new Set([path]);
        return { own: alone, all: alone, revision: this.revision, support: { key: "", urls: [] } };
      });
      this.surveys.set(path, survey);
      return survey;
    });
  }

  /** Undefined for an address outside the project. */
  pathOf(url: string): string | undefined {
    const { root } = this.project;
    const path = pathNear(root, url);
    return path !== undefined && isInside(root, path) ? projectPath(root, path) : undefined;
  }

  urlOf(path: string): string {
    return canonicalUrl(pathToFileURL(join(this.project.root, path)).href);
  }

  private caughtUp(): References {
    const { load } = this.project;
    if (this.reading?.load !== load) {
      this.reading = { load, references: projectReferences(this.watching(load)) };
      this.revision++;
    }
    for (const [file, stamp] of this.stamps) {
      if (stampOf(file) === stamp) continue;
      this.stamps.set(file, stampOf(file));
      this.reading.references.changed(pathToFileURL(file).href);
      this.revision++;
    }
    return this.reading.references;
  }

  /** Notes each file that is asked for, found or not, before it is read. */
  private watching(load: LoadResource, note: (url: string) => unknown = () => {}): LoadResource {
    const watch = (url: string | undefined): void => {
      const path = url && this.pathOf(url);
      if (!path) return;
      const file = join(this.project.root, path);
      if (!this.stamps.has(file)) this.stamps.set(file, stampOf(file));
      note(url);
    };
    return async (request) => {
      watch(resolveUrl(request.href, request.base));
      const resource = await load(request);
      watch(resource.url);
      return resource;
    };
  }

  private async survey(references: References, path: string, earlier: Support | undefined): Promise<Survey> {
    const url = this.urlOf(path);
    const alone = await references.publication(url);
    const own = await ownFilesOf(alone, references);
    const isDocument = await documentNames(this.project.load);
    let [context, uses] = [alone, await usesOf(alone, own, isDocument)];
    const { rootNames } = alone.vocabulary;
    if (uses.hasKeys && !alone.isWhole && rootNames) {
      const maps = (await this.files.listFiles()).filter((each) => rootNames.test(each));
      const roots = maps.map((each) => this.urlOf(each));
      context = (await references.rootsFor(url, roots))[0] ?? alone;
      if (context !== alone) uses = await usesOf(context, own, isDocument);
    }
    const support = await this.supportFor(context, uses.files, earlier);
    const paths = (urls: Iterable<string>): Set<string> =>
      new Set([...urls].flatMap((each) => this.pathOf(each) ?? []));
    const all = paths([...own, ...uses.urls, ...support.urls]);
    return { own: paths(own), all, support, revision: this.revision };
  }

  /** Opens one file of each kind as a page would, with nothing cached, and notes what that reads. */
  private async supportFor(
    context: Publication,
    used: Iterable<SourceFile>,
    earlier: Support | undefined,
  ): Promise<Support> {
    const { rootNames } = context.vocabulary;
    const maps = context.members.filter((url) => rootNames?.test(url));
    const files = [...used, ...(await Promise.all(maps.map((url) => context.files.xml(url))))];
    const kinds = new Map(
      files.filter((file) => file instanceof SourceFile).map((file) => [kindOf(file), file]),
    );
    const keyOf = (urls: readonly string[]): string =>
      JSON.stringify([[...kinds.keys()], maps, urls.map((url) => stampOf(fileURLToPath(url)))]);
    if (earlier?.key === keyOf(earlier?.urls ?? [])) return earlier;

    const read = new Set<string>();
    const noting = this.watching(this.project.load, (url) => read.add(url));
    let isEntity = false;
    // The books that may hold a file are read to find out. Only an entity has a use for its own.
    const load: LoadResource = (request) =>
      request.href === HOLDERS && !isEntity
        ? Promise.reject(new ResourceError("refused", ""))
        : noting(request);
    const store = new SchemaStore(load);
    if (maps.length > 0) await projectReferences(load, store).publication(context.root.url);
    for (const { url, text, type, root } of kinds.values()) {
      isEntity = type.dtd.doctype !== undefined && !text.slice(0, root.at).includes("<!DOCTYPE");
      await dialectOf(text, { url, load, store });
    }
    return { key: keyOf([...read]), urls: [...read] };
  }
}

const entriesIn = (outline: readonly OutlineEntry[]): OutlineEntry[] =>
  outline.flatMap((entry) => [entry, ...entriesIn(entry.children)]);

const urlsOf = ({ outline }: Publication, kind: OutlineEntry["kind"]): string[] =>
  entriesIn(outline).flatMap((entry) =>
    entry.kind === kind && entry.url ? splitFragment(entry.url)[0] : [],
  );

/** A map also names topics that are not in its contents, as resources and in relationship tables. */
async function ownFilesOf(publication: Publication, references: References): Promise<string[]> {
  const { rootNames } = publication.vocabulary;
  if (!rootNames || !publication.isWhole) return filesOf(publication);
  const own = [publication.root.url, ...publication.members.filter((url) => rootNames.test(url))];
  for (const url of new Set(urlsOf(publication, "topic")))
    if (publication.has(url)) own.push(...(await references.publication(url).then(filesOf, () => [url])));
  return own;
}

/** Files that agree in this are opened with the same DTDs, schemas and stylesheets. */
function kindOf({ url, text, root, type }: SourceFile): string {
  const attributes = root.tag.attributes
    .filter(({ localName }) => localName !== "id")
    .map(({ value }) => value);
  const prolog = text.slice(0, root.at).replace(/<!--[^]*?-->|<\?oxy_[^>]*>/g, "");
  return JSON.stringify([new URL(".", url), prolog, root.name, attributes, [...type.dtd.entityFiles.keys()]]);
}

interface Uses {
  readonly files: Set<SourceFile>;
  readonly urls: Set<string>;
  hasKeys: boolean;
}

/** Follows each reference of the files that brings something in, and each reference in that. */
async function usesOf(context: Publication, own: readonly string[], isDocument: RegExp): Promise<Uses> {
  const { follower } = context;
  const { url: from, root } = context.root;
  const links = context.vocabulary.markup.link({ url: from }, from, {
    namespace: root.tag.namespace,
    hasText: false,
  });
  const linkNames = links.map(({ name }) => name);
  const uses: Uses = { files: new Set(), urls: new Set(), hasKeys: false };
  const resources = new Set(urlsOf(context, "resource"));
  const seen = new Map<string, Set<SourceElement>>();

  async function visit(top: SourceElement, within: Context): Promise<void> {
    const met = seen.get(within.scope) ?? seen.set(within.scope, new Set()).get(within.scope)!;
    if (met.has(top)) return;
    met.add(top);
    uses.files.add(top.file);
    uses.urls.add(top.file.url);
    for (const element of top.subtree().filter((each) => follower.refers(each))) {
      const isKeyed = follower
        .mentions(element, within)
        .some(({ kind, isDefinition }) => kind === "key" && !isDefinition);
      uses.hasKeys ||= isKeyed;
      const { content = [], label = [], textUrl, image, link } = await follower.follow(element, within);
      const attachment =
        link?.format && !link.isExternal && !isDocument.test(link.url) ? link.url : undefined;
      for (const url of [textUrl, image?.url, attachment]) if (url) uses.urls.add(url);
      // A term takes its text from a glossary. The title that a link shows is not worth the whole of its topic.
      const isWording = isKeyed && element.children.length === 0 && !linkNames.includes(element.name);
      const wording = label
        .filter(isSourceElement)
        .filter(({ file }) => isWording && resources.has(file.url));
      for (const target of [...content.filter(isSourceElement), ...wording])
        await visit(target, { scope: within.scope, via: [...within.via, element] });
    }
  }

  const wanted = new Set(own);
  const members = follower.resolver.members.filter(({ url }) => wanted.has(url));
  for (const { url, scope } of members) {
    const file = await context.files.xml(url);
    if (file instanceof SourceFile) await visit(file.root, { scope, via: [] });
    await pauseIfDue();
  }
  return uses;
}
