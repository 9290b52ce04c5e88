/** Reads everything that publishing needs, so that writing the output reads nothing. */
import type { TableVocabulary } from "../editing/index.ts";
import { type Composed, type Assembly, printStylesOf, projectReferences } from "../framework/index.ts";
import {
  canonicalUrl,
  type ConditionSet,
  problemKey,
  type Publication,
  type ReferenceProblem,
} from "../references/index.ts";
import { Cascade, loadStylesheet } from "../style/index.ts";
import type { LoadResource } from "../xml/index.ts";
import { type Image, imageUrlOf, readImages } from "./images.ts";
import { Part } from "./part.ts";
import { showingReview } from "./review-marks.ts";
import { Structure } from "./structure.ts";

export interface PublishOptions {
  readonly load: LoadResource;
  /** The URL of the map or book that gives a part its keys and ids. */
  readonly context?: string;
  readonly conditions?: ConditionSet;
  /** Shows the tracked changes and comments, in place of the final text. */
  readonly showsReview?: boolean;
  /** The URLs of the user's own. Their rules match both the XML and the HTML that is made of it. */
  readonly stylesheets?: readonly string[];
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Manuscript {
  readonly structure: Structure;
  readonly language: string;
  readonly tables: TableVocabulary | undefined;
  readonly judge: Publication["judge"];
  readonly images: ReadonlyMap<string, Image>;
  readonly userCss: string;
  /** The broken references, each once. The output is whole but for them. */
  readonly problems: readonly ReferenceProblem[];
}

/** Rejects with an `UnavailableFileError` if the root cannot be read, and a `ResourceError` if a stylesheet cannot. */
export async function readManuscript(url: string, options: PublishOptions): Promise<Manuscript> {
  const { context = url, conditions, stylesheets = [], onProgress = () => {} } = options;
  const load = options.showsReview ? showingReview(options.load) : options.load;
  const publication = await projectReferences(load).publication(context, conditions, true);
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

  const assembly =
    (!isPart && (await vocabulary?.assemble?.(publication, onProgress))) ||
    (await expanded(publication, url));
  const root = Part.treeOf(assembly.root!, cascade);
  const structure = new Structure(root, vocabulary);
  const problems = [...(isPart ? [] : await publication.check()), ...assembly.problems];
  return {
    structure,
    language: root.attribute("xml:lang") ?? root.attribute("lang") ?? "en",
    tables,
    judge: publication.judge,
    images: await readImages(structure.shown.flatMap(imagesOf), load),
    userCss: userCss.join("\n"),
    problems: [...new Map(problems.map((problem) => [problemKey(problem), problem])).values()],
  };
}

async function expanded(publication: Publication, url: string): Promise<Assembly> {
  const { content, problems } = await publication.expand(url);
  const nothing: Composed = { name: "excluded", attributes: new Map(), children: [] };
  return { root: content.find((node) => typeof node !== "string") ?? nothing, problems };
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
