import { cached, fileNameOf, LimitError } from "../base/index.ts";
import {
  evaluating,
  FileCache,
  type Sequence,
  withFiles,
  XPathError,
  type XPathNode,
} from "../query/index.ts";
import { attributeOf, type LoadResource, type Place } from "../xml/index.ts";
import { absentFrom } from "./data/names.ts";
import { placed, quoted, refuse, TemplateError } from "./errors.ts";
import { Formats, localeOf } from "./formats/formats.ts";
import { Compiler } from "./language/compile.ts";
import type { Watch } from "./language/expression.ts";
import { bindParameters, type Parameter, parametersIn, type ParameterValues } from "./language/parameters.ts";
import { type Burst, type Chunk, type Note, Run, type Step, type Target } from "./language/run.ts";
import { elementsIn, Source, XHTML_NAMESPACE } from "./language/source.ts";
import { type Directives, directivesOf, oneOf } from "./language/syntax.ts";
import { Assets } from "./pictures/assets.ts";

export interface FillSettings {
  readonly params?: ParameterValues;
  /** These two win over those of the template's root. */
  readonly locale?: string;
  readonly timeZone?: string;
  /** What `sysdate()` gives. */
  readonly now?: Date;
  /** Makes one document for each turn of the repeat that has `t:burst`. */
  readonly isBursting?: boolean;
  /** How long the filling may take, beyond the usual limit on an expression. */
  readonly extraMs?: number;
  /** For a preview, about how many turns all the repeats may have. */
  readonly mostTurns?: number;
  /** Hears of each name that the template has and the data has nowhere. */
  readonly onNote?: (note: string) => void;
}

/** One document, as markup for its target. */
export interface Filled {
  readonly source: Source;
  readonly text: string;
  /** The same text in pieces, which is quicker to write out. */
  readonly chunks: readonly string[];
  readonly notes: readonly Note[];
  readonly burst?: Burst;
  /** Repeats have been cut short. */
  readonly isCut: boolean;
}

const PROLOGS: Readonly<Record<Target, string>> = {
  html: "<!doctype html>\n",
  xml: '<?xml version="1.0" encoding="UTF-8"?>\n',
  paper: "",
  cells: "",
};

