import { addTo, cached, canonicalUrl, fileNameOf, relativeUrl, splitFragment } from "../base/index.ts";
import { attributeValue, isNCName, isNmtoken, type LoadResource } from "../xml/index.ts";
import { type ConditionSet, NO_PROFILING, type ProfilingSettings } from "./conditions.ts";
import { type ConvertFile, type DetectFileType, Files, Unavailable } from "./files.ts";
import type { Leads } from "./narrowing.ts";
import { type Name, Publication } from "./publication.ts";
import { SourceFile } from "./source.ts";
import type { Survey } from "./survey.ts";
import { planMove, planUpdates, type UpdatePlan } from "./updates.ts";
import { nameUsages, pathUsages, type Surveyed, type Usage } from "./usages.ts";

export interface Profiling {
  /** For each profiling attribute, the values to offer. */
  readonly values: ReadonlyMap<string, readonly string[]>;
  readonly conditionSets: readonly ConditionSet[];
}

/** What was read of a longer file is forgotten when it is closed, to give its memory back. */
const LONGEST_KEPT = 500_000;

const KEEPS_TRACKING = /<\?oxy_options\s[^>]*track_changes=["']on/;

/** A file that is open in an editor. */
export interface HeldFile {
  /** The edit counts from the next `refresh`. */
  edited(): void;
  isEdited(): boolean;
  /** Whether the content of the element at this address is being shown as a title, or reused in its own file. */
  isShown(address: string): boolean;
  release(): void;
}

/**
 * The references of one project. It cannot list folders, so whatever spans the project takes `urls`,
 * the XML files to consider. Those that cannot be read are passed over. Given the index's `leads` for the name in
 * question, it gives the same answers and reads only the files that can matter.
 */
export class References {
  private readonly files: Files;
  private readonly publications = new Map<string, Promise<Publication>>();
  private readonly listeners = new Set<() => void>();
  /** While a file is reopened two editors have it, and the later one counts. */
  private readonly held = new Map<string, (() => string)[]>();
  private readonly edited = new Set<string>();
  private readonly released = new Set<string>();

  constructor(load: LoadResource, detect: DetectFileType, convert?: ConvertFile) {
    this.files = new Files(load, detect, convert);
  }

  /** Rejects with an `UnavailableFileError` if the root cannot be read. One that `standsAlone` must define every name that it uses. */
  publication(rootUrl: string, conditions?: ConditionSet, standsAlone = false): Promise<Publication> {
    const url = canonicalUrl(rootUrl);
    const key = `${url} ${standsAlone} ${JSON.stringify([conditions?.rules, conditions?.faults])}`;
    return cached(this.publications, key, async () => {
      const opening = this.files.derive(() => Publication.open(url, this.files, conditions, standsAlone));
      return Object.assign(await opening.value, this.files.tracer.isOn && { opening });
    });
  }

  /** Has the publications that are opened from now on note what each result is derived from, so that they can `takeIn` changes. */
  makeRevisable(): this {
    this.files.tracer.isOn = true;
    return this;
  }

  /** Says that these files have changed. Unlike `changed`, it keeps each revisable publication that can take them in. */
  async takeIn(urls: readonly string[]): Promise<void> {
    // Nothing notes which results come from an entity.
    if (urls.some((url) => this.files.isEntity(url))) this.publications.clear();
    const documents = urls.filter((url) => this.files.isDocument(url));
    for (const url of urls) this.files.invalidate(url);
    for (const [key, opening] of this.publications) {
      const publication = await opening.catch(() => undefined);
      if (!(await publication?.outlasts(documents))) this.publications.delete(key);
    }
  }

  /**
   * Says that a file was changed, created or removed. `unsaved` gives an open document's text, and is
   * called only when that is needed. Other files are not read again.
   */
  changed(url: string, unsaved = this.held.get(canonicalUrl(url))?.at(-1)): void {
    this.released.delete(canonicalUrl(url));
    if (this.files.invalidate(url, unsaved)) this.outdate();
  }

  /** As `changed`, for every file in a folder that no editor has. */
  changedUnder(folderUrl: string): void {
    const urls = this.files.askedUnder(canonicalUrl(folderUrl)).filter((url) => !this.held.get(url)?.length);
    for (const url of urls) this.files.invalidate(url);
    if (urls.length > 0) this.outdate();
  }

  /** As `changed`, for the files whose text came from an editor that has let go. Nothing else knows which version that was. */
  forgetReleased(): void {
    for (const url of this.released) if (!this.held.get(url)?.length) this.changed(url);
    this.released.clear();
  }

  /** Takes a file's text from an editor, until that lets go. */
  hold(address: string, text: () => string): HeldFile {
    const url = canonicalUrl(address);
    let wasEdited = false;
    const isHolder = (): boolean => this.held.get(url)!.at(-1) === text;
    addTo(this.held, url, text);
    void this.files.redirect(url, text)?.then((known) => {
      if (isHolder() && (known instanceof Unavailable || known.text !== text())) this.changed(url);
    });
    return {
      edited: () => void ((wasEdited = true), this.edited.add(url)),
      isEdited: () => this.edited.has(url),
      isShown: (element) => this.files.isShown(url, element),
      release: () => {
        const wasHolder = isHolder();
        const others = this.held.get(url)!.filter((each) => each !== text);
        this.held.set(url, others);
        if (!wasHolder) return;
        this.released.add(url);
        if (wasEdited || others.length > 0) this.changed(url);
        else
          void this.files.redirect(url, undefined)?.then((known) => {
            if (known instanceof SourceFile && known.text.length > LONGEST_KEPT) this.changed(url);
          });
      },
    };
  }

  /** Makes the edits to held files count. */
  refresh(): void {
    const wereRead = [...this.edited].map((url) => this.files.invalidate(url, this.held.get(url)?.at(-1)));
    this.edited.clear();
    if (wereRead.includes(true)) this.outdate();
  }

  /** An XML file; undefined for a file of another kind; and for one that cannot be read, the reason. */
  async read(url: string): Promise<SourceFile | string | undefined> {
    const failure = await this.files.probe(url);
    if (failure) return failure.describe(fileNameOf(url));
    const file = await this.files.xml(url);
    return file instanceof SourceFile && file.type.vocabulary ? file : undefined;
  }

  /** A file as the publications will have it. Undefined if it cannot be read as XML. */
  async file(url: string): Promise<SourceFile | undefined> {
    const file = await this.files.xml(url);
    return file instanceof SourceFile ? file : undefined;
  }

  /** Those of `urls` that cannot be read or are not well-formed, with the reason and such text as they have. */
  async unreadable(urls: readonly string[]): Promise<{ url: string; reason: string; text?: string }[]> {
    const found = urls.map(async (url) => {
      const file = await this.files.xml(url);
      if (!(file instanceof Unavailable)) return [];
      const text = await this.files.text(url);
      return [
        { url, reason: file.describe(fileNameOf(url)), text: typeof text === "string" ? text : undefined },
      ];
    });
    return (await Promise.all(found)).flat();
  }

  /** Reads a text as the file at `url` would be read. Rejects with an `XmlError`. */
  parse(url: string, text: string): Promise<SourceFile> {
    return this.files.parse(url, text);
  }

  /** Calls the listener when publications have gone out of date. Returns a function that stops it. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** The maps and books that are no part of another. */
  async roots(urls: readonly string[]): Promise<Publication[]> {
    const candidates: SourceFile[] = [];
    for (const file of await this.readable(urls))
      if ((await file.type.vocabulary?.())?.isPublication(file)) candidates.push(file);
    // Opening a map reads all the maps under it, so one that is already known to be a part is not opened.
    const opened = new Map<SourceFile, Publication>();
    const held = new Set<string>();
    for (const file of outermostFirst(candidates)) {
      if (held.has(file.url)) continue;
      const publication = await this.publication(file.url);
      opened.set(file, publication);
      for (const url of publication.members) held.add(url);
    }
    const wholes = candidates.flatMap((file) => opened.get(file) ?? []);
    const holds = (outer: Publication, inner: Publication): boolean => outer.has(inner.root.url);
    // Of those that hold one another in a cycle, the first serves.
    return wholes.filter(
      (inner, index) =>
        !wholes.some((outer, at) => holds(outer, inner) && (at < index || !holds(inner, outer))),
    );
  }

  /**
   * The roots that hold a file, the best guess first: the one that leaves the fewest of its references
   * broken, then the nearest by folder, then the largest.
   */
  async rootsFor(url: string, urls: readonly string[]): Promise<Publication[]> {
    const holding = (await this.roots(urls)).filter((publication) => publication.has(url));
    if (holding.length < 2) return holding;
    const ranked = await Promise.all(
      holding.map(async (publication) => ({
        publication,
        broken: (await publication.expand(url)).problems.length,
        distance: relativeUrl(url, publication.root.url).split("../").length,
        size: publication.members.length,
      })),
    );
    return ranked
      .sort((a, b) => a.broken - b.broken || a.distance - b.distance || b.size - a.size)
      .map(({ publication }) => publication);
  }

  /** Publications that between them hold all the files: the roots, then each file outside them alone. */
  async cover(
    urls: readonly string[],
    survey = (root: Publication) => root.survey(),
  ): Promise<Publication[]> {
    const publications = await this.roots(urls);
    const held = new Set<string>();
    for (const root of publications) for (const { url } of (await survey(root)).uses.keys()) held.add(url);
    for (const { url } of await this.readable(urls)) {
      if (!held.has(url)) publications.push(await this.publication(url));
    }
    return publications;
  }

  /** The references to a file, given by its URL, or to an id or key. */
  async find(subject: string | Name, urls: readonly string[], leads?: Leads): Promise<Usage[]> {
    const publications = await this.surveyed(urls, leads);
    if (typeof subject !== "string") {
      return (await nameUsages(publications, subject)).filter(({ isDefinition }) => !isDefinition);
    }
    const url = canonicalUrl(subject);
    return (await pathUsages(publications)).filter(({ target }) => target === url);
  }

  /** For renaming or moving a file, or a folder if both URLs end in a slash. */
  async planMove(from: string, to: string, urls: readonly string[], leads?: Leads): Promise<UpdatePlan> {
    const usages = await pathUsages(await this.surveyed(urls, leads));
    return planMove(usages, { from: canonicalUrl(from), to: canonicalUrl(to) });
  }

  /** For renaming an id or key, as a tracked change or not. Gives the reason if the new name will not do. */
  async planRename(
    target: Name,
    name: string,
    urls: readonly string[],
    isTracked = false,
    leads?: Leads,
  ): Promise<UpdatePlan | string> {
    const { kind, element } = target;
    if (!(kind === "id" ? isNCName(name) : isNmtoken(name))) {
      return `"${name}" is not a valid ${kind}. Start with a letter, and use letters, digits, "-", "_" and ".".`;
    }
    if (name === target.name) return planUpdates([]);
    const publications = await this.surveyed(urls, leads);
    const usages = await nameUsages(publications, target);
    if (usages.some(({ isDefinition, range }) => isDefinition && !range) && element.file.converted)
      return `${fileNameOf(element.file.url)} does not spell "${target.name}": it comes from a heading's words.`;
    const defining = new Set([
      element.file.url,
      ...usages.flatMap(({ url, isDefinition }) => (isDefinition ? url : [])),
    ]);
    for (const { publication, uses } of publications) {
      for (const [file, scopes] of uses) {
        const { resolver } = publication.follower;
        if (
          defining.has(file.url) &&
          [...scopes].some((scope) => resolver.isTaken(target, name, file, scope))
        ) {
          return `The ${kind} "${name}" is already in use in ${fileNameOf(publication.root.url)}.`;
        }
      }
    }
    // A tracked new name may yet be rejected, so what a pending change would bring back is then only listed.
    const mayReturn =
      isTracked ||
      usages.some(({ isDefinition, origin }) => isDefinition && KEEPS_TRACKING.test(origin.text));
    return planUpdates(
      usages.map((usage) => [usage.isPending && mayReturn ? { ...usage, range: undefined } : usage, name]),
    );
  }

  /** The condition sets of the filter files among `urls`. */
  async filters(urls: readonly string[]): Promise<ConditionSet[]> {
    const sets: ConditionSet[] = [];
    for (const file of await this.readable(urls)) {
      const filter = (await file.type.vocabulary?.())?.readFilter?.(file);
      if (filter) sets.push({ name: fileNameOf(file.url), url: file.url, ...filter });
    }
    return sets;
  }

  /** Gathers from the settings, from the publication's controlled values and from the filter files among `urls`. */
  async profiling(
    publication: Publication,
    urls: readonly string[],
    settings: ProfilingSettings = NO_PROFILING,
  ): Promise<Profiling> {
    const { vocabulary } = publication;
    const conditionSets = [...settings.conditionSets, ...(await this.filters(urls))];
    const values = new Map(
      vocabulary.profiling.attributes.map((attribute) => [attribute, new Set<string>()]),
    );
    const named = [
      ...settings.values,
      // A scheme may also control attributes that have nothing to do with conditions.
      ...publication.profilingValues.filter(({ attribute }) => values.has(attribute)),
      ...conditionSets.flatMap(({ rules }) => rules),
    ];
    for (const { attribute, value } of named) {
      if (attribute && value) values.set(attribute, (values.get(attribute) ?? new Set<string>()).add(value));
    }
    return { values: new Map([...values].map(([attribute, set]) => [attribute, [...set]])), conditionSets };
  }

  private async surveyed(all: readonly string[], leads: Leads | undefined): Promise<Surveyed[]> {
    const urls = leads ? all.map(canonicalUrl) : all;
    const narrowing = leads && (await (await import("./narrowing.ts")).Narrowing.of(leads, urls, this.files));
    const surveys = new Map<Publication, Promise<Survey>>();
    const survey = (each: Publication): Promise<Survey> =>
      cached(surveys, each, () => each.survey(each.isWhole ? narrowing?.limitsIn(each) : undefined));
    const surveyed: Surveyed[] = [];
    for (const publication of await this.cover(narrowing?.among(urls) ?? urls, survey))
      surveyed.push({ publication, uses: (await survey(publication)).uses });
    return surveyed;
  }

  private outdate(): void {
    this.publications.clear();
    for (const listener of [...this.listeners]) listener();
  }

  private async readable(urls: readonly string[]): Promise<SourceFile[]> {
    const files = await Promise.all(urls.map((url) => this.files.xml(url)));
    return [...new Set(files.filter((file) => file instanceof SourceFile))];
  }
}

/** A guess from addresses alone: those whose names none of the others writes come first. */
function outermostFirst(files: readonly SourceFile[]): readonly SourceFile[] {
  if (files.length < 2) return files;
  const written = new Set<string>();
  for (const { attributed } of files)
    for (const { tag } of attributed)
      written.add(fileNameOf(splitFragment(attributeValue(tag, "href") ?? "")[0]));
  const isWritten = ({ url }: SourceFile): number => Number(written.has(fileNameOf(url)));
  return files.toSorted((a, b) => isWritten(a) - isWritten(b));
}
