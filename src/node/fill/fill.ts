/** Fills a template of a project, and writes all of the result or none of it. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { avoidingDevices, cachedLoad } from "../../base/index.ts";
import type { XPathNode } from "../../query/index.ts";
import {
  DataError,
  dataXml,
  type Filled,
  type Parameter,
  placed,
  quoted,
  refuse,
  type Target,
  Template,
  TemplateError,
} from "../../template/index.ts";
import { type LoadResource, type Place, ResourceError, XmlError } from "../../xml/index.ts";
import { replaceFiles } from "../disk/change-files.ts";
import { SetupError } from "../errors.ts";
import { pathNear, shownPath, urlOf } from "../file-urls.ts";
import type { Project } from "../project.ts";
import { PublishedSources } from "../published-sources.ts";
import { dataFor, type DataRequest, isFile } from "./data.ts";

const EXTENSIONS = {
  html: /\.x?html?$/i,
  pdf: /\.pdf$/i,
  docx: /\.docx$/i,
  xlsx: /\.xlsx$/i,
  text: /\.\w+$/,
  data: /\.xml$/i,
  xml: /\.(xml|xhtml|dita)$/i,
};

export type FillFormat = keyof typeof EXTENSIONS;

export interface FillOptions extends DataRequest {
  readonly to: FillFormat;
  /** A file, or a folder for a template that bursts. Without it, nothing is written. */
  readonly output?: string;
  /** Whether to make a file for each group. By default it does if the template says how, unless `output` names a file. */
  readonly burst?: boolean;
  /** The locale in which a CSV file was written. */
  readonly dataLocale?: string;
  readonly timeZone?: string;
  /** What `sysdate()` gives. */
  readonly now?: Date;
  /** For a template that does not set one, such as `A4` or `letter`. */
  readonly pageSize?: string;
  /** How long the filling itself may take. By default, 60. */
  readonly seconds?: number;
  readonly signal?: AbortSignal;
}

export interface FilledFile {
  /** Its path if it was written, and otherwise a name for it. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** From `t:deliver-to`. */
  readonly recipient?: string;
}

/** What any expression may take. */
const USUAL_SECONDS = 3;

const namesFile = (output: string | undefined, to: FillFormat): boolean =>
  output !== undefined &&
  EXTENSIONS[to].test(output) &&
  !(existsSync(output) && statSync(output).isDirectory());

function describePlace({ url, line, column }: Place): string {
  return `${shownPath(url)}:${line}:${column}`;
}

function asSetupError(error: unknown): unknown {
  if (error instanceof TemplateError)
    return new SetupError(`${describePlace(error.place)}: ${error.message}`);
  if (error instanceof XmlError)
    return new SetupError(`${describePlace(error.place)}: ${error.problem.message}`);
  if (error instanceof DataError) return new SetupError(error.message);
  return error instanceof ResourceError ? new SetupError(error.message) : error;
}

