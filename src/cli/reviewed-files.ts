/** The files that the `review` command works on: the one named, and those of its parts that have review markup. */
import { dirname, join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { problemKey, type References } from "../assembly/index.ts";
import { canonicalUrl, LineIndex } from "../base/index.ts";
import type { TagwrightDocument } from "../edit/index.ts";
import type { ReviewMark } from "../features/review/index.ts";
import { filesOf, parseDocument, type ParseOptions, projectReferences } from "../framework/index.ts";
import { locateInSource, toPos } from "../model/index.ts";
import {
  openProject,
  type Project,
  type ProjectOptions,
  readLimitedFile,
  SetupError,
} from "../node/index.ts";
import { decodeXml, XmlError } from "../xml/index.ts";
import { formatProblem, formatXmlError } from "./common.ts";

export interface ReviewedFile {
  /** As the user would name it. */
  readonly path: string;
  /** As they were read. */
  readonly bytes: Uint8Array;
  readonly doc: TagwrightDocument;
  /** The file's present text and bytes, which are not the document's where that was given a root. */
  toText(): string;
  toBytes(): Uint8Array;
  /** Where a position of the document's source lies in `toText()`. */
  readonly offsetInText: (offset: number) => number;
}

/** Hears of each file that cannot be read, and so keeps its changes. */
type Complain = (message: string) => void;

async function opened(
  path: string,
  url: string,
  bytes: Uint8Array,
  { author, load }: Project,
  complain: Complain,
  isEntity = false,
): Promise<ReviewedFile | undefined> {
  const options = { author, url, load };
  try {
    const doc = await parseDocument(bytes, options);
    return {
      path,
      bytes,
      doc,
      toText: () => doc.toXml(),
      toBytes: () => doc.toBytes(),
      offsetInText: (at) => at,
    };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return isEntity ? openedInRoot(path, bytes, options) : void complain(formatXmlError(path, error));
  }
}

const [START, END] = ["<entity>", "</entity>"];

/** An entity may hold several elements, or text, and a document may not. So it gets a root for as long as it is open. */
async function openedInRoot(path: string, bytes: Uint8Array, options: ParseOptions): Promise<ReviewedFile> {
  const { text, codec } = decodeXml(bytes);
  const [declaration] = /^<\?xml\s[^>]*>|/.exec(text)!;
  const doc = await parseDocument(START + text.slice(declaration.length) + END, options);
  const toText = (): string => declaration + doc.toXml().slice(START.length, -END.length);
  const offsetInText = (offset: number): number => offset - START.length + declaration.length;
  return { path, bytes, doc, toText, toBytes: () => codec.encode(toText()), offsetInText };
}

export class ReviewedFiles {
  private readonly references: References;
  /** URLs of files, and keys of problems. */
  private readonly met: Set<string>;

  private constructor(
    readonly root: ReviewedFile,
    private readonly project: Project,
    private readonly complain: Complain,
  ) {
    this.references = projectReferences(project.load);
    this.met = new Set([canonicalUrl(root.doc.url)]);
  }

  /** Undefined if the file itself is ill-formed. */
  static async open(
    path: string,
    options: ProjectOptions,
    complain: Complain,
  ): Promise<ReviewedFiles | undefined> {
    const project = await openProject(path, options);
    const { file } = project;
    if (!file) throw new SetupError(`Cannot open ${path}: it is a folder.`);
    const root = await opened(
      path,
      pathToFileURL(file).href,
      await readLimitedFile(file, path),
      project,
      complain,
    );
    return root && new ReviewedFiles(root, project, complain);
  }

  /** From now on the parts are looked for in its new text. */
  noteEdited({ doc, toText }: ReviewedFile): void {
    this.references.changed(doc.url, toText);
  }

  /** Those that no earlier call gave. */
  async furtherParts(): Promise<ReviewedFile[]> {
    const { project, complain } = this;
    const publication = await this.references.publication(this.root.doc.url);
    for (const problem of await publication.check())
      if (problem.unread && this.isNew(problemKey(problem)))
        complain(formatProblem(this.pathOf(problem.url), problem));
    const parts: ReviewedFile[] = [];
    const files = [...(await publication.survey()).uses.keys()].flatMap(({ type }) => [
      ...type.dtd.entityFiles.values(),
    ]);
    const entities = new Set(files.flatMap((file) => ("url" in file ? canonicalUrl(file.url) : [])));
    for (const url of (await filesOf(publication)).filter((each) => this.isNew(each))) {
      const { bytes } = await project.load({ href: url, base: url });
      if (!decodeXml(bytes, { url }).text.includes("<?oxy_")) continue;
      const part = await opened(this.pathOf(url), url, bytes, project, complain, entities.has(url));
      if (part) parts.push(part);
    }
    return parts;
  }

  private isNew(key: string): boolean {
    return this.met.size < this.met.add(key).size;
  }

  private pathOf(url: string): string {
    return join(dirname(this.root.path), relative(dirname(this.project.file!), fileURLToPath(url)));
  }
}

/** The marks of a file, each with its place in the text as it would be saved. */
export function placedMarks(
  { doc, path, toText, offsetInText }: ReviewedFile,
  author: string | undefined,
): { mark: ReviewMark; file: string; line: number; column: number }[] {
  const marks = doc.review.list({ author });
  const positions = marks.map(({ start }) => toPos(start));
  const { offsets } = locateInSource(doc.editor.doc, positions, doc.editor.context.codec);
  const lines = new LineIndex(toText());
  return marks.map((mark, index) => ({ mark, file: path, ...lines.locate(offsetInText(offsets[index]!)) }));
}
