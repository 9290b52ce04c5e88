/** Reads the text of a publication, and gives it its styles and its shape. */
import {
  type AssemblyOptions,
  type Composed,
  type ConditionSet,
  inOrder,
  problemOf,
  type ReferenceProblem,
  UnavailableFileError,
  type Verdict,
} from "../assembly/index.ts";
import { canonicalUrl, fileNameOf, LineIndex } from "../base/index.ts";
import type { TableVocabulary } from "../features/tables/index.ts";
import { printStylesOf, projectReferences, type ThemeSettings, wordsFor } from "../framework/index.ts";
import { conflictProblems, firstChangeIn } from "../review/index.ts";
import {
  Cascade,
  decodeCss,
  loadLanguages,
  loadStylesheet,
  parseStylesheet,
  type Stylesheet,
  withImports,
  type Words,
} from "../style/index.ts";
import { attributeValue, decodeXml, type LoadResource, type StartTag, XmlError } from "../xml/index.ts";
import { factsOfPart, Part } from "./part.ts";
import { showingReview } from "./review-marks.ts";
import { Structure } from "./structure.ts";

export interface PublishOptions extends Omit<AssemblyOptions, "url"> {
  readonly load: LoadResource;
  /** The URL of the map or book that gives a part its keys and ids. */
  readonly context?: string;
  readonly conditions?: ConditionSet;
  /** Shows the tracked changes and comments, in place of the final text. */
  readonly showsReview?: boolean;
  /** The URLs of the user's own. Their rules match both the XML and the HTML that is made of it. */
  readonly stylesheets?: readonly string[];
  /** Its logo and cover are URLs, and its stylesheets are among `stylesheets`. */
  readonly theme?: ThemeSettings;
  /** For formats that must state one. */
  readonly date?: Date;
  /** Keeps track of what depends on each file, so that it can be `revised`. */
  readonly isRevisable?: boolean;
}

export interface Manuscript {
  readonly structure: Structure;
  readonly language: string;
  readonly words: Words;
  /** The stylesheets that may say how paper looks. Those that the document links to have only their `@` rules here. */
  readonly ownSheets: readonly Stylesheet[];
  readonly tables: TableVocabulary | undefined;
  /** With `written`, it judges that tag as if it stood where the part does. */
  readonly judge: (part: Part, written?: StartTag) => Verdict;
  /** Each once. The output is whole but for the errors among them. */
  readonly problems: readonly ReferenceProblem[];
}

export interface Revisable<Revised> {
  /**
   * The same after a change to these files, redoing only what depends on them. Undefined if it must be read anew.
   * Either way, this one is of no more use.
   */
  revised(urls: readonly string[]): Promise<Revised | undefined>;
}

export interface Reading extends Manuscript, Revisable<Reading> {
  /** In a revision, the divisions whose own content is new. */
  readonly renewed?: ReadonlySet<Part>;
}

/**
 * Rejects with an `UnavailableFileError` if the root cannot be read, a filter cannot be applied or a map passes a
 * limit.
 */
