/** Reads everything that publishing needs, so that writing the output reads nothing. */
import type { TableVocabulary } from "../editing/index.ts";
import { printStylesOf, projectReferences } from "../framework/index.ts";
import {
  type AssemblyOptions,
  canonicalUrl,
  type Composed,
  type ConditionSet,
  fileNameOf,
  inOrder,
  type ReferenceProblem,
  UnavailableFileError,
  type Verdict,
} from "../references/index.ts";
import { Cascade, loadStylesheet } from "../style/index.ts";
import type { LoadResource } from "../xml/index.ts";
import { type Image, imageUrlOf, readImages } from "./images.ts";
import { Part } from "./part.ts";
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
}

export interface Manuscript {
  readonly structure: Structure;
  readonly language: string;
  readonly tables: TableVocabulary | undefined;
  readonly judge: (part: Part) => Verdict;
  readonly images: ReadonlyMap<string, Image>;
  readonly userCss: string;
  /** Each once. The output is whole but for the errors among them. */
  readonly problems: readonly ReferenceProblem[];
}

/**
 * Rejects with an `UnavailableFileError` if the root cannot be read, a filter cannot be applied or a map passes a
 * limit; and with a `ResourceError` if a stylesheet cannot be read.
 */
export async function readManuscript(url: string, options: PublishOptions): Promise<Manuscript> {
  const { context = url, conditions, stylesheets = [], medium = "screen", onProgress } = options;
  const load = options.showsReview ? showingReview(options.load) : options.load;
  const publication = await projectReferences(load).publication(context, conditions, true);
  if (publication.refusals.length > 0) throw refusalFor(publication.refusals);
  const isPart = canonicalUrl(context) !== canonicalUrl(url);
  const { text } = isPart ? await publication.file(url) : publication.root;
  const { sheets, vocabulary, tables } = await printStylesOf(text, { url, load });
  const requests = stylesheets.map((href) => ({ href, base: url }));
  const userCss = await Promise.all(
    requests.map(async (request) => new TextDecoder().decode((await load(request)).bytes)),
  );
  const cascade = new Cascade([
    ...sheets,
    ...(await Promise.all(requests.map((request) => loadStylesheet(request, load)))),
  ]);

  const assembly = await publication.assemble({ url: isPart ? url : undefined, medium, onProgress });
  const root = Part.treeOf(assembly.root ?? NOTHING, cascade);
  const structure = new Structure(root, vocabulary);
  const broken = isPart
    ? []
    : (await publication.survey()).problems.filter(({ severity }) => severity === "error");
  const met = assembly.problems.map((each): ReferenceProblem =>
    each.isOmission ? { ...each, severity: "error" } : each,
  );
  const scopeOf = ({ composed, parent }: Part): string => composed.scope ?? (parent ? scopeOf(parent) : "");
  return {
    structure,
    language: root.attribute("xml:lang") ?? root.attribute("lang") ?? "en",
    tables,
    judge: (part) => publication.judgeIn(scopeOf(part))(part),
    images: await readImages(structure.shown.flatMap(imagesOf), load),
    userCss: userCss.join("\n"),
    problems: inOrder([...broken, ...met]),
  };
}

const NOTHING: Composed = { name: "excluded", attributes: new Map(), children: [] };

function refusalFor(refusals: readonly ReferenceProblem[]): UnavailableFileError {
  const reasons = inOrder(refusals).map(
    ({ url, line, column, message }) => `${fileNameOf(url)}:${line}:${column}: ${message}`,
  );
  return new UnavailableFileError(["Nothing was published.", ...reasons].join("\n"));
}

function imagesOf(part: Part): string[] {
  const { image } = part.composed;
  if (image) return image.isExternal ? [] : [image.url];
  if (!part.cascade.generatesContent(part.style)) return [];
  const { outerBefore, before, content, after, outerAfter } = part.cascade.generated(part, part.style);
  const parts = [
    ...content,
    ...[...outerBefore, before, after, ...outerAfter].flatMap((box) => box?.parts ?? []),
  ];
  return parts.flatMap((each) => (each.kind === "image" && imageUrlOf(part, each)) || []);
}
