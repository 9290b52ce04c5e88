/** Puts a site into a folder that may hold an earlier one, and other files too. Only the site's own are touched. */
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { ReferenceProblem } from "../../assembly/index.ts";
import { type Edition, siteOf } from "../../publish/index.ts";
import { replaceFile, replaceFiles, type Replacement } from "../disk/change-files.ts";
import { hashOf } from "../disk/journal.ts";
import { causeOf, SetupError } from "../errors.ts";
import { resolveLinks, whyBeyond } from "../paths.ts";
import type { PublishedSources } from "../published-sources.ts";
import {
  type ListedFile,
  NO_SITE,
  parseSiteList,
  SITE_LIST,
  type SiteList,
  spellSiteList,
} from "./site-list.ts";

export interface SiteRequest {
  readonly folder: string;
  readonly root: string;
  readonly sources: PublishedSources;
  /** Differs whenever other text may be excluded. */
  readonly selection: string;
  readonly onStep: (step: string) => void;
}

const hashOfText = (text: string): string => hashOf(Buffer.from(text));

/** Resolves to the files that should have gone and could not. Rejects with a `SetupError`, having changed nothing. */
export async function writeSite(edition: Edition, request: SiteRequest): Promise<ReferenceProblem[]> {
  const { folder, root, sources, onStep } = request;
  const at = (path: string): string => join(folder, path);
  const bytesAt = (path: string): Buffer | undefined =>
    existsSync(at(path)) ? readFileSync(at(path)) : undefined;
  const sourceOf = (url: string): string => hashOfText(relative(pathToFileURL(root).href, url));
  const selection = hashOfText(request.selection);
  const earlier = existsSync(at(SITE_LIST))
    ? parseSiteList(String(bytesAt(SITE_LIST)), at(SITE_LIST))
    : NO_SITE;

  /** Why a file that is there must stay as it is, as a clause. */
  async function objectionTo(path: string, present: Buffer): Promise<string | undefined> {
    const listed = earlier.files.get(path);
    if (sources.includes(at(path))) return "it is a source of the publication";
    if (!listed) return "Tagwright did not write it";
    return listed.hash && listed.hash !== hashOf(present)
      ? "it was changed after it was published"
      : leadsAway(path);
  }

  /** A link may have come with the project. */
  async function leadsAway(path: string): Promise<string | undefined> {
    const home = await resolveLinks(resolve(folder));
    const isPlain = (await resolveLinks(join(home, path))) === join(home, path);
    return isPlain || !(await whyBeyond([home, root], join(home, path)))
      ? undefined
      : "it is a link that leads out of the project";
  }

  // Under another selection, an earlier page may hold what is now excluded.
  const unread = selection === earlier.selection ? edition.problems.flatMap((each) => each.unread ?? []) : [];
  const kept = pagesFrom(new Set(unread.map(sourceOf)), earlier);
  const others = ["images", "files"].flatMap((each) => namesIn(at(each)).map((name) => `${each}/${name}`));
  const site = siteOf(edition, {
    reserved: [
      ...kept.keys(),
      ...others.filter((path) => !earlier.files.has(path) || sources.includes(at(path))),
    ],
    classes: kept.size > 0 ? earlier.classes : [],
  });

  const files = new Map(kept);
  const writes: Replacement[] = [];
  for (const { path, content, source, holders, uses } of site.files) {
    onStep(`Writing ${path}`);
    const [bytes, present] = [typeof content === "string" ? Buffer.from(content) : content, bytesAt(path)];
    const objection = await (present ? objectionTo(path, present) : leadsAway(path));
    if (objection) throw refusal(at(path), objection);
    if (!present?.equals(bytes)) writes.push({ path: at(path), bytes, expected: present });
    files.set(path, {
      hash: hashOf(bytes),
      source: source && sourceOf(source),
      holders: holders?.map(sourceOf),
      uses,
    });
  }
  const objection = await leadsAway(SITE_LIST);
  if (objection) throw refusal(at(SITE_LIST), objection);

  // What is to go stays listed until it has gone, in case this run is cut short.
  const stale = new Map([...earlier.files].filter(([path]) => !files.has(path) && existsSync(at(path))));
  const list = (): Buffer => {
    const leftovers = [...stale].map(([path, { hash }]): [string, ListedFile] => [path, { hash }]);
    return Buffer.from(
      spellSiteList({ selection, classes: [...site.classes], files: new Map([...files, ...leftovers]) }),
    );
  };
  await replaceFiles([...writes, { path: at(SITE_LIST), bytes: list() }]);
  if (stale.size === 0) return [];

  const problems: ReferenceProblem[] = [];
  for (const path of stale.keys()) {
    if (sources.includes(at(path))) stale.delete(path);
    else {
      const cause = (await objectionTo(path, bytesAt(path)!)) ?? remove(at(path));
      if (cause) problems.push(leftover(at(path), cause));
      else stale.delete(path);
    }
  }
  await replaceFile(at(SITE_LIST), list());
  return problems;
}

/** The pages that were made from these sources or brought in by them, and the attachments that they use. */
function pagesFrom(sources: ReadonlySet<string | undefined>, { files }: SiteList): Map<string, ListedFile> {
  const paths = [...files].flatMap(([path, { source, holders = [], uses = [] }]) =>
    [source, ...holders].some((each) => sources.has(each)) ? [path, ...uses] : [],
  );
  return new Map(paths.filter((path) => files.has(path)).map((path) => [path, files.get(path)!]));
}

const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);

/** Gives the cause if it cannot. */
function remove(path: string): string | undefined {
  try {
    return (statSync(path).mode & 0o222) === 0 ? "it is read-only" : void rmSync(path);
  } catch (error) {
    return causeOf(error);
  }
}

const refusal = (path: string, cause: string): SetupError =>
  new SetupError(
    `Cannot replace ${path}: ${cause}. Move it away, or publish into another folder. Nothing was written.`,
  );

const leftover = (path: string, cause: string): ReferenceProblem => ({
  url: pathToFileURL(path).href,
  line: 1,
  column: 1,
  severity: "error",
  source: "reference",
  code: "leftover-file",
  message: `This file is no longer published, but was not removed: ${cause}. Delete it or rename it.`,
});
