/**
 * The files that expressions read. Evaluation cannot wait, so asking for a file that has not been read
 * starts the reading and throws `NotReadYet`. The caller waits for that, and evaluates again.
 */
import { inSlices } from "../base/index.ts";
import {
  attributeValue,
  decodeText,
  decodeXml,
  loadDtd,
  type LoadResource,
  type NamespaceScope,
  readDocumentInSlices,
  ResourceError,
  XmlError,
} from "../xml/index.ts";
import type { Tree, XPathNode } from "./node.ts";
import { TreeBuilder } from "./tree-builder.ts";
import { Fault } from "./xpath/fault.ts";

/** For one set of `FileCache`, since an expression could make up addresses for ever. */
const MOST_FILES = 20_000;

export class NotReadYet extends Error {
  override readonly name = "NotReadYet";

  constructor(
    href: string,
    /** Never rejects. */
    readonly reading: Promise<unknown>,
  ) {
    super(`"${href}" has not been read yet.`);
  }
}

/** Tries again until all the files that the work asks for have been read. */
export async function withFiles<Result>(work: () => Result): Promise<Result> {
  for (;;) {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof NotReadYet)) throw error;
      await error.reading;
    }
  }
}

export interface FileAccess {
  /** It keeps the rules of trust. */
  readonly load: LoadResource;
  /** Says what a document's text is to be read with. By default, that is its DTD. */
  readonly describe?: (text: string, url: string) => Promise<Tree & { readonly namespaces?: NamespaceScope }>;
  /** The URLs of what a folder holds, a folder's with a slash at its end. Undefined if it cannot be listed. */
  readonly list?: (folder: string) => Promise<readonly string[] | undefined>;
}

const SLICE_MS = 4;

interface Entry {
  readonly reading: Promise<unknown>;
  outcome?: { readonly value: unknown } | { readonly error: unknown };
}

/** Each file is read once. The methods throw a `Fault` or `NotReadYet`. */
export class FileCache {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly access: FileAccess) {}

  /** One that has read nothing yet. */
  afresh(): FileCache {
    return new FileCache(this.access);
  }

  document(url: string): XPathNode {
    return this.outcome(this.documentEntry(url), url, "FODC0002") as XPathNode;
  }

  /** All are waited for at once, or an expression would be evaluated again for each. */
  documents(urls: readonly string[]): XPathNode[] {
    const waiting = urls.map((url) => this.documentEntry(url)).filter(({ outcome }) => !outcome);
    if (waiting.length > 0)
      throw new NotReadYet(urls[0]!, Promise.all(waiting.map(({ reading }) => reading)));
    return urls.map((url) => this.document(url));
  }

  text(url: string, encoding: string | undefined): string {
    const entry = this.entry(`text ${encoding} ${url}`, async () => {
      const { bytes } = await this.access.load({ href: url, base: url });
      return (encoding || !url.endsWith(".xml") ? decodeText : decodeXml)(bytes, { encoding, url }).text;
    });
    return this.outcome(entry, url, "FOUT1170", "FOUT1190") as string;
  }

  /** The files of a folder, which `?select=*.dita;recurse=yes` narrows and widens, or those that a catalog lists. */
  collection(address: string): string[] {
    const [url, query = ""] = address.split("?") as [string, string?];
    if (/\.xml$/i.test(url)) {
      const listed = this.document(url).children.flatMap(({ children }) => children);
      return listed.flatMap(
        ({ tag, baseUrl }) =>
          (tag?.localName === "doc" && URL.parse(attributeValue(tag, "href") ?? "", baseUrl)?.href) || [],
      );
    }
    const options = new URLSearchParams(query.replaceAll(";", "&"));
    const isDeep = /^(yes|true)$/.test(options.get("recurse") ?? "");
    const names = options.get("select") || "*.{xml,dita,ditamap,xhtml}";
    const entry = this.entry(`folder ${isDeep} ${url} ${names}`, async () => {
      const isSelected = (await import("picomatch/posix.js")).default(names);
      const files = await this.filesIn(url, isDeep);
      return files.filter((file) => isSelected(decodeURIComponent(file.replace(/.*\//, ""))));
    });
    return this.outcome(entry, url, "FODC0002") as string[];
  }

  private async filesIn(folder: string, isDeep: boolean): Promise<string[]> {
    const entries = await this.access.list?.(folder);
    if (!entries) throw new ResourceError("missing", "It is not a folder of the project.");
    const inner = (url: string): Promise<string[]> | string[] =>
      !url.endsWith("/") ? [url] : isDeep && !url.endsWith("/node_modules/") ? this.filesIn(url, true) : [];
    return (await Promise.all(entries.map(inner))).flat();
  }

  private documentEntry(address: string): Entry {
    return this.entry(address, async () => {
      const { url, bytes } = await this.access.load({ href: address, base: address });
      const { text } = decodeXml(bytes, { url });
      const { describe, load } = this.access;
      const described = describe
        ? await describe(text, url)
        : { url, dtd: await loadDtd(text, { url, load }) };
      const builder = new TreeBuilder(described);
      await inSlices(readDocumentInSlices(text, builder, described), SLICE_MS);
      return builder.document;
    });
  }

  private entry(key: string, read: () => Promise<unknown>): Entry {
    if (this.entries.has(key)) return this.entries.get(key)!;
    if (this.entries.size === MOST_FILES)
      throw new Fault("FODC0002", `it reads more than the limit of ${MOST_FILES} files`);
    const entry: Entry = {
      reading: read().then(
        (value) => (entry.outcome = { value }),
        (error: unknown) => (entry.outcome = { error }),
      ),
    };
    this.entries.set(key, entry);
    return entry;
  }

  private outcome(
    { outcome, reading }: Entry,
    url: string,
    ifAbsent: string,
    ifMalformed = ifAbsent,
  ): unknown {
    if (!outcome) throw new NotReadYet(url, reading);
    if ("value" in outcome) return outcome.value;
    const { error } = outcome;
    if (!(error instanceof ResourceError || error instanceof XmlError)) throw error;
    const name = url.replace(/.*\/(?=.)/, "");
    throw new Fault(
      error instanceof XmlError ? ifMalformed : ifAbsent,
      `"${name}" could not be read: ${error.message.replace(/\.$/, "")}`,
    );
  }
}
