import { cached, canonicalUrl, fileNameOf, resolveUrl } from "../base/index.ts";
import {
  decodeXml,
  type LoadResource,
  ResourceError,
  withoutIllegalCharacters,
  XmlError,
} from "../xml/index.ts";
import type { Converted } from "./converted.ts";
import { Derived, Tracer } from "./derived.ts";
import { type Fault, faultAt } from "./problems.ts";
import { type FileType, type Listener, type SourceElement, SourceFile } from "./source.ts";
import { includedText } from "./xinclude/text.ts";

/** Why a file cannot be had. */
export class Unavailable {
  constructor(private readonly error: ResourceError | XmlError) {
    // Until it is replaced, V8's stack holds the objects that were at work, and so a whole document.
    error.stack = error.message;
  }

  get isIllFormed(): boolean {
    return this.error instanceof XmlError;
  }

  /** What a reference to the file comes to. */
  faultAt(element: SourceElement, href: string): { faults: readonly Fault[] } {
    const isMissing = this.error instanceof ResourceError && this.error.kind === "missing";
    return faultAt(element, this.describe(href), isMissing ? "missing-file" : "unreadable-file");
  }

  /** `href` is the file's name as the reference spells it. */
  describe(href: string): string {
    const { error } = this;
    if (error instanceof ResourceError) {
      return error.kind === "missing" ? `The file "${href}" was not found.` : error.message;
    }
    const { line, column, message } = error.problem;
    return `Cannot use "${href}": ${fileNameOf(error.url)}:${line}:${column}: ${message}`;
  }
}

/** Finds a file's DTD and framework, and what is to listen while it is read. Rejects with an `XmlError`. */
export type DetectFileType = (
  text: string,
  url: string,
  unsaved: (url: string) => string | undefined,
) => Promise<{ type: FileType; listener?: Listener }>;

/** Gives nothing for a file that is written in XML. */
export type ConvertFile = (text: string, url: string, format?: string) => Promise<Converted | undefined>;

/** Enough to hide the wait for each file. Thousands that are half read at once would cost memory and open files. */
const READS_AT_ONCE = 16;

/** The project's files. Each is read and parsed once, until it is said to have changed. */
export class Files {
  /** Rises whenever a file is forgotten. */
  version = 0;
  readonly tracer = new Tracer();
  private readonly parsed = new Map<string, Promise<SourceFile | Unavailable>>();
  private readonly probed = new Map<string, Promise<Unavailable | undefined>>();
  private readonly unsaved = new Map<string, () => string>();
  private readonly asked = new Set<string>();
  /** For each file that was read as an entity or DTD, the documents that hold it. */
  private readonly holders = new Map<string, Set<string>>();
  /** For each file, the addresses of the elements whose content has been shown somewhere else. */
  private readonly shown = new Map<string, Set<string>>();
  private readonly formats = new Map<string, string>();
  private readonly waiting: (() => void)[] = [];
  private reading = 0;

  constructor(
    private readonly load: LoadResource,
    private readonly detect: DetectFileType,
    private readonly convert?: ConvertFile,
  ) {}

  xml(href: string, base = href): Promise<SourceFile | Unavailable> {
    return this.once(this.parsed, href, base, async (key) => {
      const { url, text } = await this.xmlText(key, href, base);
      const converted = await this.convert?.(text, url, this.formats.get(key));
      const { type, listener } = await this.typeOf(converted?.xml ?? text, url);
      for (const entity of type.dtd.entities.values()) {
        this.noteHolder(entity.url, key);
        if (entity.systemId) this.noteHolder(resolveUrl(entity.systemId, entity.url), key);
      }
      return SourceFile.read(url, text, type, converted ? undefined : listener, converted);
    });
  }

  /** Says which dialect a file in another syntax is written in, as only the reference to it can. */
  declareFormat(url: string, format: string): void {
    if (this.formats.get(url) === format) return;
    this.formats.set(url, format);
    if (this.parsed.has(url)) this.invalidate(url, this.unsaved.get(url));
  }

  /** Gives nothing if the file can be read. */
  probe(href: string, base = href): Promise<Unavailable | undefined> {
    return this.once(this.probed, href, base, async (key) => {
      if (!this.unsaved.has(key)) await this.load({ href, base });
      return undefined;
    });
  }