const READS_FILE = /\b(doc|document|parse-xml)\s*\(/;

/** A template that has been read. It is compiled once for each target, and can be filled any number of times. */
export class Template {
  readonly parameters: readonly Parameter[];
  /** The directives of its root. */
  readonly settings: Directives;
  readonly assets: Assets;
  private readonly steps = new Map<Target, Step>();
  /** The names in its expressions, each with its first place. */
  private readonly names = new Map<string, Place>();

  private constructor(
    readonly source: Source,
    private readonly load: LoadResource,
    private readonly watch?: Watch,
  ) {
    this.parameters = parametersIn(source.root);
    this.settings = directivesOf(source.root);
    this.assets = new Assets(source, load);
  }

  /** `text` stands in for what is saved. Rejects with a `TemplateError`, or a `ResourceError` if the file cannot be read. */
  static async read(
    url: string,
    load: LoadResource,
    { text, watch }: { text?: string; watch?: Watch } = {},
  ): Promise<Template> {
    return new Template(await Source.read(url, load, text), load, watch);
  }

  get bursts(): boolean {
    return [...elementsIn(this.source.root)].some((element) => directivesOf(element).burst !== undefined);
  }

  /** The values of all its parameters. Throws a `TemplateError`. */
  bind(params: ParameterValues = {}): Map<string, Sequence> {
    return bindParameters(this.parameters, params, this.source.root);
  }

  /** Rejects with the first `TemplateError` that no data is needed to find. */
  async check(): Promise<void> {
    await this.compiled("paper");
  }

  /** Rejects with a `TemplateError`. */
  async fill(data: XPathNode, target: Target, settings: FillSettings = {}): Promise<Filled[]> {
    const { source } = this;
    const { locale, timeZone, now = new Date(), isBursting = false, extraMs } = settings;
    try {
      const language = attributeOf(source.root, "xml:lang") || attributeOf(source.root, "lang");
      const formats = new Formats({
        locale: locale ? localeOf(locale) : language ? localeOf(language, "en") : "en",
        home: locale && new Intl.Locale(localeOf(this.settings.locale || language || "en", "en")).region,
        timeZone,
      });
      const step = await this.compiled(target);
      const [variables, files] = [this.bind(settings.params), new FileCache({ load: this.load })];
      const run = await withFiles(() => {
        const run = new Run(data, formats, { locale, timeZone }, now, files, isBursting);
        run.turnsLeft = settings.mostTurns ?? Infinity;
        for (const [name, value] of variables) run.variables.set(name, value);
        // Each filling has its own name, since what was once refused gets less time the next.
        evaluating(`${source.root.url} ${performance.now()}`, { extraMs }, () => (step(run), run.flush()));
        return run;
      });
      if (settings.onNote) this.absentNames(data).forEach((note) => settings.onNote!(note));
      return await this.documentsOf(run, target);
    } catch (error) {
      const limit =
        error instanceof XPathError && error.cause instanceof LimitError ? error.cause : undefined;
      throw limit
        ? new TemplateError(`The filling was stopped: ${limit.message}`, source.root)
        : placed(error, source.root);
    }
  }

  /** A name may be meant for another file that the template reads, and a form's fields need not all be filled. */
  private absentNames(data: XPathNode): string[] {
    const { root } = this.source;
    const readsFiles = [...elementsIn(root)].some(({ tag }) => READS_FILE.test(tag.raw));
    if (readsFiles || /\.pdf$/i.test(root.url)) return [];
    return absentFrom(data, [...this.names.keys()]).map((name) => {
      const { url, line } = this.names.get(name)!;
      return `${fileNameOf(url)}:${line}: No record of the data has ${quoted(name)}.`;
    });
  }

  private async compiled(target: Target): Promise<Step> {
    const { source, assets, watch } = this;
    if (target === "html" && !source.isHtml) refuse("Only XHTML can be filled straight to HTML");
    const css = source.isHtml && (target === "html" || target === "paper") ? await assets.css() : "";
    const head =
      target === "html" ? `<meta charset="utf-8"><style>${css.replaceAll("</", "<\\/")}</style>` : "";
    const variables = new Set(this.parameters.map(({ name }) => name));
    const isDeep = oneOf("t:names", this.settings.names ?? "near", ["near", "deep"]) === "deep";
    return cached(this.steps, target, () =>
      new Compiler(source, target, assets, head).compile({
        variables,
        isDeep,
        watch,
        onName: (place, name) => void cached(this.names, name, () => place),
      }),
    );
  }

  private async documentsOf(
    { chunks, notes, bursts, isBursting, isCut }: Run,
    target: Target,
  ): Promise<Filled[]> {
    const { source } = this;
    const resolved = async (chunks: readonly Chunk[], burst?: Burst): Promise<string[]> => {
      const texts: string[] = [];
      for (const chunk of chunks) texts.push(typeof chunk === "string" ? chunk : await chunk(burst));
      return texts;
    };
    const hasDoctype = source.doctype && (target === "xml" || (target === "paper" && !source.isHtml));
    const isWrapped = !source.isWhole && target !== "html";
    const isRows = source.isHtml && /^(tbody|tr)$/.test(source.root.tag.localName);
    const start =
      PROLOGS[target] +
      (hasDoctype ? `${source.doctype}\n` : "") +
      (isWrapped ? `<html xmlns="${XHTML_NAMESPACE}"><body>` : "") +
      (isRows ? "<table>" : "");
    const documentOf = (own: readonly string[], burst?: Burst): Filled => ({
      source,
      chunks: [start, ...own, isRows ? "</table>" : "", isWrapped ? "</body></html>\n" : "\n"],
      get text() {
        return this.chunks.join("");
      },
      notes,
      burst,
      isCut,
    });
    if (!isBursting) return [documentOf(await resolved(chunks))];
    const [before, after] = [chunks.slice(0, bursts[0]?.start), chunks.slice(bursts.at(-1)?.end)];
    const documents: Filled[] = [];
    for (const burst of bursts) {
      const parts = [
        await resolved(before, burst),
        await resolved(chunks.slice(burst.start, burst.end)),
        await resolved(after, burst),
      ];
      documents.push(documentOf(parts.flat(), burst));
    }
    return documents;
  }
}
