/** Puts a site into a folder that may hold an earlier one, and other files too. Only the site's own are touched. */
import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import type { ReferenceProblem } from "../../assembly/index.ts";
import { cached, pauseIfDue } from "../../base/index.ts";
import type { Edition, Site, SiteFile } from "../../publish/index.ts";
import { replaceFile, replaceFiles, type Replacement } from "../disk/change-files.ts";
import { hashOf } from "../disk/journal.ts";
import { causeOf, SetupError } from "../errors.ts";
import { urlOf } from "../file-urls.ts";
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
  /** It may throw, which leaves the folder as it was. */
  readonly onStep: (step: string) => void;
}

const hashOfText = (text: string): string => hashOf(Buffer.from(text));

export class SiteFolder {
  /** What it wrote last. While the list on disk is still that one, the files are taken to be there too. */
  private last: { bytes: Buffer; list: SiteList; listed: WeakMap<SiteFile, ListedFile> } | undefined;
  private readonly sourceHashes = new Map<string, string>();

  constructor(
    private readonly site: Site,
    private readonly request: SiteRequest,
  ) {}

  has(path: string): boolean {
    return this.last?.list.files.has(path) ?? false;
  }

  /** Resolves to the files that should have gone and could not. Rejects with a `SetupError`, having changed nothing. */
  async write(edition: Edition): Promise<ReferenceProblem[]> {
    const { sources, onStep } = this.request;
    const selection = hashOfText(this.request.selection);
    const found = this.bytesAt(SITE_LIST);
    const last = found && this.last?.bytes.equals(found) ? this.last : undefined;
    const earlier = last?.list ?? (found ? parseSiteList(String(found), this.at(SITE_LIST)) : NO_SITE);
    const listed = last?.listed ?? new WeakMap<SiteFile, ListedFile>();

    // Under another selection, an earlier page may hold what is now excluded.
    const unread =
      selection === earlier.selection ? edition.problems.flatMap((each) => each.unread ?? []) : [];
    const kept = pagesFrom(new Set(unread.map((url) => this.sourceOf(url))), earlier);
    const others = ["images", "files"].flatMap((each) =>
      namesIn(this.at(each)).map((name) => `${each}/${name}`),
    );
    onStep("Indexing");
    const site = await this.site.build(edition, {
      reserved: [
        ...kept.keys(),
        ...others.filter((path) => !earlier.files.has(path) || sources.includes(this.at(path))),
      ],
      classes: kept.size > 0 ? earlier.classes : [],
    });

    const files = new Map(kept);
    const writes: Replacement[] = [];
    for (const file of site.files) {
      if (!listed.has(file) || listed.get(file) !== earlier.files.get(file.path)) {
        onStep(`Making ${file.path}`);
        listed.set(file, await this.prepare(file, earlier, writes));
        await pauseIfDue();
      }
      files.set(file.path, listed.get(file)!);
    }
    const objection = await this.leadsAway(SITE_LIST);
    if (objection) throw refusal(this.at(SITE_LIST), objection);

    // What is to go stays listed until it has gone, in case this run is cut short.
    const stale = new Map<string, ListedFile>();
    for (const [path, { hash }] of earlier.files)
      if (!files.has(path) && existsSync(this.at(path))) stale.set(path, { hash });
    const listNow = (): NonNullable<SiteFolder["last"]> => {
      const list = {
        selection,
        classes: [...site.classes],
        files: stale.size > 0 ? new Map([...files, ...stale]) : files,
      };
      return { list, bytes: Buffer.from(spellSiteList(list)), listed };
    };
    let now = listNow();
    if (!found?.equals(now.bytes)) writes.push({ path: this.at(SITE_LIST), bytes: now.bytes });
    if (writes.length > 0) await replaceFiles(writes, (done) => onStep(`Writing ${done}/${writes.length}`));
    this.last = now;
    if (stale.size === 0) return [];
    const problems = await this.removeAll(stale, earlier);
    this.last = now = listNow();
    await replaceFile(this.at(SITE_LIST), now.bytes);
    return problems;
  }