  async text(href: string, base = href, encoding?: string): Promise<string | Unavailable> {
    const key = resolveUrl(href, base) ?? href;
    this.noteAsked(key);
    return this.inTurn(async () => {
      const text =
        this.unsaved.get(key)?.() ?? includedText((await this.load({ href, base })).bytes, encoding, href);
      return withoutIllegalCharacters(text).replace(/\r\n?/g, "\n");
    });
  }

  /** Reads a text that is not, or not yet, the file's. Rejects with an `XmlError`. */
  async parse(url: string, text: string): Promise<SourceFile> {
    return SourceFile.read(url, text, (await this.typeOf(text, url)).type);
  }

  /** Starts some work, and notes the files that it asks for. */
  derive<Value>(work: () => Promise<Value>): Derived<Value> {
    return new Derived(this.tracer, work);
  }

  /** Whether a file has been read as a document, and is no entity of another. */
  isDocument(url: string): boolean {
    return this.parsed.has(url) && !this.isEntity(url);
  }

  isEntity(url: string): boolean {
    return [...(this.holders.get(url) ?? [])].some((holder) => holder !== url);
  }

  askedUnder(folderUrl: string): string[] {
    return [...this.asked].filter((url) => url.startsWith(folderUrl));
  }

  noteShown({ file, address }: SourceElement): void {
    cached(this.shown, file.url, () => new Set<string>()).add(address);
  }

  isShown(url: string, address: string): boolean {
    return this.shown.get(url)?.has(address) ?? false;
  }

  /** Says where a file's text comes from now, and forgets nothing. Gives what was made of it so far. */
  redirect(url: string, unsaved: (() => string) | undefined): Promise<SourceFile | Unavailable> | undefined {
    if (unsaved) this.unsaved.set(url, unsaved);
    else this.unsaved.delete(url);
    return this.parsed.get(url);
  }

  /** Forgets a file, and says whether anything has read it. With `unsaved`, that is its text from now on. */
  invalidate(url: string, unsaved?: () => string): boolean {
    const key = canonicalUrl(url);
    this.version++;
    this.tracer.noteChange(key);
    void this.redirect(key, unsaved);
    for (const each of [key, ...(this.holders.get(key) ?? [])]) this.parsed.delete(each);
    this.probed.delete(key);
    return this.asked.has(key) || this.holders.has(key);
  }

  private typeOf(text: string, url: string): ReturnType<DetectFileType> {
    return this.detect(text, url, (each) => this.unsaved.get(canonicalUrl(each))?.());
  }

  private async xmlText(key: string, href: string, base: string): Promise<{ url: string; text: string }> {
    const unsaved = this.unsaved.get(key);
    if (unsaved) return { url: key, text: unsaved() };
    const { url, bytes } = await this.load({ href, base });
    return { url: canonicalUrl(url), text: decodeXml(bytes, { url }).text };
  }

  private noteAsked(key: string): void {
    this.asked.add(key);
    this.tracer.noteRead(key);
  }

  private noteHolder(url: string | undefined, holder: string): void {
    if (url !== undefined) cached(this.holders, canonicalUrl(url), () => new Set<string>()).add(holder);
  }

  private once<Value>(
    known: Map<string, Promise<Value | Unavailable>>,
    href: string,
    base: string,
    make: (key: string) => Promise<Value>,
  ): Promise<Value | Unavailable> {
    const key = known.has(href) ? href : (resolveUrl(href, base) ?? href);
    this.noteAsked(key);
    if (!known.has(key))
      known.set(
        key,
        this.inTurn(() => make(key)),
      );
    return known.get(key)!;
  }

  private async inTurn<Value>(work: () => Promise<Value>): Promise<Value | Unavailable> {
    if (this.reading < READS_AT_ONCE) this.reading++;
    else await new Promise<void>((proceed) => this.waiting.push(proceed));
    try {
      return await work();
    } catch (error) {
      if (error instanceof ResourceError || error instanceof XmlError) return new Unavailable(error);
      throw error;
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.reading--;
    }
  }
}