/** Whatever the data says, it is the name of one file in the folder, and valid on every system. */
function fileNames(documents: readonly Filled[], extension: string): string[] {
  const taken = new Set<string>();
  return documents.map(({ burst }) => {
    const { name: written, place, record } = burst!;
    try {
      const stem = avoidingDevices(
        written
          .normalize()
          .trim()
          .replace(/[\\/:*?"<>|\p{Cc}\p{Cf}]|^[.-]+|\.+$/gu, "_"),
      );
      const hasOwn =
        stem.toLowerCase().endsWith(extension) ||
        (extension === ".txt" && /\.(csv|tsv|dat|edi|ach)$/i.test(stem));
      const name = hasOwn ? stem : stem + extension;
      if (!stem) refuse("t:burst gives no name for this file");
      if (Buffer.byteLength(name) > 200) refuse(`The file name ${quoted(name)} is too long`);
      if (taken.has(name.toLowerCase()))
        refuse(
          `Two files would be named ${quoted(name)}. Group the records with t:group-by, or add to the name`,
        );
      taken.add(name.toLowerCase());
      return name;
    } catch (error) {
      throw placed(error, place, record);
    }
  });
}

export class TemplateFile {
  private readonly translations = new Map<string, Promise<Template>>();

  private constructor(
    private readonly project: Project,
    private readonly template: Template,
    private readonly own: PublishedSources,
  ) {}

  /** A PDF form is a template too, whose fields have the names of the data's. Rejects with a `SetupError`. */
  static async open(project: Project, unsaved?: string): Promise<TemplateFile> {
    if (!project.file) throw new SetupError(`${project.root} is a folder, and a template is a file.`);
    const [url, sources] = [urlOf(project.file), new PublishedSources(project, [])];
    try {
      const text = /\.pdf$/i.test(url)
        ? await (
            await import("../../template/outputs/pdf-form.ts")
          ).templateForForm((await sources.load({ href: url, base: url })).bytes, url)
        : unsaved;
      return new TemplateFile(project, await Template.read(url, sources.load, { text }), sources);
    } catch (error) {
      throw asSetupError(error);
    }
  }

  get parameters(): readonly Parameter[] {
    return this.template.parameters;
  }

  /** Rejects with a `SetupError`, and has then written nothing. */
  async fill(options: FillOptions): Promise<FilledFile[]> {
    const { project } = this;
    const { to, output, data } = options;
    if (!Object.hasOwn(EXTENSIONS, to))
      throw new SetupError(
        `A template can be filled to ${Object.keys(EXTENSIONS).join(", ")}, and not to ${to}.`,
      );
    try {
      const template = await this.translatedTo(options.locale);
      const isBursting = template.bursts && to !== "data" && (options.burst ?? !namesFile(output, to));
      if (
        output !== undefined &&
        !isBursting &&
        !EXTENSIONS[to].test(output) &&
        to !== "text" &&
        existsSync(output)
      )
        throw new SetupError(`${output} exists and is not named as ${to}, so it was left alone.`);
      const records = await dataFor(
        template,
        { ...options, locale: options.dataLocale ?? template.settings["data-locale"] },
        project,
        this.own.load,
      );
      const { documents, make } = await fillFor(
        template,
        records,
        { ...options, burst: isBursting },
        this.own.load,
      );
      const extension =
        to === "text" ? ".txt" : to === "xml" ? extname(project.file!) : to === "data" ? ".xml" : `.${to}`;
      const names = isBursting
        ? fileNames(documents, extension).map((name) => join(output ?? "", name))
        : [output ?? basename(project.file!, extname(project.file!)) + extension];
      const files: FilledFile[] = [];
      for (const [index, document] of documents.entries()) {
        options.signal?.throwIfAborted();
        files.push({
          name: names[index]!,
          bytes: await make(document),
          recipient: document.burst?.recipient,
        });
      }
      if (output === undefined) return files;
      const dataPath = isFile(data) && realpathSync.native(data);
      const isSource = (name: string): boolean =>
        this.own.includes(name) || (existsSync(name) && realpathSync.native(name) === dataPath);
      const source = names.find(isSource);
      if (source) throw new SetupError(`${source} is a source of the document, so it cannot be the output.`);
      await replaceFiles(files.map(({ name, bytes }) => ({ path: name, bytes })));
      return files;
    } catch (error) {
      throw asSetupError(error);
    }
  }

  /** The copy in `t:translations` for a locale or its language, if there is one. */
  private async translatedTo(locale: string | undefined): Promise<Template> {
    const { template, own, translations } = this;
    const folder = template.settings.translations;
    if (!locale || folder === undefined) return template;
    const tag = locale.replaceAll("_", "-");
    const { url: base } = template.source.root;
    const urls = [tag, tag.split("-")[0]!].map(
      (each) => new URL(`${folder}/${encodeURIComponent(each)}/${basename(base)}`, base).href,
    );
    const url = urls.find((each) => existsSync(pathNear(this.project.root, each) ?? ""));
    return url ? cachedLoad(translations, url, () => Template.read(url, own.load)) : template;
  }
}

interface Filling {
  readonly documents: readonly Filled[];
  readonly make: (document: Filled) => Promise<Uint8Array> | Uint8Array;
}

function utf8({ chunks }: Filled): Uint8Array {
  const bytes = Buffer.allocUnsafe(chunks.reduce((length, chunk) => length + Buffer.byteLength(chunk), 0));
  chunks.reduce((offset, chunk) => offset + bytes.write(chunk, offset), 0);
  return bytes;
}

async function fillFor(
  template: Template,
  data: XPathNode,
  options: FillOptions,
  load: LoadResource,
): Promise<Filling> {
  const { to } = options;
  const fill = async (target: Target, make: Filling["make"]): Promise<Filling> => ({
    documents: await template.fill(data, target, {
      ...options,
      isBursting: options.burst,
      extraMs: ((options.seconds ?? 60) - USUAL_SECONDS) * 1000,
    }),
    make,
  });
  if (to === "data")
    return { documents: [{} as Filled], make: () => Buffer.from(`${dataXml(data, true).trim()}\n`) };
  const form = template.settings["pdf-form"];
  if (to === "xml" || (to === "html" && template.source.isHtml)) return fill(to, utf8);
  if (to === "text") return fill("cells", (await import("../../template/outputs/text.ts")).textFile);
  if (to === "xlsx") return fill("cells", (await import("../../template/outputs/workbook.ts")).workbook);
  if (to === "pdf" && form !== undefined) {
    const { filledForm } = await import("../../template/outputs/pdf-form.ts");
    const { bytes } = await load({ href: form, base: template.source.root.url });
    return fill("cells", (document) =>
      filledForm(document, bytes, async (text) => (await import("../publish/print/index.ts")).fontFor(text)),
    );
  }
  const { published } = await import("./published.ts");
  return fill("paper", (document) => published(document, template, to, options));
}
