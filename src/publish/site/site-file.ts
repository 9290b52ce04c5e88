export interface SiteFile {
  readonly path: string;
  readonly content: string | Uint8Array;
  /** For a page, the URL of the file that it is made from. */
  readonly source?: string;
  /** For a page, the URLs of the files that bring that one in, such as a submap. */
  readonly holders?: readonly string[];
  /** For a page, the paths of the attachments that it shows or links to. */
  readonly uses?: readonly string[];
}

export interface SiteSettings {
  /** The address at which the site will be served. A sitemap needs it. */
  readonly url?: string;
  /** The address at which a source file can be edited. */
  editUrlOf?(sourceUrl: string): string | undefined;
}

/** The files that a site has besides its pages and attachments. */
export const OWN = {
  home: "index.html",
  index: "terms.html",
  styles: "style.css",
  script: "site.js",
  sitemap: "sitemap.xml",
  helpIds: "context-help.json",
  helpScript: "context-help.js",
} as const;

/** A short name that changes with the text. It is two runs of FNV-1a, and no defence against a forger. */
export function digestOf(text: string): string {
  let [low, high] = [0x811c9dc5, 0x9747b28c];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ code, 0x5bd1e995);
  }
  return ((high >>> 23) * 2 ** 32 + (low >>> 0)).toString(36);
}
