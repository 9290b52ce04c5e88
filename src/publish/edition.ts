/** A manuscript with the files that go along with it. Writing it, in any format, reads nothing more. */
import {
  type ExpandedElement,
  expandedXml,
  isWebImage,
  problemKey,
  type ReferenceProblem,
} from "../assembly/index.ts";
import { fileNameOf } from "../base/index.ts";
import { Attachments } from "./attachments.ts";
import { isDrawing } from "./foreign.ts";
import { imagesOf } from "./images.ts";
import {
  type Manuscript,
  type PublishOptions,
  type Reading,
  readManuscript,
  type Revisable,
} from "./manuscript.ts";
import type { Part } from "./part.ts";
import { readTheme, type Theme } from "./theme.ts";
import { readUserCss, type UserCss } from "./user-css.ts";

export interface Edition extends Manuscript, Revisable<Edition> {
  readonly attachments: Attachments;
  readonly css: UserCss;
  readonly theme: Theme;
  /** Never that of the clock, since the same input gives the same bytes. */
  readonly date: Date;
  readonly showsReview: boolean;
  /** The `src` for each drawing that is written in the text. */
  readonly drawings: ReadonlyMap<Part, string>;
}

/**
 * Rejects with an `UnavailableFileError` if the root cannot be read, and with a `ResourceError` or an
 * `XmlError` if a stylesheet cannot.
 */
export async function readEdition(url: string, options: PublishOptions): Promise<Edition> {
  const attachments = new Attachments(options.load);
  const { css, problems } = await readUserCss(options.stylesheets ?? [], options.load, attachments);
  const theme = await readTheme(options.theme ?? {}, attachments);
  const { date = new Date(Date.UTC(2000, 0)), showsReview = false } = options;
  const drawings = new Map<Part, string>();

  async function editionOf({ renewed, revised, ...manuscript }: Reading): Promise<Edition> {
    let isNew = true;
    for (const part of manuscript.structure.shown) {
      if (renewed && part.composed.scope !== undefined) isNew = renewed.has(part);
      if (!isNew) continue;
      if (isDrawing(part)) drawings.set(part, await drawingSource(part, attachments));
      for (const image of imagesOf(part)) await attachImage(part, image, attachments);
      for (const { startImage, endImage } of manuscript.judge(part).flags)
        for (const image of [startImage, endImage]) if (image) await attachImage(part, image, attachments);
      const { link } = part.composed;
      if (link && !link.isExternal && !link.element) await attachLinked(part, link.url, attachments);
    }
    return {
      ...manuscript,
      attachments,
      css,
      theme,
      date,
      showsReview,
      drawings,
      problems: [...manuscript.problems, ...problems],
      async revised(urls) {
        const next = urls.some((each) => attachments.has(each)) ? undefined : await revised(urls);
        return next && editionOf(next);
      },
    };
  }

  return editionOf(await readManuscript(url, options));
}

/** Copied as it is, a source would show what the filters exclude. */
const SOURCE_FILE = /\.(md|markdown|mdita|dita|ditamap|bookmap)$/i;

async function attachLinked(part: Part, url: string, attachments: Attachments): Promise<void> {
  const file = SOURCE_FILE.test(url)
    ? `The link's target, ${fileNameOf(url)}, is a source file, and is not published as it is.`
    : await attachments.read(url);
  for (const reason of typeof file === "string" ? [file] : (file.lacks ?? [])) part.omit(reason);
}

async function drawingSource(part: Part, attachments: Attachments): Promise<string> {
  const drawing = part.composed as ExpandedElement;
  const { svg, lacks } = await attachments.selfContained(expandedXml([drawing]), drawing.source.base);
  for (const reason of lacks) part.omit(reason);
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

async function attachImage(part: Part, url: string, attachments: Attachments): Promise<void> {
  const image = await attachments.read(url);
  if (typeof image === "string") part.omit(image);
  else if (!isWebImage(image.name))
    part.omit(`A browser cannot show the image "${image.name}". Convert it to SVG, PNG or JPEG.`);
  else for (const reason of image.lacks ?? []) part.omit(reason);
}

/**
 * What could not be published, each thing once with its file and line. Ask after the output is made.
 * A reference that is broken is not listed again for what is missing because of that.
 */
export function problemsOf({ problems, structure }: Edition): ReferenceProblem[] {
  const placeOf = (problem: ReferenceProblem): string => problemKey({ ...problem, message: "" });
  const broken = new Set(problems.filter(({ severity }) => severity === "error").map(placeOf));
  const all = [...problems, ...structure.root.part.omissions.filter((each) => !broken.has(placeOf(each)))];
  return [...new Map(all.map((problem) => [problemKey(problem), problem])).values()];
}