  /** Adds to `writes`, unless the file is there already. */
  private async prepare(file: SiteFile, earlier: SiteList, writes: Replacement[]): Promise<ListedFile> {
    const { path, content, source, holders, uses } = file;
    const [bytes, present] = [
      typeof content === "string" ? Buffer.from(content) : content,
      this.bytesAt(path),
    ];
    const objection = await (present ? this.objectionTo(path, present, earlier) : this.leadsAway(path));
    if (objection) throw refusal(this.at(path), objection);
    if (!present?.equals(bytes)) writes.push({ path: this.at(path), bytes, expected: present });
    return {
      hash: hashOf(bytes),
      source: source && this.sourceOf(source),
      holders: holders?.length ? holders.map((url) => this.sourceOf(url)) : undefined,
      uses: uses?.length ? uses : undefined,
    };
  }

  /** Takes out of `stale` those that are no longer the site's. */
  private async removeAll(stale: Map<string, ListedFile>, earlier: SiteList): Promise<ReferenceProblem[]> {
    const problems: ReferenceProblem[] = [];
    for (const path of stale.keys()) {
      const cause = this.request.sources.includes(this.at(path))
        ? undefined
        : ((await this.objectionTo(path, this.bytesAt(path)!, earlier)) ?? this.remove(path));
      if (cause) problems.push(leftover(this.at(path), cause));
      else stale.delete(path);
    }
    return problems;
  }

  /** With the folders that it leaves empty, whose names may tell of it. Gives the cause if it cannot. */
  private remove(path: string): string | undefined {
    try {
      if ((statSync(this.at(path)).mode & 0o222) === 0) return "it is read-only";
      rmSync(this.at(path));
      for (
        let each = dirname(path);
        each !== "." && namesIn(this.at(each)).length === 0;
        each = dirname(each)
      )
        rmdirSync(this.at(each));
      return undefined;
    } catch (error) {
      return existsSync(this.at(path)) ? causeOf(error) : undefined;
    }
  }

  /** Why a file that is there must stay as it is, as a clause. */
  private async objectionTo(path: string, present: Buffer, earlier: SiteList): Promise<string | undefined> {
    const listed = earlier.files.get(path);
    if (this.request.sources.includes(this.at(path))) return "it is a source of the publication";
    if (!listed) return "Tagwright did not write it";
    return listed.hash && listed.hash !== hashOf(present)
      ? "it was changed after it was published"
      : this.leadsAway(path);
  }

  /** A link may have come with the project. */
  private async leadsAway(path: string): Promise<string | undefined> {
    // A folder that is not there yet holds no link.
    if (!existsSync(this.request.folder)) return undefined;
    const home = await resolveLinks(resolve(this.request.folder));
    const isPlain = (await resolveLinks(join(home, path))) === join(home, path);
    return isPlain || !(await whyBeyond([home, this.request.root], join(home, path)))
      ? undefined
      : "it is a link that leads out of the project";
  }

  private at(path: string): string {
    return join(this.request.folder, path);
  }

  private bytesAt(path: string): Buffer | undefined {
    return existsSync(this.at(path)) ? readFileSync(this.at(path)) : undefined;
  }

  private sourceOf(url: string): string {
    return cached(this.sourceHashes, url, () => hashOfText(posix.relative(urlOf(this.request.root), url)));
  }
}

/** The pages that were made from these sources or brought in by them, and the attachments that they use. */
function pagesFrom(sources: ReadonlySet<string | undefined>, { files }: SiteList): Map<string, ListedFile> {
  const paths = [...files].flatMap(([path, { source, holders = [], uses = [] }]) =>
    [source, ...holders].some((each) => sources.has(each)) ? [path, ...uses] : [],
  );
  return new Map(paths.filter((path) => files.has(path)).map((path) => [path, files.get(path)!]));
}

const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);

const refusal = (path: string, cause: string): SetupError =>
  new SetupError(
    `Cannot replace ${path}: ${cause}. Move it away, or publish into another folder. Nothing was written.`,
  );

const leftover = (path: string, cause: string): ReferenceProblem => ({
  url: urlOf(path),
  line: 1,
  column: 1,
  severity: "error",
  source: "reference",
  code: "leftover-file",
  message: `This file is no longer published, but was not removed: ${cause}. Delete it or rename it.`,
});
