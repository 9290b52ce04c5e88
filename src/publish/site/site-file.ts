import { digestOf } from "../../base/index.ts";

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

/** A short name that changes with the text. */
export const shortDigestOf = (text: string): string => digestOf(text).slice(-10);
