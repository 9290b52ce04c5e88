import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix, relative } from "node:path";
import { runInNewContext } from "node:vm";
import { strFromU8, unzipSync } from "fflate";
import { openProject } from "../../src/node/project.ts";
import { publish } from "../../src/node/publish/publish.ts";
import { search } from "../../src/publish/site/search/query.ts";

/** In CI nothing skips. */
export const pdfToolsMissing = !process.env.CI && spawnSync("pdftotext", ["-v"]).error !== undefined;

export async function publishFile(file, request, root, ...watching) {
  return publish(await openProject(file, { root }), file, request, ...watching);
}

const NAMED = { amp: "&", lt: "<", gt: ">", quot: '"' };

export const textOfHtml = (html) =>
  html
    .replace(/<head>[^]*?<\/head>|<[^>]*>/g, "")
    .replace(/&(#?\w+);/g, (_, name) => NAMED[name] ?? String.fromCodePoint(Number(name.slice(1))))
    .replace(/\s+/g, " ");

/** Of an A4 PDF. Without the margins, a paragraph runs on from one page to the next. */
export function textOfPdf(path, { margins = false } = {}) {
  const area = margins ? [] : ["-x", "0", "-y", "60", "-W", "600", "-H", "722"];
  return execFileSync("pdftotext", ["-raw", ...area, path, "-"], { encoding: "utf8", maxBuffer: 1 << 28 });
}

/** By path. A file that goes along counts as an empty page, so that links can lead to it. */
export const pagesOfSite = (folder) =>
  new Map(
    readdirSync(folder, { recursive: true }).flatMap((path) => {
      if (/^files[/\\]/.test(path)) return [[encodeURI(path.replace("\\", "/")), ""]];
      return path.endsWith(".html")
        ? [[encodeURI(path.replaceAll("\\", "/")), readFileSync(join(folder, path), "utf8")]]
        : [];
    }),
  );

/** The links among `pages`, HTML by file name, and those of them that lead nowhere. */
export function linksAmong(pages) {
  const valuesIn = (html, name) =>
    [...html.matchAll(new RegExp(`<(?!link)\\w+[^<>]* ${name}="([^"]*)"`, "g"))].map((match) => match[1]);
  const ids = new Map([...pages].map(([name, html]) => [name, new Set(valuesIn(html, "id"))]));
  const all = [...pages].flatMap(([name, html]) =>
    valuesIn(html, "href")
      .filter((href) => !/^\w+:/.test(href))
      .map((href) => (href.startsWith("#") ? name + href : posix.join(posix.dirname(name), href))),
  );
  const dead = all.filter((link) => {
    const [page, id] = link.split("#");
    return !ids.has(page) || (id !== undefined && !ids.get(page).has(id));
  });
  return { all, dead };
}

/** Their texts, by path. */
export const filesUnder = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => [
        relative(folder, join(parentPath, name)),
        readFileSync(join(parentPath, name), "utf8"),
      ]),
  );

export const entriesOfZip = (path) =>
  Object.fromEntries(
    Object.entries(unzipSync(readFileSync(path))).map(([name, bytes]) => [name, strFromU8(bytes)]),
  );

/** Searches a site as its own script does. `loaded` gathers the files that it needs. */
export const searchIn =
  (folder, loaded = new Map()) =>
  async (query) => {
    const load = async (name) => {
      if (loaded.has(name)) return loaded.get(name);
      const document = { currentScript: {} };
      runInNewContext(readFileSync(join(folder, "search", name), "utf8"), { document });
      loaded.set(name, document.currentScript.data);
      return document.currentScript.data;
    };
    return (await search(query, load)).hits(0, 10);
  };
