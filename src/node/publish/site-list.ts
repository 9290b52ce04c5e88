/** The list that a site keeps of its own files. It is published with them, so it names sources only by hashes. */
import { cached } from "../../base/index.ts";
import { SetupError } from "../errors.ts";

export const SITE_LIST = ".tagwright-site";
const VERSION = 1;

export interface ListedFile {
  /** Of its bytes. The plain list of Tagwright 0.1 has none. */
  readonly hash?: string;
  /** For a page, of the path of the file that it was made from. */
  readonly source?: string;
  /** For a page, of the paths of the files that bring that one in. */
  readonly holders?: readonly string[];
  /** For a page, the attachments that it shows or links to. */
  readonly uses?: readonly string[];
}

export interface SiteList {
  /** Of the filters and other choices that decide what text is published. */
  readonly selection?: string;
  /** The declarations of the generated classes, each with its name. */
  readonly classes: readonly (readonly [string, string])[];
  readonly files: ReadonlyMap<string, ListedFile>;
}

export const NO_SITE: SiteList = { classes: [], files: new Map() };

/** A list may have come with a project, so it can name only what a site could hold. */
const SITE_PATH =
  /^(([^./\\:][^/\\:]*\/)*[^./\\:][^/\\:]*\.html?|style\.css|site\.js|sitemap\.xml|context-help\.js(on)?|search\/[\w-]+\.js|(images|files)\/[^./\\][^/\\]*)$/;

export function parseSiteList(text: string, path: string): SiteList {
  const damaged = new SetupError(
    `${path} is not a list of a site's files. Publish into another folder, or empty this one.`,
  );
  let list: SiteList;
  try {
    const {
      version = 0,
      selection,
      classes = [],
      files,
    } = text.startsWith("{") ? JSON.parse(text) : plainList(text);
    if (version > VERSION)
      throw new SetupError(`${path} was written by a newer Tagwright, so the site was left alone.`);
    list = { selection, classes, files: new Map(Object.entries(files)) };
  } catch (error) {
    throw error instanceof SetupError ? error : damaged;
  }
  if (![...list.files].every(([each, file]) => SITE_PATH.test(each) && file)) throw damaged;
  return list;
}

/** Tagwright 0.1 wrote one path to a line. */
function plainList(text: string): object {
  return { files: Object.fromEntries((text.match(/[^\r\n]+/g) ?? []).map((path) => [path, {}])) };
}

/** After an edit, nearly all of a long list is as it was. */
const spelt = new WeakMap<ListedFile, string>();

export function spellSiteList({ selection, classes, files }: SiteList): string {
  const entries = Array.from(files, ([path, file]) =>
    cached(spelt, file, () => `${JSON.stringify(path)}:${JSON.stringify(file)}`),
  );
  return `${JSON.stringify({ version: VERSION, selection, classes }).slice(0, -1)},"files":{${entries.join()}}}\n`;
}
