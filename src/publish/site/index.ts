/**
 * The publication as a site: a page for each topic or chapter, with navigation and search. It is plain files, which
 * read well with no script, from a server or from a folder.
 *
 * A `Site` outlives an edition. Given a revised one, it makes again only the files that would differ, and gives the
 * very same objects for the others. `scripts/` is what runs in the reader's browser.
 */
export { Site } from "./site.ts";
export type { SiteFile, SiteSettings } from "./site-file.ts";