export async function readManuscript(url: string, options: PublishOptions): Promise<Reading> {
  const { context = url, conditions, stylesheets = [], medium = "screen", onProgress } = options;
  const conflicts: ReferenceProblem[] = [];
  const seen = new Set<string>();
  const pending = new Map<string, ReferenceProblem>();
  const watched = watchingTexts(options.load, seen, (url, text) => {
    // Only one side of a conflict would get out.
    for (const problem of conflictProblems(text)) conflicts.push({ ...problem, url });
    const at = options.showsReview ? undefined : firstChangeIn(text);
    if (at === undefined) pending.delete(url);
    else pending.set(url, { url, ...UNDECIDED, ...new LineIndex(text).locate(at) });
  });
  const load = options.showsReview ? showingReview(watched) : watched;
  await loadLanguages();
  const references = projectReferences(load);
  if (options.isRevisable) references.makeRevisable();
  const publication = await references.publication(context, conditions, true);
  if (publication.refusals.length > 0) throw refusalFor(publication.refusals);
  let slips = await publication.filterSlips();
  const grave = slips.filter(isError);
  if (grave.length > 0) throw refusalFor(grave);
  const isPart = canonicalUrl(context) !== canonicalUrl(url);
  const { xml: text, root: element } = isPart ? await publication.file(url) : publication.root;
  const { sheets, vocabulary, tables, problems: ofStyles } = await printStylesOf(text, { url, load });
  const requests = stylesheets.map((href) => ({ href, base: url }));
  const words = await wordsFor(text, load);
  const inner = (vocabulary?.stylesheetsIn?.(element) ?? []).map((css) =>
    withImports({ href: url, base: url }, async ({ href, base }) => {
      const sheet = href === url ? undefined : await load({ href, base });
      return parseStylesheet(sheet ? decodeCss(sheet) : css, sheet?.url ?? url, medium);
    }),
  );
  const given = await Promise.all([
    ...inner,
    ...requests.map((request) => loadStylesheet(request, load, medium)),
  ]);
  const cascade = new Cascade([...sheets, ...given], { factsOf: factsOfPart, words });

  const assembly = await publication.assemble({ url: isPart ? url : undefined, medium, onProgress });
  if (conflicts.length > 0) throw refusalFor(conflicts);
  const root = Part.treeOf(assembly.root ?? NOTHING, cascade);
  const scopeOf = ({ composed, parent }: Part): string => composed.scope ?? (parent ? scopeOf(parent) : "");

  async function reading(renewed?: ReadonlySet<Part>): Promise<Reading> {
    const structure = new Structure(root, vocabulary);
    const broken = isPart ? [] : (await publication.survey()).problems.filter(isError);
    const met = assembly.problems.map((each): ReferenceProblem =>
      each.isOmission ? { ...each, severity: "error" } : each,
    );
    if (!assembly.root)
      met.push(
        problemOf({ element, message: "The filter excludes all of this document, so nothing is published." }),
      );
    return {
      structure,
      language: root.attribute("xml:lang") ?? root.attribute("lang") ?? "en",
      words,
      ownSheets: [...sheets.map((sheet) => ({ ...sheet, rules: [] })), ...given],
      tables,
      judge: (part, tag) =>
        publication.judgeIn(scopeOf(part))(
          tag ? { parent: part, tag, attribute: (name) => attributeValue(tag, name) } : part,
        ),
      problems: inOrder([...broken, ...met, ...slips, ...ofStyles, ...pending.values()]),
      renewed,
      revised: (urls) => revised(structure, urls),
    };
  }

  async function revised({ divisions }: Structure, urls: readonly string[]): Promise<Reading | undefined> {
    for (const each of urls) seen.delete(each);
    const changed = assembly.revise && (await publication.takeIn(urls)) && (await assembly.revise());
    if (!changed) return undefined;
    slips = await publication.filterSlips();
    if (conflicts.length > 0 || slips.some(isError)) return undefined;
    const elements = new Set(changed);
    const parts = [...divisions.keys()].filter(({ composed }) => elements.has(composed));
    return parts.length === elements.size && Part.renew(parts) ? reading(new Set(parts)) : undefined;
  }

  return reading();
}

const isError = ({ severity }: ReferenceProblem): boolean => severity === "error";

const NOTHING: Composed = { name: "excluded", attributes: new Map(), children: [] };

const UNDECIDED = {
  severity: "warning",
  source: "reference",
  code: "undecided-change",
  message: "This file has tracked changes that are not decided. It is published as if they were accepted.",
} as const;

/** Hands over the text of each file that is read, once. */
function watchingTexts(
  load: LoadResource,
  seen: Set<string>,
  look: (url: string, text: string) => void,
): LoadResource {
  return async (request) => {
    const resource = await load(request);
    const { url, bytes } = resource;
    if (seen.has(url) || /\.(png|jpe?g|gif|webp|svg|pdf|css)$/i.test(url)) return resource;
    seen.add(url);
    try {
      look(url, decodeXml(bytes).text);
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
    }
    return resource;
  };
}

function refusalFor(refusals: readonly ReferenceProblem[]): UnavailableFileError {
  const reasons = inOrder(refusals).map(
    ({ url, line, column, message }) => `${fileNameOf(url)}:${line}:${column}: ${message}`,
  );
  return new UnavailableFileError(["Nothing was published.", ...reasons].join("\n"));
}
