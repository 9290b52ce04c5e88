/**
 * Every file that a publication needs in order to stand in another folder.
 *
 * The assembly says what each reference leads to. It is asked with no filter, and for every element, so that what one
 * edition excludes is translated for the others. An attribute that names a file, and means nothing to the assembly,
 * still brings that file along. So do the DTDs, entities and stylesheets that were read on the way.
 */
import {
  isSourceElement,
  problemOf,
  type Publication,
  type ReferenceProblem,
  type SourceElement,
  type SourceFile,
  Unavailable,
} from "../../assembly/index.ts";
import {
  addTo,
  canonicalUrl,
  fileNameOf,
  isRemote,
  pauseIfDue,
  resolveUrl,
  splitFragment,
} from "../../base/index.ts";
import { documentNames, sharingFrameworks } from "../../framework/index.ts";
import { type LoadResource, ResourceError } from "../../xml/index.ts";
import { hasWords } from "./passage.ts";

const ADDRESS_ATTRIBUTE = /^(href|src|fileref|url|imageref|data|poster|altimg|mapref|conref|include)$/;
/** Pages, drawings, stylesheets and filters are copied as they are, with the files that they name. */
const READABLE = /\.(css|less|svg|html?|ditaval)$/i;
/** Those of them that show words to the reader: by their name, and by what they hold. */
const WORDED = [
  [/\.svg$/i, /<(\w+:)?text[\s>]/, "This drawing has text in it."],
  [/\.html?$/i, /\S/, "This page is no topic."],
  [/\.ditaval$/i, /<alt-text[\s>]/, "This filter has flags with text."],
] as const;
const ADDRESS_IN_TEXT = /(?:\b(?:href|src|imageref)\s*=\s*|@import\s*)["']([^"']+)|url\(\s*["']?([^"')]+)/g;

const isRelative = (href: string): boolean => !isRemote(href) && !/^\s*([/\\#]|file:|$)/i.test(href);

export const isMarkdown = (url: string): boolean => /\.(md|markdown|mdita)$/i.test(url);

/** Names an element by where its start tag is written. */
export const placeKey = (url: string, at: number): string => `${canonicalUrl(url)} ${at}`;

export const problemIn = (url: string, severity: "error" | "warning", message: string): ReferenceProblem => ({
  url,
  line: 1,
  column: 1,
  severity,
  source: "reference",
  code: "translation",
  message,
});

export class UsedFiles {
  /** Those whose text is translated, in the order of the publication. */
  readonly documents = new Map<string, SourceFile>();
  /** The plain-text files that have words, by the `placeKey` of each element that includes one. */
  readonly texts = new Map<string, string>();
  readonly problems: ReferenceProblem[] = [];
  readonly load: LoadResource;
  private readonly contents = new Map<string, Uint8Array>();
  /** For each file, those that were read because it names them by a relative address. */
  private readonly named = new Map<string, string[]>();
  private readonly copied = new Set<string>();

  /** `projectUrl` ends in a slash. Nothing outside it goes along. */
  constructor(
    load: LoadResource,
    private readonly projectUrl: string,
  ) {
    this.load = sharingFrameworks(load, async (request) => {
      const resource = await load(request);
      const url = canonicalUrl(resource.url);
      if (!url.startsWith(projectUrl)) return resource;
      this.contents.set(url, resource.bytes);
      const { href, base } = request;
      if (isRelative(href) && resolveUrl(href, base) === url) addTo(this.named, canonicalUrl(base), url);
      return resource;
    });
  }

  bytesOf(url: string): Uint8Array | undefined {
    return this.contents.get(canonicalUrl(url));
  }

  async gather(publication: Publication): Promise<void> {
    const { files, follower } = publication;
    const isDocumentName = await documentNames(this.load);
    const waiting = new Set([publication.root.url, ...publication.members]);
    const entities = new Set<string>();

    const follow = async (element: SourceElement, scope: string): Promise<void> => {
      const referent = follower.refers(element) ? await follower.follow(element, { scope, via: [] }) : {};
      const { content = [], link, image, textUrl, faults = [] } = referent;
      for (const target of [...content.filter(isSourceElement), link?.element])
        if (target) waiting.add(target.file.url);
      if (textUrl && content.some((each) => typeof each === "string" && hasWords(each)))
        this.texts.set(placeKey(element.origin.url, element.at), textUrl);
      const attached = [link?.element ? undefined : link, image].filter((each) => each && !each.isExternal);
      for (const url of [textUrl, ...attached.map((each) => each!.url)])
        if (url) this.copied.add(canonicalUrl(url));
      for (const fault of faults)
        if (/^(missing|unreadable)-file$/.test(fault.code ?? ""))
          this.problems.push({ ...problemOf(fault), severity: "warning" });
      if (link?.isExternal || textUrl || attached.length > 0) return;
      for (const { localName, value } of element.tag.attributes) {
        const [path] = splitFragment(value);
        const url = ADDRESS_ATTRIBUTE.test(localName) && isRelative(path) && resolveUrl(path, element.base);
        if (!url || waiting.has(url) || (await files.probe(url))) continue;
        const isText = element.attribute("parse") === "text";
        (!isText && (isDocumentName.test(url) || isMarkdown(url)) ? waiting : this.copied).add(url);
      }
    };

    // The list grows while it is walked.
    for (const url of waiting) {
      if (entities.has(url) || !url.startsWith(this.projectUrl)) continue;
      await pauseIfDue();
      const file = await files.xml(url);
      if (file instanceof Unavailable) {
        this.copied.add(url);
        if (file.isIllFormed && (isDocumentName.test(url) || isMarkdown(url)))
          this.problems.push(
            problemIn(url, "error", `${file.describe(fileNameOf(url))} It stays untranslated.`),
          );
        continue;
      }
      this.documents.set(url, file);
      for (const entity of file.type.dtd.entityFiles.values())
        if ("url" in entity) entities.add(canonicalUrl(entity.url));
      const scope = publication.scopeOf(url);
      for (const element of file.root.subtree())
        if (element.tag.attributes.length > 0) await follow(element, scope);
    }
  }

  /** The URLs of them all. Ask when the documents have been read. */
  async all(): Promise<string[]> {
    const urls = new Set([...this.documents.keys(), ...this.copied]);
    for (const url of urls) {
      const bytes = this.contents.get(url) ?? (await this.tryToRead(url, url));
      if (bytes && READABLE.test(url) && !this.documents.has(url))
        await this.readCopied(url, new TextDecoder().decode(bytes));
      for (const each of this.named.get(url) ?? []) urls.add(each);
    }
    return [...urls].filter((url) => this.contents.has(url));
  }

  private async readCopied(url: string, text: string): Promise<void> {
    for (const [name, words, cause] of WORDED)
      if (name.test(url) && words.test(text))
        this.problems.push(problemIn(url, "warning", `${cause} It is copied untranslated.`));
    for (const [, quoted, bare] of text.matchAll(ADDRESS_IN_TEXT)) {
      const [path] = splitFragment(quoted ?? bare!);
      if (isRelative(path)) await this.tryToRead(path, url);
    }
  }

  /** A reference that leads nowhere is as broken in the translation as in the source. */
  private async tryToRead(href: string, base: string): Promise<Uint8Array | undefined> {
    try {
      return (await this.load({ href, base })).bytes;
    } catch (error) {
      if (error instanceof ResourceError) return undefined;
      throw error;
    }
  }
}
