/** The host's side of `holdersOf`. It searches the project's files as text, beside the disk, and parses none. */
import { addTo, canonicalUrl, fileNameOf, relativeUrl, resolveUrl } from "../base/index.ts";
import { decodeXml, type LoadResource, ResourceError, XmlError } from "../xml/index.ts";
import { filesUnder, type ListFolder } from "./host.ts";

const SEARCHED = /\.(xml|dbk|docbook|sgml?|ent|dtd|mod|inc)$/i;
/** Each begins with a word, which the engine finds ten times as fast as it tries a pattern at every `<` and space. */
const PULLS = [
  /include(?<=<(?:[\w.-]+:)?include)\s[^<>]*?href\s*=\s*(?:"([^"<]+)"|'([^'<]+)')/g,
  /SYSTEM(?<=\sSYSTEM)\s+(?:"([^"]+)"|'([^']+)')/g,
  /PUBLIC(?<=\sPUBLIC)\s+(?:"[^"]*"|'[^']*')\s+(?:"([^"]+)"|'([^']+)')/g,
];
/** A text that `PULLS` match has one of these. */
const SIGNS = ["<include", ":include", "SYSTEM", "PUBLIC"];
const READS_AT_ONCE = 16;
/** A search serves for this many times as long as it took, so a large project is not searched for each of its files. */
const FRESH_FOR = 10;

/** A quick look at a file. It says no only if the text surely has none of these ASCII words. */
export type MayContain = (url: string, words: readonly string[]) => boolean;

export class HolderIndex {
  /** By a file's URL or, where `xml:base` or an entity hides that, by its bare name. */
  private searching: Promise<Map<string, string[]>> | undefined;
  private staleAt = 0;

  constructor(
    private readonly root: string,
    private readonly list: ListFolder,
    private readonly load: LoadResource,
    private readonly mayContain: MayContain = () => true,
  ) {}

  async holdersOf(url: string): Promise<string[]> {
    if (performance.now() > this.staleAt) this.searching = this.search();
    const holders = await this.searching!;
    const found = new Set([canonicalUrl(url)]);
    for (const known of found)
      for (const key of [known, fileNameOf(known)])
        for (const holder of holders.get(key) ?? []) found.add(holder);
    // A page knows the files by other URLs than its server does.
    return [...found].slice(1).map((holder) => relativeUrl(holder, canonicalUrl(url)));
  }

  private async search(): Promise<Map<string, string[]>> {
    const startedAt = performance.now();
    this.staleAt = Infinity;
    try {
      const holders = new Map<string, string[]>();
      const urls = await filesUnder(this.root, this.list, (name) => SEARCHED.test(name));
      for (let start = 0; start < urls.length; start += READS_AT_ONCE) {
        const batch = urls.slice(start, start + READS_AT_ONCE);
        const pulled = await Promise.all(batch.map((url) => this.pulledBy(url)));
        pulled.forEach((keys, index) => keys.forEach((key) => addTo(holders, key, batch[index]!)));
      }
      return holders;
    } finally {
      this.staleAt = performance.now() + FRESH_FOR * (performance.now() - startedAt);
    }
  }

  private async pulledBy(url: string): Promise<string[]> {
    if (!this.mayContain(url, SIGNS)) return [];
    let text;
    try {
      ({ text } = decodeXml((await this.load({ href: url, base: url })).bytes));
    } catch (error) {
      if (error instanceof ResourceError || error instanceof XmlError) return [];
      throw error;
    }
    const hasOtherBase = text.includes("xml:base");
    return PULLS.flatMap((pattern) => [...text.matchAll(pattern)]).flatMap((match) => {
      const href = match.slice(1).find(Boolean)!;
      const target = resolveUrl(href, url);
      return !target ? [] : hasOtherBase || href.includes("&") ? fileNameOf(target) : target;
    });
  }
}
