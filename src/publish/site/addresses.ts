/** Where a site's pages are, and the files that lead to them from outside: a sitemap, help ids and forwarding pages. */
import { escapeText } from "../../xml/index.ts";
import type { FilePaths } from "../file-paths.ts";
import { element, escapeHtml, htmlDocument, startTag } from "../html.ts";
import { labelOf } from "../navigation.ts";
import { hrefTo, ownIdOf, type Page, type Pages, slugOf } from "../pages.ts";
import type { Part } from "../part.ts";
import type { Division, Structure } from "../structure.ts";
import { scriptOf } from "./scripts/data.ts";
import { OWN, type SiteFile } from "./site-file.ts";

/** The address that a page's id gives it, or its title if it has none. */
export const pathById = (division: Division, structure: Structure): string =>
  `${structure.idOf(division.part)}.html`;

/** The pages that have a name of their own choose first. */
export function pagePaths(divisions: readonly Division[], structure: Structure, paths: FilePaths): string[] {
  const named = divisions.map((division) => {
    if (division === structure.root) return OWN.home;
    const name = division.part.setting("page-name");
    const wanted = name && (/\.html?$/.test(name) ? name : `${name}.html`);
    const byId = pathById(division, structure);
    // Some file systems could not hold both.
    return wanted && paths.take(wanted.toLowerCase() === byId ? byId : wanted);
  });
  return divisions.map((division, index) => {
    if (named[index]) return named[index];
    const name = ownIdOf(division.part) ?? division.title;
    return paths.take(
      /[a-z\d]/i.test(name) ? pathById(division, structure) : `${slugOf(name || labelOf(division))}.html`,
    );
  });
}

/** It stands at the top of the site. The script carries an anchor over, which a refresh does not. */
export function forwardingPage(to: string, title: string, language: string): string {
  const href = hrefTo(to, "");
  const head = [
    startTag("meta", { name: "robots", content: "noindex" }),
    startTag("meta", { "http-equiv": "refresh", content: `0; url=${href}` }),
    element("script", { src: OWN.script, "data-forward": href }, ""),
  ];
  return htmlDocument(
    {
      title,
      language,
      styles: head.join("\n"),
      sources: "'self'",
      scriptSources: "'self' file:",
      bodyClass: "tw-forward",
    },
    element("main", {}, element("a", { href }, escapeHtml(title || to))),
  );
}

export const wholeUrlOf = (path: string, siteUrl: string): string =>
  siteUrl.replace(/\/?$/, "/") + encodeURI(path);

/** It gives no dates, since the same input gives the same bytes. */
export function sitemapOf(paths: readonly string[], siteUrl: string): SiteFile {
  const urls = paths.map((path) => `<url><loc>${escapeText(wholeUrlOf(path, siteUrl))}</loc></url>\n`);
  return {
    path: OWN.sitemap,
    content: `<?xml version="1.0" encoding="UTF-8"?>\n<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${urls.join("")}</urlset>\n`,
  };
}

/** The ids by which a program asks for help, each with the part that it leads to. */
export function helpIdsOn({ contents }: Page): [id: string, target: Part][] {
  return [...contents.shown.map((part) => [part, part] as const), ...contents.hidden].flatMap(
    ([part, holder]) =>
      part
        .setting("help-id")
        ?.match(/\S+/g)
        ?.map((id): [string, Part] => [id, holder]) ?? [],
  );
}

/** One file for programs, and one for the site's own script. Of two places with one id, the first has it. */
export function helpFiles(ids: ReturnType<typeof helpIdsOn>, pages: Pages): SiteFile[] {
  const hrefs = new Map<string, string>();
  for (const [id, target] of ids) if (!hrefs.has(id)) hrefs.set(id, pages.hrefOf(target, ""));
  if (hrefs.size === 0) return [];
  return [
    { path: OWN.helpIds, content: `${JSON.stringify(Object.fromEntries(hrefs), undefined, 1)}\n` },
    { path: OWN.helpScript, content: scriptOf(JSON.stringify([...hrefs])) },
  ];
}
